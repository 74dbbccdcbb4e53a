"""The model's prediction of each published result, from its schedule, and how those score."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.models.calibrated import dynamics, traits
from ba_desktop.models.calibrated.belief import mixture
from ba_desktop.models.calibrated.expectation import Cases, Expectations, Position
from ba_desktop.models.calibrated.parameters import Calibration, Parameters
from ba_desktop.models.calibrated.population import STRENGTHS, strength_shares
from ba_desktop.models.calibrated.transitions import Transitions
from ba_desktop.models.calibration.published import PublishedResult, ResultBasis
from ba_desktop.programme.contact import WEEK, Timing, on_days
from ba_desktop.programme.programme import PAPER_TRIAL, Programme, Setting

_LEAVERS_WEIGHED = 0.5
"""The share of leavers who come back to be weighed for a trial. A rollout weighs none."""
_MORE_CONTACTS = 2
"""Two arms of a trial show what more contacts add if they differ by more than this many."""
_CERTAIN = 1e-12


class Prediction(NamedTuple):
    loss_percent: float
    sd_percent: float
    share_5: float
    share_10: float


class Scores(NamedTuple):
    """Errors are mean absolute ones, in percentage points."""

    loss_error: float
    bias: float
    dose_error: float
    """The error in what more contacts add, between arms of one trial."""
    change_error: float
    """The error in the change between one arm's weigh-ins."""
    share_error: float
    share_bias: float
    spread: float
    """The median of the predicted sd between people over the real one."""


@cache
def programme_in(setting: Setting | None) -> Programme:
    """A programme whose only contacts are the sessions that `sessions_in` gives."""
    return PAPER_TRIAL.changed(days=dynamics.LAST_DAY, setting=setting)


@lru_cache(maxsize=1024)
def sessions_in(weeks: tuple[int, ...]) -> Timing:
    return on_days(WEEK * week for week in weeks)


class ResultMixtures:
    """Each result's losses as a mixture of normals, on the measure that it reports.

    Programme strength and mean balance are left open, since changing them costs little.
    """

    def __init__(
        self, results: Sequence[PublishedResult], parameters: Parameters, by_setting: bool = True
    ) -> None:
        parts: dict[int, tuple[Cases, Ints]] = {}
        for setting in Setting if by_setting else [None]:
            own = {at: r for at, r in enumerate(results) if setting in (r.setting, None)}
            if own:
                transitions = Transitions(programme_in(setting), parameters)
                parts.update(zip(own, _cases([*own.values()], transitions), strict=True))
        cases, days = zip(*(parts[at] for at in range(len(results))), strict=True)
        all_days, levels = np.concatenate(days), len(traits.DRIFT_LEVELS)
        drift = dynamics.Drift.on_joining(parameters).at_weigh_ins(all_days)
        # A baseline that is carried forward has the day 0, and no error.
        variance = np.where(all_days[:, None] > 0, drift.variance, _CERTAIN)
        (self._chances,), (self._percent,), (self._sds,) = mixture(
            Cases(*(np.concatenate(field)[None] for field in zip(*cases, strict=True))),
            drift._replace(variance=variance),
            np.array(parameters.drift_shares)[:, None],
        )
        self._owners = np.repeat(np.arange(len(results)), [levels * len(own) for own in days])
        self._per_kcal = np.repeat(dynamics.propagation(parameters).loadings[all_days, -1], levels)

    def predict(self, effect_shares: Floats, balances_kcal: Floats | None = None) -> Floats:
        """The fields of `Prediction` by results, given each one's distribution of β and balance."""
        owners, losses = self._owners, -self._percent
        if balances_kcal is not None:
            losses = losses - (balances_kcal[owners] * self._per_kcal)[:, None]
        chances = self._chances * effect_shares[owners]

        def mean(values: Floats | float) -> Floats:
            return np.bincount(owners, (chances * values).sum(axis=1)).astype(float)

        shares = (ndtr((losses - percent) / self._sds) for percent in (5, 10))
        figures = np.array([mean(x) for x in (losses, losses**2 + self._sds**2, *shares)])
        figures /= mean(1)
        figures[1] = np.sqrt(figures[1] - figures[0] ** 2)
        return figures


