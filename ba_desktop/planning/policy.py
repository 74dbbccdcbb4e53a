"""Policies, which turn a programme, histories and limits into plans.

The clinic and every simulation call the same ones.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import ceil, floor
from typing import Protocol
from zlib import crc32

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.models.protocols import Belief, Posterior, ResponseModel
from ba_desktop.planning.allocation import share
from ba_desktop.planning.cache import PlanCache, fingerprint
from ba_desktop.planning.follow_up_forecast import FollowUpForecast, Need, cohort_to_simulate
from ba_desktop.planning.menus import Menu, MenuMethod, MenuRequest, has_left, make_menus, stagger
from ba_desktop.planning.options import Option, People
from ba_desktop.planning.placing import FollowUpWeek, PlacedFollowUp, Placing, place_follow_ups
from ba_desktop.planning.resources import TOLERANCE, SharedResources
from ba_desktop.programme.aim import Aim, Loss
from ba_desktop.programme.history import History
from ba_desktop.programme.limits import Limits
from ba_desktop.programme.plan import Plan
from ba_desktop.programme.programme import Programme

_BATCH = 100
_UNLIKELY = 0.1


@dataclass(frozen=True, eq=False)
class PlanningProblem:
    """All that a policy may know. Mappings are by participant id."""

    programme: Programme
    histories: Mapping[str, History]
    limits: Mapping[str, Limits]
    """For everyone. Someone without a history gets only what the rules require."""
    resources: SharedResources
    review_days: int = 0
    """The days until the plan is redone, or 0 if it never will be."""
    follow_ups_known_to: Mapping[str, int] = field(default_factory=dict)
    """For those whom the rules may yet ask for: the last day whose follow-ups are in the pins."""


@dataclass(frozen=True, eq=False)
class CohortPlan:
    plans: Mapping[str, Plan]
    promised: float | None = None
    """The successes that are expected, by a policy that forecasts."""


class Policy(Protocol):
    def plan(self, problem: PlanningProblem, task: Task) -> CohortPlan:
        """A plan for each id in the problem's limits."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelPlan(CohortPlan):
    """The plans, with the options that they were chosen from."""

    chosen: Mapping[str, Option]
    menus: Mapping[str, Menu]
    resources: SharedResources
    solved: bool
    """False if the solver failed, and only the required extras stand."""
    needed_for_follow_ups: float = 0.0
    """What the follow-ups after this week are expected to cost."""
    reserved: float = 0.0
    """The money that is kept for them, which is less if the budget cannot cover them."""


