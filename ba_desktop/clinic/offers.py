"""The options open to each participant under the rules and the chosen method."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ba_desktop.clinic.assessment import Assessment
from ba_desktop.clinic.settings import Method, Settings
from ba_desktop.framework.task import Task
from ba_desktop.weightloss.planning import abma, expected
from ba_desktop.weightloss.planning.plan import Limits, Option, Plan

_BATCH = 100


@dataclass(frozen=True, eq=False)
class Offer:
    limits: Limits
    menu: list[Option]
    """What the master problem may choose from, valued by the chosen method."""
    by_visits: dict[int, Option]
    """One option for each number of visits, 0 included, valued by the posterior."""


def make_offers(
    limits: Mapping[str, Limits], assessment: Assessment, settings: Settings, task: Task
) -> dict[str, Offer]:
    """An offer for each id in `limits`."""
    offers = {id: _required_only(own) for id, own in limits.items()}
    fitted = [id for id in limits if id in assessment.findings]
    for first in range(0, len(fitted), _BATCH):
        task.report("Weighing each person's options", first, len(fitted))
        ids = fitted[first : first + _BATCH]
        allowed = [limits[id] for id in ids]
        findings = [assessment.findings[id] for id in ids]
        timings = [_timings(own) for own in allowed]
        valued = expected.options(
            [f.belief for f in findings], allowed, timings, settings.aim, task
        )
        menus = [
            [option for option in options if option.visits in own.counts]
            for own, options in zip(allowed, valued, strict=True)
        ]
        if settings.method is Method.ABMA:
            fits = [finding.fit for finding in findings]
            menus = abma.menus(fits, allowed, settings.aim, settings.solving, task)
        for id, own, menu, options in zip(ids, allowed, menus, valued, strict=True):
            offers[id] = Offer(own, menu, {option.visits: option for option in options})
    return offers


def _timings(limits: Limits) -> list[tuple[int, ...]]:
    counts = range(max(len(limits.pinned_days), 1), limits.most_visits + 1)
    return [(), *(days for count in counts if (days := limits.earliest(count)))]


def _required_only(limits: Limits) -> Offer:
    """Someone who cannot be forecast gets the visits that the rules require, and no more."""
    plan = Plan(limits.earliest(limits.counts.start) or ())
    return Offer(limits, [Option(plan, loss=0.0, final_share=1.0, chance=0.0)], {})
