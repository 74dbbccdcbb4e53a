"""The cohort report, for the programme's staff and managers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ba_desktop.clinic.explanations.reasons import without_extras
from ba_desktop.clinic.progress.status import Status, lost_percent, status
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.summary.contact_counts import counts_by_week
from ba_desktop.clinic.summary.totals import LIMITS, Totals, forecast_loss, unused_budget_reason
from ba_desktop.core.task import Task
from ba_desktop.core.words import (
    BY_FINAL_WEIGHT,
    BY_RECORDED_WEIGHT,
    count,
    long_date,
    percent,
    short_date,
    signed,
)
from ba_desktop.files.exports.phrases import loss_text, percent_range
from ba_desktop.gui.exporting.paper import MUTED, RIGHT, Field, Paper, Style, document
from ba_desktop.gui.exporting.plot import Plot, round_ticks
from ba_desktop.gui.widgets.theme import LIGHT
from ba_desktop.programme.contact_words import capitalised, common_word, kind_word

_NOTE, _TABLE = Style(9, MUTED), Style(9)
_FLAGGED = "*"


def write_report(schedule: Schedule, path: Path, task: Task) -> None:
    footer = f"For staff only: this report holds personal health data. {LIMITS}"
    with document(path, "Cohort report", schedule.project.name, footer, task) as paper:
        totals = Totals.of(schedule)
        paper.begin(
            "Cohort report",
            f"{count(totals.enrolled, 'participant')}, with data up to {long_date(schedule.as_of)}",
        )
        _headline(paper, schedule, totals)
        _course(paper, schedule)
        _budget(paper, schedule, totals)
        _load(paper, schedule)
        _classes(paper, schedule)
        _flags(paper, schedule)
        _everyone(paper, schedule, task)


def _headline(paper: Paper, schedule: Schedule, totals: Totals) -> None:
    programme = schedule.project.programme
    target = f"{programme.target_percent:g}%"
    paper.heading("So far")
    paper.tiles(
        [
            (f"Reached {target}", f"{totals.reached:,} of {totals.enrolled:,}"),
            ("Average loss so far", loss_text(totals.measured_loss_percent)),
            ("Still attending", f"{totals.attending:,} of {totals.enrolled:,}"),
        ]
    )
    counts = Counter(status(one, schedule) for one in schedule.outlooks)
    paper.paragraph("  ·  ".join(f"{word}: {counts[word]:,}" for word in Status if counts[word]))
    if recorded := totals.recorded:
        paper.heading(f"Forecast, {BY_RECORDED_WEIGHT}", keep_with=70)
        paper.tiles(
            [
                (f"Expected to record {target}", totals.recorded_text),
                ("Average recorded loss", loss_text(recorded.mean_loss_percent)),
            ],
            notes=[totals.recorded_range_text, percent_range(recorded.ranges.mean_loss_percent)],
        )
    paper.heading(f"Forecast, {BY_FINAL_WEIGHT}", keep_with=70)
    paper.tiles(
        [
            (f"Expected to reach {target}", totals.successes_text),
            (f"With {without_extras(programme)}", f"{totals.expected_without_visits:,.1f}"),
            ("Average forecast loss", loss_text(totals.mean_loss_percent)),
        ],
        notes=[totals.successes_range_text, "", percent_range(totals.mean_loss_range)],
    )
    if schedule.warnings:
        paper.heading("To check")
        for warning in schedule.warnings:
            paper.paragraph(warning)


def _budget(paper: Paper, schedule: Schedule, totals: Totals) -> None:
    programme = schedule.project.programme
    amounts = {
        "Budget": totals.budget,
        "Held" if programme.counts_visits else "Spent": totals.spent,
        "Not marked yet": totals.unmarked or None,
        "Planned": totals.planned,
        "Unused": totals.unused,
    }
    paper.heading("Budget", keep_with=60)
    paper.tiles([(name, programme.amount_text(n)) for name, n in amounts.items() if n is not None])
    if reason := unused_budget_reason(schedule):
        paper.paragraph(reason)


def _classes(paper: Paper, schedule: Schedule) -> None:
    target, rows = f"{schedule.project.programme.target_percent:g}%", []
    for name, one in schedule.timetable.classes.items():
        members = tuple(schedule.by_id[id] for id in one.members)
        own = Totals.of(replace(schedule, outlooks=members))
        expected = (
            f"{own.expected_successes:,.1f} ({own.successes_range_text.lower()})".removesuffix(
                " ()"
            )
        )
        counts = (f"{n:,}" for n in (own.enrolled, own.attending, own.reached))
        rows.append([name, one.coach, *counts, loss_text(own.measured_loss_percent), expected])
    figures = "People", "Still attending", f"Reached {target}", "Average loss so far"
    fields = [Field("Class", 4), Field("Coach", 2.6), *(Field(one, 2.3, RIGHT) for one in figures)]
    if rows:
        paper.heading("Classes", keep_with=60)
        paper.table([*fields, Field(f"Expected to reach {target}", 5.5)], rows, _TABLE)


def _course(paper: Paper, schedule: Schedule) -> None:
    settings = schedule.project.settings
    changes = [
        100 * (one.forecast.kg / one.baseline_kg - 1)
        for one in schedule.outlooks
        if one.forecast and one.baseline_kg
    ]
    if not changes:
        return
    low, middle, high = np.percentile(changes, [10, 50, 90], axis=0)
    days, target = range(len(middle)), -settings.programme.target_percent
    ticks = round_ticks(min(low.min(), target), max(high.max(), 0), most=7)
    paper.heading("Change from starting weight, so far and forecast", keep_with=215)
    plot = Plot(paper, 200, settings.programme.days, ticks, "%")
    plot.label_weeks(lambda week: f"Week {week}" if week else "Start")
    plot.band(days, low, high, "#400072B2", "The middle 80% of participants")
    plot.line(days, middle, LIGHT.blue, "Median participant")
    plot.line([0, settings.programme.days], [target] * 2, LIGHT.green, "Target", 1.3, dashed=True)
    reached = [one.case.history.today for one in schedule.outlooks if one.case.history]
    if max(reached) - min(reached) < 7 and max(reached) < settings.programme.days:
        plot.upright(max(reached), "Forecast from here")
    paper.paragraph(
        "Each person's course follows their records so far, and is a forecast from there on. "
        "The band shows how people differ, not how sure the forecasts are.",
        _NOTE,
    )


def _load(paper: Paper, schedule: Schedule) -> None:
    if not (weeks := counts_by_week(schedule)):
        return
    programme = schedule.project.programme
    capacity, days = programme.capacity.weekly_contacts, 7 * len(weeks)
    totals = [sum(week) for week in weeks.values()]
    word = capitalised(common_word(programme, programme.contacts))
    once = ", with a class's session as one" if programme.seats else ""
    paper.heading(f"{word}s each week{once}", keep_with=150)
    plot = Plot(paper, 150, days, round_ticks(0, max(*totals, capacity or 0), 5, least_step=1))
    plot.label_dates(min(weeks), first_day=3.5)
    for name, colour, heights in (
        ("Planned", LIGHT.sky, [sum(week) if week.planned else 0 for week in weeks.values()]),
        (
            "Not marked",
            LIGHT.orange,
            [w.held + w.unmarked if w.unmarked else 0 for w in weeks.values()],
        ),
        ("Held", LIGHT.blue, [week.held for week in weeks.values()]),
    ):
        plot.bars(np.arange(3.5, days, 7), [one or np.nan for one in heights], colour, name, wide=7)
    if capacity is not None:
        plot.line([0, days], [capacity] * 2, LIGHT.vermilion, "Capacity", 1.3, dashed=True)


def _flags(paper: Paper, schedule: Schedule) -> None:
    if flagged := [one for one in schedule.outlooks if one.flags]:
        paper.heading("For a clinician to look at")
        paper.paragraph(
            f"Their forecasts are marked {_FLAGGED} in the list of participants.", _NOTE
        )
        rows = [(one.case.participant.label, "; ".join(one.flags)) for one in flagged]
        paper.table([Field("Participant", 2), Field("Why", 3)], rows, _TABLE)


def _everyone(paper: Paper, schedule: Schedule, task: Task) -> None:
    settings = schedule.project.settings
    fields = [
        Field("Participant", 11),
        Field("Status", 8.5),
        Field(f"Start ({settings.weight_unit})", 5, RIGHT),
        Field("Change so far", 5.5, RIGHT),
        Field("Forecast change", 6, RIGHT),
        Field(f"Chance of reaching {settings.programme.target_percent:g}%", 6.5, RIGHT),
        Field("Held + planned", 6, RIGHT),
        Field("Next", 9.5),
    ]
    paper.heading("Participants", keep_with=160)
    paper.table(fields, _rows(schedule, task), _TABLE)


def _rows(schedule: Schedule, task: Task) -> Iterator[list[str]]:
    for done, outlook in enumerate(schedule.outlooks):
        task.report("Writing the report", done, len(schedule.outlooks))
        yield _row(outlook, schedule)


def _row(outlook: Outlook, schedule: Schedule) -> list[str]:
    unit, start_kg = schedule.project.settings.weight_unit, outlook.baseline_kg
    lost, final = lost_percent(outlook), forecast_loss(outlook)
    mark, upcoming = _FLAGGED * bool(outlook.flags), "–"
    if outlook.contacts:
        day, kind, _ = outlook.contacts[0]
        upcoming = f"{short_date(day)}, {kind_word(schedule.project.programme, kind)}"
    return [
        outlook.case.participant.label,
        status(outlook, schedule),
        f"{unit.from_kg(start_kg):.1f}" if start_kg else "–",
        "–" if lost is None else f"{signed(-lost)}%",
        "–" if final is None else f"{signed(-100 * final)}%{mark}",
        percent(outlook.forecast.chance) + mark if outlook.forecast else "–",
        f"{len(outlook.case.held)} + {len(outlook.visits)}",
        upcoming,
    ]
