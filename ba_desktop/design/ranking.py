"""A first look at every schedule: its cost, and its result in the typical scenario."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from itertools import pairwise
from typing import NamedTuple, TypeVar

from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.expected import newcomer_in, shares_reaching
from ba_desktop.design.rhythms import Rhythm, rhythms, week_count, worthwhile_kinds
from ba_desktop.design.scenarios import typical_scenario
from ba_desktop.design.scope import kind_outside_evidence
from ba_desktop.design.staffing import core_ledger, fits_capacity
from ba_desktop.planning.resources import TOLERANCE
from ba_desktop.programme.contact import WEEK, Contact, Timing, days_of
from ba_desktop.programme.programme import Programme
from ba_desktop.programme.recognition import schedule_shortfalls
from ba_desktop.programme.standard import Standard

Item = TypeVar("Item")


class RankedRhythm(NamedTuple):
    """In the typical scenario, where one mode of contact works as well as another."""

    rhythm: Rhythm
    cost: float
    share: float


class Ranking(NamedTuple):
    tried: int
    """The rhythms that fit."""
    undominated: list[RankedRhythm]


def rank(programme: Programme, brief: DesignBrief, weekly: Iterable[int], step: int = 1) -> Ranking:
    """The rhythms that begin with any of these numbers of weekly contacts."""
    scenario = typical_scenario(brief, programme.setting)
    person, enrolment = newcomer_in(programme, scenario), brief.people * programme.cost_per_person
    kinds = worthwhile_kinds(programme, scenario.parameters.attendance)

    @cache
    def prices(used: frozenset[str]) -> dict[str, float]:
        """Of one session of each type for everyone. Classes are as small as the smallest group."""
        ledger = core_ledger(programme, brief.people, tuple(Contact(0, k, True) for k in used))
        return ledger.totals(lambda entry: entry.kind, ledger.cost_of)

    # Whether someone comes to a session hardly depends on which others are offered.
    paid_share: dict[Contact, float] = {}
    for kind in kinds:
        every_week = tuple(Contact(WEEK * w, kind, True) for w in range(week_count(programme)))
        held = person.shares_held(person.course(every_week))
        paid_share |= dict.fromkeys(held, 1.0) if programme.is_group(kind) else held

    tried, ranked = 0, list[RankedRhythm]()
    for sessions in weekly:
        fitting = {}
        for rhythm in rhythms(programme, kinds, sessions, step):
            timing, counts = rhythm.timing, Counter[str]()
            for phase in rhythm.phases:
                counts[phase.kind] += phase.contacts
            each = prices(frozenset(counts))
            if fits(programme, brief, timing, enrolment + sum(each[k] * counts[k] for k in each)):
                fitting[rhythm] = (
                    timing,
                    enrolment + sum(each[c.kind] * paid_share[c] for c in timing),
                )
        if fitting:
            timings, costs = zip(*fitting.values(), strict=True)
            shares = shares_reaching(person.final_weights(timings), programme.target_percent)
            ranked += map(RankedRhythm, fitting, costs, shares.tolist())
            tried += len(fitting)
    return Ranking(tried, undominated(ranked, lambda found: (found.cost, found.share)))


def within_evidence(programme: Programme, brief: DesignBrief) -> Programme:
    """Without the types of session that cannot be forecast, and without its curriculum."""
    kinds = {
        name: kind
        for name, kind in programme.contacts.items()
        if not kind_outside_evidence(programme, name, brief.people)
    }
    extras = programme.extras.changed(contacts=[k for k in programme.extras.contacts if k in kinds])
    rules = tuple(rule for rule in programme.follow_up if rule.contact in kinds)
    return programme.model_copy(
        update={"contacts": kinds, "core": (), "extras": extras, "follow_up": rules}
    )


def undominated(
    items: Iterable[Item], figures: Callable[[Item], tuple[float, float]]
) -> list[Item]:
    """By rising cost, those whose result beats all that cost no more. `figures` gives both."""
    kept: list[Item] = []
    for item in sorted(items, key=lambda item: (round(figures(item)[0], 2), -figures(item)[1])):
        if not kept or figures(item)[1] > figures(kept[-1])[1]:
            kept.append(item)
    return kept


def fits(programme: Programme, brief: DesignBrief, timing: Timing, cost: float) -> bool:
    """Whether the brief allows this curriculum, which has this `cost` if everyone attends it all.

    The budget must also cover the extras that the programme promises to each person.
    """
    extras = programme.extras
    if brief.budget is not None:
        price = min((programme.contacts[kind].cost for kind in extras.contacts), default=0)
        if cost + brief.people * extras.least_per_person * price > brief.budget + TOLERANCE:
            return False
    if extras.longest_gap_days:
        gaps = (end - start for start, end in pairwise([*days_of(timing), programme.days]))
        if max(gaps, default=programme.days) > extras.longest_gap_days:
            return False
    if brief.needs_recognition and schedule_shortfalls(programme, Standard(), timing):
        return False
    return fits_capacity(programme, brief.people, timing)
