"""Users' text, made fit to print, to put in a cell and to name a file with."""

from __future__ import annotations

import re
import unicodedata
import zlib
from collections import Counter

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)
_LONGEST_BYTES = 80


def printable(text: str) -> str:
    """On one line, with a space for each control character."""
    return _CONTROLS.sub(" ", text)


def as_written(text: str) -> str:
    """As a cell holds it: a workbook has no place for control characters but tab and new line."""
    return _NOT_XML.sub(" ", text)


def file_stem(text: str) -> str:
    """A name that Windows, macOS and Linux all allow, and that stays inside its folder."""
    kept = (
        letter if unicodedata.category(letter)[0] in "LMN" or letter in " -_()" else "_"
        for letter in unicodedata.normalize("NFC", text)
    )
    stem = "".join(kept).encode()[:_LONGEST_BYTES].decode(errors="ignore").strip()
    return (
        f"{stem}_" if not stem or _DEVICES.fullmatch(unicodedata.normalize("NFKC", stem)) else stem
    )


def distinct_stems(texts: list[str]) -> dict[str, str]:
    """A stem for each text. None is shared, even where the disk ignores case."""
    stems = {text: file_stem(text) for text in texts}
    uses = Counter(stem.upper().casefold() for stem in stems.values())
    for text, stem in stems.items():
        if stem != text or uses[stem.upper().casefold()] > 1:
            stems[text] = f"{stem}~{zlib.crc32(text.encode(errors='replace')):08x}"
    return stems
