"""One participant's posterior under the calibrated model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
from scipy.special import ndtr

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.models.calibrated.dynamics import Drift, DriftOnDays
from ba_desktop.models.calibrated.expectation import Cases, Course, Expectations, Position
from ba_desktop.models.calibrated.progress import week_of
from ba_desktop.models.calibrated.simulation import Simulation
from ba_desktop.models.calibrated.traits import (
    BANDS,
    EFFECT_BAND,
    EFFECTS,
    HABITS_OF_ATTENDING,
    IN_BAND,
    pick,
    sum_by_band,
)
from ba_desktop.models.calibrated.transitions import LEFT, STATES
from ba_desktop.models.forecast import (
    ROUNDING_SHARE,
    ByStrength,
    FinalWeight,
    Forecast,
    StepForecast,
)
from ba_desktop.models.paper.posterior.walking import Walking
from ba_desktop.programme.contact import WEEK, Contact, Timing
from ba_desktop.programme.history import History

_TELLING_WEIGH_INS, _TELLING_DAYS = 3, 2 * WEEK


class PastWeight(NamedTuple):
    """In percent of the first weigh-in, on each morning from day 0."""

    percent: Floats
    """The smoothed weight, up to the morning before the last weigh-in."""
    variance: Floats
    losses: Floats
    """What the contacts so far have taken off for each kcal of β, up to yesterday."""


class Futures(NamedTuple):
    """Draws of the rest of someone's programme, as draws by contacts."""

    held: Bools
    weights_kg: Floats
    """What the scale would show. Each contact's column is right, but not how columns relate."""


def mixture(cases: Cases, drift: DriftOnDays, drift_shares: Floats) -> FinalWeight:
    """The weight in percent, given each size of β, as plans by (cases × drift levels) by sizes.

    The cases vary slowest. `drift` broadcasts to plans by cases by levels, and `drift_shares`
    to levels by sizes.
    """
    losses = cases.losses[..., None, EFFECT_BAND]
    means = drift.percent[..., None] + (drift.per_effect[..., None] - losses) * EFFECTS
    chances = cases.chances[..., None, EFFECT_BAND] * drift_shares
    sds = np.broadcast_to(np.sqrt(drift.variance), means.shape[:-1])
    shape = len(means), -1, len(EFFECTS)
    return FinalWeight(chances.reshape(shape), means.reshape(shape), sds.reshape(len(means), -1, 1))


