"""One participant's readings by date, with what staff typed standing over the log."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from enum import Enum
from typing import NamedTuple

import numpy as np

from ba_desktop.clinic.records.project import Project


class Measure(Enum):
    """Each value is a column of the log."""

    WEIGHT = "weight_kg"
    STEPS = "steps"
    GOAL = "step_goal"
    MARK = "visit"
    ACTIVITY = "activity_minutes"
    HBA1C = "hba1c"


class StoredReading(NamedTuple):
    day: date
    id: str
    measure: Measure
    value: float


def logged(project: Project, id: str, column: str) -> dict[date, float]:
    """One numeric column of the log, in date order. It may be one that the log lacks."""
    rows, frame = project.log.by_participant.get(id), project.log.frame
    if rows is None or column not in frame:
        return {}
    first = int(frame["participant"].searchsorted(id))
    values = frame[column].to_numpy()[first : first + len(rows)]
    filled = np.isfinite(values)
    return dict(zip(rows["date"][filled].tolist(), values[filled].tolist(), strict=True))


def weights_kg(project: Project, id: str) -> dict[date, float]:
    """In date order, without those that staff set aside."""
    weights = logged(project, id, "weight_kg") | project.participant(id).entered_weights_kg
    return {day: kg for day, kg in sorted(weights.items()) if kg}


def activity_minutes(project: Project, id: str) -> dict[date, float]:
    """In date order, without those that staff set aside. Each is for the week before its day."""
    typed = project.participant(id).entered_activity_minutes
    by_day = logged(project, id, "activity_minutes") | typed
    return {day: minutes for day, minutes in sorted(by_day.items()) if minutes is not None}


def readings_of(project: Project, id: str) -> list[StoredReading]:
    """Everything logged or typed about someone, the newest first."""
    person, found = project.participant(id), []
    by_hand: dict[Measure, Mapping[date, float | None]] = {
        Measure.WEIGHT: person.entered_weights_kg,
        Measure.MARK: person.attendance,
        Measure.ACTIVITY: person.entered_activity_minutes,
    }
    for measure in Measure:
        typed = {day: value for day, value in by_hand.get(measure, {}).items() if value is not None}
        values = logged(project, id, measure.value) | typed
        found += [StoredReading(day, id, measure, value) for day, value in values.items()]
    return sorted(found, key=lambda reading: reading.day, reverse=True)


def readings_after(project: Project, day: date) -> list[StoredReading]:
    """Those that put the end of the data beyond this day. Staff may mark a future absence."""
    frame = project.log.frame
    ids = set(frame.loc[frame["date"] > np.datetime64(day), "participant"])
    for person in project.roster.values():
        typed = *person.entered_weights_kg, *person.attendance, *person.entered_activity_minutes
        if max([day, *typed]) > day:
            ids.add(person.id)
    return [
        reading
        for id in sorted(ids)
        for reading in readings_of(project, id)
        if reading.day > day
        and (reading.value or reading.day in logged(project, id, reading.measure.value))
    ]
