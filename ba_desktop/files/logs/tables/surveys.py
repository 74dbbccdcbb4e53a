"""Survey exports that keep their wording apart from their data: Qualtrics and REDCap."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.headings import HeadingMatch, read_heading
from ba_desktop.files.logs.sheet import Cell, Sheet, text_of
from ba_desktop.files.logs.tables.vendors import squashed

_DICTIONARY_COLUMNS = (
    ("variablefieldname", "fieldname"),
    ("fieldtype",),
    ("fieldlabel",),
    ("choicescalculationsorsliderlabels", "selectchoicesorcalculations"),
    ("fieldnote",),
)
_BUILT_IN_CHOICES = {"yesno": "1, Yes | 0, No", "truefalse": "1, True | 0, False"}


def with_one_header(sheet: Sheet) -> Sheet:
    """Qualtrics writes each question's code, then its wording, then a row of import ids."""
    top = [sheet.row(row) for row in range(min(len(sheet.codes), 8))]
    for row, codes in enumerate(top[:-1]):
        below = top[row + 1 : row + 3]
        ids = [any("ImportId" in text_of(cell) for cell in line) for line in below]
        both = [{squashed(text_of(cell)) for cell in line} for line in (codes, below[0])]
        if not (ids[1:] == [True] or "responseid" in both[0] & both[1]):
            continue
        cells: dict[tuple[int, int], Cell] = {}
        for at, (code, wording) in enumerate(zip(codes, below[0], strict=True)):
            cells[row, at] = ""
            cells[row + 1, at] = _heading(text_of(wording), text_of(code))
            if ids[1:] == [True]:
                cells[row + 2, at] = ""
        return sheet.rewritten(cells)
    return sheet


class RedcapField(NamedTuple):
    label: str
    choices: Mapping[str, str]


def read_dictionary(sheet: Sheet) -> dict[str, RedcapField]:
    """By variable name. It is empty unless the sheet is a REDCap data dictionary."""
    headings = [squashed(text_of(cell)) for cell in sheet.row(0)] if len(sheet.codes) else []
    places = [
        next((headings.index(name) for name in names if name in headings), None)
        for names in _DICTIONARY_COLUMNS
    ]
    if None in places[:4]:
        return {}
    fields = {}
    for line in map(sheet.row, range(1, len(sheet.codes))):
        name, kind, label, choices, note = (
            "" if at is None else text_of(line[at]) for at in places
        )
        listed = choices if kind in ("radio", "dropdown") else _BUILT_IN_CHOICES.get(kind, "")
        pairs = (choice.partition(",") for choice in listed.split("|") if "," in choice)
        label = re.sub("<[^>]*>", "", label).strip()
        unit = read_heading(note).unit if not read_heading(label).unit else None
        fields[name] = RedcapField(
            f"{label} ({unit})" if unit else label,
            {code.strip(): words.strip() for code, _, words in pairs},
        )
    return fields


def decoded(sheet: Sheet, fields: Mapping[str, RedcapField]) -> Sheet:
    """A raw export, with labels for its codes and for the variable names that say too little."""
    cells: dict[tuple[int, int], Cell] = {}
    rows = np.arange(1, len(sheet.codes))
    for at, name in enumerate(map(text_of, sheet.row(0) if len(rows) else ())):
        if (field := fields.get(name)) is None:
            continue
        if name == next(iter(fields)):
            known = read_heading(name).meaning is Meaning.PARTICIPANT
            cells[0, at] = name if known else "record_id"
            continue
        cells[0, at] = _heading(name, field.label) if _says_more(name, field.label) else field.label
        for row in rows.tolist() if field.choices else ():
            code = text_of(sheet.values[sheet.codes[row, at]])
            if code in field.choices:
                cells[row, at] = field.choices[code]
    return sheet.rewritten(cells) if cells else sheet


def _says_more(name: str, label: str) -> bool:
    """`wk4_weight` says which weight it is, where its label is only `Weight`."""
    own, labelled = read_heading(name), read_heading(label)
    ruled_out = labelled.meaning is Meaning.IGNORED and labelled.fit is HeadingMatch.EXACT
    if ruled_out or own.fit is HeadingMatch.POOR:
        return not label
    return own.meaning is labelled.meaning or labelled.fit >= HeadingMatch.LOOSE


def _heading(first: str, second: str) -> str:
    """`first`, with the unit that only `second` gives; or `second`, if only it means anything."""
    heading, other = read_heading(first), read_heading(second)
    if heading.fit is HeadingMatch.POOR and other.fit < HeadingMatch.LOOSE:
        return second
    return f"{first} ({other.unit})" if other.unit and not heading.unit else first or second
