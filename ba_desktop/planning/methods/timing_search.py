"""Timing extras through the programme, and valuing them by the weight that they keep off.

A contact shortly before the last weigh-in does most for that weigh-in, and no more for anyone's
health. So weight that a plan keeps off, whenever in the programme or the year after, counts as if
it came off the final weight. The aim then says whose weight counts most.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, groupby

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.models.forecast import FinalWeight
from ba_desktop.models.protocols import Belief
from ba_desktop.planning.options import Option, People, Timings, expected_options
from ba_desktop.planning.step_goals import steady_goals
from ba_desktop.programme.aim import Aim
from ba_desktop.programme.contact import WEEK, Contact, Timing, days_of, merged, on_days
from ba_desktop.programme.limits import Limits
from ba_desktop.programme.plan import Plan

_MOST_CANDIDATES = 26
"""The weeks in which an extra is valued. Those between them are interpolated."""
_FINAL_KG_PER_KG_YEAR = 2
"""What a kg kept off for a year counts as. A smaller value gives more extras to fewer people."""
_SHARPNESS = 3
"""Extras fall closer together where they keep off more, in proportion to this power of that."""
_DAYS_TO_ACT = 4 * WEEK
"""Extras thin out this long before the end, as they would come too late to help with the target."""


@dataclass(frozen=True)
class TimingSearch:
    """A `MenuMethod` for any belief. docs/planner.md says how extras are timed."""

    booking_worth: float = 0.005

    def best(self, people: People, review_days: int, task: Task) -> list[list[Option]]:
        timings = list(task.each(map(_timings, people.beliefs, people.limits)))
        return list(map(_with_diminishing_returns, self.value(people, timings, task)))

    def staggered(
        self, limits: Limits, best: Sequence[Option], first: int, stride: int
    ) -> set[Timing]:
        """The same extras, all put off by some open days. Those that pass the end come first."""
        days = limits.open_days
        places = {day: place for place, day in enumerate(days)}
        stride = max(stride, len(days) // (2 * _MOST_CANDIDATES))
        timings: set[Timing] = set()
        for option in best:
            added = [extra for extra in option.plan.extras if extra not in limits.pinned]
            for shift in {0, *range(first, len(days), stride)}:
                moved = (
                    Contact(days[(places[day] + shift) % len(days)], limits.kinds[0])
                    for day in days_of(added)
                )
                fitting = limits.timings_preferring(moved)
                timings.update([fitting[max(fitting)]] if fitting else [])
        return timings

    def beside_bookings(self, limits: Limits, best: Sequence[Option]) -> set[Timing]:
        """The further extras are the last of those that each larger count would have had."""
        timings = set()
        for option in best:
            fitting = limits.timings_preferring(reversed(option.plan.extras))
            timings.update([fitting[option.visits]] if option.visits in fitting else [])
        return timings

    def value(self, people: People, timings: Timings, task: Task) -> list[list[Option]]:
        beliefs, limits, aim = people
        options: list[list[Option]] = []
        for belief, allowed, own in task.each(zip(beliefs, limits, timings, strict=True)):
            plans = [allowed.plan(timing) for timing in own]
            options.append(_valued(plans, belief, allowed, aim) if plans else [])
        return options

    def on_posterior(self) -> TimingSearch:
        return self

    def finish(self, people: People, chosen: Sequence[Option], task: Task) -> list[Option]:
        beliefs, limits, _ = people
        timings = [
            [option.plan.extras] if own.goals else []
            for option, own in zip(chosen, limits, strict=True)
        ]
        with_goals = zip(chosen, steady_goals(beliefs, limits, timings, task), strict=True)
        return [
            replace(option, plan=goals[0].plan) if goals else option for option, goals in with_goals
        ]


def _valued(plans: Sequence[Plan], belief: Belief, limits: Limits, aim: Aim) -> list[Option]:
    timings = [limits.core, *(plan.contacts for plan in plans)]
    both, kept_off = belief.final_weights(timings), belief.kept_off_kg(timings)
    without = FinalWeight(*(part[:1] for part in both))
    final = FinalWeight(*(part[-len(plans) :] for part in both))
    credit_kg = _FINAL_KG_PER_KG_YEAR * (kept_off[1:] - kept_off[0])
    judged_by = without._replace(means_kg=without.means_kg - credit_kg[:, None])
    return expected_options(plans, final, belief.history, limits, aim, judged_by)


def _with_diminishing_returns(options: list[Option]) -> list[Option]:
    """The cheapest option of each count, with its loss lowered to their convex hull.

    Someone far from the target may gain little from one extra, and much from five. Valuing each at
    their mean gain means that a larger budget only adds extras, and takes none away.
    """
    by_count = {option.visits: option for option in sorted(options, key=lambda o: -o.cost)}
    counts = np.array(sorted(by_count))
    losses = np.array([by_count[count].loss for count in counts])
    first = 0
    while first < len(counts) - 1:
        slopes = (losses[first + 1 :] - losses[first]) / (counts[first + 1 :] - counts[first])
        last = first + 1 + int(np.argmin(slopes))
        losses[first:last] = losses[first] + slopes.min() * (counts[first:last] - counts[first])
        first = last
    lowered = dict(zip(counts.tolist(), losses.tolist(), strict=True))
    return [
        replace(option, loss=lowered[option.visits])
        if option is by_count[option.visits]
        else option
        for option in options
    ]


def _timings(belief: Belief, limits: Limits) -> list[Timing]:
    """Each count of the cheapest kind, and of any dearer kind that does more for this person."""
    earliest = limits.timings()
    if max(earliest) == len(limits.pinned):
        return list(earliest.values())
    free = [day for day in limits.open_days if limits.has_space(day, limits.pinned)]
    # The first free day of a week is the person's own, which spreads people over the week.
    days = [next(week) for _, week in groupby(free, limits.week_of)]
    tried = on_days({*days[:: -(-len(days) // _MOST_CANDIDATES)], days[-1]}, limits.kinds[0])
    dearer = [Contact(days[0], kind) for kind in limits.kinds[1:]]
    gains = belief.gains_kg(merged(limits.core, limits.pinned), [*tried, *dearer])
    worth = np.maximum(np.interp(days, days_of(tried), gains[: len(tried)]), 1e-9)
    time_to_act = np.minimum((limits.end_day - np.array(days)) / _DAYS_TO_ACT, 1)
    weights = worth**_SHARPNESS * time_to_act**2
    timings = [
        spread(limits, count - len(limits.pinned), days, weights) or timing
        for count, timing in earliest.items()
    ]

    by_kind, cheapest = [gains[0], *gains[len(tried) :]], list(timings)
    for place, kind in enumerate(limits.kinds):
        if place and by_kind[place] > max(by_kind[:place]) * 1.01:
            timings += [_with_kind(t, kind, every, limits) for t in cheapest for every in (1, 2)]
    return list(dict.fromkeys(timings))


def spread(limits: Limits, count: int, days: Sequence[int], weights: Floats) -> Timing | None:
    """The pins and `count` more extras at equal intervals, or None if they do not fit so.

    There is one of `days` in each week, and time passes by its `weights`. The intervals run from
    the last extra, or else from the start, so that an extra's day draws nearer however often the
    plan is redone.
    """
    soon = [day for day in days_of(limits.pinned) if day < days[0]]
    last = max(soon, default=limits.last_extra_day)
    waited = max((days[0] - (last or 0)) / WEEK, 0) * weights[0]
    week_ends = waited + np.cumsum(weights)
    if last is None:
        shares = (np.arange(count) + limits.offset) / max(count, 1)
    else:
        shares = (np.arange(count) + 1) / (count + 1 - limits.offset)
    extras = list(limits.pinned)
    for place in np.searchsorted(week_ends, shares * week_ends[-1]).tolist():
        nearest_first = chain(days[place:], reversed(days[:place]))
        day = next((day for day in nearest_first if limits.has_space(day, extras)), None)
        if day is None:
            return None
        extras.append(Contact(day, limits.kinds[0]))
    return merged(extras)


def _with_kind(timing: Timing, kind: str, every: int, limits: Limits) -> Timing:
    """With every first or second of the added extras changed to this kind."""
    added = [extra for extra in timing if extra not in limits.pinned]
    changed = (extra if n % every else Contact(extra.day, kind) for n, extra in enumerate(added))
    return merged(limits.pinned, changed)
