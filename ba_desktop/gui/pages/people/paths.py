"""Everyone's weight on one chart, as a change from where they started."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from PySide6.QtCore import Signal

from ba_desktop.clinic.cases import Case
from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.core.words import signed
from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.theme import colours, faded

MOST_LINES = 100
"""More would only be a blur, and slow to draw."""
_FEW_LINES, _POINTS = 40, 10


@dataclass(frozen=True, eq=False)
class WeightPath:
    case: Case
    share_of_baseline: Floats

    @cached_property
    def percent(self) -> Floats:
        return 100 * (self.share_of_baseline - 1)

    def days(self, ahead: bool) -> Ints:
        """A few days that span the past or the future."""
        last = len(self.percent) - 1
        now = min(self.case.history.today - 1 if self.case.history else 0, last)
        return np.linspace(*((now, last) if ahead else (0, now)), _POINTS).astype(int)


class PathsChart(Chart):
    picked = Signal(str)

    def __init__(self) -> None:
        super().__init__("Everyone's change in weight", dated=False)
        self.paths: Sequence[WeightPath] = ()
        self._pointed_at: WeightPath | None = None
        self._chosen: Any = None
        self.read_out = self._describe
        self.pressed.connect(self._pick)

    def show_paths(self, paths: Sequence[WeightPath], target_percent: float) -> None:
        theme, self.paths = colours(), paths
        self.reset("Change from the start (%)", "Week of their programme")
        # One curve with breaks in it draws far faster than a curve for each person.
        for ahead, name, colour in (
            (False, "Trend", faded(theme.blue, 0.75)),
            (True, "Forecast", faded(theme.grey, 0.55)),
        ):
            x, y = np.full((2, len(paths), _POINTS + 1), np.nan)
            for place, path in enumerate(paths):
                days = path.days(ahead)
                x[place, :-1], y[place, :-1] = days / 7, path.percent[days]
            self.line(x.ravel(), y.ravel(), colour, name, width=int(len(paths) <= _FEW_LINES))
        self.level(-target_percent, theme.green, f"{target_percent:g}% target")
        self._chosen = self.line([], [], theme.orange, width=3)

    def highlight(self, path: WeightPath | None) -> None:
        percent = path.percent if path else np.array([])
        self._chosen.setData(np.arange(len(percent)) / 7, percent)

    def _pick(self) -> None:
        if self._pointed_at and self.tip.isVisible():
            self.picked.emit(self._pointed_at.case.participant.id)

    def _describe(self, week: float, percent: float) -> str:
        day = round(7 * week)
        running = [path for path in self.paths if 0 <= day < len(path.percent)]
        self._pointed_at = min(running, key=lambda p: abs(p.percent[day] - percent), default=None)
        if (path := self._pointed_at) is None:
            return ""
        return f"{path.case.participant.label}\n{signed(path.percent[day])}% after {day} days"
