"""Readings that cannot be right. They stay in the log, and are left out of fits."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ba_desktop.core.arrays import Bools, Floats, Ints

HUMAN_KG = (25.0, 400.0)
MOST_STEPS = 100_000
MOST_ACTIVITY_MINUTES = 7 * 24 * 60
_NEIGHBOURS = 11
_JUMP_SHARE = 0.07
_PACE_KG_PER_DAY = 0.2
_MOST_SHARE = 0.4


def implausible_weights(days: Ints, weights_kg: Floats, confirmed: Bools | None = None) -> Bools:
    """Mark one person's weigh-ins, in date order, that are inhuman or far from those around them.

    That catches a slipped digit, pounds among kilograms, and someone else on the scale. Where as
    many lie on each side of a jump, the later ones are marked. `confirmed` ones never are.
    """
    wrong = (weights_kg < HUMAN_KG[0]) | (weights_kg > HUMAN_KG[1])
    human = np.flatnonzero(~wrong)
    if len(human) < 2:
        return wrong
    days, kg = days[human], weights_kg[human]
    width, usual_kg = min(_NEIGHBOURS, len(kg)), float(np.median(kg))
    windows = np.clip(np.arange(len(kg)) - width // 2, 0, len(kg) - width)[:, None]
    windows = windows + np.arange(width)
    far = is_too_far(kg[windows] - kg[:, None], days[windows] - days[:, None], usual_kg)
    is_sure = np.zeros(len(kg), bool) if confirmed is None else confirmed[human]
    is_odd = 2 * far.sum(axis=1) > width
    if is_sure.any() or is_too_far(np.diff(kg[~is_odd]), np.diff(days[~is_odd]), usual_kg).any():
        last, follows_sure = None, False
        for at in range(len(kg)):
            jumps = last is not None and is_too_far(
                kg[at] - kg[last], days[at] - days[last], usual_kg
            )
            is_odd[at] = not is_sure[at] and (jumps or (is_odd[at] and not follows_sure))
            if not is_odd[at]:
                last, follows_sure = at, follows_sure or is_sure[at]
    wrong[human] = is_odd
    return wrong


def is_too_far(change_kg: ArrayLike, days: ArrayLike, usual_kg: float) -> Bools:
    """Whether nobody of about this weight changes so much in so many days."""
    most_kg = _JUMP_SHARE * usual_kg + _PACE_KG_PER_DAY * np.abs(days)
    return np.asarray(np.abs(change_kg) > np.minimum(most_kg, _MOST_SHARE * usual_kg))


def implausible_steps(steps: Floats) -> Bools:
    return (steps < 0) | (steps > MOST_STEPS)
