"""How one clinic runs its programme. Each field's description is shown to staff."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from enum import StrEnum
from functools import reduce
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, model_validator
from pydantic.fields import FieldInfo

from ba_desktop.core.record import Record
from ba_desktop.core.units import WeightUnit
from ba_desktop.design.brief import ClinicExperience, DesignBrief
from ba_desktop.design.scenarios import typical_scenario
from ba_desktop.framework.noise import Noise
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.model import PaperModel
from ba_desktop.models.paper.solving import Route, Solving
from ba_desktop.planning.cache import PlanCache
from ba_desktop.planning.methods.abma import Abma
from ba_desktop.planning.methods.expected import LookAhead
from ba_desktop.planning.methods.timing_search import TimingSearch
from ba_desktop.planning.policy import ModelPolicy
from ba_desktop.programme.aim import Aim, Loss
from ba_desktop.programme.programme import MOST_MONEY, PAPER_TRIAL, Programme

SHORT_NAMES = {
    "visit_budget": "budget",
    "days": "programme.days",
    "target_percent": "programme.target_percent",
    "run_in_days": "programme.run_in_days",
    "goal_cap_steps": "programme.goal_cap_steps",
    "goal_rise_percent": "programme.goal_rise_percent",
    "least_visits": "programme.extras.least_per_person",
    "most_visits": "programme.extras.most_per_person",
    "spacing_days": "programme.extras.spacing_days",
    "weekly_capacity": "programme.capacity.weekly_contacts",
}
"""Released names, by which programs may still read and change these settings."""
_WITHOUT_PAPER = {"method": "posterior", "exact": False, "noise": "laplace"}
"""Any other value of these is a way to fit or plan that only the paper's model has."""


class ModelName(StrEnum):
    CALIBRATED = "calibrated"
    PAPER = "paper"


class Method(StrEnum):
    POSTERIOR = "posterior"
    ABMA = "abma"


class Settings(Record):
    programme: Programme = Field(default=PAPER_TRIAL, title="Programme")
    budget: int | float | None = Field(
        default=None,
        ge=0,
        le=MOST_MONEY,
        title="Budget",
        description="For the whole programme, with what has already been spent.",
    )
    budget_is_for_extras: bool = Field(
        default=False,
        title="The budget is for extra calls and visits only",
        description="Sessions and enrolling are then paid for apart, whatever they cost.",
    )
    as_of: date | None = Field(
        default=None,
        ge=date(1950, 1, 1),
        le=date(2200, 1, 1),
        title="Data up to",
        description="The last day whose data counts. Usually the last day in the logs.",
    )
    weight_unit: WeightUnit = Field(
        default=WeightUnit.KG,
        title="Show weights in",
        description="The unit on screen and in exports. It does not change how files are read.",
    )

    visit_weekdays: tuple[Annotated[int, Field(ge=0, le=6)], ...] = Field(
        default=(),
        title="Visit days",
        description="For extra calls and visits. With none chosen, they fall between sessions, "
        "or else on the weekday of the earliest start.",
    )
    """Monday is 0."""
    closed_dates: tuple[date, ...] = Field(
        default=(),
        title="Closed dates",
        description="Nothing is planned on these days. A session on one is put off by a week.",
    )
    keep_days: int = Field(
        default=14,
        ge=0,
        le=365,
        title="Days of appointments to keep",
        description="A new plan does not move the appointments booked for these coming days.",
    )
    review_days: int = Field(
        default=14,
        ge=0,
        le=365,
        title="Days until you plan again",
        description="Some calls and visits wait for the next weigh-ins. With 0, none wait.",
    )
    model: ModelName = Field(
        default=ModelName.CALIBRATED,
        title="Model",
        description="Calibrated follows real programmes. The paper's fits only its own trial.",
    )
    method: Method = Field(
        default=Method.POSTERIOR,
        title="Method",
        description="Posterior plans on chances. ABMA, the paper's method, plans on a best guess.",
    )
    loss: Loss = Field(
        default=Loss.STEP,
        title="Loss",
        description="Step counts who reaches the target; hinge, part of it too; weight, every kg.",
    )
    noise: Noise = Field(
        default=Noise.LAPLACE,
        title="Noise",
        description="Laplace fits are MILPs in HiGHS. Gaussian fits are slower MIQPs in Bonmin.",
    )
    exact: bool = Field(
        default=False,
        title="Exact solves",
        description="Solve the full MILPs and report the proven gap. This can take many minutes.",
    )
    solver_seconds: float | None = Field(
        default=None,
        gt=0,
        title="Time limit per solve",
        description="In seconds. At the limit, the best known answer is kept.",
    )
    seed: int = Field(
        default=0, ge=0, title="Seed", description="The same data and seed give the same plan."
    )
    constants: Constants = Field(default=Constants(), title="Model constants")

    @model_validator(mode="before")
    @classmethod
    def _expand(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        values = {name: value for name, value in given.items() if name not in SHORT_NAMES}
        for name in given.keys() & SHORT_NAMES.keys():
            first, *rest = SHORT_NAMES[name].split(".")
            values[first] = _changed_at(values.get(first, PAPER_TRIAL), rest, given[name])
        needs_paper = any(
            values.get(name, usual) != usual for name, usual in _WITHOUT_PAPER.items()
        )
        return values | {"model": ModelName.PAPER} if needs_paper else values

    def changed(self, **changes: Any) -> Self:
        """Choosing the calibrated model turns off what only the paper's has."""
        calibrated = changes.get("model") == ModelName.CALIBRATED
        return super().changed(**(_WITHOUT_PAPER | changes if calibrated else changes))

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in SHORT_NAMES:
                return reduce(getattr, SHORT_NAMES[name].split("."), self)
            return super().__getattr__(name)

    @staticmethod
    def field(name: str) -> FieldInfo:
        """The title, description and bounds of a setting, which may go by a short name."""
        *parents, last = SHORT_NAMES.get(name, name).split(".")
        return type(reduce(getattr, parents, Settings())).model_fields[last]

    def policy(
        self, cache: PlanCache | None = None, experience: ClinicExperience | None = None
    ) -> ModelPolicy:
        """The calibrated model begins from any `experience`, in place of published programmes."""
        if self.model is ModelName.CALIBRATED:
            model = CalibratedModel(self.constants, self.seed)
            if experience:
                own = typical_scenario(DesignBrief(experience=experience), self.programme.setting)
                model = replace(model, parameters=own.parameters, strength=own.strength)
            return ModelPolicy(model, TimingSearch(), self.loss, cache)
        method = Abma(solving=self.solving) if self.method is Method.ABMA else LookAhead()
        return ModelPolicy(PaperModel(self.solving), method, self.loss, cache)

    @property
    def aim(self) -> Aim:
        return Aim(self.loss, self.programme.target_share)

    @property
    def solving(self) -> Solving:
        route = Route.EXACT if self.exact else Route.FAST
        return Solving(self.constants, self.noise, route, self.solver_seconds, self.seed)


def _changed_at(record: Any, path: list[str], value: Any) -> Any:
    if not path:
        return value
    return record.changed(**{path[0]: _changed_at(getattr(record, path[0]), path[1:], value)})
