"""The questions that files leave open, each with a box for its answer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout

from ba_desktop.files.logs.answers import (
    Answers,
    DateOrder,
    FileUnit,
    Question,
    SameDay,
    Stones,
    Topic,
)
from ba_desktop.files.logs.merging.result import Understood
from ba_desktop.files.logs.readings.clocks import zone_names
from ba_desktop.files.logs.sheet import Origin
from ba_desktop.gui.widgets.basic import Button, Card, Glyph, hint, label, scrolling
from ba_desktop.gui.widgets.theme import Tone

_OPTIONS: dict[Topic, dict[str, object]] = {
    Topic.WEIGHT_UNIT: {
        "Kilograms": FileUnit.KG,
        "Pounds": FileUnit.LB,
        "Stones": FileUnit.ST,
        "Ounces": FileUnit.OZ,
    },
    Topic.DATE_ORDER: {
        "Day first (31/01/2025)": DateOrder.DMY,
        "Month first (01/31/2025)": DateOrder.MDY,
    },
    Topic.STONES: {"Stones and pounds": Stones.POUNDS, "Decimal stones": Stones.DECIMAL},
    Topic.SAME_DAY: {"Combine them": SameDay.COMBINE, "Leave those days out": SameDay.SKIP},
}
_VISIBLE_ROWS = 4
_SHORT_QUESTION = 140
"""In characters. A longer one needs more lines than its box is high."""


def key_of(table: Understood, question: Question) -> tuple[str, Topic]:
    """A file is asked each thing once, and so are all tables with the same headings."""
    if question.topic is Topic.COLUMNS:
        return f"{table.table.signature} {question.text}", question.topic
    return table.table.sheet.origin.key, question.topic


class Questions(Card):
    """Nothing is chosen in advance: an answer that nobody gave would be a guess."""

    answered = Signal()
    columns_chosen = Signal(str, object, object)
    """With the table's signature, the `Question`, and the `ColumnAnswer` that was chosen."""

    def __init__(self, known_ids: Sequence[str]) -> None:
        self._grid = QGridLayout()
        self._area = scrolling(self._grid)
        super().__init__("", self._area)
        self._known_ids = known_ids
        self.boxes: dict[tuple[str, Topic], QComboBox] = {}
        self.for_all: dict[tuple[str, Topic], Button] = {}
        self._marks: dict[tuple[str, Topic], Glyph] = {}
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(2, 1)
        self._grid.setHorizontalSpacing(10)
        self.hide()

    def show_for(self, tables: Sequence[Understood]) -> None:
        """Rows stay once they are shown, so that an answer can be changed."""
        waiting = set()
        for understood in tables:
            origin = understood.table.sheet.origin
            for question in () if understood.refusal else understood.questions:
                key = key_of(understood, question)
                if key not in self.boxes and not question.answered:
                    self._add(key, origin, question, understood.table.signature)
                if question in understood.unanswered:
                    waiting.add(key)
        for key, mark in self._marks.items():
            mark.show_icon(*(("warning", Tone.WARNING) if key in waiting else ("done", Tone.GOOD)))
            mark.setVisible(key in waiting or bool(self.boxes[key].currentText()))
        self._offer_for_all()
        if self.boxes:
            height = next(iter(self.boxes.values())).sizeHint().height() + 12
            if any(len(box.accessibleName()) > _SHORT_QUESTION for box in self.boxes.values()):
                height += 2 * self.fontMetrics().lineSpacing()
            self._area.setFixedHeight(min(len(self.boxes), _VISIBLE_ROWS) * height)
            self.show()

    def by_file(self) -> dict[str, Answers]:
        answers: dict[str, Answers] = {}
        for (file, topic), box in self.boxes.items():
            if topic is Topic.COLUMNS:
                continue
            text = box.currentText().strip()
            given = _OPTIONS[topic].get(text) if topic in _OPTIONS else text
            answers[file] = replace(answers.get(file, Answers()), **{topic.value: given or None})  # type: ignore[arg-type]
        return answers

    def _add(
        self, key: tuple[str, Topic], origin: Origin, question: Question, signature: str
    ) -> None:
        row, box = len(self.boxes), QComboBox()
        name = origin.label if origin.key.endswith(origin.name) else origin.label.partition("/")[0]
        box.addItems(self._labels(question))
        box.setAccessibleName(f"{name}: {question.text}")
        box.setFixedWidth(box.fontMetrics().horizontalAdvance("0" * 28))
        box.setEditable(question.topic is Topic.PARTICIPANT)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.setCurrentIndex(-1)
        if line := box.lineEdit():
            line.setPlaceholderText("Participant id")
            box.setCompleter(None)  # type: ignore[arg-type]  # It would turn A1 into A10.
        else:
            box.setPlaceholderText("Choose…" if question.required else "Optional…")
        if question.options:
            box.currentIndexChanged.connect(partial(self._choose, signature, question))
        else:
            box.currentTextChanged.connect(self._changed)
        self.boxes[key], self._marks[key] = box, Glyph("warning", Tone.WARNING)
        self.for_all[key] = Button("Same for the rest", lambda: self._copy(key), "quiet")
        self.for_all[key].setAutoDefault(False)
        shown = hint(name if len(name) < 40 else f"…{name[-38:]}", wrap=False)
        parts = self._marks[key], shown, label(question.text, wrap=True), self.for_all[key], box
        for place, part in enumerate(parts):
            self._grid.addWidget(part, row, place)

    def _labels(self, question: Question) -> list[str]:
        if question.topic is Topic.TIME_ZONE:
            return zone_names()
        if question.options:
            return [option.label for option in question.options]
        return list(_OPTIONS.get(question.topic, self._known_ids))

    def _choose(self, signature: str, question: Question, at: int) -> None:
        self.columns_chosen.emit(signature, question, question.options[at])

    def _changed(self) -> None:
        self._offer_for_all()
        self.answered.emit()

    def _offer_for_all(self) -> None:
        empty = {topic for (_, topic), box in self.boxes.items() if not box.currentText()}
        empty.discard(Topic.COLUMNS)
        for key, button in self.for_all.items():
            button.setVisible(key[1] in empty and bool(self.boxes[key].currentText()))

    def _copy(self, key: tuple[str, Topic]) -> None:
        for (_, topic), box in self.boxes.items():
            if topic is key[1] and not box.currentText():
                box.blockSignals(True)
                box.setCurrentText(self.boxes[key].currentText())
                box.blockSignals(False)
        self._changed()
