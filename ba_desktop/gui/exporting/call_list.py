"""Each coach's calls and visits for the week, with the reason for each."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from pathlib import Path

from ba_desktop.clinic.appointments.diary import Appointment, diaries, open_appointments
from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.explanations.reasons import contact_reason
from ba_desktop.clinic.progress.status import last_weigh_in, lost_percent
from ba_desktop.clinic.progress.triage import Standing, triage
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.timetable import week_start
from ba_desktop.core.task import Task
from ba_desktop.core.words import long_date, short_date, signed, weekday_date
from ba_desktop.gui.exporting.paper import MUTED, Field, Paper, Style, document
from ba_desktop.programme.contact_words import capitalised, counted_kinds, kind_word

_FOOTER = (
    "For staff only: this list holds personal health data. Afterwards, mark each one as held or "
    "missed. The planner has not been clinically validated."
)
_FIELDS = [
    Field("When", 3.1),
    Field("Who", 3.7),
    Field("Why", 5),
    Field("Last weigh-in", 3.5),
    Field("How it went", 3.5),
]
_RECENT = timedelta(weeks=4)
"""Data older than this belongs to a week gone by, and so does an appointment left unmarked."""


def last_day_of_week(schedule: Schedule, today: date | None) -> date:
    """A week after the data end, or the coming Sunday if the logs are a little behind."""
    last = schedule.as_of + timedelta(7)
    if today and today - schedule.as_of <= _RECENT:
        return max(last, week_start(today) + timedelta(6))
    return last


def write_call_lists(schedule: Schedule, path: Path, task: Task, today: date | None = None) -> None:
    """One PDF, in which each coach starts a new page."""
    last, own = last_day_of_week(schedule, today), dict[str, list[Appointment]]()
    for one in open_appointments(diaries(schedule)):
        if not one.with_class and one.day > schedule.as_of - _RECENT:
            own.setdefault(one.coach, []).append(one)
    pressing = [one for one in triage(schedule) if one.needs_attention]
    staying = (one.case for one in schedule.outlooks if not one.case.participant.withdrawn)
    coaches = sorted({*own, *(case.coach for case in staying)}) or [""]
    span = f"{weekday_date(schedule.as_of + timedelta(1))} to {last:%a} {long_date(last)}"
    with document(path, "Call lists", schedule.project.name, _FOOTER, task) as paper:
        for done, coach in enumerate(coaches):
            task.report("Writing call lists", done, len(coaches))
            whose = f": {coach or 'no coach'}" if any(coaches) else ""
            paper.begin(f"Call list{whose}", span)
            _draw(paper, schedule, own.get(coach, []), last)
            listed = {one.person.id for one in own.get(coach, []) if one.day <= last}
            others = [one for one in pressing if one.outlook.id not in listed]
            _others(paper, schedule, [one for one in others if one.outlook.case.coach == coach])


def _draw(paper: Paper, schedule: Schedule, own: Sequence[Appointment], last: date) -> None:
    programme = schedule.project.programme
    if due := [one for one in own if schedule.as_of < one.day <= last]:
        minutes = sum(programme.contacts[one.kind].minutes for one in due)
        counted = counted_kinds(programme, (one.kind for one in due))
        paper.paragraph(f"{counted}, about {minutes:,.0f} minutes in all.")
        _table(paper, schedule, due)
    else:
        paper.paragraph("No calls or visits are planned for these days.")
    if later := [one.day for one in own if one.day > last]:
        paper.paragraph(f"The next after that is on {long_date(later[0])}.", Style(9, MUTED))
    if unmarked := [one for one in own if one.state is Visit.UNMARKED]:
        paper.heading("Did these take place?", keep_with=60)
        _table(paper, schedule, unmarked)


def _table(paper: Paper, schedule: Schedule, due: Sequence[Appointment]) -> None:
    rows = [_row(schedule, one) for one in due]
    paper.table(_FIELDS, rows, Style(9), row_height=40, boxed=True)


def _others(paper: Paper, schedule: Schedule, standings: Sequence[Standing]) -> None:
    if standings:
        paper.heading("Also needing attention, with no call this week", keep_with=60)
        rows = [
            _about(schedule, one.outlook, *(concern.text for concern in one.concerns[:2]))
            for one in standings
        ]
        paper.table(_FIELDS[1:-1], rows, Style(9))


def _row(schedule: Schedule, one: Appointment) -> list[str]:
    word, id = kind_word(schedule.project.programme, one.kind), one.person.id
    reason = "In the curriculum" if one.core else contact_reason(schedule, id, one.day)
    when = f"{capitalised(word)}, {weekday_date(one.day)}"
    return [when, *_about(schedule, schedule.by_id[id], reason), ""]


def _about(schedule: Schedule, outlook: Outlook, *reasons: str) -> list[str]:
    """Who they are, why they are listed, and their last weigh-in."""
    flags = [f"Safety: {flag}" for flag in outlook.flags if flag.holds_goals]
    weighed, lost, progress = last_weigh_in(outlook), lost_percent(outlook), "None yet"
    if weighed and lost is not None:
        weight = schedule.project.settings.weight_unit.text(weighed[1])
        progress = f"{weight} on {short_date(weighed[0])}, {signed(-lost)}%"
    who = ", ".join(filter(None, (outlook.case.participant.label, outlook.case.class_name)))
    return [who, ". ".join([*flags, *reasons]), progress]
