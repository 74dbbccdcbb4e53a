"""Each coach's calls and visits for the week, with the reason for each."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from operator import itemgetter

from ba_desktop.clinic.appointments.diary import Appointment, diaries, open_appointments
from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.explanations.reasons import contact_reason
from ba_desktop.clinic.progress.status import last_weigh_in, lost_percent
from ba_desktop.clinic.progress.triage import triage
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.timetable import week_start
from ba_desktop.core.words import long_date, short_date, signed, weekday_date
from ba_desktop.programme.contact_words import capitalised, counted_kinds, kind_word
from ba_desktop.report.columns import Column
from ba_desktop.report.document import Report, ReportTable, Section, SmallPrint

_FOOTER = (
    "For staff only: this list holds personal health data. Afterwards, mark each one as reached, "
    "attended or missed. The planner has not been clinically validated."
)
_ABOUT = [Column(title, itemgetter(at)) for at, title in enumerate(("Who", "Why", "Last weigh-in"))]
_RECENT = timedelta(weeks=4)
"""Data older than this belongs to a week gone by, and so does an appointment left unmarked."""


def last_day_of_week(schedule: Schedule, today: date | None) -> date:
    """A week after the data end, or the coming Sunday if the logs are a little behind."""
    last = schedule.as_of + timedelta(7)
    if today and today - schedule.as_of <= _RECENT:
        return max(last, week_start(today) + timedelta(6))
    return last


def call_lists(schedule: Schedule, today: date | None = None) -> list[Report]:
    """One for each coach."""
    last, own = last_day_of_week(schedule, today), dict[str, list[Appointment]]()
    for appointment in open_appointments(diaries(schedule)):
        if not appointment.with_class and appointment.day > schedule.as_of - _RECENT:
            own.setdefault(appointment.coach, []).append(appointment)
    staying = (outlook.case for outlook in schedule.outlooks)
    coaches = sorted({*own, *(c.coach for c in staying if not c.participant.withdrawn)}) or [""]
    span = f"{weekday_date(schedule.as_of + timedelta(1))} to {last:%a} {long_date(last)}"
    return [
        Report(
            f"Call list: {coach or 'no coach'}" if any(coaches) else "Call list",
            span,
            _sections(schedule, coach, own.get(coach, []), last),
            schedule.project.name,
            _FOOTER,
        )
        for coach in coaches
    ]


def _sections(
    schedule: Schedule, coach: str, own: Sequence[Appointment], last: date
) -> list[Section]:
    programme, opening = (
        schedule.project.programme,
        "No calls or visits are planned for these days.",
    )
    if due := [call for call in own if schedule.as_of < call.day <= last]:
        minutes = sum(programme.contacts[call.kind].minutes for call in due)
        counted = counted_kinds(programme, (call.kind for call in due))
        opening = f"{counted}, about {minutes:,.0f} minutes in all."
    later = [call.day for call in own if call.day > last]
    closing = f"The next after that is on {long_date(later[0])}." if later else ""
    unmarked = [call for call in own if call.state is Visit.UNMARKED]
    listed = {call.person.id for call in own if call.day <= last}
    others = [
        _about(schedule, standing.outlook, *(concern.text for concern in standing.concerns[:2]))
        for standing in triage(schedule)
        if standing.needs_attention and standing.outlook.id not in listed
        if standing.outlook.case.coach == coach
    ]
    return [
        Section("", opening, _table(schedule, due), SmallPrint(closing)),
        Section("Did these take place?", _table(schedule, unmarked)),
        Section("Also needing attention, with no call this week", ReportTable(_ABOUT, others)),
    ]


def _table(schedule: Schedule, calls: Sequence[Appointment]) -> ReportTable:
    columns = [
        Column("When", itemgetter(3)),
        *_ABOUT,
        Column("How it went", width=15, editable=True),
    ]
    return ReportTable(columns, [_row(schedule, call) for call in calls])


def _row(schedule: Schedule, call: Appointment) -> list[str]:
    word, id = kind_word(schedule.project.programme, call.kind), call.person.id
    reason = "In the curriculum" if call.core else contact_reason(schedule, id, call.day)
    when = f"{capitalised(word)}, {weekday_date(call.day)}"
    return [*_about(schedule, schedule.by_id[id], reason), when]


def _about(schedule: Schedule, outlook: Outlook, *reasons: str) -> list[str]:
    """Who they are, why they are listed, and their last weigh-in."""
    flags = [f"Safety: {flag}" for flag in outlook.flags if flag.holds_goals]
    weighed, lost, progress = last_weigh_in(outlook), lost_percent(outlook), "None yet"
    if weighed and lost is not None:
        weight = schedule.project.settings.weight_unit.text(weighed[1])
        progress = f"{weight} on {short_date(weighed[0])}, {signed(-lost)}%"
    who = ", ".join(filter(None, (outlook.case.participant.label, outlook.case.class_name)))
    return [who, ". ".join([*flags, *reasons]), progress]
