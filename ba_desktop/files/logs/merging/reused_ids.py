"""Ids that another file, or the project, already has for someone with another name."""

from __future__ import annotations

from collections.abc import Mapping
from difflib import SequenceMatcher

from ba_desktop.files.logs.vocabulary import words_of

_ALIKE = 0.75
_LONGEST_INITIALS = 3


def own_id(id: str, name: str) -> str:
    """The id that keeps the second person apart. It is the same at every import."""
    return f"{id} ({name})"


def reused_ids(names: Mapping[str, str], earlier: Mapping[str, str]) -> dict[str, str]:
    """A new id for each of these `names` that has no word in common with its id's `earlier` one."""
    return {
        id: own_id(id, name) for id, name in names.items() if _differ(name, earlier.get(id, ""))
    }


def _differ(name: str, other: str) -> bool:
    words, others = words_of(name), words_of(other)
    if min(len("".join(words)), len("".join(others))) <= _LONGEST_INITIALS:
        return False
    return not any(
        min(len(word), len(known)) > 1
        and (known[:3] == word[:3] or SequenceMatcher(None, word, known).ratio() >= _ALIKE)
        for word in words
        for known in others
    )
