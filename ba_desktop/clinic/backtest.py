"""Replaying a project's own history: how well would earlier forecasts have done?"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from ba_desktop.clinic.attendance.timetable import Timetable
from ba_desktop.clinic.cases import Case, case_of, cases
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.settings import ModelName
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.framework.noise import Noise
from ba_desktop.models.forecasting import forecast
from ba_desktop.models.paper.fitting.estimate import estimate
from ba_desktop.models.paper.model import PaperModel
from ba_desktop.models.paper.solving import Route
from ba_desktop.models.protocols import Belief
from ba_desktop.planning.methods.abma import follow
from ba_desktop.programme.contact import WEEK, merged
from ba_desktop.programme.history import History
from ba_desktop.programme.plan import Plan

_CUT_SHARES = (0.2, 0.38, 0.6)
"""Of the logs' usual length: days 28, 56 and 91 of a finished 150-day programme."""
_CHANCE_EDGES = (0.1, 0.3, 0.5, 0.7, 0.9)


class Forecaster(StrEnum):
    POSTERIOR = "BA Desktop"
    LAST_WEEK = "Stays as last week"
    STRAIGHT_LINE = "Straight line"
    PAPER = "The paper's model"


@dataclass(frozen=True)
class Replay:
    """One person's latest week, as forecast from their first `from_day` days."""

    id: str
    from_day: int
    to_day: int
    baseline_kg: float
    actual_kg: float
    target_kg: float
    forecast_kg: dict[Forecaster, float]
    low_kg: float
    high_kg: float
    chance: float

    @property
    def reached(self) -> bool:
        return self.actual_kg <= self.target_kg

    @property
    def held(self) -> bool:
        return self.low_kg <= self.actual_kg <= self.high_kg


class ChanceGroup(NamedTuple):
    """Forecasts that gave a similar chance, and the share of them that came true."""

    lowest: float
    highest: float
    forecasts: int
    mean_chance: float
    reached_share: float


@dataclass(frozen=True)
class Backtest:
    trials: tuple[Replay, ...]

    @property
    def people(self) -> int:
        return len({trial.id for trial in self.trials})

    @property
    def by_day(self) -> dict[int, Backtest]:
        days = sorted({trial.from_day for trial in self.trials})
        return {day: Backtest(tuple(t for t in self.trials if t.from_day == day)) for day in days}

    def error_kg(self, forecaster: Forecaster) -> float:
        return float(np.mean([abs(t.forecast_kg[forecaster] - t.actual_kg) for t in self.trials]))

    @property
    def held_share(self) -> float:
        """How often the 80% range held the outcome."""
        return float(np.mean([trial.held for trial in self.trials]))

    def brier(self, forecaster: Forecaster) -> float:
        """The mean squared error of the chance. Those that give no chance say yes or no."""
        said = [
            t.chance
            if forecaster is Forecaster.POSTERIOR
            else t.forecast_kg[forecaster] <= t.target_kg
            for t in self.trials
        ]
        return float(np.mean((np.array(said, float) - [t.reached for t in self.trials]) ** 2))

    @property
    def brier_of_one_chance(self) -> float:
        """The Brier score of giving everyone the share who did reach the target."""
        return float(np.var([trial.reached for trial in self.trials]))

    @property
    def calibration(self) -> list[ChanceGroup]:
        chances, reached = np.array([(t.chance, t.reached) for t in self.trials]).T
        groups, edges = np.digitize(chances, _CHANCE_EDGES), (0.0, *_CHANCE_EDGES, 1.0)
        return [
            ChanceGroup(
                edges[group],
                edges[group + 1],
                int((groups == group).sum()),
                float(chances[groups == group].mean()),
                float(reached[groups == group].mean()),
            )
            for group in np.unique(groups)
        ]


