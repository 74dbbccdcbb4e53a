"""Fitting the model's parameters to published results and figures on attendance."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import least_squares, minimize
from scipy.special import expit, logit
from threadpoolctl import threadpool_limits

from ba_desktop.core.arrays import Floats
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.models.calibrated.dynamics import propagation
from ba_desktop.models.calibrated.parameters import BySetting, Calibration, Parameters
from ba_desktop.models.calibrated.traits import effect_shares
from ba_desktop.models.calibration import early_loss
from ba_desktop.models.calibration.attendance_figures import AttendanceFigure, FigureSimulator
from ba_desktop.models.calibration.predictions import ResultMixtures
from ba_desktop.models.calibration.published import PublishedResult
from ba_desktop.programme.programme import Setting

_PRIOR = Parameters(
    effect_kcal=750,
    effect_shape=3,
    dose=0.35,
    habit_dose=0.1,
    half_life_weeks=5,
    lasting_share=0.4,
    novelty_floor=0.5,
    novelty_weeks=10,
    water_percent_per_kcal=0.002,
    balance_kcal=40,
    balance_sd_kcal=80,
    attendance=0.8,
    weekly_dropout=0.02,
    dropout_ratio=1.7,
    strength_sd=0.3,
    programme_balance_sd_kcal=50,
)
"""The centre of a weak prior, which settles what the evidence leaves open."""
_PRIOR_SD = 0.5
"""Of the logarithm of each parameter, or of the log odds of one that is a share."""
_SHARES = "lasting_share", "novelty_floor", "attendance"
_WEIGHT_PARAMETERS = (
    "effect_kcal",
    "effect_shape",
    "dose",
    "habit_dose",
    "half_life_weeks",
    "lasting_share",
    "novelty_floor",
    "novelty_weeks",
    "water_percent_per_kcal",
    "balance_kcal",
    "balance_sd_kcal",
)
_ATTENDANCE_PARAMETERS = "attendance", "weekly_dropout", "dropout_ratio"
_SPREAD_PARAMETERS = "strength_sd", "programme_balance_sd_kcal"
_SETTING_STRENGTH_SD, _SETTING_DROPOUT_SD = 0.2, 0.4
"""The prior sds of the logarithms of a setting's strength, and of its dropout."""
_LOSS_POINTS, _SHARE, _LOG_SD, _CORRELATION = 0.4, 0.03, 0.2, 0.05
"""The errors that count alike, beside those of sampling and of the trial's own strength."""
_ROUNDING_POINTS, _USUAL_PEOPLE = 0.1, 100
_USUAL_SD_PERCENT = {91: 4.0, 182: 5.5, 365: 6.5}
"""The sd between people of the loss by each day, as the published results mostly give it."""
_FEWEST_TRIALS = 3


def calibrate(
    results: Sequence[PublishedResult],
    figures: Sequence[AttendanceFigure],
    resamples: int,
    seed: int,
    executor: Executor,
    task: Task,
) -> Calibration:
    """Fit everything, and then the parameters of weight again on each choice of the trials."""
    trials = list(dict.fromkeys(result.trial for result in results))
    if len(trials) < _FEWEST_TRIALS:
        raise InputError(f"A calibration needs {_FEWEST_TRIALS} trials or more. Add some.")
    rng, stage = np.random.default_rng(seed), "Fitting to published results"
    samples = [[other for other in trials if other != trial] for trial in trials]
    samples += [rng.choice(trials, len(trials)).tolist() for _ in range(resamples)]
    task.report(stage, 0, len(samples))
    best = _PRIOR
    for _ in range(2):  # Each part depends a little on the other.
        best = fit_weight(results, fit_attendance(figures, best), Counter(trials))
        task.check()
    fits: list[Parameters] = []
    for found in executor.map(partial(fit_weight, results, best), map(Counter, samples)):
        fits.append(found)
        task.report(stage, len(fits), len(samples))
    return Calibration(best, dict(zip(trials, fits, strict=False)), tuple(fits[len(trials) :]))


