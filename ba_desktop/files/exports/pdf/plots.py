"""Painting a chart on a page or a picture. Lengths are in points."""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from ba_desktop.files.exports.pdf.lettering import Align, font, width_of
from ba_desktop.files.text import printable
from ba_desktop.report.charts import ChartSeries, Numbers, ReportChart, SeriesStyle
from ba_desktop.report.colours import MUTED, RULE

_AXIS_WIDTH, _LINE_HEIGHT, _SAMPLE_WIDTH = 40, 13, 18
_LONGEST_NAME = 40
_CENTRED_UNCLIPPED = Align.AlignVCenter.value | Qt.TextFlag.TextDontClip.value
_SHAPES = {
    "o": (12, 1, 0),
    "s": (4, 1, 45),
    "d": (4, 1, 0),
    "p": (5, 1, 0),
    "t": (3, 1, 180),
    "t1": (3, 1, 0),
    "t2": (3, 1, 90),
    "t3": (3, 1, 270),
    "star": (10, 0.45, 0),
    "+": (8, 0.3, 0),
    "x": (8, 0.3, 45),
}
"""For each symbol: its corners, how far out every second one is, and its turn in degrees."""


def round_ticks(low: float, high: float, most: int, least_step: float = 0) -> list[float]:
    """Evenly spaced round numbers, from at or under `low` to at or over `high`."""
    rough = max((high - low) / most, least_step, 1e-3)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * size for size in (1, 2, 5, 10) if power * size >= rough)
    first = math.floor(low / step)
    return [step * n for n in range(first, max(math.ceil(high / step), first + 1) + 1)]


def paint_chart(painter: QPainter, chart: ReportChart, box: QRectF) -> None:
    painter.save()
    painter.setFont(font(8))
    plot = _Plot(painter, chart, box)
    plot.paint_axes()
    for series in chart.series:
        plot.paint_series(series)
    painter.restore()


