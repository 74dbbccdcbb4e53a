"""A design's retention, cost and staff time; and the search's frontier."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.design import wording as words
from ba_desktop.design.results import DesignResult
from ba_desktop.design.search import DesignSearch
from ba_desktop.design.staffing import MONTH_DAYS
from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.theme import colours


def draw_retention(chart: Chart, result: DesignResult) -> None:
    shares = result.daily_retention
    chart.reset("%", "Months")
    chart.line(np.arange(len(shares)) / MONTH_DAYS, 100 * shares, colours().green)
    chart.setXRange(0, len(shares) / MONTH_DAYS, padding=0.08)
    _tick_months(chart, len(shares) / MONTH_DAYS, 4)
    chart.setYRange(0, 100, padding=0.05)

    def read_out(month: float, _: float) -> str:
        day = _day(month, len(shares))
        return f"Week {day // 7}: {shares[day]:.0%}\n{shares[day] * result.people:,.0f} people"

    chart.read_out = read_out


def draw_months(chart: Chart, amounts: Floats, colour: str, form: Callable[[float], str]) -> None:
    chart.reset()
    chart.bars(range(1, len(amounts) + 1), amounts, colour)
    chart.setXRange(0.4, len(amounts) + 0.8, padding=0)
    _tick_months(chart, len(amounts), 4)
    chart.setYRange(0, max(amounts.max(), 1) * 1.15, padding=0.06)
    widest = f"{max(amounts.max(), 10_000):,.0f}"
    chart.getAxis("left").setWidth(chart.fontMetrics().horizontalAdvance(widest) + 12)

    def read_out(month: float, _: float) -> str:
        place = int(np.clip(round(month) - 1, 0, len(amounts) - 1))
        return f"Month {place + 1}: {form(amounts[place])}"

    chart.read_out = read_out


def draw_frontier(chart: Chart, found: DesignSearch, own: Sequence[DesignResult]) -> None:
    """`own` are the designer's, to stand beside those that the search found."""
    theme, without = colours(), found.frontier[0].without
    frontier = [design.result for design in found.frontier]
    best, programme = [found.best.result] if found.best else [], frontier[0].programme

    def places(results: Sequence[DesignResult]) -> tuple[list[float], list[float]]:
        return [r.cost for r in results], [100 * r.share_reaching_target.mean for r in results]

    costs, shares = places(frontier)
    _, low, high = 100 * np.array([result.share_reaching_target for result in frontier]).T
    unit = f", {programme.currency}" if programme.currency else ""
    chart.reset(f"% who reach {words.target(programme)}, by final weight", f"Cost{unit}")
    chart.band(costs, low, high, theme.blue, "Likely range")
    chart.line(costs, shares, theme.blue)
    chart.dots(costs, shares, theme.blue, "Best for the money")
    chart.level(100 * without.share_reaching_target.mean, theme.grey, without.name)
    chart.dots(*places(own), theme.orange, "Your designs", "s", 9)
    chart.dots(*places(best), theme.vermilion, "Recommended", "star", 18)
    if found.brief.budget is not None:
        chart.mark(found.brief.budget, "Budget")
    shown = [*best, *own, *frontier]
    dearest = max(found.brief.budget or 1, *(result.cost for result in shown))
    chart.setXRange(0, 1.06 * dearest, padding=0)
    chart.setYRange(0, 1.1 * max(high.max(), *places(shown)[1]), padding=0.02)

    def read_out(cost: float, share: float) -> str:
        across, up = np.array(places(shown))
        near = shown[int(np.hypot((across - cost) / dearest, (up - share) / high.max()).argmin())]
        reach = words.with_range(near.share_reaching_target, words.share)
        return f"{near.name}\n{words.money(programme, near.cost)}\n{reach} reach the target"

    chart.read_out = read_out


def _tick_months(chart: Chart, months: float, most: int) -> None:
    step = next((n for n in (1, 2, 3, 6) if months / n < most + 0.1), 12)
    chart.getAxis("bottom").setTicks([[(n, str(n)) for n in range(0, int(months + 0.1) + 1, step)]])


def _day(month: float, days: int) -> int:
    return int(np.clip(month * MONTH_DAYS, 0, days - 1))
