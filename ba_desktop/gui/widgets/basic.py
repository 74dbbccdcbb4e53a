"""The small parts that pages are built from. None of them reads its text as markup."""

from __future__ import annotations

import html
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeVar

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QFont, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from ba_desktop.gui.widgets.icons import icon, paint_icon
from ba_desktop.gui.widgets.theme import Colours, Tone, colours

GAP = 12
"""Between cards."""
STRETCH = None
"""In a `row` or `column`, the place that takes up spare room."""


class Grow(NamedTuple):
    """In a `row` or `column`, a part that takes up spare room, in proportion to its `share`."""

    part: QWidget | QLayout
    share: int = 1


Part = QWidget | QLayout | Grow | None
Box = TypeVar("Box", bound=QBoxLayout)
_TONE_ICONS = {Tone.GOOD: "done", Tone.WARNING: "warning", Tone.DANGER: "flag"}


def row(*parts: Part, gap: int = 8) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, gap)


def column(*parts: Part, gap: int = 8) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, gap)


def equal_row(*cards: QWidget) -> QHBoxLayout:
    return row(*map(Grow, cards), gap=GAP)


def _filled(box: Box, parts: tuple[Part, ...], gap: int) -> Box:
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(gap)
    for part in parts:
        item, share = part if isinstance(part, Grow) else (part, 0)
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QWidget):
            box.addWidget(item, share)
        else:
            box.addLayout(item, share)
    return box


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(layout: QLayout) -> QScrollArea:
    """For content that may be taller than a small screen."""
    area, content = QScrollArea(widgetResizable=True), holder(layout)
    content.setObjectName("scrolled")
    area.setWidget(content)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def label(
    text: str = "",
    scale: float = 1.0,
    bold: bool = False,
    tone: Tone | None = None,
    wrap: bool = True,
) -> QLabel:
    result = QLabel(text, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)
    font = result.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    result.setFont(font)
    result.setProperty("tone", str(tone or ""))
    return result


def hint(text: str = "", wrap: bool = True) -> QLabel:
    """A line of explanation, quieter than what it explains."""
    return label(text, tone=Tone.NEUTRAL, wrap=wrap)


def set_tone(widget: QWidget, tone: Tone | None) -> None:
    if widget.property("tone") != (name := str(tone or "")):
        widget.setProperty("tone", name)
        widget.style().polish(widget)


