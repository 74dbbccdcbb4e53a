"""Simulated people who follow the paper: the truth, which no policy but the oracle may see."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.people import Person, draw_people
from ba_desktop.models.paper.simulator import AgentState, advance
from ba_desktop.models.paper.traits import Traits
from ba_desktop.models.paper.worlds import (
    NOISY_VISIT_STRENGTH,
    WALKED_SHARE,
    WEIGHED_SHARE,
    RandomDraws,
    World,
    random_draws,
)
from ba_desktop.models.simulated import SimulatedPaths, register_of
from ba_desktop.programme.contact import Timing, days_of, on_days
from ba_desktop.programme.history import History

_LEAST_STEPS = 100


@dataclass(frozen=True)
class CohortSource:
    """Where cohorts come from: `people`, drawn with replacement, or else the trial's prior.

    A trait of NaN is one that nothing is known about. Each draw takes it from the prior.
    """

    people: tuple[Person, ...] = ()
    constants: Constants = field(default_factory=Constants)

    def cohort(self, size: int, world: World, seed: int, number: int, days: int) -> PaperCohort:
        """The same arguments give the same cohort, whatever else a study holds."""
        who, what_happens = np.random.default_rng([seed, number]).spawn(2)
        strength = NOISY_VISIT_STRENGTH if world is World.NOISY else 1.0
        people = [_with_visit_strength(person, strength) for person in draw_people(who, size)]
        if self.people:
            drawn = [self.people[i] for i in who.integers(len(self.people), size=size)]
            people = list(map(_completed, drawn, people))
        weights_kg = np.array([person.weight_kg for person in people])
        draws = random_draws(world, days, weights_kg, self.constants, what_happens)
        return PaperCohort(people, draws, self.constants)


def _completed(person: Person, stranger: Person) -> Person:
    traits = np.where(np.isnan(person.traits), stranger.traits, person.traits)
    return replace(person, traits=Traits(*traits.tolist()))


def _with_visit_strength(person: Person, strength: float) -> Person:
    traits = person.traits
    return replace(person, traits=traits._replace(visit_kcal=strength * traits.visit_kcal))


@dataclass(frozen=True, eq=False)
class PaperPaths(SimulatedPaths):
    steps: Floats
    end: AgentState


@dataclass(frozen=True, eq=False)
class PaperCohort:
    people: Sequence[Person]
    draws: RandomDraws
    constants: Constants

    @cached_property
    def baseline_kg(self) -> Floats:
        """The first weigh-in, error and all: what success is measured from in (25)."""
        return self._reference_kg + self._start.change_kg + self.draws.weight_error_kg[0]

    def simulate(self, offered: Sequence[Timing], goal_steps: Floats) -> PaperPaths:
        days, draws, constants = len(goal_steps), self.draws, self.constants
        attendance, held = register_of(offered, draws.attends[:days]), np.zeros(goal_steps.shape)
        for person, own in enumerate(attendance):
            held[list(days_of(own.held)), person] = 1
        state, usual = self._start, self._start.usual_steps
        lasting = constants.habit_rate / (1 - constants.persistence + constants.habit_rate)
        from_visits_kcal = np.zeros(len(self.people))
        change, steps = np.empty((2, days + 1, len(self.people)))
        for day in range(days):
            change[day] = state.change_kg
            unprompted = usual * draws.step_factor[day]
            state, steps[day] = advance(
                state._replace(usual_steps=unprompted), goal_steps[day], held[day], constants
            )
            faded = draws.visit_fading * from_visits_kcal
            from_visits_kcal += lasting * state.visit_kcal * held[day] - faded
            state = state._replace(
                change_kg=state.change_kg
                + constants.kg_per_kcal * draws.extra_kcal[day]
                + state.kg_per_step * (unprompted - usual),
                habit_kcal=state.habit_kcal + faded,
                intake_kcal=state.intake_kcal + faded,
                usual_steps=usual,
            )
        change[days] = state.change_kg
        weights_kg = self._reference_kg + change
        return PaperPaths(weights_kg, goal_steps.copy(), attendance, steps[:days], state)

    def histories(self, offered: Sequence[Timing], goal_steps: Floats) -> list[History]:
        days, paths = len(goal_steps), self.simulate(offered, goal_steps)
        weights = paths.weights_kg[:days] + self.draws.weight_error_kg[:days]
        steps = np.maximum(paths.steps + self.draws.step_error[:days], _LEAST_STEPS)
        series = np.stack([weights.T, steps.T, paths.goal_steps.T], axis=1)
        return [
            History(kg, walked, goals, own, float(kg[0]), person.physiology)
            for person, (kg, walked, goals), own in zip(
                self.people, series, paths.attendance, strict=True
            )
        ]

    @cached_property
    def _reference_kg(self) -> Floats:
        return np.array([person.weight_kg for person in self.people])

    @cached_property
    def _start(self) -> AgentState:
        return AgentState(
            *np.array([person.initial_state(self.constants) for person in self.people]).T
        )


def keep_log(
    person: Person,
    goal_steps: Floats,
    visits: Floats,
    constants: Constants,
    rng: np.random.Generator,
) -> History:
    """The noisy log, with gaps, of someone who is given these goals and visits from day 0.

    The draws are made in the order that gives the released sample files.
    """
    days, ones = len(visits), np.ones((len(visits), 1))
    scale_error, step_error = rng.laplace(0, np.sqrt(0.5), (2, days, 1))
    scale_error[1:][rng.random(days - 1) > WEIGHED_SHARE] = np.nan
    step_error[rng.random(days) > WALKED_SHARE] = np.nan
    errors = constants.weight_noise_kg * scale_error, constants.step_noise * step_error
    alone = PaperCohort([person], RandomDraws(*errors, 0 * ones, ones, ones > 0), constants)
    return alone.histories([on_days(np.flatnonzero(visits))], goal_steps[:, None])[0]
