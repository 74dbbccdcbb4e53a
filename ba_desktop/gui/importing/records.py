"""Importing a workbook of records: what it would change, and then one step that can be undone."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PySide6.QtWidgets import QWidget

from ba_desktop.core.errors import InputError
from ba_desktop.core.words import count
from ba_desktop.files.records.reading import import_records
from ba_desktop.gui.saving.waiting import wait_for
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs

_MOST_WARNINGS = 8


def import_records_workbook(parent: QWidget, session: Session, path: Path) -> None:
    try:
        with ThreadPoolExecutor(1) as thread:
            found = wait_for(thread.submit(import_records, session.project, path, session.today))
    except InputError as error:
        dialogs.tell(parent, f"{error}\n\nNothing was imported.")
        return
    lines = found.warnings[:_MOST_WARNINGS]
    if more := len(found.warnings) - len(lines):
        lines.append(f"It has {count(more, 'more warning')}.")
    if not found.summary:
        dialogs.tell(parent, "\n\n".join([f"{path.name} changes nothing in this project.", *lines]))
        return
    if found.project.programme != session.project.programme:
        lines.insert(0, "This project is empty, so it takes the workbook's programme too.")
    question = "\n\n".join([f"{path.name} would make {found.summary}.", *lines])
    if dialogs.choose(parent, question, "Import"):
        session.edit("import", found.project)
