"""A report's charts as Excel's own, which a reader can restyle. Their data stand under them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any

from ba_desktop.files.text import printable
from ba_desktop.report.charts import ChartSeries, ReportChart, SeriesStyle

_DATA_ROW, _COLUMNS_PER_CHART = 27, 10
_MARKERS = {"s": "square", "d": "diamond", "t": "triangle", "t1": "triangle", "star": "star"}


def add_charts(book: Any, sheet: Any, charts: Sequence[tuple[str, ReportChart]]) -> None:
    """Each chart comes with its title."""
    free_rows = count(_DATA_ROW, 2)
    for place, (title, chart) in enumerate(charts):
        has_bars = any(series.style is SeriesStyle.BARS for series in chart.series)
        lines = book.add_chart({"type": "line" if has_bars else "scatter"})
        whole = book.add_chart({"type": "column"}) if has_bars else lines
        for series in chart.series:
            if len(series.y):
                owner = whole if series.style is SeriesStyle.BARS else lines
                owner.add_series(_series(sheet, next(free_rows), title, series))
        if has_bars and lines.series:
            whole.combine(lines)
        whole.set_title({"name": title, "name_font": {"size": 12}})
        whole.set_x_axis({"name": chart.x_title, "label_position": "low", "num_format": "General"})
        whole.set_y_axis({"name": chart.y_title or chart.y_unit, "num_format": "General"})
        whole.set_legend({"position": "bottom"})
        whole.set_size({"width": 610, "height": 490})
        sheet.insert_chart(0, _COLUMNS_PER_CHART * place, whole)
    sheet.print_area(0, 0, _DATA_ROW - 2, _COLUMNS_PER_CHART * len(charts) - 1)


def _series(sheet: Any, row: int, title: str, series: ChartSeries) -> dict[str, Any]:
    """Write x along `row` and y under it, and describe the series that shows them."""
    sheet.write_string(row, 0, title)
    sheet.write_string(row + 1, 0, printable(series.name).replace("<r>", "<r >"))
    first, last, colour = 4, 3 + len(series.x), {"color": series.hue.value}
    sheet.write_row(row, first, series.x)
    sheet.write_row(row + 1, first, series.y)
    described: dict[str, Any] = {
        "name": [sheet.name, row + 1, 0],
        "categories": [sheet.name, row, first, row, last],
        "values": [sheet.name, row + 1, first, row + 1, last],
    }
    if series.style is SeriesStyle.BARS:
        return described | {"fill": colour}
    dashes = "dash" if series.style is SeriesStyle.DASHED else "solid"
    described["line"] = colour | {"width": 1.75, "dash_type": dashes}
    if series.symbol:
        shape = _MARKERS.get(series.symbol, "circle")
        described["marker"] = {"type": shape, "size": 7, "fill": colour, "border": colour}
    else:
        described["marker"] = {"type": "none"}
    return described
