"""Measured outcomes as a report. The Outcomes page shows its sections one at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import Any

from ba_desktop.clinic.outcomes.groups import Grouping, GroupResult, MonthResult
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.outcomes.similar_programmes import programmes_like
from ba_desktop.clinic.reports.against_plan import against_plan
from ba_desktop.clinic.reports.standard_sections import standard_sections
from ba_desktop.core.words import long_date
from ba_desktop.design import wording
from ba_desktop.design.reports import precedent_columns
from ba_desktop.report import formats
from ba_desktop.report.charts import ChartSeries, Hue, ReportChart, SeriesStyle
from ba_desktop.report.columns import Column
from ba_desktop.report.document import (
    KeyFigure,
    KeyFigures,
    Report,
    ReportTable,
    Section,
    table_section,
)

_MEAN_LOSS, _SESSIONS_EACH, _SHARE_REACHED = "Mean loss", "Sessions each", "Share reached"


def outcomes_report(
    outcomes: Outcomes, group: GroupResult | None = None, is_shared: bool = True
) -> Report:
    """A grouping other than by class is left out if it does not split the group."""
    group = group or outcomes.everyone
    groupings = [by for by in Grouping if by is Grouping.CLASS or len(group.split(by)) > 1]
    months = outcomes.months(group)
    chart = retention_chart(months, group.target_percent) if len(months) > 1 else None
    sections = [
        Section("", KeyFigures(headline(group))),
        Section("To check", *outcomes.warnings()),
        against_plan(outcomes),
        Section("Retention, and reaching the target", chart),
        *(by_group(group, grouping) for grouping in groupings),
        by_month(outcomes, group),
        published(outcomes, group),
        people(outcomes, group),
        *standard_sections(outcomes, group, Grouping.CLASS, is_shared),
    ]
    return Report(
        "Outcomes",
        f"{group.name}, as measured up to {long_date(group.as_of)}",
        sections,
        header=outcomes.project.name or outcomes.project.programme.name,
        footer="For staff only: this report holds personal health data.",
    )


def headline(group: GroupResult) -> list[KeyFigure]:
    attendance = group.attendance
    attended = "With make-ups" if attendance is None else f"{attendance:.0%} of those so far"
    return [
        KeyFigure("Enrolled", group.enrolled, note=f"{group.withdrawn:,} withdrawn"),
        KeyFigure(_SESSIONS_EACH, group.mean_sessions, formats.TENTHS, attended),
        KeyFigure(
            _MEAN_LOSS,
            group.mean_loss_percent,
            formats.PERCENT,
            "From first to last recorded weight",
        ),
        KeyFigure(
            f"Reached {group.target_percent:g}%",
            group.reached,
            formats.out_of(group.enrolled),
            f"{group.reached / group.enrolled:.0%} of everyone enrolled",
        ),
    ]


def retention_chart(months: Sequence[MonthResult], target_percent: float) -> ReportChart:
    numbers, name = [month.month for month in months], f"Reached {target_percent:g}%"
    retained = [100 * month.retained / month.people for month in months]
    reached = [100 * month.reached / month.people for month in months]
    captions = [
        f"Month {month.month}\nRetained: {month.retained:,} of {month.people:,}\n"
        f"{name}: {month.reached:,} of {month.people:,}"
        for month in months
    ]
    return ReportChart(
        [
            ChartSeries(
                "Retained", SeriesStyle.BARS, Hue.SKY, numbers, retained, captions=captions
            ),
            ChartSeries(name, SeriesStyle.LINE, Hue.VERMILION, numbers, reached, symbol="o"),
        ],
        (0.4, len(months) + 0.6),
        {number: str(number) for number in numbers},
        (0, 100),
        x_title="Month of their class",
        y_title="Share of those enrolled (%)",
    )


def by_group(whole: GroupResult, grouping: Grouping) -> Section:
    columns = [
        Column(grouping, lambda group: group.name),
        Column("Enrolled", lambda group: group.enrolled, format=formats.WHOLE),
        Column(_SESSIONS_EACH, lambda group: group.mean_sessions, format=formats.TENTHS),
        Column("Attendance", lambda group: group.attendance, format=formats.SHARE),
        Column(_MEAN_LOSS, lambda group: group.mean_loss_percent, format=formats.PERCENT),
        Column(f"Reached {whole.target_percent:g}%", lambda g: g.reached, format=formats.WHOLE),
        Column(_SHARE_REACHED, lambda group: group.reached / group.enrolled, format=formats.SHARE),
    ]
    note = "Everyone enrolled counts, at their last recorded weight."
    table = ReportTable(columns, whole.split_with_total(grouping))
    return table_section(f"By {grouping.lower()}", table, note)


def by_month(outcomes: Outcomes, group: GroupResult) -> Section:
    columns = [
        Column("Month", lambda month: month.month, format=formats.WHOLE),
        Column("People", lambda month: month.people, format=formats.WHOLE),
        Column("Retained", lambda month: month.retained / month.people, format=formats.SHARE),
        Column(_SESSIONS_EACH, lambda m: m.sessions_attended / m.people, format=formats.TENTHS),
        Column(_MEAN_LOSS, lambda month: month.mean_loss_percent, format=formats.PERCENT),
        Column(_SHARE_REACHED, lambda month: month.reached / month.people, format=formats.SHARE),
    ]
    note = (
        "Months run from each class's first session. Retained means seen in that month or later, "
        "so the latest month can still rise."
    )
    return table_section("By month", ReportTable(columns, outcomes.months(group)), note)


def published(outcomes: Outcomes, group: GroupResult) -> Section:
    """This group's results, above those of the published programmes most like it."""
    spans = [(p.last_seen - p.start).days for p in group.people if p.last_seen and p.start]
    offered = max(sum(day <= group.as_of for day in person.offered) for person in group.people)
    reached = GroupResult("", group.people, group.as_of, target_percent=5).reached
    own = (
        *("Yours, so far", group.enrolled, offered or None, wording.length(max(spans, default=0))),
        *(group.mean_loss_percent, reached / group.enrolled, "Last recorded weight"),
    )
    columns, similar = (
        precedent_columns.MEASURED,
        programmes_like(outcomes.project.programme, group.people),
    )
    rows = [own, *([column.value(result) for column in columns] for result in similar)]
    note = (
        "The published results nearest in length, sessions, setting and mode. Trials choose their "
        "people and weigh them at the end, so compare with care, above all early in a programme."
    )
    by_place = [replace(column, value=itemgetter(place)) for place, column in enumerate(columns)]
    return table_section("Published programmes", ReportTable(by_place, rows), note)


def people(outcomes: Outcomes, group: GroupResult) -> Section:
    unit = outcomes.project.settings.weight_unit

    def weight(title: str, kg_of: Callable[[Any], float | None]) -> Column:
        return Column(
            f"{title} ({unit})",
            lambda record: (kg := kg_of(record)) and unit.from_kg(kg),
            format=formats.weight(unit),
        )

    columns = [
        Column(
            "Participant", lambda r: r.person.label + (", withdrawn" if r.person.withdrawn else "")
        ),
        Column("Class", lambda record: record.class_name, 22),
        Column("Coach", lambda record: record.coach, 14),
        Column("Sessions", lambda record: len(record.sessions), format=formats.WHOLE),
        Column("Make-ups", lambda record: len(record.make_ups), format=formats.WHOLE),
        weight("First", lambda record: record.first_kg),
        weight("Last", lambda record: record.last_kg()),
        Column("Loss", lambda record: record.loss_percent(), format=formats.PERCENT),
    ]
    return table_section("People", ReportTable(columns, group.people))
