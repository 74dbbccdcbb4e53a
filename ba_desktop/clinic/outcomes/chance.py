"""The chance that a group meets a standard, by simulating the rest of everyone's year.

Each draw picks one strength for the programme, which all share. The model then simulates which
sessions each person comes to, and their weight at the last.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ba_desktop.clinic.outcomes.completion import Completion
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.models.calibrated.belief import CalibratedBelief
from ba_desktop.programme.contact import days_of
from ba_desktop.programme.recognition import Verdicts, judge_attendance, meets_standard
from ba_desktop.programme.standard import Standard

_DRAWS = 2000


class RecognitionForecast(NamedTuple):
    completers: float
    successes: float
    chance: float
    """Of enough people, completers and successes. The other criteria are taken as met."""


def why_no_forecast(schedule: Schedule, people: Sequence[Completion]) -> str:
    """The empty string if there can be one."""
    beliefs = [outlook.belief for outlook in schedule.outlooks if outlook.belief]
    if not beliefs or not all(isinstance(belief, CalibratedBelief) for belief in beliefs):
        return "A forecast needs weigh-ins and the calibrated model."
    if not any(
        day >= judged.deadlines.long_enough
        for judged in people
        for day in judged.record.sessions_offered
    ):
        return "A forecast needs a programme whose sessions run long enough to complete."
    return ""


def draw_completions(
    schedule: Schedule, people: Sequence[Completion], task: Task
) -> dict[str, Verdicts]:
    """By id. Someone with no forecast stays as they are."""
    rng = np.random.default_rng(schedule.project.settings.seed)
    strengths, drawn = rng.random(_DRAWS), {}
    for judged in people:
        task.check()
        outlook = schedule.by_id.get(id := judged.record.person.id)
        if outlook and outlook.forecast and not (judged.is_over or judged.disqualification):
            drawn[id] = _draw(judged, outlook, strengths, rng)
        else:
            drawn[id] = Verdicts(*(np.full(_DRAWS, x) for x in (judged.completer, judged.success)))
    return drawn


def forecast_recognition(
    eligible: Sequence[Completion], drawn: Mapping[str, Verdicts], standard: Standard
) -> RecognitionForecast:
    if not eligible:
        return RecognitionForecast(0.0, 0.0, 0.0)
    completers, successes = np.sum([drawn[judged.record.person.id] for judged in eligible], axis=0)
    chance = float(meets_standard(len(eligible), completers, successes, standard).mean())
    return RecognitionForecast(float(completers.mean()), float(successes.mean()), chance)


def _draw(
    person: Completion, outlook: Outlook, strengths: Floats, rng: np.random.Generator
) -> Verdicts:
    belief, case, standard = outlook.belief, outlook.case, person.standard
    assert isinstance(belief, CalibratedBelief)
    contacts, deadlines = outlook.plan.contacts, person.deadlines
    held, weights_kg = belief.draw_futures(contacts, strengths, rng)
    sessions_offered = set(person.record.sessions_offered)
    dates = {contact: case.date_of(contact.day) for contact in contacts if contact.core}
    counted = {c for c, day in dates.items() if day in sessions_offered and person.counts(day)}
    counts = np.array([contact in counted for contact in contacts], bool)
    came, days = held[:, counts], np.array(days_of(contacts), int)[counts]
    is_last = came & (came[:, ::-1].cumsum(axis=1)[:, ::-1] == 1)
    last_kg = (weights_kg[:, counts] * is_last).sum(axis=1)
    first_kg = person.weights_kg[0] if person.weights_kg else belief.history.last_kg
    lost, more = 100 * (1 - last_kg / first_kg), came.sum(axis=1)
    lost[more == 0] = person.loss_percent
    reports = len(person.activity_minutes) + more
    return judge_attendance(
        [*person.session_days, *days - case.day_of(deadlines.first)],
        np.hstack([np.ones((_DRAWS, len(person.sessions)), bool), came]),
        lost,
        standard,
        phases=deadlines.phases,
        active=person.is_active_so_far & (reports >= standard.active_sessions),
        hba1c_fell=person.hba1c_fell,
    )
