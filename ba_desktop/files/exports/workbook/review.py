"""An edited workbook, set against the project: what would change, and what was not understood."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from ba_desktop.clinic.appointments.diary import diaries, open_appointments
from ba_desktop.clinic.cases import Case, cases
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import long_date
from ba_desktop.files.exports.workbook.cells import Directory, NotUnderstood
from ba_desktop.files.exports.workbook.class_rows import session_changes
from ba_desktop.files.exports.workbook.entries import Contents, Entry, UnreadEntry
from ba_desktop.files.exports.workbook.knock_on import other_moves, with_plan_as_shown, within_rules
from ba_desktop.files.exports.workbook.layout import (
    ATTENDED,
    CANCELLED,
    CLASSES,
    MISSED,
    VISITS,
    WEIGH_INS,
)
from ba_desktop.files.exports.workbook.stamp import Stamp, likeness, visits_by_person
from ba_desktop.files.exports.workbook.visit_rows import VisitRow
from ba_desktop.files.exports.workbook.workbook_edits import (
    Kind,
    PersonRows,
    WorkbookEdit,
    apply_changes,
)

__all__ = ["Review", "apply_changes", "review_workbook"]

_SAME_KG = 0.05
_ORDER = CLASSES, VISITS, WEIGH_INS


@dataclass(frozen=True)
class Review:
    changes: Sequence[WorkbookEdit]
    problems: Sequence[UnreadEntry]
    notices: Sequence[str]
    """About the workbook as a whole."""
    already_made: int

    @property
    def advised(self) -> list[WorkbookEdit]:
        return [change for change in self.changes if not change.doubt]


def review_workbook(
    path: Path, project: Project, today: date, schedule: Schedule | None = None
) -> Review:
    """Find the edits made since the export. `schedule` tells whether the plan has moved on."""
    contents = Contents.read(path)
    stamp = contents.stamp
    everyone = _cases(project, stamp)
    shared = stamp.likenesses.keys() & everyone.keys()
    origin = f"“{stamp.programme}”" if stamp.programme else "another project"
    if not shared:
        raise InputError(
            f"{path} is a schedule exported from {origin}, and none of its participants is in this "
            "project. Open the project that it came from, then import it again."
        )
    entries, problems = contents.entries(Directory(case.participant for case in everyone.values()))
    rows: dict[str, list[Entry]] = {}
    for entry in entries:
        rows.setdefault(entry.id, []).append(entry)
    problems += [UnreadEntry(entry.place, entry.fault) for entry in rows.pop("", ())]
    found = session_changes(contents, project, problems)
    moves = [edit for edit in found if not (edit.done or edit.doubt)]
    rescheduled = apply_changes(project, moves)
    now = _cases(rescheduled, stamp) if moves else everyone
    for id, own in rows.items():
        found += _changes(PersonRows(rescheduled, now[id], own, stamp, today), problems)

    new = [change for change in found if not change.done]
    changes = within_rules(with_plan_as_shown(project, schedule, today), new)
    notices = list(_notices(stamp, project, schedule, changes))
    if 2 * sum(stamp.likenesses[id] == likeness(everyone[id]) for id in shared) < len(shared):
        changes = [replace(edit, doubt="It may be meant for someone else.") for edit in changes]
        notices = [
            f"This workbook seems to come from {origin}: the ids match, but the start dates or "
            "starting weights do not. Tick a change only if you are sure of it."
        ]
    notices += other_moves(project, changes, schedule)
    changes.sort(key=lambda change: (_ORDER.index(change.entry.sheet), change.entry.row))
    return Review(changes, problems, notices, len(found) - len(changes))


def _cases(project: Project, stamp: Stamp) -> dict[str, Case]:
    return {case.participant.id: case for case in cases(project, project.as_of or stamp.as_of)}


def _changes(own: PersonRows, problems: list[UnreadEntry]) -> list[WorkbookEdit]:
    """One person's. A row is taken whole or not at all, and what is said twice counts once."""
    changes: dict[str, WorkbookEdit] = {}
    for row in own.rows:
        try:
            _check_agrees(row, own.rows)
            asked = list(_asked(own, row))
            apply_changes(own.project, (change for change in asked if not change.done))
        except (NotUnderstood, InputError) as fault:
            problems.append(UnreadEntry(row.place, str(fault)))
        else:
            changes = {change.text: change for change in asked} | changes
    return list(changes.values())


def _asked(own: PersonRows, row: Entry) -> Iterator[WorkbookEdit]:
    if row.fault:
        raise NotUnderstood(row.fault)
    if row.sheet == VISITS:
        day = row.was.day if row.was and row.status == CANCELLED else _day_of(row)
        yield from VisitRow(own, row, day).changes()
    if row.kg is not None:
        yield own.weigh(row, _day_of(row), row.kg)
    if row.note:
        yield own.note(row)


def _day_of(row: Entry) -> date:
    if row.day is None:
        raise NotUnderstood("The row has no date. Type one.")
    return row.day


def _check_agrees(row: Entry, rows: Sequence[Entry]) -> None:
    for other in rows:
        is_rival = other.day == row.day and other is not row
        if row.day and is_rival and (what := _disagreement(row, other)):
            raise NotUnderstood(
                f"{other.place} gives {row.id} {what} on {long_date(row.day)}. "
                "Correct or remove one of them."
            )


def _disagreement(row: Entry, other: Entry) -> str:
    """Between two rows of one day. That day may have a session and an extra, but only one mark."""
    if row.kg is not None and other.kg is not None and abs(row.kg - other.kg) > _SAME_KG:
        return "another weight"
    if any(entry.sheet != VISITS or entry.status == CANCELLED for entry in (row, other)):
        return ""
    statuses, kinds = {row.status, other.status}, {row.kind_key, other.kind_key}
    if statuses == {ATTENDED, MISSED}:
        return "another status, and one day cannot be both Attended and Missed,"
    if len(kinds) == 1 or "" in kinds:
        return "another status" if len(statuses) > 1 else ""
    has_core = any(entry.was and entry.was.core for entry in (row, other))
    return "" if has_core or statuses <= {ATTENDED, MISSED} else "another call or visit"


def _notices(
    stamp: Stamp, project: Project, schedule: Schedule | None, changes: Sequence[WorkbookEdit]
) -> Iterator[str]:
    now = open_appointments(diaries(schedule)) if schedule else None
    replanned = now is not None and visits_by_person(now, project.programme) != stamp.visits
    if replanned or stamp.as_of != project.as_of:
        yield (
            f"This workbook holds another version of the plan, with data up to "
            f"{long_date(stamp.as_of)}. Only what was typed in it is imported; the rest of the "
            "project stays as it is now."
        )
    last = project.settings.as_of
    days = (edit.entry.day for edit in changes if edit.kind in (Kind.MARK, Kind.RECORD))
    if last and any(day and day > last for day in days):
        yield (
            f"Records after {long_date(last)} are kept, but count only once “Data up to” is "
            "changed in Settings."
        )
