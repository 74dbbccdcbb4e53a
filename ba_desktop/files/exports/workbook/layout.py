"""The names that writing the workbook and reading it back agree on."""

from __future__ import annotations

import re
import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

VISITS, WEIGH_INS = "Visits", "Weigh-ins"
WEEKS, GOALS, FORECASTS, SETTINGS = "Weeks", "Goals", "Forecasts", "Settings"
CLASSES = "Classes"
STAMP, RECORDS_STAMP = "BA Desktop export", "BA Desktop records"

DAY, PARTICIPANT, NAME, NUMBER = "Date", "Participant", "Name", "Appointment"
STATUS, WEIGHT, NOTE = "Status", "Weight", "New note"
TYPE, CLASS, COACH, REASON, SESSION = "Type", "Class", "Coach", "Reason", "Session"
EARLIER_HEADINGS = {"Kind": TYPE}
"""As earlier releases wrote them."""

PLANNED, BOOKED, CANCELLED, PAST = "Planned", "Booked", "Cancelled", "Past"
ATTENDED, REACHED, MISSED, NOT_MARKED = "Attended", "Reached", "Missed", "Not marked"

_SHEET_LISTS = {".xlsx": "xl/workbook.xml", ".xlsm": "xl/workbook.xml", ".ods": "content.xml"}
_MOST_BYTES = 8_000_000


def is_schedule_workbook(path: Path | str) -> bool:
    """Whether this is an exported schedule, and so not a log. It reads only the sheets' names."""
    names = _sheet_names(path)
    return STAMP in names or {VISITS, WEEKS, GOALS, FORECASTS} <= names


def is_records_workbook(path: Path | str) -> bool:
    return RECORDS_STAMP in _sheet_names(path)


def _sheet_names(path: Path | str) -> set[str]:
    try:
        member = _SHEET_LISTS[Path(path).suffix.lower()]
        with ZipFile(path) as archive, archive.open(member) as sheets:
            text = sheets.read(_MOST_BYTES).decode(errors="replace")
    except (OSError, LookupError, ValueError, RuntimeError, EOFError, BadZipFile, zlib.error):
        return set()
    return set(re.findall('name="([^"]*)"', text))
