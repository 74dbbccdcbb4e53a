"""Ids that may be one person's, typed in two ways."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import combinations

import pandas as pd

from ba_desktop.files.logs.notices import Notice, Verdict, quoted
from ba_desktop.files.logs.readings.placed import Readings
from ba_desktop.files.logs.vocabulary import fold, words_of

_ALIKE = 0.85
_FEWEST_LETTERS = 4
_MOST_COMPARED = 100


def same_people(
    readings: Sequence[Readings],
    names: Mapping[str, str],
    known: Iterable[str],
    listed: Collection[str],
) -> tuple[dict[str, str], list[Notice]]:
    """The id to use for each other spelling. `names` gives the id of each name on a roster.

    `known` are the project's ids, and `listed` those on the import's own roster.

    `a01` is `A01`, unless both have a reading of one kind on one day. `7` is never `007`.
    """
    counts: Counter[str] = Counter()
    places = {}
    for part in readings:
        found = pd.Series(part.ids, dtype=object).value_counts(sort=False).to_dict()
        counts.update(found)
        places.update(dict.fromkeys(found, part.context.table.place))
    known = set(known)
    renamed = {id: names[id] for id in (*counts, *listed) if id in names and id not in known}
    notices = []
    ids = sorted(
        {*counts, *known, *listed} - {*renamed},
        key=lambda id: (id not in known, id not in listed, -counts[id], id),
    )
    for usual, other in _lookalikes(ids):
        if other not in counts or other in known:
            continue
        if _typed(usual) == _typed(other) and not _clash(readings, usual, other):
            renamed[other] = usual
            notice = Verdict.ASSUMED, f"{quoted(other)} was taken to be {quoted(usual)}."
        else:
            notice = Verdict.DOUBTFUL, _kept_apart(usual, other)
        notices.append(Notice(notice[0], places[other], notice[1]))
    new = counts.keys() - known - renamed.keys()
    for usual, other in _misspellings([id for id in ids if id in new]):
        if not _clash(readings, usual, other) or len({places[usual], places[other]}) > 1:
            notices.append(Notice(Verdict.DOUBTFUL, places[other], _kept_apart(usual, other)))
    return renamed, notices


def _kept_apart(usual: str, other: str) -> str:
    pair = f"{quoted(other)} and {quoted(usual)}"
    return f"{pair} are kept as two people. If they are one, retype it."


def is_misspelling(spelling: str, other: str) -> bool:
    """`Membr 02` may be `Member 02`, and `Lee, Ann` `Ann Lee`. `Member 03` is someone else."""
    first, second = (" ".join(sorted(words_of(name))) for name in (spelling, other))
    if re.findall(r"\d+", first) != re.findall(r"\d+", second):
        return False
    pairs = (first, second), (fold(spelling), fold(other))
    alike = any(SequenceMatcher(None, *pair).ratio() >= _ALIKE for pair in pairs)
    return alike and sum(map(str.isalpha, first)) >= _FEWEST_LETTERS


def _misspellings(ids: Sequence[str]) -> Iterator[tuple[str, str]]:
    by_number = defaultdict(list)
    for id in ids:
        by_number[tuple(re.findall(r"\d+", id))].append(id)
    for alike in by_number.values():
        pairs = combinations(alike, 2) if len(alike) <= _MOST_COMPARED else ()
        yield from (pair for pair in pairs if is_misspelling(*pair))


def _lookalikes(ids: Sequence[str]) -> Iterator[tuple[str, str]]:
    groups = defaultdict(list)
    for id in ids:
        groups[re.sub(r"(?<!\d)0+(?=\d)|[\W_]", "", id.casefold())].append(id)
    return ((usual, other) for usual, *others in groups.values() for other in others)


def _typed(id: str) -> str:
    return id.casefold().rstrip(".")


def _clash(readings: Sequence[Readings], usual: str, other: str) -> bool:
    def recorded(id: str) -> set[tuple[str, float]]:
        return {(part.measure, day) for part in readings for day in part.days[part.ids == id]}

    return not recorded(usual).isdisjoint(recorded(other))