class _Plot:
    def __init__(self, painter: QPainter, chart: ReportChart, box: QRectF) -> None:
        self._painter, self._chart = painter, chart
        key_height = self._paint_key(box.adjusted(_AXIS_WIDTH, 0, 0, 0))
        above = 6 + (_LINE_HEIGHT if chart.y_title else 0)
        below = key_height + _LINE_HEIGHT * (2 if chart.x_title else 1) + 6
        self._area = box.adjusted(_AXIS_WIDTH, above, -4, -below)
        most = int(np.clip(self._area.height() // 18, 3, 7))
        self._ticks = round_ticks(*chart.y_range, most, chart.least_y_step)

    def paint_axes(self) -> None:
        chart, area = self._chart, self._area
        ticks = self._ticks if chart.has_y_axis else []
        lefts = self._points([chart.x_range[0]] * len(ticks), ticks)
        self._lines([QLineF(left, QPointF(area.right(), left.y())) for left in lefts], RULE, 0.4)
        for tick, left in zip(ticks, lefts, strict=True):
            label = f"{tick:,.10g}{chart.y_unit}".replace("-", "−")
            self._write(label, left.x() - 5, left.y(), Align.AlignRight)
        widest = width_of(self._painter, max(chart.x_labels.values(), key=len, default=""))
        every = math.ceil(len(chart.x_labels) * (widest + 14) / area.width()) or 1
        places = list(chart.x_labels)[::every]
        feet = self._feet(places)
        self._lines([QLineF(foot, foot + QPointF(0, 3)) for foot in feet], MUTED, 0.6)
        for x, foot in zip(places, feet, strict=True):
            self._write(chart.x_labels[x], foot.x(), foot.y() + 10, Align.AlignHCenter)
        self._write(chart.x_title, area.center().x(), area.bottom() + 23, Align.AlignHCenter)
        self._write(chart.y_title, area.left() - _AXIS_WIDTH, area.top() - _LINE_HEIGHT)

    def paint_series(self, series: ChartSeries) -> None:
        area, style = self._area, series.style
        if style is SeriesStyle.DIVIDER:
            for foot in self._feet(series.x):
                self._lines([QLineF(foot, QPointF(foot.x(), area.top()))], MUTED, 0.6)
                is_on_right = foot.x() > area.center().x()
                side, gap = (Align.AlignRight, -4) if is_on_right else (Align.AlignLeft, 4)
                self._write(series.name, foot.x() + gap, foot.y() - 7, side)
        elif style is SeriesStyle.EVENTS:
            self._mark(series, [foot - QPointF(0, 2) for foot in self._feet(series.x)])
        elif style is SeriesStyle.BARS:
            low, high = self._chart.x_range
            half = 0.4 * series.bar_width * area.width() / (high - low)
            self._fill(series)
            floor, tops = area.bottom(), self._places(series.x, series.y)
            self._painter.drawRects([QRectF(x - half, y, 2 * half, floor - y) for x, y in tops])
        else:
            lows, highs = (self._points(series.x, end) for end in series.ends or ((), ()))
            if style is SeriesStyle.BAND:
                self._fill(series)
                self._painter.drawPolygon(lows + highs[::-1])
                return
            self._lines(list(map(QLineF, lows, highs)), series.hue, 0.5)
            self._mark(series, self._points(series.x, series.y))

    def _paint_key(self, box: QRectF) -> float:
        """Name the series at the foot of `box`, and return the height that this takes."""
        entries, x, lines = [], box.right(), 0
        for series in self._chart.series:
            if series.name and len(series.x) and series.style is not SeriesStyle.DIVIDER:
                name = printable(series.name)[:_LONGEST_NAME]
                width = _SAMPLE_WIDTH + width_of(self._painter, name) + 12
                if x + width > box.right():
                    x, lines = box.left(), lines + 1
                entries.append((series, name, x, lines))
                x += width
        for series, name, x, line in entries:
            y = box.bottom() - _LINE_HEIGHT * (lines - line + 0.5)
            self._write(name, x + _SAMPLE_WIDTH, y)
            if series.style in (SeriesStyle.BARS, SeriesStyle.BAND):
                self._fill(series)
                self._painter.drawRect(QRectF(x + 2, y - 4, 12, 8))
            else:
                self._mark(series._replace(symbol=""), [QPointF(x, y), QPointF(x + 14, y)], False)
                self._mark(series, [QPointF(x + 7, y)])
        return _LINE_HEIGHT * lines

    def _mark(self, series: ChartSeries, points: list[QPointF], with_symbols: bool = True) -> None:
        """Join the points if the series is a line, and put its symbol on each if it has one."""
        if series.style in (SeriesStyle.LINE, SeriesStyle.DASHED):
            pen = QPen(QColor(series.hue), 1.5, c=Qt.PenCapStyle.FlatCap)
            if series.style is SeriesStyle.DASHED:
                pen.setStyle(Qt.PenStyle.DashLine)
            self._painter.setPen(pen)
            self._painter.drawPolyline(points)
        if not with_symbols:
            return
        self._fill(series)
        symbol = "t1" if series.style is SeriesStyle.EVENTS else series.symbol
        for point in points:
            if symbol:
                self._painter.drawPolygon(_shape(symbol).translated(point))
            elif series.style is SeriesStyle.DOTS:
                self._painter.drawEllipse(point, 1.8, 1.8)

    def _fill(self, series: ChartSeries) -> None:
        colour = QColor(series.hue)
        colour.setAlphaF(0.22 if series.style is SeriesStyle.BAND else 1)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour)

    def _lines(self, lines: list[QLineF], colour: str, width: float) -> None:
        self._painter.setPen(QPen(QColor(colour), width))
        self._painter.drawLines(lines)

    def _write(self, text: str, x: float, y: float, side: Align = Align.AlignLeft) -> None:
        """The text starts at `x`, ends there or is centred on it, as `side` says."""
        self._painter.setPen(QColor(MUTED))
        self._painter.drawText(QRectF(x, y, 0.01, 0.01), side.value | _CENTRED_UNCLIPPED, text)

    def _feet(self, x: Numbers) -> list[QPointF]:
        return self._points(x, [self._ticks[0]] * len(x))

    def _points(self, x: Numbers, y: Numbers) -> list[QPointF]:
        return [QPointF(*place) for place in self._places(x, y)]

    def _places(self, x: Numbers, y: Numbers) -> list[tuple[float, float]]:
        """A value beyond the axis is drawn at its end."""
        area, ticks = self._area, self._ticks
        across = np.interp(x, self._chart.x_range, (area.left(), area.right())).tolist()
        down = np.interp(y, (ticks[0], ticks[-1]), (area.bottom(), area.top())).tolist()
        return [at for at in zip(across, down, strict=False) if not math.isnan(at[1])]


@cache
def _shape(symbol: str) -> QPolygonF:
    corners, inner, turn = _SHAPES[symbol]
    radius = 3 if corners == 12 else 4 if inner == 1 else 5
    spokes = (
        QLineF.fromPolar(radius * (inner if corner % 2 else 1), 90 - turn - 360 * corner / corners)
        for corner in range(corners)
    )
    return QPolygonF([spoke.p2() for spoke in spokes])
