"""JSON exports: each list of records becomes a sheet, with its keys as headings."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ba_desktop.files.logs.dates import is_date
from ba_desktop.files.logs.sheet import Origin, Sheet
from ba_desktop.framework.errors import InputError


def read_json(text: str, origin: Origin) -> Iterator[Sheet]:
    try:
        for name, records in _lists(_parsed(text), ""):
            flat = [dict(_flattened(record, "")) for record in records]
            keys = list(dict.fromkeys(chain.from_iterable(flat)))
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


def _lists(node: Any, name: str) -> Iterator[tuple[str, list[dict[str, Any]]]]:
    if isinstance(node, list):
        if records := [item for item in node if isinstance(item, dict)]:
            yield name, records
    elif isinstance(node, dict):
        if node and all(map(is_date, node)):
            yield name, [{"date": day, "": value} for day, value in node.items()]
        else:
            for key, value in node.items():
                yield from _lists(value, key)


def _flattened(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        path = f"{prefix} {key}".strip()
        if isinstance(value, dict):
            yield from _flattened(value, path)
        elif value is not None and not isinstance(value, list):
            yield path or "value", value
