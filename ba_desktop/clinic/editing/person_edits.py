"""What staff change about a person. Each edit returns a new project, or raises `InputError`.

Whether a pin keeps the clinic's rules is settled when the project is next planned.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from ba_desktop.clinic.records.measurements.screening import HUMAN_KG, MOST_ACTIVITY_MINUTES
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.attempts import Attempt, AttemptResult
from ba_desktop.clinic.records.roster.participant import OWN, Note
from ba_desktop.clinic.records.roster.statuses import DatedStatus, StatusKind
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import listing, long_date
from ba_desktop.programme.programme import KIND_SEPARATOR


def pin_visit(project: Project, id: str, day: date, kind: str | None = None) -> Project:
    """Every plan will have this contact. Without a `kind` it keeps its own, or is the cheapest."""
    person = project.participant(id)
    if project.as_of and day <= project.as_of:
        raise InputError(
            f"A visit for {person.label} cannot be planned on {long_date(day)}, because the data "
            f"already run to {long_date(project.as_of)}. "
            "Choose a later day, or mark it as attended."
        )
    _check_kinds(project, [kind] if kind else [])
    return _with_contacts(
        project,
        id,
        {day: kind},
        pinned=_with(person.pinned, [day]),
        forbidden=_without(person.forbidden, [day]),
        attendance={when: held for when, held in person.attendance.items() if when != day},
    )


def forbid_visit(project: Project, id: str, *days: date) -> Project:
    """No plan will have a visit on these days."""
    person = project.participant(id)
    pinned, forbidden = _without(person.pinned, days), _with(person.forbidden, days)
    return _with_contacts(project, id, {}, pinned=pinned, forbidden=forbidden)


def release_visit(project: Project, id: str, *days: date) -> Project:
    """Leave these days to the planner again: neither pinned nor forbidden."""
    person = project.participant(id)
    pinned, forbidden = _without(person.pinned, days), _without(person.forbidden, days)
    return _with_contacts(project, id, {}, pinned=pinned, forbidden=forbidden)


def move_visit(project: Project, id: str, old: date, new: date, kind: str | None = None) -> Project:
    """The old day is forbidden, or the next plan would put the visit straight back.

    Without a `kind`, it keeps the one that it was pinned or booked with.
    """
    had = project.participant(id).kinds.get(old) or project.booked_kinds(id).get(old)
    kind = kind or (had if had in project.programme.contacts else None)
    return pin_visit(forbid_visit(project, id, old), id, new, kind)


def mark_visit(
    project: Project, id: str, day: date, held: bool | None, kind: str | None = None
) -> Project:
    """Record a contact as held or missed. None takes the mark back.

    Without a `kind`, it is the contact that was due that day. Two kinds are joined by "+".
    """
    _check_kinds(project, kind.split(KIND_SEPARATOR) if kind else [])
    marks = {when: came for when, came in project.participant(id).attendance.items() if when != day}
    marks |= {} if held is None else {day: held}
    return _with_contacts(project, id, {day: kind}, attendance=marks)


def record_attempt(project: Project, id: str, attempt: Attempt) -> Project:
    """Record a try at a call or visit. Someone who wants to stop is withdrawn."""
    _check_kinds(project, [attempt.kind])
    person, planned_for = project.participant(id), attempt.planned_for
    if (rebooked_for := attempt.rebooked_for) and rebooked_for <= attempt.day:
        raise InputError(
            f"{person.label} cannot be rebooked for {long_date(rebooked_for)}. "
            f"Choose a day after {long_date(attempt.day)}."
        )
    pinned = _without(person.pinned, [planned_for] if planned_for else [])
    project = _with_contacts(project, id, {}, pinned=pinned, attempts=(*person.attempts, attempt))
    if rebooked_for:
        project = pin_visit(project, id, rebooked_for, attempt.kind)
    if attempt.result is AttemptResult.WANTS_TO_STOP:
        project = withdraw(project, id, on=attempt.day, reason=attempt.note)
    return project


def enter_weight(project: Project, id: str, day: date, kg: float | None) -> Project:
    """Enter or correct a day's weigh-in. None sets the logged one aside."""
    person, unit = project.participant(id), project.settings.weight_unit
    if kg is not None and not HUMAN_KG[0] <= kg <= HUMAN_KG[1]:
        raise InputError(
            f"{person.label} cannot have weighed {unit.text(kg)} on {long_date(day)}. "
            f"Enter a weight from {unit.text(HUMAN_KG[0])} to {unit.text(HUMAN_KG[1])}."
        )
    return project.with_participant(id, entered_weights_kg=person.entered_weights_kg | {day: kg})