def plain_tip(text: str) -> str:
    """Tool tips guess whether they hold markup, so users' text is escaped for them."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def commit_typing() -> None:
    """Take up a value that was typed without Enter, before a command acts on the old one."""
    field = QApplication.focusWidget()
    if isinstance(field, QAbstractSpinBox):
        field.interpretText()
    elif isinstance(field, QLineEdit) and field.isModified():
        viewport = field.parent()
        view = viewport.parent() if viewport else None
        if isinstance(view, QAbstractItemView):
            view.commitData(field)
            view.closeEditor(field, QAbstractItemDelegate.EndEditHint.NoHint)
            QApplication.sendPostedEvents(view, QEvent.Type.MetaCall)
        else:
            field.editingFinished.emit()


class Button(QPushButton):
    def __init__(
        self,
        text: str,
        action: Callable[[], object] | None = None,
        kind: Literal[
            "plain", "primary", "quiet", "chip", "menu", "tile", "switch", "page"
        ] = "plain",
        icon: str = "",
        tone: Tone | None = None,
    ) -> None:
        super().__init__(text)
        self._icon, self._tone = icon, tone
        self._theme: Colours | None = None
        self.setProperty("kind", kind)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._colour_icon()
        self.pressed.connect(commit_typing)
        if action:
            self.clicked.connect(lambda: action())

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange:
            self._colour_icon()

    def _colour_icon(self) -> None:
        if self._icon and self._theme is not colours():
            self._theme = theme = colours()
            by_kind = {"primary": theme.on_accent, "quiet": theme.accent}
            colour = by_kind.get(self.property("kind"), theme.of(self._tone or Tone.NEUTRAL))
            space = 3 if self.text() else 0
            self.setIconSize(QSize(16 + space, 16))
            self.setIcon(icon(self._icon, colour, space=space))


def key_action(view: QWidget, text: str, key: str, run: Callable[[], object]) -> QAction:
    """An action that `key` triggers while `view` has the focus.

    Backspace does what Del does, because it is what a Mac laptop's delete key sends.
    """
    action = QAction(text, view)
    keys = [key, "Backspace"] if key == "Del" else [key]
    action.setShortcuts([QKeySequence(name) for name in keys])
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    action.triggered.connect(lambda: run())
    view.addAction(action)
    return action


class Glyph(QWidget):
    """An icon on its own."""

    def __init__(self, name: str, tone: Tone = Tone.NEUTRAL, size: int = 18) -> None:
        super().__init__()
        self.setFixedSize(size, size)
        self.show_icon(name, tone)

    def show_icon(self, name: str, tone: Tone) -> None:
        self._name, self._tone = name, tone
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_icon(painter, self._name, colours().of(self._tone), QRectF(self.rect()))


class Card(QFrame):
    """A panel. Its `parts` go under the title, in `body`, and its `tools` to the right of it."""

    def __init__(self, title: str = "", *parts: Part, tools: Sequence[Part] = ()) -> None:
        super().__init__()
        self.heading = label(title, 1.08, bold=True, wrap=False)
        self.header = row(self.heading, STRETCH, *tools)
        self.body = column(self.header, *parts)
        self.body.setContentsMargins(14, 12, 14, 12)
        self.setLayout(self.body)
        self.heading.setVisible(bool(title))


class Figure(Card):
    """One headline number, with what it is above and what it means below."""

    def __init__(self, caption: str, scale: float = 1.9) -> None:
        self.caption, self.detail = hint(caption, wrap=False), hint()
        self.value = label("–", scale, bold=True, wrap=False)
        super().__init__("", self.caption, self.value, self.detail, STRETCH)
        self.body.setSpacing(1)
        self.body.setContentsMargins(14, 10, 14, 10)

    def show_value(self, value: str, detail: str = "", tone: Tone | None = None) -> None:
        self.value.setText(value)
        self.detail.setText(detail)
        set_tone(self.value, tone)
        self.setAccessibleName(f"{self.caption.text()}: {value}. {detail}")


class Banner(QFrame):
    """A message that needs no answer. It is hidden while it has nothing to say."""

    def __init__(self, *buttons: QWidget) -> None:
        super().__init__()
        self._glyph, self.message = Glyph("info"), label()
        self.setLayout(line := row(self._glyph, Grow(self.message), *buttons, gap=10))
        line.setContentsMargins(12, 6, 8, 6)
        self.hide()

    def say(self, text: str, tone: Tone = Tone.INFO) -> None:
        self.message.setText(text)
        self._glyph.show_icon(_TONE_ICONS.get(tone, "info"), tone)
        set_tone(self, tone)
        self.setVisible(bool(text))


class EmptyState(QWidget):
    """What stands in for content that is not there yet, and says how to get it."""

    def __init__(self, icon: str, title: str = "", text: str = "", *buttons: QWidget) -> None:
        super().__init__()
        self.heading, self.text = label(title, 1.35, bold=True), hint(text)
        for words in (self.heading, self.text):
            words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        glyph = row(STRETCH, Glyph(icon, Tone.INFO, 44), STRETCH)
        middle = holder(column(glyph, self.heading, self.text, row(STRETCH, *buttons, STRETCH)))
        middle.setMaximumWidth(460)
        across = row(STRETCH, Grow(middle, 100), STRETCH)
        self.setLayout(column(STRETCH, across, STRETCH))

    def say(self, title: str, text: str) -> None:
        self.heading.setText(title)
        self.text.setText(text)
