"""Columns that would give one person the same measure on one day: use one, use all, or ask."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ba_desktop.files.logs.amounts import OUNCES_PER_POUND, POUNDS_PER_STONE
from ba_desktop.files.logs.answers import Meaning, Question
from ba_desktop.files.logs.headings import UNITS, HeadingMatch
from ba_desktop.files.logs.layout.columns import LogColumn
from ba_desktop.files.logs.layout.evidence import Evidence
from ba_desktop.files.logs.layout.questions import answer, which_of
from ba_desktop.files.logs.vocabulary import CONCEPTS, words_of

_FEWEST_PARTS_OF_A_DAY = 24


@dataclass(frozen=True)
class ReadingColumns:
    """The columns that one reading is taken from."""

    column: LogColumn
    parts: tuple[LogColumn, ...] = ()
    """Added to it: the pounds beside stones, or the steps of the rest of the day."""
    stand_ins: tuple[LogColumn, ...] = ()


Settled = tuple[list[ReadingColumns], list[Question]]


def settle_rivals(rivals: list[LogColumn], evidence: Evidence) -> Settled:
    rivals = sorted(rivals, key=lambda column: (column.fit, column.unit != "kg"))
    if len(rivals) == 1:
        return [ReadingColumns(rivals[0])], []
    match rivals[0].meaning:
        case Meaning.WEIGHT:
            return _weights(rivals, evidence)
        case Meaning.STEPS:
            return _steps(rivals, evidence)
        case Meaning.VALUE if not (rivals[0].chosen or _agree(rivals, evidence)):
            question = which_of("Which column holds the values", rivals, Meaning.VALUE)
            return [ReadingColumns(rivals[0])], [question]
        case Meaning.VISIT:
            return [ReadingColumns(min(rivals, key=_visit_rank))], []
    return [ReadingColumns(rivals[0])], []


def _visit_rank(column: LogColumn) -> tuple[bool, bool, bool]:
    """What became of an appointment decides, whatever its number or its type."""
    outcome = column.fit is HeadingMatch.EXACT or column.heading.says("attended")
    return not column.chosen, not outcome, not column.has_word("status")


def _weights(rivals: list[LogColumn], evidence: Evidence) -> Settled:
    by_name: dict[tuple[str, ...], list[LogColumn]] = defaultdict(list)
    for column in rivals:
        by_name[_name(column)].append(column)
    candidates = [kept for alike in by_name.values() for kept in _in_any_unit(alike, evidence)]
    if candidates[0].column.chosen:
        return [candidate for candidate in candidates if candidate.column.chosen], []

    values = {candidate: evidence.numbers(candidate.column) for candidate in candidates}

    def is_earlier(rival: ReadingColumns) -> bool:
        return any(
            evidence.is_copied(values[rival], values[other])
            or evidence.is_fixed(values[rival], values[other])
            for other in candidates
            if other is not rival
        )

    candidates = [candidate for candidate in candidates if not is_earlier(candidate)] or candidates
    said = [
        candidate
        for candidate in candidates
        if _is_plain(candidate.column) or candidate.column.has_word("today")
    ]
    left = (
        said
        or [candidate for candidate in candidates if candidate.column.heading.says("weight")]
        or candidates
    )
    repeats = [candidate for candidate in candidates if _is_repeat(candidate.column)]
    if repeats and (len(repeats) > 1 or _is_plain(left[0].column)):
        left = [
            candidate
            for candidate in candidates
            if candidate in repeats or _is_plain(candidate.column)
        ]
        if _agree([rival.column for rival in left], evidence, within=0.03, but_for=0.2):
            return left, []
    columns = [rival.column for rival in left]
    if _agree(columns, evidence):
        return left, []
    question = which_of("Which column is the weight measured that day", columns, Meaning.WEIGHT)
    return left[:1], [question]


def _name(column: LogColumn) -> tuple[str, ...]:
    """Its heading without the word for weight or a unit."""
    return tuple(w for w in words_of(column.title) if CONCEPTS.get(w) not in ("weight", *UNITS))


def _is_plain(column: LogColumn) -> bool:
    return {*_name(column)} <= {"body", "in", "daily", "total"}


def _is_repeat(column: LogColumn) -> bool:
    numbered = column.heading.number is not None and column.fit < HeadingMatch.LOOSE
    return numbered or column.has_word("part of day")


def _in_any_unit(alike: list[LogColumn], evidence: Evidence) -> list[ReadingColumns]:
    """The same weight in several units is one weight. So are stones and their spare pounds."""
    best, *rest = alike
    by_unit = {column.unit: column for column in reversed(alike)}
    for large, small, per in (("st", "lb", POUNDS_PER_STONE), ("lb", "oz", OUNCES_PER_POUND)):
        if large not in by_unit or small not in by_unit:
            continue
        spare = np.nan_to_num(evidence.numbers(by_unit[small])) < per
        if 2 * spare[filled := evidence.filled(by_unit[small])].sum() > filled.sum():
            parts = [by_unit[unit] for unit in dict.fromkeys((small, "oz")) if unit in by_unit]
            whole = ReadingColumns(by_unit[large], tuple(parts))
            return [ReadingColumns(best) if best.unit == "kg" else whole]
    others = tuple(column for column in rest if column.unit not in (best.unit, None))
    again = [ReadingColumns(column) for column in rest if column.unit == best.unit]
    return [ReadingColumns(best, stand_ins=others), *again]


def _steps(rivals: list[LogColumn], evidence: Evidence) -> Settled:
    if chosen := [column for column in rivals if column.chosen]:
        return [ReadingColumns(chosen[0], tuple(chosen[1:]))], []
    if len(rivals) >= _FEWEST_PARTS_OF_A_DAY:
        return [ReadingColumns(column) for column in rivals], []
    parts = [column for column in rivals if is_part_of_steps(column)]
    wholes = [column for column in rivals if column not in parts]
    totals = [column for column in wholes if column.heading.says("total")]
    if len(parts) > 1 and all(column.fit >= HeadingMatch.LOOSE for column in wholes):
        counts = {column: np.nan_to_num(evidence.numbers(column)) for column in rivals}
        summed = sum(counts[column] for column in parts)
        if not wholes:
            return [ReadingColumns(parts[0], tuple(parts[1:]))], []
        totals = [column for column in wholes if np.allclose(counts[column], summed)]
        left = totals[:1] or rivals
    else:
        bare = [c for c in wholes if c.heading.concepts <= {"steps", "value"}]
        plain = [
            c for c in wholes if c.fit is HeadingMatch.EXACT and not c.heading.says("not theirs")
        ]
        left = bare or totals[:1] or plain or rivals
    if _agree(left, evidence):
        return [ReadingColumns(left[0], stand_ins=tuple(left[1:]))], []
    added = answer("Add them up", left, Meaning.STEPS)
    return [ReadingColumns(left[0])], [
        which_of("Which column is the day's steps", left, Meaning.STEPS, added)
    ]


def is_part_of_steps(column: LogColumn) -> bool:
    """Such as `Steps at work`, `Morning steps` or `Steps 6-12`."""
    hours = sum(word.isdecimal() for word in words_of(column.title)) >= 2
    said = column.has_word("part of day", "part of steps") or hours
    so_far = {"by", "until", "till"}.intersection(words_of(column.title))
    whole = column.heading.says("total", "average") or so_far
    return column.meaning is Meaning.STEPS and said and not whole


def _agree(
    columns: list[LogColumn], evidence: Evidence, within: float = 0.002, but_for: float = 0
) -> bool:
    """Whether they are equal `within` a share on the rows that both fill, `but_for` a share."""
    first, *rest = (evidence.numbers(column) for column in columns)
    return all(np.mean(np.abs(other / first - 1) > within) <= but_for for other in rest)
