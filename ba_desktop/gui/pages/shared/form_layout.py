"""Fields in cards, each beside the line that explains it."""

from __future__ import annotations

from PySide6.QtWidgets import QLayout, QWidget

from ba_desktop.gui.widgets.basic import (
    GAP,
    STRETCH,
    Card,
    Grow,
    Part,
    column,
    equal_row,
    hint,
    holder,
    label,
    row,
    scrolling,
)


def explained(title: str, description: str, editor: QWidget) -> Part:
    editor.setAccessibleDescription(description)
    return row(Grow(described(title, description)), editor, gap=14)


def described(title: str, description: str) -> QLayout:
    words = column(label(title, bold=True), gap=0)
    if description:
        words.addWidget(hint(description))
    return words


def field_card(title: str, *lines: Part) -> Card:
    card = Card(title, *lines, STRETCH)
    card.body.setSpacing(11)
    return card


def two_columns(left: list[Card], right: list[Card]) -> QWidget:
    both = equal_row(*(holder(column(*cards, gap=GAP)) for cards in (left, right)))
    return scrolling(both)
