"""The schedule as an Excel workbook, which staff can edit and bring back (see `review`)."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ba_desktop.files.exports.workbook.layout import is_schedule_workbook

if TYPE_CHECKING:
    from ba_desktop.clinic.schedule import Schedule

__all__ = ["is_schedule_workbook", "write_schedule"]


def write_schedule(schedule: Schedule, path: Path | str) -> Path | None:
    """Write the summary, the visits, the weekly goals, the forecasts and the settings used.

    If that replaces an edited workbook, a copy is kept beside it, and its path is returned.
    """
    # Reading a log asks `is_schedule_workbook`, and should not wait for XlsxWriter to load.
    from ba_desktop.files.exports.workbook.assembly import write_workbook

    return write_workbook(schedule, Path(path))
