"""A project's outcomes, which the page, the exports and `ba outcomes` all show."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

from ba_desktop.clinic.outcomes import chance
from ba_desktop.clinic.outcomes.against_plan import AgainstPlan
from ba_desktop.clinic.outcomes.chance import RecognitionForecast
from ba_desktop.clinic.outcomes.completion import Completion
from ba_desktop.clinic.outcomes.groups import GroupResult, MonthResult
from ba_desktop.clinic.outcomes.person_records import person_records
from ba_desktop.clinic.outcomes.recognition import (
    Judgement,
    covered_by,
    eligible_among,
    judge_group,
)
from ba_desktop.clinic.outcomes.submissions import coverage_text
from ba_desktop.clinic.records.as_of import as_it_stood
from ba_desktop.clinic.records.measurements.counted_weights import QUERIED_WEIGHTS
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.safety import Flag
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import listing, long_date
from ba_desktop.programme.recognition import Verdicts
from ba_desktop.programme.standard import Standard

EVERYONE = "Everyone"


@dataclass(frozen=True, eq=False)
class Outcomes:
    project: Project
    everyone: GroupResult
    completions: dict[str, Completion]
    """By id. Empty without a standard."""
    draws: dict[str, Verdicts] = field(default_factory=dict)
    """By id. Empty without a forecast."""
    why_no_forecast: str = ""
    flags: dict[str, tuple[Flag, ...]] = field(default_factory=dict)
    """By id: those that go with the forecast."""
    against_plan: AgainstPlan | None = None

    @staticmethod
    def of(project: Project, task: Task | None = None, today: date | None = None) -> Outcomes:
        """What was measured, judged by the project's standard if it has one.

        Once a submission has fallen due by `today`, its classes are judged as finished.
        """
        if (as_of := project.as_of) is None:
            raise InputError("There are no logs yet. Import some first.")
        people = person_records(as_it_stood(project), as_of, task or Task())
        standard = project.standard
        if not people:
            raise InputError(f"There are no records up to {long_date(as_of)}. Choose a later date.")
        everyone = GroupResult(EVERYONE, people, as_of, project.programme.target_percent)
        due = project.submission.due
        if due and due <= (project.settings.as_of or today or as_of):
            as_of = max(as_of, due - timedelta(1))
        judged = {
            record.person.id: Completion(record, standard, as_of) for record in people if standard
        }
        compared = AgainstPlan.of(project, project.promise, everyone) if project.promise else None
        return Outcomes(project, everyone, judged, against_plan=compared)

    def with_forecast(self, schedule: Schedule, task: Task | None = None) -> Outcomes:
        """With the chance of meeting the standard, if the schedule's contacts are offered."""
        people = list(self.completions.values())
        if reason := chance.why_no_forecast(schedule, people):
            return replace(self, why_no_forecast=reason)
        draws = chance.draw_completions(schedule, people, task or Task())
        return replace(
            self, draws=draws, flags={outlook.id: outlook.flags for outlook in schedule.outlooks}
        )

    @property
    def standard(self) -> Standard | None:
        return self.project.standard

    def completions_of(self, group: GroupResult) -> list[Completion]:
        return [self.completions[record.person.id] for record in group.people if self.completions]

    @property
    def due(self) -> date | None:
        """The month of the submission whose classes are judged, if one is chosen."""
        return self.project.submission.due

    def judgement(self, group: GroupResult) -> Judgement:
        return judge_group(self.completions_of(group), self.standard or Standard(), self.due)

    def covered(self, group: GroupResult) -> list[Completion]:
        return covered_by(self.due, self.completions_of(group))

    def forecast(self, group: GroupResult) -> RecognitionForecast | None:
        """For those of the group whom the submission covers."""
        return self.forecast_for(self.covered(group))

    def forecast_for(self, people: list[Completion]) -> RecognitionForecast | None:
        if not (self.standard and self.draws):
            return None
        return chance.forecast_recognition(eligible_among(people), self.draws, self.standard)

    def months(self, group: GroupResult) -> list[MonthResult]:
        return list(group.months(self._last_records))

    @cached_property
    def _last_records(self) -> dict[str, date]:
        last: dict[str, date] = {}
        for record in self.everyone.people:
            last[record.class_name] = max(
                last.get(record.class_name, date.min), record.last_seen or date.min
            )
        return last

    def warnings(self) -> Iterator[str]:
        people = self.everyone.people
        if ids := [record.person.id for record in people if record.left_out]:
            yield QUERIED_WEIGHTS.format(listing(ids))
        due = [record for record in people if (record.start or date.min) <= self.everyone.as_of]
        if ids := [record.person.id for record in due if not (record.first_kg or record.left_out)]:
            yield f"There is no weight for {listing(ids)}, so the mean loss leaves them out."
        if names := sorted({record.first_class for record in people if record.lacks_first_months}):
            yield (
                f"The sessions of months 1-6 are missing for {listing(names)}, so no standard can "
                "judge them. Import the earlier submissions too."
            )
        if self.standard and self.due and not self.covered(self.everyone):
            yield f"{coverage_text(self.due)}, and there is none to judge."
        if not any(record.sessions for record in people):
            yield "The records show no sessions. Import a register, or give the programme."

    def unused_routes(self) -> str:
        """A sentence on the ways to succeed that the records say nothing about, if any."""
        people = self.completions.values()
        lacking = {
            "activity minutes": not any(p.activity_minutes for p in people),
            "repeated HbA1c results": not any(p.first_hba1c and p.last_hba1c for p in people),
        }
        names = " or ".join(name for name, holds in lacking.items() if holds)
        if not (people and names):
            return ""
        return f"The records hold no {names}, so the data cannot decide who succeeds that way."
