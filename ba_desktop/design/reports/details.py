"""Designs in full, for a workbook, and in short, for the terminal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ba_desktop import __version__
from ba_desktop.design import wording as words
from ba_desktop.design.evidence import precedents
from ba_desktop.design.reports import comparison, precedent_columns
from ba_desktop.design.reports.findings import DesignFindings
from ba_desktop.design.results import DesignResult
from ba_desktop.design.sensitivity import swings
from ba_desktop.models.calibrated.parameters import TYPICAL_KG
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.weeks import describe_weeks
from ba_desktop.report import formats
from ba_desktop.report.columns import Column, columns_in_order
from ba_desktop.report.document import KeyFigure, KeyFigures, Report, ReportTable, Section

_RANGES = "A likely range holds 80% of what may happen."


def overview(findings: DesignFindings) -> list[Section]:
    results = [design.result for design in findings.designs]
    extras = [
        f"{result.name}: {words.extras_summary(result)}"
        for result in results
        if result.extras and not result.outside_evidence
    ]
    sections = [
        Section("", findings.table(comparison.SHEET_COLUMNS)),
        Section("", findings.ties, *extras),
    ]
    if findings.search:
        frontier = findings.table(comparison.SHEET_COLUMNS, findings.search.frontier)
        sections.append(Section("The best design at each cost", frontier))
        sections.append(Section("", f"Run “{findings.chosen.result.name}”. {findings.reason}"))
    ranges = f"Brackets hold likely ranges (80%). {words.SIMULATED}"
    return [*sections, Section("", findings.experience, words.MEASURES, ranges)]


def details(findings: DesignFindings) -> Report:
    """Every figure that the window and the funder's report show."""
    brief, results = findings.brief, [design.result for design in findings.designs]
    columns = comparison.all_columns(brief.experience.mean_kg if brief.experience else TYPICAL_KG)
    tables = {"Results": findings.table(columns)}
    if findings.search:
        tables["Frontier"] = findings.table(columns, findings.search.frontier)
    tables |= {
        "Schedules": _for_each(results, _SCHEDULE, _schedule),
        "Costs": _for_each(results, cost_columns(), lambda result: result.cost_lines),
        "By month": _for_each(results, _MONTHS, _months),
        "By week": _for_each(results, _WEEKS, _weeks),
        "Assumptions": _for_each(results, _SWINGS, lambda r: swings(r.programme, brief)),
        "Published programmes": _for_each(
            results, precedent_columns.ALL, lambda result: precedents(result).nearest
        ),
    }
    sections = [Section(title, table, own_sheet=True) for title, table in tables.items()]
    made_with = f"Made with BA Desktop {__version__}, ba design --seed {brief.seed}"
    title = findings.chosen.result.name
    return Report(title, made_with, [*_summary(findings), *sections], title, words.SIMULATED)


def _summary(findings: DesignFindings) -> list[Section]:
    result, brief = findings.chosen.result, findings.brief
    programme, figures = result.programme, [KeyFigure("People", brief.people)]
    if brief.budget is not None:
        figures.append(KeyFigure("Budget", brief.budget, formats.cost(), programme.currency))
    return [
        Section("The design put forward", findings.reason, findings.ties, KeyFigures(figures)),
        Section(
            "What is offered",
            words.core_summary(programme, brief.people),
            *words.schedules(programme),
            words.extras_summary(result),
        ),
        Section("Payments", words.payments_summary(programme, brief)),
        Section("Caution", *words.cautions(result, brief), precedents(result).caution),
        Section("Your own logs", findings.experience),
        Section("Your assumptions", *words.changed_assumptions(programme, brief)),
        Section(
            "Measures", f"{words.MEASURES} A figure is final unless it says recorded.", _RANGES
        ),
        Section("Limits", *words.LIMITS),
    ]


def _for_each(
    results: Sequence[DesignResult],
    columns: Sequence[Column],
    rows_of: Callable[[DesignResult], Iterable[Any]],
) -> ReportTable:
    """One table of every design's rows, with the design's name in front."""
    shifted = [replace(c, value=lambda pair, c=c: c.value(pair[1])) for c in columns]  # type: ignore[misc]
    rows = [(result.name, row) for result in results for row in rows_of(result)]
    return ReportTable([Column("Design", lambda pair: pair[0]), *shifted], rows)


def cost_columns(currency: str = "") -> list[Column]:
    """For a design's `cost_lines`."""
    return [
        Column("Item", lambda line: line.item),
        Column("Number", lambda line: line.number or None, format=formats.TENTHS),
        Column("Each", lambda line: line.each or None, format=formats.cost(currency)),
        Column("Staff hours", lambda line: line.staff_hours, format=formats.TENTHS),
        Column("Cost", lambda line: line.cost, format=formats.cost(currency)),
    ]


_SCHEDULE = columns_in_order(
    ("Type", formats.TEXT),
    ("Mode", formats.TEXT),
    ("Offered to everyone", formats.TEXT),
    ("May be added for one person", formats.TEXT),
    ("Cost", formats.cost()),
    ("Minutes", formats.WHOLE),
    ("Seats", formats.WHOLE),
    ("Help with weight, against the usual", formats.SHARE),
    ("Attendance, if not the usual", formats.SHARE),
)


def _schedule(result: DesignResult) -> Iterable[tuple[Any, ...]]:
    programme = result.programme
    for name, kind in programme.contacts.items():
        weeks = [c.day // WEEK for c in programme.core_contacts if c.kind == name]
        offered = describe_weeks(weeks) if weeks else ""
        is_extra = "Yes" if name in programme.extras.contacts else "No"
        figures = kind.cost, kind.minutes, kind.seats, kind.effect, kind.attendance
        yield name, kind.mode, offered, is_extra, *figures


_MONTHS = columns_in_order(
    ("Month", formats.WHOLE), ("Cost", formats.cost()), ("Staff hours", formats.TENTHS)
)


def _months(result: DesignResult) -> Iterable[tuple[Any, ...]]:
    costs, hours = result.by_month
    return zip(range(1, len(costs) + 1), costs, hours, strict=True)


_WEEKS = columns_in_order(
    ("Week", formats.WHOLE), ("Mean loss", formats.PERCENT), ("Still attending", formats.SHARE)
)


def _weeks(result: DesignResult) -> Iterable[tuple[Any, ...]]:
    for day in range(0, result.daily_loss_percent.shape[1], WEEK):
        attending = result.daily_retention[day] if day <= result.programme.days else None
        yield day // WEEK, tuple(result.daily_loss_percent[:, day]), attending


_CHANGE = "Change in the recorded share reaching the target"
_SWINGS = [
    Column("Assumption", lambda swing: swing.assumption),
    Column("If low", lambda swing: swing.values[0]),
    Column(_CHANGE, lambda swing: swing.changes[0], format=formats.FINE_SHARE),
    Column("If high", lambda swing: swing.values[1]),
    Column(_CHANGE, lambda swing: swing.changes[1], format=formats.FINE_SHARE),
]
