"""Two records of one person, made one. Where they differ, the record that is kept stands."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np

from ba_desktop.clinic.editing import imports
from ba_desktop.clinic.records.accepted import AcceptedPlan
from ba_desktop.clinic.records.import_record import ImportRecord
from ba_desktop.clinic.records.log import ABOUT_A_VISIT, Log
from ba_desktop.clinic.records.measurements.readings import logged, weights_kg
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import listing, long_date

_DETAILS = {
    "name": "name",
    "phone": "phone",
    "best_time": "best time to call",
    "email": "email",
    "payer": "payer",
    "age_years": "age",
    "height_cm": "height",
    "sex": "sex",
    "class_name": "class",
    "coach": "coach",
    "baseline_kg": "starting weight",
}
_OTHER_READINGS = {
    "steps": "step counts",
    "step_goal": "step goals",
    "activity_minutes": "activity minutes",
    "hba1c": "HbA1c results",
}
_SAME_KG = 0.02


def merge_participants(project: Project, kept: str, other: str) -> Project:
    """Everything of `other` becomes that of `kept`: logs, marks, notes and accepted plans."""
    if kept == other:
        raise InputError("Choose two different records to merge.")
    roster = {id: person for id, person in project.roster.items() if id != other}
    return project.with_merged_ids({other: kept}).model_copy(
        update={
            "log": _merged_log(project, kept, other),
            "roster": roster | {kept: _merged_person(project, kept, other)},
            "accepted": tuple(_merged_plan(plan, kept, other) for plan in project.accepted),
            "fixed_starts": _merged_starts(project, kept, other),
            "imports": tuple(
                _merged_import(project, record, kept, other) for record in project.imports
            ),
        }
    )


def merge_conflicts(project: Project, kept: str, other: str) -> list[str]:
    """A sentence on each thing that the two records disagree about, and how it is settled."""
    return [*_reading_conflicts(project, kept, other), *_detail_conflicts(project, kept, other)]


def _reading_conflicts(project: Project, kept: str, other: str) -> Iterator[str]:
    text = project.settings.weight_unit.text
    ours, theirs = weights_kg(project, kept), weights_kg(project, other)
    if days := [day for day in ours if abs(ours[day] - theirs.get(day, ours[day])) > _SAME_KG]:
        example = f"{text(ours[days[0]])}, not {text(theirs[days[0]])}"
        yield f"The weights differ on {_dates(days)}. Those of {kept} are kept, such as {example}."
    for column, name in _OTHER_READINGS.items():
        ours, theirs = logged(project, kept, column), logged(project, other, column)
        if days := [day for day in ours if theirs.get(day, ours[day]) != ours[day]]:
            yield f"The {name} differ on {_dates(days)}. Those of {kept} are kept."
    if days := _disputed_marks(project, kept, other):
        yield f"One record came and the other missed on {_dates(days)}. They count as having come."
    booked, also = set(project.appointments(kept)), set(project.appointments(other))
    if booked and (days := sorted(also - booked)):
        yield f"Both have appointments. Those of {other} are added: {_dates(days)}."


def _detail_conflicts(project: Project, kept: str, other: str) -> Iterator[str]:
    ours, theirs = project.participant(kept), project.participant(other)
    for field, name in _DETAILS.items():
        value, another = getattr(ours, field), getattr(theirs, field)
        if value and another and value != another:
            yield f"The {name} differs. That of {kept} is kept."
    if ours.withdrawn != theirs.withdrawn:
        yield f"Only one is withdrawn. They will {'' if ours.withdrawn else 'not '}be withdrawn."
    start, earlier = (project.start_of(person, date.max) for person in (ours, theirs))
    if start and earlier and earlier < start:
        yield f"Their start moves from {long_date(start)} back to {long_date(earlier)}."


def _dates(days: list[date]) -> str:
    return listing([long_date(day) for day in days], most=3)


def _disputed_marks(project: Project, kept: str, other: str) -> list[date]:
    """A register lists someone who came under another id as absent, so having come stands."""
    theirs = project.marks(other)
    return sorted(d for d, held in project.marks(kept).items() if theirs.get(d, held) != held)


def _merged_log(project: Project, kept: str, other: str) -> Log:
    frame, log = project.log.frame, project.log
    if other not in log.by_participant:
        return log
    is_other = frame["participant"] == other
    theirs, rest = frame[is_other].assign(participant=kept), frame[~is_other].copy()
    # A missed contact gives way, with its kind, to one that the other record has as held.
    marks = [name for name in ("visit", *ABOUT_A_VISIT) if name in frame]
    came = theirs.loc[theirs["visit"] == 1, "date"]
    gives_way = (rest["participant"] == kept) & (rest["visit"] == 0) & rest["date"].isin(came)
    rest.loc[gives_way, marks] = np.nan
    return Log(theirs).updated(Log(rest))


def _merged_person(project: Project, kept: str, other: str) -> Participant:
    ours, theirs = project.participant(kept), project.participant(other)
    changes: dict[str, Any] = {f: getattr(ours, f) or getattr(theirs, f) for f in _DETAILS}
    if ours.start or theirs.start:
        changes["start"] = _earlier_start(project, kept, other)

    # What staff typed for the other record must not stand over the kept record's log.
    weighed, marked = weights_kg(project, kept), project.marks(kept)
    typed = {day: kg for day, kg in theirs.entered_weights_kg.items() if day not in weighed}
    spare = {day: kg for day, kg in weights_kg(project, other).items() if day not in weighed}
    typed |= {day: kg or spare.get(day) for day, kg in ours.entered_weights_kg.items()}
    marks = {day: held for day, held in theirs.attendance.items() if day not in marked}
    marks |= ours.attendance | dict.fromkeys(_disputed_marks(project, kept, other), True)
    pinned = {*ours.pinned, *(set(theirs.pinned) - set(ours.forbidden))}
    return ours.changed(
        **changes,
        notes=sorted(dict.fromkeys(ours.notes + theirs.notes), key=lambda note: note.written_on),
        entered_weights_kg=typed,
        attendance=marks,
        own_fields=theirs.own_fields | ours.own_fields,
        statuses=tuple(dict.fromkeys(ours.statuses + theirs.statuses)),
        attempts=sorted(dict.fromkeys(ours.attempts + theirs.attempts), key=lambda made: made.day),
        make_ups=theirs.make_ups | ours.make_ups,
        confirmed_weights_kg=theirs.confirmed_weights_kg | ours.confirmed_weights_kg,
        entered_activity_minutes=theirs.entered_activity_minutes | ours.entered_activity_minutes,
        pinned=sorted(pinned),
        forbidden=sorted({*ours.forbidden, *theirs.forbidden} - pinned),
        kinds=theirs.kinds | ours.kinds,
        past_classes=(ours if ours.class_name else theirs).past_classes,
    )


def _earlier_start(project: Project, *ids: str) -> date:
    return min(filter(None, (project.start_of(project.participant(id), date.max) for id in ids)))


def _merged_starts(project: Project, kept: str, other: str) -> dict[str, date]:
    starts = {id: day for id, day in project.fixed_starts.items() if id != other}
    if {kept, other} & project.fixed_starts.keys():
        starts[kept] = _earlier_start(project, kept, other)
    return starts


def _merged_import(project: Project, record: ImportRecord, kept: str, other: str) -> ImportRecord:
    """Removing the import later takes out what it gave either id, unless the kept one had it."""
    if other not in imports.people_in(record):
        return record
    own = project.log.frame[project.log.frame["participant"] == kept].set_index("date")
    had = {(name, day.date()) for name in own for day in own[name].dropna().index}

    def moved(place: imports.Place) -> imports.Place:
        return (place[0], kept, place[2]) if place[1] == other else place

    def stands(place: imports.Place) -> bool:
        return place[1] != other or (place[0], place[2]) not in had

    given, added = imports.unpacked_places(record.given), imports.unpacked_places(record.added)
    replaced = {
        moved(place): old for place, old in imports.replaced_values(record).items() if stands(place)
    }
    changes: dict[str, Any] = {
        "given": imports.packed_places(set(map(moved, given))),
        "added": imports.packed_places(set(map(moved, filter(stands, added)))),
        "replaced": imports.nested_values(replaced),
    }
    for name in ("details", "details_before"):
        changes[name] = {
            id: details for id, details in getattr(record, name).items() if id != other
        }
    return record.model_copy(update=changes)


def _merged_plan(plan: AcceptedPlan, kept: str, other: str) -> AcceptedPlan:
    visits, kinds, goals = dict(plan.visits), dict(plan.kinds), dict(plan.goals)
    if other in visits:
        visits[kept] = tuple(sorted({*visits.pop(other), *visits.get(kept, ())}))
    if other in kinds:
        kinds[kept] = kinds.pop(other) | kinds.get(kept, {})
    if other in goals:
        goals.setdefault(kept, goals.pop(other))
    return plan.model_copy(update={"visits": visits, "kinds": kinds, "goals": goals})
