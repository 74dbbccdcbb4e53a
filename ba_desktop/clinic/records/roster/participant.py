"""What the roster and the staff say about one person, beside their imported log."""

from __future__ import annotations

from collections import Counter
from datetime import date
from typing import Any, Literal

from pydantic import Field

from ba_desktop.clinic.records.roster.attempts import Attempt
from ba_desktop.clinic.records.roster.statuses import DatedStatus, StatusKind
from ba_desktop.core.record import Record

ENROLLED = "id"
"""The key in `Participant.recorded_on` for the person themselves."""
OWN = "own:"
"""In `Participant.recorded_on`, this comes before the heading of one of the clinic's own fields."""
EXCUSED, LATE = "Excused from the session", "Came late"
"""The notes that `exc` and `late` in a grid are kept as."""
DESCRIPTIVE_FIELDS = "phone", "best_time", "email", "payer", "own_fields", "past_fields", "notes"
"""The fields of a participant that no forecast or plan depends on."""


class PastClass(Record):
    """A class that someone was in until they transferred."""

    class_name: str
    coach: str = ""
    left_on: date
    """Their first day in the next class."""
    reason: str = ""


class PastCoach(Record):
    """A coach that someone had until another took over, with no change of class."""

    coach: str
    left_on: date


class PastField(Record):
    """What one of the clinic's own fields said, until a dated row said otherwise."""

    heading: str
    value: str
    changed_on: date


class Note(Record):
    written_on: date
    text: str


