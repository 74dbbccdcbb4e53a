"""Users' text, made fit to print, to put in a cell and to name a file with."""

from __future__ import annotations

import re
import unicodedata
import zlib
from collections import Counter

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_BYTES = 80


def printable(text: str) -> str:
    """On one line, with a space for each control character."""
    return _CONTROLS.sub(" ", text)


def as_written(text: str) -> str:
    """As a cell holds it: a workbook has no place for control characters but tab and new line."""
    return _NOT_XML.sub(" ", text)


def letters_wide(text: str) -> int:
    """A Chinese, Japanese or Korean character takes the room of two letters."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(letter) in ("W", "F") else 1 for letter in text)


def distinct_stems(texts: list[str]) -> dict[str, str]:
    """For each text, a part of a file's name that every system allows.

    None is shared, even where the disk ignores case.
    """
    stems = {text: _allowed(text) for text in texts}
    uses = Counter(stem.upper().casefold() for stem in stems.values())
    for text, stem in stems.items():
        if stem != text or not stem or uses[stem.upper().casefold()] > 1:
            stems[text] = f"{stem}~{digest(text):08x}"
    return stems


def digest(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))


def _allowed(text: str) -> str:
    kept = (
        letter if unicodedata.category(letter)[0] in "LMN" or letter in " -_()" else "_"
        for letter in unicodedata.normalize("NFC", text)
    )
    return "".join(kept).encode()[:_LONGEST_BYTES].decode(errors="ignore").strip()