def fit_attendance(figures: Sequence[AttendanceFigure], start: Parameters) -> Parameters:
    """Fit attendance and dropout by simulating each published programme's register."""
    if not figures:
        return start
    simulator = FigureSimulator(figures, start)
    real, errors = np.transpose([(figure.value, figure.usual_error) for figure in figures])
    count = len(_ATTENDANCE_PARAMETERS)

    def with_scores(scores: Floats) -> Parameters:
        moved = _with_scores(start, _ATTENDANCE_PARAMETERS, scores[:count])
        return replace(moved, setting_dropouts=_by_setting(_SETTING_DROPOUT_SD * scores[count:]))

    def residuals(scores: Floats) -> Floats:
        misfit = np.nan_to_num((simulator.figures(with_scores(scores)) - real) / errors)
        return np.concatenate([_softened(misfit), scores])

    def slopes(scores: Floats, step: float = 0.25) -> Floats:
        """Over wide steps, since a simulation moves in small jumps."""
        moves = step * np.eye(len(scores))
        changes = [residuals(scores + move) - residuals(scores - move) for move in moves]
        return np.transpose(changes) / (2 * step)

    with threadpool_limits(1):
        best = least_squares(residuals, np.zeros(count + len(Setting)), slopes, max_nfev=8)
    return _rounded(with_scores(best.x))


def fit_weight(
    results: Sequence[PublishedResult], start: Parameters, times: Mapping[str, int]
) -> Parameters:
    """Fit the parameters of weight to each trial as many `times` as given, by robust least squares.

    Each trial has a strength and a balance of its own. So the course of weight is learned from
    the changes within trials, and its spread from each result's shares, given its mean.
    """
    trials = _Trials([result for result in results if times.get(result.trial)], times)
    count = len(_WEIGHT_PARAMETERS)

    def with_scores(scores: Floats) -> Parameters:
        moved = _with_scores(start, _WEIGHT_PARAMETERS, scores[:count])
        return replace(moved, setting_strengths=_by_setting(_SETTING_STRENGTH_SD * scores[count:]))

    def residuals(scores: Floats) -> Floats:
        tried = with_scores(scores)
        early = [early_loss.correlation(f, tried) - f.correlation for f in early_loss.PUBLISHED]
        return np.concatenate([trials.residuals(tried), np.divide(early, _CORRELATION), scores])

    first = [_score_of(start, name) for name in _WEIGHT_PARAMETERS]
    first += [np.log(start.strength_in(setting)) / _SETTING_STRENGTH_SD for setting in Setting]
    with threadpool_limits(1):
        best = least_squares(residuals, first, bounds=(-6, 6), ftol=1e-4)
        return _rounded(_each_arm(results, times).with_spread(with_scores(best.x)))


def _each_arm(results: Sequence[PublishedResult], times: Mapping[str, int]) -> _Trials:
    """Every arm as a trial of its own, whose mean has only the error of sampling.

    All else that the model gets wrong about an arm, it would get wrong about a new programme.
    """
    used = [result for result in results if times.get(result.trial)]
    arms = [replace(result, trial=result.name) for result in used]
    return _Trials(arms, {result.name: times[result.trial] for result in used}, _ROUNDING_POINTS)


