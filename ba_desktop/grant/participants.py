"""What a grant's people attend and lose. This slow part rests on no fee or fixed cost."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.evaluate import appraise
from ba_desktop.design.extras import SIMULATED_PEOPLE, SimulatedExtras, simulate_extras
from ba_desktop.design.results import Appraisal
from ba_desktop.design.sessions import SessionForecast
from ba_desktop.design.staffing import FIRST_DAY
from ba_desktop.programme.contact import Contact
from ba_desktop.programme.programme import Capacity, Programme


@dataclass(frozen=True, eq=False)
class Participants:
    appraisal: Appraisal
    """For all the starters. Its costs are not the grant's."""
    sessions: SessionForecast

    @property
    def shares_held(self) -> dict[Contact, float]:
        """The share of starters who have each session and each extra."""
        result = self.appraisal.result
        return {
            Contact((entry.day - FIRST_DAY).days, entry.kind, entry.core): share
            for entry in result.ledger.entries
            if (share := entry.attendances / result.people)
        }


def forecast_participants(
    programme: Programme, brief: DesignBrief, starters: int, extras_per_person: float
) -> Participants:
    """The brief gives the assumptions, experience and seed. Recent answers are remembered."""
    unpriced = {
        name: kind if name in programme.extra_kinds else kind.changed(cost=0)
        for name, kind in programme.contacts.items()
    }
    # Classes start at different times, so the grant checks the staff's total hours itself.
    capacity = Capacity(weekly_minutes_per_coach=programme.capacity.weekly_minutes_per_coach)
    design = programme.changed(
        name="", currency="", contacts=unpriced, cost_per_person=0, capacity=capacity
    )
    simulated = DesignBrief(
        people=SIMULATED_PEOPLE,
        extras_budget=SIMULATED_PEOPLE * extras_per_person,
        assumptions=brief.assumptions,
        experience=brief.experience,
        seed=brief.seed,
    )
    return _participants(design.model_dump_json(), simulated, starters)


@lru_cache(maxsize=4)
def _participants(design: str, brief: DesignBrief, starters: int) -> Participants:
    sessions = _sessions_alone(design, brief.changed(extras_budget=None))
    sessions = replace(sessions, extras=_extras(design, brief))
    appraisal = appraise(sessions.programme, brief.changed(people=starters), sessions.extras)
    return Participants(appraisal, sessions)


@lru_cache(maxsize=2)
def _sessions_alone(design: str, brief: DesignBrief) -> SessionForecast:
    return SessionForecast.of(Programme.model_validate_json(design), brief, None)


@lru_cache(maxsize=2)
def _extras(design: str, brief: DesignBrief) -> SimulatedExtras | None:
    return simulate_extras(Programme.model_validate_json(design), brief)
