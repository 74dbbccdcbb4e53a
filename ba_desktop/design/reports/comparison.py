"""The table that compares designs. Each output shows as many of its columns as it has room for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ba_desktop.design import wording as words
from ba_desktop.design.results import Appraisal, DesignComparison, DesignResult
from ba_desktop.programme.recognition import schedule_shortfalls
from ba_desktop.programme.standard import Standard
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column, Tone
from ba_desktop.report.document import ReportTable
from ba_desktop.report.formats import Format


class ComparedRow(NamedTuple):
    result: DesignResult
    design: Appraisal | None = None
    """None for no programme."""
    chance_of_being_best: float | None = None


def compared_rows(
    designs: Sequence[Appraisal], comparison: DesignComparison | None = None
) -> list[ComparedRow]:
    """A row for each design, then one for no programme at each length and target."""
    chances = {}
    if comparison and len(comparison.designs) > 1:
        chances = dict(zip(comparison.designs, comparison.chances_of_being_best, strict=True))
    baselines: dict[tuple[int, float], DesignResult] = {}
    for design in designs:
        programme = design.without.programme
        baselines.setdefault((programme.days, programme.target_percent), design.without)
    rows = [ComparedRow(design.result, design, chances.get(design)) for design in designs]
    return rows + [ComparedRow(result) for result in baselines.values()]


def comparison_table(rows: Sequence[ComparedRow], columns: Sequence[Column]) -> ReportTable:
    """A column that is empty for every design, such as net cost with no payments, is left out."""
    columns = [c if c.title in _NOT_FORECASTS else _forecast(c) for c in columns]
    return ReportTable([c for c in columns if any(c.cell(row).text for row in rows)], rows)


def _of_all(
    title: str, value: Callable[[DesignResult], Any], format: Format, width: int = 5, tip: str = ""
) -> Column:
    return Column(title, lambda row: value(row.result), width, tip, format)


def _of_designs(
    title: str, value: Callable[[DesignResult], Any], format: Format, width: int = 5
) -> Column:
    """It is empty for no programme."""
    return Column(title, lambda row: row.design and value(row.result), width, format=format)


def _forecast(column: Column) -> Column:
    """It is empty for a design that is outside the evidence."""
    return replace(column, value=lambda r: None if r.result.outside_evidence else column.value(r))


def _name(row: ComparedRow) -> Cell:
    if reason := row.result.outside_evidence:
        return Cell(f"{row.result.name} (outside the evidence)", tone=Tone.WARNING, tip=reason)
    return Cell(row.result.name)


def _recognition(row: ComparedRow) -> Cell | float | None:
    chance = row.design.chance_of_recognition if row.design else None
    if chance == 0 and (shortfalls := schedule_shortfalls(row.result.programme, Standard())):
        return Cell("None", tip=" ".join(shortfalls))
    return chance


def _money(title: str, amount: Callable[[Appraisal], float | None], tip: str = "") -> Column:
    def cell(row: ComparedRow) -> Cell:
        currency = row.result.programme.currency
        return Cell.of(row.design and amount(row.design), formats.cost(currency))

    return Column(title, cell, 11, tip, formats.cost())


DESIGN = Column("Design", _name)
WEIGHED_AT = _of_all("Weighed at", lambda r: words.length(r.programme.days), formats.TEXT, 9)
RECORDED_SHARE = _of_designs(
    "Reach target, recorded", lambda r: r.recorded_share_reaching_target, formats.SHARE, 12
)
RECORDED_LOSS = _of_designs(
    "Mean loss, recorded", lambda r: r.recorded_mean_loss_percent, formats.PERCENT, 13
)
FINAL_SHARE = _of_all("Reach target, final", lambda r: r.share_reaching_target, formats.SHARE, 12)
FINAL_LOSS = _of_all("Mean loss, final", lambda r: r.mean_loss_percent, formats.PERCENT, 13)
LATER_LOSS = _of_all(
    "Loss a year later",
    lambda result: result.later_loss_percent,
    formats.PERCENT,
    tip="Mean loss, a year after the end.",
)
STAY = _of_designs("Stay to the end", lambda result: result.retained_share, formats.SHARE)
COST = _money("Cost", lambda design: design.result.cost)
NET_COST = _money(
    "Net cost",
    lambda design: design.result.net_cost if design.result.payments else None,
    "The cost, less the payments to you.",
)
ADDITIONAL_COST = _money("Each additional success", lambda d: d.cost_per_additional_success)
CHANCE_BEST = Column(
    "Chance of being best",
    lambda row: row.chance_of_being_best,
    6,
    "Of bringing the most people to the target, whatever the cost.",
    formats.CHANCE,
)
RECOGNITION = Column(
    "Chance of CDC recognition",
    _recognition,
    8,
    "By weight and attendance alone, with everyone in one submission.",
    formats.CHANCE,
)
_RESULTS = DESIGN, WEIGHED_AT, RECORDED_SHARE, RECORDED_LOSS, FINAL_SHARE, FINAL_LOSS
_COSTS = COST, NET_COST, ADDITIONAL_COST

SHEET_COLUMNS = *_RESULTS, LATER_LOSS.without_range(), STAY, *_COSTS, CHANCE_BEST, RECOGNITION
SCREEN_FIGURES = [c for c in SHEET_COLUMNS if c not in (DESIGN, WEIGHED_AT, FINAL_LOSS)]
PAGE_COLUMNS = *_RESULTS[:-1], STAY, *_COSTS
_NOT_FORECASTS = {column.title for column in (DESIGN, WEIGHED_AT, COST)} | {"Days", "Target"}
FRONTIER_COLUMNS = (
    DESIGN,
    COST,
    *(column.without_range(formats.FINE_SHARE) for column in (RECORDED_SHARE, FINAL_SHARE)),
    ADDITIONAL_COST,
)


def all_columns(typical_kg: float) -> list[Column]:
    """Every figure. `typical_kg` is the starting weight from which a loss in kg is worked out."""
    tenths, whole = formats.TENTHS, formats.WHOLE
    return [
        *_RESULTS,
        LATER_LOSS,
        _of_all("Days", lambda result: result.programme.days, whole),
        _of_all("Target", lambda result: result.programme.target_percent, formats.PERCENT),
        _of_all("People reaching the target, final", lambda result: result.successes.mean, whole),
        _of_all(
            f"Mean loss in kg from {typical_kg:.0f} kg, final",
            lambda result: result.mean_loss_percent.mean * typical_kg / 100,
            tenths,
        ),
        Column(
            "Additional successes",
            lambda row: row.design and row.design.additional_successes,
            format=tenths,
        ),
        CHANCE_BEST,
        RECOGNITION,
        STAY,
        _of_designs("Attendances a person", lambda result: result.contacts_attended, tenths),
        _of_designs("Staff hours", lambda result: result.staff_hours, whole),
        *_COSTS,
        _money("Enrolment and sessions, if all attend", lambda d: d.result.committed_cost),
        _money("Cost per success", lambda design: design.result.cost_per_success),
        _money("Payments", lambda design: design.result.payments or None),
        _of_designs(
            "Extra calls and visits a person",
            lambda r: r.extras and r.extras.held_per_person,
            tenths,
        ),
        _of_designs(
            "Share that they add", lambda r: r.extras and r.extras.over_core, formats.FINE_SHARE
        ),
        _of_designs(
            "Share that they add over an equal split",
            lambda result: result.extras and result.extras.over_equal,
            formats.FINE_SHARE,
        ),
    ]
