"""Find the participant for each row: by its column, block, sheet or file, or by asking."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ba_desktop.files.logs.answers import Meaning, Topic
from ba_desktop.files.logs.dates import is_date
from ba_desktop.files.logs.headings import HeadingMatch, read_heading
from ba_desktop.files.logs.layout.columns import LogColumn, having, id_in
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.context import Context, filled_down
from ba_desktop.files.logs.sheet import Cell, Origin, text_of
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.vocabulary import MONTHS, fold, words_of

Ids = NDArray[Any]
"""Strings, with the empty one for nobody."""

_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d", re.I)


def read_id(cell: Cell) -> str:
    text = text_of(cell).removeprefix("'")
    if text.startswith("#") and text.endswith(("!", "?", "N/A", "##")):
        return ""
    if not any(map(str.isalnum, text)) or text.casefold() in ("n/a", "nan", "null"):
        return ""
    return re.sub(r"^(\d+)[.,]0$", r"\1", text)


def ids_by_row(context: Context, column: LogColumn | None, owner: str) -> Ids:
    """`owner` is who the table's place among the files says it belongs to, if anyone."""
    size = len(context.table.rows)
    if column is None:
        blocks = _by_block(context)
        return np.full(size, _owner(context, owner), object) if blocks is None else blocks
    ids = context.cells(column).map(read_id, object)
    if column.fit is HeadingMatch.POOR:
        ids = context.cells(column).map(lambda cell: read_id(cell).lower(), object)  # E-mail.
    if column.meaning is Meaning.NAME:
        ids = names_by_row(context, column)
    unsure = column.meaning is Meaning.NAME or column.fit >= HeadingMatch.LOOSE
    if unsure and (context.answers.participant or owner) and len(set(ids) - {""}) == 1:
        # A scale's one profile name is not how the clinic knows the person.
        return np.full(size, _owner(context, owner), object)
    if rounded := next(filter(_ROUNDED.fullmatch, set(ids)), None):
        context.refusal = (
            f"Excel has cut long ids short, as in {quoted(rounded)}, so people cannot be told "
            "apart. Import the original file, or format the ids as text."
        )
    known = ids != ""
    if known.all() or not known.any():
        return ids if known.any() else np.full(size, _owner(context, owner), object)
    above, below = ids[filled_down(known)], ids[::-1][filled_down(known[::-1])][::-1]
    once_per_block = known.mean() < 0.67
    return np.where(once_per_block | (above == below), above, ids)


def _by_block(context: Context) -> Ids | None:
    """Where each person's rows stand under a line that holds only their id."""
    table = context.table
    codes = table.sheet.codes[table.rows]
    ids = np.full(len(codes), "", object)
    for row in np.flatnonzero(np.count_nonzero(codes, axis=1) == 1).tolist():
        cell = table.sheet.values[codes[row].max()]
        if not isinstance(cell, str) or cell[:1].isdigit() or is_date(cell):
            continue
        label, _, value = cell.partition(":")
        if value and read_heading(label).meaning in (Meaning.PARTICIPANT, Meaning.NAME):
            ids[0] = ids[0] or _detail(table)
            ids[row] = value.strip()
        else:
            # A name cannot be told from a note such as "Holiday", so the user's word decides.
            ids[row] = _whole_id(cell) if context.answers.participant else _as_person(cell)
    return ids[filled_down(ids != "")] if ids[0] and len(set(ids) - {""}) > 1 else None


def names_by_row(context: Context, column: LogColumn, given_first: bool = False) -> Ids:
    """Given name and family name together. As an id, they keep the order of their columns."""
    parts = having(context.layout.columns, Meaning.NAME)
    parts = [part for part in parts if part is column or part.title != column.title][:3]
    if given_first:
        parts.sort(
            key=lambda part: not {"last", "family", "surname"}.isdisjoint(words_of(part.title))
        )
    columns = [context.cells(part).map(read_id, object) for part in parts]
    if len(columns) == 1:
        return columns[0]
    return np.array([" ".join(filter(None, row)) for row in zip(*columns, strict=True)], object)


