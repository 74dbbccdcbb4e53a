"""Excel and LibreOffice workbooks: xlsx, xlsm, xlsb, xls and ods."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ba_desktop.core.child_process import ChildEnded, ChildPool, ChildProcess
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.files import workbook_process
from ba_desktop.files.exports.workbook.layout import RECORDS_STAMP, STAMP
from ba_desktop.files.logs import limits
from ba_desktop.files.logs.formats.delimited import split_again
from ba_desktop.files.logs.formats.spread import STRAY_CELLS_CURE, CellAllowance
from ba_desktop.files.logs.notices import Notice, Verdict
from ba_desktop.files.logs.sheet import Origin, Sheet
from ba_desktop.files.workbook_process import SheetContent, SheetSize, WorkbookFault

_PROTECTED = "It is protected by a password. Save a copy without one."
_DAMAGED = "It is damaged, or is not a workbook. Open it in Excel and save it as xlsx."
_MANIFEST = "META-INF/manifest.xml"
_FROM_1904 = re.compile(rb'date1904="(1|true)"')
_PADDED_FORMAT = re.compile(rb'formatCode="00+"')
_SPARE_CELLS = 6_500_000
"""Enough for six columns down to Excel's last row."""
# What the reader may take: so much for any workbook, and so much for each byte of it, unpacked.
_MEMORY_BYTES, _MEMORY_PER_BYTE_OF_XML, _MEMORY_PER_BINARY_BYTE = 230_000_000, 8, 25
_SMALL_BYTES = 5_000_000

_readers = ChildPool(workbook_process.__name__, workbook_process.FROZEN_FLAG)


def read_workbook(
    content: bytes, origin: Origin, notices: list[Notice], task: Task
) -> Iterator[Sheet]:
    """The reader runs in a child process, which may die without harm."""
    facts = _inspect(content, origin)
    allowance = CellAllowance(facts.unpacked_bytes, _SPARE_CELLS)
    with _readers.borrowed() as reader:
        ask = partial(_ask, reader, task, facts)
        entries = ask(origin.label, "open", content, facts.memory_bytes)
        if any(entry.name == STAMP for entry in entries):
            raise InputError(
                "It is an exported schedule, not a log. Open it on its own in the window."
            )
        if any(entry.name == RECORDS_STAMP for entry in entries):
            raise InputError("It holds a project's exported records. Choose it by its own name.")
        formatted = _with_formats(content) if facts.pads_numbers else {}
        for name, is_worksheet, is_visible in entries:
            place = f"{origin.label}, sheet {name}"
            if is_worksheet and not is_visible:
                reason = "It is hidden. Unhide it to import it."
                notices.append(Notice(Verdict.SKIPPED, place, reason))
            elif is_worksheet and (size := ask(place, "load", name)).rows:
                allowance.take(place, *size)
                cells = ask(place, "content")
                if name in formatted:
                    _restore_leading_zeros(cells, formatted[name])
                sheet = _sheet(origin, name, size, cells)
                yield split_again(replace(sheet, counts_from_1904=facts.counts_from_1904))
        ask(origin.label, "close")
        if facts.unpacked_bytes > _SMALL_BYTES:
            reader.end()  # It would keep much of the memory that it took.


def _ask(
    reader: ChildProcess, task: Task, facts: _WorkbookFacts, place: str, *request: object
) -> Any:
    try:
        reader.send(request)
        reply = reader.receive(task)
    except ChildEnded:
        reply = WorkbookFault.TOO_LARGE
    if reply is WorkbookFault.TOO_LARGE:
        raise limits.TooLarge(
            f"{place} needs far more memory than a workbook of its size should. "
            f"{STRAY_CELLS_CURE} If there are none, copy the table into a new workbook."
        )
    if reply is WorkbookFault.DAMAGED and facts.is_ods:  # The reader does not say which.
        raise InputError(
            "It is damaged, or has stray cells far from the table. "
            "Open it, and copy the table into a new workbook."
        )
    if isinstance(reply, WorkbookFault):
        raise InputError(_PROTECTED if reply is WorkbookFault.PROTECTED else _DAMAGED)
    return reply


