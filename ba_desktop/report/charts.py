"""A chart as data. Shapes differ as well as colours, for black-and-white printers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from enum import Enum, StrEnum, auto
from functools import lru_cache
from typing import NamedTuple

from ba_desktop.core.arrays import Floats
from ba_desktop.core.words import short_date

Numbers = Floats | Sequence[float]


class Hue(StrEnum):
    """Okabe and Ito's palette, which colour-blind readers can tell apart, as it is on white."""

    BLUE = "#0072B2"
    ORANGE = "#E69F00"
    GREEN = "#009E73"
    VERMILION = "#D55E00"
    PURPLE = "#CC79A7"
    SKY = "#56B4E9"
    GREY = "#8793A3"
    TEXT = "#182333"


class SeriesStyle(Enum):
    LINE = auto()
    DASHED = auto()
    DOTS = auto()
    BARS = auto()
    BAND = auto()
    """The area between the series' `ends`."""
    EVENTS = auto()
    """A triangle on the bottom axis at each x."""
    DIVIDER = auto()
    """An upright line at each x, with the series' name beside it."""


class ChartSeries(NamedTuple):
    name: str
    """Shown in the key, unless it is empty."""
    style: SeriesStyle
    hue: Hue
    x: Numbers
    y: Numbers = ()
    """NaN leaves a point out."""
    ends: tuple[Numbers, Numbers] | None = None
    """The low and high at each x: the edges of a band, or else error bars."""
    symbol: str = ""
    """A shape at each point, by pyqtgraph's name for it: o, s, d, t, t1, p, x, + or star."""
    bar_width: float = 1
    captions: Sequence[str] = ()
    """What the window says when the pointer is near each point."""


@dataclass(frozen=True)
class ReportChart:
    series: Sequence[ChartSeries]
    x_range: tuple[float, float]
    x_labels: Mapping[float, str]
    """By position. As many are shown as fit."""
    y_range: tuple[float, float]
    """It is widened to round numbers."""
    y_unit: str = ""
    """Written after each number on the side."""
    least_y_step: float = 0
    has_y_axis: bool = True
    x_title: str = ""
    y_title: str = ""
    height: float = 180
    """On paper, in points."""


@lru_cache
def week_labels(days: int, start: date | None = None, offset: float = 0) -> Mapping[float, str]:
    """A label for every seventh day: its date if there is a `start`, or else its week's number."""

    def label(day: int) -> str:
        if start is None:
            return f"Week {day // 7}"
        on = start + timedelta(day)
        return f"{on:%b %Y}" if days > 400 else short_date(on)

    return {day + offset: label(day) for day in range(0, int(days - offset) + 1, 7)}
