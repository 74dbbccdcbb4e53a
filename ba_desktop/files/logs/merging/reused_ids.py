"""Ids that another file, or the project, already has for someone with another name."""

from __future__ import annotations

from collections.abc import Mapping
from difflib import SequenceMatcher
from zlib import crc32

from ba_desktop.files.logs.vocabulary import words_of

_ALIKE = 0.8
_LONGEST_INITIALS = 3


def own_id(id: str, name: str) -> str:
    """The id that keeps the second person apart. It is the same at every import.

    It does not spell the name out, because ids go into the names of files.
    """
    return f"{id}-{crc32(' '.join(sorted(words_of(name))).encode(errors='replace')) % 10_000:04}"


def reused_ids(names: Mapping[str, str], earlier: Mapping[str, str]) -> dict[str, str]:
    """A new id for each of these `names` that has no word in common with its id's `earlier` one.

    Where that is so for most of them, a shared first name or surname is taken for chance.
    """
    words = {id: (words_of(name), words_of(earlier.get(id, ""))) for id, name in names.items()}
    shared = {
        id: sum(any(_is_alike(word, other) for other in old) for word in new)
        for id, (new, old) in words.items()
        if min(len("".join(new)), len("".join(old))) > _LONGEST_INITIALS
    }
    is_other_list = 2 * sum(count == 0 for count in shared.values()) > len(shared)
    return {
        id: own_id(id, names[id])
        for id, count in shared.items()
        if count == 0 or (is_other_list and count < len(words[id][0]))
    }


def _is_alike(word: str, other: str) -> bool:
    return word == other or SequenceMatcher(None, word, other).ratio() >= _ALIKE