def _cases(
    results: Sequence[PublishedResult], transitions: Transitions
) -> list[tuple[Cases, Ints]]:
    """For each result: the cases that it counts, and the day on which each is weighed."""
    days = np.array([result.day for result in results])
    expectations, start = Expectations(transitions, days.max()), Position.on_joining(transitions)
    at_end = expectations.at_end(start, [sessions_in(result.weeks) for result in results], days)
    found = []
    for result, chances, losses in zip(results, *at_end, strict=True):
        weighed_on = np.full(2, result.day)
        if result.basis is ResultBasis.LAST_RECORDED:
            course = expectations.course(start, sessions_in(result.weeks), result.day)
            weighed_on, (chances, losses) = course.last_weigh_in(0.0, result.day)
        elif result.basis in (ResultBasis.COMPLETERS, ResultBasis.BASELINE_CARRIED_FORWARD):
            is_rollout = result.setting is Setting.NATIONAL_ROLLOUT
            chances = chances * [[1], [0 if is_rollout else _LEAVERS_WEIGHED]]
        if result.basis in (ResultBasis.LAST_RECORDED, ResultBasis.BASELINE_CARRIED_FORWARD):
            chances = np.vstack([chances, 1 - chances.sum(axis=0)])
            losses, weighed_on = (
                np.vstack([losses, np.zeros(traits.BANDS)]),
                np.append(weighed_on, 0),
            )
        found.append((Cases(chances, losses), weighed_on))
    return found


def predict(
    results: Sequence[PublishedResult], parameters: Parameters, schedule_alone: bool = False
) -> list[Prediction]:
    """What a designer would be told of each result, given its setting and its measure.

    From the `schedule_alone`, the setting is unknown and everyone's final weight is predicted.
    """
    if schedule_alone:
        results = [replace(result, basis=ResultBasis.EVERYONE) for result in results]
    typical = [1 if schedule_alone else parameters.strength_in(r.setting) for r in results]
    strengths = np.array([strength_shares(value, parameters.strength_sd) for value in typical])
    mixtures = ResultMixtures(results, parameters, by_setting=not schedule_alone)
    figures = mixtures.predict(strengths @ traits.effect_shares(parameters, STRENGTHS))
    return [Prediction(*row) for row in figures.T.tolist()]


def predict_held_out(
    results: Sequence[PublishedResult], calibration: Calibration, schedule_alone: bool = False
) -> list[Prediction]:
    """Each from the fit that left its trial out."""
    predictions: dict[PublishedResult, Prediction] = {}
    for trial in {result.trial for result in results}:
        own = [result for result in results if result.trial == trial]
        said = predict(own, calibration.without_trial[trial], schedule_alone)
        predictions.update(zip(own, said, strict=True))
    return [predictions[result] for result in results]


def score(results: Sequence[PublishedResult], predictions: Sequence[Prediction]) -> Scores:
    both = list(zip(results, predictions, strict=True))
    errors = [
        (r, said.loss_percent - r.loss_percent) for r, said in both if r.loss_percent is not None
    ]
    shares = [100 * (said.share_5 - r.share_5) for r, said in both if r.share_5 is not None]
    spreads = [said.sd_percent / r.sd_percent for r, said in both if r.sd_percent]

    def between(are_pair: Callable[[PublishedResult, PublishedResult], bool]) -> list[float]:
        pairs = combinations(errors, 2)
        return [x - y for (a, x), (b, y) in pairs if a.trial == b.trial and are_pair(a, b)]

    doses = between(
        lambda a, b: a.day == b.day and abs(len(a.weeks) - len(b.weeks)) > _MORE_CONTACTS
    )
    changes = between(lambda a, b: a.arm == b.arm)
    losses = [error for _, error in errors]
    figures = np.abs(losses), losses, np.abs(doses), np.abs(changes), np.abs(shares), shares
    means = (float(np.mean(values)) if len(values) else np.nan for values in figures)
    return Scores._make([*means, float(np.median(spreads or np.nan))])
