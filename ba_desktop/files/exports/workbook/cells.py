"""What staff typed in a cell. Anything that could mean two things is `NotUnderstood`."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import listing
from ba_desktop.files.exports.workbook.layout import (
    ATTENDED,
    BOOKED,
    CANCELLED,
    MISSED,
    NOT_MARKED,
    PLANNED,
)
from ba_desktop.files.text import as_written, printable
from ba_desktop.programme.contact_words import kind_word
from ba_desktop.programme.programme import Programme

_WORDS_FOR = {
    PLANNED: ["proposed"],
    BOOKED: ["book", "pinned"],
    ATTENDED: ["reached", "held", "came"],
    MISSED: ["dna", "did not attend", "no show", "no-show"],
    NOT_MARKED: [],
    CANCELLED: ["canceled", "not available", "forbidden"],
}
"""Each status, and its other names. Earlier releases wrote Pinned and Held."""
_STATUSES = {
    word.casefold(): status for status, others in _WORDS_FOR.items() for word in (status, *others)
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\s+", re.IGNORECASE)
_DATE_FORMATS = (
    *("%Y %m %d", "%d %m %Y", "%m %d %Y"),
    *("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y"),
)
_AMOUNT = r"(\d+(?:[.,]\d{1,2})?)\s*"
_ONE_UNIT = re.compile(rf"{_AMOUNT}(?:(kg|lb|st)(?:s|ones?)?)?")
_STONES_AND_POUNDS = re.compile(rf"(\d+)\s*st(?:ones?)?\s*{_AMOUNT}(?:lbs?)?")


class NotUnderstood(Exception):
    """The message says what is wrong with a row, and the cure."""


def text_of(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else printable(str(value).replace("_x005F_", "_")).strip()


def day_of(value: Any) -> date | None:
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    if not (text := text_of(value)):
        return None
    bare, readings = re.sub(r"[\s./,-]+", " ", _WEEKDAY.sub("", text)).strip(), set()
    for form in _DATE_FORMATS:
        with contextlib.suppress(ValueError):
            readings.add(datetime.strptime(bare, form).date())
    if len(readings) != 1:
        fault = "could be day first or month first" if readings else "is not a date"
        raise NotUnderstood(f"“{text}” {fault}. Type it with the month in letters: 5 Mar 2026.")
    return readings.pop()


def status_of(value: Any) -> str:
    text = text_of(value)
    if text and text.casefold() not in _STATUSES:
        raise NotUnderstood(
            f"“{text}” is not a status. "
            "Choose Planned, Booked, Attended, Reached, Missed or Cancelled."
        )
    return _STATUSES.get(text.casefold(), "")


def kind_of(text: str, programme: Programme) -> str:
    """A kind goes by its name, its mode or the everyday word for it."""
    kinds, wanted = programme.contacts, text.casefold()
    found = [name for name in kinds if name.casefold() == wanted] or [
        name for name in kinds if wanted in (kinds[name].mode, kind_word(programme, name))
    ]
    if len(found) != 1:
        raise NotUnderstood(
            f"“{text}” is not a type of session, call or visit. Choose from {listing(list(kinds))}."
        )
    return found[0]


def kg_of(value: Any, unit: WeightUnit) -> float | None:
    """A number is in the column's `unit`. Text may name its own."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return unit.to_kg(float(value))
    if not (text := text_of(value)):
        return None
    if found := _ONE_UNIT.fullmatch(text.lower()):
        return WeightUnit(found[2] or unit).to_kg(float(found[1].replace(",", ".")))
    if found := _STONES_AND_POUNDS.fullmatch(text.lower()):
        return WeightUnit.LB.to_kg(14 * int(found[1]) + float(found[2].replace(",", ".")))
    raise NotUnderstood(f"“{text}” is not a weight. Type a number, in {unit}.")


class Directory:
    """Finds a participant from the id and the name in a row."""

    def __init__(self, people: Iterable[Participant]) -> None:
        self._exact: dict[str, list[Participant]] = {}
        self._alike: dict[str, list[Participant]] = {}
        self._named: dict[str, list[Participant]] = {}
        for person in people:
            self._exact.setdefault(as_written(person.id), []).append(person)
            self._alike.setdefault(_loosely(person.id), []).append(person)
            if person.name:
                self._named.setdefault(_loosely(person.name), []).append(person)

    def id_of(self, id: Any, name: Any) -> str:
        typed, named = text_of(id), self._named.get(_loosely(name), [])
        if not typed and not named:
            raise NotUnderstood("The row does not say whom it is for. Choose a participant.")
        found = self._exact.get(id) or self._alike.get(_loosely(id), []) if typed else named
        if not found:
            raise NotUnderstood(f"This project has no participant “{typed}”. Check the id.")
        if len(found) > 1:
            raise NotUnderstood(
                f"“{typed or text_of(name)}” could be {found[0].label} or {found[1].label}. "
                "Type the id exactly."
            )
        if named and found[0] not in named:
            raise NotUnderstood(
                f"The id is {typed}, but the name is that of {named[0].id}. Correct one of them; "
                "if only some columns were sorted, undo that in Excel."
            )
        return found[0].id


def _loosely(value: Any) -> str:
    """Excel turns a retyped 007 into 7, and people are careless of case."""
    text = text_of(value).casefold()
    return text.lstrip("0") or "0" if text.isdecimal() else text
