"""What all charts share: the window's colours, and calendar dates along the bottom."""

from __future__ import annotations

from datetime import date
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from ba_desktop.framework.arrays import Floats

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, GREY = "#0072B2", "#E69F00", "#009E73", "#888888"
_DAY_SECONDS = 86_400

pg.setConfigOptions(antialias=True)


def times(start: date, count: int) -> Floats:
    """Where `count` days from `start` fall on a chart's date axis."""
    return ((start - date(1970, 1, 1)).days + np.arange(count, dtype=float)) * _DAY_SECONDS


def dashed(colour: str, width: float = 1.5) -> Any:
    return pg.mkPen(colour, width=width, style=Qt.PenStyle.DashLine)


class Chart(pg.PlotWidget):
    def __init__(self, name: str, dated: bool = True) -> None:
        super().__init__(axisItems={"bottom": pg.DateAxisItem(utcOffset=0)} if dated else None)
        self.setAccessibleName(name)
        self.setBackground(self.palette().base().color())
        self.setMenuEnabled(False)
        self.setMouseEnabled(x=False, y=False)
        self.hideButtons()
        self.showGrid(x=False, y=True, alpha=0.15)
        for side in ("left", "bottom"):
            self.getAxis(side).setTextPen(self.palette().text().color())
            self.getAxis(side).enableAutoSIPrefix(False)
        self.getAxis("left").setWidth(62)
