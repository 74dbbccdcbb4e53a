"""Turning a design or a grant into a project that runs it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ba_desktop.clinic.records.classes import ClassDetails
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.promise import Promise, PromisedDay
from ba_desktop.core.arrays import Floats
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.evaluate import evaluate
from ba_desktop.design.extras import simulate_extras
from ba_desktop.design.results import DesignResult
from ba_desktop.design.sessions import SessionForecast
from ba_desktop.design.staffing import FIRST_DAY, class_count
from ba_desktop.grant.forecast import GrantForecast
from ba_desktop.planning.simulated_weeks import SimulatedSessions
from ba_desktop.programme.contact import days_of
from ba_desktop.programme.ledger import Ledger
from ba_desktop.programme.programme import Programme


def running_design(project: Project, programme: Programme, brief: DesignBrief) -> Project:
    """The project with the design, the brief's budget, and a promise for the brief's people."""
    extras = simulate_extras(programme, brief)
    result = evaluate(programme, brief, extras)
    promise = Promise(people=brief.people, classes=class_count(programme, brief.people))
    sessions = SessionForecast.of(programme, brief, extras)
    promise = _with_forecast(
        promise, brief, result.ledger, result, sessions, result.outside_evidence
    )
    project = project.with_programme(programme).with_settings(
        budget=brief.amount, budget_is_for_extras=brief.extras_budget is not None
    )
    return project.model_copy(update={"promise": promise})


def running_grant(project: Project, forecast: GrantForecast) -> Project:
    """The project with the grant's programme, classes and promise, and its money for extras."""
    intake, delivery = forecast.intake, forecast.delivery
    promise = Promise(people=intake.starters, classes=intake.classes, starts=intake.opening_dates)
    result, sessions = forecast.appraisal.result, delivery.participants.sessions
    promise = _with_forecast(
        promise,
        forecast.brief,
        delivery.opening_ledger,
        result,
        sessions,
        forecast.outside_evidence,
    )
    starts = sorted(intake.opening_dates * intake.classes_at_once)
    classes = {
        f"Class {number:0{len(str(len(starts)))}}": ClassDetails(start=start)
        for number, start in enumerate(starts, start=1)
    }
    project = project.with_programme(forecast.programme).with_settings(
        budget=round(intake.starters * forecast.grant.extras_per_person), budget_is_for_extras=True
    )
    return project.model_copy(update={"promise": promise, "classes": classes})


def _with_forecast(
    promise: Promise,
    brief: DesignBrief,
    ledger: Ledger,
    result: DesignResult,
    sessions: SessionForecast,
    outside_evidence: str,
) -> Promise:
    """The `ledger` is of the people who start together."""
    promise = promise.changed(
        enrolling_cost=ledger.programme.cost_per_person,
        target_percent=ledger.programme.target_percent,
        experience=brief.experience,
    )
    if outside_evidence:
        return promise.changed(course=tuple(_course(ledger, {})))
    return promise.changed(
        course=tuple(_course(ledger, _recorded_results(result, sessions))),
        loss_percent=result.recorded_mean_loss_percent,
        share_reaching_target=result.recorded_share_reaching_target,
    )


def _course(ledger: Ledger, results: dict[int, list[float]]) -> Iterator[PromisedDay]:
    latest: list[float] | list[None] = [None, None]
    for day in sorted({entry.day for entry in ledger.entries}):
        so_far = [entry for entry in ledger.entries if entry.day <= day]
        loss, share = latest = results.get((day - FIRST_DAY).days, latest)
        yield PromisedDay(
            day=(day - FIRST_DAY).days,
            attendances=sum(entry.attendances for entry in so_far if entry.core),
            sessions_cost=sum(ledger.cost_of(entry) for entry in so_far if entry.core),
            extras_cost=sum(ledger.cost_of(entry) for entry in so_far if not entry.core),
            loss_percent=loss,
            share_reaching_target=share,
        )


def _recorded_results(result: DesignResult, sessions: SessionForecast) -> dict[int, list[float]]:
    """The mean loss and the share at the target, by the day of each session."""
    programme = result.programme
    if not programme.core_contacts:
        return {}

    def measure(records: SimulatedSessions) -> Floats:
        places = np.where(records.came, np.arange(records.came.shape[1]), 0)
        latest = np.maximum.accumulate(places, axis=1)
        losses = np.nan_to_num(np.take_along_axis(records.loss_percent, latest, axis=1))
        return np.stack([losses, losses >= programme.target_percent], axis=2)

    means = sessions.means(measure)
    course = means.mean(axis=0)
    # The simulation has a small error, which is taken out so that it ends where the design does.
    ends = result.recorded_mean_loss_percent.mean, result.recorded_share_reaching_target.mean
    course *= ends / np.maximum(course[-1], 1e-9)
    return dict(zip(days_of(programme.core_contacts), course.tolist(), strict=True))
