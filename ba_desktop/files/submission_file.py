"""Writing the CDC's submission file, and reading the columns of its template."""

from __future__ import annotations

import csv
import io
from pathlib import Path

from ba_desktop.clinic.submission.submission_table import (
    KNOWN_COLUMNS,
    SubmissionTable,
    cdc_code,
)
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.files.atomic import write_atomically
from ba_desktop.files.exports.clean_log import as_text
from ba_desktop.files.logs.formats import read_sheets
from ba_desktop.files.logs.sheet import text_of

_TOP_ROWS = 20
_FEWEST_KNOWN = 3


def read_template(path: Path) -> tuple[str, ...]:
    """The headings of the CDC's template, or of an earlier submission, in their order."""
    for sheet in read_sheets([path], [], Task()):
        for row in range(min(len(sheet.codes), _TOP_ROWS)):
            headings = tuple(text_of(cell) for cell in sheet.row(row) if cell != "")
            known = {*map(cdc_code, headings)}.intersection(KNOWN_COLUMNS)
            if "DATE" in known and len(known) >= _FEWEST_KNOWN:
                return headings
    raise InputError(
        f"{path.name} has no row of the CDC's headings, such as ORGCODE, DATE and WEIGHT. "
        "Choose the CDC's template, or your last submission."
    )


def write_submission(table: SubmissionTable, path: Path) -> None:
    text = io.StringIO()
    csv.writer(text).writerows(map(as_text, row) for row in (table.columns, *table.rows))
    write_atomically(path, text.getvalue().encode())
