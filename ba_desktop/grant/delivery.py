"""The people in the programme, and the staff's time, through the months of a grant."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.design.scope import outside_evidence
from ba_desktop.design.staffing import FIRST_DAY
from ba_desktop.grant.intake import GrantIntake
from ba_desktop.grant.participants import Participants
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.ledger import Ledger, Stage, contact_entries, session_entries


@dataclass(frozen=True, eq=False)
class Delivery:
    """An array has a value for each month, unless its name says otherwise."""

    intake: GrantIntake
    participants: Participants

    @property
    def outside_evidence(self) -> str:
        """Why weight and health cannot be forecast, or nothing."""
        has_extras = self.participants.sessions.extras is not None
        return outside_evidence(self.intake.programme, round(self.intake.class_size), has_extras)

    @cached_property
    def opening_ledger(self) -> Ledger:
        """The contacts of the people who start at one opening, as if that were `FIRST_DAY`."""
        intake, programme = self.intake, self.intake.programme
        sessions = ((FIRST_DAY + timedelta(day), kind) for day, kind, _ in programme.core_contacts)
        shares = self.participants.shares_held.items()
        held = ((contact, intake.starters_at_once * share) for contact, share in shares)
        entries = (
            *session_entries(programme, sessions, "", date.min, intake.classes_at_once),
            *contact_entries(programme, FIRST_DAY, "", held, Stage.DUE),
        )
        return Ledger(programme, entries)

    @cached_property
    def held(self) -> dict[tuple[str, bool], Floats]:
        """The times that staff hold each type of contact, as part of the core or as an extra."""
        return {key: self.intake.monthly(daily) for key, daily in self._daily_held.items()}

    @cached_property
    def starters(self) -> Floats:
        return self.intake.monthly(self.intake.daily([0], [self.intake.starters_at_once]))

    @cached_property
    def attending(self) -> Floats:
        """Those who have started and have not left or finished, on the month's average day."""
        intake, staying = self.intake, self.participants.appraisal.result.daily_retention[:-1]
        daily = intake.daily(np.arange(len(staying)), intake.starters_at_once * staying)
        return intake.monthly(daily) / np.diff(intake.month_days)

    @cached_property
    def finishing(self) -> Floats:
        intake, result = self.intake, self.participants.appraisal.result
        finishers = intake.starters_at_once * result.retained_share
        return intake.monthly(intake.daily([intake.programme.days - 1], [finishers]))

    @cached_property
    def waiting(self) -> Floats:
        """Those who have found no seat, at the month's end."""
        intake = self.intake
        return intake.waiting[np.searchsorted(intake.opening_days, intake.month_days[1:]) - 1]

    @cached_property
    def attendances(self) -> Floats:
        """At the sessions of the curriculum."""
        core = [entry for entry in self.opening_ledger.entries if entry.core]
        days = [(entry.day - FIRST_DAY).days for entry in core]
        return self.intake.monthly(self.intake.daily(days, [entry.attendances for entry in core]))

    @cached_property
    def daily_hours(self) -> dict[str, Floats]:
        """The staff's time on each day, by what it is spent on."""
        intake, grant, programme = self.intake, self.intake.grant, self.intake.programme
        sessions, extras, preparing = np.zeros((3, intake.days))
        for (kind, is_core), times in self._daily_held.items():
            minutes = sessions if is_core else extras
            minutes += times * programme.contacts[kind].minutes
            if is_core and programme.is_group(kind):
                preparing += times * grant.preparation_minutes
        # People are enrolled as their referrals arrive, in the weeks before they start.
        before = np.arange(-intake.interval_days, 0, WEEK)
        each_week = intake.starters_at_once * grant.enrolling_minutes / len(before)
        enrolling = intake.daily(before, [each_week])
        uses = {"Sessions": sessions, "Extra calls and visits": extras}
        uses |= {"Preparing": preparing, "Enrolling": enrolling}
        return {use: minutes / 60 for use, minutes in uses.items()}

    @cached_property
    def staff_hours(self) -> Floats:
        return self.intake.monthly(np.sum(list(self.daily_hours.values()), axis=0))

    @cached_property
    def weekly_hours(self) -> Floats:
        daily = np.sum(list(self.daily_hours.values()), axis=0)
        return np.add.reduceat(daily, np.arange(0, len(daily), WEEK))

    @property
    def available_hours(self) -> float | None:
        """In a week: the grant's limit, or else the programme's."""
        hours, minutes = (
            self.intake.grant.coach_hours_per_week,
            self.intake.programme.capacity.weekly_minutes,
        )
        return minutes / 60 if hours is None and minutes is not None else hours

    @cached_property
    def _daily_held(self) -> dict[tuple[str, bool], Floats]:
        by_day: dict[tuple[str, bool], dict[int, float]] = {}
        totals = self.opening_ledger.totals(lambda entry: (entry.kind, entry.core, entry.day))
        for (kind, is_core, day), times in totals.items():
            by_day.setdefault((kind, is_core), {})[(day - FIRST_DAY).days] = times
        in_order = sorted(by_day.items(), key=lambda item: not item[0][1])
        return {key: self.intake.daily([*own], [*own.values()]) for key, own in in_order}
