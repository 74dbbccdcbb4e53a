"""The names that writing the workbook and reading it back agree on."""

from __future__ import annotations

from pathlib import Path

from python_calamine import CalamineWorkbook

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
        with Path(path).open("rb") as file:
            names = set(CalamineWorkbook.from_filelike(file).sheet_names)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in the Rust reader is not an Exception.
        return False
    return STAMP in names or {VISITS, WEEKS, GOALS, FORECASTS} <= names
