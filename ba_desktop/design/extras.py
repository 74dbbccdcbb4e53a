"""What personalised extras add, by simulating the clinic's own planning in closed loop.

The same simulated people go through the core alone, the core with planned extras, and the core
with the same money spent equally. Only the differences between the three are used.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.core.errors import InputError
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.closed_loop import Design, run_design, staffed_days
from ba_desktop.design.expected import follow_up_day
from ba_desktop.design.jobs import Jobs
from ba_desktop.design.scenarios import typical_scenario
from ba_desktop.design.staffing import FIRST_DAY, caseload_size, core_ledger, fits_capacity
from ba_desktop.models.calibrated.cohort import CalibratedCohort, CalibratedPaths
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.calibrated.transitions import LEFT
from ba_desktop.models.simulated import SimulatedCohort
from ba_desktop.planning.methods.timing_search import TimingSearch
from ba_desktop.planning.policy import ModelPolicy
from ba_desktop.planning.resources import weekly_limits
from ba_desktop.programme.contact import WEEK, Contact, Timing, days_of, extras_of, merged, on_days
from ba_desktop.programme.history import Attendance
from ba_desktop.programme.limits import Limits
from ba_desktop.programme.programme import Programme

SIMULATED_PEOPLE = 300
_LARGEST_COHORT, _MOST_COHORTS = 150, 30
_FIRST_REVIEW_DAY, _REVIEWS = 2 * WEEK, 6
_SCALE_PERCENT = 0.7
"""The sd of a last weigh-in around the true weight."""


class SimulatedPeople(NamedTuple):
    """Each array has a row for each person. Losses are true ones, without the scale's error."""

    daily_loss_percent: Floats
    """On each morning, up to a year after the end."""
    final_loss_percent: Floats
    recorded_loss_percent: Floats
    """On the last day on which they were weighed at a contact."""
    finished: Bools
    held: list[Timing]

    @staticmethod
    def joined(cohorts: Sequence[SimulatedPeople]) -> SimulatedPeople:
        *arrays, held = zip(*cohorts, strict=True)
        everyone = [own for cohort in held for own in cohort]
        return SimulatedPeople._make([*map(np.concatenate, arrays), everyone])

    def shares_held(self) -> dict[Contact, float]:
        counts = Counter(contact for own in self.held for contact in own)
        return {contact: people / len(self.held) for contact, people in counts.items()}

    def share_finishing_with(self, loss_percent: float) -> float:
        return float(np.mean(self.finished * chances_of(self.final_loss_percent, loss_percent)))


class SimulatedExtras(NamedTuple):
    core_alone: SimulatedPeople
    personalised: SimulatedPeople
    equal: SimulatedPeople


def chances_of(true_percent: Floats, loss_percent: float) -> Floats:
    """For each true loss, the chance that a weigh-in shows at least this one."""
    return ndtr((true_percent - loss_percent) / _SCALE_PERCENT)


def money_for_extras(programme: Programme, brief: DesignBrief) -> float | None:
    """The allowance, or else the budget that remains if everyone attends every session.

    It is None if there are no extras, as when the core does not fit the budget or the staff's time.
    """
    if not (programme.extra_kinds and programme.extras.most_per_person):
        return None
    if brief.extras_budget is not None:
        left, freed = brief.extras_budget, 0.0
    elif brief.budget is not None:
        left = brief.budget - core_ledger(programme, brief.people).cost
        core = programme.core_contacts
        freed = programme.cost_of(c for c in core if not programme.is_group(c.kind))
    else:
        return None
    affordable = left >= 0 and left + freed >= programme.contacts[programme.extra_kinds[0]].cost
    return left if affordable and fits_capacity(programme, brief.people) else None