class ModelPolicy:
    """Learn each person's response, give each a menu, and share the resources among the menus."""

    def __init__(
        self,
        model: ResponseModel,
        method: MenuMethod,
        loss: Loss = Loss.STEP,
        cache: PlanCache | None = None,
    ) -> None:
        self.model, self.method, self.loss = model, method, loss
        self.cache = cache or PlanCache()
        self._posterior: Posterior | None = None

    def infer(
        self, programme: Programme, histories: Mapping[str, History], task: Task
    ) -> Posterior:
        kinds = programme.contacts.items()
        responses = bool(programme.core), *((n, k.mode, k.effect, k.attendance) for n, k in kinds)
        job = self.model, programme.days, programme.setting, programme.absences, responses
        everyone, earlier = list(histories.values()), self._posterior
        (self._posterior,) = self.cache.results(
            job,
            [fingerprint(everyone)],
            lambda _: [self.model.infer(everyone, programme, task, earlier)],
        )
        return self._posterior

    def plan(self, problem: PlanningProblem, task: Task) -> ModelPlan:
        posterior = self.infer(problem.programme, problem.histories, task)
        beliefs = dict(zip(problem.histories, posterior.beliefs, strict=True))
        aim, resources = Aim(self.loss, problem.programme.target_share), problem.resources

        def new_menus(requests: list[MenuRequest]) -> list[Menu]:
            made: list[Menu] = []
            for first in range(0, len(requests), _BATCH):
                task.report("Weighing each person's options", first, len(requests))
                batch = requests[first : first + _BATCH]
                made += make_menus(batch, self.method, aim, problem.review_days, task)
            return made

        def finish(choices: list[tuple[Belief, Limits, Option]]) -> list[Option]:
            known, limits, options = zip(*choices, strict=True)
            return self.method.finish(People(known, limits, aim), options, task)

        job = self.method, aim, problem.review_days
        needs = self._needs(problem, posterior, beliefs)
        requests = _requests(problem, beliefs, needs, task)
        made = self.cache.results(("menu", job), requests, new_menus)
        menus = dict(zip(problem.limits, made, strict=True))
        task.report("Sharing the budget", 0, 1)
        needed = sum(need.cost for need in needs.values())
        spare = resources.money - sum(menu.limits.cost_of(menu.required) for menu in made)
        reserved = floor(100 * min(needed, max(spare, 0)) + TOLERANCE) / 100
        options, solved = share(made, resources, resources.money - reserved, task)
        chosen = dict(zip(menus, options, strict=True))
        ids = [id for id in beliefs if id in chosen]
        choices = [(beliefs[id], menus[id].limits, chosen[id]) for id in ids]
        chosen.update(zip(ids, self.cache.results(("goals", job), choices, finish), strict=True))
        return ModelPlan(
            plans={id: option.plan for id, option in chosen.items()},
            promised=sum(option.chance for option in chosen.values()),
            chosen=chosen,
            menus=menus,
            resources=resources,
            solved=solved,
            needed_for_follow_ups=needed,
            reserved=reserved,
        )

    def _needs(
        self, problem: PlanningProblem, posterior: Posterior, beliefs: Mapping[str, Belief]
    ) -> dict[str, Need]:
        """The follow-ups that each person is expected to have, within their maximum."""
        programme, needs = problem.programme, {}
        if not problem.follow_ups_known_to:
            return {}
        (ahead,) = self.cache.results(
            ("follow-ups", programme.model_dump_json()),
            [cohort_to_simulate(programme, posterior)],
            lambda cohorts: [FollowUpForecast.of(programme, *cohorts[0])],
        )
        for id, day in problem.follow_ups_known_to.items():
            limits, need = problem.limits[id], ahead.need(day, beliefs.get(id))
            room = limits.most_visits - len(limits.pinned)
            share_allowed = min(room / need.contacts, 1) if need.contacts else 0
            needs[id] = Need(need.contacts * share_allowed, need.cost * share_allowed)
        return needs


def with_follow_ups(
    problem: PlanningProblem, weeks: Mapping[str, FollowUpWeek]
) -> tuple[PlanningProblem, dict[str, PlacedFollowUp]]:
    """The problem with this week's follow-ups as pins, and what became of each that is due."""
    if not weeks:
        return problem, {}
    placing = Placing(problem.limits, problem.resources)
    placed = place_follow_ups(placing, weeks)
    known_to = {id: week.last_day for id, week in weeks.items()}
    pinned = replace(problem, limits=placing.limits, resources=placing.resources)
    return replace(pinned, follow_ups_known_to=known_to), placed


def while_attending(limits: Limits, belief: Belief | None) -> Limits:
    """The longest gap protects only those who are still in the programme."""
    return replace(limits, longest_gap_days=None) if has_left(belief) else limits


def _requests(
    problem: PlanningProblem, beliefs: Mapping[str, Belief], needs: Mapping[str, Need], task: Task
) -> list[MenuRequest]:
    requests, resources = [], problem.resources
    everyone = {id: while_attending(own, beliefs.get(id)) for id, own in problem.limits.items()}
    fitted = [*resources.required.values()] or resources.fit_required([*everyone.values()], task)
    if fitted is None:
        raise InputError("The visits that the rules require do not fit in the staff's time.")
    for place, ((id, limits), required) in enumerate(zip(everyone.items(), fitted, strict=True)):
        if limits.long_gaps():
            limits = limits.pinning(required)
        # Part of each person's maximum is kept for their follow-ups.
        kept = ceil(needs[id].contacts - _UNLIKELY) if id in needs else 0
        limits = replace(
            limits,
            most_visits=max(limits.most_visits - kept, len(required)),
            offset=crc32(id.encode(errors="replace")) / 2**32,
        )
        other_weeks = stagger(place, len(problem.limits)) if resources.weekly else None
        requests.append(MenuRequest(beliefs.get(id), limits, required, other_weeks))
    return requests
