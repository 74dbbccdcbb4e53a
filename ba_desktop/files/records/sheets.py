"""The sheets that list records: their columns, and a project's rows for each."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any, NamedTuple

from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import OWN, Participant
from ba_desktop.core.units import WeightUnit
from ba_desktop.report import formats
from ba_desktop.report.formats import DATE, TEXT, Format

ROSTER, HISTORY, STATUSES, NOTES, CALLS = "Roster", "History", "Statuses", "Notes", "Calls"
PARTICIPANT, NAME = "Participant", "Name"
IMPORTED, TYPED, CONFIRMED = "Imported", "Typed", "Confirmed"
WITHDRAWN, TRANSFERRED, NEW_COACH = "Withdrawn", "Transferred", "Changed coach"
NEW_VALUE = "Changed a field"
SET_ASIDE = "Set aside"
"""In place of a typed weight or minutes: staff have said that the imported ones are wrong."""
_NO_YES = "No", "Yes"
WORDS = {"visit": ("Missed", "Attended"), "make_up": _NO_YES, "maintenance_session": _NO_YES}
"""For 0 and 1 in these columns of the log."""
TYPED_FIELDS = {
    "weight_kg": "entered_weights_kg",
    "activity_minutes": "entered_activity_minutes",
    "visit": "attendance",
    "contact": "kinds",
}
"""For a column of the log, the participant's field that holds what staff typed."""
_OWN_SUFFIX = " (own field)"
_CM_PER_INCH = 2.54

Row = dict[str, Any]
"""By the `key` of each field, in kg and cm. An empty cell has no entry."""


class SheetField(NamedTuple):
    heading: str
    key: str
    format: Format = TEXT
    scale: float = 1
    """The kg or cm in one of the sheet's units."""

    def shown(self, row: Row) -> Any:
        value = row.get(self.key)
        if isinstance(value, str) or not isinstance(value, float | int):
            return value
        return WORDS[self.key][int(value)] if self.key in WORDS else round(value / self.scale, 9)


def sheet_fields(unit: WeightUnit) -> dict[str, list[SheetField]]:
    """By sheet, those after the participant's id and name."""
    weight, number = formats.weight(unit), formats.AS_GIVEN
    length, cm = ("cm", 1) if unit is WeightUnit.KG else ("in", _CM_PER_INCH)
    return {
        ROSTER: [
            SheetField("Class", "class_name"),
            SheetField("Coach", "coach"),
            SheetField("Phone", "phone"),
            SheetField("Best time to call", "best_time"),
            SheetField("Email", "email"),
            SheetField("Payer", "payer"),
            SheetField("Sex", "sex"),
            SheetField("Age", "age_years", number),
            SheetField(f"Height ({length})", "height_cm", formats.TENTHS, cm),
            SheetField("Start date", "start", DATE),
            SheetField(f"Starting weight ({unit})", "baseline_kg", weight, unit.kg),
        ],
        HISTORY: [
            SheetField("Date", "date", DATE),
            SheetField(f"Weight ({unit})", "weight_kg", weight, unit.kg),
            SheetField("Attendance", "visit"),
            SheetField("Type", "contact"),
            SheetField("Make-up", "make_up"),
            SheetField("For the session of", "missed_on", DATE),
            SheetField("After month 6", "maintenance_session"),
            SheetField("Activity minutes", "activity_minutes", number),
            SheetField("HbA1c (%)", "hba1c", number),
            SheetField("Steps", "steps", formats.WHOLE),
            SheetField("Step goal", "step_goal", formats.WHOLE),
            SheetField("Source", "source"),
        ],
        STATUSES: [
            SheetField("Status", "kind"),
            SheetField("From", "first", DATE),
            SheetField("To", "last", DATE),
            SheetField("Reason", "reason"),
            SheetField("Earlier class", "class_name"),
            SheetField("Earlier coach", "coach"),
            SheetField("Recorded on", "recorded_on", DATE),
            SheetField("Field", "heading"),
            SheetField("Earlier value", "value"),
        ],
        NOTES: [SheetField("Date", "written_on", DATE), SheetField("Note", "text")],
        CALLS: [
            SheetField("Date", "day", DATE),
            SheetField("Type", "kind"),
            SheetField("Result", "result"),
            SheetField("Note", "note"),
            SheetField("Planned for", "planned_for", DATE),
        ],
    }


def own_fields(project: Project) -> list[SheetField]:
    """The clinic's own columns of the roster. None has the heading of another column."""
    usual = (field.heading for unit in WeightUnit for field in sheet_fields(unit)[ROSTER])
    taken = {PARTICIPANT, NAME, *usual}
    names = dict.fromkeys(name for person in project.participants for name in person.own_fields)
    return [own_field(name + _OWN_SUFFIX if name in taken else name) for name in names]


def own_field(heading: str) -> SheetField:
    return SheetField(heading, OWN + heading.removesuffix(_OWN_SUFFIX), formats.ANY)


def rows_of(project: Project) -> dict[str, list[Row]]:
    """By sheet. Each row has the participant's `id`."""
    people = project.participants

    def filled(rows: Iterable[Row]) -> list[Row]:
        return [{key: value for key, value in row.items() if _is_filled(value)} for row in rows]

    history = [*_imported(project), *(row for person in people for row in _typed(person))]
    return {
        ROSTER: filled(map(_details, people)),
        HISTORY: filled(sorted(history, key=lambda row: (row["id"], row["date"]))),
        STATUSES: filled({"id": p.id} | row for p in people for row in _statuses(p)),
        NOTES: filled({"id": p.id} | dict(note) for p in people for note in p.notes),
        CALLS: filled({"id": p.id} | dict(call) for p in people for call in p.attempts),
    }


def _is_filled(value: Any) -> bool:
    """`date.min` stands for a day before any record."""
    return value not in (None, "", date.min) and not (
        isinstance(value, float) and math.isnan(value)
    )


def _details(person: Participant) -> Row:
    return dict(person) | {OWN + heading: text for heading, text in person.own_fields.items()}


def _imported(project: Project) -> list[Row]:
    frame = project.log.frame.rename(columns={"participant": "id"})
    return list(frame.assign(date=frame["date"].dt.date, source=IMPORTED).to_dict("records"))


def _typed(person: Participant) -> Iterator[Row]:
    by_day: dict[date, Row] = {}
    for column, field in TYPED_FIELDS.items():
        for day, value in getattr(person, field).items():
            if column != "contact" or day in person.attendance:  # The others are of bookings.
                by_day.setdefault(day, {})[column] = SET_ASIDE if value is None else value
    for missed_on, day in person.make_ups.items():
        by_day.setdefault(day, {})["missed_on"] = missed_on
    for day, row in by_day.items():
        yield row | {"id": person.id, "date": day, "source": TYPED}
    for day, kg in person.confirmed_weights_kg.items():
        yield {"id": person.id, "date": day, "source": CONFIRMED, "weight_kg": kg}


def _statuses(person: Participant) -> Iterator[Row]:
    yield from map(dict, person.statuses)
    for kind, stays in ((TRANSFERRED, person.past_classes), (NEW_COACH, person.past_coaches)):
        yield from (dict(stay) | {"kind": kind, "first": stay.left_on} for stay in stays)
    for field in person.past_fields:
        yield dict(field) | {"kind": NEW_VALUE, "first": field.changed_on}
    if person.withdrawn:
        since = person.recorded_on.get("withdrawn")
        yield {"kind": WITHDRAWN, "first": since, "reason": person.withdrawal_reason}