class _WorkbookFacts(NamedTuple):
    unpacked_bytes: int
    memory_bytes: int
    is_ods: bool = False
    pads_numbers: bool = False
    counts_from_1904: bool = False


def _inspect(content: bytes, origin: Origin) -> _WorkbookFacts:
    """What must be known before the reader starts, and what it does not report."""
    if not content.startswith(b"PK"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(_PROTECTED)
        return _WorkbookFacts(len(content), _MEMORY_BYTES + _MEMORY_PER_BINARY_BYTE * len(content))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_bytes(origin.label, unpacked, limits.UNPACKED_BYTES, "unpacks to")
        names = archive.namelist()
        if any(member.flag_bits & 1 for member in archive.infolist()) or (
            _MANIFEST in names and b"encryption-data" in archive.read(_MANIFEST)
        ):
            raise InputError(_PROTECTED)
        parts = "xl/styles.xml", "xl/workbook.xml"
        styles, settings = (archive.read(part) if part in names else b"" for part in parts)
    per_byte = _MEMORY_PER_BINARY_BYTE if "xl/workbook.bin" in names else _MEMORY_PER_BYTE_OF_XML
    return _WorkbookFacts(
        unpacked,
        _MEMORY_BYTES + per_byte * unpacked,
        is_ods="content.xml" in names,
        pads_numbers=bool(_PADDED_FORMAT.search(styles)),
        counts_from_1904=bool(_FROM_1904.search(settings)),
    )


def _sheet(origin: Origin, name: str, size: SheetSize, cells: SheetContent) -> Sheet:
    distinct = Sheet.of(origin, name, ([value] for value in cells.values))
    filled = distinct.codes[np.asarray(cells.codes), 0].reshape(
        -1, size.columns - cells.first_column
    )
    codes = np.zeros(size, np.int32)
    codes[np.asarray(cells.row_indices), cells.first_column :] = filled
    # An id or a date merged down several rows belongs to each. A reading counts only once.
    for (top, left), (bottom, right) in cells.merged:
        inside = left == right and top < size.rows and left < size.columns
        if inside and not isinstance(distinct.values[codes[top, left]], float):
            codes[top : bottom + 1, left] = codes[top, left]
    return replace(distinct, codes=codes, lengths=np.full(size.rows, size.columns, np.int32))


def _with_formats(content: bytes) -> Any:
    """The workbook as openpyxl reads it, which is slower but knows each cell's format."""
    from openpyxl import load_workbook

    with _damage_reported():
        return load_workbook(io.BytesIO(content), read_only=True, data_only=True)


def _restore_leading_zeros(cells: SheetContent, formatted: Any) -> None:
    """The number 7 in the format 000 is the id 007 to whoever typed it."""
    if not cells.row_indices:
        return
    width = len(cells.codes) // len(cells.row_indices)
    starts = {row: place * width for place, row in enumerate(cells.row_indices)}
    with _damage_reported():
        formatted.reset_dimensions()
        for index, row in enumerate(formatted.iter_rows(max_row=cells.row_indices[-1] + 1)):
            if index not in starts:
                continue
            for at, cell in enumerate(row[cells.first_column :][:width], starts[index]):
                value = cells.values[cells.codes[at]]
                whole = isinstance(value, int | float) and value % 1 == 0
                if whole and re.fullmatch("00+", cell.number_format or ""):
                    cells.codes[at] = len(cells.values)
                    cells.values.append(f"{int(value):0{len(cell.number_format)}}")


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # Of features that openpyxl cannot keep.
            yield
    except Exception as error:  # openpyxl has no error of its own for a damaged file.
        raise InputError(_DAMAGED) from error
