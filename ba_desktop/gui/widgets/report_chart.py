"""Showing a report's chart in the window."""

from __future__ import annotations

from functools import partial

import numpy as np

from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.theme import colours, faded
from ba_desktop.report.charts import ChartSeries, ReportChart, SeriesStyle

_NEAR_PIXELS = 30
_MOST_LABELS = 13
_SYMBOL_SIZES = {"o": 8, "s": 8, "star": 16}
"""In pixels, so that thin shapes weigh as much as solid ones."""


def show_chart(widget: Chart, chart: ReportChart) -> None:
    widget.reset(chart.y_title or chart.y_unit, chart.x_title)
    for side in ("left", "bottom"):
        widget.getAxis(side).resizeEvent()  # pyqtgraph centres an axis's title only on a resize.
    for series in chart.series:
        if len(series.x):
            _show_series(widget, series)
    labels = list(chart.x_labels.items())
    widget.getAxis("bottom").setTicks([labels[:: len(labels) // _MOST_LABELS + 1]])
    widget.setXRange(*chart.x_range, padding=0)
    widget.setYRange(*chart.y_range, padding=0.04)
    widget.read_out = partial(_nearest_caption, widget, chart)


def _show_series(widget: Chart, series: ChartSeries) -> None:
    name, style, x, y = series.name, series.style, series.x, series.y
    colour = colours().of(series.hue)
    if style is SeriesStyle.BARS:
        widget.bars(x, y, colour, name, 0.8 * series.bar_width)
    elif style is SeriesStyle.BAND and series.ends:
        widget.band(x, *series.ends, colour, name)
    elif style in (SeriesStyle.DIVIDER, SeriesStyle.EVENTS):
        for place in x:
            widget.mark(place, name)
    else:
        if series.ends:
            bars = np.column_stack([*series.ends, np.full(len(x), np.nan)]).ravel()
            widget.line(np.repeat(x, 3), bars, faded(colour, 0.55), width=1)
        symbol = series.symbol or ("o" if style is SeriesStyle.DOTS else "")
        if style is not SeriesStyle.DOTS:
            widget.line(x, y, colour, "" if symbol else name, dashed=style is SeriesStyle.DASHED)
        if symbol:
            widget.dots(x, y, colour, name, symbol, _SYMBOL_SIZES.get(symbol, 11))


def _nearest_caption(widget: Chart, chart: ReportChart, x: float, y: float) -> str:
    """Only a series of symbols needs the pointer to be near in height too."""
    across, up = widget.getPlotItem().getViewBox().viewPixelSize()
    captions = [(float(_NEAR_PIXELS), "")]
    for series in chart.series:
        for at, height, caption in zip(series.x, series.y, series.captions, strict=False):
            rise = height - y if series.symbol else 0
            captions.append((np.hypot((at - x) / across, rise / up), caption))
    return min(captions)[1]
