"""The results of the paper's experiment.

python -m tests.benchmarks.study calibration|speed|paper|noisy|shortcuts [COHORTS]
"""

import sys
import time
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from ba_desktop.core.processes import processes
from ba_desktop.core.task import Task, cores
from ba_desktop.design.closed_loop import Design, run_design
from ba_desktop.design.study.baselines import MDPP, NO_PROGRAMME, EqualSplit
from ba_desktop.design.study.goal_rules import GoalKind, GoalRule
from ba_desktop.design.study.matching import matches
from ba_desktop.design.study.results import Interval
from ba_desktop.design.study.review_days import replan_days
from ba_desktop.design.study.run import run_study
from ba_desktop.design.study.setup import QUICK, REPLANNING, Setup, StudyDesign
from ba_desktop.design.study.wording import with_interval
from ba_desktop.models.paper.cohort import CohortSource
from ba_desktop.models.paper.model import PaperModel
from ba_desktop.models.paper.solving import Route, Solving
from ba_desktop.models.paper.worlds import World
from ba_desktop.planning.methods.abma import Abma
from ba_desktop.planning.policy import ModelPolicy
from ba_desktop.programme.aim import Loss
from ba_desktop.programme.programme import PAPER_TRIAL

DAYS = PAPER_TRIAL.days
CALIBRATION_SEED = 1000
"""Constants and baselines were chosen on this seed. Results are reported on seed 0."""


def table(caption, titles, rows):
    print(f"{caption}\n")
    for row in (titles, ["---"] * len(titles), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)


def losses_percent(cohort, design):
    return 100 * (1 - run_design(design, cohort).paths.final_kg / cohort.baseline_kg)


def equal_split(rule):
    return Design(PAPER_TRIAL, EqualSplit(rule), replan_days(7), 1800)


def calibration(cohorts=200):
    rows = []
    for world in World:
        cohort = CohortSource().cohort(30 * cohorts, world, CALIBRATION_SEED, 0, DAYS)
        loss = losses_percent(cohort, MDPP.design())
        gain_kg = -losses_percent(cohort, NO_PROGRAMME.design()) / 100 * cohort.baseline_kg
        spreads = f"{loss.mean():.1f}% ({loss.std():.1f})"
        control = f"{gain_kg.mean():+.1f} kg ({gain_kg.std():.1f})"
        rows.append([world, f"{30 * np.mean(loss >= 5):.1f}", spreads, control])
    table(
        "The trial's two arms", ["", "mDPP successes", "mDPP loss (sd)", "no programme (sd)"], rows
    )

    rules = [GoalRule(), GoalRule(GoalKind.STEADY, 10_000)]
    rules += [GoalRule(GoalKind.RISING, percent) for percent in (2, 5, 20)]
    rules += [GoalRule(GoalKind.ABOVE_LAST_WEEK, percent) for percent in (0, 5, 10, 20)]
    worlds = [CohortSource().cohort(600, world, CALIBRATION_SEED, 0, DAYS) for world in World]
    rows = [
        [rule, *(f"{losses_percent(world, equal_split(rule)).mean():.2f}%" for world in worlds)]
        for rule in rules
    ]
    table("Mean loss under an equal split of 3 visits", ["goal rule", *World], rows)


def timed(setup):
    start, arrivals = time.perf_counter(), []
    study = run_study(setup, task=Task(on_partial=lambda _: arrivals.append(time.perf_counter())))
    return study, arrivals[0] - start, time.perf_counter() - start


def speed(cohorts=QUICK.cohorts):
    setup = replace(QUICK, cohorts=cohorts)
    study, first, whole = timed(setup)
    start = time.perf_counter()
    with processes(1) as one_core:
        same = run_study(setup, executor=one_core) == study
    ratio = (time.perf_counter() - start) / whole
    print(f"Quick study on {cores()} cores: first points in {first:.1f} s, all in {whole:.0f} s.")
    print(f"One worker takes {ratio:.2f} times as long. Its results are identical: {same}.")


