"""What a file may leave unsaid, and what the user says in its place."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple


class FileUnit(StrEnum):
    """A unit that the user may give for a file's weights. None is shown in ounces."""

    KG = "kg"
    LB = "lb"
    ST = "st"
    OZ = "oz"


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"


class Meaning(StrEnum):
    """What a column holds."""

    IGNORED = "ignored"
    PARTICIPANT = "participant"
    DATE = "date"
    TIME = "time"
    WEIGHT = "weight"
    STEPS = "steps"
    STEP_GOAL = "step goal"
    VISIT = "visit"
    CONTACT = "contact"
    """The kind of contact, such as a class or a call."""
    MAKE_UP = "make-up"
    ACTIVITY = "activity minutes"
    """In the week before the row's date."""
    ACTIVITY_SINCE = "minutes since last session"
    MAINTENANCE = "maintenance session"
    """Whether the session came after month 6."""
    HBA1C = "hba1c"
    UNIT = "unit"
    MEASURE = "measure"
    """Says, row by row, whether the value is a weight or steps."""
    VALUE = "value"
    SUBMITTED = "submitted"
    """When a form was sent. It dates only the rows that do not give their own day."""
    SITE = "site"
    STATUS = "status"
    """Words such as `entered in error`, which set a row aside."""
    DELETED = "deleted"
    VALID = "valid"
    NO_SHOW = "no-show"
    CANCELLED = "cancelled"
    DEVICE = "device"
    BMI = "bmi"
    YEAR = "year"
    MONTH = "month"
    NAME = "name"
    START = "start"
    BASELINE = "baseline"
    AGE = "age"
    HEIGHT = "height"
    SEX = "sex"
    CLASS = "class"
    COACH = "coach"
    PHONE = "phone"
    BEST_TIME = "best time"
    EMAIL = "email"
    PAYER = "payer"
    NOTE = "note"
    OWN_FIELD = "own field"
    """Anything else about a person, which is kept under its own heading."""
    TOPIC = "topic"


MEASURES = (Meaning.WEIGHT, Meaning.STEPS, Meaning.STEP_GOAL, Meaning.VISIT)
"""In the order of the log's columns."""
DETAILS = (Meaning.START, Meaning.BASELINE, Meaning.AGE, Meaning.HEIGHT, Meaning.SEX)
GROUPINGS = (Meaning.CLASS, Meaning.COACH)
PERSONAL = {
    Meaning.PHONE: "phone",
    Meaning.BEST_TIME: "best_time",
    Meaning.EMAIL: "email",
    Meaning.PAYER: "payer",
}
"""Kept as they are written, in these fields of a participant."""
REMARKS = (*PERSONAL, Meaning.NOTE, Meaning.OWN_FIELD)
SESSION_VALUES = {
    Meaning.MAKE_UP: "make_up",
    Meaning.ACTIVITY: "activity_minutes",
    Meaning.ACTIVITY_SINCE: "minutes_since_session",
    Meaning.MAINTENANCE: "maintenance_session",
    Meaning.HBA1C: "hba1c",
}
"""Under these columns of the log. Outside a grid, kept only on days with another record."""


COUNT_UNITS = ("days", "weeks", "months", "years")
"""A column of dates in one of these counts the time since each person's start."""
COLUMN_UNITS = ("kg", "lb", "st", "oz", "g", *COUNT_UNITS)


class ColumnChoice(NamedTuple):
    """A meaning that the user gave a column, and for some meanings one of `COLUMN_UNITS`."""

    meaning: Meaning
    unit: str | None = None

    def __str__(self) -> str:
        return f"{self.meaning} in {self.unit}" if self.unit else str(self.meaning)


Choices = Mapping[str, Mapping[int, ColumnChoice]]
"""By `LogTable.signature`, then by column."""


def column_names(index: int, title: str) -> tuple[str, str]:
    """What a mapping may call a column."""
    return title.casefold(), f"column {index + 1}"


class Stones(StrEnum):
    """What follows the point in 14.6 st."""

    POUNDS = "pounds"
    DECIMAL = "decimal"


class SameDay(StrEnum):
    """What to do with one person's readings on one day, where they seem to be of several days."""

    COMBINE = "combine"
    SKIP = "skip"


class Topic(StrEnum):
    """Each but `COLUMNS` is the name of a field of `Answers`."""

    PARTICIPANT = "participant"
    WEIGHT_UNIT = "weight_unit"
    DATE_ORDER = "date_order"
    STONES = "stones"
    TIME_ZONE = "time_zone"
    SAME_DAY = "same_day"
    COLUMNS = "columns"


_FLAGS = {
    Topic.PARTICIPANT: "--participant ID",
    Topic.WEIGHT_UNIT: "--weight-unit kg, lb, st or oz",
    Topic.DATE_ORDER: "--date-order dmy or mdy",
    Topic.STONES: "--stones pounds or decimal",
    Topic.TIME_ZONE: "--time-zone, such as Europe/London",
    Topic.SAME_DAY: "--same-day combine or skip",
}


class ColumnAnswer(NamedTuple):
    """One answer to a question about columns."""

    label: str
    choices: Mapping[int, ColumnChoice]
    flag: str
    """How to give it to `ba`."""


@dataclass(frozen=True)
class Question:
    topic: Topic
    text: str
    answered: bool = False
    options: tuple[ColumnAnswer, ...] = ()
    required: bool = True
    """Otherwise the table is read without an answer, and a notice says what was assumed."""

    @property
    def with_flag(self) -> str:
        flags = _FLAGS.get(self.topic) or " or ".join(option.flag for option in self.options)
        return f"{self.text} Say with {flags}."


@dataclass(frozen=True)
class Answers:
    """What the user has said about files that do not say it themselves."""

    participant: str | None = None
    weight_unit: str | None = None
    """A `FileUnit`, or a `WeightUnit`, which is spelt the same."""
    date_order: DateOrder | None = None
    by_file: Mapping[str, Answers] = field(default_factory=dict)
    """By `Origin.key`. They stand over the answers for all files."""
    choices: Choices = field(default_factory=dict)
    stones: Stones | None = None
    time_zone: str | None = None
    """Where the participants live, for times that are in UTC."""
    by_heading: Mapping[str, ColumnChoice] = field(default_factory=dict)
    """For any table with that heading, or that column's number. They stand over `choices`."""
    same_people: Mapping[str, str] = field(default_factory=dict)
    """The right id for each that was mistyped."""
    same_day: SameDay | None = None

    def choice_for(self, signature: str, index: int, title: str) -> ColumnChoice | None:
        names = column_names(index, title)
        given = [choice for name, choice in self.by_heading.items() if name.casefold() in names]
        return given[-1] if given else self.choices.get(signature, {}).get(index)

    def about(self, file: str) -> Answers:
        return self.under(self.by_file.get(file, Answers()))

    def with_merged_ids(self, merged: Mapping[str, str]) -> Answers:
        return replace(self, same_people={**merged, **self.same_people})

    def under(self, other: Answers) -> Answers:
        """These answers, but for the questions that `other` answers."""
        return replace(self, **{t.value: getattr(other, t) or getattr(self, t) for t in _FLAGS})
