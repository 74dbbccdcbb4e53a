"""One person's rows of the submission file, in the CDC's units and codes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import pairwise
from typing import Any

from ba_desktop.clinic.outcomes.completion import Completion
from ba_desktop.core.units import CM_PER_INCH, KG_PER_POUND
from ba_desktop.programme.contact import WEEK

MISSING = "999"
_CODES = {True: "1", False: "2", None: ""}
_SEXES = {"male": "1", "female": "2", None: ""}
_NOT_MINUTES = {998: 997, 999: 1000}
"""The numbers that would be read as missing, and the nearest that would not."""


def person_values(judged: Completion) -> dict[str, str]:
    """By the CDC's heading, what is the same in each of their rows. An unknown code is empty."""
    person, eligibility = judged.record.person, judged.eligibility
    tests = eligibility.qualifications
    if eligibility.by_blood_test:
        tests = {heading: bool(answer) for heading, answer in tests.items()}
    coded = tests | eligibility.intake.races
    return {heading: _CODES[answer] for heading, answer in coded.items()} | {
        "PARTICIPANTID": person.id,
        "PARTICIP": person.id,
        "COACHID": eligibility.intake.text("COACHID") or judged.record.coach,
        "AGE": _number(person.age_years and int(person.age_years)),
        "HEIGHT": _number(person.height_cm and person.height_cm / CM_PER_INCH),
        "SEX": _SEXES[person.sex],
        "PAYERSOURCE": person.payer if person.payer.isdigit() else "",
    }


def session_values(judged: Completion) -> Iterator[dict[str, str]]:
    """By the CDC's heading, for each session attended. Minutes and HbA1c are given once a day."""
    record, hba1c = judged.record, _hba1c_by_session(judged)
    minutes = {
        day: round(record.activity_minutes.get(day, 0) * weeks, 3)
        for day, weeks in _weeks_since_last(judged).items()
    }
    for day, is_make_up in judged.attended:
        kg = record.weights_kg.get(day)
        yield {
            "COHORTID": record.class_on(day),
            "SESSTYPE": ("MU-" if is_make_up else "") + _session_type(judged, day),
            "DATE": f"{day:%m/%d/%Y}",
            "WEIGHT": _number(kg and kg / KG_PER_POUND),
            "PA": _number(minutes.pop(day, 0)),
            "A1C": _number(hba1c.pop(day, None)),
        }


def _number(value: float | None) -> str:
    return MISSING if value is None else f"{round(value, 4):.10g}"


def _session_type(judged: Completion, day: date) -> str:
    if day >= judged.deadlines.end:
        return "OM"
    if judged.record.lacks_first_months and day in judged.record.maintenance:
        return "CM"
    return "C" if day < judged.deadlines.second_phase else "CM"


def _weeks_since_last(judged: Completion) -> dict[date, float]:
    """For each day with a session. The first report is for one week."""
    days = sorted({day for day, _ in judged.attended})
    gaps = {day: (day - before).days / WEEK for before, day in pairwise(days)}
    return dict.fromkeys(days[:1], 1.0) | gaps


def _hba1c_by_session(judged: Completion) -> dict[date, float]:
    """A first or last result from another day is reported at the first or last session."""
    results, sessions = dict(judged.record.hba1c), judged.sessions
    if sessions and judged.last_hba1c and judged.last_hba1c_day not in sessions:
        results[sessions[-1]] = judged.last_hba1c
    if sessions and judged.first_hba1c:
        results[sessions[0]] = judged.first_hba1c
    return results


def as_reported(judged: Completion) -> Completion:
    """In tenths of a pound, whole inches and whole minutes, unless that changes their result."""
    record, person = judged.record, judged.record.person
    weights = {
        day: round(kg / KG_PER_POUND, 1) * KG_PER_POUND for day, kg in record.weights_kg.items()
    }
    minutes = {}
    for day, weeks in _weeks_since_last(judged).items():
        total = round(record.activity_minutes.get(day, 0) * weeks)
        minutes[day] = _NOT_MINUTES.get(total, total) / weeks
    cm = person.height_cm and round(person.height_cm / CM_PER_INCH) * CM_PER_INCH
    roundings: list[dict[str, Any]] = [
        {"weights_kg": weights},
        {"activity_minutes": minutes},
        {"person": person.model_copy(update={"height_cm": cm})},
    ]
    for rounding in roundings:
        rounded = replace(judged, record=replace(judged.record, **rounding))
        if (rounded.eligibility.answer, rounded.route) == (judged.eligibility.answer, judged.route):
            judged = rounded
    return judged
