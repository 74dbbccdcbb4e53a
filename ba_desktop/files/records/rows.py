"""Putting rows of the listed sheets into a project. They add and correct, and never delete."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from ba_desktop.clinic.records.log import OPTIONAL, VALUES, Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.attempts import Attempt, AttemptResult
from ba_desktop.clinic.records.roster.participant import (
    OWN,
    Note,
    Participant,
    PastClass,
    PastCoach,
    PastField,
)
from ba_desktop.clinic.records.roster.statuses import DatedStatus, StatusKind
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import listing
from ba_desktop.files.records import sheets
from ba_desktop.files.records.sheets import Row

CHOICES: dict[tuple[str, str], Sequence[str]] = {
    (sheets.ROSTER, "sex"): ("female", "male"),
    (sheets.HISTORY, "source"): (sheets.IMPORTED, sheets.TYPED, sheets.CONFIRMED),
    (sheets.STATUSES, "kind"): (
        *StatusKind,
        sheets.WITHDRAWN,
        sheets.TRANSFERRED,
        sheets.NEW_COACH,
        sheets.NEW_VALUE,
    ),
    (sheets.CALLS, "result"): tuple(AttemptResult),
    **{(sheets.HISTORY, key): words for key, words in sheets.WORDS.items()},
}
"""By sheet and field, the words that its cells may hold."""
NEEDED = {
    sheets.ROSTER: (),
    sheets.HISTORY: ("date",),
    sheets.STATUSES: ("kind",),
    sheets.NOTES: ("written_on",),
    sheets.CALLS: ("day", "kind", "result"),
}


def log_of(rows: Sequence[Row]) -> Log:
    """From the rows of History that were imported. Of two for one day, the later stands."""
    frame = pd.DataFrame(rows).rename(columns={"id": "participant"})
    return Log(frame.groupby(["participant", "date"], as_index=False).last())


def with_row(project: Project, title: str, row: Row) -> Project:
    person = project.participant(row["id"])
    given = {key: value for key, value in row.items() if key != "id"}
    changed = person.changed(**_CHANGES[title](person, given))
    return project.model_copy(update={"roster": project.roster | {person.id: changed}})


def _details(person: Participant, row: Row) -> dict[str, Any]:
    own = {key.removeprefix(OWN): row.pop(key) for key in list(row) if key.startswith(OWN)}
    return row | {"own_fields": person.own_fields | own}


def _typed(person: Participant, row: Row) -> dict[str, Any]:
    """What the project has had typed for that day stands, because it may be the newer."""
    day = row["date"]
    if unread := row.keys() & {*VALUES, *OPTIONAL} - sheets.TYPED_FIELDS.keys():
        words = listing(sorted(key.replace("_", " ") for key in unread))
        raise InputError(f"Only an imported row can have {words}. Empty its Source.")
    if row["source"] == sheets.CONFIRMED:
        return {"confirmed_weights_kg": {day: row.get("weight_kg")} | person.confirmed_weights_kg}
    changes: dict[str, Any] = {
        field: {day: None if row[column] == sheets.SET_ASIDE else row[column]}
        | getattr(person, field)
        for column, field in sheets.TYPED_FIELDS.items()
        if column in row
    }
    if "missed_on" in row:
        changes["make_ups"] = {row["missed_on"]: day} | person.make_ups
    return changes


def _status(person: Participant, row: Row) -> dict[str, Any]:
    kind, first, reason = row["kind"], row.get("first"), row.get("reason", "")
    if kind == sheets.WITHDRAWN:
        dates = person.recorded_on | ({"withdrawn": first} if first else {})
        return {"withdrawn": True, "withdrawal_reason": reason, "recorded_on": dates}
    if first is None:
        raise InputError("It has no date under From. Type the first day.")
    coach = row.get("coach", "")
    if kind == sheets.TRANSFERRED:
        name = row.get("class_name", "")
        stay = PastClass(class_name=name, coach=coach, left_on=first, reason=reason)
        return {"past_classes": _put(person.past_classes, stay, "left_on")}
    if kind == sheets.NEW_COACH:
        earlier = PastCoach(coach=coach, left_on=first)
        return {"past_coaches": _put(person.past_coaches, earlier, "left_on")}
    if kind == sheets.NEW_VALUE:
        old = PastField(
            heading=row.get("heading", ""), value=row.get("value", ""), changed_on=first
        )
        return {"past_fields": _put(person.past_fields, old, "changed_on", "heading")}
    status = DatedStatus(kind=kind, first=first, reason=reason)
    status = status.changed(last=row.get("last"), recorded_on=row.get("recorded_on"))
    return {"statuses": _put(person.statuses, status, "first", "kind")}


def _put(records: Sequence[Any], new: Any, *keys: str) -> list[Any]:
    """In place of any record with the same `keys`, and in the order of the first key."""
    kept = [old for old in records if any(getattr(old, key) != getattr(new, key) for key in keys)]
    return sorted([*kept, new], key=lambda record: getattr(record, keys[0]))


def _note(person: Participant, row: Row) -> dict[str, Any]:
    return {"notes": (*person.notes, Note(**{"text": ""} | row))}


def _call(person: Participant, row: Row) -> dict[str, Any]:
    return {"attempts": sorted((*person.attempts, Attempt(**row)), key=lambda call: call.day)}


_CHANGES: dict[str, Callable[[Participant, Row], dict[str, Any]]] = {
    sheets.ROSTER: _details,
    sheets.HISTORY: _typed,
    sheets.STATUSES: _status,
    sheets.NOTES: _note,
    sheets.CALLS: _call,
}
