"""Published figures on attendance and leaving, and the same figures for simulated people."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Bools, Floats, Ints
from ba_desktop.core.bundled import RESOURCES
from ba_desktop.core.errors import InputError
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.parameters import Parameters
from ba_desktop.models.calibrated.transitions import LEFT, Transitions
from ba_desktop.models.calibration.predictions import programme_in, sessions_in
from ba_desktop.models.calibration.published import read_rows
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.programme import Setting
from ba_desktop.programme.weeks import read_weeks

ATTENDANCE_FILE = RESOURCES / "published" / "attendance.csv"
_PEOPLE = 5000
_PEOPLE_OF_MANY_SITES = 10_000
_MONTH_WEEKS = 365.25 / 12 / WEEK
_COUNT_OF_SESSIONS = re.compile(r"(\d+) sessions in (?:(\d+) months|a year)")


@dataclass(frozen=True, eq=False)
class SimulatedRegister:
    weeks: Ints
    """The week of each session."""
    came: Bools
    """Sessions by people."""
    losses_percent: Floats
    """Sessions by people: what the scale would show, against the first weigh-in."""
    has_left: Bools
    """Weeks by people."""

    @property
    def attended(self) -> Ints:
        return self.came.sum(axis=0)

    def last_session(self, by_week: float = np.inf) -> Ints:
        places = np.flatnonzero(self.weeks <= by_week)
        return (self.came[places] * places[:, None]).max(axis=0)

    def recorded_loss(self, by_week: float = np.inf) -> Floats:
        return np.take_along_axis(self.losses_percent, self.last_session(by_week)[None], 0)[0]

    def retained(self, week: float, among: Bools | slice = slice(None)) -> float:
        return float(1 - self.has_left[round(week), among].mean())

    def weekly_loss(self, by_week: float) -> Floats:
        return self.recorded_loss(by_week) / np.maximum(self.weeks[self.last_session(by_week)], 1)

    def median_attended(self) -> float:
        """Interpolated between whole numbers, so that it moves smoothly with the parameters."""
        shares = np.cumsum(np.bincount(self.attended)) / len(self.attended)
        return float(np.interp(0.5, shares, np.arange(len(shares)) + 0.5))


class Statistic(NamedTuple):
    wording: str
    """As the file's `measure` column has it, with # for each number."""
    of: Callable[..., float | np.floating]
    """Takes a `SimulatedRegister`, and then those numbers."""
    usual_error: Callable[[float], float] = lambda value: 0.07
    """How far programmes of one setting differ in it, given its value."""


def _tenth(value: float) -> float:
    return abs(value) / 10 + 0.3


_STATISTICS = (
    Statistic("share still attending at week #", SimulatedRegister.retained),
    Statistic("share still attending at month #", lambda r, n: r.retained(n * _MONTH_WEEKS)),
    Statistic(
        "share still attending at week #, of those with no loss",
        lambda r, week: r.retained(week, r.recorded_loss(week) <= 0),
    ),
    Statistic(
        "share still attending at week #, of those losing #% a week or more",
        lambda r, week, pace: r.retained(week, r.weekly_loss(week) >= pace),
    ),
    Statistic("share completing the # weekly sessions", lambda r, n: r.retained(n - 1)),
    Statistic("share completing the # monthly sessions", lambda r, _: r.retained(r.weeks[-1])),
    Statistic("share attending fewer than # sessions", lambda r, n: np.mean(r.attended < n)),
    Statistic("share attending # or more", lambda r, n: np.mean(r.attended >= n)),
    Statistic(
        "share of starters attending over #% of sessions",
        lambda r, percent: np.mean(100 * r.attended > percent * len(r.weeks)),
    ),
    Statistic("median sessions attended", SimulatedRegister.median_attended, _tenth),
    Statistic("mean sessions attended", lambda r: r.attended.mean(), _tenth),
    Statistic(
        "mean sessions attended of the first #",
        lambda r, n: r.came[: int(n)].sum(axis=0).mean(),
        _tenth,
    ),
    Statistic(
        "mean sessions attended of the last #",
        lambda r, n: r.came[-int(n) :].sum(axis=0).mean(),
        _tenth,
    ),
    Statistic(
        "mean days from first session to last",
        lambda r: WEEK * r.weeks[r.last_session()].mean(),
        _tenth,
    ),
    Statistic(
        "mean last recorded loss in percent, of those attending # or more",
        lambda r, n: r.recorded_loss()[r.attended >= n].mean(),
        _tenth,
    ),
    Statistic(
        "correlation of sessions attended and last recorded loss",
        lambda r: np.corrcoef(r.attended, r.recorded_loss())[0, 1],
    ),
)
_BY_WORDING = {statistic.wording: statistic for statistic in _STATISTICS}
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


