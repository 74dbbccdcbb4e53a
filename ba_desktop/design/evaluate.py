"""From programmes and a brief to results with ranges. docs/designing.md gives the method."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from datetime import timedelta
from functools import lru_cache
from operator import call
from statistics import fmean
from typing import Any

import numpy as np
from scipy.special import ndtri

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.design.brief import DesignBrief, Payments
from ba_desktop.design.expected import ExpectedCore
from ba_desktop.design.extras import (
    SimulatedExtras,
    chances_of,
    planner_gains,
    simulate_extras,
)
from ba_desktop.design.jobs import Jobs, jobs_on
from ba_desktop.design.results import Appraisal, DesignComparison, DesignResult, ExtrasGain, Likely
from ba_desktop.design.scenarios import SCENARIOS, Scenario, scenarios
from ba_desktop.design.sessions import chance_of_recognition
from ba_desktop.design.staffing import FIRST_DAY, design_ledger
from ba_desktop.models.forecast import QUANTILES
from ba_desktop.programme.contact import Contact
from ba_desktop.programme.ledger import MilestoneReached
from ba_desktop.programme.programme import PAPER_TRIAL, Programme

NO_PROGRAMME = "No programme"
_COHORTS = 25
"""The cohorts that chance may bring, in each scenario."""
_EXACT_PEOPLE = 400
PLANNED_PEOPLE, _PLANNED_COHORTS = 100, 2
"""Few people are simulated with the planner, because it is slow."""
_HIGH_SCORE = float(ndtri(QUANTILES[-1]))


def compare(
    programmes: Sequence[Programme],
    brief: DesignBrief,
    executor: Executor | None = None,
    task: Task | None = None,
) -> DesignComparison:
    """Try each programme on the same people, with the first one's target.

    The planner is simulated on every core, or on `executor`.
    """
    designs = []
    with jobs_on(executor, task) as jobs:
        for programme in with_one_target(programmes):
            (simulated,) = jobs.results("Simulating", appraise_with_extras, [(programme, brief)])
            designs.append(completed(*simulated, brief, jobs))
    return DesignComparison(brief, tuple(designs))


def with_one_target(programmes: Sequence[Programme], place: int = 0) -> list[Programme]:
    """Shares that reach different targets cannot be compared, so all get that of one of them."""
    target = {"target_percent": programmes[place].target_percent} if programmes else {}
    return [programme.model_copy(update=target) for programme in programmes]


def appraise(
    programme: Programme, brief: DesignBrief, extras: SimulatedExtras | None = None
) -> Appraisal:
    """Without its simulated `extras`, of the core alone."""
    unpaid = brief.model_copy(
        update={"budget": None, "extras_budget": None, "payments": Payments()}
    )
    without = _no_programme(programme.days, programme.target_percent, programme.setting, unpaid)
    return Appraisal(evaluate(programme, brief, extras), without)


def appraise_with_extras(
    programme: Programme, brief: DesignBrief
) -> tuple[Appraisal, SimulatedExtras | None]:
    extras = simulate_extras(programme, brief)
    return appraise(programme, brief, extras), extras


def completed(
    design: Appraisal, extras: SimulatedExtras | None, brief: DesignBrief, jobs: Jobs
) -> Appraisal:
    """With the slow figures too: the chance of recognition, and what the planner gains."""
    result, programme = design.result, design.result.programme
    cohorts = range(1, 1 + _PLANNED_COHORTS) if extras else ()
    size = PLANNED_PEOPLE // _PLANNED_COHORTS
    work: list[tuple[Any, ...]] = [(planner_gains, programme, brief, size, n) for n in cohorts]
    work.append((chance_of_recognition, programme, brief, extras))
    results: list[Any] = jobs.results("Simulating the planner and the CDC's standard", call, work)
    *gains, chance = results
    if result.extras:
        gain = result.extras._replace(over_equal=_mean_gain(np.concatenate(gains)))
        result = replace(result, extras=gain)
    return Appraisal(result, design.without, chance)


@lru_cache(maxsize=16)
def _no_programme(days: int, target: float, setting: object, brief: DesignBrief) -> DesignResult:
    """People who enrol and are offered nothing, as in a trial's control group."""
    nothing = PAPER_TRIAL.changed(
        name=NO_PROGRAMME, days=days, target_percent=target, setting=setting
    )
    return evaluate(nothing, brief)


