"""Each coach's printed list of the week's calls and visits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ba_desktop.clinic.explanations.calls import Call, calls_due, calls_left_out
from ba_desktop.clinic.progress.triage import triage
from ba_desktop.clinic.progress.weight_change import last_weigh_in, lost_percent
from ba_desktop.clinic.reports.calls_table import NO_CALLS, call_columns, week_text
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.unmarked import appointments_to_mark
from ba_desktop.core.words import short_date, signed
from ba_desktop.programme.contact_words import counted_kinds
from ba_desktop.report.columns import Column
from ba_desktop.report.document import Report, ReportTable, Section

_FOOTER = (
    "For staff only: this list holds personal health data. Afterwards, record each result on "
    "This week. The planner has not been clinically validated."
)
_RESULT = Column("How it went", width=12, editable=True)


def call_lists(schedule: Schedule) -> list[Report]:
    """One for each coach."""
    cases = (outlook.case for outlook in schedule.outlooks)
    coaches = sorted({case.coach for case in cases if not case.participant.withdrawn}) or [""]
    return [
        Report(
            f"Call list: {coach or 'no coach'}" if any(coaches) else "Call list",
            week_text(schedule),
            _sections(schedule, coach),
            schedule.project.name,
            _FOOTER,
        )
        for coach in coaches
    ]


def _sections(schedule: Schedule, coach: str) -> list[Section]:
    programme, by_id = schedule.project.programme, schedule.by_id
    due = [call for call in calls_due(schedule) if call.case.coach == coach]
    left_out = [call for call in calls_left_out(schedule) if call.case.coach == coach]
    to_mark = [
        Call(by_id[id].case, day, kind, "", "In the curriculum." if core else "Did it take place?")
        for day, id, kind, core, _ in appointments_to_mark(schedule, schedule.project)
        if by_id[id].case.coach == coach
    ]
    listed = {call.id for call in (*due, *left_out, *to_mark)}
    others = [
        Call(
            standing.outlook.case,
            None,
            "",
            "",
            " ".join(f"{c.text}." for c in standing.concerns[:2]),
        )
        for standing in triage(schedule)
        if standing.needs_attention and standing.outlook.id not in listed
        if standing.outlook.case.coach == coach
    ]
    minutes = sum(programme.contacts[call.kind].minutes for call in due)
    counted = counted_kinds(programme, (call.kind for call in due))
    when, who, phone, why, attempt = call_columns(schedule)
    who = replace(who, width=13)
    weigh_in = Column("Last weigh-in", lambda call: _weigh_in_text(schedule, call.id), 10)

    def table(calls: Sequence[Call]) -> ReportTable:
        return ReportTable(
            [when, who, phone, why, weigh_in, replace(attempt, width=12), _RESULT], calls
        )

    return [
        Section(
            "", f"{counted}, about {minutes:,.0f} minutes in all." if due else NO_CALLS, table(due)
        ),
        Section("Due a follow-up, but left out", table(left_out)),
        Section("Appointments to mark", table(to_mark)),
        Section(
            "Also needing attention, with no call this week",
            ReportTable([who, phone, why, weigh_in, attempt], others),
        ),
    ]


def _weigh_in_text(schedule: Schedule, id: str) -> str:
    weighed, lost = last_weigh_in(schedule.by_id[id]), lost_percent(schedule.by_id[id])
    if weighed is None or lost is None:
        return "None yet"
    weight = schedule.project.settings.weight_unit.text(weighed[1])
    return f"{weight} on {short_date(weighed[0])}, {signed(-lost)}%"
