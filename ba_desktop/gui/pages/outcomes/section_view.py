"""A section of the outcomes report in the window: its table, with its note."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from ba_desktop.gui.widgets.basic import column, hint
from ba_desktop.gui.widgets.table import Table
from ba_desktop.report.document import ReportTable, Section, SmallPrint


class SectionView(QWidget):
    def __init__(self, name: str, sortable: bool = False) -> None:
        super().__init__()
        self.table, self.note = Table(name, sortable), hint()
        self.table.wrap_rows()
        self.table.setMinimumHeight(70)
        self.setLayout(column(self.table, self.note, gap=6))
        self.setContentsMargins(0, 6, 0, 0)

    def show_section(self, section: Section) -> None:
        tables = (block for block in section.blocks if isinstance(block, ReportTable))
        self.table.show_table(next(tables, ReportTable([], [])))
        self.note.setText(" ".join(b.text for b in section.blocks if isinstance(b, SmallPrint)))
        self.note.setVisible(bool(self.note.text()))
