"""The cohort report, for the programme's staff and managers."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.progress.status import Status, status
from ba_desktop.clinic.reports.against_plan import against_plan
from ba_desktop.clinic.reports.outlook_columns import FLAG_MARK, OutlookColumns
from ba_desktop.clinic.reports.plan_summary import (
    MEAN_LOSS_SO_FAR,
    STILL_ATTENDING,
    summary_sections,
    weekly_title,
)
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.summary.contact_counts import counts_by_week
from ba_desktop.clinic.summary.totals import LIMITS, Totals
from ba_desktop.core.words import count, long_date, short_date
from ba_desktop.programme.contact_words import kind_word
from ba_desktop.report import formats
from ba_desktop.report.charts import ChartSeries, Hue, ReportChart, SeriesStyle, week_labels
from ba_desktop.report.columns import Column
from ba_desktop.report.document import Report, ReportTable, Section, SmallPrint


def cohort_report(schedule: Schedule) -> Report:
    people = count(len(schedule.outlooks), "participant")
    return Report(
        "Cohort report",
        f"{people}, with data up to {long_date(schedule.as_of)}",
        [
            *summary_sections(schedule),
            Section("To check", *schedule.warnings),
            _against_plan(schedule),
            _weight_change(schedule),
            _weekly_load(schedule),
            _classes(schedule),
            _flags(schedule),
            _participants(schedule),
        ],
        header=schedule.project.name,
        footer=f"For staff only: this report holds personal health data. {LIMITS}",
    )


def _against_plan(schedule: Schedule) -> Section:
    has_plan = schedule.project.promise and schedule.outlooks
    return against_plan(Outcomes.of(schedule.project)) if has_plan else Section("")


def _weight_change(schedule: Schedule) -> Section:
    programme, outlooks = schedule.project.programme, schedule.outlooks
    changes = [
        100 * (outlook.forecast.kg / outlook.baseline_kg - 1)
        for outlook in outlooks
        if outlook.forecast and outlook.baseline_kg
    ]
    if not changes:
        return Section("")
    low, median, high = np.percentile(changes, [10, 50, 90], axis=0)
    days, span, target = range(len(median)), (0, programme.days), -programme.target_percent
    series = [
        ChartSeries(
            "The middle 80% of participants", SeriesStyle.BAND, Hue.BLUE, days, ends=(low, high)
        ),
        ChartSeries("Median participant", SeriesStyle.LINE, Hue.BLUE, days, median),
        ChartSeries("Target", SeriesStyle.DASHED, Hue.GREEN, span, [target, target]),
    ]
    reached = [outlook.case.history.today for outlook in outlooks if outlook.case.history]
    if max(reached) - min(reached) < 7 and max(reached) < programme.days:
        series.append(
            ChartSeries("Forecast from here", SeriesStyle.DIVIDER, Hue.GREY, [max(reached)])
        )
    y_range = min(low.min(), target), max(high.max(), 0)
    return Section(
        "Change from starting weight, so far and forecast",
        ReportChart(series, span, {**week_labels(programme.days), 0: "Start"}, y_range, "%"),
        SmallPrint(
            "Each person's course follows their records so far, and is a forecast from there on. "
            "The band shows how people differ, not how sure the forecasts are."
        ),
    )


def _weekly_load(schedule: Schedule) -> Section:
    if not (weeks := counts_by_week(schedule)):
        return Section("")
    programme, days = schedule.project.programme, 7 * len(weeks)
    held, planned, unmarked = np.array(list(weeks.values())).T
    middles, totals = np.arange(3.5, days, 7), held + unmarked + planned
    # The taller bars are drawn first, so that the three look stacked.
    series = [
        ChartSeries(name, SeriesStyle.BARS, hue, middles[own > 0], top[own > 0], bar_width=7)
        for name, hue, own, top in (
            ("Planned", Hue.SKY, planned, totals),
            ("Not marked yet", Hue.ORANGE, unmarked, held + unmarked),
            ("Took place", Hue.BLUE, held, held),
        )
    ]
    if (capacity := programme.capacity.weekly_contacts) is not None:
        series.append(
            ChartSeries("Capacity", SeriesStyle.DASHED, Hue.VERMILION, (0, days), [capacity] * 2)
        )
    labels, most = week_labels(days, min(weeks), offset=3.5), max(totals.max(), capacity or 0)
    chart = ReportChart(series, (0, days), labels, (0, most), least_y_step=1, height=150)
    return Section(weekly_title(programme), chart)


def _classes(schedule: Schedule) -> Section:
    target, classes = f"{schedule.project.programme.target_percent:g}%", schedule.timetable.classes
    totals = {
        name: Totals.of(replace(schedule, outlooks=tuple(schedule.by_id[id] for id in own.members)))
        for name, own in classes.items()
        if not own.is_empty
    }

    def expected(name: str) -> str:
        likely = totals[name].successes_range_text.lower()
        return f"{totals[name].expected_successes:,.1f}" + (f" ({likely})" if likely else "")

    columns = [
        Column("Class", str),
        Column("Coach", lambda name: classes[name].coach),
        Column("Participants", lambda name: totals[name].enrolled, format=formats.WHOLE),
        Column(STILL_ATTENDING, lambda name: totals[name].attending, format=formats.WHOLE),
        Column(f"Reached {target}", lambda name: totals[name].reached, format=formats.WHOLE),
        Column(
            MEAN_LOSS_SO_FAR,
            lambda name: totals[name].measured_loss_percent,
            format=formats.PERCENT,
        ),
        Column(f"Forecast: expected to reach {target}", expected),
    ]
    return Section("Classes", ReportTable(columns, list(totals)))


def _flags(schedule: Schedule) -> Section:
    if not (flagged := [outlook for outlook in schedule.outlooks if outlook.flags]):
        return Section("")
    columns = [
        Column("Participant", lambda outlook: outlook.case.participant.label),
        Column("Why", lambda outlook: "; ".join(outlook.flags)),
    ]
    return Section(
        "For a clinician to look at",
        ReportTable(columns, flagged),
        SmallPrint(f"Their forecasts are marked {FLAG_MARK} in the list of participants."),
    )


def _participants(schedule: Schedule) -> Section:
    programme, own = schedule.project.programme, OutlookColumns(schedule)

    def upcoming(outlook: Outlook) -> str:
        if not outlook.contacts:
            return "–"
        day, kind, _ = outlook.contacts[0]
        return f"{short_date(day)}, {kind_word(programme, kind)}"

    def standing(outlook: Outlook) -> str:
        """A manager is not told who is pregnant, or who takes a drug."""
        found = status(outlook, schedule)
        return "No forecast" if found in (Status.PREGNANT, Status.MEDICATION) else found

    columns = [
        Column("Participant", lambda outlook: outlook.case.participant.label),
        Column("Status", standing),
        *(own.starting_weight, own.loss_so_far, own.final_loss, own.chance),
        Column(
            "Attended + planned",
            lambda outlook: f"{len(outlook.case.held)} + {len(outlook.visits)}",
            format=formats.WHOLE,
        ),
        Column("Next", upcoming),
    ]
    return Section("Participants", ReportTable(columns, schedule.outlooks))