def backtest(project: Project, task: Task | None = None) -> Backtest:
    """Forecast each person's latest week of weigh-ins from earlier points in their own log.

    A forecast sees nobody's readings from its day on. It is told the visits and goals that
    followed, as a plan would be.
    """
    task = task or Task()
    enrolled = cases(project, project.as_of, task) if project.as_of else []
    everyone = [case for case in enrolled if case.history]
    spans = [case.history.weighed_days[-1] + 1 for case in everyone if case.history]
    usual_weeks = np.percentile(spans, 75) / WEEK if spans else 0
    days = sorted({WEEK * max(round(share * usual_weeks), 1) for share in _CUT_SHARES})
    trials: list[Replay] = []
    for done, day in enumerate(days):
        task.report("Replaying the logs", done, len(days))
        quiet = replace(task, on_progress=lambda *_: None, on_partial=lambda _: None)
        trials += _trials(project, everyone, day, quiet)
    if not trials:
        raise InputError(
            "There is too little history to replay: someone needs weigh-ins that are at least "
            "three weeks apart. Try again when more logs have been imported."
        )
    return Backtest(tuple(trials))


def _trials(project: Project, everyone: Sequence[Case], day: int, task: Task) -> list[Replay]:
    settings, timetable = project.settings, Timetable.of(project, project.as_of or date.max)
    known = [
        (case.participant.id, then, case.history)
        for case in everyone
        if case.history
        and not case.outside_model
        and case.history.today >= day
        and (then := case_of(project, case.participant, case.date_of(day - 1), timetable).history)
    ]
    scored = [i for i, (*_, now) in enumerate(known) if now.weighed_days[-1] >= day + 2 * WEEK - 1]
    if not scored:
        return []
    solving = replace(settings.solving, route=Route.SEARCH, noise=Noise.LAPLACE)
    histories, on_paper = [then for _, then, _ in known], settings.model is ModelName.PAPER
    if on_paper:
        fitted = PaperModel(solving).infer(histories, project.programme, task)
        fits, beliefs = fitted.estimates.map, list[Belief](fitted.beliefs)
    else:
        fits = estimate(histories, solving, task).map
        beliefs = list(project.policy().model.infer(histories, project.programme, task).beliefs)
    held = [_what_followed(known[i][2], day, as_offered=False) for i in scored]
    plans = [_what_followed(known[i][2], day, as_offered=not on_paper) for i in scored]
    outcomes = [_last_week(known[i][2]) for i in scored]
    target = project.programme.target_share
    ahead = forecast([beliefs[i] for i in scored], plans, target, [end for end, _ in outcomes])
    trials = []
    for i, plan, (end, actual_kg), predicted in zip(scored, held, outcomes, ahead, strict=True):
        id, then, _ = known[i]
        paper_kg = then.reference_kg + follow(fits[i], plan, end, solving).change_kg[-1]
        forecasts = {
            Forecaster.POSTERIOR: float(predicted.kg[-1]),
            Forecaster.LAST_WEEK: _last_week(then)[1],
            Forecaster.STRAIGHT_LINE: _straight_line(then, end),
            Forecaster.PAPER: float(paper_kg),
        }
        band = float(predicted.low_kg[-1]), float(predicted.high_kg[-1])
        weights_kg = then.baseline_kg, actual_kg, target * then.baseline_kg
        trials.append(Replay(id, day, end, *weights_kg, forecasts, *band, predicted.chance))
    return trials


def _last_week(history: History) -> tuple[int, float]:
    """The middle day and the median of the last week that has weigh-ins."""
    days = history.weighed_days[history.weighed_days > history.weighed_days[-1] - WEEK]
    return int(np.median(days)), float(np.median(history.weights_kg[days]))


def _straight_line(history: History, day: int) -> float:
    days = history.weighed_days
    line = np.polyfit(days, history.weights_kg[days], min(len(days) - 1, 1))
    return float(np.polyval(line, day))


def _what_followed(history: History, day: int, as_offered: bool) -> Plan:
    """A model that allows for missed contacts is told what was offered, not what was held."""
    later = history.attendance.between(day, history.today)
    contacts = merged(*later) if as_offered else later.held
    with_goal = day + np.flatnonzero(np.isfinite(history.goal_steps[day:]))
    weekly = history.goal_steps[with_goal[::WEEK]].astype(int)
    return Plan(contacts, int(with_goal[0]) if with_goal.size else 0, tuple(weekly.tolist()))
