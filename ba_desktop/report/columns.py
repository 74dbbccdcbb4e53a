"""The columns and cells of every table: in the window, the terminal, Excel and PDF."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from operator import itemgetter
from typing import Any, NamedTuple

from ba_desktop.report.formats import TEXT, Format


class Tone(StrEnum):
    """What a colour means. Each value is the name of one of the window's colours."""

    NEUTRAL = "muted"
    INFO = "accent"
    GOOD = "good"
    WARNING = "warning"
    DANGER = "danger"


class Cell(NamedTuple):
    text: str = ""
    value: Any = None
    """The number, date or time behind the text. Excel stores it, and the window sorts by it."""
    tone: Tone | None = None
    icon: str = ""
    tip: str = ""
    drawing: Callable[..., None] | None = None
    """The window calls this with a painter, a box and its colours, in place of writing the text."""
    format: Format | None = None
    """Set where it differs from the column's."""
    ends: tuple[float, float] | None = None
    """The low and high ends of the value's range. Excel gives each a column of its own."""

    @property
    def stacked_text(self) -> str:
        """With any range on a line of its own, for a narrow column."""
        return self.text.replace(" (", "\n(", 1) if self.ends else self.text

    @staticmethod
    def of(value: Any, format: Format = TEXT, tone: Tone | None = None) -> Cell:
        """`value` is text, a number, a date, a time, None, or a tuple of mean, low and high."""
        if isinstance(value, Cell):
            return value
        if value is None:
            return Cell("", tone=tone)
        if isinstance(value, str):
            return Cell(str(value), tone=tone)
        if isinstance(value, tuple):
            mean, low, high = map(format.text, value)
            text = mean if low == high else f"{mean} ({low} to {high})"
            return Cell(text, value[0], tone, format=format, ends=(value[1], value[2]))
        return Cell(format.text(value), value, tone, format=format)


@dataclass(frozen=True)
class Column:
    title: str | date
    value: Callable[[Any], Any] = lambda row: None
    """Is given a row of the table, and returns a `Cell` or whatever `Cell.of` takes."""
    width: int = 0
    """In letters. Columns without a width share the spare room."""
    tip: str = ""
    format: Format = TEXT
    editable: bool = False
    """Whether people fill it in. Excel colours it yellow, and a printed table gets boxes."""

    @property
    def heading(self) -> str:
        return self.title if isinstance(self.title, str) else f"{self.title.day} {self.title:%b}"

    def stacked_heading(self, letters: int) -> str:
        """Broken in two at the space nearest its middle, if it is longer than `letters`."""
        title = self.heading
        spaces = [place for place, letter in enumerate(title) if letter == " "]
        if len(title) <= letters or not spaces:
            return title
        middle = min(spaces, key=lambda place: abs(2 * place - len(title)))
        return f"{title[:middle]}\n{title[middle + 1 :]}"

    def cell(self, row: Any) -> Cell:
        return Cell.of(self.value(row), self.format)

    def without_range(self, format: Format | None = None) -> Column:
        """A narrow column of the means alone, whose ranges are in the cells' tips."""

        def mean(row: Any) -> Cell:
            whole = self.cell(row)
            return Cell.of(whole.value, format or self.format)._replace(tip=whole.text)

        return replace(self, value=mean, width=6)


def columns_in_order(*titles: tuple[str, Format]) -> list[Column]:
    """For rows that are tuples, with a value for each title in turn."""
    return [
        Column(title, itemgetter(place), format=format)
        for place, (title, format) in enumerate(titles)
    ]
