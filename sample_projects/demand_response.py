"""Demand response: a utility spends a rebate budget to cut the peak of a hot evening.

The paper describes this application in prose only (section 1.1.2). The model here is this
project's own, its homes are invented, and none of its numbers comes from real meters.

Each hour, a home sets its air conditioner to trade the next hour's comfort against cost. An hour
ahead, the utility may offer it 25 or 50 cents for each kWh that it stays below full power. Homes
differ in the temperature they like, the heat they gain, their other load, and how much a rebate
matters to them. The utility learns that from noisy, patchy meter readings since the day before,
when it tried random offers.

    python sample_projects/demand_response.py [--homes 20] [--seed 0]
"""

from __future__ import annotations

import argparse
import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ba_desktop import framework as ba

FULL_POWER_KW = 4.0
CENTS_PER_STEP = 25
DOLLARS_PER_STEP = FULL_POWER_KW * CENTS_PER_STEP / 100
"""What the utility sets aside for one hour's offer: the most that the home could earn."""
DOLLARS_PER_HOME = 4.0
TRIAL_HOURS = range(12, 20)
"""When offers were tried on the day before."""
HOURS = np.arange(14, 24)
"""The hours of the event day that are planned and reported."""
OFFER_HOURS = (16, 17, 18, 19)
LATER_HOURS = max(OFFER_HOURS) + 1 < HOURS

room = ba.State("room_c", 18, 34, start=(20, 28))
heat_gain = ba.State("heat_gain_c_per_hour", 0, 1)
other_load = ba.State("other_load_kw", 0, 2)
liked = ba.Motivation("liked_c", 20, 26)
thrift = ba.Motivation("thrift", 0, 4)
stake = ba.Motivation("stake", 0, 10, start=0)
cooling = ba.Decision("cooling_kw", 0, FULL_POWER_KW)
offer = ba.Incentive("offer", 0, 2, integer=True)
outside = ba.Signal("outside_c", 15, 45)
evening_load = ba.Signal("evening_load_kw", 0, 1.5)
meter = cooling + other_load + evening_load

HOME = ba.Agent(
    dynamics={
        room: room + 0.1 * (outside - room) + heat_gain - 0.6 * cooling,
        # An offer raises the stakes of the next hour, and a little of that care lingers.
        stake: 0.2 * stake + thrift * offer,
    },
    utility=-((room.next - liked) ** 2) - (0.5 + stake) * cooling,
    observed={meter: ba.Laplace(0.2)},
)

PRIORS = {
    room: ba.Laplace(2, mean=24),
    liked: ba.Laplace(1.5, mean=23),
    heat_gain: ba.Laplace(0.3, mean=0.5),
    other_load: ba.Laplace(0.5, mean=1),
    thrift: ba.Histogram([0, 1, 2, 4], [2, 1, 1]),
}
"""The utility's rough guesses. They are not the distribution that homes are drawn from."""


def draw_home(rng: np.random.Generator) -> dict[Any, float]:
    return {
        room: rng.uniform(22, 26),
        liked: rng.uniform(21, 25),
        heat_gain: rng.uniform(0.1, 0.6),
        other_load: rng.uniform(0.3, 1.2),
        thrift: min(rng.gamma(1.0, 0.8), 4),
        stake: 0,
    }


def signals(hours: np.ndarray) -> dict[Any, np.ndarray]:
    """It is 22 °C before dawn and 38 °C at 16:30. Cooking and lighting peak at 18:30."""
    return {
        outside: 30 + 8 * np.cos(2 * np.pi * (hours - 16.5) / 24),
        evening_load: 1.5 * np.exp(-(((hours % 24 - 18.5) / 1.5) ** 2) / 2),
    }


def schedule(steps: Sequence[int]) -> np.ndarray:
    """The event day's offers, given one for each of the `OFFER_HOURS`."""
    offers = np.zeros(len(HOURS))
    offers[np.isin(HOURS, OFFER_HOURS)] = steps
    return offers


def past(start: dict[Any, float], rng: np.random.Generator) -> ba.Trajectory:
    """From the start of the day before until the event."""
    hours = np.arange(24 + HOURS[0])
    trials = ba.dither(HOME, {offer: 1, **signals(hours)}, {offer: 2}, seed=rng)
    trials[offer] *= np.isin(hours, TRIAL_HOURS)
    return ba.simulate(HOME, start, trials)


