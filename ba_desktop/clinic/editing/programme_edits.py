"""Changes to a project's programme. Each returns a new project, and refuses with `InputError`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date
from itertools import count
from typing import Any

from ba_desktop.clinic.records.log import MISSED, Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.programme.follow_up import FollowUpRule, usual_rules
from ba_desktop.programme.programme import (
    KIND_SEPARATOR,
    ContactKind,
    CoreSeries,
    Mode,
    Programme,
)

_USUAL_SEATS = 15
_NEW_KINDS = {"call": Mode.PHONE, "class": Mode.GROUP, "visit": Mode.INDIVIDUAL}


def change_field(project: Project, path: str, value: Any) -> Project:
    """`path` is a key of the programme file, such as "days" or "extras.spacing_days"."""
    programme = project.programme
    table, _, key = path.rpartition(".")
    change = {table: getattr(programme, table).changed(**{key: value})} if table else {key: value}
    changed = programme.changed(**change)
    if table == "extras" and changed.extras.least_per_person > changed.extras.most_per_person:
        raise InputError(
            f"The fewest for one person, {changed.extras.least_per_person}, cannot be above "
            f"the most, {changed.extras.most_per_person}. Change the other one first."
        )
    return project.with_programme(changed.without_unheld_weeks())


def add_kind(project: Project) -> Project:
    """It is offered to nobody until it is given core weeks or made an extra."""
    programme = project.programme
    taken = {name.casefold() for name in programme.contacts}
    names = (name for number in count(1) for name in _candidates(number))
    name = next(name for name in names if name not in taken)
    mode = _NEW_KINDS.get(name, Mode.INDIVIDUAL)
    if len(programme.contacts) == 1:
        project = _with_only_kind_named(project)
    kind = ContactKind(mode=mode, cost=0, minutes=30, seats=_seats_for(mode))
    return project.with_programme(programme.changed(contacts=programme.contacts | {name: kind}))


def change_kind(project: Project, name: str, **changes: Any) -> Project:
    programme, kind = project.programme, project.programme.contacts[name]
    if changes.get("mode", kind.mode) != kind.mode:
        changes["seats"] = _seats_for(changes["mode"])
    contacts = programme.contacts | {name: kind.changed(**changes)}
    return project.with_programme(programme.changed(contacts=contacts))


def set_core_weeks(project: Project, name: str, weeks: Sequence[int]) -> Project:
    programme = project.programme
    if tuple(weeks) == programme.core_weeks(name):
        return project
    if max(weeks, default=0) > programme.last_week:
        raise InputError(
            f"{max(weeks)} weeks from the start is after the end of a programme of "
            f"{programme.days} days. Stop at {programme.last_week}, or lengthen the programme."
        )
    by_kind = {series.contact: programme.core_weeks(series.contact) for series in programme.core}
    by_kind[name] = tuple(weeks)
    core = [CoreSeries(contact=kind, weeks=own) for kind, own in by_kind.items() if own]
    return project.with_programme(programme.changed(core=core))


def offer_as_extra(project: Project, name: str, offered: bool) -> Project:
    """A first extra raises a maximum of none to one, or it would never be given."""
    extras = project.programme.extras
    kinds = [kind for kind in extras.contacts if kind != name] + [name] * offered
    extras = extras.changed(
        contacts=kinds,
        most_per_person=max(extras.most_per_person, int(offered)),
        least_per_person=extras.least_per_person if kinds else 0,
    )
    return project.with_programme(project.programme.changed(extras=extras))


def follow_up_kind(programme: Programme) -> str:
    """The type that a new rule uses: the cheapest extra by phone, or else the cheapest of all."""
    kinds = programme.extra_kinds
    return min(kinds, key=lambda name: programme.contacts[name].mode is not Mode.PHONE, default="")


def add_usual_rules(project: Project) -> Project:
    rules = usual_rules(follow_up_kind(project.programme))
    return project.with_programme(project.programme.changed(follow_up=rules))


def set_rule(project: Project, when: str, place: int, rule: FollowUpRule | None) -> Project:
    """Change, add or with None remove a follow-up rule. `place` counts those with this `when`."""
    rules = list(project.programme.follow_up)
    places = [at for at, other in enumerate(rules) if other.when == when]
    at = places[place] if place < len(places) else len(rules)
    rules[at : at + 1] = [rule] if rule else []
    return project.with_programme(project.programme.changed(follow_up=rules))


def rename_kind(project: Project, old: str, new: str) -> Project:
    """The logs, marks, pins and accepted plans that name it follow."""
    programme, new = project.programme, new.strip()
    if not new or KIND_SEPARATOR in new or not new.isprintable():
        raise InputError(f"A type needs a name in plain words, without “{KIND_SEPARATOR}”.")
    if any(name != old and name.casefold() == new.casefold() for name in programme.contacts):
        raise InputError(f"There is already a type called “{new}”. Choose another name.")

    def renamed(name: str) -> str:
        return new if name == old else name

    changed = programme.changed(
        contacts={renamed(name): kind for name, kind in programme.contacts.items()},
        core=[series.changed(contact=renamed(series.contact)) for series in programme.core],
        extras=programme.extras.changed(contacts=list(map(renamed, programme.extras.contacts))),
        follow_up=[rule.changed(contact=renamed(rule.contact)) for rule in programme.follow_up],
    )
    return _with_records_renamed(project, old, new).with_programme(changed)


def remove_kind(project: Project, name: str, counted_as: str | None = None) -> Project:
    """Records that name it must become another kind's, `counted_as`, at that kind's cost."""
    if len(project.programme.contacts) == 1:
        raise InputError("A programme needs at least one type of session. Add another first.")
    if counted_as:
        project = _with_records_renamed(project, name, counted_as)
    elif records_naming(project, name):
        raise InputError(f"Some records name “{name}”. Choose the type that they will count as.")
    programme = offer_as_extra(project, name, False).programme
    contacts = {other: kind for other, kind in programme.contacts.items() if other != name}
    core = [series for series in programme.core if series.contact != name]
    rules = [rule for rule in programme.follow_up if rule.contact != name]
    return project.with_programme(programme.changed(contacts=contacts, core=core, follow_up=rules))


def records_naming(project: Project, kind: str) -> int:
    """The contacts, past and booked, whose records say that they are of this kind."""
    is_it, total = _names(project.programme, kind), 0
    for person in project.participants:
        due = set(project.appointments(person.id))
        booked = {day: k for day, k in project.booked_kinds(person.id).items() if day in due}
        named = booked | project.log.kinds_of(person.id) | person.kinds
        total += sum(is_it(attempt.kind) for attempt in person.attempts)
        total += sum(is_it(name) for text in named.values() for name in text.split(KIND_SEPARATOR))
    return total


def _names(programme: Programme, kind: str) -> Callable[[str], bool]:
    """A test of whether a record's word means this kind: its name, or a mode that only it has."""
    mode = programme.contacts[kind].mode
    rivals = (
        name
        for name, other in programme.contacts.items()
        if name != kind and mode in (other.mode, name.casefold())
    )
    words = {kind.casefold()} if any(rivals) else {kind.casefold(), mode.value}
    return lambda word: word.strip().removeprefix(MISSED).casefold() in words


