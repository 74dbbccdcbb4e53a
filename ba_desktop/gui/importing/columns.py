"""The start of each table as it is in the file, with a meaning to confirm over each column."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, datetime

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTableWidget, QTableWidgetItem, QWidget

from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import count, long_date
from ba_desktop.files.logs.answers import ColumnChoice, Meaning
from ba_desktop.files.logs.layout.columns import LogColumn
from ba_desktop.files.logs.merging.result import Understood
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.gui.widgets.basic import STRETCH, Banner, Button, column, hint, row
from ba_desktop.gui.widgets.theme import Tone, colours

_ROWS, _COLUMNS = 50, 200
MEANINGS = {
    "Not imported": ColumnChoice(Meaning.IGNORED),
    "Participant id": ColumnChoice(Meaning.PARTICIPANT),
    "Date": ColumnChoice(Meaning.DATE),
    "Time of day": ColumnChoice(Meaning.TIME),
    "Weight": ColumnChoice(Meaning.WEIGHT),
    "Weight in kg": ColumnChoice(Meaning.WEIGHT, WeightUnit.KG),
    "Weight in pounds": ColumnChoice(Meaning.WEIGHT, WeightUnit.LB),
    "Weight in stones": ColumnChoice(Meaning.WEIGHT, WeightUnit.ST),
    "Weight in ounces": ColumnChoice(Meaning.WEIGHT, "oz"),
    "Weight in grams": ColumnChoice(Meaning.WEIGHT, "g"),
    "Steps": ColumnChoice(Meaning.STEPS),
    "Step goal": ColumnChoice(Meaning.STEP_GOAL),
    "Attended (yes/no)": ColumnChoice(Meaning.VISIT),
    "Session, call or visit": ColumnChoice(Meaning.CONTACT),
    "Make-up session": ColumnChoice(Meaning.MAKE_UP),
    "Session after month 6 (yes/no)": ColumnChoice(Meaning.MAINTENANCE),
    "Minutes of activity a week": ColumnChoice(Meaning.ACTIVITY),
    "Minutes of activity since the last session": ColumnChoice(Meaning.ACTIVITY_SINCE),
    "HbA1c": ColumnChoice(Meaning.HBA1C),
    "Class": ColumnChoice(Meaning.CLASS),
    "Coach": ColumnChoice(Meaning.COACH),
    "Name": ColumnChoice(Meaning.NAME),
    "Start date": ColumnChoice(Meaning.START),
    "Starting weight": ColumnChoice(Meaning.BASELINE),
    "Age": ColumnChoice(Meaning.AGE),
    "Height": ColumnChoice(Meaning.HEIGHT),
    "Sex": ColumnChoice(Meaning.SEX),
    "Phone": ColumnChoice(Meaning.PHONE),
    "Best time to call": ColumnChoice(Meaning.BEST_TIME),
    "Email": ColumnChoice(Meaning.EMAIL),
    "Payer": ColumnChoice(Meaning.PAYER),
    "Note": ColumnChoice(Meaning.NOTE),
    "Clinic's own field": ColumnChoice(Meaning.OWN_FIELD),
    "Topic of the session": ColumnChoice(Meaning.TOPIC),
    "Unit of weight": ColumnChoice(Meaning.UNIT),
    "Type of reading": ColumnChoice(Meaning.MEASURE),
    "Value of that type": ColumnChoice(Meaning.VALUE),
    "Time a form was sent": ColumnChoice(Meaning.SUBMITTED),
    "Site": ColumnChoice(Meaning.SITE),
    "Status of the row": ColumnChoice(Meaning.STATUS),
    "Deleted (yes/no)": ColumnChoice(Meaning.DELETED),
    "Valid (yes/no)": ColumnChoice(Meaning.VALID),
    "No-show (yes/no)": ColumnChoice(Meaning.NO_SHOW),
    "Cancelled (yes/no)": ColumnChoice(Meaning.CANCELLED),
    "Device": ColumnChoice(Meaning.DEVICE),
    "BMI (shows the unit)": ColumnChoice(Meaning.BMI),
    "Year": ColumnChoice(Meaning.YEAR),
    "Month": ColumnChoice(Meaning.MONTH),
}
_LABELS = {choice: text for text, choice in MEANINGS.items()}


class Columns(QWidget):
    chosen = Signal(str, int, object)
    """With the table's signature, the column and its `ColumnChoice`."""
    forgotten = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._tables: Sequence[Understood] = ()
        self._shown: object = None
        self.boxes: dict[int, QComboBox] = {}
        self.picker, self.grid = QComboBox(), QTableWidget()
        self.picker.setAccessibleName("Table")
        self.picker.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.picker.setMinimumContentsLength(48)
        self.picker.currentIndexChanged.connect(self._show_table)
        self.grid.setAccessibleName("The first rows of the file")
        self.grid.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.grid.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.grid.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.grid.setTabKeyNavigation(False)
        self.grid.setWordWrap(False)
        self.grid.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.forget_button = Button("Forget my changes", self._forget, "quiet")
        self.forget_button.setAutoDefault(False)
        self.banner, self._about = Banner(), hint(wrap=False)
        top = row(self.picker, self._about, STRETCH, self.forget_button, gap=12)
        self.setLayout(body := column(top, self.banner, self.grid))
        body.setContentsMargins(0, 10, 0, 0)

    def show_tables(self, tables: Sequence[Understood]) -> None:
        """The first time, it turns to the table that most needs a look."""
        at = self.picker.currentIndex()
        if at < 0 and tables:
            needs = [(not t.refusal, not (t.readings or t.unanswered)) for t in tables]
            at = needs.index(min(needs))
        self._tables = tables
        self.picker.blockSignals(True)
        self.picker.clear()
        self.picker.addItems([_described(understood) for understood in tables])
        self.picker.setCurrentIndex(at)
        self.picker.blockSignals(False)
        self._show_table()

    def _show_table(self) -> None:
        if not self._tables:
            return
        at = self.picker.currentIndex()
        understood = self._tables[at]
        columns = understood.columns[:_COLUMNS]
        if understood.table is not self._shown:
            self._shown = understood.table
            self._fill(understood, columns)
        for place, about in enumerate(columns):
            choice = ColumnChoice(about.meaning, about.unit)
            label = _LABELS.get(choice) or _LABELS[ColumnChoice(about.meaning)]
            self.boxes[about.index].setCurrentText(label)
            ignored = about.meaning is Meaning.IGNORED
            colour = QColor(colours().disabled if ignored else colours().text)
            for line in range(1, self.grid.rowCount()):
                if item := self.grid.item(line, place):
                    item.setForeground(colour)
        changed = any(about.chosen for about in columns)
        self.forget_button.setVisible(changed)
        among = f"Table {at + 1} of {len(self._tables)}. " if len(self._tables) > 1 else ""
        advice = "Your changes are kept for next time." if changed else "Change any wrong meaning."
        self._about.setText(among + advice)
        self.banner.say(understood.refusal, Tone.DANGER)

    def _fill(self, understood: Understood, columns: Sequence[LogColumn]) -> None:
        table, grid = understood.table, self.grid
        rows = table.rows[:_ROWS].tolist()
        grid.clear()
        grid.setRowCount(1 + len(rows))
        grid.setColumnCount(len(columns))
        grid.setHorizontalHeaderLabels([about.title[:40] or "(no heading)" for about in columns])
        grid.setVerticalHeaderLabels(["Read as", *(str(number + 1) for number in rows)])
        for line, number in enumerate(rows, start=1):
            cells = table.sheet.row(number)
            for place, about in enumerate(columns):
                grid.setItem(line, place, QTableWidgetItem(_shown(cells[about.index])))
        self.boxes = {about.index: self._box(table.signature, about) for about in columns}
        grid.resizeColumnsToContents()
        least = grid.fontMetrics().horizontalAdvance("Weight in pounds") + 44
        for place, box in enumerate(self.boxes.values()):
            grid.setCellWidget(0, place, box)
            grid.setColumnWidth(place, min(max(grid.columnWidth(place), least), 2 * least))
        grid.scrollToTop()

    def _box(self, signature: str, about: LogColumn) -> QComboBox:
        box = _MeaningBox()
        box.addItems(list(MEANINGS))
        box.setMaxVisibleItems(17)
        box.setAccessibleName(f"Meaning of {about.title or f'column {about.index + 1}'}")
        box.textActivated.connect(
            lambda text: self.chosen.emit(signature, about.index, MEANINGS[text])
        )
        return box

    def _forget(self) -> None:
        self.forgotten.emit(self._tables[self.picker.currentIndex()].table.signature)


class _MeaningBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the table must not change a meaning under the pointer."""
        event.ignore()


def _described(understood: Understood) -> str:
    table = understood.table
    if understood.refusal:
        state = "cannot be read"
    elif understood.unanswered:
        state = "needs an answer"
    elif understood.readings:
        state = count(understood.readings, "reading")
    else:
        state = (
            f"details of {count(understood.people, 'person', 'people')}"
            if understood.people
            else "not used"
        )
    source = f" ({table.source.name})" if table.source.name and not understood.refusal else ""
    return f"{table.place}{source}: {state}"


def _shown(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return f"{long_date(cell)} {cell:%H:%M}"
    return long_date(cell) if isinstance(cell, date) else text_of(cell)[:100]