def simulate_extras(
    programmes: Sequence[Programme],
    brief: DesignBrief,
    jobs: Jobs,
    stage: str = "Simulating personalised extras",
) -> list[SimulatedExtras | None]:
    """For each programme, on the same people. None for one that has no extras."""
    size = min(brief.people, _LARGEST_COHORT)
    cohorts = min(-(-SIMULATED_PEOPLE // size), _MOST_COHORTS)
    wanted = [money_for_extras(programme, brief) is not None for programme in programmes]
    work = [
        (programme, brief, size, number)
        for programme, has_extras in zip(programmes, wanted, strict=True)
        for number in range(cohorts * has_extras)
    ]
    done = iter(jobs.results(stage, simulate_cohort, work))

    def pooled() -> SimulatedExtras:
        arms = zip(*(next(done) for _ in range(cohorts)), strict=True)
        return SimulatedExtras(*map(SimulatedPeople.joined, arms))

    return [pooled() if has_extras else None for has_extras in wanted]


def simulate_cohort(
    programme: Programme, brief: DesignBrief, size: int, number: int
) -> SimulatedExtras:
    """A cohort of `size` stands for all the people, with its share of the money and staff."""
    scenario, share = typical_scenario(brief, programme.setting), size / brief.people
    followed = programme.model_copy(update={"days": follow_up_day(programme)})
    rng = np.random.default_rng([brief.seed, number])
    cohort = CalibratedCohort.draw(
        followed, scenario.parameters, size, rng, scenario.strength, home_weighers=0
    )
    first = min(_FIRST_REVIEW_DAY, programme.days // 2)
    every = WEEK * max(-(-(programme.days - first) // (WEEK * _REVIEWS)), 2)
    design = Design(
        _with_share_of_staff(programme, size, brief.people),
        ModelPolicy(CalibratedModel(), TimingSearch()),
        range(first, programme.days, every),
        share * (money_for_extras(programme, brief) or 0),
        is_allowance=brief.extras_budget is not None,
    )
    try:
        register = run_design(design, cohort).paths.attendance
    except InputError:
        raise InputError(
            f"{programme.name}: the budget or the staff cannot provide the extras that its rules "
            "require. Raise them, lower the minimum per person, or allow a longer gap."
        ) from None
    held = [extras_of(own.held) for own in register]
    spent, given = sum(map(programme.cost_of, held)), sum(map(len, held))
    equal = equal_extras(programme, cohort, spent, given)
    return SimulatedExtras(
        *(_outcomes(programme, cohort, arm) for arm in ([()] * size, held, equal))
    )


def _with_share_of_staff(programme: Programme, size: int, people: int) -> Programme:
    """The programme with the staff's time that `size` of its people would have.

    Each week's limit covers their own core at its busiest, and their share of what is spare then.
    """
    capacity, core = programme.capacity, programme.core_contacts
    own, whole = (weekly_limits(core_ledger(programme, n), FIRST_DAY) for n in (size, people))
    changes = {}
    for limit, everyone in zip(own, whole, strict=True):
        if limit.coach is None:
            name = "weekly_minutes" if limit.unit == "minute" else "weekly_contacts"
            changes[name] = limit.taken.max() + size / people * (limit.most - everyone.taken.max())
    if capacity.weekly_minutes_per_coach is not None:
        caseload = caseload_size(programme, people, core)
        changes["weekly_minutes_per_coach"] = capacity.weekly_minutes_per_coach * min(
            size / caseload, 1
        )
    return programme.model_copy(update={"capacity": capacity.model_copy(update=changes)})


def _paths(
    programme: Programme, cohort: CalibratedCohort, extras: Sequence[Timing], days: int
) -> CalibratedPaths:
    core = programme.core_contacts
    return cohort.simulate(
        [merged(core, own) for own in extras], np.full((days, len(extras)), np.nan)
    )


def _outcomes(
    programme: Programme, cohort: CalibratedCohort, extras: Sequence[Timing]
) -> SimulatedPeople:
    paths = _paths(programme, cohort, extras, follow_up_day(programme))
    held, is_weighed = [own.held for own in paths.attendance], cohort.transitions.has_weigh_in
    last_days = np.array([max(days_of(filter(is_weighed, own)), default=0) for own in held])
    losses = 100 * (1 - paths.weights_kg / cohort.baseline_kg).T
    recorded = np.where(last_days, losses[np.arange(len(held)), last_days], 0)
    finished = paths.states[programme.days] != LEFT
    return SimulatedPeople(losses, losses[:, programme.days], recorded, finished, held)


def equal_extras(
    programme: Programme, cohort: SimulatedCohort, money: float, held: int
) -> list[Timing]:
    """The same offers for everyone, evenly through the programme, until `money` is spent.

    Where extras are free, until as many are `held`. The result is each person's offers.
    """
    kind, people = programme.extra_kinds[0], len(cohort.baseline_kg)
    price, most = programme.contacts[kind].cost, programme.extras.most_per_person
    wanted, core = round(money / price) if price else held, programme.core_contacts
    days = Limits.of(programme, 1, Attendance(), core, staffed_days(programme)).open_days
    offers: list[Timing] = [()] * people
    counts, total = [0] * people, 0
    for count in range(1, len(days) + 1):
        places = (np.arange(count) + 0.5) * len(days) / count
        extras = on_days((days[int(place)] for place in places), kind)
        no_goals = np.full((programme.days, people), np.nan)
        register = cohort.simulate([merged(core, extras)] * people, no_goals).attendance
        for person, own in enumerate(register):
            if total >= wanted:
                return offers
            attended = extras_of(own.held)[:most]
            last_day = attended[-1].day if len(attended) == most else programme.days
            offers[person] = tuple(extra for extra in extras if extra.day <= last_day)
            total, counts[person] = total + len(attended) - counts[person], len(attended)
    return offers
