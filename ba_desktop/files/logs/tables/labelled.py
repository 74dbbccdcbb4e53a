"""Values that carry their own labels: JSON in a cell, and rows in which a tag precedes each."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ba_desktop.files.logs.amounts import is_number
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.dates import is_date
from ba_desktop.files.logs.formats.json_records import Record, flattened
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.sheet import Cell, Sheet, text_of
from ba_desktop.files.logs.vocabulary import SCALE_TAGS

_TOP_ROWS = 30
_TAG_AND_VALUE = re.compile(r"([^\W\d][^:=]{0,30}?) ?[:=] ?(.*)")


def with_json_as_columns(sheet: Sheet) -> Sheet:
    """Each key that means something becomes a column, to the right of the sheet's own."""
    objects = {code: found for code, cell in enumerate(sheet.values) if (found := _object(cell))}
    packed = np.isin(sheet.codes, list(objects))
    rows = np.flatnonzero(packed.any(axis=1)).tolist()
    if not rows or not rows[0]:
        return sheet
    # The header is the first row that is as full as the first record, or else the fullest.
    filled = np.count_nonzero(sheet.codes[: rows[0] + 1], axis=1)
    header = int(np.argmax(filled >= min(filled[-1], filled[:-1].max())))
    records = [_unpacked(sheet, row, objects) for row in rows]
    keys = [key for key in _keys(records) if read_heading(key).meaning is not Meaning.IGNORED]
    if not any(read_heading(key).says("weight", "steps", "value", "kg", "lb") for key in keys):
        return sheet
    lines: list[list[Any]] = [[] for _ in sheet.codes]
    lines[header] = list(keys)
    for row, record in zip(rows, records, strict=True):
        lines[row] = [record.get(key, "") for key in keys]
    added = Sheet.of(sheet.origin, sheet.name, lines)
    return replace(sheet, codes=np.where(packed, 0, sheet.codes)).beside(added)


def _object(cell: Cell) -> Record:
    if not (isinstance(cell, str) and cell.startswith(("{", "[{"))):
        return {}
    try:
        # Python writes its dictionaries with single quotes.
        found = json.loads(cell if '"' in cell else cell.replace("'", '"'), parse_int=float)
        found = found[0] if isinstance(found, list) and len(found) == 1 else found
        return dict(flattened(found, "")) if isinstance(found, dict) else {}
    except (ValueError, RecursionError):
        return {}


def _unpacked(sheet: Sheet, row: int, objects: dict[int, Record]) -> Record:
    """In a row that is labelled `weight_goal` or `workout`, the weight or steps are no reading."""
    record: Record = {}
    for code in sheet.codes[row].tolist():
        cell = sheet.values[code]
        if isinstance(cell, str) and cell.isidentifier():
            label = read_heading(cell)
            if label.says("goal", "elsewhen") or cell.casefold().startswith(("workout", "sport")):
                return {}
        record |= objects.get(code, {})
    return record


def with_tags_as_headings(sheet: Sheet) -> Sheet:
    """Rows such as `DT,14/04/2025,Wk,94.6` or `date=2025-04-14,weight=94.6`, with no header."""
    used = np.flatnonzero(sheet.codes.any(axis=1))[:_TOP_ROWS].tolist()
    tagged = (_is_a_reading(_tagged(sheet.row(row))) for row in used)
    if 2 * sum(tagged) <= len(used):
        return sheet
    records = [_tagged(sheet.row(row)) for row in range(len(sheet.codes))]
    tags = _keys(records)
    lines = ([record.get(tag, "") for tag in tags] for record in records)
    return replace(Sheet.of(sheet.origin, sheet.name, lines), tags=tuple(tags))


def _tagged(line: list[Cell]) -> Record:
    """By the heading that each tag stands for. It is empty unless the whole row is in pairs."""
    cells = line[: max((at + 1 for at, cell in enumerate(line) if cell != ""), default=0)]
    pairs: list[Any] = [_TAG_AND_VALUE.fullmatch(text_of(cell)) for cell in cells]
    if all(pairs):
        pairs = [pair.groups() for pair in pairs]
    else:
        pairs = list(zip(cells[::2], cells[1::2], strict=False))
    if any(not isinstance(tag, str) or tag[:1].isdigit() for tag, _ in pairs):
        return {}
    return {SCALE_TAGS.get(tag, tag): value for tag, value in pairs}


def _is_a_reading(record: Record) -> bool:
    headings = [(read_heading(tag), value) for tag, value in record.items()]
    dated = any(tag.meaning is Meaning.DATE and is_date(value) for tag, value in headings)
    return dated and any(
        tag.says("weight", "steps", "kg", "lb") and is_number(v) for tag, v in headings
    )


def _keys(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(key for record in records for key in record))
