"""Running a study: every arm on every cohort, each as a job of its own."""

from __future__ import annotations

from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import closing, nullcontext
from itertools import islice

from threadpoolctl import threadpool_limits

from ba_desktop.framework.task import Task
from ba_desktop.weightloss.solving import Route, Solving
from ba_desktop.weightloss.study import baselines, planners
from ba_desktop.weightloss.study.cohort import Cohort, Source
from ba_desktop.weightloss.study.loop import Policy, play
from ba_desktop.weightloss.study.programme import TARGET_SHARE, replan_days
from ba_desktop.weightloss.study.results import Outcome, Study
from ba_desktop.weightloss.study.setup import ABMA_LOSSES, Arm, Design, Setup
from ba_desktop.weightloss.study.workers import processes

_STAGE = "Simulating cohorts"
_QUEUED_JOBS = 256
_POLL_SECONDS = 0.1


def run_study(
    setup: Setup,
    source: Source | None = None,
    executor: Executor | None = None,
    task: Task | None = None,
) -> Study:
    """Run a study on every core, or on `executor`, publishing the `Study` so far as it grows.

    A job's outcome rests on its arguments alone, so no executor changes the result.
    """
    source, task = source or Source(), task or Task()
    jobs = [(arm, cohort) for cohort in range(setup.cohorts) for arm in setup.arms]
    outcomes: list[Outcome | None] = [None] * len(jobs)
    task.report(_STAGE, 0, len(jobs))
    with (
        nullcontext(executor) if executor else processes() as pool,
        closing(_as_finished(pool, setup, source, jobs, task)) as batches,
    ):
        for batch in batches:
            for index, outcome in batch.items():
                outcomes[index] = outcome
            study = Study(setup, tuple(filter(None, outcomes)), len(source.people))
            task.publish(study)
            task.report(_STAGE, len(study.outcomes), len(jobs))
    return study


def _as_finished(
    pool: Executor, setup: Setup, source: Source, jobs: list[tuple[Arm, int]], task: Task
) -> Generator[dict[int, Outcome]]:
    waiting = enumerate(jobs)
    queued: dict[Future[Outcome], int] = {}
    try:
        while True:
            for index, (arm, cohort) in islice(waiting, _QUEUED_JOBS - len(queued)):
                queued[pool.submit(run_arm, setup, arm, cohort, source)] = index
            if not queued:
                return
            done, _ = wait(queued, _POLL_SECONDS, FIRST_COMPLETED)
            task.check()
            if done:
                yield {queued.pop(future): future.result() for future in done}
    finally:
        for future in queued:
            future.cancel()


def run_arm(setup: Setup, arm: Arm, number: int, source: Source | None = None) -> Outcome:
    """One cohort's programme under one arm, from the first day to the last."""
    cohort = (source or Source()).cohort(setup.people, setup.world, setup.seed, number)
    with threadpool_limits(1):
        return outcome_of(cohort, _policy(setup, arm, cohort), arm, number)


def outcome_of(cohort: Cohort, policy: Policy, arm: Arm, number: int) -> Outcome:
    lives, promises = play(cohort, policy)
    shares = lives.final_kg / cohort.baseline_kg
    losses, missed = 100 * (1 - shares), shares > TARGET_SHARE
    return Outcome(
        arm=arm,
        cohort=number,
        successes=int((~missed).sum()),
        visits_held=int(lives.visits_held.sum()),
        mean_loss_percent=float(losses.mean()),
        unsuccessful_loss_percent=float(losses[missed].mean()) if missed.any() else None,
        promised_successes=promises,
    )


def _policy(setup: Setup, arm: Arm, cohort: Cohort) -> Policy:
    if fixed := setup.fixed(arm.design):
        return fixed.policy()
    budget, review_days = setup.budget(arm), replan_days(arm.replan_every_days)
    fitter = planners.Fitter(Solving(cohort.constants, route=Route.SEARCH, seed=setup.seed))
    match arm.design:
        case Design.EQUAL_SPLIT:
            return baselines.equal_split(budget)
        case Design.HEURISTIC:
            return baselines.heuristic(budget, review_days)
        case Design.POSTERIOR:
            return planners.on_posterior(budget, review_days, fitter)
        case Design.ORACLE:
            return planners.oracle(budget, cohort)
    return planners.on_best_guess(budget, review_days, ABMA_LOSSES[arm.design], fitter)
