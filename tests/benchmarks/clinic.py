"""The planner against fixed rhythms, in a simulated clinic that works unlike its model.

python -m tests.benchmarks.clinic match      fit the clinic's habits to published results
python -m tests.benchmarks.clinic lapsing|model [COHORTS]
python -m tests.benchmarks.clinic paper [COHORTS]

`paper` has the paper's people, for whom a visit's effect lasts.
`model` is for comparison: there people follow the planner's own model.
"""

import sys
from dataclasses import astuple
from functools import partial
from itertools import product

import numpy as np
from scipy.optimize import least_squares

from ba_desktop.clinic.records.settings import Settings
from ba_desktop.core.processes import processes
from ba_desktop.design.closed_loop import Design, run_design
from ba_desktop.design.study.baselines import EqualSplit
from ba_desktop.design.study.results import Interval
from ba_desktop.design.study.review_days import replan_days
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.calibration.published import published_results
from ba_desktop.models.paper.cohort import CohortSource
from ba_desktop.models.paper.worlds import World
from ba_desktop.programme.contact import WEEK, on_days
from ba_desktop.programme.programme import PAPER_TRIAL
from tests.lapsing_clinic import Habits, LapsingClinic

SETTINGS = Settings(days=182, most_visits=12)
PROGRAMME, PEOPLE, VISITS_EACH = SETTINGS.programme, 200, 6
REVIEWS = range(PROGRAMME.run_in_days, PROGRAMME.days, 14)
WORLDS = {"lapsing": LapsingClinic, "model": CalibratedModel().draw_cohort}
FIRST_SEED = 100
"""The model and the planner were developed on lower seeds."""


def fixed(clinic, weeks, days=PROGRAMME.days):
    """Each person's loss in percent, and the visits held a person."""
    people = len(clinic.baseline_kg)
    paths = clinic.simulate([on_days(WEEK * w for w in weeks)] * people, np.zeros((days, people)))
    return 100 * (1 - paths.final_kg / clinic.baseline_kg), paths.contacts_held / people


def against_published(habits, people=3000):
    """The clinic's mean loss and its sd, beside each real one: two arrays of results by two."""
    clinic = LapsingClinic(PROGRAMME, people, 0, habits)
    results = [
        arm
        for arm in published_results()
        if arm.day <= PROGRAMME.days and arm.loss_percent is not None
    ]
    losses = {
        key: fixed(clinic, *key)[0] for key in {(result.weeks, result.day) for result in results}
    }
    said = [
        (losses[result.weeks, result.day].mean(), losses[result.weeks, result.day].std())
        for result in results
    ]
    return np.array(said), np.array(
        [(result.loss_percent, result.sd_percent) for result in results], float
    )


def match():
    def habits(logs):
        return Habits(*np.exp(logs - 1) * astuple(Habits()))

    def errors(logs):
        return np.nan_to_num(np.subtract(*against_published(habits(logs)))).ravel()

    best = habits(least_squares(errors, np.ones(3), diff_step=0.1, max_nfev=8).x)
    said, real = against_published(best)
    bias = np.nanmean(said - real, axis=0).round(2)
    print(best, f"{len(real)} results; bias in mean and sd {bias}")
    print(f"error in mean loss {np.abs(said - real)[:, 0].mean():.2f}")


def best_rhythm(world, held):
    """Two rhythms, and the share of people to give the second, that hold this many visits.

    Every start, interval and count is tried, on people whom no comparison uses.
    """
    clinic, last = WORLDS[world](PROGRAMME, 4000, 10**6), PROGRAMME.days // WEEK
    rhythms = {
        tuple(round(first + n * interval) for n in range(count))
        for first, interval, count in product((2, 4, 6, 9), (1, 1.5, 2, 2.5, 3), range(7, 12))
    }
    tried = {}
    for weeks in (rhythm for rhythm in rhythms if rhythm[-1] < last):
        losses, visits = fixed(clinic, weeks)
        tried[weeks] = np.mean(losses >= 5), visits

    def mixed(fewer, more):
        share = (held - tried[fewer][1]) / (tried[more][1] - tried[fewer][1])
        return tried[fewer][0] + share * (tried[more][0] - tried[fewer][0]), fewer, more, share

    return max(mixed(a, b) for a, b in product(tried, tried) if tried[a][1] <= held < tried[b][1])[
        1:
    ]


def planned(world, seed):
    clinic = WORLDS[world](PROGRAMME, PEOPLE, seed)
    design = Design(PROGRAMME, SETTINGS.policy(), REVIEWS, VISITS_EACH * PEOPLE)
    paths, promised = run_design(design, clinic)
    losses = 100 * (1 - paths.final_kg / clinic.baseline_kg)
    return (
        100 * np.mean(losses >= 5),
        losses.mean(),
        paths.contacts_held / PEOPLE,
        *np.divide(promised, PEOPLE / 100),
    )


def compare(world, cohorts=20):
    seeds = range(FIRST_SEED, FIRST_SEED + cohorts)
    with processes() as pool:
        reached, loss, held, *promised = np.array(
            list(pool.map(planned, [world] * cohorts, seeds))
        ).T
    fewer, more, share = best_rhythm(world, held.mean())
    losses = np.array(
        [[fixed(WORLDS[world](PROGRAMME, PEOPLE, s), w)[0] for w in (fewer, more)] for s in seeds]
    )
    rhythm, rhythm_loss = (
        x.mean(axis=2) @ [1 - share, share] for x in (100 * (losses >= 5), losses)
    )
    print(f"best rhythm: weeks {fewer}, and for {share:.0%} of people {more}")
    print(f"visits held {held.mean():.2f}")
    print(f"mean loss {loss.mean():.2f}% against {rhythm_loss.mean():.2f}%")
    print(
        f"in 100, {reached.mean():.1f} reach 5% against {rhythm.mean():.1f}",
        np.round(Interval.of(reached - rhythm), 1),
    )
    print(
        "promised less came true, by review:", (np.array(promised) - reached).mean(axis=1).round(1)
    )


def in_papers_world(seed):
    """Of 30 people with 3 visits each, those who reach 5% under an equal split and the planner."""
    cohort = CohortSource().cohort(30, World.PAPER, seed, 0, PAPER_TRIAL.days)
    policies = (EqualSplit(), 7), (Settings().policy(), 14)
    designs = (Design(PAPER_TRIAL, policy, replan_days(days), 3 * 30) for policy, days in policies)
    finals = (run_design(design, cohort).paths.final_kg for design in designs)
    return [np.sum(kg <= 0.95 * cohort.baseline_kg) for kg in finals]


def paper(cohorts=16):
    with processes() as pool:
        seeds = range(FIRST_SEED, FIRST_SEED + cohorts)
        equal, planned_for = np.array(list(pool.map(in_papers_world, seeds))).T
    print(f"of 30, {planned_for.mean():.1f} reach 5%, and {equal.mean():.1f} under an equal split")
    print("the gain:", np.round(Interval.of(planned_for - equal), 1))


if __name__ == "__main__":
    name, *numbers = sys.argv[1:]
    {"match": match, "paper": paper}.get(name, partial(compare, name))(*map(int, numbers))
