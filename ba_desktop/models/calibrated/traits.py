"""The lasting ways in which people differ, and how common each is.

- β, the size of their response, is held on a grid, `EFFECTS`. It falls in one of three bands.
- Their band, and whether they attend regularly, make their type, which decides how they attend.
- Their drift level scales how far their weight wanders over months.
- Their noise level scales how far it wanders over days and weeks, and a weigh-in's error.
"""

from __future__ import annotations

from itertools import product

import numpy as np
from scipy.special import gammainc

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.models.calibrated.parameters import Parameters

_EFFECT_EDGES = 4000 * np.linspace(0, 1, 21) ** 1.8
EFFECTS = (_EFFECT_EDGES[:-1] + _EFFECT_EDGES[1:]) / 2
"""The grid of β, in kcal a day."""

BANDS = 3
_BAND_EDGES = _EFFECT_EDGES[[6, 9]]
"""Weak responders are under about 460 kcal, and strong ones over about 950."""
HABITS_OF_ATTENDING = 2
"""Half of people attend regularly, and half irregularly."""
TYPES = BANDS * HABITS_OF_ATTENDING
TYPE_BAND, TYPE_IS_IRREGULAR = np.divmod(np.arange(TYPES), HABITS_OF_ATTENDING)

DRIFT_LEVELS = np.array([-1, 0, 1])
NOISE_LEVELS = np.array([(0.5, 0.6), (1.0, 1.0), (1.8, 1.7)])
"""The multipliers of the fast drift, and of a weigh-in's error, at each noise level."""
LEVELS = np.array([(drift, *noise) for drift, noise in product(DRIFT_LEVELS, NOISE_LEVELS)]).T
"""For every pair of levels: the drift level, and the noise level's two multipliers."""


def band_of(effect_kcal: Floats) -> Ints:
    return np.searchsorted(_BAND_EDGES, effect_kcal)


EFFECT_BAND = band_of(EFFECTS)
IN_BAND = np.eye(BANDS)[EFFECT_BAND]
"""Effects by bands: 1 where that size of β lies in that band."""


def effect_shares(parameters: Parameters, strengths: Floats | float) -> Floats:
    """The distribution of β over `EFFECTS`, along a new last axis, at each programme strength."""
    shape = parameters.effect_shape
    mean_kcal = parameters.effect_kcal * np.asarray(strengths)[..., None]
    below = gammainc(shape, _EFFECT_EDGES * shape / mean_kcal)
    below[..., -1] = 1
    return np.diff(below) + 1e-12


def sum_by_band(by_type: Floats) -> Floats:
    """Add up the types of each band, which run along the first axis."""
    return by_type.reshape(BANDS, HABITS_OF_ATTENDING, *by_type.shape[1:]).sum(axis=1)


def pick(shares: Floats, uniforms: Floats) -> Ints:
    """For each uniform number, draw a column of its row of `shares`, or of their only row."""
    below = np.cumsum(shares, axis=-1)
    return np.sum(below[..., :-1] < uniforms[:, None] * below[..., -1:], axis=-1)
