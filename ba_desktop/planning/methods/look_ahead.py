"""When to visit, given that the plan will be redone once more weigh-ins are in.

An early visit is worth most, but it is spent before anyone knows whether it was needed or whether
the person responds. So each opening (the number of visits before the next review) is valued by
one step of rollout: draw what the scale may show by then, update the belief, and choose the later
visits afresh, each at a price. The price for a count of visits is the one at which this person
would be given that count, which keeps their options free of the budget.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.models.paper.posterior.belief import PaperBelief
from ba_desktop.models.paper.posterior.population import VISIT_KCAL
from ba_desktop.programme.aim import Aim
from ba_desktop.programme.contact import WEEK, Timing, days_of
from ba_desktop.programme.limits import Limits

_SCORES, _SCORE_WEIGHTS = np.polynomial.hermite_e.hermegauss(9)
_WORTH_WAITING = 1e-3
"""A smaller gain in expected loss does not put off a visit."""


def timings(
    belief: PaperBelief,
    limits: Limits,
    aim: Aim,
    review_days: int,
    from_steps_kg: Mapping[int, float],
) -> dict[int, Timing]:
    """The days for each count of visits. `from_steps_kg` is what goals add at a few counts."""
    earliest = limits.timings()
    review_day = belief.history.today + review_days
    if len(earliest) < 2 or not review_days or review_day >= limits.end_day:
        return earliest
    pins = len(limits.pinned)
    most_early = sum(
        contact.day < review_day for contact in set(earliest[max(earliest)]) - {*limits.pinned}
    )
    openings = [
        {n: days for n, days in limits.timings(early, review_day).items() if n >= pins + early}
        for early in range(most_early, -1, -1)
    ]
    openings = [opening for opening in openings if opening]
    review = _Review(belief, aim, review_day, from_steps_kg)
    outcomes = [review.outcomes(opening, limits.core) for opening in openings]

    counts = np.array(list(earliest))
    unreviewed = np.full(len(counts), np.inf)
    for opening, (losses, _) in zip(openings, outcomes, strict=True):
        np.minimum.at(unreviewed, np.array(list(opening)) - counts[0], losses.sum(axis=1))
    prices = _prices(unreviewed)
    worth = np.full((len(openings), len(counts)), np.inf)
    for row, (opening, (losses, chances)) in enumerate(zip(openings, outcomes, strict=True)):
        own = np.array(list(opening))
        priced = losses + np.multiply.outer(prices[own - counts[0]], np.outer(own, chances))
        worth[row, own - counts[0]] = priced.min(axis=1).sum(axis=1) + _WORTH_WAITING * row
    chosen = {int(n): openings[row][n] for n, row in zip(counts, worth.argmin(axis=0), strict=True)}
    # The most visits may be given because they cost nothing, and then waiting gains nothing.
    return chosen | {max(earliest): earliest[max(earliest)]}


def _prices(losses: Floats) -> Floats:
    """For each count, a price between what its last visit gains and what one more would."""
    spans = np.subtract.outer(np.arange(len(losses)), np.arange(len(losses)))
    gains = -np.subtract.outer(losses, losses) / np.where(spans, spans, 1)
    last = np.where(spans > 0, gains, 1).min(axis=1)
    further = np.where(spans < 0, gains, 0).max(axis=1)
    last[0] = further[0]
    return np.maximum(np.minimum(last, (last + further) / 2), 0)


class _Review:
    """The weight seen at the review and the final weight: jointly normal at each visit effect."""

    def __init__(
        self, belief: PaperBelief, aim: Aim, review_day: int, from_steps_kg: Mapping[int, float]
    ) -> None:
        self._belief, self._aim, self._review_day = belief, aim, review_day
        self._from_steps = np.array(sorted(from_steps_kg.items())).T
        self._days = [max(review_day - WEEK // 2, 0), belief.end_day]
        likely = belief.weights.sum(axis=0) > 1e-4
        self._visit_kcal = VISIT_KCAL[likely]
        self._shares = belief.weights.sum(axis=0)[likely]
        levels = belief.weights.sum(axis=1)
        self._mean = levels @ belief.weight_kg[:, self._days]
        self._slope = levels @ belief.per_visit_kcal[:, self._days]
        seen, final = levels @ belief.variance[:, self._days]
        together = levels @ belief.covariance_with_final[:, self._days[0]]
        self._seen_variance = seen + _weighing_variance(belief)
        self._gain = together / self._seen_variance
        self._final_sd = np.sqrt(final - together * self._gain)

    def outcomes(self, opening: Mapping[int, Timing], core: Timing) -> tuple[Floats, Floats]:
        """Each count's loss by what is seen, weighted by how likely that is; and those weights."""
        per_visit = self._belief.kernels.per_visit[self._days]
        slopes = self._slope + np.array(
            [per_visit[:, days_of(core + extras)].sum(axis=1) for extras in opening.values()]
        )
        seen = slopes[0, 0] * self._visit_kcal
        seen -= self._shares @ seen
        spread = np.sqrt(self._seen_variance + self._shares @ seen**2)
        surprise = spread * _SCORES[:, None] - seen
        exponent = (_SCORES[:, None] ** 2 - surprise**2 / self._seen_variance) / 2
        joint = _SCORE_WEIGHTS[:, None] * np.exp(exponent - exponent.max(axis=0))
        joint *= self._shares / joint.sum(axis=0)

        from_steps = np.interp(list(opening), *self._from_steps)
        final = self._mean[1] + from_steps[:, None] + np.outer(slopes[:, 1], self._visit_kcal)
        history = self._belief.history
        share = (final[:, None] + self._gain * surprise) / history.baseline_kg
        losses = self._aim.expected(share, self._final_sd / history.baseline_kg, history.today)
        return (joint * losses).sum(axis=2), joint.sum(axis=1)


def _weighing_variance(belief: PaperBelief) -> float:
    """The noise in a week's mean weigh-in, from someone who weighs in as often as lately."""
    history = belief.history
    days = min(4 * WEEK, history.today)
    lately = int((history.weighed_days >= history.today - days).sum())
    return belief.constants.weight_noise_kg**2 * days / (WEEK * max(lately, 0.1))
