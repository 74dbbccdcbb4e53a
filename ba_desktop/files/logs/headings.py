"""What a heading says about its column, before any cell below it is seen."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.vocabulary import CONCEPTS, PHRASES, words_of

UNITS = ("kg", "lb", "st", "g", "oz")
_LONGEST = 160
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b")
_TAGGING = {"unknown", "number", "start", "week", "month"}


class HeadingMatch(IntEnum):
    """How well a heading fits its meaning. Among rival columns the lowest wins."""

    CHOSEN = 0
    EXACT = 1
    LIKELY = 2
    LOOSE = 3
    POOR = 4


@dataclass(frozen=True)
class Heading:
    meaning: Meaning = Meaning.IGNORED
    fit: HeadingMatch = HeadingMatch.POOR
    unit: str | None = None
    concepts: frozenset[str] = frozenset()
    tag: tuple[str, ...] = ()
    """The words that tell it from its like: `v2` in `v2_date` and `v2_weight`."""

    def says(self, *concepts: str) -> bool:
        return not self.concepts.isdisjoint(concepts)

    @property
    def number(self) -> int | None:
        return next((int(word) for word in self.tag if word.isdecimal()), None)


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    if len(text) > _LONGEST:
        return Heading()
    phrase = f" {' '.join(words_of(_ORDINAL.sub('', text)))} "
    for old, new in PHRASES.items():
        phrase = phrase.replace(f" {old} ", f" {new} ")
    words = [part for word in phrase.split() for part in _parts(word)]
    named = [(word, _concept(word)) for word in words]
    concepts = frozenset(concept for _, concept in named)
    units = [unit for unit in UNITS if unit in concepts]
    unit = (
        "st"
        if units == ["lb", "st"]
        else "lb"
        if units == ["lb", "oz"]
        else units[0]
        if len(units) == 1
        else None
    )
    meaning, fit = _meaning(concepts)
    if "unknown" in concepts:
        fit = max(fit, HeadingMatch.LOOSE)
    tag = tuple(word for word, concept in named if concept in _TAGGING)
    return Heading(meaning, fit, unit, concepts, tag)


def _concept(word: str) -> str:
    if word.isdecimal():
        return "number"
    return "other" if word == "%" else CONCEPTS.get(word, "unknown")


def _parts(word: str) -> tuple[str, ...]:
    """Split a compound of known words, such as `Zielgewicht` or `WEIGHTKG`."""
    if word not in CONCEPTS:
        for cut in range(3, len(word) - 1):
            first, rest = word[:cut], word[cut:]
            for head in (first, first.removesuffix("s"), first.removesuffix("en")):
                if head in CONCEPTS and rest in CONCEPTS and max(len(head), len(rest)) > 3:
                    return head, rest
        for ending in ("gewicht", "datum"):
            if word.endswith(ending):
                return word.removesuffix(ending), ending
    return (word,)


def _meaning(concepts: frozenset[str]) -> tuple[Meaning, HeadingMatch]:
    def has(*any_of: str) -> bool:
        return not concepts.isdisjoint(any_of)

    def only(*allowed: str) -> bool:
        return concepts <= {*allowed, "filler"}

    weighs = has("weight", "kg", "lb", "st") or concepts == {"oz"}
    if has("elsewhen") or (has("goal") and (weighs or has("date", "bmi"))):
        return Meaning.IGNORED, HeadingMatch.EXACT
    if has("other"):
        return (
            (Meaning.DATE, HeadingMatch.POOR)
            if has("date")
            else (Meaning.IGNORED, HeadingMatch.EXACT)
        )
    if has("bmi"):
        return Meaning.BMI, HeadingMatch.EXACT
    if has("device") and not (has("steps") or weighs):
        return Meaning.DEVICE, HeadingMatch.LIKELY if has("id", "unknown") else HeadingMatch.EXACT
    if has("unit") and not has("kg", "lb", "st"):
        return Meaning.UNIT, HeadingMatch.EXACT if has("weight") else HeadingMatch.LIKELY
    if has("date", "time") and not has("kg", "lb", "st"):
        if has("start") and not has("time", "week"):
            return Meaning.START, HeadingMatch.EXACT
        return Meaning.DATE, HeadingMatch.POOR if has("late") else HeadingMatch.EXACT if has(
            "date"
        ) else HeadingMatch.LIKELY
    if has("goal"):
        return Meaning.STEP_GOAL, HeadingMatch.EXACT if has("steps") else HeadingMatch.LIKELY
    if has("height"):
        return Meaning.HEIGHT, HeadingMatch.EXACT
    if weighs:
        if has("start"):
            return Meaning.BASELINE, HeadingMatch.EXACT
        plain = has("weight") and not has("average", "late", "total")
        return Meaning.WEIGHT, HeadingMatch.EXACT if plain else HeadingMatch.LIKELY
    if has("steps"):
        if has("start"):
            return Meaning.IGNORED, HeadingMatch.EXACT
        return Meaning.STEPS, HeadingMatch.LIKELY if has(
            "average", "running", "week"
        ) else HeadingMatch.EXACT
    if has("attended", "visit") and not has("total", "value"):
        return Meaning.VISIT, HeadingMatch.EXACT if has("attended") else HeadingMatch.LIKELY
    for concept, meaning in (("age", Meaning.AGE), ("sex", Meaning.SEX)):
        if has(concept):
            return meaning, HeadingMatch.EXACT
    if has("name") and only("name", "person"):
        return Meaning.NAME, HeadingMatch.EXACT
    if has("person", "id", "serial") and not has("number", "day", "week", "month", "not theirs"):
        fit = (
            HeadingMatch.EXACT
            if has("person")
            else HeadingMatch.LIKELY
            if concepts == {"id"}
            else HeadingMatch.LOOSE
        )
        return Meaning.PARTICIPANT, fit
    if has("day", "week") and not has("number"):
        return Meaning.DATE, HeadingMatch.LOOSE
    for concept in ("start", "year", "month", "value"):
        if has(concept) and only(concept):
            return Meaning(concept), HeadingMatch.LIKELY
    return Meaning.IGNORED, HeadingMatch.EXACT if has("not theirs") and not has(
        "number"
    ) else HeadingMatch.POOR
