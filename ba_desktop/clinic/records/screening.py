"""Readings that cannot be right. They stay in the log, and are left out of fits."""

from __future__ import annotations

import numpy as np

from ba_desktop.core.arrays import Bools, Floats, Ints

HUMAN_KG = (25.0, 400.0)
MOST_STEPS = 100_000
MOST_ACTIVITY_MINUTES = 7 * 24 * 60
_NEIGHBOURS = 11
_JUMP_SHARE = 0.07
_PACE_KG_PER_DAY = 0.2


def implausible_weights(days: Ints, weights_kg: Floats) -> Bools:
    """Mark one person's weigh-ins, in date order, that are inhuman or far from those around them.

    That catches a slipped digit, pounds among kilograms, and someone else on the scale.
    """
    wrong = (weights_kg < HUMAN_KG[0]) | (weights_kg > HUMAN_KG[1])
    days, kg = days[~wrong], weights_kg[~wrong]
    if len(kg) < 3:
        return wrong
    width = min(_NEIGHBOURS, len(kg))
    windows = np.clip(np.arange(len(kg)) - width // 2, 0, len(kg) - width)[:, None]
    windows = windows + np.arange(width)
    allowed = _JUMP_SHARE * np.median(kg) + _PACE_KG_PER_DAY * np.abs(days[windows] - days[:, None])
    far = np.abs(kg[windows] - kg[:, None]) > allowed
    wrong[np.flatnonzero(~wrong)] = 2 * far.sum(axis=1) > width
    return wrong


def implausible_steps(steps: Floats) -> Bools:
    return (steps < 0) | (steps > MOST_STEPS)
