"""The slow half of planning: what is believed about everyone. No budget or rule changes it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ba_desktop.clinic.cases import Case
from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.models.forecast import Forecast
from ba_desktop.models.forecasting import forecast
from ba_desktop.models.paper.model import FittedPath
from ba_desktop.models.protocols import Belief, Posterior
from ba_desktop.planning.cache import PlanCache
from ba_desktop.planning.policy import ModelPolicy
from ba_desktop.programme.plan import Plan
from ba_desktop.programme.programme import Programme


@dataclass(frozen=True, eq=False)
class FirstForecast:
    """A first look at one person, published before the plan is ready."""

    case: Case
    share_of_baseline: Floats
    """For each morning of the programme, if nothing changes."""


@dataclass(frozen=True, eq=False)
class Assessment:
    """Mappings are by id, for everyone who has a history that a model may use."""

    posterior: Posterior
    beliefs: dict[str, Belief]
    unchanged: dict[str, Plan]
    """The core alone, and the goal as it is."""
    as_things_are: dict[str, Forecast]
    """Under the `unchanged` plan."""


def assess(
    cases: Sequence[Case], programme: Programme, policy: ModelPolicy, task: Task
) -> Assessment:
    waiting = {case.history: case for case in cases if case.history and not case.outside_model}
    histories = {case.participant.id: history for history, case in waiting.items()}
    unchanged = {
        case.participant.id: Plan.unchanged(history, programme.days, case.core)
        for history, case in waiting.items()
    }

    def publish(path: object) -> None:
        assert isinstance(path, FittedPath)
        share = path.weights_kg / path.history.baseline_kg
        task.publish(FirstForecast(waiting.pop(path.history), share))

    posterior = policy.infer(programme, histories, replace(task, on_partial=publish))
    beliefs = dict(zip(histories, posterior.beliefs, strict=True))
    forecasts = forecast_plans(beliefs, unchanged, programme, policy.cache, task)
    for history, case in task.each(list(waiting.items())):
        if beliefs[case.participant.id].history is history:  # Otherwise it comes from the cache.
            publish(FittedPath(history, forecasts[case.participant.id].kg))
    return Assessment(posterior, beliefs, unchanged, forecasts)


def forecast_plans(
    beliefs: Mapping[str, Belief],
    plans: Mapping[str, Plan],
    programme: Programme,
    cache: PlanCache,
    task: Task,
) -> dict[str, Forecast]:
    """A forecast for each of the `plans`."""

    def work(pairs: list[tuple[Belief, Plan]]) -> list[Forecast]:
        known, tried = zip(*pairs, strict=True)
        return forecast(known, tried, programme.target_share, [programme.days] * len(pairs), task)

    pairs = [(beliefs[id], plan) for id, plan in plans.items()]
    forecasts = cache.results(("forecast", programme.target_share), pairs, work)
    return dict(zip(plans, forecasts, strict=True))
