"""The week's calls as a table, for the window, the terminal, the workbook and the printed list."""

from __future__ import annotations

from functools import partial

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.explanations.calls import Call, listed_calls
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.words import long_date, short_date, weekday_date
from ba_desktop.programme.contact import extras_of
from ba_desktop.programme.contact_words import capitalised, kind_word
from ba_desktop.report.columns import Cell, Column, Tone
from ba_desktop.report.document import ReportTable, Section
from ba_desktop.report.formats import WEEKDAY_DATE

_LEFT_OUT = "Left out"
NO_CALLS = "Nobody is due an extra call or visit this week."


def call_columns(schedule: Schedule, project: Project | None = None) -> list[Column]:
    """Few and narrow, for a page. Give a newer `project` to show its phone numbers and notes."""
    roster = project or schedule.known

    def person(call: Call) -> Participant:
        return roster.participant(call.id)

    def when(call: Call) -> Cell:
        day = weekday_date(call.day) if call.day else _LEFT_OUT
        what = ", ".join(filter(None, (_type(schedule, call), call.case.coach)))
        is_late = call.day is None or call.day < schedule.first_day
        return Cell(_lines(day, what), tone=Tone.WARNING if is_late else None)

    def history(call: Call) -> str:
        return _lines(_last_attempt(person(call), call.case), _last_note(person(call)))

    return [
        Column("When", when, 10),
        Column("Who", lambda call: _lines(person(call).label, call.case.class_name), 16),
        Column("Phone", lambda call: _lines(person(call).phone, person(call).best_time), 12),
        Column("Why", partial(_why, schedule)),
        Column("Last attempt, note", history, 17),
    ]


def calls_table(schedule: Schedule) -> ReportTable:
    """The same list with one fact in each column, so that it can be sorted and filtered."""

    def person(call: Call) -> Participant:
        return schedule.known.participant(call.id)

    columns = [
        Column("Date", lambda call: call.day or _LEFT_OUT, format=WEEKDAY_DATE),
        Column("Who", lambda call: person(call).label),
        Column("Type", partial(_type, schedule)),
        Column("Coach", lambda call: call.case.coach),
        Column("Class", lambda call: call.case.class_name),
        Column("Phone", lambda call: person(call).phone),
        Column("Best time", lambda call: person(call).best_time),
        Column("Why", partial(_why, schedule)),
        Column("Last attempt", lambda call: _last_attempt(person(call), call.case)),
        Column("Note", lambda call: _last_note(person(call))),
    ]
    return ReportTable(columns, listed_calls(schedule), key_columns=2)


def calls_section(schedule: Schedule) -> Section:
    """Without the columns that are blank for everyone. Empty for a forecast alone."""
    if schedule.allocation is None:
        return Section("")
    whole = calls_table(schedule)
    filled = [c for c in whole.columns if any(c.cell(call).text for call in whole.rows)]
    table = ReportTable(filled, whole.rows)
    return Section(f"Calls due, {week_text(schedule)}", table if table.rows else NO_CALLS)


def week_text(schedule: Schedule) -> str:
    last = schedule.last_day_due
    return f"{weekday_date(schedule.first_day)} to {last:%a} {long_date(last)}"


def _type(schedule: Schedule, call: Call) -> str:
    return capitalised(kind_word(schedule.project.programme, call.kind))


def _why(schedule: Schedule, call: Call) -> str:
    safety = [f"Safety: {flag}." for flag in schedule.by_id[call.id].flags if flag.holds_goals]
    return " ".join(filter(None, [*safety, call.reason, call.left_out_because]))


def _last_attempt(person: Participant, case: Case) -> str:
    """An imported log says only whether a call was held."""
    results = {
        case.date_of(extra.day): "Not reached" for extra in extras_of(case.attendance.missed)
    }
    results |= {case.date_of(extra.day): "Reached" for extra in extras_of(case.attendance.held)}
    texts = {day: f"{result} on {short_date(day)}" for day, result in results.items()}
    for attempt in person.attempts:
        word, day = ("for", attempt.rebooked_for) if attempt.rebooked_for else ("on", attempt.day)
        texts[attempt.day] = f"{attempt.result} {word} {short_date(day)}"
    return texts[max(texts)] if texts else ""


def _last_note(person: Participant) -> str:
    notes = [(note.written_on, note.text) for note in person.notes]
    notes += [(attempt.day, attempt.note) for attempt in person.attempts if attempt.note]
    if not notes:
        return ""
    day, text = max(reversed(notes), key=lambda note: note[0])
    return f"{short_date(day)}: {text}"


def _lines(*lines: str) -> str:
    return "\n".join(filter(None, lines))
