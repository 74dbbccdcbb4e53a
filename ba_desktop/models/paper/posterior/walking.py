"""Samples of how each person answers step goals: s_b, p₀, μ and δ, which only the steps inform."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.simulator import AgentPath, AgentState, by_day, simulate
from ba_desktop.models.paper.traits import Traits, draw_traits
from ba_desktop.programme.history import History

SAMPLES = 16
_PARTICLES = 64
_STAGES = 14
_USUAL_SD_STEPS = 3000.0
_ANSWERS = ("reach_steps", "goal_gain_steps", "visit_gain_steps")


class Walking(NamedTuple):
    """The state has no intake in it, so simulating it gives the effect of steps alone."""

    state: AgentState
    steps: Floats
    """The mean of the samples' steps on each past day."""
    change_kg: Floats
    """The mean of the weight change, on each morning up to today, that goals have brought."""
    constants: Constants
    """Those under which the state was sampled."""


class WalkingGuess(NamedTuple):
    """Where sampling starts for one person."""

    history: History
    traits: Traits
    change_kg: Floats
    """The weight change on each morning up to today."""
    steps: Floats
    """Each past day's steps, without their noise."""


def sample_walking(
    guesses: Sequence[WalkingGuess], constants: Constants, rng: np.random.Generator
) -> list[Walking]:
    """Tempered sequential Monte Carlo, with each guess among the first particles."""
    target = _Target(guesses, constants, rng)
    shape = len(guesses), _PARTICLES
    people = np.arange(len(guesses))[:, None]
    scores = rng.standard_normal((4, *shape))
    scores[0] *= 0.4
    scores[:, :, 0] = target.scores_of_guesses
    misfit = target.misfit(scores)
    heats = np.geomspace(0.03, 1, _STAGES - 3).tolist() + [1.0] * 3
    for before, heat in zip([0.0, *heats], heats, strict=False):
        if heat > before:
            kept = _resample(np.exp((heat - before) * (misfit.min(axis=1)[:, None] - misfit)), rng)
            scores, misfit = scores[:, people, kept], misfit[people, kept]
        first, other = rng.integers(_PARTICLES, size=(2, *shape))
        jump = 0.6 * (scores[:, people, first] - scores[:, people, other])
        jump += rng.standard_normal(scores.shape) * np.array([0.03, 0.3, 0.1, 0.2])[:, None, None]
        trials = scores + jump * (rng.random(scores.shape) < 0.6)
        trial_misfit = target.misfit(trials)
        gain = heat * (misfit - trial_misfit) + (scores**2 - trials**2).sum(axis=0) / 2
        accept = np.log(rng.random(shape)) < gain
        scores, misfit = np.where(accept, trials, scores), np.where(accept, trial_misfit, misfit)

    # Thinned evenly along μ, which matters most, so that few samples stand for many.
    stride = _PARTICLES // SAMPLES
    kept = np.argsort(scores[2], axis=1)[:, stride // 2 :: stride]
    path = target.simulate(scores[:, people, kept])
    return [_at_today(path, person, guess, constants) for person, guess in enumerate(guesses)]


def _at_today(path: AgentPath, person: int, guess: WalkingGuess, constants: Constants) -> Walking:
    today = guess.history.today
    change = path.change_kg[: today + 1, person].mean(axis=1)
    slowing = constants.activity_steps_per_kg * (guess.change_kg - change)
    own = AgentState(*(np.broadcast_to(f, path.steps.shape[1:])[person].copy() for f in path.end))
    state = own._replace(
        change_kg=np.full(SAMPLES, change[-1]),
        reach_steps=path.reach_steps[today, person].copy(),
        usual_steps=own.usual_steps + slowing[-1],
    )
    return Walking(state, path.steps[:today, person].mean(axis=1) + slowing[1:], change, constants)


def _resample(weights: Floats, rng: np.random.Generator) -> Ints:
    """Systematic resampling of each row."""
    edges = np.cumsum(weights, axis=1) / weights.sum(axis=1, keepdims=True)
    points = (np.arange(_PARTICLES) + rng.random((len(weights), 1))) / _PARTICLES
    return (points[:, :, None] > edges[:, None, :-1]).sum(axis=2)


class _Target:
    """The likelihood of particles given as standard normal scores, (4, people, particles)."""

    def __init__(
        self, guesses: Sequence[WalkingGuess], constants: Constants, rng: np.random.Generator
    ) -> None:
        histories = [guess.history for guess in guesses]
        self._constants = constants
        self._b = np.array([[history.physiology.b] for history in histories])
        self._visits = by_day([history.visits for history in histories], 0)
        # Particles lose no weight by eating, so the guess's own slowing is taken out of the data.
        slowing = [constants.activity_steps_per_kg * guess.change_kg[1:] for guess in guesses]
        slowed = by_day(slowing, 0)
        self._goals = by_day([history.goal_steps for history in histories], np.nan) - slowed
        steps = by_day([history.steps for history in histories], np.nan) - slowed
        self._logged, self._steps = np.isfinite(steps).astype(float), np.nan_to_num(steps)
        self._noise = np.array([[_laplace_scale(guess, constants)] for guess in guesses])
        self._usual = np.array([[guess.traits.usual_steps] for guess in guesses])

        prior = draw_traits(rng, 4000)
        self._quantiles = [np.sort(getattr(prior, name)) for name in _ANSWERS]
        self._ranks = (np.arange(4000) + 0.5) / 4000
        ranks = [
            np.interp([getattr(guess.traits, name) for guess in guesses], values, self._ranks)
            for name, values in zip(_ANSWERS, self._quantiles, strict=True)
        ]
        self.scores_of_guesses = np.vstack([np.zeros(len(guesses)), ndtri(ranks)])

    def simulate(self, scores: Floats) -> AgentPath:
        reach, goal_gain, visit_gain = (
            np.interp(ndtr(score), self._ranks, values)
            for score, values in zip(scores[1:], self._quantiles, strict=True)
        )
        usual = self._usual + _USUAL_SD_STEPS * scores[0]
        traits = Traits(0.0, usual, 0.0, 0.0, reach, goal_gain, visit_gain, 0.0)
        start = AgentState.initial(traits, self._b, self._constants)
        return simulate(start, self._goals, self._visits, self._constants)

    def misfit(self, scores: Floats) -> Floats:
        errors = np.abs(self.simulate(scores).steps - self._steps)
        return (errors * self._logged).sum(axis=0) / self._noise


def _laplace_scale(guess: WalkingGuess, constants: Constants) -> float:
    """The person's own step noise, from the guess's residuals and five days of the default."""
    errors = np.abs(guess.history.steps - guess.steps)
    count = np.count_nonzero(np.isfinite(errors))
    return float((np.nansum(errors) + 5 * constants.step_noise / np.sqrt(2)) / (count + 5))
