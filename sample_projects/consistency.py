"""The paper's theorems at work: estimation error and regret shrink as the record grows.

Invented pupils practise more after a lesson, each by an unknown amount. A tutor wants each to
practise 1.2 hours a day, pays for prizes, and has one lesson a pupil to share out. Regret is the
true loss of a plan made from the record, less that of an oracle who knows the true states.
Without a dither the record holds no lessons, Assumption 6 fails, and responses are never learnt.

    python sample_projects/consistency.py [--classes 10] [--seed 0]
"""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ba_desktop import framework as ba

PUPILS = 3
PERIODS = (4, 16, 64)

habit = ba.Motivation("habit", 0, 1)
response = ba.Motivation("response", 0, 1)
keenness = ba.Motivation("keenness", 0, 2.5, start=0)
practice = ba.Decision("practice", 0, 2)
lesson = ba.Incentive("lesson", 0, 1, integer=True)
prize = ba.Incentive("prize", 0, 1)

PUPIL = ba.Agent(
    dynamics={keenness: 0.6 * keenness + response * lesson},
    utility=(habit + keenness + prize) * practice - practice**2 / 2,
    observed={practice: ba.Laplace(0.3)},
)
PRIORS = {habit: ba.Laplace(1, mean=0.5), response: ba.Laplace(1, mean=0.5)}


def distance_and_cost(week: ba.Trajectory) -> Any:
    return abs(week[practice] - 1.2).sum() + 0.5 * week[prize].sum()


WEEK = ba.Horizon(4, distance_and_cost)
LESSONS = ba.Budget(PUPILS, lambda week: week[lesson].sum())


class Errors(NamedTuple):
    estimate: float
    """The distance from the estimated to the true current state (Corollary 3)."""
    two_stage: float
    """The regret of 2SSA (Theorem 1), with no budget."""
    abma: float
    """The regret of ABMA (Theorem 2)."""


def true_loss(states: Sequence[dict[Any, float]], plans: Sequence[ba.Plan]) -> float:
    lived = (ba.simulate(PUPIL, s, p.trajectory.inputs) for s, p in zip(states, plans, strict=True))
    return float(np.mean([distance_and_cost(week) for week in lived]))


def one_class(periods: int, dithered: bool, rng: np.random.Generator) -> Errors:
    starts = [{habit: h, response: r, keenness: 0} for h, r in rng.random((PUPILS, 2))]
    sizes = {lesson: 1, prize: 0.3} if dithered else {}
    inputs = [
        ba.dither(PUPIL, {lesson: 0, prize: 0}, sizes, seed=rng, periods=periods) for _ in starts
    ]
    pasts = [ba.simulate(PUPIL, *each) for each in zip(starts, inputs, strict=True)]
    records = [ba.observe(PUPIL, past, seed=rng, missing=0.2) for past in pasts]
    truths = [past.end for past in pasts]

    shared = ba.abma(PUPIL, records, WEEK, LESSONS, PRIORS).plans
    estimates = [plan.trajectory.start for plan in shared]
    # The second stage of 2SSA, on the estimates that ABMA has already made.
    alone = [ba.best_plan(PUPIL, state, WEEK) for state in estimates]
    oracle_alone = [ba.best_plan(PUPIL, state, WEEK) for state in truths]
    oracle_shared = ba.best_plans(PUPIL, truths, WEEK, LESSONS).plans
    misses = [[a[each] - b[each] for each in a] for a, b in zip(estimates, truths, strict=True)]
    return Errors(
        estimate=float(np.linalg.norm(misses, axis=1).mean()),
        two_stage=true_loss(truths, alone) - true_loss(truths, oracle_alone),
        abma=true_loss(truths, shared) - true_loss(truths, oracle_shared),
    )


def experiment(periods: int, dithered: bool, classes: int, seed: int) -> np.ndarray:
    """A row of `Errors` for each class. A seed gives the same pupils at every length of record."""
    rngs = np.random.default_rng(seed).spawn(classes)
    return np.array([one_class(periods, dithered, rng) for rng in rngs])


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Show error and regret against data.")
    parser.add_argument("--classes", type=int, default=10)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args(arguments)
    if options.classes < 2 or options.seed < 0:
        parser.error("--classes must be at least 2, and --seed at least 0")
    print(
        f"Simulated: means a pupil (standard errors) over {options.classes} classes of {PUPILS}.\n"
    )
    print(f"dither  periods{'estimation error':>18}{'2SSA regret':>18}{'ABMA regret':>18}")
    for dithered in (True, False):
        for periods in PERIODS:
            errors = experiment(periods, dithered, options.classes, options.seed)
            spreads = errors.std(axis=0, ddof=1) / np.sqrt(len(errors))
            cells = (
                f"{m:.3f} ({s:.3f})".rjust(18)
                for m, s in zip(errors.mean(axis=0), spreads, strict=True)
            )
            print(f"{'yes' if dithered else 'no':6}{periods:9}{''.join(cells)}", flush=True)


if __name__ == "__main__":
    main()
