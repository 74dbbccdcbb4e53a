"""The chosen class's grid of people by sessions, which is typed in like a spreadsheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker

from ba_desktop.clinic.attendance.class_register import ClassSession
from ba_desktop.clinic.class_grid import ClassGrid
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.reports.grid_table import (
    LEGEND,
    GridMeasure,
    progress_columns,
    session_columns,
)
from ba_desktop.core.words import long_date
from ba_desktop.files.logs.grid_cells import with_typed
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, Card, hint, label, row
from ba_desktop.gui.widgets.typing_table import Typed, TypingTable


class GridCard(Card):
    def __init__(self, session: Session) -> None:
        self.table, self.legend, self.about = TypingTable("Grid"), hint(), label()
        super().__init__("Grid", self.table, self.about, self.legend)
        self.classes = forms.drop_down("Class", letters=24)
        self.measure = forms.drop_down("What the grid shows", GridMeasure)
        self.header.insertLayout(1, row(self.classes, self.measure, STRETCH))
        self._session = session
        self._grid: ClassGrid | None = None
        self._first_session_column = 0
        self.table.placeholder = "The grid shows a class that has people and group sessions."
        self.measure.currentIndexChanged.connect(self._fill)
        self.table.selectionModel().currentChanged.connect(self._describe_cell)
        self.table.typed.connect(self._record)

    def show_grid(self, grid: ClassGrid | None, class_names: Sequence[str]) -> None:
        with QSignalBlocker(self.classes):
            self.classes.clear()
            self.classes.addItems(class_names)
            self.classes.setCurrentText(grid.register.of_class.name if grid else "")
        self._grid = grid if grid and grid.sessions else None
        self._fill()

    def _fill(self) -> None:
        grid, measure = self._grid, GridMeasure(self.measure.currentText())
        unit = self._session.project.settings.weight_unit
        is_weights = measure is GridMeasure.WEIGHTS
        self.legend.setText(
            f"Weights in {unit}. {LEGEND}, as in MU 211.6. Delete clears a cell."
            if is_weights
            else "Minutes of activity in the week before each session."
        )
        if grid is None:
            self.table.show_rows([], [], [])
            self.about.clear()
            return
        progress = progress_columns(grid)
        sessions = [
            replace(column, title=f"No. {session.number}\n{column.heading}", editable=True)
            for session, column in zip(grid.sessions, session_columns(grid, measure), strict=True)
        ]
        self._first_session_column = len(progress)
        names = [line.record.person.label for line in grid.rows]
        self.table.show_rows([*progress, *sessions], grid.rows, names)
        if not self.table.currentIndex().isValid():
            held = sum(session.day <= self._session.today for session in grid.sessions)
            self.table.setCurrentIndex(self.table.rows.index(0, len(progress) + max(held - 1, 0)))
        self._describe_cell()

    def _session_at(self, column: int) -> ClassSession | None:
        place = column - self._first_session_column
        return self._grid.sessions[place] if self._grid and place >= 0 else None

    def _describe_cell(self) -> None:
        index, text = self.table.currentIndex(), ""
        if self._grid and (session := self._session_at(index.column())):
            who, day = self.table.current_item.record.person.label, self._grid.held_on(session)
            tip = self.table.rows.cell(index.row(), index.column()).tip
            parts = f"{who}, session {session.number}, {long_date(day)}", session.topic, tip
            text = ". ".join(filter(None, parts))
        self.about.setText(text)

    def _record(self, cells: Typed) -> None:
        """All of them are one step to undo, and none is recorded if any is refused."""
        grid, today = self._grid, self._session.today
        measure = GridMeasure(self.measure.currentText())

        def edit(project: Project) -> Project:
            for place, column, text in cells:
                if grid and (session := self._session_at(column)):
                    line = grid.rows[place]
                    project = with_typed(project, grid, line, session, measure, text, today)
            return project

        self._session.try_to_record("type in the grid", edit)
