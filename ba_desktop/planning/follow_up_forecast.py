"""What the follow-ups still to come will cost, from the rules run on simulated people."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.models.calibrated.belief import CalibratedBelief
from ba_desktop.models.calibrated.cohort import CalibratedCohort, CalibratedPaths
from ba_desktop.models.calibrated.model import CalibratedPosterior
from ba_desktop.models.calibrated.parameters import Parameters, shipped_calibration
from ba_desktop.models.calibrated.progress import week_of
from ba_desktop.models.calibrated.transitions import ATTENDING, STATES
from ba_desktop.models.protocols import Belief, Posterior
from ba_desktop.planning.simulated_weeks import SimulatedWeeks, staffed_days
from ba_desktop.programme.contact import DAYS_AFTER_SESSION, WEEK, extras_of
from ba_desktop.programme.programme import Programme

_PEOPLE = 250
_FEWEST_IN_A_STATE = 5
"""With fewer simulated people in a state, its figure leans on that of everyone."""


class Need(NamedTuple):
    """The follow-ups that one person is expected to have."""

    contacts: float
    cost: float


def run_rules(cohort: CalibratedCohort) -> CalibratedPaths:
    """The curriculum and every follow-up that the rules ask for, with money and time to spare."""
    programme = cohort.transitions.programme
    weeks = SimulatedWeeks(cohort, programme)
    for day in staffed_days(programme):
        weeks.hold_sessions(day)
        weeks.follow_up(day)
    return weeks.paths(programme.days)


@dataclass(frozen=True, eq=False)
class FollowUpForecast:
    to_come: Floats
    """The fields of `Need` after each week, for someone in each state then."""

    @staticmethod
    def of(programme: Programme, parameters: Parameters, strength: float) -> FollowUpForecast:
        rng = np.random.default_rng(0)
        paths = run_rules(CalibratedCohort.draw(programme, parameters, _PEOPLE, rng, strength))
        weeks = week_of(programme.days) + 1
        held = np.zeros((weeks + 1, _PEOPLE, len(Need._fields)))
        for person, attendance in enumerate(paths.attendance):
            for contact in extras_of(attendance.held):
                held[week_of(contact.day), person] += 1, programme.cost_of([contact])
        later = np.cumsum(held[::-1], axis=0)[::-1][1:]
        states = np.eye(STATES)[paths.states[np.minimum(WEEK * np.arange(weeks), programme.days)]]
        totals = states.mT @ later + _FEWEST_IN_A_STATE * later.mean(axis=1, keepdims=True)
        return FollowUpForecast(totals / (states.sum(axis=1)[..., None] + _FEWEST_IN_A_STATE))

    def need(self, last_planned_day: int, belief: Belief | None) -> Need:
        """After the days whose follow-ups are already known."""
        week = week_of(last_planned_day - DAYS_AFTER_SESSION)
        if week >= len(self.to_come):
            return Need(0, 0)
        by_state = self.to_come[max(week, 0)]
        if isinstance(belief, CalibratedBelief):
            return Need(*(belief.state_chances @ by_state).tolist())
        return Need(*by_state[ATTENDING].tolist())


def cohort_to_simulate(programme: Programme, posterior: Posterior) -> tuple[Parameters, float]:
    """The parameters and strength that the records suggest.

    They are rounded, so that a new week's records seldom call for a new simulation.
    """
    usual = shipped_calibration().best.with_dropout_of(programme.setting)
    if not isinstance(posterior, CalibratedPosterior):
        return usual, usual.strength_in(programme.setting)
    learned = posterior.transitions
    attendance = min(max(round(learned.attendance * 20) / 20, 0.05), 0.98)
    dropout = round(learned.weekly_dropout * 200) / 200
    parameters = replace(usual, attendance=attendance, weekly_dropout=dropout)
    return parameters, round(posterior.cohort.strength * 5) / 5
