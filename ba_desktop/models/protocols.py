"""What a response model gives to planners and forecasts. docs/contributing.md has the recipe."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.models.forecast import FinalWeight, Forecast, StepForecast
from ba_desktop.models.simulated import SimulatedCohort
from ba_desktop.programme.contact import Contact, Timing
from ba_desktop.programme.history import History
from ba_desktop.programme.programme import Programme


class Belief(Protocol):
    """One person's posterior. Contacts are those still to be offered, core and extra."""

    @property
    def history(self) -> History: ...

    @property
    def includes_step_goals(self) -> bool:
        """Whether the effect of contacts already holds that of the planner's own goals."""

    @property
    def chance_still_attending(self) -> float: ...

    @property
    def rests_on_prior(self) -> bool:
        """Whether their own weigh-ins say little so far."""

    def final_weights(self, timings: Sequence[Timing]) -> FinalWeight:
        """The weight at the programme's end under each timing, without any step goals to come."""

    def kept_off_kg(self, timings: Sequence[Timing]) -> Floats:
        """The weight kept off through the programme and the year after it, in kg for a year.

        The result is timings by the sizes of response in `final_weights`. Only the differences
        between timings are used.
        """

    def gains_kg(self, contacts: Timing, candidates: Sequence[Contact]) -> Floats:
        """The weight that each candidate keeps off, if it alone is added to `contacts`."""

    def forecast(self, contacts: Timing, steps: StepForecast, target_share: float) -> Forecast:
        """Call `models.forecasting.forecast`, which works out `steps` for many people at once."""


class Posterior(Protocol):
    @property
    def beliefs(self) -> Sequence[Belief]:
        """In the order of the histories."""


class ResponseModel(Protocol):
    """Two models that compare equal give the same beliefs."""

    def infer(
        self,
        histories: Sequence[History],
        programme: Programme,
        task: Task,
        earlier: Posterior | None = None,
    ) -> Posterior:
        """Learn from a whole cohort. `earlier` is this model's, of the same people."""

    def draw_cohort(self, programme: Programme, people: int, seed: int) -> SimulatedCohort:
        """New people who follow this model."""
