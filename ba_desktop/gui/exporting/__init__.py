"""What leaves the window: the workbook, handouts and the calendar. And the workbook's way back."""

from ba_desktop.gui.exporting.actions import ExportActions
from ba_desktop.gui.exporting.preview import import_edits

__all__ = ["ExportActions", "import_edits"]