class _Trials:
    def __init__(
        self,
        results: Sequence[PublishedResult],
        times: Mapping[str, int],
        loss_points: float = _LOSS_POINTS,
    ) -> None:
        self._results = results
        names = list(dict.fromkeys(result.trial for result in results))
        self._trial = np.array([names.index(result.trial) for result in results])
        self._times = np.array([times[name] for name in names])
        self._real = np.array(
            [(r.loss_percent, r.sd_percent, r.share_5, r.share_10) for r in results], dtype=float
        ).T
        self._people = np.array([result.people or _USUAL_PEOPLE for result in results])
        self._days = np.array([result.day for result in results])
        sds = np.interp(self._days, [*_USUAL_SD_PERCENT], [*_USUAL_SD_PERCENT.values()])
        self._loss_errors = np.sqrt(loss_points**2 + sds**2 / self._people)

    def residuals(self, parameters: Parameters) -> Floats:
        mixtures = ResultMixtures(self._results, parameters)
        scores = self._own_scores(*self._linearised(mixtures, parameters))
        said = self._predicted(mixtures, parameters, scores[self._trial])
        share_errors = np.sqrt(_SHARE**2 + 0.2 / self._people)
        misfits = [
            (said[0] - self._real[0]) / self._loss_errors,
            np.log(said[1] / self._real[1]) / _LOG_SD,
            *((said[2:] - self._real[2:]) / share_errors),
        ]
        weights = np.sqrt(self._times)
        by_result = _softened(np.nan_to_num(misfits)) * weights[self._trial]
        return np.concatenate([by_result.ravel(), (scores * weights[:, None]).ravel()])

    def with_spread(self, parameters: Parameters) -> Parameters:
        """Add how programmes differ in strength and balance, by the likelihood of the means."""
        mixtures = ResultMixtures(self._results, parameters)
        errors, slopes = self._linearised(mixtures, parameters)

        def deviance(scores: Floats) -> float:
            scaled = slopes * np.exp(_PRIOR_SD * scores)
            information, pull = self._normal_equations(errors, scaled)
            explained = (pull * np.linalg.solve(information, pull[..., None])[..., 0]).sum(axis=1)
            each = np.linalg.slogdet(information).logabsdet - explained
            return float(self._times @ each + scores @ scores)

        return _with_scores(parameters, _SPREAD_PARAMETERS, minimize(deviance, np.zeros(2)).x)

    def _predicted(
        self, mixtures: ResultMixtures, parameters: Parameters, scores: Floats
    ) -> Floats:
        """At these scores for each result's strength and balance, in sds of the prior."""
        strengths = np.array([parameters.strength_in(r.setting) for r in self._results])
        strengths *= np.exp(_PRIOR.strength_sd * (scores[:, 0] - _PRIOR.strength_sd / 2))
        balances = _PRIOR.programme_balance_sd_kcal * scores[:, 1]
        return mixtures.predict(effect_shares(parameters, strengths), balances)

    def _linearised(
        self, mixtures: ResultMixtures, parameters: Parameters
    ) -> tuple[Floats, Floats]:
        """Each mean's error at scores of 0, and its slope in each score, over its usual error."""
        scores = np.zeros((len(self._results), 2))
        usual = self._predicted(mixtures, parameters, scores)[0]
        stronger = self._predicted(mixtures, parameters, scores + np.array([0.5, 0]))[0]
        per_kcal = propagation(parameters).loadings[self._days, -1]
        slopes = np.column_stack(
            [2 * (stronger - usual), -_PRIOR.programme_balance_sd_kcal * per_kcal]
        )
        scale = np.isfinite(self._real[0]) / self._loss_errors
        return np.nan_to_num(self._real[0] - usual) * scale, slopes * scale[:, None]

    def _normal_equations(self, errors: Floats, slopes: Floats) -> tuple[Floats, Floats]:
        information, pull = (
            np.tile(np.eye(2), (len(self._times), 1, 1)),
            np.zeros((len(self._times), 2)),
        )
        np.add.at(information, self._trial, slopes[:, :, None] * slopes[:, None])
        np.add.at(pull, self._trial, slopes * errors[:, None])
        return information, pull

    def _own_scores(self, errors: Floats, slopes: Floats) -> Floats:
        """Each trial's most probable scores."""
        information, pull = self._normal_equations(errors, slopes)
        return np.linalg.solve(information, pull[..., None])[..., 0].astype(float)


def _with_scores(parameters: Parameters, names: Sequence[str], scores: Floats) -> Parameters:
    """With each named parameter this many sds from the centre of its prior."""
    values: dict[str, Any] = {}
    for name, score in zip(names, scores, strict=True):
        scale, back = (logit, expit) if name in _SHARES else (np.log, np.exp)
        values[name] = float(back(scale(getattr(_PRIOR, name)) + _PRIOR_SD * score))
    return replace(parameters, **values)


def _score_of(parameters: Parameters, name: str) -> float:
    scale = logit if name in _SHARES else np.log
    return float(scale(getattr(parameters, name)) - scale(getattr(_PRIOR, name))) / _PRIOR_SD


def _by_setting(logs: Floats) -> BySetting:
    return tuple(zip(Setting, np.exp(logs).tolist(), strict=True))


def _softened(errors: Floats) -> Floats:
    """Residuals whose squares grow like the errors' sizes, so that no one result dominates."""
    return np.sign(errors) * np.sqrt(2 * (np.hypot(1, errors) - 1))


def _rounded(parameters: Parameters) -> Parameters:
    def rounded(value: float) -> float:
        return float(f"{value:.3g}")

    names = *_WEIGHT_PARAMETERS, *_ATTENDANCE_PARAMETERS, *_SPREAD_PARAMETERS
    values: dict[str, Any] = {name: rounded(getattr(parameters, name)) for name in names}
    for name in ("setting_strengths", "setting_dropouts"):
        values[name] = tuple((key, rounded(value)) for key, value in getattr(parameters, name))
    return replace(parameters, **values)
