"""Bringing an edited workbook back: a preview of each change, and then one step to undo."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QDialog,
    QHeaderView,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import count
from ba_desktop.files.exports.workbook import is_schedule_workbook
from ba_desktop.files.exports.workbook.review import Review, apply_changes, review_workbook
from ba_desktop.files.exports.workbook.workbook_edits import WorkbookEdit
from ba_desktop.files.text import printable
from ba_desktop.gui.saving.waiting import wait_for
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import STRETCH, Banner, Button, column, hint, label, row
from ba_desktop.gui.widgets.theme import Tone, colours

Check = Qt.CheckState


def import_edits(parent: QWidget, session: Session, path: Path) -> bool:
    """Returns, once the user has decided, whether the project was changed."""
    try:
        if not is_schedule_workbook(path):
            raise InputError(
                f"{path} is not a schedule that BA Desktop exported, or cannot be opened. "
                "For weights and steps from elsewhere, use Import logs."
            )
        review = _review(session.project, path, session.schedule)
        if not review.changes and not review.problems:
            dialogs.tell(parent, _nothing_new(path, review))
            return False
        preview = EditsPreview(parent, path, review, session.project)
        chosen = preview.chosen if preview.exec() else []
        preview.deleteLater()
        if chosen:
            session.edit("import the workbook's edits", apply_changes(session.project, chosen))
        return bool(chosen)
    except InputError as error:
        dialogs.tell(parent, str(error))
        return False


def may_replace(parent: QWidget, session: Session, path: Path) -> bool:
    """Ask before exporting over edits that were never imported, whether or not they can be read."""
    try:
        review = _review(session.project, path) if is_schedule_workbook(path) else None
    except InputError:
        return True
    if not review or not (edits := len(review.changes) + len(review.problems)):
        return True
    message = (
        f"{path.name} has {count(edits, 'edit')} that this project does not have yet. "
        "To plan with them, cancel and import it first."
    )
    return bool(dialogs.choose(parent, message, "Replace it, and keep a copy"))


def _review(project: Project, path: Path, schedule: Schedule | None = None) -> Review:
    with ThreadPoolExecutor(1) as thread:
        return wait_for(thread.submit(review_workbook, path, project, date.today(), schedule))


def _nothing_new(path: Path, review: Review) -> str:
    if review.already_made:
        return f"Every edit in {path.name} is already in this project, so nothing was changed."
    return f"{path.name} has no edits. If it is still open in Excel, save it there and try again."


class EditsPreview(QDialog):
    def __init__(self, parent: QWidget, path: Path, review: Review, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import an edited workbook")
        self._changes = sorted(review.changes, key=lambda edit: (not edit.doubt, not edit.remark))
        self.list = _ChangeList(self._changes, project)
        self.problems = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.problems.setPlainText("\n".join(f"{place}: {text}" for place, text in review.problems))
        self.problems.setAccessibleName("Not imported")
        self.banner = Banner()
        self.apply_button = Button("", self.accept, "primary")

        heading = label(f"{count(len(review.changes), 'change')} in {path.name}", 1.3, bold=True)
        self.setLayout(body := column(heading, hint(_advice(review)), self.banner, gap=10))
        body.setContentsMargins(20, 18, 20, 16)
        self.banner.say(" ".join(review.notices), Tone.WARNING)
        ticks = []
        if review.changes:
            body.addWidget(self.list, stretch=3)
            ticks = [
                Button("Tick all", lambda: self._tick(Check.Checked), "quiet"),
                Button("Tick none", lambda: self._tick(Check.Unchecked), "quiet"),
            ]
        if review.problems:
            title = f"Not imported ({len(review.problems):,})"
            body.addWidget(label(title, bold=True, tone=Tone.WARNING))
            body.addWidget(self.problems, stretch=1)
        body.addLayout(row(*ticks, STRETCH, Button("Cancel", self.reject), self.apply_button))
        self.list.itemChanged.connect(self._show_count)
        self.apply_button.setDefault(True)
        self._show_count()
        self.resize(1000, 600 if review.changes else 340)

    @property
    def chosen(self) -> list[WorkbookEdit]:
        pairs = zip(self._changes, self.list.ticks, strict=True)
        return [change for change, item in pairs if item.checkState() == Check.Checked]

    def _tick(self, state: Qt.CheckState) -> None:
        with QSignalBlocker(self.list.model()):
            for item in self.list.ticks:
                item.setCheckState(state)
        self.list.viewport().update()
        self._show_count()

    def _show_count(self) -> None:
        number = len(self.chosen)
        self.apply_button.setText(f"Make {count(number, 'change')}")
        self.apply_button.setEnabled(number > 0)


def _advice(review: Review) -> str:
    parts = []
    if review.changes:
        parts.append("Only ticked changes are made, and one Undo takes them all back.")
    if doubted := len(review.changes) - len(review.advised):
        parts.append(f"Left unticked for you to check: {doubted:,}.")
    if review.already_made:
        parts.append(f"Already in the project, and not listed: {review.already_made:,}.")
    if review.problems:
        parts.append("Correct the rest in Excel and import again: nothing is added twice.")
    return " ".join(parts)


class _ChangeList(QTableWidget):
    """A row to tick for each change. Rows grow to show the whole of a doubt."""

    def __init__(self, changes: Sequence[WorkbookEdit], project: Project) -> None:
        super().__init__(len(changes), 3)
        self.setAccessibleName("Changes")
        self.setHorizontalHeaderLabels(["For", "Change", "Found in"])
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.ticks = [self._fill(place, change, project) for place, change in enumerate(changes)]
        header, metrics = self.horizontalHeader(), self.fontMetrics()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        for place, letters in ((0, 28), (2, 19)):
            self.setColumnWidth(place, metrics.horizontalAdvance("0" * letters))
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(metrics.height() + 14)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    def _fill(self, place: int, change: WorkbookEdit, project: Project) -> QTableWidgetItem:
        entry = change.entry
        who = printable(project.participant(entry.id).label if entry.id else entry.class_name)
        warning = change.doubt or change.remark
        what = f"{change.text}. Check: {warning}" if warning else change.text
        items = [QTableWidgetItem(text) for text in (who, what, change.entry.place)]
        items[0].setCheckState(Check.Unchecked if change.doubt else Check.Checked)
        if warning:
            items[1].setForeground(QColor(colours().warning))
        for section, item in enumerate(items):
            self.setItem(place, section, item)
        return items[0]
