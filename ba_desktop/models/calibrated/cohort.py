"""Simulated people who follow the calibrated model, and the logs that they keep."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from ba_desktop.core.arrays import Bools, Floats, Ints
from ba_desktop.models.calibrated import dynamics, progress, traits
from ba_desktop.models.calibrated.parameters import TYPICAL_KG, Parameters
from ba_desktop.models.calibrated.simulation import Simulation
from ba_desktop.models.calibrated.transitions import (
    ATTENDING,
    HOME_WEIGHING,
    LEFT,
    MOST_HOME_WEIGHING,
    Transitions,
)
from ba_desktop.models.simulated import SimulatedPaths, autoregressive, logged_histories
from ba_desktop.programme.contact import Contact, Timing
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.programme import Programme

_WEIGHT_SPREAD = 0.18
"""The sd of the logarithm of starting weights."""
_DAYS_WEIGHED = 0.5
"""The share of days with a weigh-in, in a week in which someone weighs at home."""


@dataclass(frozen=True, eq=False)
class CalibratedPaths(SimulatedPaths):
    states: Ints
    """Whether each person was attending, absent or had left, as mornings by people."""

    @property
    def left_on(self) -> Ints:
        """The day from which each person stayed away to the end, or else the number of days."""
        since_last_in = np.argmax(self.states[::-1] != LEFT, axis=0)
        return np.minimum(len(self.states) - since_last_in, len(self.states) - 1)


@dataclass(frozen=True, eq=False)
class CalibratedCohort:
    """Arrays have a value for each person, or are days or weeks by people."""

    transitions: Transitions
    start_kg: Floats
    effect_kcal: Floats
    types: Ints
    drift_percent: Floats
    """Each morning's weight, had they never joined."""
    reading_error_percent: Floats
    weekly_draws: Floats
    contact_draws: Floats
    """Uniform numbers for each day's extra and for its core contact, along the first axis."""
    home_draws: Floats
    """They weigh at home on the days when this is below `HOME_WEIGHING` for their state."""

    @staticmethod
    def draw(
        programme: Programme,
        parameters: Parameters,
        people: int,
        rng: np.random.Generator,
        strength: float = 1.0,
        home_weighers: float = 2 / 3,
    ) -> CalibratedCohort:
        """The draws depend on the programme's length alone, so designs can share their people."""
        shape, weeks = (programme.days + 1, people), progress.week_of(programme.days) + 1
        # By quantile, so that the same people stay the keenest under other parameters.
        effect_kcal = gammaincinv(parameters.effect_shape, rng.random(people))
        effect_kcal *= strength * parameters.effect_kcal / parameters.effect_shape
        types = traits.HABITS_OF_ATTENDING * traits.band_of(effect_kcal)
        types += rng.integers(traits.HABITS_OF_ATTENDING, size=people)

        levels, noise_levels = (
            traits.pick(np.array(shares), rng.random(people))
            for shares in (parameters.drift_shares, parameters.noise_shares)
        )
        fast, noise = traits.NOISE_LEVELS[noise_levels].T
        surplus = parameters.slow_drift_kcal * autoregressive(shape, dynamics.SLOW_KEPT, rng)
        surplus += parameters.balance_sd_kcal * rng.standard_normal(people)
        surplus *= dynamics.drift_scale(traits.DRIFT_LEVELS[levels], parameters)
        surplus += (
            parameters.fast_drift_kcal * fast * autoregressive(shape, dynamics.FAST_KEPT, rng)
        )
        surplus += parameters.balance_kcal
        error = dynamics.WATER_PERCENT * autoregressive(shape, dynamics.WATER_KEPT, rng)
        error += rng.normal(0, dynamics.SCALE_PERCENT, shape)

        by_week = rng.random((weeks, people)) / MOST_HOME_WEIGHING
        may_weigh = (rng.random(shape) < _DAYS_WEIGHED) & (rng.random(people) < home_weighers)
        return CalibratedCohort(
            Transitions(programme, parameters),
            TYPICAL_KG * rng.lognormal(-(_WEIGHT_SPREAD**2) / 2, _WEIGHT_SPREAD, people),
            effect_kcal,
            types,
            drift_percent=dynamics.weight_response(surplus[:-1].T, parameters).T,
            reading_error_percent=error * noise,
            weekly_draws=rng.random((weeks, people)),
            contact_draws=rng.random((2, *shape)),
            home_draws=np.where(may_weigh, by_week[progress.week_of(np.arange(shape[0]))], np.inf),
        )

    @property
    def baseline_kg(self) -> Floats:
        return self.start_kg * (1 + self.reading_error_percent[0] / 100)

    def begin(self) -> CohortRun:
        """Everyone on their first day, for a caller that chooses contacts as it goes."""
        return CohortRun(self)

    def simulate(self, offered: Sequence[Timing], goal_steps: Floats) -> CalibratedPaths:
        """Step goals change nothing here: the effect of contacts already holds theirs."""
        people: dict[Contact, list[int]] = defaultdict(list)
        for person, contacts in enumerate(offered):
            for contact in contacts:
                people[contact].append(person)
        run = self.begin()
        for contact in sorted(people):
            if contact.day < len(goal_steps):
                run.offer(contact, np.array(people[contact]))
        return run.paths(goal_steps)

    def histories(self, offered: Sequence[Timing], goal_steps: Floats) -> list[History]:
        days, paths = len(goal_steps), self.simulate(offered, goal_steps)
        errors_kg = self.start_kg * self.reading_error_percent[:days] / 100
        at_home = self.home_draws[:days] < HOME_WEIGHING[paths.states[:days]]
        return logged_histories(
            paths, paths.weights_kg[:days] + errors_kg, at_home, self.transitions.programme
        )


