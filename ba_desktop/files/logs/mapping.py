"""Answers and the meanings of columns as a file, which the window saves and `ba` takes."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import tomlkit

from ba_desktop.core.errors import InputError
from ba_desktop.files.atomic import write_atomically
from ba_desktop.files.logs.answers import (
    COUNT_UNITS,
    Answers,
    Choices,
    ColumnChoice,
    DateOrder,
    FileUnit,
    Meaning,
    Stones,
)
from ba_desktop.files.logs.headings import UNITS
from ba_desktop.files.logs.merging.result import Understood
from ba_desktop.files.logs.notices import quoted
from ba_desktop.files.logs.readings.clocks import read_zone

SUFFIX = ".toml"
_ANSWERS: dict[str, Any] = {
    "weight_unit": FileUnit,
    "date_order": DateOrder,
    "stones": Stones,
    "time_zone": str,
}
"""Whose logs they are, and what to do with a crowded day, must be said afresh for each file."""


def read_choice(text: str) -> ColumnChoice:
    """Such as `participant` or `weight in lb`."""
    meaning, _, unit = text.strip().casefold().replace("_", " ").partition(" in ")
    units = COUNT_UNITS if meaning == Meaning.DATE else UNITS
    if meaning not in list(Meaning) or unit not in ("", *units):
        raise InputError(
            f"{quoted(text)} is not a meaning for a column. Choose from: {', '.join(Meaning)}. "
            f"A weight may be in {', '.join(UNITS)}, as in 'weight in lb'. A date may be counted "
            f"from a start in {', '.join(COUNT_UNITS)}, as in 'date in weeks'."
        )
    return ColumnChoice(Meaning(meaning), unit or None)


def read_mapping(path: Path) -> Answers:
    try:
        fields = tomllib.loads(path.read_text("utf-8-sig"))
        if unknown := fields.keys() - {*_ANSWERS, "columns", "tables"}:
            raise InputError(f"{quoted(min(unknown))} has no place in a mapping.")
        if "time_zone" in fields:
            read_zone(fields["time_zone"])
        return Answers(
            by_heading={k: read_choice(text) for k, text in fields.get("columns", {}).items()},
            choices={
                signature: {int(number) - 1: read_choice(text) for number, text in chosen.items()}
                for signature, chosen in fields.get("tables", {}).items()
            },
            **{name: kind(fields[name]) for name, kind in _ANSWERS.items() if name in fields},
        )
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    except OSError as error:
        raise InputError(f"{path.name} could not be opened: {error.strerror}.") from None
    except (ValueError, TypeError, AttributeError) as error:
        cure = "Save it again from the import preview."
        raise InputError(f"{path.name} is not a mapping: {error}. {cure}") from None


def choices_for(saved: Answers, tables: Iterable[Understood]) -> Choices:
    """What a mapping says about the columns of these tables, whether by heading or by number."""
    return {
        understood.table.signature: chosen
        for understood in tables
        if (
            chosen := {
                column.index: choice
                for column in understood.columns
                if (
                    choice := saved.choice_for(
                        understood.table.signature, column.index, column.title
                    )
                )
            }
        )
    }


def write_mapping(path: Path, answers: Answers, tables: Iterable[Understood]) -> None:
    """The meanings chosen for these tables, and each answer that all their files share."""
    tables = list(tables)
    document = tomlkit.document()
    document.add(tomlkit.comment("How to read a clinic's logs: ba read FILE --mapping THIS.toml"))
    each = [answers.about(understood.table.sheet.origin.key) for understood in tables]
    for name in _ANSWERS:
        if len(given := {getattr(own, name) for own in each} - {None}) == 1:
            document[name] = str(given.pop())
    by_table = tomlkit.table(is_super_table=True)
    for understood in {understood.table.signature: understood for understood in tables}.values():
        chosen = tomlkit.table()
        for column in understood.columns:
            if column.chosen:
                has_unit = column.meaning in (Meaning.WEIGHT, Meaning.BASELINE) or column.counts_in
                choice = ColumnChoice(column.meaning, column.unit if has_unit else None)
                chosen[str(column.index + 1)] = tomlkit.item(str(choice)).comment(column.label)
        if chosen:
            by_table[understood.table.signature] = chosen
    if by_table:
        document["tables"] = by_table
    write_atomically(path, tomlkit.dumps(document).encode())
