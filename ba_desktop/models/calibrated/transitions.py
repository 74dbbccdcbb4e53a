"""How people attend, stay away and leave. This is the only place that says so.

Each week a person is attending, absent for a spell, or has left. The week begins with a change of
state, and its contacts follow in date order. Simulating (`simulation.py`), forecasting
(`expectation.py`) and learning from registers (`attendance.py`) all use these matrices.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from ba_desktop.core.arrays import Floats
from ba_desktop.models.calibrated.parameters import Parameters
from ba_desktop.models.calibrated.traits import TYPE_BAND, TYPE_IS_IRREGULAR, TYPES
from ba_desktop.programme.contact import Contact
from ba_desktop.programme.programme import Mode, Programme

STATES = 3
ATTENDING, ABSENT, LEFT = range(STATES)

HOME_WEIGHING = np.array([1.0, 1.0, 0.05])
"""In each state, how often weigh-ins from home arrive, as a share of the person's usual rate."""
MOST_HOME_WEIGHING = 0.7
"""The highest usual rate, as a share of weeks. Even keen weighers take holidays."""

_MISSED_IN_SPELLS = 0.5
"""The share of missed sessions that fall in a spell of absence. The rest are missed singly."""
_IRREGULARITY = 0.6
"""Irregular attenders miss this much more than the average, and regular ones this much less."""
_SUREST = 0.999
"""No contact is certain, so that no register is impossible."""
_FASTEST_LEAVING = 0.3


class ContactOutcome(NamedTuple):
    """What may happen at one contact, for each type of person."""

    held: Floats
    """Types by states by states: the chance that it is held, and leaves them in each state."""
    missed: Floats
    """The same for a contact that is missed, which changes no state."""
    effect: float
    """What it counts as, in typical contacts, if it is held."""

    @property
    def either(self) -> Floats:
        return self.held + self.missed


class ContactRole(NamedTuple):
    """All that the outcome of a contact depends on."""

    kind: str
    is_outreach: bool
    """An extra beside a curriculum goes to the person, so it can reach one who stays away."""
    is_first_session: bool
    """People join by coming to it."""


@dataclass(frozen=True, eq=False)
class Transitions:
    programme: Programme
    parameters: Parameters
    attendance_shift: float = 0.0
    """What a cohort's register adds to the log of the odds of attending any kind of contact."""
    _outcomes: dict[ContactRole, ContactOutcome] = field(default_factory=dict, init=False)

    @property
    def attendance(self) -> float:
        """The share of ordinary contacts that are attended by people who have not left."""
        return self._shifted(self.parameters.attendance)

    @property
    def weekly_dropout(self) -> float:
        return self.parameters.with_dropout_of(self.programme.setting).weekly_dropout

    @cached_property
    def weekly(self) -> Floats:
        """The chance of each change of state from one week to the next, as types by states²."""
        assumed, absent = self.programme.absences, self._absent_share
        leaving = self.weekly_dropout * self.parameters.dropout_ratio ** (1 - TYPE_BAND)
        leaving = leaving / (1 + absent.mean() * (assumed.leaving_multiple - 1))
        changes = np.zeros((TYPES, STATES, STATES))
        changes[:, ATTENDING, LEFT] = np.minimum(leaving, _FASTEST_LEAVING)
        changes[:, ABSENT, LEFT] = np.minimum(leaving * assumed.leaving_multiple, _FASTEST_LEAVING)
        changes[:, ABSENT, ATTENDING] = 1 / assumed.spell_weeks
        changes[:, LEFT, ATTENDING] = assumed.leavers_return_unprompted_percent / 100
        # Spells begin as often as they end, which keeps the absent share steady.
        ending = changes[:, ABSENT].sum(axis=1) - changes[:, ATTENDING, LEFT]
        changes[:, ATTENDING, ABSENT] = ending * absent / (1 - absent)
        return changes + _diagonal(1 - changes.sum(axis=2))

    def role(self, contact: Contact) -> ContactRole:
        is_outreach = bool(self.programme.core) and not contact.core
        return ContactRole(contact.kind, is_outreach, contact.day == 0 and not is_outreach)

    def outcome(self, role: ContactRole) -> ContactOutcome:
        if role not in self._outcomes:
            self._outcomes[role] = self._outcome(role)
        return self._outcomes[role]

    def has_weigh_in(self, contact: Contact) -> bool:
        """Whether a weight is recorded if it is held, as it is at any but an extra call."""
        is_call = self.programme.contacts[contact.kind].mode is Mode.PHONE
        return not (is_call and self.role(contact).is_outreach)

    def _outcome(self, role: ContactRole) -> ContactOutcome:
        kind, assumed = self.programme.contacts[role.kind], self.programme.absences
        attendance = _by_type(self._shifted(kind.attendance or self.parameters.attendance))
        if role.is_outreach:
            reached = [100, assumed.absent_reached_percent, assumed.leavers_reached_percent]
            returning = [100, assumed.absent_return_percent, assumed.leavers_return_percent]
            chances, returns = np.outer(attendance, reached) / 100, np.divide(returning, 100)
        else:
            chances, returns = np.zeros((TYPES, STATES)), np.ones(STATES)
            absent = self._absent_share
            chances[:, ATTENDING] = 1 if role.is_first_session else attendance / (1 - absent)
            # Only a kind that is attended far more than usual draws people during a spell.
            chances[:, ABSENT] = (attendance - 1 + absent) / absent
        chances = np.clip(chances, 0, _SUREST)
        held = _diagonal(chances * (1 - returns))
        held[:, :, ATTENDING] += chances * returns
        return ContactOutcome(held, _diagonal(1 - chances), kind.effect)

    @cached_property
    def _absent_share(self) -> Floats:
        """For each type, the share of those who have not left who are in a spell of absence."""
        return _MISSED_IN_SPELLS * (1 - _by_type(self.attendance))

    def _shifted(self, attendance: float) -> float:
        return float(expit(logit(min(attendance, _SUREST)) + self.attendance_shift))


def _by_type(attendance: float) -> Floats:
    spread = _IRREGULARITY * min(attendance, 1 - attendance)
    return attendance + np.where(TYPE_IS_IRREGULAR, -spread, spread)


def _diagonal(rows: Floats) -> Floats:
    return rows[:, :, None] * np.eye(STATES)