class CohortRun:
    """A cohort part of the way through its programme. Days are counted from each person's start."""

    def __init__(self, cohort: CalibratedCohort) -> None:
        self._cohort, self._offers = cohort, list[tuple[Contact, Ints, Bools]]()
        start = progress.on_joining(cohort.transitions.parameters)
        states = np.full(len(cohort.types), ATTENDING)
        self._simulation = Simulation(
            cohort.transitions, cohort.types, states, start, cohort.weekly_draws
        )

    def offer(self, contact: Contact, people: Ints) -> Bools:
        """Whether each of these people has the contact. Offer contacts in date order."""
        draws = self._cohort.contact_draws[int(contact.core), contact.day, people]
        held = self._simulation.offer(contact, people, draws)
        self._offers.append((contact, people, held))
        return held

    def states_on(self, day: int) -> Ints:
        self._simulation.advance_to(day)
        return self._simulation.states[progress.week_of(day)]

    def readings_kg(self, day: int) -> Floats:
        """What the scale would show for everyone on that morning."""
        cohort = self._cohort
        percent = cohort.drift_percent[day] + cohort.reading_error_percent[day]
        percent = percent - cohort.effect_kcal * self._simulation.loss_on(day)
        return cohort.start_kg * (1 + percent / 100)

    def paths(self, goal_steps: Floats) -> CalibratedPaths:
        """What happened over as many days as `goal_steps` has."""
        cohort, simulation, days = self._cohort, self._simulation, len(goal_steps)
        simulation.advance_to(days)
        losses = cohort.effect_kcal * progress.daily_loss(simulation.progress, days)
        weights_kg = cohort.start_kg * (1 + (cohort.drift_percent[: days + 1] - losses) / 100)
        registers: list[tuple[list[Contact], list[Contact]]] = [([], []) for _ in cohort.types]
        for contact, people, held in self._offers:
            for person, came in zip(people.tolist(), held.tolist(), strict=True):
                registers[person][0 if came else 1].append(contact)
        return CalibratedPaths(
            weights_kg,
            goal_steps.copy(),
            [Attendance(tuple(held), tuple(missed)) for held, missed in registers],
            simulation.states[progress.week_of(np.arange(days + 1))],
        )
