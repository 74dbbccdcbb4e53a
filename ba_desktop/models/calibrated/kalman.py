"""Kalman filtering and smoothing of weigh-ins, for many people at once and in linear time.

The state is (weight, slow drift, fast drift, water), less what β and the balance account for.
In every array, the last axes run over the people.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.models.calibrated import dynamics
from ba_desktop.models.calibrated.parameters import Parameters
from ba_desktop.models.calibrated.traits import DRIFT_LEVELS, LEVELS, NOISE_LEVELS
from ba_desktop.models.regression import Regression

_WEIGHT, _WATER = 0, 3
_START_PERCENT = 2.0
"""The prior sd of the weight on day 0, around the first weigh-in."""
_STRAY_SDS = 3.5


class Filtered(NamedTuple):
    """People by levels come first here. States are (weight, slow drift, fast drift)."""

    regression: Regression
    means: Floats
    """States by the three series, on the day of the last weigh-in."""
    covariance: Floats
    """States by states, on that day."""


class Smoothed(NamedTuple):
    """Days by people."""

    weight: Floats
    variance: Floats
    surprise: Floats
    """How far each weigh-in is from what all the others imply, in standard deviations."""
    surprise_sd: Floats


class _Day(NamedTuple):
    """The filter's prediction for a day, and what that day's weigh-in tells it."""

    means: Floats
    covariance: Floats
    errors: Floats
    precision: Floats
    """Of the errors, and 0 where there is no weigh-in."""
    gain: Floats


def _transition(parameters: Parameters) -> Floats:
    kept = (
        dynamics.weight_kept(parameters),
        dynamics.SLOW_KEPT,
        dynamics.FAST_KEPT,
        dynamics.WATER_KEPT,
    )
    transition = np.diag(kept)
    transition[_WEIGHT, 1:_WATER] = dynamics.PERCENT_PER_KCAL
    return transition


def _times(matrix: Floats, states: Floats) -> Floats:
    return (matrix @ states.reshape(len(matrix), -1)).reshape(states.shape)


def _around(matrix: Floats, symmetric: Floats) -> Floats:
    """M S Mᵀ."""
    return _times(matrix, _times(matrix, symmetric).swapaxes(0, 1))


def _days(
    series: Floats, extra_variance: Floats, levels: Floats, parameters: Parameters
) -> Iterator[_Day]:
    """`series` is days by series by people, and the first series is NaN without a weigh-in."""
    transition, diagonal = _transition(parameters), np.arange(4)
    drift, fast, noise, _ = np.broadcast_arrays(*levels, series[0, 0])
    sds = (
        _START_PERCENT,
        parameters.slow_drift_kcal * dynamics.drift_scale(drift, parameters),
        parameters.fast_drift_kcal * fast,
        dynamics.WATER_PERCENT * noise,
    )
    variances = np.square(np.broadcast_arrays(*sds))
    renewed = np.array(
        [v * (1 - kept**2) for v, kept in zip(variances, transition.diagonal(), strict=True)]
    )
    renewed[_WEIGHT] = 0
    means, covariance = np.zeros((4, series.shape[1], *drift.shape)), np.zeros((4, 4, *drift.shape))
    covariance[diagonal, diagonal] = variances
    scale_variance = (dynamics.SCALE_PERCENT * noise) ** 2
    for readings, extra, seen in zip(
        np.nan_to_num(series), extra_variance, np.isfinite(series[:, 0]), strict=True
    ):
        with_reading = covariance[_WEIGHT] + covariance[_WATER]
        precision = seen / (with_reading[_WEIGHT] + with_reading[_WATER] + scale_variance + extra)
        errors, gain = readings - means[_WEIGHT] - means[_WATER], with_reading * precision
        yield _Day(means, covariance, errors, precision, gain)
        means = _times(transition, means + gain[:, None] * errors)
        covariance = _around(transition, covariance - gain[:, None] * with_reading)
        covariance[diagonal, diagonal] += renewed


def filter_levels(
    series: Floats, extra_variance: Floats, last_days: Ints, parameters: Parameters
) -> Filtered:
    """Filter the three series of a `Regression`, as days by series by people, at every level."""
    shape = len(last_days), LEVELS.shape[1]
    products, log_determinant = np.zeros((3, 3, *shape)), np.zeros(shape)
    means, covariance = np.zeros((2, 4, 4, *shape))
    days = _days(series[..., None], extra_variance[..., None], LEVELS, parameters)
    for number, day in enumerate(days):
        if not day.precision.any():
            continue
        products += day.errors[:, None] * (day.errors * day.precision)
        log_determinant -= np.log(np.where(day.precision > 0, day.precision, 1))
        if (last := np.flatnonzero(last_days == number)).size:
            gain, before = day.gain[:, None, last], day.covariance[:, :, last]
            means[:, :3, last] = day.means[:, :, last] + gain * day.errors[:, last]
            covariance[:, :, last] = before - gain * (before[_WEIGHT] + before[_WATER])
    products, means, covariance = (
        np.moveaxis(a[:3, :3], (0, 1), (2, 3)) for a in (products, means, covariance)
    )
    return Filtered(Regression.of(products, log_determinant), means, covariance)


def smooth(
    residuals: Floats, extra_variance: Floats, levels: Floats, parameters: Parameters
) -> Smoothed:
    """Durbin and Koopman's smoother, for days by people and one column of levels each."""
    back = _transition(parameters).T
    days = list(_days(residuals[:, None], extra_variance, levels, parameters))
    weight, variance, scores, precisions = np.empty((4, *residuals.shape))
    score, information = np.zeros((4, residuals.shape[1])), np.zeros((4, 4, residuals.shape[1]))
    observed = np.array([[1.0], [0], [0], [1]])
    for number, day in reversed(list(enumerate(days))):
        score, information = _times(back, score), _around(back, information)
        informed = (information * day.gain).sum(axis=1)
        scores[number] = day.errors[0] * day.precision - (day.gain * score).sum(axis=0)
        precisions[number] = day.precision + (day.gain * informed).sum(axis=0)
        score = score + observed * scores[number]
        half = observed[:, None] * (observed * precisions[number] / 2 - informed)
        information = information + half + half.swapaxes(0, 1)
        with_weight = day.covariance[_WEIGHT]
        weight[number] = day.means[_WEIGHT, 0] + (with_weight * score).sum(axis=0)
        explained = ((information * with_weight).sum(axis=1) * with_weight).sum(axis=0)
        variance[number] = with_weight[_WEIGHT] - explained
    sd = 1 / np.sqrt(np.where(precisions > 0, precisions, np.nan))
    return Smoothed(weight, variance, scores * sd, sd)


def stray_variance(residuals: Floats, parameters: Parameters) -> Floats:
    """Extra variance for each weigh-in that the others cannot explain, as days by people."""
    extra = np.zeros(residuals.shape)
    loose = np.array([DRIFT_LEVELS.max(), NOISE_LEVELS[:, 0].max(), 1.0])
    _, _, surprise, sd = smooth(residuals, extra, loose, parameters)
    for person, own in enumerate(np.abs(surprise.T)):
        sizes = own[days := np.flatnonzero(np.isfinite(own))]
        if len(days) >= 3 and sizes.max() > _STRAY_SDS * 0.8:
            # A stray reading makes its neighbours look odd too, though less so.
            padded = np.pad(sizes, 1)
            worst = (sizes >= padded[:-2]) & (sizes >= padded[2:])
            stray = days[worst & (sizes > _STRAY_SDS * max(1.48 * float(np.median(sizes)), 0.8))]
            extra[stray, person] = (3 * surprise[stray, person] * sd[stray, person]) ** 2
    return extra
