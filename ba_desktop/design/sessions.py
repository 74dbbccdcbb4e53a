"""What simulated people would record at their sessions: for payments, and for CDC recognition."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.extras import SimulatedExtras
from ba_desktop.design.scenarios import scenarios
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.planning.simulated_weeks import SimulatedSessions, SimulatedWeeks
from ba_desktop.programme.contact import days_of
from ba_desktop.programme.programme import Mode, Programme
from ba_desktop.programme.recognition import judge_attendance, meets_standard, schedule_shortfalls
from ba_desktop.programme.standard import Standard

_PEOPLE_IN_A_SCENARIO = 120
_COHORTS_IN_A_SCENARIO = 100


@dataclass(frozen=True, eq=False)
class SessionForecast:
    programme: Programme
    core_alone: list[SimulatedSessions]
    """For each scenario."""
    extras: SimulatedExtras | None
    seed: int

    @staticmethod
    def of(
        programme: Programme, brief: DesignBrief, extras: SimulatedExtras | None
    ) -> SessionForecast:
        rng, records = np.random.default_rng(brief.seed), []
        for scenario in scenarios(brief, programme.setting):
            varied = programme.model_copy(
                update={"contacts": scenario.kinds(programme), "follow_up": ()}
            )
            cohort = CalibratedCohort.draw(
                varied, scenario.parameters, _PEOPLE_IN_A_SCENARIO, rng, scenario.strength, 0
            )
            weeks = SimulatedWeeks(cohort, varied)
            weeks.hold_sessions(programme.days)
            records.append(weeks.records)
        return SessionForecast(programme, records, extras, brief.seed)

    def means(self, measure: Callable[[SimulatedSessions], Floats | Bools]) -> Floats:
        """The mean over people of a measure that has a row for each, in every scenario.

        It includes what the extras change, as when a call brings someone back to the sessions.
        """
        means = np.array([measure(records).mean(axis=0) for records in self.core_alone])
        if self.extras:
            means += measure(self.extras.with_extras.sessions).mean(axis=0)
            means -= measure(self.extras.core_alone.sessions).mean(axis=0)
        return np.maximum(means, 0)

    def chance_of_recognition(self, people: int) -> float:
        """That so many eligible people meet the CDC's standard, by weight and attendance alone."""
        if schedule_shortfalls(self.programme, Standard()):
            return 0.0
        completers, successes = np.minimum(self.means(self._verdicts), 1).T
        rng, size = np.random.default_rng(self.seed), (_COHORTS_IN_A_SCENARIO, len(completers))
        completed = rng.binomial(people, completers, size)
        succeeded = rng.binomial(completed, np.minimum(successes / np.maximum(completers, 1e-9), 1))
        return float(np.mean(meets_standard(people, completed, succeeded, Standard())))

    def _verdicts(self, records: SimulatedSessions) -> Bools:
        """Whether each person is a completer, and whether a success."""
        core, kinds = self.programme.core_contacts, self.programme.contacts
        counts = np.array([kinds[session.kind].mode is not Mode.PHONE for session in core])
        came, days = records.came & counts, np.array(days_of(core))
        days, people = days - days[counts][0], np.arange(len(came))
        came &= days < Standard().days
        first, last = came.argmax(axis=1), -1 - came[:, ::-1].argmax(axis=1)
        remaining = 100 - records.loss_percent
        loss_percent = 100 * (1 - remaining[people, last] / remaining[people, first])
        return np.column_stack(judge_attendance(days, came, loss_percent, Standard()))


def chance_of_recognition(
    programme: Programme, brief: DesignBrief, extras: SimulatedExtras | None
) -> float:
    """For all the brief's people in one submission. It is 0 if the schedule cannot earn it."""
    if schedule_shortfalls(programme, Standard()):
        return 0.0
    return SessionForecast.of(programme, brief, extras).chance_of_recognition(brief.people)