@dataclass(frozen=True, eq=False)
class CalibratedBelief:
    """Given β, the drift level and what they attend, the weight on each morning is normal."""

    history: History
    walking: Walking
    expectations: Expectations
    position: Position
    past: PastWeight
    drift: Drift
    drift_shares: Floats
    """The chance of each drift level given β, as levels by `EFFECTS`."""
    strength_shares: Floats
    effect_shares: Floats
    """The posterior of β at each strength of the programme, as strengths by `EFFECTS`."""
    home_weighing: float = 0.0
    """The share of weeks in which they usually weigh at home."""

    includes_step_goals: ClassVar[bool] = True
    """The published programmes asked people to be more active too."""

    @cached_property
    def weights(self) -> Floats:
        """The posterior of β, over `EFFECTS`."""
        return self.strength_shares @ self.effect_shares

    @cached_property
    def band_shares(self) -> Floats:
        return self.weights @ IN_BAND

    @cached_property
    def state_chances(self) -> Floats:
        """The chances that they are attending, are absent for a spell, and have left."""
        return self.band_shares @ sum_by_band(self.position.states)

    @property
    def chance_still_attending(self) -> float:
        return float(np.clip(1 - self.state_chances[LEFT], 0, 1))

    @property
    def rests_on_prior(self) -> bool:
        days = self.history.weighed_days
        return bool(len(days) < _TELLING_WEIGH_INS or days[-1] - days[0] < _TELLING_DAYS)

    def course(self, contacts: Timing, last_day: int | None = None) -> Course:
        return self.expectations.course(self.position, contacts, last_day or self._end_day)

    def shares_held(self, course: Course) -> dict[Contact, float]:
        """The chance that each of the course's contacts is held."""
        chances = course.chances_held @ self.band_shares
        return dict(zip(course.contacts, chances.tolist(), strict=True))

    def final_weights(self, timings: Sequence[Timing]) -> FinalWeight:
        cases = self.expectations.at_end(self.position, timings, self._end_day)
        return self._whatever_the_effect(self._in_kg(cases, self._drift_at_end))

    def final_weight(self, course: Course) -> FinalWeight:
        """`final_weights` for one timing whose course is already known."""
        cases = course.on(np.array([self._end_day]))
        return self._whatever_the_effect(self._in_kg(cases, self._drift_at_end))

    def recorded_weight(self, course: Course) -> FinalWeight:
        """The last weight that will be recorded for them by the programme's end."""
        return self._whatever_the_effect(self._recorded(course, self._end_day))

    def kept_off_kg(self, timings: Sequence[Timing]) -> Floats:
        by_band = self.expectations.kept_off(self.position, timings)
        return self._kg_per_percent * by_band[:, EFFECT_BAND] * EFFECTS

    def gains_kg(self, contacts: Timing, candidates: Sequence[Contact]) -> Floats:
        gains = self.expectations.gains(self.position, contacts, candidates)
        return self._kg_per_percent * gains @ ((self.weights * EFFECTS) @ IN_BAND)

    def daily_percent(self, course: Course, last_day: int) -> tuple[Floats, Floats]:
        """The mean and variance of each morning's weight, in percent of the first weigh-in."""
        days = np.arange(self.drift.first_day, last_day + 1)
        known = days[days < len(self.past.losses)]
        chances, losses = course.on(days[len(known) :])
        chances = np.concatenate([np.full((len(known), 2, BANDS), 0.5), chances])
        so_far = np.broadcast_to(self.past.losses[known, None, None], (len(known), 2, BANDS))
        losses = np.concatenate([so_far, losses])
        loss, loss_squared = (np.sum(chances * losses**power, axis=1) for power in (1, 2))

        # Each of these is levels by bands: the mean of a power of β, times the chance of both.
        share, first, second = (
            (self.drift_shares * self.weights * EFFECTS**power) @ IN_BAND for power in range(3)
        )
        percent, slope, variance = self.drift.on(days)
        share, mean_slope = share.sum(axis=1), slope * first.sum(axis=1) - loss @ first.T
        mean = percent @ share + mean_slope.sum(axis=1)
        square = (variance + percent**2) @ share + 2 * np.sum(percent * mean_slope, axis=1)
        square += slope**2 @ second.sum(axis=1) + loss_squared @ second.sum(axis=0)
        square -= 2 * np.sum(slope * (loss @ second.T), axis=1)
        return (
            np.concatenate([self.past.percent, mean])[: last_day + 1],
            np.concatenate([self.past.variance, square - mean**2])[: last_day + 1],
        )

    def forecast(self, contacts: Timing, steps: StepForecast, target_share: float) -> Forecast:
        end_day, today, kg = steps.end_day, self.history.today, self._kg_per_percent
        course, target_kg = self.course(contacts, end_day), target_share * self.history.baseline_kg
        percent, variance = self.daily_percent(course, end_day)
        from_steps_kg = np.append(np.zeros(today), steps.change_kg.mean(axis=1))[: end_day + 1]
        last = np.array([end_day])
        final = self._in_kg(course.on(last), self.drift.on(last))
        final = final._replace(means_kg=final.means_kg + from_steps_kg[-1])
        ahead = Forecast.of(
            kg * (100 + percent) + from_steps_kg,
            kg**2 * variance,
            self._whatever_the_effect(final),
            self.drift.first_day,
            target_kg,
            steps.daily,
        )
        return replace(
            ahead,
            by_strength=self._by_strength(final, target_kg),
            recorded=self._by_strength(self._recorded(course, end_day), target_kg),
        )

    def draw_futures(
        self, contacts: Timing, strengths: Floats, rng: np.random.Generator
    ) -> Futures:
        """Simulate these contacts once for each uniform number in `strengths`.

        Those pick the programme's strength, so give the same ones for everyone in a cohort.
        """
        draws, position = len(strengths), self.position
        effects = pick(self.effect_shares[pick(self.strength_shares, strengths)], rng.random(draws))
        bands = EFFECT_BAND[effects]
        within_band = pick(position.states.reshape(BANDS, -1)[bands], rng.random(draws))
        habits, states = np.divmod(within_band, STATES)
        weekly_draws = rng.random((max(week_of(self._end_day), position.week) + 1, draws))
        simulation = Simulation(
            self.expectations.transitions,
            HABITS_OF_ATTENDING * bands + habits,
            states,
            position.progress,
            weekly_draws,
            position.week,
        )
        held, losses = np.zeros((draws, len(contacts)), bool), np.zeros((draws, len(contacts)))
        for place, contact in enumerate(contacts):
            held[:, place] = simulation.offer(contact, np.arange(draws), rng.random(draws))
            losses[:, place] = simulation.loss_on(contact.day)

        levels = pick(self.drift_shares.T[effects], rng.random(draws))
        days = np.array([contact.day for contact in contacts], dtype=int)
        percent, slope, variance = (part.T[levels] for part in self.drift.at_weigh_ins(days))
        percent = percent + (slope - losses) * EFFECTS[effects, None]
        percent += np.sqrt(variance) * rng.standard_normal((draws, 1))
        return Futures(held, self._kg_per_percent * (100 + percent))

    def _recorded(self, course: Course, end_day: int) -> FinalWeight:
        """Given β. The last case is that they are never weighed again."""
        days, (chances, losses) = course.last_weigh_in(self.home_weighing, end_day)
        later = self._in_kg(Cases(chances[None], losses[None]), self.drift.at_weigh_ins(days))
        never = np.maximum(1 - chances.sum(axis=0), 0)[None, None, EFFECT_BAND]
        last_kg = self.history.last_kg * (1 - ROUNDING_SHARE)
        return FinalWeight(
            np.hstack([later.probabilities, never]),
            np.hstack([later.means_kg, np.full(never.shape, last_kg)]),
            np.hstack([later.sds_kg, np.full((1, 1, 1), 1e-9)]),
        )

    def _in_kg(self, cases: Cases, drift: DriftOnDays) -> FinalWeight:
        chances, percent, sds = mixture(cases, drift, self.drift_shares)
        kg = self._kg_per_percent
        return FinalWeight(chances, kg * (100 + percent), kg * sds)

    def _whatever_the_effect(self, given_effect: FinalWeight) -> FinalWeight:
        return given_effect._replace(probabilities=given_effect.probabilities * self.weights)

    def _by_strength(self, given_effect: FinalWeight, target_kg: float) -> ByStrength:
        (chances,), (means_kg,), (sds_kg,) = given_effect
        figures = ndtr((target_kg - means_kg) / sds_kg), means_kg, means_kg**2 + sds_kg**2
        chance, mean, square = (
            self.effect_shares @ (chances * figure).sum(axis=0) for figure in figures
        )
        return ByStrength(self.strength_shares, chance, mean, np.maximum(square - mean**2, 0))

    @cached_property
    def _drift_at_end(self) -> DriftOnDays:
        return self.drift.on(np.array([self._end_day]))

    @property
    def _end_day(self) -> int:
        return self.expectations.transitions.programme.days

    @property
    def _kg_per_percent(self) -> float:
        return self.history.first_kg / 100
