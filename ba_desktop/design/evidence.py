"""The published programmes most like a design."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.design.results import DesignResult
from ba_desktop.design.staffing import FIRST_DAY
from ba_desktop.models.calibration.published import PublishedResult, published_results
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.programme import Setting

SUPPORTED_DAYS = 730
_FAR = 0.55
"""Beyond this distance between `_shape`s from every published arm, a design is unlike them all."""
_CROWDED = 4
"""More core contacts than this in the last third, beyond those of the middle one."""


class Precedents(NamedTuple):
    nearest: list[PublishedResult]
    """Each from a different trial, nearest first."""
    caution: str
    """Why the design is unlike any published one, or nothing."""


def precedents(result: DesignResult, most: int = 4) -> Precedents:
    nearest = [arm for _, arm in _nearest(result, _with_means())[:most]]
    return Precedents(nearest, result.outside_evidence or unlike_published(result))


def unlike_published(result: DesignResult) -> str:
    """How the design's length or schedule differs from every published one, or nothing."""
    programme = result.programme
    thirds = Counter(3 * contact.day // programme.days for contact in programme.core_contacts)
    if programme.days > SUPPORTED_DAYS:
        return "No published programme here was followed for more than two years."
    if thirds[2] > thirds[1] + _CROWDED:
        return "Sessions gather before the last weigh-in, as in no published programme."
    if _nearest(result, _with_means())[0][0] > _FAR:
        return "No published programme has a like length, number of sessions and timing."
    return ""


def routine_precedents(result: DesignResult, most: int = 4) -> list[PublishedResult]:
    """The nearest programmes outside universities that report the share who lost 5%."""
    routine = [
        arm
        for arm in published_results()
        if arm.setting is not Setting.UNIVERSITY and arm.share_5 is not None and arm.weeks
    ]
    return [arm for _, arm in _nearest(result, routine)[:most]]


def _with_means() -> list[PublishedResult]:
    return [arm for arm in published_results() if arm.loss_percent is not None]


def _nearest(
    result: DesignResult, arms: Sequence[PublishedResult]
) -> list[tuple[float, PublishedResult]]:
    """The nearest arm of each trial with its distance from the design, nearest first."""
    programme = result.programme
    days = [(contact.day, 1.0) for contact in programme.core_contacts]
    extras = (entry for entry in result.ledger.entries if not entry.core)
    days += [((entry.day - FIRST_DAY).days, entry.times / result.people) for entry in extras]
    own = _shape(days, programme.days)

    def distance(arm: PublishedResult) -> float:
        return float(np.linalg.norm(own - _published_shape(arm)))

    by_trial: dict[str, PublishedResult] = {}
    for arm in sorted(arms, key=distance):
        by_trial.setdefault(arm.trial, arm)
    return [(distance(arm), arm) for arm in by_trial.values()]


@cache
def _published_shape(arm: PublishedResult) -> Floats:
    return _shape([(WEEK * week, 1) for week in arm.weeks], arm.day)


def _shape(contacts: Sequence[tuple[int, float]], days: int) -> Floats:
    """The logarithms of the length, and of the contacts in each third and in all."""
    thirds = np.zeros(3)
    for day, amount in contacts:
        if day < days:
            thirds[3 * day // days] += amount
    return np.log([days, thirds.sum() + 3, *np.sqrt(thirds + 3)])
