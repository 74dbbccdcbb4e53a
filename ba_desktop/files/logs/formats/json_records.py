"""JSON exports: each list of records becomes a sheet, with its keys as headings."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ba_desktop.core.errors import InputError
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.dates import is_date
from ba_desktop.files.logs.formats.spread import CellAllowance
from ba_desktop.files.logs.headings import HeadingMatch, read_heading
from ba_desktop.files.logs.sheet import Origin, Sheet

Record = dict[str, Any]


def read_json(text: str, origin: Origin) -> Iterator[Sheet]:
    allowance = CellAllowance(len(text))
    try:
        for name, records in _lists(_parsed(text), "", {}):
            flat = [dict(flattened(record, "")) for record in records]
            keys = list(dict.fromkeys(chain.from_iterable(flat)))
            allowance.take(origin.label, len(flat), len(keys))
            rows = ([record.get(key, "") for key in keys] for record in flat)
            yield Sheet.of(origin, name, chain([keys], rows))
    except json.JSONDecodeError as error:
        raise InputError(f"Its JSON breaks off at line {error.lineno}. Export it again.") from None
    except RecursionError:
        raise InputError("Its JSON is nested too deeply to be a log.") from None


def _parsed(text: str) -> Any:
    try:
        return json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
    return [json.loads(line, parse_int=float) for line in text.split("\n") if line.strip()]


def _lists(node: Any, name: str, whose: Record) -> Iterator[tuple[str, list[Record]]]:
    """`whose` is the participant's id, if it is written once around the list."""
    if isinstance(node, list):
        records = [whose | item for item in node if isinstance(item, dict)]
        inner: dict[str, list[Record]] = defaultdict(list)
        for record in records:
            for key, found in _lists(record, name, {}) if _participant(record) else ():
                inner[key] += found
        yield from [(name, records)] * bool(records) + list(inner.items())
    elif isinstance(node, dict) and node and all(map(is_date, node)):
        yield name, [whose | {"date": day, "": value} for day, value in node.items()]
    elif isinstance(node, dict):
        for key, value in node.items():
            if isinstance(value, list | dict):
                yield from _lists(value, key, whose | _participant(node))


def _participant(record: Record) -> Record:
    return {
        key: value
        for key, value in record.items()
        if isinstance(value, str | float) and read_heading(key).meaning is Meaning.PARTICIPANT
        if read_heading(key).fit < HeadingMatch.LOOSE
    }


def flattened(record: Record, prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        path = f"{prefix} {key}".strip()
        if isinstance(value, dict):
            yield from flattened(value, path)
        elif value is not None and not isinstance(value, list):
            yield path or "value", value
