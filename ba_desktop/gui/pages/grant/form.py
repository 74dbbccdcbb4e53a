"""The base of the forms that edit a grant. Each field is made from the grant's own records."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLayout, QScrollArea, QWidget

from ba_desktop.core.record import Record
from ba_desktop.grant.terms import SHARES
from ba_desktop.gui.pages.grant.draft import GrantDraft, Keys, View
from ba_desktop.gui.pages.shared.editors import (
    Day,
    Editor,
    Number,
    Paragraphs,
    Percentage,
    ShortNumberField,
    editor_for,
    limits_of,
)
from ba_desktop.gui.pages.shared.form_layout import explained
from ba_desktop.gui.widgets.basic import GAP, STRETCH, Button, Part, column, scrolling
from ba_desktop.gui.widgets.report_view import ReportView

_NUMBER_LETTERS = 14
_FINE_STEPS = {
    "referrals_per_month": 1,
    "loss_percent": 1,
    "utility": 0.01,
    "utility_lost": 0.01,
    "death_ratio": 0.1,
}
"""These are shown to three decimal places, and their arrows move by this much."""


class GrantForm(QWidget):
    """The inputs of one tab. The page puts its `report` beside it."""

    def __init__(self, draft: GrantDraft, view: View) -> None:
        super().__init__()
        self.draft, self.view, self.report = draft, view, ReportView("The grant's results")
        self.editors: dict[Keys, Editor] = {}
        self.lists: dict[Keys, RecordList] = {}

    def lay_out(self, *cards: Part) -> None:
        self._cards = column(*cards, STRETCH, gap=GAP)
        self.setLayout(column(scrolling(self._cards)))

    def editor(self, record: type[Record], *keys: Any) -> Editor:
        """For the field of `record` that is the last of the `keys`."""
        title = record.model_fields[keys[-1]].title
        self.editors[keys] = editor = _editor(record, keys[-1])
        lines = "".join(f", line {key + 1}" for key in keys if isinstance(key, int))
        editor.edited.connect(
            partial(self.draft.change, f"change “{title}”{lines}", keys, merge=True)
        )
        return editor

    def lines(self, record: type[Record], *names: str, within: Keys = ()) -> list[Part]:
        """A line for each of these fields, with its title and its description."""
        fields = {name: record.model_fields[name] for name in names}
        return [
            explained(
                info.title or name, info.description or "", self.editor(record, *within, name)
            )
            for name, info in fields.items()
        ]

    def refresh(self) -> None:
        known = len(self.editors)
        for keys, records in list(self.lists.items()):
            records.show_lines(len(self.draft.value(keys) or ()))
        for keys, editor in self.editors.items():
            if self.draft.value(keys[:-1]) is not None:
                editor.show_value(self.draft.value(keys))
        if len(self.editors) > known:
            for first, second in pairwise(_focusable(self._cards)):
                self.setTabOrder(first, second)
            self.refresh()  # A new line may hold a list of its own.

    def show_results(self) -> None:
        results = self.draft.results
        if results is None or results.view is self.view:
            self.report.show_sections(results.sections if results else ())


class RecordList(QWidget):
    """The lines of a list in the grant, which the designer adds to and removes from."""

    def __init__(
        self,
        form: GrantForm,
        keys: Keys,
        noun: str,
        new: Callable[[int], Record],
        make_line: Callable[[Keys, Button], QWidget],
    ) -> None:
        """`new` is given the record's number, and `make_line` its keys and its Remove button."""
        super().__init__()
        self._form, self._keys, self._noun = form, keys, noun
        self._new, self._make_line = new, make_line
        form.lists[keys] = self
        self.add_button = Button(f"Add a {noun}", self._add, "quiet", "plus")
        self.remove_buttons: list[Button] = []
        self._lines: list[QWidget] = []
        """Spare lines are hidden and not destroyed, because one may be sending the change."""
        self._layout = column(gap=6)
        self.setLayout(whole := column(self._layout, self.add_button, gap=6))
        whole.setAlignment(self.add_button, Qt.AlignmentFlag.AlignLeft)

    def show_lines(self, number: int) -> None:
        for place in range(len(self._lines), number):
            button = Button("", partial(self._remove, place), "quiet", "cross")
            button.setAccessibleName(f"Remove {self._noun} {place + 1}")
            button.setToolTip(f"Remove this {self._noun}")
            self.remove_buttons.append(button)
            self._lines.append(self._make_line((*self._keys, place), button))
            self._layout.addWidget(self._lines[-1])
        for place, line in enumerate(self._lines):
            line.setVisible(place < number)

    def _add(self) -> None:
        draft = self._form.draft
        records = draft.value(self._keys)
        draft.change(f"add a {self._noun}", self._keys, (*records, self._new(len(records) + 1)))
        line = self._lines[len(records)]
        next(_focusable(line.layout())).setFocus(Qt.FocusReason.TabFocusReason)
        if area := self._form.findChild(QScrollArea):
            QTimer.singleShot(0, area, partial(area.ensureWidgetVisible, line))

    def _remove(self, place: int) -> None:
        records = self._form.draft.value(self._keys)
        self.add_button.setFocus()
        kept = records[:place] + records[place + 1 :]
        self._form.draft.change(f"remove a {self._noun}", self._keys, kept)


def _focusable(layout: QLayout | None) -> Iterator[QWidget]:
    """The fields and buttons within a layout, in reading order."""
    for place in range(layout.count() if layout else 0):
        if layout and (item := layout.itemAt(place)):
            widget = item.widget()
            if (
                widget
                and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
                and not widget.focusProxy()
            ):
                yield widget
            else:
                yield from _focusable(widget.layout() if widget else item.layout())


def _editor(record: type[Record], name: str) -> Editor:
    info = record.model_fields[name]
    title, limits = info.title or name, limits_of(info)
    editor: Editor
    if name == "start":
        editor = Day(title)
    elif name == "need":
        return Paragraphs(title)
    elif name in SHARES:
        low = 0.01 if "gt" in limits else 0
        editor = Percentage(ShortNumberField(title, low, 100 * limits["le"], decimals=2))
    elif step := _FINE_STEPS.get(name):
        editor = Number(ShortNumberField(title, limits.get("ge", 0.001), limits["le"], 3, step))
    else:
        editor = editor_for(info)
    if isinstance(editor, Number):
        editor.set_letters(_NUMBER_LETTERS)
        editor.field.setGroupSeparatorShown(True)
    return editor