def event_day(state: dict[Any, float], offers: np.ndarray) -> ba.Trajectory:
    return ba.simulate(HOME, state, {offer: offers, **signals(HOURS)})


# The peak of the total load is not separable (Assumption 8). The sum of each home's own peak is,
# and it is an upper bound that is close when homes share their weather.
EVENT = ba.Horizon(
    periods=len(HOURS),
    loss=lambda day: ba.maximum(*day[meter]),
    inputs=signals(HOURS),
    rules=lambda day: [day[offer][~np.isin(HOURS, OFFER_HOURS)].sum() <= 0],
)


def equal_offers(states: Sequence[dict[Any, float]]) -> np.ndarray:
    """Of all the schedules that every home could be given, the one of least forecast peak."""
    every = map(schedule, itertools.product(range(3), repeat=len(OFFER_HOURS)))
    affordable = [each for each in every if DOLLARS_PER_STEP * each.sum() <= DOLLARS_PER_HOME]
    return min(
        affordable,
        key=lambda each: np.sum([event_day(state, each)[meter] for state in states], axis=0).max(),
    )


@dataclass(frozen=True)
class Outcome:
    load_kw: np.ndarray
    """All homes' true load in each of the `HOURS`."""
    dollars: float
    warmest_c: float


def compare(homes: int, seed: int) -> dict[str, Outcome]:
    rng = np.random.default_rng(seed)
    pasts = [past(draw_home(rng), rng) for _ in range(homes)]
    true_states = [each.end for each in pasts]
    records = [ba.observe(HOME, each, seed=rng, missing=0.1) for each in pasts]

    budget = ba.Budget(DOLLARS_PER_HOME * homes, lambda day: DOLLARS_PER_STEP * day[offer].sum())
    learnt = ba.abma(HOME, records, EVENT, budget, PRIORS).plans
    oracle = ba.best_plans(HOME, true_states, EVENT, budget).plans
    estimates = [plan.trajectory.start for plan in learnt]

    def outcome(offers: Sequence[np.ndarray]) -> Outcome:
        days = list(map(event_day, true_states, offers))
        return Outcome(
            load_kw=np.sum([day[meter] for day in days], axis=0),
            dollars=DOLLARS_PER_STEP * float(np.sum(offers)),
            warmest_c=max(day[room].max() for day in days),
        )

    return {
        "no rebate": outcome([np.zeros(len(HOURS))] * homes),
        "equal rebates": outcome([equal_offers(estimates)] * homes),
        "ABMA": outcome([plan.trajectory[offer] for plan in learnt]),
        "oracle": outcome([plan.trajectory[offer] for plan in oracle]),
    }


def report(outcomes: dict[str, Outcome]) -> str:
    usual = outcomes["no rebate"].load_kw
    lines = [f"{'':14} peak kW     cut  rebound kW  set aside  warmest room"]
    for name, outcome in outcomes.items():
        peak, rebound = outcome.load_kw.max(), (outcome.load_kw - usual)[LATER_HOURS].max()
        lines.append(
            f"{name:14}{peak:8.1f}{1 - peak / usual.max():8.1%}{rebound:12.1f}"
            f"{f'${outcome.dollars:.0f}':>11}{outcome.warmest_c:12.1f} C"
        )
    lines += ["", f"{'kW at':14}" + "".join(f"{hour:3}:00" for hour in HOURS)]
    for name, outcome in outcomes.items():
        lines.append(f"{name:14}" + "".join(f"{load:6.1f}" for load in outcome.load_kw))
    lines += [
        "",
        f"Rebound is the most by which load exceeds no rebate's from {HOURS[LATER_HOURS][0]}:00.",
        "The oracle is ABMA given each home's true state. The others see only meter readings.",
        "Both minimise the sum of the homes' own peaks, so the oracle's total need not be least.",
    ]
    return "\n".join(lines)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Compare ways to spend a rebate budget.")
    parser.add_argument("--homes", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args(arguments)
    if options.homes < 1 or options.seed < 0:
        parser.error("--homes must be at least 1, and --seed at least 0")
    print(f"{options.homes} simulated homes, in a model that is this project's own.\n", flush=True)
    print(report(compare(options.homes, options.seed)))


if __name__ == "__main__":
    main()
