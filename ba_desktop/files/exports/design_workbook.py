"""Designs as a workbook, with every figure that the window and the funder's report show."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from ba_desktop import __version__
from ba_desktop.design import wording as words
from ba_desktop.design.evidence import precedents
from ba_desktop.design.report import DesignReport
from ba_desktop.design.results import Appraisal, DesignResult
from ba_desktop.design.sensitivity import swings
from ba_desktop.files.exports.sheets import (
    PERCENT,
    TENTHS,
    TEXT,
    WHOLE,
    SheetColumn,
    add_table,
    new_workbook,
    save_workbook,
)
from ba_desktop.models.calibrated.parameters import TYPICAL_KG
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.weeks import write_weeks

_MONEY, _FINE_PERCENT = "#,##0.00", "0.0%"
_DESIGN = SheetColumn("Design", TEXT, 44, wrapped=True)


def write_designs(report: DesignReport, path: Path | str) -> Path | None:
    book, results = new_workbook(), [design.result for design in report.designs]
    about = [SheetColumn("Design", TEXT, 26, wrapped=True), SheetColumn("", TEXT, 96, wrapped=True)]
    add_table(book, "Summary", about, _summary(report))
    _add_results(book, "Results", report, report.designs)
    if report.search:
        _add_results(book, "Frontier", report, report.search.frontier)
    _add_schedules(book, results)
    money = [SheetColumn(title, _MONEY) for title in ("Each", "Cost")]
    held, hours = (SheetColumn(title, TENTHS) for title in ("Held", "Staff hours"))
    add_table(
        book,
        "Costs",
        [_DESIGN, SheetColumn("Item", TEXT, 34), held, *money, hours],
        [[one.name, *line] for one in results for line in one.cost_lines],
    )
    add_table(
        book,
        "By month",
        [_DESIGN, SheetColumn("Month", WHOLE, 9), money[1], hours],
        [
            [one.name, month, *map(float, figures)]
            for one in results
            for month, figures in enumerate(zip(*one.by_month, strict=True), start=1)
        ],
        filtered=True,
    )
    _add_weeks(book, results)
    _add_doubts(book, report, results)
    return save_workbook(book, path)


def _summary(report: DesignReport) -> list[tuple[str, str]]:
    result, brief = report.chosen.result, report.brief
    programme = result.programme
    rows = [
        ("Put forward", result.name),
        ("Why", report.reason),
        ("People", f"{brief.people:,}"),
        ("Budget", "" if brief.budget is None else words.money(programme, brief.budget)),
        ("What is offered", words.core_summary(programme, brief.people)),
        ("Extras", words.extras_summary(result)),
        ("Payments", words.payments_summary(programme, brief)),
        *(
            ("Caution", text)
            for text in [*words.cautions(result, brief), precedents(result).caution]
        ),
        ("Your own logs", report.experience),
        ("Your assumptions", "; ".join(words.changed_assumptions(programme, brief))),
        ("Measures", f"{words.MEASURES} A figure is final unless it says recorded."),
        ("Ranges", f"Low and high bound 80% of what may happen. {words.SIMULATED}"),
        *(("Limit", text) for text in words.LIMITS),
        ("Made with", f"BA Desktop {__version__}, ba design --seed {brief.seed}"),
    ]
    return [row for row in rows if row[1]]


def _add_results(
    book: Workbook, title: str, report: DesignReport, designs: Sequence[Appraisal]
) -> None:
    comparison, without = report.comparison, report.chosen.without
    best = dict(zip(comparison.designs, comparison.chances_of_being_best, strict=True))
    kg = report.brief.experience.mean_kg if report.brief.experience else TYPICAL_KG
    figures = [_figures(one, best.get(one) if len(best) > 1 else None, kg) for one in designs]
    figures.append(_outcomes(without, kg))
    keys = [key for key in figures[0] if any(one.get(key) is not None for one in figures)]
    names = [one.result.name for one in designs] + [without.name]
    add_table(
        book,
        title,
        [_DESIGN, *(SheetColumn(name, form, 13) for name, form in keys)],
        [[name, *map(own.get, keys)] for name, own in zip(names, figures, strict=True)],
        key_columns=1,
    )


Figures = dict[tuple[str, str], Any]
"""By title and number format."""


def _ranged(title: str, form: str, likely: Sequence[float] | None) -> Figures:
    ends = zip(("", ": low", ": high"), likely or (None, None, None), strict=True)
    return {(title + end, form): value for end, value in ends}


def _outcomes(result: DesignResult, kg: float) -> Figures:
    return {
        ("Days", WHOLE): result.programme.days,
        ("Target, %", TENTHS): result.programme.target_percent,
        **_ranged("Share reaching the target", PERCENT, result.share_reaching_target),
        ("People reaching the target", WHOLE): result.successes.mean,
        **_ranged("Mean loss, %", TENTHS, result.mean_loss_percent),
        (f"Mean loss from {kg:.0f} kg", TENTHS): result.mean_loss_percent.mean * kg / 100,
        **_ranged("Mean loss a year after the end, %", TENTHS, result.later_loss_percent),
    }


def _figures(design: Appraisal, chance_best: float | None, kg: float) -> Figures:
    result, gain = design.result, design.result.extras
    return {
        **_ranged(
            "Recorded share reaching the target", PERCENT, result.recorded_share_reaching_target
        ),
        **_ranged("Recorded mean loss, %", TENTHS, result.recorded_mean_loss_percent),
        **_outcomes(result, kg),
        **_ranged("Additional successes", TENTHS, design.additional_successes),
        ("Chance of being the best", PERCENT): chance_best,
        ("Stay to the end", PERCENT): result.retained_share,
        ("Contacts attended a person", TENTHS): result.contacts_attended,
        ("Staff hours", WHOLE): result.staff_hours,
        ("Cost", _MONEY): result.cost,
        ("Enrolment and core, if all attend", _MONEY): result.committed_cost,
        ("Cost per success", _MONEY): result.cost_per_success,
        ("Cost per additional success", _MONEY): design.cost_per_additional_success,
        ("Payments", _MONEY): result.payments or None,
        ("Net cost", _MONEY): result.net_cost if result.payments else None,
        ("Extras held a person", TENTHS): gain and gain.held_per_person,
        **_ranged("Share added by extras", _FINE_PERCENT, gain and gain.over_core),
        **_ranged("Share added over equal extras", _FINE_PERCENT, gain and gain.over_equal),
    }


def _add_schedules(book: Workbook, results: Sequence[DesignResult]) -> None:
    columns = [
        _DESIGN,
        *(SheetColumn(title, TEXT) for title in ("Kind", "Mode")),
        SheetColumn("Weeks offered to everyone, from 0", TEXT, 34, wrapped=True),
        SheetColumn("May be an extra", TEXT, 10),
        SheetColumn("Cost", _MONEY),
        *(SheetColumn(title, WHOLE, 10) for title in ("Minutes", "Seats")),
        SheetColumn("Effect", "0.00", 10),
        SheetColumn("Attendance, if not the usual", PERCENT),
    ]
    rows = []
    for programme in (result.programme for result in results):
        for name, kind in programme.contacts.items():
            weeks = write_weeks(c.day // WEEK for c in programme.core_contacts if c.kind == name)
            extra = "Yes" if name in programme.extras.contacts else "No"
            figures = kind.cost, kind.minutes, kind.seats, kind.effect, kind.attendance
            rows.append([programme.name, name, str(kind.mode), weeks, extra, *figures])
    add_table(book, "Schedules", columns, rows)


def _add_weeks(book: Workbook, results: Sequence[DesignResult]) -> None:
    columns = [
        _DESIGN,
        SheetColumn("Week", WHOLE, 9),
        *(SheetColumn(title, TENTHS) for title in ("Mean loss, %", "Low", "High")),
        SheetColumn("Still attending", PERCENT),
    ]
    rows = [
        [
            one.name,
            day // WEEK,
            *one.daily_loss_percent[:, day].tolist(),
            float(one.daily_retention[day]) if day <= one.programme.days else None,
        ]
        for one in results
        for day in range(0, one.daily_loss_percent.shape[1], WEEK)
    ]
    add_table(book, "By week", columns, rows, filtered=True)


def _add_doubts(book: Workbook, report: DesignReport, results: Sequence[DesignResult]) -> None:
    change = SheetColumn("Change in the recorded share reaching the target", _FINE_PERCENT, 18)
    low, high = (SheetColumn(title, TEXT, 10, side="right") for title in ("If low", "If high"))
    add_table(
        book,
        "Assumptions",
        [_DESIGN, SheetColumn("Assumption", TEXT, 28), low, change, high, change],
        [
            [one.name, name, values[0], changes[0], values[1], changes[1]]
            for one in results
            for name, values, changes in swings(one.programme, report.brief)
        ],
    )
    add_table(
        book,
        "Published programmes",
        [
            _DESIGN,
            SheetColumn("Nearest published", TEXT, 40, wrapped=True),
            *(SheetColumn(title, WHOLE, 10) for title in ("People", "Contacts", "Day")),
            SheetColumn("Measured mean loss, %", TENTHS),
            SheetColumn("Measured share losing 5%", PERCENT),
            SheetColumn("Note", TEXT, 28, wrapped=True),
            SheetColumn("Source", TEXT, 60, wrapped=True),
        ],
        [
            [
                *(one.name, arm.name, arm.people, len(arm.weeks), arm.day),
                *(arm.loss_percent, arm.share_5, arm.basis.description, arm.first_source),
            ]
            for one in results
            for arm in precedents(one).nearest
        ],
    )
