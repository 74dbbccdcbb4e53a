"""One spelling for the name of each class and each coach."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from typing import Any

from ba_desktop.clinic.records.roster.participant import Participant, PastClass

_MOST_MISTYPED = 2
"""A name that more people than this have is a class of its own, however it is spelt."""
_ALIKE = 0.8
_OFTEN_SHORTENED = (
    "mondays tuesdays wednesdays weds thursdays fridays saturdays sundays mornings afternoons "
    "evenings january february march april june july august september october november december"
)
_SHORTEST = {
    word[:length]: word[:3]
    for word in _OFTEN_SHORTENED.split()
    for length in range(3, len(word) + 1)
}


def group_key(name: str) -> str:
    """Names that differ only in case or spacing have the same key."""
    return "".join(name.casefold().split())


def mistyped_classes(people: Sequence[Participant], known: Iterable[Participant]) -> dict[str, str]:
    """The usual name for each new one that is a shortening of it, or a slip by one or two."""
    had = Counter(name for person in known for name in _class_names(person))
    sizes = had + Counter(name for person in people for name in _class_names(person))
    spellings: dict[str, str] = {}
    found = {}
    for name in sorted(sizes, key=lambda name: (name not in had, -sizes[name], name)):
        first = spellings.setdefault(_shortened(name), name)
        if name not in had and group_key(name) != group_key(first):
            found[name] = first
            sizes[first] += sizes.pop(name)
    usual = [name for name, size in sizes.items() if size > _MOST_MISTYPED]
    for name in sizes.keys() - had.keys() - set(usual):
        alike = [other for other in usual if _is_slip(name, other)]
        if len(alike) == 1 and group_key(name) not in map(group_key, usual):
            found[name] = alike[0]
    return {name: found.get(other, other) for name, other in found.items()}


def slip_text(slip: str, usual: str) -> str:
    return (
        f"The class “{slip}” was taken to be “{usual}”. If it is not, move its people afterwards."
    )


def spelt_alike(people: Sequence[Participant], known: Sequence[Participant]) -> list[Participant]:
    """With each class and coach as the `known` people have it, or else as it first appears."""
    slips = mistyped_classes(people, known)
    spellings: dict[tuple[str, str], str] = {}

    def respelt(record: Participant | PastClass) -> dict[str, Any]:
        names = {
            "class_name": slips.get(record.class_name, record.class_name),
            "coach": record.coach,
        }
        usual = {f: spellings.setdefault((f, group_key(name)), name) for f, name in names.items()}
        return {field: name for field, name in usual.items() if name != getattr(record, field)}

    def with_usual_names(person: Participant) -> Participant:
        stays = [stay.model_copy(update=respelt(stay)) for stay in person.past_classes]
        person = person.model_copy(update=respelt(person))
        following = [*(stay.class_name for stay in stays[1:]), person.class_name]
        moves = tuple(s for s, name in zip(stays, following, strict=False) if s.class_name != name)
        return person.model_copy(update={"past_classes": moves}) if stays else person

    for person in known:
        with_usual_names(person)
    return [with_usual_names(person) for person in people]


def _class_names(person: Participant) -> set[str]:
    return {name for name, _, _ in person.class_spans if name}


def _shortened(name: str) -> str:
    """`Tue. 6 p.m.` and `Tuesdays 6pm` are the same. `1.1` and `11` are not."""
    words = re.findall(r"\d+(?:\W+\d+)*|[^\W\d_]+|[^\w\s.,'’_-]|-$", name.casefold())
    return "".join(_SHORTEST.get(word, word) for word in words)


def _is_slip(name: str, usual: str) -> bool:
    """`Tuesdy` and `Teu` are slips. `Tue B` beside `Tue A` is another class."""
    words, usual_words = name.casefold().split(), usual.casefold().split()
    differing = [pair for pair in zip(words, usual_words, strict=False) if pair[0] != pair[1]]
    if len(words) != len(usual_words) or len(differing) != 1:
        return False
    word, other = differing[0]
    if not (word.isalpha() and other.isalpha() and len(word) > 2):
        return False
    is_alike = SequenceMatcher(None, word, other).ratio() >= _ALIKE and word[0] == other[0]
    is_other_label = word[:-2] == other[:-2] and len(word) == len(other)
    is_other_day = word.endswith("day") and word[:3] != other[:3]
    return sorted(word) == sorted(other) or (is_alike and not is_other_label and not is_other_day)
