"""Sessions that were moved or cancelled, for a whole class, on the Classes sheet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from ba_desktop.clinic.attendance.class_register import current_timetable
from ba_desktop.clinic.attendance.timetable import Timetable
from ba_desktop.clinic.editing.class_edits import move_session
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import listing
from ba_desktop.files.exports.workbook.cells import NotUnderstood, day_of, text_of
from ba_desktop.files.exports.workbook.entries import Contents, Entry, UnreadEntry
from ba_desktop.files.exports.workbook.grids import Grid
from ba_desktop.files.exports.workbook.layout import (
    CANCELLED,
    CLASS,
    CLASSES,
    DAY,
    PAST,
    PLANNED,
    SESSION,
    STATUS,
)
from ba_desktop.files.exports.workbook.stamp import ExportedSession
from ba_desktop.files.exports.workbook.workbook_edits import (
    Kind,
    WorkbookEdit,
    apply_changes,
    dated,
)

_NEEDED = CLASS, SESSION, DAY, STATUS
_STANDS = {"", PLANNED.casefold(), PAST.casefold()}
_CANCELS = {CANCELLED.casefold(), "canceled"}


def session_changes(
    contents: Contents, project: Project, problems: list[UnreadEntry]
) -> list[WorkbookEdit]:
    exported = {
        (text_of(name).casefold(), str(session.number)): (name, session)
        for name, sessions in contents.stamp.sessions.items()
        for session in sessions
    }
    if not exported:
        return []
    try:
        rows = list(_rows(contents.sheets.get(CLASSES, {})))
    except NotUnderstood as fault:
        problems.append(UnreadEntry(CLASSES, str(fault)))
        return []
    timetable, changes = current_timetable(project), []
    for number, values in rows:
        entry = Entry(CLASSES, number, "")
        key = text_of(values[CLASS]).casefold(), text_of(values[SESSION])
        try:
            if key not in exported:
                raise NotUnderstood(
                    "This is not one of the exported sessions, or repeats one. Classes and their "
                    "sessions are added on the Classes page."
                )
            name, was = exported.pop(key)
            if (day := _new_day(values)) != was.day:
                changes.append(_change(replace(entry, day=day, class_name=name), was, timetable))
        except NotUnderstood as fault:
            problems.append(UnreadEntry(entry.place, str(fault)))
    if gone := [f"session {session.number} of {name}" for name, session in exported.values()]:
        cure = "To cancel one, keep its row and choose Cancelled."
        problems.append(UnreadEntry(CLASSES, f"No row is left for {listing(gone)}. {cure}"))
    return _in_turn(project, changes, problems)


def _rows(grid: Grid) -> Iterator[tuple[int, dict[str, Any]]]:
    """Those under the headings, wherever these have been moved to."""
    places: list[int] = []
    for number, row in grid.items():
        headings = [text_of(cell).casefold() for cell in row]
        if places:
            values = {name: row[at] for name, at in zip(_NEEDED, places, strict=True)}
            if any(map(text_of, values.values())):
                yield number, values
        elif all(name.casefold() in headings for name in _NEEDED):
            places = [headings.index(name.casefold()) for name in _NEEDED]
    if not places:
        raise NotUnderstood(
            f"The sheet, or one of the headings {listing(_NEEDED)}, was not found, so no session "
            "was changed. Put them back as they were exported."
        )


def _new_day(values: dict[str, Any]) -> date | None:
    """None cancels the session."""
    status = text_of(values[STATUS])
    if status.casefold() in _CANCELS:
        return None
    if status.casefold() not in _STANDS:
        raise NotUnderstood(
            f"“{status}” is not a status for a whole class. Choose Planned or Cancelled, and mark "
            "who came on the Visits sheet."
        )
    if (day := day_of(values[DAY])) is None:
        raise NotUnderstood("The row has no date. Type one, or choose Cancelled.")
    return day


def _change(row: Entry, was: ExportedSession, timetable: Timetable) -> WorkbookEdit:
    name, day = row.class_name, row.day
    if name not in timetable.classes:
        raise NotUnderstood(f"This project no longer has a class “{name}”. Export it again.")
    now = next(
        (session.day for session in timetable.classes[name].sessions if session.week == was.week),
        None,
    )
    text = f"Cancel session {was.number}, on {dated(was.day)}, for the whole class"
    if day:
        text = f"Move session {was.number} from {dated(was.day)} to {dated(day)}"
    since = f"moved to {dated(now)}" if now else "cancelled"
    doubt = "" if now == was.day else f"It has been {since} since the export."
    step = partial(move_session, name=name, week=was.week, day=day)
    return WorkbookEdit(row, Kind.SESSION, text, [step], doubt, done=now == day)


def _in_turn(
    project: Project, changes: list[WorkbookEdit], problems: list[UnreadEntry]
) -> list[WorkbookEdit]:
    """In an order that works: when a run of sessions is put back a week, the last moves first."""
    made = [edit for edit in changes if edit.done]
    waiting = [edit for edit in changes if not edit.done]
    while True:
        refused: dict[WorkbookEdit, str] = {}
        for change in waiting:
            try:
                after = apply_changes(project, [change])
            except InputError as error:
                refused[change] = str(error)
            else:
                project = project if change.doubt else after
                made.append(replace(change, turn=len(made)))
        if len(refused) == len(waiting):
            problems += [UnreadEntry(edit.entry.place, why) for edit, why in refused.items()]
            return made
        waiting = list(refused)[::-1]
