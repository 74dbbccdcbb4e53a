"""What the roster and the staff say about one person, beside their imported log."""

from __future__ import annotations

from datetime import date
from typing import Any, Literal

from pydantic import Field

from ba_desktop.clinic.records.attempts import Attempt
from ba_desktop.core.record import Record

ENROLLED = "id"
"""The key in `Participant.recorded_on` for the person themselves."""


class PastClass(Record):
    """A class that someone was in until they transferred."""

    class_name: str
    coach: str = ""
    left_on: date
    """Their first day in the next class."""


class Note(Record):
    written_on: date
    text: str


class Participant(Record):
    id: str = Field(min_length=1, title="Participant id")
    name: str = ""
    phone: str = Field(default="", title="Phone")
    best_time: str = Field(default="", title="Best time to call")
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
    withdrawn: bool = False
    notes: tuple[Note, ...] = ()
    recorded_on: dict[str, date] = Field(default={})
    """By field, when a detail became known, if that was not with the person's first record."""

    entered_weights_kg: dict[date, float | None] = Field(default={}, title="Weight")
    """Typed by staff. They stand over the log, whatever is imported later; None sets one aside."""
    attendance: dict[date, bool] = Field(default={})
    """Visits marked held or missed by staff, which likewise stand over the log."""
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
    def class_spans(self) -> list[tuple[str, date, date]]:
        """Each class that they have been in, their first day in it, and their first day after."""
        names = [*(stay.class_name for stay in self.past_classes), self.class_name]
        edges = [date.min, *(stay.left_on for stay in self.past_classes), date.max]
        return list(zip(names, edges, edges[1:], strict=False))

    def updated(
        self, given: dict[str, Any], since: date | None, last_record: date | None
    ) -> Participant:
        """With the details that a file gives, in rows that begin on `since` if they are dated.

        In rows that come after their `last_record`, another class is a transfer, and a detail
        that they lacked is new. Anything else corrects what was there.
        """
        past = given.get("past_classes", ())
        dates = self.recorded_on | given.get("recorded_on", {})
        kept = self.past_classes
        if since and last_record and since > last_record:
            dates = {name: since for name in given if _is_new(self, name, given)} | dates
            joined = past[0].class_name if past else given.get("class_name", self.class_name)
            if self.class_name and joined.casefold() != self.class_name.casefold():
                kept += (PastClass(class_name=self.class_name, coach=self.coach, left_on=since),)
        elif since and "class_name" in given:
            kept = tuple(stay for stay in kept if stay.left_on <= since)
        return self.changed(**given | {"recorded_on": dates, "past_classes": kept + past})

    def matches(self, search: str) -> bool:
        """Whether the name or the id holds every word searched for, in any case."""
        label = f"{self.name} {self.id}".casefold()
        return all(word in label for word in search.casefold().split())


def _is_new(person: Participant, name: str, given: dict[str, Any]) -> bool:
    return (
        name not in ("past_classes", "recorded_on")
        and bool(given[name])
        and not getattr(person, name)
    )
