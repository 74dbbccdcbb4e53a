"""How people answer to step goals, which any model may take from the paper's without its fit."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.fitting.priors import built_in
from ba_desktop.models.paper.posterior.walking import SAMPLES, Walking, WalkingGuess, sample_walking
from ba_desktop.models.paper.simulator import AgentState
from ba_desktop.models.paper.traits import Traits
from ba_desktop.models.protocols import Belief
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.history import History

_FIRST_COUNTS = 14
_BATCH = 75


def walking_of(belief: Belief) -> Walking:
    """The belief's own `walking`, or a typical person's if its model learns none."""
    return getattr(belief, "walking", None) or typical_walking(belief.history, Constants())


def learn_walking(
    histories: Sequence[History],
    trends_percent: Sequence[Floats],
    constants: Constants,
    rng: np.random.Generator,
) -> list[Walking]:
    guesses = [
        _guess(*pair) for pair in zip(histories, trends_percent, strict=True) if pair[0].has_steps
    ]
    batches = (guesses[first : first + _BATCH] for first in range(0, len(guesses), _BATCH))
    sampled = (walking for batch in batches for walking in sample_walking(batch, constants, rng))
    return [
        next(sampled) if history.has_steps else typical_walking(history, constants)
        for history in histories
    ]


def typical_walking(history: History, constants: Constants) -> Walking:
    """For someone who logs no steps, and so is given no goals."""
    traits = _typical_traits()._replace(offset_kg=0.0, habit_kcal=0.0, gap_kcal=0.0, visit_kcal=0.0)
    state = AgentState.initial(traits, history.physiology.b, constants)
    samples = AgentState._make(np.full(SAMPLES, value) for value in state)
    steps = np.full(history.today, traits.usual_steps)
    return Walking(samples, steps, np.zeros(history.today + 1), constants)


@cache
def _typical_traits() -> Traits:
    return Traits(*(prior.mean for prior in built_in()))


def _guess(history: History, trend_percent: Floats) -> WalkingGuess:
    logged = np.flatnonzero(np.isfinite(history.steps))
    counts, weeks = history.steps[logged], logged // WEEK
    weekly_mean = np.bincount(weeks, counts) / np.maximum(np.bincount(weeks), 1)
    traits = _typical_traits()._replace(usual_steps=float(np.median(counts[:_FIRST_COUNTS])))
    steady = np.interp(np.arange(history.today), logged, weekly_mean[weeks])
    return WalkingGuess(history, traits, trend_percent * history.first_kg / 100, steady)
