"""The study's charts, for the window, for pictures and for the workbook."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from enum import StrEnum

from ba_desktop.design.study import wording as words
from ba_desktop.design.study.results import Interval, Study, Summary
from ba_desktop.design.study.setup import COMPARED_INTERVALS_DAYS, StudyDesign
from ba_desktop.programme.contact import WEEK
from ba_desktop.report.charts import ChartSeries, Hue, ReportChart, SeriesStyle
from ba_desktop.report.columns import Cell
from ba_desktop.report.formats import TENTHS

Measure = Callable[[Summary], Interval | None]

_SIDE_STEP = 0.008
"""Designs stand this share of the axis apart, so that their intervals do not hide each other."""
_LOOKS: dict[str, tuple[Hue, str]] = {
    StudyDesign.DO_NOTHING: (Hue.GREY, "x"),
    StudyDesign.MDPP: (Hue.TEXT, "star"),
    StudyDesign.HEURISTIC: (Hue.PURPLE, "t"),
    StudyDesign.EQUAL_SPLIT: (Hue.ORANGE, "s"),
    StudyDesign.ABMA_STEP: (Hue.GREEN, "d"),
    StudyDesign.ABMA_HINGE: (Hue.SKY, "t1"),
    StudyDesign.ABMA_VARYING_HINGE: (Hue.VERMILION, "p"),
    StudyDesign.POSTERIOR: (Hue.BLUE, "o"),
    StudyDesign.ORACLE: (Hue.GREY, "o"),
}
_OWN_HUES, _OWN_SYMBOLS = (Hue.VERMILION, Hue.GREEN, Hue.BLUE, Hue.PURPLE), ("+", "t2", "t3")


class View(StrEnum):
    SUCCESSES = "Successes"
    COST = "Mean loss and cost"
    REPLANNING = "Replanning"


def study_charts(study: Study, view: View, apart: bool = True) -> list[tuple[str, ReportChart]]:
    """The view's two charts, with their titles. `apart` shifts each design sideways a little."""
    people = f"People of {study.setup.people:,}"
    successes = "Who reaches 5% in 150 days", people, lambda summary: summary.successes
    missed = "Loss among those short of 5%", "% of weight", lambda s: s.unsuccessful_loss_percent
    loss = "Mean loss in 150 days, of everyone", "% of weight", lambda s: s.mean_loss_percent
    cost: tuple[str, str, Measure] = "Cost per success", "Cost", study.cost_per_success
    if study.cost_per_visit is None:
        cost = "Visits per success", "Visits", lambda summary: summary.visits_per_success
    return [
        (
            title,
            _chart(study, view is View.REPLANNING, y_title, measure, _SIDE_STEP if apart else 0),
        )
        for title, y_title, measure in ((loss, cost) if view is View.COST else (successes, missed))
    ]


def _chart(
    study: Study, by_interval: bool, y_title: str, measure: Measure, side_step: float
) -> ReportChart:
    setup = study.setup
    arms_of = setup.replanning_curve if by_interval else setup.curve
    curves = {name: arms for name in setup.design_names if (arms := arms_of(name))}
    visits = [arm.visits_per_person for arms in curves.values() for arm in arms] or [0]
    x_title, left, right = "Visits a person", min(visits) - 0.5, max(visits) + 0.5
    if by_interval:
        x_title = f"Weeks between plans ({words.visits_words(visits[0])})"
        left, right = 1, max(COMPARED_INTERVALS_DAYS) / WEEK + 1

    series, shown = [], []
    lines = [name for name, arms in curves.items() if len(arms) > 1]
    for name, arms in curves.items():
        place = lines.index(name) - (len(lines) - 1) / 2 if name in lines else 0
        label, x, values, captions = words.design_label(name), [], [], []
        for summary in study.summaries(arms):
            if value := measure(summary):
                arm = summary.arm
                at, where = arm.visits_per_person, words.visits_words(arm.visits_per_person)
                if by_interval:
                    at, where = (arm.replan_every_days or 0) / WEEK, words.replanning_words(arm)
                x.append(at + place * side_step * (right - left))
                values.append(value)
                captions.append(f"{label}\n{where}\n{y_title}: {Cell.of(value, TENTHS).text}")
        means, lows, highs = ([value[end] for value in values] for end in range(3))
        hue, symbol = _look(study, name)
        style = SeriesStyle.DASHED if name == StudyDesign.ORACLE else SeriesStyle.LINE
        if name == StudyDesign.MDPP and means and side_step:
            series.append(ChartSeries("", SeriesStyle.DASHED, Hue.GREY, (left, right), means * 2))
        series.append(
            ChartSeries(label, style, hue, x, means, (lows, highs), symbol, captions=captions)
        )
        shown += values
    labels: dict[float, str] = {n: str(n) for n in range(math.ceil(left), math.floor(right) + 1)}
    return ReportChart(
        series, (left, right), labels, _y_range(shown), x_title=x_title, y_title=y_title
    )


def _y_range(values: Sequence[Interval]) -> tuple[float, float]:
    """From 0 or below. An interval from very few cohorts may run off the chart."""
    means = [0.0, *(value.mean for value in values)]
    room = (max(means) - min(means)) / 2 or 1.0
    low = max(min([0.0, *(value.low for value in values)]), min(means) - room)
    high = min(max([*means, *(value.high for value in values)]), max(means) + room)
    return low, max(high, low + 1)


def _look(study: Study, design: str) -> tuple[Hue, str]:
    if design in _LOOKS:
        return _LOOKS[design]
    place = [own.name for own in study.setup.own_designs].index(design)
    return _OWN_HUES[place % len(_OWN_HUES)], _OWN_SYMBOLS[place % len(_OWN_SYMBOLS)]
