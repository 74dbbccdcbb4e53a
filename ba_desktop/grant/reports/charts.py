"""A grant's charts, for the window and the proposal."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.core.words import long_date
from ba_desktop.design.staffing import MONTH_DAYS
from ba_desktop.grant.forecast import GrantForecast
from ba_desktop.programme.contact import WEEK
from ba_desktop.report import formats
from ba_desktop.report.charts import ChartSeries, Hue, ReportChart, SeriesStyle


def people_chart(forecast: GrantForecast) -> ReportChart:
    delivery = forecast.delivery
    series = [
        _monthly(forecast, "Attending", SeriesStyle.LINE, Hue.BLUE, delivery.attending),
        _monthly(
            forecast,
            "Finished so far",
            SeriesStyle.DASHED,
            Hue.GREEN,
            np.cumsum(delivery.finishing),
        ),
    ]
    if delivery.waiting.any():
        series.append(
            _monthly(
                forecast, "Waiting for a seat", SeriesStyle.DOTS, Hue.VERMILION, delivery.waiting
            )
        )
    return _chart(forecast, series, "People")


def hours_chart(forecast: GrantForecast) -> ReportChart:
    hours, available = forecast.delivery.weekly_hours, forecast.delivery.available_hours
    months = [(week + 0.5) * WEEK / MONTH_DAYS for week in range(len(hours))]
    captions = [f"Week {week}: {own:.1f} hours" for week, own in enumerate(hours, start=1)]
    series = [ChartSeries("Needed", SeriesStyle.LINE, Hue.PURPLE, months, hours, captions=captions)]
    if available is not None:
        ends = [0, forecast.grant.months]
        series.append(ChartSeries("Available", SeriesStyle.DASHED, Hue.GREY, ends, [available] * 2))
    return _chart(forecast, series, "Hours a week")


def cash_chart(forecast: GrantForecast) -> ReportChart:
    money = forecast.money
    series = [_monthly(forecast, "Cost", SeriesStyle.LINE, Hue.ORANGE, money.cost)]
    if money.income.any():
        series.append(_monthly(forecast, "Income", SeriesStyle.DASHED, Hue.GREEN, money.income))
    return _chart(forecast, series, f"{forecast.programme.currency or 'Money'} a month")


def _monthly(
    forecast: GrantForecast, name: str, style: SeriesStyle, hue: Hue, values: Floats
) -> ChartSeries:
    captions = [
        f"{name}, month from {long_date(first)}: {formats.WHOLE.text(value)}"
        for first, value in zip(forecast.intake.month_starts, values, strict=False)
    ]
    symbol = "o" if style is SeriesStyle.DOTS else ""
    months = [month + 0.5 for month in range(len(values))]
    return ChartSeries(name, style, hue, months, values, symbol=symbol, captions=captions)


def _chart(forecast: GrantForecast, series: Sequence[ChartSeries], y_title: str) -> ReportChart:
    firsts = enumerate(forecast.intake.month_starts)
    labels: dict[float, str] = {
        month: f"{first:%b %Y}" for month, first in firsts if month % 3 == 0
    }
    highest = max(float(np.max(own.y)) for own in series) or 1
    x_range = 0, forecast.grant.months
    return ReportChart(series, x_range, labels, (0, 1.05 * highest), y_title=y_title, height=150)
