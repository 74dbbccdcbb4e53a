"""An opened workbook of records: its stamp, its rows, and messages that name their place."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ba_desktop.core.errors import InputError
from ba_desktop.files.exports.workbook.cells import NotUnderstood
from ba_desktop.files.exports.workbook.grids import read_grids
from ba_desktop.files.exports.workbook.layout import RECORDS_STAMP
from ba_desktop.files.exports.workbook.stamp import document_in
from ba_desktop.files.records.sheets import PARTICIPANT, sheet_fields
from ba_desktop.files.records.stamp import RecordsStamp, cell_text


class SheetLine(NamedTuple):
    number: int
    id: str
    cells: dict[str, Any]
    """By heading."""


class OpenedRecords:
    def __init__(self, path: Path) -> None:
        self.name, self.stamp = path.name, _read_stamp(path)
        self.fields = sheet_fields(self.stamp.weight_unit)
        titles = [*self.fields, *self.stamp.grids]
        self._sheets = read_grids(path, titles)
        self.warnings = [
            f"{self.name} no longer has the sheet {title}. If it was renamed, it was not read."
            for title in titles
            if title not in self._sheets
        ]

    def table(self, title: str) -> tuple[list[str], list[SheetLine]]:
        """A sheet's headings, and its rows that have an id."""
        (_, header), *rows = self._sheets.get(title, {}).items() or [(1, (PARTICIPANT,))]
        headings, lines = [cell_text(heading) for heading in header], []
        with self.at(title):
            if PARTICIPANT not in headings:
                raise InputError(f"Its first row has no heading {PARTICIPANT}. Put it back.")
            if twice := [name for name, uses in Counter(headings).items() if name and uses > 1]:
                raise InputError(f"Two columns are headed “{twice[0]}”. Rename one of them.")
        for number, values in rows:
            cells = dict(zip(headings, values, strict=True))
            if id := cell_text(cells[PARTICIPANT]):
                lines.append(SheetLine(number, id, cells))
            else:
                self.warnings.append(f"{title}, row {number}, has no id, so it was left out.")
        return [name for name in headings if name], lines

    def pass_over(self, title: str, heading: str) -> None:
        self.warnings.append(f"On {title}, the column “{' '.join(heading.split())}” was not read.")

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        try:
            yield
        except (InputError, NotUnderstood) as error:
            raise InputError(f"{self.name}, sheet {place}: {error}") from error


def _read_stamp(path: Path) -> RecordsStamp:
    cells = (row[0] for row in read_grids(path, [RECORDS_STAMP]).get(RECORDS_STAMP, {}).values())
    try:
        return RecordsStamp.model_validate(document_in(cells))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{path.name} is from a newer BA Desktop, or its hidden sheet is damaged. "
            "Update BA Desktop, or export the records again."
        ) from error
