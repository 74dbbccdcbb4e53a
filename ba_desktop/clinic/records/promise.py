"""What a design or a grant promised when it was run. The window calls it the plan."""

from __future__ import annotations

from datetime import date

from pydantic import Field

from ba_desktop.core.record import Record
from ba_desktop.design.brief import ClinicExperience


class PromisedDay(Record):
    """For the people who start together, from their start up to the end of this day."""

    day: int = Field(ge=0)
    attendances: float = 0
    sessions_cost: float = 0
    extras_cost: float = 0
    loss_percent: float | None = None
    share_reaching_target: float | None = None
    """This and the mean loss are by the last weight recorded at a session."""


class Promise(Record):
    """Its figures are expected ones, for simulated people. Later edits do not change them."""

    people: float = Field(gt=0)
    classes: int = Field(ge=0)
    starts: tuple[date, ...] = ()
    """An equal part of the people and classes starts on each. With none, all start together."""
    enrolling_cost: float = 0
    """For each person."""
    course: tuple[PromisedDay, ...] = ()
    """In order."""
    target_percent: float = 5
    loss_percent: tuple[float, float, float] | None = None
    share_reaching_target: tuple[float, float, float] | None = None
    """Both are as recorded at the end, with their likely ranges, unless outside the evidence."""
    experience: ClinicExperience | None = None
    """What earlier logs showed, from which this project's forecasts begin."""
    enrolment_is_over: bool = False
    """Staff have said so, and nothing more is kept for people to come."""

    @property
    def people_at_once(self) -> float:
        return self.people / max(len(self.starts), 1)

    def up_to(self, day: float) -> PromisedDay:
        return next((own for own in reversed(self.course) if own.day <= day), PromisedDay(day=0))