def owners(contexts: Sequence[Context]) -> list[str]:
    """For tables with no ids: a sheet, a titled block, a file or a folder for each person."""
    tables = [context.table for context in contexts]
    found = [""] * len(tables)
    by_file: dict[Origin, list[int]] = defaultdict(list)
    for at, table in enumerate(tables):
        by_file[table.sheet.origin].append(at)
    for together in by_file.values():
        for label in (_detail, _sheet_name, _title):
            names = {at: label(tables[at]) for at in together}
            if _are_people({contexts[at]: name for at, name in names.items() if name}):
                for at, name in names.items():
                    # Beside Ann and Bob, May is a person too.
                    month = label is _sheet_name and fold(tables[at].sheet.name) in MONTHS
                    found[at] = tables[at].sheet.name if month else name
                break
    paths = [_id_in_path(table) for table in tables]
    if len(set(paths) - {""}) > 1:
        found = [name or path for name, path in zip(found, paths, strict=True)]
    return found


def _are_people(names: dict[Context, str]) -> bool:
    """`Ann` and `Bob` each hold weights. `Bathroom` with weights and `Wrist` with steps do not."""
    holders = defaultdict(set)
    for context, name in names.items():
        for series in context.layout.series:
            holders[series.column.meaning].add(name)
    ids = len(set(names.values())) > 1 and all(map(_whole_id, names.values()))
    return ids or any(len(different) > 1 for different in holders.values())


def _owner(context: Context, owner: str) -> str:
    table, said = context.table, context.answers.participant
    by_place = owner and owner != _id_in_path(table)
    if by_place or (owner and not said):
        if said and said != owner:
            context.note(Verdict.ASSUMED, f"These logs were taken to be those of {quoted(owner)}.")
        return owner
    pattern = table.source.id_in_file_name
    in_name = re.fullmatch(pattern, table.sheet.origin.stem) if pattern else None
    sheet = table.sheet.name
    stated = _detail(table) or (in_name[1] if in_name else _whole_id(sheet))
    if stated and not said:
        context.note(Verdict.ASSUMED, f"These logs were taken to be those of {quoted(stated)}.")
    answer = context.ask(Topic.PARTICIPANT, "Whose logs are these?") if said or not stated else ""
    return str(answer or stated).strip() or "?"


def _detail(table: LogTable) -> str:
    return read_id(table.detail(Meaning.PARTICIPANT) or table.detail(Meaning.NAME))


def _sheet_name(table: LogTable) -> str:
    return _as_person(table.sheet.name)


def _title(table: LogTable) -> str:
    line = table.above[-1] if table.above else []
    return _as_person(text_of(line[0])) if len(line) == 1 else ""


def _as_person(label: str) -> str:
    """`A01`, `Ann Lee` and `Patient 7` are people. `Steps`, `March` and `Sheet2` are not."""
    heading, words = read_heading(label), words_of(label)
    if _whole_id(label) or (heading.says("person") and heading.says("number", "unknown")):
        return label
    if all(word in MONTHS or word.isdecimal() for word in words):
        return ""
    if heading.says("weight", "steps", "visit", "goal"):
        return _lettered(id_in(label))
    return label if heading.says("unknown") and not heading.says("week", "month", "other") else ""


def _whole_id(label: str) -> str:
    period = re.fullmatch(r"20[123]\d|(wk?|q|kw)\d\d?", label, re.I)
    month = any(word in MONTHS for word in words_of(label))
    return label if id_in(label) == label and not (period or month) else ""


def _lettered(id: str) -> str:
    return "" if id.isdecimal() else _whole_id(id)


def _id_in_path(table: LogTable) -> str:
    origin = table.sheet.origin
    *folders, _ = origin.label.split("/")
    for part in (origin.stem, *reversed(folders)):
        if found := _whole_id(part) or _lettered(id_in(part)):
            return found
    return ""
