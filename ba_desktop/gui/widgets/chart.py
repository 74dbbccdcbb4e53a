"""What all charts share: the theme, calendar dates, a key and a read-out under the pointer."""

from __future__ import annotations

import html
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QGuiApplication, QMouseEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QFrame

from ba_desktop.core.arrays import Floats
from ba_desktop.gui.widgets.basic import Card, Grow, column, hint, label
from ba_desktop.gui.widgets.legend import Legend, LegendEntry
from ba_desktop.gui.widgets.theme import Colours, colours, faded

Values = Floats | Sequence[float]
Colour = str | QColor
AXIS_WIDTH = 68

pg.setConfigOptions(antialias=True)


def times(start: date, count: int) -> Floats:
    """Where `count` days from `start` fall on a dated chart, which counts in `date.toordinal`."""
    return start.toordinal() + np.arange(count, dtype=float)


def pen(colour: Colour, width: float = 2.0, dashed: bool = False) -> QPen:
    """A width of 0 is a hairline, which is by far the fastest to draw."""
    screen = QGuiApplication.primaryScreen()
    pixels = max(width * screen.devicePixelRatio(), 1)  # A chart's pens ignore the screen's scale.
    result: QPen = pg.mkPen(colour, width=pixels, dash=[4, 4] if dashed else None)
    return result


class _NumberAxis(pg.AxisItem):
    """Round numbers, well apart, with separators between thousands."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        room = 26 if self.orientation == "left" else 46
        least = max(abs(high - low), 1e-9) * room / max(size, 2.5 * room)
        steps = 10 ** np.floor(np.log10(least)) * np.array([1, 2, 5, 10])
        return [(float(steps[steps >= least][0]), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{round(value, 9) + 0.0:,.10g}".replace("-", "−") for value in values]


class _DayAxis(pg.AxisItem):
    """A tick on Mondays."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        return [(7 * max(np.ceil((high - low) / 7 * 70 / max(size, 1)), 1), 1)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        days = [date.fromordinal(int(np.clip(value, 1, date.max.toordinal()))) for value in values]
        return [f"{day.day} {day:%b}" for day in days]


