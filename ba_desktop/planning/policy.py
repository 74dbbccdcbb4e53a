"""Policies, which turn a programme, histories and limits into plans.

The clinic and every simulation call the same ones.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Protocol

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.models.protocols import Belief, Posterior, ResponseModel
from ba_desktop.planning.allocation import share
from ba_desktop.planning.cache import PlanCache, fingerprint
from ba_desktop.planning.menus import Menu, MenuMethod, MenuRequest, has_left, make_menus, stagger
from ba_desktop.planning.options import Option
from ba_desktop.planning.resources import SharedResources
from ba_desktop.programme.aim import Aim, Loss
from ba_desktop.programme.history import History
from ba_desktop.programme.limits import Limits
from ba_desktop.programme.plan import Plan
from ba_desktop.programme.programme import Programme

_BATCH = 100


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
            return self.method.finish(known, limits, options, aim, task)

        job = self.method, aim, problem.review_days
        made = self.cache.results(("menu", job), _requests(problem, beliefs, task), new_menus)
        menus = dict(zip(problem.limits, made, strict=True))
        task.report("Sharing the budget", 0, 1)
        options, solved = share(made, resources, resources.money, task)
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
        )


def while_attending(limits: Limits, belief: Belief | None) -> Limits:
    """The longest gap protects only those who are still in the programme."""
    return replace(limits, longest_gap_days=None) if has_left(belief) else limits


def _requests(
    problem: PlanningProblem, beliefs: Mapping[str, Belief], task: Task
) -> list[MenuRequest]:
    requests, resources = [], problem.resources
    everyone = {id: while_attending(own, beliefs.get(id)) for id, own in problem.limits.items()}
    fitted = [*resources.required.values()] or resources.fit_required([*everyone.values()], task)
    if fitted is None:
        raise InputError("The visits that the rules require do not fit in the staff's time.")
    for place, ((id, limits), required) in enumerate(zip(everyone.items(), fitted, strict=True)):
        if limits.long_gaps():
            limits = limits.pinning(required)
        other_weeks = stagger(place, len(problem.limits)) if resources.weekly else None
        requests.append(MenuRequest(beliefs.get(id), limits, required, other_weeks))
    return requests