def results(world, cohorts=Setup.cohorts):
    setup = Setup(cohorts=cohorts, world=world)
    study, _, seconds = timed(setup)
    print(f"`ba simulate --world {world} --cohorts {cohorts}`: {seconds:.0f} s, {cores()} cores.\n")
    budgets = setup.visits_per_person

    def by_budget(caption, cell, designs=setup.design_names):
        rows = []
        for design in designs:
            cells = {
                summary.arm.visits_per_person: cell(summary) for summary in study.curve(design)
            }
            rows.append([f"`{design}`", *(cells.get(visits, "") for visits in budgets)])
        table(caption, ["visits a person", *budgets], rows)

    def mean(estimate):
        return f"{estimate.mean:z.1f}" if estimate else ""

    def plus_or_minus(estimate):
        return f"{mean(estimate)} ± {estimate.high - estimate.mean:.1f}"

    def share(value):
        return f"{value:.0%}" if 0 < value < np.inf else "open"

    rows = [
        [f"`{m.design}`", share(m.share), f"{share(m.low)} to {share(m.high)}"]
        if m.reached
        else [f"`{m.design}`", "never", ""]
        for m in matches(study)
    ]
    table("Share of mDPP's visits needed to match it", ["design", "share", "95% interval"], rows)
    by_budget("Successes of 30", lambda summary: plus_or_minus(summary.successes))
    equal = {
        summary.arm.visits_per_person: summary for summary in study.curve(StudyDesign.EQUAL_SPLIT)
    }
    replanning = [name for name in setup.design_names if name in REPLANNING]
    by_budget(
        "Successes gained over the equal split, paired",
        lambda summary: plus_or_minus(summary.gain_over(equal[summary.arm.visits_per_person])),
        replanning,
    )
    by_budget(
        "Mean loss in percent: everyone / those who missed 5%",
        lambda summary: (
            f"{mean(summary.mean_loss_percent)} / {mean(summary.unsuccessful_loss_percent)}"
        ),
    )
    by_budget(
        "Successes that the first plan promised → those that came",
        lambda summary: f"{summary.promised_successes[0]:.1f} → {mean(summary.successes)}",
        [StudyDesign.ABMA_STEP, StudyDesign.POSTERIOR],
    )

    designs = StudyDesign.ABMA_VARYING_HINGE, StudyDesign.POSTERIOR
    fewer = replace(setup, designs=designs, visits_per_person=(3,), replan_every_days=28)
    study = run_study(replace(fewer, compare_replanning=True))
    rows = []
    for design in designs:
        two, four, eight = study.summaries(study.setup.replanning_curve(design))
        means = [mean(summary.successes) for summary in (two, four, eight)]
        rows.append([f"`{design}`", *means, plus_or_minus(two.gain_over(eight))])
    titles = ["replanning every", "2 weeks", "4 weeks", "8 weeks", "2 less 8, paired"]
    table("Successes of 30 at 3 visits a person", titles, rows)


def _abma_losses(job):
    number, route = job
    cohort = CohortSource().cohort(30, World.PAPER, 0, number, DAYS)
    solving = Solving(route=route)
    model = PaperModel(solving, warm_start=route is Route.SEARCH)
    policy = ModelPolicy(model, Abma(solving=solving), Loss.STEP)
    start = time.process_time()
    losses = losses_percent(cohort, Design(PAPER_TRIAL, policy, replan_days(None), 90))
    return np.sum(losses >= 5), losses.mean(), time.process_time() - start


def shortcuts(cohorts=10):
    with processes() as pool:
        jobs = product(range(cohorts), (Route.SEARCH, Route.FAST))
        found = np.array(list(pool.map(_abma_losses, jobs))).reshape(cohorts, 2, 3)
    successes, losses, _ = (found[:, 0] - found[:, 1]).T
    print("abma-step at 3 visits, warm searches less the product's fits with the MILP:")
    print(f"successes {with_interval(Interval.of(successes))},")
    print(f"mean loss {with_interval(Interval.of(losses), 2)} points,")
    print(f"in {found[:, 0, 2].sum() / found[:, 1, 2].sum():.0%} of the time.")


if __name__ == "__main__":
    parts = {"calibration": calibration, "speed": speed, "shortcuts": shortcuts}
    parts |= {str(world): partial(results, world) for world in World}
    if len(sys.argv) < 2 or sys.argv[1] not in parts:
        sys.exit(__doc__)
    parts[sys.argv[1]](*map(int, sys.argv[2:]))
