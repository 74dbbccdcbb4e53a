"""The published programmes most like a design."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.design.results import DesignResult
from ba_desktop.design.staffing import FIRST_DAY
from ba_desktop.models.calibration.published import PublishedResult, published_results
from ba_desktop.programme.contact import WEEK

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
    programme = result.programme
    days = [(contact.day, 1.0) for contact in programme.core_contacts]
    extras = (entry for entry in result.ledger.entries if not entry.core)
    days += [((entry.day - FIRST_DAY).days, entry.times / result.people) for entry in extras]
    own = _shape(days, programme.days)

    def distance(arm: PublishedResult) -> float:
        return float(np.linalg.norm(own - _shape([(WEEK * w, 1) for w in arm.weeks], arm.day)))

    by_trial: dict[str, PublishedResult] = {}
    with_means = (arm for arm in published_results() if arm.loss_percent is not None)
    for arm in sorted(with_means, key=distance):
        by_trial.setdefault(arm.trial, arm)
    nearest, caution = list(by_trial.values())[:most], ""
    thirds = Counter(3 * contact.day // programme.days for contact in programme.core_contacts)
    if result.outside_evidence:
        caution = result.outside_evidence
    elif programme.days > SUPPORTED_DAYS:
        caution = "No published programme here was followed for more than two years."
    elif thirds[2] > thirds[1] + _CROWDED:
        caution = "Sessions gather before the last weigh-in, as in no published programme."
    elif distance(nearest[0]) > _FAR:
        caution = "No published programme has a like length, number of sessions and timing."
    return Precedents(nearest, caution)


def _shape(contacts: Sequence[tuple[int, float]], days: int) -> Floats:
    """The logarithms of the length, and of the contacts in each third and in all."""
    thirds = np.zeros(3)
    for day, amount in contacts:
        if day < days:
            thirds[3 * day // days] += amount
    return np.log([days, thirds.sum() + 3, *np.sqrt(thirds + 3)])
