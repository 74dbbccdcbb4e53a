"""Importing logs: a preview of what was understood, and then one step that can be undone."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from ba_desktop.files.logs.formats import SUFFIXES
from ba_desktop.gui.importing.memory import remember, remembered
from ba_desktop.gui.importing.preview import ImportPreview
from ba_desktop.gui.importing.records import import_records_workbook
from ba_desktop.gui.importing.removal import remove_an_import
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs

__all__ = ["FILE_FILTER", "import_files", "import_records_workbook", "remove_an_import"]

FILE_FILTER = f"Logs and exports ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"


def import_files(parent: QWidget, session: Session, paths: Sequence[Path]) -> bool:
    """Returns once the files and folders are imported, or not, and says which."""
    preview = ImportPreview(parent, session.project, paths, remembered())
    accepted = preview.exec()
    preview.deleteLater()
    if preview.fault:
        dialogs.tell(parent, preview.fault)
    if not accepted or preview.found is None:
        return False
    remember(preview.answers.choices)
    session.edit("import", preview.imported())
    return True