def _with_records_renamed(project: Project, old: str, new: str) -> Project:
    is_old = _names(project.programme, old)

    def renamed(text: str) -> str:
        return KIND_SEPARATOR.join(
            (MISSED + new if name.startswith(MISSED) else new) if is_old(name) else name
            for name in text.split(KIND_SEPARATOR)
        )

    def all_renamed(kinds: dict[date, str]) -> dict[date, str]:
        return {day: renamed(text) for day, text in kinds.items()}

    log, frame = project.log, project.log.frame
    if "contact" in frame:
        log = Log(frame.assign(contact=frame["contact"].map(renamed, na_action="ignore")))
    roster = {
        id: person.changed(
            kinds=all_renamed(person.kinds),
            attempts=[attempt.changed(kind=renamed(attempt.kind)) for attempt in person.attempts],
        )
        for id, person in project.roster.items()
    }
    accepted = tuple(
        plan.changed(kinds={id: all_renamed(kinds) for id, kinds in plan.kinds.items()})
        for plan in project.accepted
    )
    return project.model_copy(update={"log": log, "roster": roster, "accepted": accepted})


def _with_only_kind_named(project: Project) -> Project:
    """Pins and appointments need no kind while there is one, and would become the cheapest."""
    (kind,) = project.programme.contacts
    roster = {
        id: person.changed(kinds=dict.fromkeys(person.pinned, kind) | person.kinds)
        for id, person in project.roster.items()
    }
    accepted = tuple(
        plan.changed(kinds={id: dict.fromkeys(days, kind) for id, days in plan.visits.items()})
        for plan in project.accepted
    )
    return project.model_copy(update={"roster": roster, "accepted": accepted})


def _candidates(number: int) -> list[str]:
    return list(_NEW_KINDS) if number == 1 else [f"contact {number}"]


def _seats_for(mode: Mode) -> int | None:
    return _USUAL_SEATS if mode is Mode.GROUP else None
