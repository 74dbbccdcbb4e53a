"""What was promised up to the date of the records, beside what they show."""

from __future__ import annotations

from dataclasses import replace
from math import inf
from statistics import fmean
from typing import NamedTuple

from ba_desktop.clinic.constraints.accounts import commitments
from ba_desktop.clinic.outcomes.groups import GroupResult
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.promise import Promise, PromisedDay
from ba_desktop.programme.ledger import Stage


class PlanFigures(NamedTuple):
    starters: float
    attendances: float
    enrolling_cost: float
    sessions_cost: float
    extras_cost: float
    sessions_each: float | None
    loss_percent: float | tuple[float, float, float] | None
    share_reaching_target: float | tuple[float, float, float] | None

    @property
    def cost(self) -> float:
        return self.enrolling_cost + self.sessions_cost + self.extras_cost


class AgainstPlan(NamedTuple):
    planned_to_date: PlanFigures
    """Its last three figures are for the actual starters, each at the day that they are on."""
    actual: PlanFigures
    planned_in_all: PlanFigures

    @staticmethod
    def of(project: Project, promise: Promise, everyone: GroupResult) -> AgainstPlan:
        """A starter is someone who has come to a session or been weighed."""
        as_of = everyone.as_of
        begun = {r.person.id: r.start for r in everyone.people if r.start and r.last_seen}
        people = [record for record in everyone.people if record.person.id in begun]
        starters = replace(everyone, people=people, target_percent=promise.target_percent)
        starts = promise.starts or sorted(begun.values())[:1]
        openings = [promise.up_to((as_of - start).days) for start in starts if start <= as_of]
        stages = [promise.up_to((as_of - start).days) for start in begun.values()]
        end = [promise.up_to(inf)]
        in_all = _planned(promise, end * max(len(promise.starts), 1), end)._replace(
            loss_percent=promise.loss_percent, share_reaching_target=promise.share_reaching_target
        )
        return AgainstPlan(_planned(promise, openings, stages), _actual(project, starters), in_all)


def _planned(
    promise: Promise, openings: list[PromisedDay], stages: list[PromisedDay]
) -> PlanFigures:
    """`openings` has how far each planned start has got, and `stages` how far each person has."""

    def mean(values: list[float | None]) -> float | None:
        known = [value for value in values if value is not None]
        return fmean(known) if known else None

    starters = len(openings) * promise.people_at_once
    return PlanFigures(
        starters,
        sum(opening.attendances for opening in openings),
        starters * promise.enrolling_cost,
        sum(opening.sessions_cost for opening in openings),
        sum(opening.extras_cost for opening in openings),
        mean([stage.attendances / promise.people_at_once for stage in stages]),
        mean([stage.loss_percent for stage in stages]),
        mean([stage.share_reaching_target for stage in stages]),
    )


def _actual(project: Project, starters: GroupResult) -> PlanFigures:
    ledger = commitments(project)
    held = ledger.totals(lambda entry: (entry.stage, entry.core), ledger.cost_of)
    enrolled = sum(own.people for own in ledger.enrolments if own.stage is Stage.HELD)
    return PlanFigures(
        starters.enrolled,
        sum(len(record.sessions) for record in starters.people),
        enrolled * project.programme.cost_per_person,
        held.get((Stage.HELD, True), 0),
        held.get((Stage.HELD, False), 0),
        starters.mean_sessions,
        starters.mean_loss_percent,
        starters.reached / starters.enrolled if starters.people else None,
    )