class Chart(pg.PlotWidget):
    """Call `reset`, then draw. Whatever is given a `name` appears in the key."""

    pressed = Signal(float)
    """With the x under the pointer, while its button is down."""

    def __init__(self, name: str, dated: bool = True) -> None:
        bottom = _DayAxis("bottom") if dated else _NumberAxis("bottom")
        super().__init__(
            axisItems={"bottom": bottom, "left": _NumberAxis("left")}, enableMenu=False
        )
        self.key = Legend()
        self._dressed: tuple[Colours, str, str] | None = None
        self.read_out: Callable[[float, float], str] | None = None
        """Plain text for the pointer's place, in the chart's own units."""
        self.tip, self._crosshair = label(wrap=False), QFrame()
        for overlay, style in ((self._crosshair, "crosshair"), (self.tip, "readOut")):
            overlay.setParent(self)
            overlay.setObjectName(style)
            overlay.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.message = hint()
        self.message.setObjectName("chartMessage")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(self.message))
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(200, 90)
        self.setMouseEnabled(x=False, y=False)
        self.hideButtons()
        self.showGrid(x=False, y=True, alpha=0.4)
        self.getAxis("left").setWidth(AXIS_WIDTH)
        self.reset()

    def reset(self, left: str = "", bottom: str = "") -> None:
        """Empty the chart, take on the theme and title the axes."""
        theme = colours()
        self.clear()
        self.key.show_entries([])
        self._hide_read_out()
        self.message.hide()
        if self._dressed == (theme, left, bottom):
            return
        self._dressed = theme, left, bottom
        self.setBackground(theme.card)
        for side, title in (("left", left), ("bottom", bottom)):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.card if side == "left" else theme.control_border)
            axis.setTickPen(theme.control_border)
            axis.setTextPen(theme.muted)
            axis.setStyle(tickLength=0 if side == "left" else 4, tickTextOffset=6)
            axis.setLabel(html.escape(title), color=theme.muted)
            axis.showLabel(bool(title))
            axis.setZValue(-1000)
            axis.resizeEvent()  # Which centres the title.

    def say(self, text: str) -> None:
        """Show words in place of the chart, until the next `reset`."""
        self.reset()
        self.message.setText(text)
        self.message.show()

    def line(
        self,
        x: Values,
        y: Values,
        colour: Colour,
        name: str = "",
        width: float = 2.0,
        dashed: bool = False,
    ) -> Any:
        """NaN makes a break."""
        stroke = pen(colour, width, dashed)
        curve = pg.PlotCurveItem(np.asarray(x), np.asarray(y), pen=stroke, connect="finite")
        return self._add(curve, LegendEntry(name, pen=stroke))

    def band(self, x: Values, low: Values, high: Values, colour: str, name: str = "") -> Any:
        edges = [pg.PlotCurveItem(np.asarray(x), np.asarray(y), pen=None) for y in (low, high)]
        brush = QBrush(faded(colour, 0.18))
        return self._add(pg.FillBetweenItem(*edges, brush=brush), LegendEntry(name, brush=brush))

    def dots(
        self, x: Values, y: Values, colour: Colour, name: str = "", symbol: str = "o", size: int = 7
    ) -> Any:
        """`symbol` is one of pyqtgraph's: o, s, d, t, t1, x, +, star."""
        brush = QBrush(QColor(colour))
        item = pg.ScatterPlotItem(x=x, y=y, symbol=symbol, size=size, pen=None, brush=brush)
        return self._add(item, LegendEntry(name if len(x) else "", brush=brush, symbol=symbol))

    def bars(
        self, x: Values, heights: Values, colour: Colour, name: str = "", width: float = 0.8
    ) -> Any:
        brush = QBrush(QColor(colour))
        item = pg.BarGraphItem(x=x, height=heights, width=width, pen=pg.mkPen(None), brush=brush)
        return self._add(item, LegendEntry(name, brush=brush)) if len(x) else item

    def level(self, y: float, colour: Colour, name: str = "") -> Any:
        """A dashed line right across."""
        stroke = pen(colour, 1.5, dashed=True)
        return self._add(pg.InfiniteLine(y, angle=0, pen=stroke), LegendEntry(name, pen=stroke))

    def mark(self, x: float, text: str = "") -> Any:
        """An upright line, with a word at its top."""
        line = pg.InfiniteLine(x, pen=pen(colours().grey, 1))
        if text:
            caption = pg.InfLineLabel(
                line, position=1, color=colours().muted, anchors=[(0, 0), (1, 0)]
            )
            caption.setFormat(text.replace("{", "{{").replace("}", "}}"))
        return self._add(line, LegendEntry(""))

    def sizeHint(self) -> QSize:
        return QSize(200, 90)

    def _place_of(self, event: QMouseEvent) -> Any:
        """In the chart's own units."""
        return self.getViewBox().mapSceneToView(self.mapToScene(event.position().toPoint()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.pressed.emit(self._place_of(event).x())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """pyqtgraph's scene never saw the press."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        pointer, box = event.position().toPoint(), self.getPlotItem().getViewBox()
        area = self.mapFromScene(box.sceneBoundingRect()).boundingRect()
        place = self._place_of(event)
        inside = area.contains(pointer)
        text = self.read_out(place.x(), place.y()) if self.read_out and inside else ""
        if not text:
            self._hide_read_out()
            return
        self.tip.setText(text)
        self.tip.adjustSize()
        size = self.tip.size()
        fits = pointer.x() + 14 + size.width() < self.width()
        left = pointer.x() + 14 if fits else max(pointer.x() - 14 - size.width(), 0)
        self.tip.move(QPoint(left, max(min(pointer.y() + 14, self.height() - size.height()), 0)))
        self._crosshair.setGeometry(pointer.x(), area.top(), 1, area.height())
        self._crosshair.show()
        self.tip.show()

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._hide_read_out()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The page scrolls instead.

    def _add(self, item: Any, entry: LegendEntry) -> Any:
        self.addItem(item)
        if entry.name:
            self.key.show_entries([*self.key.entries, entry])
        return item

    def _hide_read_out(self) -> None:
        self.tip.hide()
        self._crosshair.hide()


def chart_card(title: str, chart: Chart) -> Card:
    card = Card(title, chart.key, Grow(chart))
    card.body.setSpacing(4)
    return card
