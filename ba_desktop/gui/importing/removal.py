"""Taking an earlier import out of the project."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor

from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.editing import imports
from ba_desktop.core.words import long_date
from ba_desktop.gui.saving.waiting import wait_for
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs, forms
from ba_desktop.gui.widgets.basic import hint
from ba_desktop.gui.widgets.table import Table
from ba_desktop.report.columns import Cell, Column

_EFFECT = (
    "The readings that it added are removed, and those that it replaced come back. Readings that "
    "another import also gave stay, as does everything typed by hand. You can undo this."
)


def remove_an_import(parent: QWidget, session: Session) -> None:
    records = session.project.imports
    if not records:
        dialogs.tell(parent, "This project has no record of an import to remove.")
        return
    table = Table("Imports, newest first", sortable=False)
    table.setMinimumSize(640, 240)
    table.fill(
        [
            Column("Imported", lambda at: Cell(long_date(records[at].imported_on)), width=14),
            Column("People", lambda at: _number(len(imports.people_in(records[at]))), width=8),
            Column("Readings", lambda at: _number(imports.readings_in(records[at])), width=10),
            Column("Files", lambda at: Cell(records[at].files)),
        ],
        range(len(records))[::-1],
    )
    table.selectRow(0)
    confirmed = forms.confirm(parent, "Remove an import", table, hint(_EFFECT))
    if confirmed and (position := table.current_item) is not None:
        with ThreadPoolExecutor(1) as thread:
            removal = thread.submit(imports.remove_import, session.project, position)
            session.edit("removal of an import", wait_for(removal))


def _number(number: int) -> Cell:
    return Cell(f"{number:,}", number)
