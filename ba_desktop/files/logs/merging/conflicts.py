"""Where an import contradicts what a project already says, for staff to see before it is made."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.group_names import mistyped_classes, slip_text
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.records.roster.stated_statuses import STATUS_WORDS, new_statuses
from ba_desktop.clinic.records.roster.statuses import StatusKind
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import long_date
from ba_desktop.files.logs.amounts import is_gap, phrase_of, read_flag
from ba_desktop.files.logs.merging.changes import SAME_WITHIN_KG
from ba_desktop.files.logs.merging.result import Import
from ba_desktop.files.logs.merging.reused_ids import own_id
from ba_desktop.files.logs.merging.spellings import is_misspelling
from ba_desktop.files.logs.notices import quoted

_FEWEST_SHARED_WEIGHTS = 3


class Remedy(StrEnum):
    """What staff may ask to have done along with the import."""

    WITHDRAW = "withdraw"
    TAKE_BACK = "take back"
    SAME_PERSON = "same person"
    PREGNANT = "pregnant"
    MEDICATION = "medication"


STATUS_REMEDIES = {Remedy.PREGNANT: StatusKind.PREGNANT, Remedy.MEDICATION: StatusKind.MEDICATION}


class Conflict(NamedTuple):
    participant: str
    text: str
    remedy: Remedy | None = None
    other: str = ""
    """The id that `participant` may be a misspelling of."""

    def __str__(self) -> str:
        return f"{self.participant}: {self.text}"


def conflicts(project: Project, found: Import) -> list[Conflict]:
    unit = found.weight_unit or project.settings.weight_unit
    listed = [*_misspelt(project, found), *_starts(project, found)]
    known = {person.id for person in project.participants}
    slips = mistyped_classes(found.roster, project.roster.values())
    for entry in found.roster:
        listed += _statuses_mentioned(entry, project.participant(entry.id))
        old = entry.id.removesuffix(own_id("", entry.name))
        if old in known and entry.id not in known:
            text = f"The project has the id {quoted(old)} for {project.participant(old).name}."
            listed.append(Conflict(entry.id, text, Remedy.SAME_PERSON, old))
        if entry.class_name in slips:
            listed.append(Conflict(entry.id, slip_text(entry.class_name, slips[entry.class_name])))
    for id in found.log.by_participant:
        if person := project.roster.get(id):
            listed += _back_again(project, person, found)
            listed += _typed_weights(project, person, found, unit)
            listed += _marks(project, person, found)
    for id, words in found.left.items():
        if not project.participant(id).withdrawn:
            listed.append(Conflict(id, f"The file says {quoted(words)}.", Remedy.WITHDRAW))
    return sorted(listed, key=lambda conflict: (conflict.remedy is None, conflict.participant))


def _statuses_mentioned(entry: Participant, person: Participant) -> Iterator[Conflict]:
    """A new note or field may speak of a pregnancy or a drug. Staff decide the unclear ones."""
    stated = {status.kind: status.reason for status in new_statuses(entry, person, date.min)}
    texts = [note.text for note in entry.notes if note.text not in {n.text for n in person.notes}]
    texts += [
        f"{heading}: {value}"
        for heading, value in entry.own_fields.items() - person.own_fields.items()
        if read_flag(value) is not False and not is_gap(value)
    ]
    for remedy, kind in STATUS_REMEDIES.items():
        said = sorted(text for text in texts if STATUS_WORDS[kind].search(phrase_of(text)))
        if person.has_had(kind):
            continue
        if kind in stated:
            yield Conflict(
                entry.id,
                f"The file says {quoted(stated[kind])}, so they are marked as {kind.lower()}.",
            )
        elif said:
            yield Conflict(entry.id, f"The file says {quoted(said[0])}.", remedy)


def _weights(source: Project | Import, id: str) -> dict[date, float]:
    rows = source.log.by_participant.get(id)
    if rows is None:
        return {}
    weighed = rows[rows["weight_kg"] > 0]
    return dict(zip(weighed["date"].tolist(), weighed["weight_kg"].tolist(), strict=True))


def _typed_weights(
    project: Project, person: Participant, found: Import, unit: WeightUnit
) -> Iterator[Conflict]:
    new, old = _weights(found, person.id), _weights(project, person.id)
    for day, typed in sorted(person.entered_weights_kg.items()):
        # One that staff have already corrected is no news.
        if day not in new or abs(new[day] - old.get(day, np.inf)) <= SAME_WITHIN_KG:
            continue
        said = f"The file has {unit.text(new[day])} on {long_date(day)}"
        if typed is None:
            yield Conflict(person.id, f"{said}, but that day's weight was removed. It stays so.")
        elif abs(typed - new[day]) > SAME_WITHIN_KG:
            yield Conflict(person.id, f"{said}, but {unit.text(typed)} was typed, which stands.")


def _marks(project: Project, person: Participant, found: Import) -> Iterator[Conflict]:
    new, old = found.log.marks_of(person.id), project.log.marks_of(person.id)
    weighed = _weights(found, person.id).keys() - _weights(project, person.id).keys()
    words = {True: "held", False: "missed"}
    for day, held in sorted(person.attendance.items()):
        if new.get(day, held) != held and old.get(day) != new[day]:
            said = f"the contact on {long_date(day)} as {words[not held]}"
        elif not held and day in weighed and day not in new:
            said = f"a weight on {long_date(day)}"
        else:
            continue
        yield Conflict(
            person.id, f"The file has {said}, but it was marked {words[held]}, which stands."
        )


def _back_again(project: Project, person: Participant, found: Import) -> Iterator[Conflict]:
    def last_seen(source: Project | Import) -> date:
        held = [day for day, came in source.log.marks_of(person.id).items() if came]
        return max([*held, *_weights(source, person.id)], default=date.min)

    if person.withdrawn and (day := last_seen(found)) > last_seen(project):
        text = f"They were withdrawn, but the file has them on {long_date(day)}."
        yield Conflict(person.id, text, Remedy.TAKE_BACK)


def _misspelt(project: Project, found: Import) -> Iterator[Conflict]:
    """A new id beside one that the file lacks: spelt much the same, or with the same weights."""
    known = {person.id for person in project.participants}
    absent = {id: _weights(project, id) for id in sorted(known - found.log.by_participant.keys())}
    for id in found.log.by_participant.keys() - known if absent else ():
        weights = _weights(found, id)
        for other, had in absent.items():
            shared = [abs(weights[day] - had[day]) for day in weights.keys() & had.keys()]
            if len(shared) >= _FEWEST_SHARED_WEIGHTS and max(shared) <= SAME_WITHIN_KG:
                like = "has the same weights as"
            elif is_misspelling(id, other) or is_misspelling(id, project.participant(other).name):
                like = "is spelt much like"
            else:
                continue
            text = f"This id is new, and {like} {quoted(project.participant(other).label)}."
            yield Conflict(id, text, Remedy.SAME_PERSON, other)
            break


def _starts(project: Project, found: Import) -> Iterator[Conflict]:
    if project.as_of is None:
        return
    fixed, given = project.settled_starts(), {entry.id: entry.start for entry in found.roster}
    for person in project.participants:
        rows = found.log.by_participant.get(person.id)
        old = project.start_of(person, date.max)
        first = None if rows is None else rows["date"][0].item()
        had = project.log.by_participant.get(person.id)
        if old is None:
            continue
        if (stated := given.get(person.id)) not in (None, old):
            said = f"The file gives their start as {long_date(stated)}"
        elif first and first < old and (had is None or first < had["date"][0].item()):
            said = f"The file goes back to {long_date(first)}"
        else:
            continue
        if person.id in fixed:
            effect = f"Their start stays {long_date(old)}, as in the accepted plan."
        elif person.start and stated in (None, old):
            effect = f"Their start stays {long_date(old)}, and earlier readings are not used."
        else:
            effect = (
                f"That moves their start, and the programme's end with it, from {long_date(old)}."
            )
        yield Conflict(person.id, f"{said}. {effect}")
