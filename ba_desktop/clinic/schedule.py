"""The result of planning a project, in calendar dates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from ba_desktop.clinic.assessment import Assessment
from ba_desktop.clinic.attendance.timetable import Timetable, week_start
from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.constraints.accounts import charged_to_budget
from ba_desktop.clinic.promise.kept_money import KeptMoney
from ba_desktop.clinic.records.accepted import AcceptedPlan, Goal
from ba_desktop.clinic.records.as_of import as_it_stood
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.safety import Flag
from ba_desktop.core.task import Task
from ba_desktop.models.cohort_ranges import CohortForecast, CohortRanges
from ba_desktop.models.forecast import ByStrength, Forecast
from ba_desktop.models.paper.fitting.estimate import Fit, estimate
from ba_desktop.models.paper.posterior.belief import PaperBelief
from ba_desktop.models.paper.solving import Proof, Route, Solving
from ba_desktop.models.protocols import Belief
from ba_desktop.models.steps import walking_of
from ba_desktop.planning.budget_curve import BudgetCurve
from ba_desktop.planning.follow_up import FollowUp
from ba_desktop.planning.menus import Menu
from ba_desktop.planning.placing import PlacedFollowUp
from ba_desktop.planning.policy import ModelPlan
from ba_desktop.planning.resources import SharedResources
from ba_desktop.programme.contact import WEEK, Contact
from ba_desktop.programme.history import History
from ba_desktop.programme.ledger import Ledger, LedgerEntry, Stage, contact_entries
from ba_desktop.programme.plan import Plan
from ba_desktop.programme.programme import Programme


class DatedContact(NamedTuple):
    date: date
    kind: str
    core: bool


@dataclass(frozen=True, eq=False)
class Outlook:
    """One participant's plan and forecast. Without a forecast, `reason` says why."""

    case: Case
    plan: Plan = field(default_factory=Plan)
    belief: Belief | None = None
    forecast: Forecast | None = None
    without_visits: Forecast | None = None
    """With the core alone."""
    as_things_are: Forecast | None = None
    """With the core alone, and the goal as it is. No plan changes it."""
    chance_by_visits: dict[int, float] = field(default_factory=dict)
    """The chance of reaching the target with each number of future extras that would fit."""
    flags: tuple[Flag, ...] = ()
    proof: Proof = field(default_factory=Proof)

    @property
    def id(self) -> str:
        return self.case.participant.id

    @property
    def reason(self) -> str:
        return "Withdrawn." if self.case.participant.withdrawn else self.case.reason

    @property
    def baseline_kg(self) -> float | None:
        return self.case.history.baseline_kg if self.case.history else None

    def target_kg(self, programme: Programme) -> float | None:
        """Nobody who is pregnant has one."""
        if self.baseline_kg is None or self.case.is_pregnant:
            return None
        return self.baseline_kg * programme.target_share

    @property
    def chance_still_attending(self) -> float | None:
        if self.case.participant.withdrawn:
            return 0.0
        return self.belief.chance_still_attending if self.belief else None

    @cached_property
    def contacts(self) -> tuple[DatedContact, ...]:
        """The future ones, core and extra."""
        date_of = self.case.date_of
        return tuple(
            DatedContact(date_of(day), kind, core) for day, kind, core in self.plan.contacts
        )

    @cached_property
    def visits(self) -> tuple[date, ...]:
        """The date of each of the `contacts`."""
        return tuple(contact.date for contact in self.contacts)

    @cached_property
    def extras(self) -> dict[date, str]:
        """The kind of each future extra."""
        return {contact.date: contact.kind for contact in self.contacts if not contact.core}

    @cached_property
    def goals(self) -> tuple[Goal, ...]:
        return tuple(
            Goal(start=self.case.date_of(self.plan.first_goal_day + WEEK * week), steps=steps)
            for week, steps in enumerate(self.plan.weekly_goal_steps)
        )

    @property
    def fit_proof(self) -> Proof | None:
        """What stands behind their fit. Only the paper's model needs a solver."""
        if isinstance(self.belief, PaperBelief):
            return self.belief.fit.proof
        return Proof(Route.FILTER) if self.belief else None

    @property
    def solver_stopped_early(self) -> bool:
        if not isinstance(self.belief, PaperBelief):
            return False
        fit = self.belief.fit
        return self.proof.fell_short or fit.proof.fell_short or fit.mle_fell_short

    # The rest keeps programs working that were written when there was only the paper's model.

    @property
    def finding(self) -> Outlook | None:
        return self if self.belief else None

    @cached_property
    def fit(self) -> Fit | None:
        """The MAP fit of the paper's model. Under another model it is made when first asked for."""
        if self.belief is None or isinstance(self.belief, PaperBelief):
            return self.belief.fit if self.belief else None
        return estimate([self.belief.history], Solving(walking_of(self.belief).constants)).map[0]

    @property
    def mle_fell_short(self) -> bool:
        return bool(self.fit and self.fit.mle_fell_short)