@dataclass(frozen=True)
class AttendanceFigure:
    programme: str
    setting: Setting
    weeks: tuple[int, ...]
    measure: str
    value: float
    people: int | None

    @property
    def usual_error(self) -> float:
        """A figure that pools many sites is nearer to its setting's average than one site's is."""
        pools_sites = (self.people or 0) >= _PEOPLE_OF_MANY_SITES
        return self._statistic.usual_error(self.value) / (2 if pools_sites else 1)

    def in_register(self, register: SimulatedRegister) -> float:
        try:
            return float(self._statistic.of(register, *map(float, _NUMBER.findall(self.measure))))
        except IndexError:
            raise InputError(
                f"{self.programme}: “{self.measure}” is after the last session. Check its weeks."
            ) from None

    @property
    def _statistic(self) -> Statistic:
        return _BY_WORDING[_NUMBER.sub("#", self.measure)]


@cache
def attendance_figures(path: Path = ATTENDANCE_FILE) -> tuple[AttendanceFigure, ...]:
    return read_rows(path, _figure, ATTENDANCE_FILE)


def _figure(row: dict[str, str]) -> AttendanceFigure:
    if _NUMBER.sub("#", row["measure"]) not in _BY_WORDING:
        raise ValueError(f"the measure “{row['measure']}”")
    if spread := _COUNT_OF_SESSIONS.fullmatch(row["weeks"]):
        last = _MONTH_WEEKS * int(spread[2] or 12) - 1
        weeks = tuple(np.unique(np.linspace(0, last, int(spread[1])).astype(int)).tolist())
    else:
        try:
            weeks = read_weeks(row["weeks"])
        except InputError:
            weeks = ()
    if not (weeks and np.isfinite(value := float(row["value"]))):
        raise ValueError("the weeks or the value")
    setting, people = Setting(row["setting"]), int(row["people"]) if row["people"] else None
    return AttendanceFigure(row["programme"], setting, weeks, row["measure"], value, people)


class FigureSimulator:
    """Simulates the figures under other attendance parameters, always for the same people."""

    def __init__(self, figures: Sequence[AttendanceFigure], parameters: Parameters) -> None:
        self._figures, self._cohorts = figures, {}
        for setting in {figure.setting for figure in figures}:
            last_week = max(figure.weeks[-1] for figure in figures if figure.setting is setting)
            programme = programme_in(setting).changed(days=WEEK * max(last_week, 1))
            strength, rng = parameters.strength_in(setting), np.random.default_rng(0)
            self._cohorts[setting] = CalibratedCohort.draw(
                programme, parameters, _PEOPLE, rng, strength
            )

    def figures(self, parameters: Parameters) -> Floats:
        programmes = {(figure.setting, figure.weeks) for figure in self._figures}
        registers = {key: self._register(*key, parameters) for key in programmes}
        return np.array([f.in_register(registers[f.setting, f.weeks]) for f in self._figures])

    def _register(
        self, setting: Setting, weeks: tuple[int, ...], parameters: Parameters
    ) -> SimulatedRegister:
        cohort = self._cohorts[setting]
        transitions = Transitions(cohort.transitions.programme, parameters)
        run, everyone = replace(cohort, transitions=transitions).begin(), np.arange(_PEOPLE)
        sessions = sessions_in(weeks)
        came = np.array([run.offer(session, everyone) for session in sessions])
        readings_kg = np.array([run.readings_kg(session.day) for session in sessions])
        states = np.array([run.states_on(WEEK * week) for week in range(weeks[-1] + 1)])
        losses = 100 * (1 - readings_kg / readings_kg[0])
        return SimulatedRegister(np.array(weeks), came, losses, states == LEFT)
