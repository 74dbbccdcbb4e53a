"""The project as it stood on a date. Every answer for a date is worked out from this."""

from __future__ import annotations

from datetime import date
from typing import Any

from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import ENROLLED, OWN, Participant


def as_it_stood(project: Project) -> Project:
    """Without whatever was recorded after the date in its settings, if it has one.

    The programme, the calendar, bookings and days not available are instructions, and all stay.
    """
    day = project.settings.as_of
    if day is None:
        return project
    roster = {
        id: _person_on(project, person, day)
        for id, person in project.roster.items()
        if _enrolled_on(project, person) <= day
    }
    return project.model_copy(
        update={
            "log": project.log.until(day),
            "roster": roster,
            "accepted": tuple(plan for plan in project.accepted if plan.as_of <= day),
            "fixed_starts": {id: on for id, on in project.fixed_starts.items() if on <= day},
        }
    )


def _enrolled_on(project: Project, person: Participant) -> date:
    days = person.recorded_on.get(ENROLLED), project.first_record(person)
    return min(filter(None, days), default=date.min)


def _person_on(project: Project, person: Participant, day: date) -> Participant:
    recorded_on = person.recorded_on
    if person.withdrawn and "withdrawn" not in recorded_on:
        # Earlier releases kept no date, but nobody withdrew before their last record.
        recorded_on = recorded_on | {"withdrawn": project.last_record(person) or date.min}
    changes: dict[str, Any] = {
        field: Participant.model_fields[field].default
        for field, on in recorded_on.items()
        if on > day and field != ENROLLED and not field.startswith(OWN)
    }
    if "withdrawn" in changes:
        changes["withdrawal_reason"] = ""
    if later := [stay for stay in person.past_classes if stay.left_on > day]:
        changes = {"class_name": later[0].class_name} | changes
        changes["past_classes"] = person.past_classes[: -len(later)]
    if coaches := [stay.coach for stay in person.coach_history if stay.left_on > day]:
        changes = {"coach": coaches[0]} | changes
        changes["past_coaches"] = tuple(s for s in person.past_coaches if s.left_on <= day)
    marks = _until(person.attendance, day)
    rebooked_later = {attempt.rebooked_for for attempt in person.attempts if attempt.day > day}
    pinned = tuple(on for on in person.pinned if on not in rebooked_later)
    then = {f.heading: f.value for f in reversed(person.past_fields) if f.changed_on > day}
    changes |= {
        "attendance": marks,
        "pinned": pinned,
        "kinds": {on: k for on, k in person.kinds.items() if on in marks or on in pinned},
        "entered_weights_kg": _until(person.entered_weights_kg, day),
        "confirmed_weights_kg": _until(person.confirmed_weights_kg, day),
        "entered_activity_minutes": _until(person.entered_activity_minutes, day),
        "make_ups": {missed: on for missed, on in person.make_ups.items() if on <= day},
        "statuses": tuple(s for s in person.statuses if (s.recorded_on or s.first) <= day),
        "own_fields": {
            heading: then.get(heading, value)
            for heading, value in person.own_fields.items()
            if recorded_on.get(OWN + heading, day) <= day
        },
        "past_fields": tuple(field for field in person.past_fields if field.changed_on <= day),
        "attempts": tuple(attempt for attempt in person.attempts if attempt.day <= day),
        "notes": tuple(note for note in person.notes if note.written_on <= day),
        "recorded_on": {field: on for field, on in person.recorded_on.items() if on <= day},
    }
    return person.model_copy(update=changes)


def _until(by_day: dict[date, Any], day: date) -> dict[date, Any]:
    return {on: value for on, value in by_day.items() if on <= day}
