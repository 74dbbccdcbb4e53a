"""The paper's headline figure: the share of mDPP's visits that a design needs to equal it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.design.study.results import Study, Summary
from ba_desktop.design.study.setup import StudyDesign


@dataclass(frozen=True)
class Match:
    """Shares are of the visits that mDPP held, and infinite where no budget tried is enough."""

    design: str
    share: float
    low: float
    high: float
    """Between `low` and `high`, the paired 95% interval cannot tell the design from mDPP.

    `low` is 0 if it cannot even at the smallest budget.
    """
    mean_loss_percent: float
    """At the matching budget or, without one, at the largest."""
    at_smallest_budget: bool
    """If so, fewer visits than any that were tried might do."""

    @property
    def reached(self) -> bool:
        return bool(np.isfinite(self.share))


def matches(study: Study) -> list[Match]:
    """For each design but mDPP, fewest visits first. Only finished cohorts count."""
    study = study.finished_part()
    standard = study.curve(StudyDesign.MDPP)
    if not standard or not standard[0].visits_held_per_person:
        return []
    others = [name for name in study.setup.design_names if name != StudyDesign.MDPP]
    found = [_match(name, study.curve(name), standard[0]) for name in others]
    return sorted(found, key=lambda match: match.share)


def _match(design: str, curve: list[Summary], standard: Summary) -> Match:
    gain, least, most = np.array([summary.gain_over(standard) for summary in curve]).T
    shares = [summary.visits_held_per_person / standard.visits_held_per_person for summary in curve]
    losses = [summary.mean_loss_percent.mean for summary in curve]
    low = _at_no_gain(most, shares, np.inf) if most[0] < 0 else 0.0
    high = _at_no_gain(least, shares, np.inf)
    if len(standard.outcomes) < 2 or low == high < np.inf:
        low, high = 0.0, np.inf  # A few cohorts that happen to agree prove nothing.
    return Match(
        design=design,
        share=_at_no_gain(gain, shares, np.inf),
        low=low,
        high=high,
        mean_loss_percent=_at_no_gain(gain, losses, losses[-1]),
        at_smallest_budget=bool(gain[0] >= 0),
    )


def _at_no_gain(gains: Floats, values: list[float], if_never: float) -> float:
    """The value where a straight line through the gains first reaches 0."""
    enough = np.flatnonzero(gains >= 0)
    if not enough.size:
        return if_never
    around = slice(max(enough[0] - 1, 0), enough[0] + 1)
    return float(np.interp(0, gains[around], values[around]))
