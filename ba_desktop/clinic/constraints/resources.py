"""The money and staff time that are left for extras, or the rules that they conflict with."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.constraints.accounts import charged_to_budget
from ba_desktop.clinic.constraints.limits import ClinicLimits, RuleConflict
from ba_desktop.core.task import Task
from ba_desktop.core.words import count, listing, long_date
from ba_desktop.planning.resources import (
    TOLERANCE,
    SharedResources,
    WeeklyLimit,
)
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.ledger import Ledger, Stage
from ba_desktop.programme.limits import Limits


def shared_resources(
    clinic: ClinicLimits,
    cases: Sequence[Case],
    limits: Mapping[str, Limits],
    ledger: Ledger,
    task: Task,
    kept: float,
) -> SharedResources:
    """Raise `RuleConflict` if the core and the extras that the rules require do not fit.

    Only those extras may use the money that is `kept` for people to come.
    """
    programme, everyone = clinic.project.programme, list(limits.values())
    required = [own.required() or () for own in everyone]
    budget = clinic.project.settings.budget or 0
    due = 0 if clinic.project.settings.budget_is_for_extras else ledger.costs[Stage.DUE]
    committed = charged_to_budget(ledger, clinic.project.settings)
    needed, gone = sum(map(programme.cost_of, required)) + due, committed - due
    if needed > max(budget - gone, 0) + TOLERANCE:
        demands, cures = _demands(clinic, cases, limits, with_core=due > 0)
        figures = [f"{amount:,.2f}".removesuffix(".00") for amount in (gone, needed, gone + needed)]
        raise RuleConflict(
            f"The budget of {programme.amount_text(budget)} conflicts with {demands}: "
            f"{figures[0]} used and {figures[1]} more "
            f"required. Raise the budget to {figures[2]}, or {cures}."
        )

    money = min(budget - committed, max(budget - committed - kept, needed - due))
    resources = SharedResources.left_by(ledger, money, clinic.first_monday, everyone)
    if resources.weekly:
        _check_weeks(clinic, cases, limits, ledger, resources)
    if (fitted := resources.fit_required(everyone, task)) is None:
        demands, cures = _demands(clinic, cases, limits)
        names = listing([_name(limit) for limit in resources.weekly]).replace(" The ", " the ")
        raise RuleConflict(
            f"{names} conflicts with {demands}: the weeks that are left cannot hold "
            f"{count(sum(map(len, required)), 'required visit')}. Raise the capacity, or {cures}."
        )
    return replace(resources, required=dict(zip(limits, fitted, strict=True)))


def _check_weeks(
    clinic: ClinicLimits,
    cases: Sequence[Case],
    limits: Mapping[str, Limits],
    ledger: Ledger,
    resources: SharedResources,
) -> None:
    """Find a week that the core and the pins overfill. What was held alone is no conflict."""
    pinned = resources.load(limits.values(), [own.pinned for own in limits.values()])
    for limit, pins in zip(resources.weekly, pinned, strict=True):
        core_weeks = {
            (entry.day - clinic.first_monday).days // WEEK
            for entry in ledger.staffed
            if entry.stage is Stage.DUE and limit.coach in (None, entry.coach)
        }
        for week in np.flatnonzero(limit.taken + pins > limit.most + TOLERANCE).tolist():
            if pins[week] or week in core_weeks:
                demands, cures = _demands(clinic, cases, limits, week, week in core_weeks)
                raise RuleConflict(
                    f"{_name(limit)} conflicts with {demands} in the week of "
                    f"{long_date(clinic.first_monday + timedelta(weeks=week))}, which has "
                    f"{limit.taken[week] + pins[week]:,.0f}. Raise the capacity, or {cures}."
                )


def _name(limit: WeeklyLimit) -> str:
    whose = "" if limit.coach is None else f" for {limit.coach or 'people with no coach'}"
    return f"The weekly capacity of {count(int(limit.most), limit.unit)}{whose}"


def _demands(
    clinic: ClinicLimits,
    cases: Sequence[Case],
    limits: Mapping[str, Limits],
    week: int | None = None,
    with_core: bool = False,
) -> tuple[str, str]:
    """Name the rules that require contacts, in all or in one week, and how to ease them."""
    extras = clinic.project.programme.extras
    by_hand = Counter(
        case.date_of(pin.day) in case.participant.pinned
        for case in cases
        for pin in limits[case.participant.id].pinned
        if week in (None, limits[case.participant.id].week_of(pin.day))
    )
    everyone = list(limits.values()) if week is None else []
    short = any(own.least_visits > len(own.pinned) for own in everyone)
    minimum = f"the minimum of {count(extras.least_per_person, 'visit')} per person"
    gap = f"the longest gap of {extras.longest_gap_days} days"
    kept = f"{count(by_hand[False], 'appointment')} kept from the accepted plan"
    found = [
        (demand, cure)
        for holds, demand, cure in (
            (with_core, "the curriculum", "drop or move some sessions"),
            (short, minimum, "lower the minimum"),
            (any(own.gap_fillers() for own in everyone), gap, "allow a longer gap"),
            (by_hand[True], count(by_hand[True], "booked visit"), "clear or move a booking"),
            (by_hand[False], kept, "keep fewer days of appointments"),
        )
        if holds
    ]
    return listing([demand for demand, _ in found]), ", or ".join(cure for _, cure in found)
