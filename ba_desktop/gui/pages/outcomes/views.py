"""A table of results with its note, and the chart of months."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.outcomes.groups import MonthResult
from ba_desktop.clinic.outcomes.recognition import CriterionState
from ba_desktop.clinic.reports.outcome_tables import ResultTable, Shown, Value
from ba_desktop.gui.widgets.basic import column, hint
from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone, colours, faded
from ba_desktop.report.columns import Cell, Column

_TONES: dict[Value, Tone] = {
    CriterionState.MET: Tone.GOOD,
    CriterionState.MET_SO_FAR: Tone.GOOD,
    CriterionState.NOT_MET: Tone.DANGER,
    CriterionState.UNDECIDED: Tone.WARNING,
    "Yes": Tone.GOOD,
    "No": Tone.NEUTRAL,
}


class ResultView(QWidget):
    def __init__(self, name: str, sortable: bool = False) -> None:
        super().__init__()
        self.table, self.note = Table(name, sortable), hint()
        self.table.wrap_rows()
        self.table.setMinimumHeight(70)
        self.setLayout(column(self.table, self.note, gap=6))
        self.setContentsMargins(0, 6, 0, 0)

    def show_table(self, result: ResultTable) -> None:
        widest = max(one.width for one in result.columns)
        columns = [
            Column(title, partial(_cell, place, shown), _width(shown, width, widest))
            for place, (title, shown, width) in enumerate(result.columns)
        ]
        self.table.fill(columns, result.rows)
        self.note.setText(result.note)
        self.note.setVisible(bool(result.note))


def _width(shown: Shown, width: int, widest: int) -> int:
    """The widest text takes the spare room, and a number only what its title needs."""
    if shown is not Shown.TEXT:
        return 6 if widest > width else width
    return 0 if width == widest else width


def _cell(place: int, shown: Shown, row: Sequence[Value]) -> Cell:
    value = row[place]
    order = None if isinstance(value, str) else value
    return Cell(shown.text(value), order, _TONES.get(value) if place else None)


def draw_months(chart: Chart, months: Sequence[MonthResult], target_percent: float) -> None:
    theme, by_number = colours(), {one.month: one for one in months}
    if not months:
        chart.say("Nobody in this group has begun.")
        return
    chart.reset("Share of those enrolled (%)", "Month of their class")
    numbers = list(by_number)
    reached, name = [100 * one.reached / one.people for one in months], f"Lost {target_percent:g}%"
    retained = [100 * one.retained / one.people for one in months]
    chart.bars(numbers, retained, faded(theme.blue, 0.45), "Retained")
    chart.line(numbers, reached, theme.vermilion)
    chart.dots(numbers, reached, theme.vermilion, name)
    chart.getAxis("bottom").setTicks([[(n, str(n)) for n in numbers[:: len(numbers) // 13 + 1]]])
    chart.setRange(xRange=(0.4, len(months) + 0.6), yRange=(0, 104), padding=0)

    def describe(x: float, y: float) -> str:
        if (one := by_number.get(round(x))) is None:
            return ""
        return (
            f"Month {one.month}\nRetained: {one.retained:,} of {one.people:,}\n"
            f"{name}: {one.reached:,} of {one.people:,}"
        )

    chart.read_out = describe