@dataclass(frozen=True, eq=False)
class Schedule:
    project: Project
    """As it was when planned, with any records after `as_of`, on which nothing here rests."""
    as_of: date
    outlooks: tuple[Outlook, ...]
    warnings: tuple[str, ...]
    assessment: Assessment = field(repr=False)
    timetable: Timetable = field(repr=False)
    commitments: Ledger = field(repr=False)
    """What is spent, kept or due, whatever is planned."""
    first_day: date
    """The first on which the plan may add an extra."""
    follow_ups: Mapping[str, PlacedFollowUp] = field(default_factory=dict, repr=False)
    """By id, those that the rules ask for this week, the most urgent first."""
    allocation: ModelPlan | None = field(default=None, repr=False)
    """What was shared out, and among which options. A forecast alone has none."""

    @cached_property
    def by_id(self) -> dict[str, Outlook]:
        return {outlook.id: outlook for outlook in self.outlooks}

    @property
    def last_day_due(self) -> date:
        """The end of the seven days that the call list covers."""
        return self.first_day + timedelta(WEEK - 1)

    def follow_up_on(self, id: str, day: date) -> FollowUp | None:
        """The follow-up that someone's extra on this day serves, if it serves one."""
        follow_up, outcome = self.follow_ups.get(id, (None, None))
        is_then = isinstance(outcome, Contact) and self.by_id[id].case.date_of(outcome.day) == day
        return follow_up if is_then else None

    def is_running_on(self, day: date) -> bool:
        """Whether anyone's programme has yet to end."""
        cases = (outlook.case for outlook in self.outlooks)
        return any(case.start and case.day_of(day) < self.project.programme.days for case in cases)

    @property
    def expected_successes(self) -> float:
        return sum(outlook.forecast.chance for outlook in self.outlooks if outlook.forecast)

    @cached_property
    def mean_loss_percent(self) -> float | None:
        """The expected final loss, over everyone who has a weight. The withdrawn count too."""
        losses = [100 * (1 - ahead.mean_final_kg / kg) for ahead, kg in self._forecasts]
        return fmean([*losses, *self._last_losses.values()]) if losses else None

    @cached_property
    def ranges(self) -> CohortRanges | None:
        """The likely ranges of `expected_successes` and `mean_loss_percent`."""
        outcomes = [(ahead.by_strength, kg) for ahead, kg in self._forecasts]
        return CohortRanges.of(outcomes + self._last_outcomes(target_share=0)) if outcomes else None

    @cached_property
    def recorded(self) -> CohortForecast | None:
        """What outcomes will show at the end, from everyone's first weight to their last recorded.

        Those who have withdrawn count as they were last weighed.
        """
        if not self._forecasts:
            return None
        outcomes = [(ahead.recorded, kg) for ahead, kg in self._forecasts]
        return CohortForecast.of(
            outcomes + self._last_outcomes(self.project.programme.target_share)
        )

    @property
    def _without_forecast(self) -> dict[str, History]:
        outlooks = (outlook for outlook in self.outlooks if not outlook.forecast)
        return {outlook.id: outlook.case.history for outlook in outlooks if outlook.case.history}

    @property
    def _last_losses(self) -> dict[str, float]:
        histories = self._without_forecast.items()
        return {id: 100 * (1 - past.last_kg / past.baseline_kg) for id, past in histories}

    def _last_outcomes(self, target_share: float) -> list[tuple[ByStrength, float]]:
        """With a `target_share` of 0, none of them is a success."""
        strengths = self._forecasts[0][0].by_strength.probabilities
        weights = [(past.last_kg, past.baseline_kg) for past in self._without_forecast.values()]
        return [
            (ByStrength.known(strengths, kg, target_share * first), first) for kg, first in weights
        ]

    @property
    def _forecasts(self) -> list[tuple[Forecast, float]]:
        return [(o.forecast, o.baseline_kg) for o in self.outlooks if o.forecast and o.baseline_kg]

    @property
    def visits_held(self) -> int:
        return sum(len(outlook.case.held) for outlook in self.outlooks)

    @property
    def visits_planned(self) -> int:
        return sum(len(outlook.plan.contacts) for outlook in self.outlooks)

    @cached_property
    def ledger(self) -> Ledger:
        """The `commitments`, and the extras that the plan adds."""
        programme, planned = self.project.programme, list[LedgerEntry]()
        for outlook in self.outlooks:
            if start := outlook.case.start:
                extras = ((contact, 1) for contact in outlook.plan.extras)
                planned += contact_entries(
                    programme, start, outlook.case.coach, extras, Stage.PLANNED
                )
        return self.commitments.with_entries(planned)

    @property
    def cost_spent(self) -> float:
        return self.commitments.costs[Stage.HELD]

    @property
    def cost_planned(self) -> float:
        """After `as_of`, if everything is held."""
        return self.ledger.costs[Stage.DUE] + self.ledger.costs[Stage.PLANNED]

    @property
    def cost_reserved(self) -> float:
        """The money that is kept for the follow-ups after this week."""
        return self.allocation.reserved if self.allocation else 0.0

    @property
    def whole_budget(self) -> float | None:
        """With the cost of sessions and enrolling, where the budget is for extras alone."""
        if (budget := self.project.settings.budget) is None:
            return None
        apart = self.kept.sessions if self.project.settings.budget_is_for_extras else 0
        return budget + self.commitments.committed - self.charged_to_budget + apart

    @property
    def charged_to_budget(self) -> float:
        return charged_to_budget(self.commitments, self.project.settings)

    @cached_property
    def kept(self) -> KeptMoney:
        return KeptMoney.of(self.project, self.commitments, self.timetable)

    @property
    def cost_kept(self) -> float:
        """For the people to come: their share, or as much of it as is left."""
        return min(self.kept.sessions + self.kept.extras, self._cost_left)

    @property
    def cost_unused(self) -> float | None:
        """What is neither spent, planned nor kept. None without a budget."""
        return None if self.whole_budget is None else round(self._cost_left - self.cost_kept, 6)

    @property
    def _cost_left(self) -> float:
        return max(round((self.whole_budget or 0) - self.ledger.cost - self.cost_reserved, 6), 0)

    @cached_property
    def known(self) -> Project:
        """The project as it stood on `as_of`, which is all that a report for that date may use."""
        return as_it_stood(self.project)

    @cached_property
    def load(self) -> Counter[date]:
        """The contacts held or planned in each week, by its Monday. A class's session is one."""
        return Counter(week_start(entry.day) for entry in self.ledger.staffed)

    def budget_curve(self, task: Task | None = None) -> BudgetCurve:
        """The plan that each budget would give."""
        if self.allocation is None:
            raise ValueError("A forecast alone has no budget curve. Plan first.")
        is_shared = self.kept.people > 0
        used = self.commitments.committed_to_extras if is_shared else self.charged_to_budget
        curve = BudgetCurve.of(self.allocation, used, task or Task(), self._last_losses)
        return (
            replace(curve, budgets=self.kept.budgets_giving(curve.budgets)) if is_shared else curve
        )

    def accept(self, today: date) -> AcceptedPlan:
        """The record of this plan, for the end of `Project.accepted`."""
        given = {outlook.id: outlook.extras for outlook in self.outlooks if outlook.extras}
        return AcceptedPlan(
            accepted_on=today,
            as_of=self.as_of,
            expected_successes=self.expected_successes,
            visits={id: tuple(extras) for id, extras in given.items()},
            goals={outlook.id: outlook.goals for outlook in self.outlooks if outlook.goals},
            kinds={} if self.project.programme.counts_visits else given,
        )

    @property
    def menus(self) -> Mapping[str, Menu]:
        return self.allocation.menus if self.allocation else {}

    # The names that the first release gave to the parts of `allocation`.

    offers = menus

    @property
    def supply(self) -> SharedResources | None:
        return self.allocation.resources if self.allocation else None
