"""Planning on the paper's posterior: the earliest visits, but for those worth holding back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ba_desktop.core.task import Task
from ba_desktop.models.paper.posterior.belief import PaperBelief
from ba_desktop.models.protocols import Belief
from ba_desktop.planning.methods import look_ahead
from ba_desktop.planning.options import Option, People, Timings, expected_options
from ba_desktop.planning.step_goals import steady_goals
from ba_desktop.programme.contact import WEEK, Timing
from ba_desktop.programme.limits import Limits


@dataclass(frozen=True)
class LookAhead:
    """A `MenuMethod` for the paper's model, in which a visit works for good."""

    booking_worth: float = 0.03

    def best(self, people: People, review_days: int, task: Task) -> list[list[Option]]:
        beliefs, limits, aim = people
        earliest = [list(allowed.timings().values()) for allowed in limits]
        ends = steady_goals(beliefs, limits, [[every[0], every[-1]] for every in earliest], task)
        timings = []
        for belief, allowed, own in zip(paper_beliefs(beliefs), limits, ends, strict=True):
            from_steps = {len(plan.extras): float(final.mean()) for plan, final in own}
            by_count = look_ahead.timings(belief, allowed, aim, review_days, from_steps)
            timings.append(list(by_count.values()))
        return self.value(people, timings, task)

    def staggered(
        self, limits: Limits, best: Sequence[Option], first: int, stride: int
    ) -> set[Timing]:
        """Runs of visits that start in later weeks."""
        if not limits.open_days:
            return set()
        starts = range(limits.open_days[0], limits.open_days[-1] + 1, WEEK)
        runs = (limits.timings(0, day) for day in {starts[0], *starts[first::stride]})
        return {timing for run in runs for timing in run.values()}

    def beside_bookings(self, limits: Limits, best: Sequence[Option]) -> set[Timing]:
        return set(limits.timings().values())

    def value(self, people: People, timings: Timings, task: Task) -> list[list[Option]]:
        beliefs, limits, aim = people
        options: list[list[Option]] = []
        choices = steady_goals(beliefs, limits, timings, task)
        for belief, allowed, own in zip(paper_beliefs(beliefs), limits, choices, strict=True):
            if not own:
                options.append([])
                continue
            plans, from_steps_kg = zip(*own, strict=True)
            final = belief.final_weights([plan.contacts for plan in plans], np.array(from_steps_kg))
            options.append(expected_options(plans, final, belief.history, allowed, aim))
        return options

    def on_posterior(self) -> LookAhead:
        return self

    def finish(self, people: People, chosen: Sequence[Option], task: Task) -> list[Option]:
        return list(chosen)


def paper_beliefs(beliefs: Sequence[Belief]) -> list[PaperBelief]:
    found = [belief for belief in beliefs if isinstance(belief, PaperBelief)]
    if len(found) < len(beliefs):
        raise TypeError("This method plans only with the paper's model.")
    return found
