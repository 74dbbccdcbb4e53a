"""The week's calls as a table, for the window, the terminal, the workbook and the printed list."""

from __future__ import annotations

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.explanations.calls import Call, calls_due, calls_left_out, last_day_due
from ba_desktop.clinic.records.participant import Participant
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.words import long_date, short_date, weekday_date
from ba_desktop.programme.contact import extras_of
from ba_desktop.programme.contact_words import capitalised, kind_word
from ba_desktop.report.columns import Cell, Column, Tone
from ba_desktop.report.document import ReportTable, Section

NO_CALLS = "Nobody is due an extra call or visit this week."


def call_columns(schedule: Schedule, project: Project | None = None) -> list[Column]:
    """Give a newer `project` to show its phone numbers and notes."""
    roster = project or schedule.known

    def person(call: Call) -> Participant:
        return roster.participant(call.id)

    def when(call: Call) -> Cell:
        word = capitalised(kind_word(schedule.project.programme, call.kind))
        word += f", {call.case.coach}" if call.case.coach else ""
        if call.day is None:
            return Cell(f"Left out\n{word}", tone=Tone.WARNING)
        is_late = call.day < schedule.first_day
        return Cell(f"{weekday_date(call.day)}\n{word}", tone=Tone.WARNING if is_late else None)

    def why(call: Call) -> str:
        flags = schedule.by_id[call.id].flags
        safety = [f"Safety: {flag}." for flag in flags if flag.holds_goals]
        return " ".join(filter(None, [*safety, call.reason, call.left_out_because]))

    return [
        Column("When", when, 10),
        Column("Who", lambda call: _lines(person(call).label, call.case.class_name), 16),
        Column("Phone", lambda call: _lines(person(call).phone, person(call).best_time), 12),
        Column("Why", why),
        Column(
            "Last attempt, note", lambda call: _last_attempt_and_note(person(call), call.case), 17
        ),
    ]


def calls_table(schedule: Schedule) -> ReportTable:
    """Everyone who is due, the most urgent first, and then those who were left out."""
    calls = [*calls_due(schedule), *calls_left_out(schedule)]
    return ReportTable(call_columns(schedule), calls, key_columns=2)


def calls_section(schedule: Schedule) -> Section:
    """Empty for a forecast alone."""
    table = calls_table(schedule)
    if schedule.allocation is None:
        return Section("")
    return Section(f"Calls due, {week_text(schedule)}", table if table.rows else NO_CALLS)


def week_text(schedule: Schedule) -> str:
    last = last_day_due(schedule)
    return f"{weekday_date(schedule.first_day)} to {last:%a} {long_date(last)}"


def _last_attempt_and_note(person: Participant, case: Case) -> str:
    """An imported log says only whether a call was held."""
    notes = [(note.written_on, note.text) for note in person.notes]
    notes += [(attempt.day, attempt.note) for attempt in person.attempts if attempt.note]
    attempts = {
        case.date_of(extra.day): "Not reached" for extra in extras_of(case.attendance.missed)
    }
    attempts |= {case.date_of(extra.day): "Reached" for extra in extras_of(case.attendance.held)}
    attempts |= {attempt.day: attempt.result for attempt in person.attempts}
    lines = [f"{attempts[day]} on {short_date(day)}" for day in sorted(attempts)[-1:]]
    if notes:
        day, text = max(reversed(notes), key=lambda note: note[0])
        lines.append(f"{short_date(day)}: {text}")
    return _lines(*lines)


def _lines(*lines: str) -> str:
    return "\n".join(filter(None, lines))