def confirm_weight(project: Project, id: str, day: date, kg: float) -> Project:
    """A queried weight counts from now on, for as long as it keeps this value."""
    confirmed = project.participant(id).confirmed_weights_kg | {day: kg}
    return project.with_participant(id, confirmed_weights_kg=confirmed)


def restore_weight(project: Project, id: str, day: date) -> Project:
    """Go back to what the imported log says about this day."""
    entered = project.participant(id).entered_weights_kg
    kept = {when: kg for when, kg in entered.items() if when != day}
    return project.with_participant(id, entered_weights_kg=kept)


def enter_activity(project: Project, id: str, day: date, minutes: float | None) -> Project:
    """Enter the minutes of activity in the week before a day. None sets the logged ones aside."""
    person = project.participant(id)
    if minutes is not None and not 0 <= minutes <= MOST_ACTIVITY_MINUTES:
        raise InputError(
            f"{person.label} cannot have been active for {minutes:g} minutes in the week before "
            f"{long_date(day)}. Enter a number from 0 to {MOST_ACTIVITY_MINUTES:,}."
        )
    typed = person.entered_activity_minutes | {day: minutes}
    return project.with_participant(id, entered_activity_minutes=typed)


def set_own_fields(project: Project, id: str, values: Mapping[str, str]) -> Project:
    """An empty value removes its field. One that they lacked counts from the end of the records."""
    person = project.participant(id)
    own = {heading: value for heading, value in (person.own_fields | {**values}).items() if value}
    dates = {OWN + heading: project.as_of or date.min for heading in own.keys() - person.own_fields}
    return project.with_participant(id, own_fields=own, recorded_on=person.recorded_on | dates)


def add_status(project: Project, id: str, status: DatedStatus) -> Project:
    """It counts from the end of the records, so an answer for an earlier date stays as it was.

    Calls and visits that were booked for days away are released.
    """
    if status.kind is StatusKind.AWAY:
        booked = [day for day in project.participant(id).pinned if day in status]
        project = release_visit(
            project, id, *(d for d in booked if d > (project.as_of or date.min))
        )
    status = status.changed(recorded_on=status.recorded_on or project.as_of or date.min)
    statuses = sorted((*project.participant(id).statuses, status), key=lambda kept: kept.first)
    return project.with_participant(id, statuses=statuses)


def remove_status(project: Project, id: str, status: DatedStatus) -> Project:
    statuses = [kept for kept in project.participant(id).statuses if kept != status]
    return project.with_participant(id, statuses=statuses)


def add_note(project: Project, id: str, text: str, today: date) -> Project:
    note = Note(written_on=today, text=text.strip())
    return project.with_participant(id, notes=(*project.participant(id).notes, note))


def remove_note(project: Project, id: str, position: int) -> Project:
    notes = project.participant(id).notes
    return project.with_participant(id, notes=notes[:position] + notes[position + 1 :])


def withdraw(
    project: Project, id: str, withdrawn: bool = True, on: date | None = None, reason: str = ""
) -> Project:
    """Their records stay, and the visits that they had still count against the budget."""
    project = project.with_participant(id, withdrawn=withdrawn, withdrawal_reason=reason.strip())
    if not (withdrawn and on):
        return project
    dates = project.participant(id).recorded_on | {"withdrawn": on}
    return project.with_participant(id, recorded_on=dates)


def _check_kinds(project: Project, kinds: Iterable[str]) -> None:
    known = project.programme.contacts
    for kind in kinds:
        if kind not in known:
            raise InputError(
                f"The programme has no type of session, call or visit called “{kind}”. "
                f"Choose from {listing(list(known))}."
            )


def _with_contacts(
    project: Project, id: str, chosen: Mapping[date, str | None], **changes: Any
) -> Project:
    """A kind is kept while its day has a pin or a mark, and where there is a choice of kinds."""
    person = project.participant(id).changed(**changes)
    kinds = dict(person.kinds)
    if len(project.programme.contacts) > 1:
        kinds |= {day: kind for day, kind in chosen.items() if kind}
    in_use = {*person.pinned, *person.attendance}
    kept = {day: kind for day, kind in kinds.items() if day in in_use}
    return project.with_participant(id, kinds=kept, **changes)


def _with(days: Iterable[date], more: Iterable[date]) -> tuple[date, ...]:
    return tuple(sorted({*days, *more}))


def _without(days: Iterable[date], fewer: Iterable[date]) -> tuple[date, ...]:
    return tuple(sorted(set(days) - set(fewer)))
