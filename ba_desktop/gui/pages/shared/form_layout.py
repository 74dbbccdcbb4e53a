"""Fields in cards, each beside the line that explains it."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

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
    return row(Grow(column(label(title, bold=True), hint(description), gap=0)), editor, gap=14)


def field_card(title: str, *lines: Part) -> Card:
    card = Card(title, *lines, STRETCH)
    card.body.setSpacing(11)
    return card


def two_columns(left: list[Card], right: list[Card]) -> QWidget:
    both = equal_row(*(holder(column(*cards, gap=GAP)) for cards in (left, right)))
    return scrolling(both)