def evaluate(
    programme: Programme,
    brief: DesignBrief,
    extras: SimulatedExtras | None = None,
    among: Sequence[Scenario] | None = None,
) -> DesignResult:
    """The core's results in each scenario, and what the simulated `extras` add to them."""
    drawn, people, end = among or scenarios(brief, programme.setting), brief.people, programme.days
    target, cores = programme.target_percent, [ExpectedCore(programme, case) for case in drawn]
    final, recorded = np.transpose([(core.final, core.recorded) for core in cores], (1, 2, 0))
    daily_loss = np.array([core.daily_loss_percent for core in cores])
    retention = np.mean([core.daily_retention for core in cores], axis=0)
    shares_held = np.mean([list(core.held.values()) for core in cores], axis=0).tolist()
    held = dict(zip(programme.core_contacts, shares_held, strict=True))
    finishing = {
        milestone: fmean(core.share_finishing_with(milestone.loss_percent) for core in cores)
        for milestone in brief.payments.milestones
    }
    gain = None
    if extras:
        gain, alone, planned = _gain(programme, people, extras), *extras[:2]
        # Extras do more in a stronger programme, and the simulation has an error of its own.
        strengths = np.array([scenario.strength for scenario in drawn])
        strengths /= strengths.mean()
        errors = np.resize([1, -1], len(drawn)) * (gain.over_core.high - gain.over_core.mean)
        for losses, measure in ((final, "final_loss_percent"), (recorded, "recorded_loss_percent")):
            more, fewer = getattr(planned, measure), getattr(alone, measure)
            added = np.mean(chances_of(more, target) - chances_of(fewer, target))
            losses[0] = np.clip(losses[0] + strengths * added + errors / _HIGH_SCORE, 0, 1)
            losses[1] += strengths * np.mean(more - fewer)
        added_loss = (planned.daily_loss_percent - alone.daily_loss_percent).mean(axis=0)
        daily_loss = daily_loss + np.outer(strengths, added_loss)
        kept = planned.finished.mean() - alone.finished.mean()
        retention = np.minimum.accumulate(retention + np.linspace(0, kept, end + 1))
        held = _held_with_extras(programme, held, extras)
        for milestone in finishing:
            finishing[milestone] += planned.share_finishing_with(milestone.loss_percent)
            finishing[milestone] -= alone.share_finishing_with(milestone.loss_percent)

    share, loss, share_samples = _with_chance(final, brief)
    recorded_share, recorded_loss, _ = _with_chance(recorded, brief)
    last_day = FIRST_DAY + timedelta(end)
    reached = (MilestoneReached(last_day, paid, people * part) for paid, part in finishing.items())
    ledger = replace(design_ledger(programme, people, held), milestones=tuple(reached))
    curve = _curve(daily_loss, loss, float(final[2].mean() / np.sqrt(people)), end)
    return DesignResult(
        programme,
        people,
        share,
        loss,
        recorded_share,
        recorded_loss,
        share_samples,
        curve,
        retention,
        ledger,
        ledger.income(brief.payments),
        daily_loss,
        gain,
    )


@lru_cache(maxsize=2)
def _draws(people: int, seed: int) -> tuple[Floats, Floats]:
    """For each scenario and cohort: a normal score, and a uniform draw for each person."""
    rng = np.random.default_rng([seed, SCENARIOS])
    scores = np.tile(ndtri((np.arange(_COHORTS) + 0.5) / _COHORTS), (SCENARIOS, 1))
    return scores, rng.random((SCENARIOS, _COHORTS, people))


def _with_chance(losses: Floats, brief: DesignBrief) -> tuple[Likely, Likely, Floats]:
    """The share at the target, the mean loss, and samples of the share, in cohorts of this size.

    `losses` is the fields of `Losses` by scenarios. A person succeeds if their own draw is under
    the share, so two designs meet the same people. Beyond `_EXACT_PEOPLE`, chance is scaled down
    from a cohort of that size.
    """
    shares, means, sds = losses[:, :, None]
    drawn = min(brief.people, _EXACT_PEOPLE)
    scores, uniforms = (draws[: len(shares)] for draws in _draws(drawn, brief.seed))
    counted = (uniforms < shares[:, None]).mean(axis=2)
    samples = shares + (counted - shares) * np.sqrt(drawn / brief.people)
    loss = Likely.of(means.mean(), means + sds / np.sqrt(brief.people) * scores)
    return Likely.of(shares.mean(), samples), loss, samples.ravel()


def _curve(daily_loss: Floats, final: Likely, final_error: float, end: int) -> Floats:
    """The mean, low and high of each morning, which meet the `final` range on the last day."""
    days = np.arange(daily_loss.shape[1])
    mean = daily_loss.mean(axis=0)
    sd = np.sqrt(daily_loss.var(axis=0) + final_error**2 * np.minimum(days / end, 1))
    return mean + np.outer(np.array(final) - final.mean, sd / sd[end])


def _gain(programme: Programme, people: int, extras: SimulatedExtras) -> ExtrasGain:
    return ExtrasGain(
        extras.with_extras.extras_each,
        people * float(np.mean(list(map(programme.cost_of, extras.with_extras.extras_held)))),
        _mean_gain(extras.gains(programme.target_percent)),
    )


def _mean_gain(gains: Floats) -> Likely:
    mean, error = float(gains.mean()), _HIGH_SCORE * float(gains.std() / np.sqrt(len(gains)))
    return Likely(mean, mean - error, mean + error)


def _held_with_extras(
    programme: Programme, core: Mapping[Contact, float], extras: SimulatedExtras
) -> dict[Contact, float]:
    """The share who have each contact.

    Those that are paid for singly are as many as were simulated, since extras spend what the
    missed ones free. Sessions gain the attendance that the extras brought.
    """
    alone, held = extras.core_alone.shares_held(), extras.with_extras.shares_held()
    for contact, share in core.items():
        added = share - alone.get(contact, 0) if programme.is_group(contact.kind) else 0
        held[contact] = held.get(contact, 0) + added
    return dict(sorted(held.items()))