class Participant(Record):
    id: str = Field(min_length=1, title="Participant id")
    name: str = ""
    phone: str = Field(default="", title="Phone")
    best_time: str = Field(default="", title="Best time to call")
    email: str = Field(default="", title="Email")
    payer: str = Field(default="", title="Payer")
    own_fields: dict[str, str] = Field(default={})
    """By heading: intake results, and whatever else the clinic keeps about its people."""
    past_fields: tuple[PastField, ...] = ()
    """Oldest first, for each heading."""
    start: date | None = Field(default=None, title="Start date")
    """By default, the date of the first record."""
    baseline_kg: float | None = Field(default=None, ge=20, le=450, title="Starting weight in kg")
    """By default, the first weigh-in."""
    age_years: float | None = Field(default=None, gt=0, le=120, title="Age")
    height_cm: float | None = Field(default=None, ge=90, le=250, title="Height in cm")
    sex: Literal["female", "male"] | None = Field(default=None, title="Sex")
    class_name: str = Field(default="", title="Class")
    """By default, a class of those who start in the same week."""
    coach: str = Field(default="", title="Coach")
    """By default, their class's."""
    past_classes: tuple[PastClass, ...] = ()
    """Oldest first."""
    past_coaches: tuple[PastCoach, ...] = ()
    withdrawn: bool = False
    """The date is in `recorded_on`."""
    withdrawal_reason: str = ""
    statuses: tuple[DatedStatus, ...] = ()
    notes: tuple[Note, ...] = ()
    recorded_on: dict[str, date] = Field(default={})
    """By field, when a detail became known, if that was not with the person's first record."""

    entered_weights_kg: dict[date, float | None] = Field(default={}, title="Weight")
    """Typed by staff. They stand over the log, whatever is imported later; None sets one aside."""
    confirmed_weights_kg: dict[date, float] = Field(default={})
    """Queried weights that staff have said are right. A starting weight is under their start."""
    entered_activity_minutes: dict[date, float | None] = Field(default={}, title="Activity minutes")
    """For the week before each day. They stand over the log as typed weights do."""
    attendance: dict[date, bool] = Field(default={})
    """Visits marked held or missed by staff, which likewise stand over the log."""
    make_ups: dict[date, date] = Field(default={})
    """By the date of a missed session, the day on which staff say that it was made up."""
    pinned: tuple[date, ...] = ()
    forbidden: tuple[date, ...] = ()
    kinds: dict[date, str] = Field(default={}, title="Kind of contact")
    """For the pins and marks whose kind staff chose."""
    attempts: tuple[Attempt, ...] = ()
    """Oldest first."""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id

    @property
    def attempted_days(self) -> set[date]:
        """The days of the pins and appointments that attempts have taken the place of."""
        return {attempt.planned_for for attempt in self.attempts if attempt.planned_for}

    @property
    def rebooked_days(self) -> set[date]:
        """The pins whose days were agreed with them during an attempt."""
        agreed = {attempt.rebooked_for for attempt in self.attempts}
        return {day for day in self.pinned if day in agreed}

    @property
    def class_spans(self) -> list[tuple[str, date, date]]:
        """Each class that they have been in, their first day in it, and their first day after."""
        names = [*(stay.class_name for stay in self.past_classes), self.class_name]
        edges = [date.min, *(stay.left_on for stay in self.past_classes), date.max]
        return list(zip(names, edges, edges[1:], strict=False))

    @property
    def coach_history(self) -> list[PastClass | PastCoach]:
        """Each earlier coach and the day on which that ended, oldest first."""
        stays: list[PastClass | PastCoach] = [*self.past_classes, *self.past_coaches]
        return sorted(stays, key=lambda stay: stay.left_on)

    def is_away(self, day: date) -> bool:
        return any(day in status for status in self._statuses(StatusKind.AWAY))

    def is_pregnant(self, as_of: date) -> bool:
        """A pregnancy counts as soon as it is recorded, even if the logs end before its date."""
        return self.has_had(StatusKind.PREGNANT, since=as_of)

    def has_had(self, kind: StatusKind, since: date | None = None) -> bool:
        """Whether they have such a status, other than one that ended before `since`."""
        return any((since or date.min) <= (s.last or date.max) for s in self._statuses(kind))

    def was_in(self, class_name: str, day: date) -> bool:
        """Someone who has never transferred was in their class on every day."""
        spans = self.class_spans
        return len(spans) == 1 or any(n == class_name and a <= day < b for n, a, b in spans)

    def _statuses(self, kind: StatusKind) -> list[DatedStatus]:
        return [status for status in self.statuses if status.kind is kind]

    def updated(
        self, given: dict[str, Any], since: date | None, last_record: date | None
    ) -> Participant:
        """With the details that a file gives, in rows that begin on `since` if they are dated.

        A detail that they lacked counts from then. In rows that come after their `last_record`,
        another class or coach is a dated change. Anything else is a correction.
        """
        if given.get("class_name", "").casefold() == self.class_name.casefold() != "":
            given = given | {"class_name": self.class_name}
        past = given.get("past_classes", ())
        dates = self.recorded_on | given.get("recorded_on", {})
        kept, coaches, own = self.past_classes, self.past_coaches, given.get("own_fields", {})
        if since and last_record:
            dates = {name: since for name in given if _is_new(self, name, given)} | dates
            dates = {OWN + heading: since for heading in own.keys() - self.own_fields} | dates
        if since and last_record and since > last_record:
            joined = past[0].class_name if past else given.get("class_name", self.class_name)
            if self.class_name and joined.casefold() != self.class_name.casefold():
                kept += (PastClass(class_name=self.class_name, coach=self.coach, left_on=since),)
            elif self.coach and self.coach.casefold() != _first_coach(given, self.coach).casefold():
                coaches += (PastCoach(coach=self.coach, left_on=since),)
        elif since:
            kept = tuple(s for s in kept if s.left_on <= since or "class_name" not in given)
            coaches = tuple(s for s in coaches if s.left_on <= since or "coach" not in given)
        past_fields = given.get("past_fields", ())
        if since and last_record and since > last_record:
            at_first = own | {field.heading: field.value for field in reversed(past_fields)}
            past_fields += tuple(
                PastField(heading=heading, value=value, changed_on=since)
                for heading, value in self.own_fields.items()
                if at_first.get(heading, value) != value
            )
        past_fields = dict.fromkeys(self.past_fields + past_fields)
        written, notes = Counter(map(_sameness, self.notes)), []
        for note in given.get("notes", ()):
            written[_sameness(note)] -= 1
            if written[_sameness(note)] < 0:
                notes.append(note)
        attempts = dict.fromkeys(self.attempts + given.get("attempts", ()))
        combined = {
            "recorded_on": dates,
            "past_classes": kept + past,
            "past_coaches": coaches + given.get("past_coaches", ()),
            "attempts": sorted(attempts, key=lambda attempt: attempt.day),
            "own_fields": self.own_fields | own,
            "past_fields": sorted(past_fields, key=lambda field: field.changed_on),
            "notes": (*self.notes, *notes),
            "statuses": tuple(dict.fromkeys(self.statuses + given.get("statuses", ()))),
        }
        return self.changed(**given | combined)

    def matches(self, search: str) -> bool:
        """Whether the name or the id holds every word searched for, in any case."""
        label = f"{self.name} {self.id}".casefold()
        return all(word in label for word in search.casefold().split())


def _first_coach(given: dict[str, Any], otherwise: str) -> str:
    stays = (*given.get("past_classes", ()), *given.get("past_coaches", ()))
    first = min(stays, key=lambda stay: stay.left_on, default=None)
    return str(first.coach if first else given.get("coach", otherwise))


def _sameness(note: Note) -> Note | str:
    """An undated note takes the day of each import, but a grid's remarks have a session."""
    return note if note.text in (EXCUSED, LATE) else note.text


def _is_new(person: Participant, name: str, given: dict[str, Any]) -> bool:
    return (
        not isinstance(given[name], tuple | dict)
        and bool(given[name])
        and not getattr(person, name)
    )
