"""Make the sample of three classes, part of the way through a year. No real data is used.

Run it from the project's root: `python sample_projects/make_classes.py`.
"""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, time, timedelta
from typing import Any

import numpy as np
import pandas as pd

from ba_desktop.clinic.attendance.timetable import core_sessions
from ba_desktop.clinic.records.classes import ClassDetails
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.bundled import CLASSES_PROJECT
from ba_desktop.core.units import WeightUnit
from ba_desktop.files.programme_templates import templates
from ba_desktop.files.project.store import save_project
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.parameters import shipped_calibration
from ba_desktop.planning.follow_up import Tracker
from ba_desktop.programme.contact import WEEK, Contact, Timing, merged
from ba_desktop.programme.history import History
from ba_desktop.programme.programme import Capacity

AS_OF = date(2026, 12, 17)
CLOSED = (date(2026, 11, 26), date(2026, 12, 24), date(2026, 12, 25), date(2026, 12, 31))
CLASSES = {
    "Tuesday morning": ClassDetails(start=date(2026, 8, 4), coach="Dana", time_of_day=time(10)),
    "Wednesday evening": ClassDetails(start=date(2026, 9, 2), coach="Luis", time_of_day=time(18)),
    "Thursday noon": ClassDetails(start=date(2026, 9, 24), coach="Priya", time_of_day=time(12)),
}
PEOPLE_IN_A_CLASS = 14
NAMES = """
    Alma Ben Carla Dev Elena Frank Gloria Hana Irene Jamal Karen Leo Marta Nina
    Omar Paula Quinn Rosa Sam Tanya Uma Victor Wendy Ximena Yusuf Zoe Anita Bruce
    Celia Doris Ed Fatima Grace Hugo Ida Joan Kofi Lena Mei Noor Olga Pete
""".split()  # noqa: SIM905
PROGRAMME = templates()[0].changed(capacity=Capacity(weekly_minutes_per_coach=300))
EXTRAS_BUDGET = 3_500
_MOST_CALLS = PROGRAMME.extras.most_per_person
_BEST_TIMES = "Mornings", "After 5 pm", "", "Lunchtime", "Any time"
_MOST_LOST_PERCENT, _MOST_GAINED_PERCENT = 11, 4


def classes_project() -> Project:
    rows: list[dict[str, Any]] = []
    roster: list[Participant] = []
    for number, (name, details) in enumerate(CLASSES.items()):
        assert details.start is not None
        for history in _histories(details.start, seed=number):
            id = f"P{len(roster) + 1:02}"
            roster.append(_person(id, len(roster), name))
            rows += _rows(id, details.start, history)
    project = Project(name="Three classes (synthetic data)", classes=CLASSES).with_settings(
        programme=PROGRAMME,
        budget=EXTRAS_BUDGET,
        budget_is_for_extras=True,
        weight_unit=WeightUnit.LB,
        visit_weekdays=(0, 1, 2, 3, 4),
        closed_dates=CLOSED,
    )
    frame = pd.DataFrame(rows)
    return project.with_import(Log(pd.concat([frame, _make_up(frame)])), roster)


def _person(id: str, number: int, class_name: str) -> Participant:
    """The phone numbers are of the range that is set aside for fiction."""
    return Participant(
        id=id,
        name=NAMES[number],
        class_name=class_name,
        phone=f"202-555-01{number + 1:02}",
        best_time=_BEST_TIMES[number % len(_BEST_TIMES)],
    )


def _histories(start: date, seed: int) -> list[History]:
    """Until a week before the records end, staff made the calls that the rules asked for."""
    sessions = core_sessions(PROGRAMME, start, CLOSED, {})
    core = tuple(Contact((day - start).days, kind, True) for day, kind, _ in sessions)
    people, days = 2 * PEOPLE_IN_A_CLASS, (AS_OF - start).days + 1
    rng, rules = np.random.default_rng(seed), PROGRAMME.rules_in_force
    cohort = CalibratedCohort.draw(
        PROGRAMME, shipped_calibration().best, people, rng, home_weighers=0
    )
    offered: list[Timing] = [core] * people
    for day in range(1, days - WEEK, WEEK):
        so_far = cohort.histories(offered, np.full((day, people), np.nan))
        for person, history in enumerate(so_far):
            is_due = Tracker.after(rules, history.attendance, history).due(day - 1)
            is_open = start + timedelta(day) not in CLOSED
            if is_due and is_open and len(history.attendance.given_extras) < _MOST_CALLS:
                offered[person] = merged(offered[person], [Contact(day, "call")])
    histories = cohort.histories(offered, np.full((days, people), np.nan))
    return list(filter(_is_ordinary, histories))[:PEOPLE_IN_A_CLASS]


def _is_ordinary(history: History) -> bool:
    """The model has a few people who lose or gain a great deal. A small sample should not."""
    losses = 100 * (1 - history.weights_kg[history.weighed_days] / history.first_kg)
    return bool(losses.min() > -_MOST_GAINED_PERCENT and losses.max() < _MOST_LOST_PERCENT)


def _rows(id: str, start: date, history: History) -> Iterator[dict[str, Any]]:
    """The register. People are weighed at sessions."""
    held, missed, _ = history.attendance
    for contact in merged(held, missed):
        came = contact in held
        yield {
            "participant": id,
            "date": start + timedelta(contact.day),
            "weight_kg": round(history.weights_kg[contact.day], 1)
            if came and contact.core
            else None,
            "visit": float(came),
            "contact": contact.kind,
        }


def _make_up(register: pd.DataFrame) -> pd.DataFrame:
    """The first person to miss a session and come to the next made it up two days later."""
    sessions = register[register["contact"] == "class"]
    came_next = sessions.groupby("participant")["visit"].shift(-1) == 1
    absence = sessions[(sessions["visit"] == 0) & came_next].head(1)
    return absence.assign(date=absence["date"] + timedelta(2), visit=1.0, make_up=1.0)


if __name__ == "__main__":
    save_project(classes_project(), CLASSES_PROJECT)
