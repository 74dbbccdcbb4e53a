"""The names that writing the workbook and reading it back agree on."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from ba_desktop.framework.errors import InputError

SUMMARY, VISITS, WEIGH_INS = "Summary", "Visits", "Weigh-ins"
WEEKS, GOALS, FORECASTS, SETTINGS = "Weeks", "Goals", "Forecasts", "Settings"
STAMP = "BA Desktop export"

DAY, PARTICIPANT, NAME, NUMBER = "Date", "Participant", "Name", "Appointment"
STATUS, WEIGHT, NOTE = "Status", "Weight", "New note"
PLANNED, CANCELLED = "Planned", "Cancelled"

_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def is_schedule_workbook(path: Path | str) -> bool:
    """Whether this is an exported schedule, and so not a log. It never raises."""
    if Path(path).suffix.lower() not in _SUFFIXES:
        return False
    try:
        with opened(Path(path)) as book:
            names = set(book.sheet_names)
    except InputError:
        return False
    return STAMP in names or {VISITS, WEEKS, GOALS, FORECASTS} <= names


@contextmanager
def opened(path: Path) -> Iterator[CalamineWorkbook]:
    try:
        with path.open("rb") as file:
            yield CalamineWorkbook.from_filelike(file)
    except PermissionError as error:
        raise InputError(
            f"{path} could not be read. If it is open in Excel, save and close it, then try again."
        ) from error
    except OSError as error:
        raise InputError(f"{path} could not be read: {error.strerror or error}.") from error
    except BaseException as error:
        # A damaged file can make the reader panic, and a panic is not an Exception.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{path} is damaged, has a password or is not a workbook. "
            "Open it in Excel, save it as .xlsx without a password, and try again."
        ) from error
