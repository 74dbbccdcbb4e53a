"""What staff change about classes. Each edit returns a new project, or raises `InputError`."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from ba_desktop.clinic.attendance.class_register import (
    ClassRegister,
    ClassSession,
    current_timetable,
)
from ba_desktop.clinic.attendance.person_register import MAKE_UP
from ba_desktop.clinic.attendance.timetable import Class, usual_dates
from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.records.classes import ClassDetails
from ba_desktop.clinic.records.log import as_missed
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import PastClass, PastCoach
from ba_desktop.clinic.records.roster.statuses import Period
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import count, long_date
from ba_desktop.programme.programme import KIND_SEPARATOR


def add_class(project: Project, name: str, start: date, **details: Any) -> Project:
    return project.with_class(_free_name(project, name), start=start, **details)


def rename_class(project: Project, old: str, new: str) -> Project:
    new, start = _free_name(project, new, beside=old), current_timetable(project).classes[old].start
    project = _with_members_named(project).with_class(old, start=start)
    for person in project.participants:
        if person.class_name == old:
            project = project.with_participant(person.id, class_name=new)
        if any(stay.class_name == old for stay in person.past_classes):
            stays = [
                s.changed(class_name=new) if s.class_name == old else s for s in person.past_classes
            ]
            project = project.with_participant(person.id, past_classes=stays)
    classes = {new if name == old else name: details for name, details in project.classes.items()}
    return project.model_copy(update={"classes": classes})


def remove_class(project: Project, name: str) -> Project:
    group = current_timetable(project).classes[name]
    if group.past_members and not group.members:
        raise InputError(
            f"“{name}” met until its people transferred, so it stays for its registers and costs."
        )
    if members := group.members:
        raise InputError(
            f"“{name}” still has {count(len(members), 'person', 'people')}. "
            "Move them to another class first."
        )
    return _without_class(project, name)


def enrol(project: Project, id: str, name: str, class_name: str) -> Project:
    """Add someone who is in no log yet."""
    if not (id := id.strip()):
        raise InputError("A new participant needs an id. Give the one that your logs will use.")
    for person in project.participants:
        if person.id.casefold() == id.casefold():
            raise InputError(f"{person.label} already has that id. Choose another.")
    return move_to_class(project.with_participant(id, name=name.strip()), [id], class_name)


def move_to_class(project: Project, ids: Collection[str], name: str) -> Project:
    """Correct people's class. No class's dates change, and they keep the sessions they came to.

    A class that has begun and is left empty is removed, or its sessions would still be paid for.
    """
    timetable = current_timetable(project)
    new, moved = timetable.classes[name], _with_members_named(project)
    left = {timetable.class_of[id].name for id in ids if id in timetable.class_of} - {name}
    for group in (new, *(timetable.classes[old] for old in left)):
        moved = moved.with_class(group.name, start=group.start)
    for old in left:
        register = ClassRegister.of(project, old, timetable)
        for id in register.members.keys() & ids:
            moved = _with_sessions_kept(moved, register, id, new)
        if set(register.members) <= set(ids) and register.of_class.start <= (
            project.as_of or date.min
        ):
            moved = _without_class(moved, old)
    for id in ids:
        moved = moved.with_participant(id, class_name=name)
    return moved


def transfer(
    project: Project, ids: Collection[str], name: str, on: date, reason: str = ""
) -> Project:
    """People go to another class from this day. Registers and costs before it stay as they are."""
    timetable, moved = current_timetable(project), _with_members_named(project)
    for id in ids:
        person, old = moved.participant(id), timetable.class_of.get(id)
        start = timetable.start_of(project, person, date.max)
        since = max(person.class_spans[-1][1], start or date.max)
        if old is None or (on <= since and not person.past_classes):
            moved = move_to_class(moved, [id], name)
        elif on <= since:
            raise InputError(
                f"{person.label} joined “{old.name}” on {long_date(since)}. Choose a later day."
            )
        elif old.name != name:
            stay = PastClass(class_name=old.name, coach=person.coach, left_on=on, reason=reason)
            coach = (
                timetable.classes[name].coach if person.coach == old.coach != "" else person.coach
            )
            moved = moved.with_participant(
                id,
                class_name=name,
                coach=person.coach and coach,
                past_classes=(*person.past_classes, stay),
            )
    return moved


def undo_transfer(project: Project, id: str) -> Project:
    """Take back someone's latest transfer."""
    *earlier, last = project.participant(id).past_classes
    return project.with_participant(
        id, class_name=last.class_name, coach=last.coach, past_classes=earlier
    )


def set_coach(project: Project, name: str, coach: str) -> Project:
    """They take over after the last day of the records. Sessions until then stay as they were."""
    group, as_of = current_timetable(project).classes[name], project.as_of or date.min
    past = group.details.past_coaches
    has_taught = max([group.start, *(stay.left_on for stay in past)]) <= as_of
    if group.coach and group.coach != coach and has_taught:
        past += (PastCoach(coach=group.coach, left_on=as_of + timedelta(1)),)
    return project.with_class(name, coach=coach, past_coaches=past)


def set_days_away(
    project: Project, name: str, periods: Sequence[Period], of_coach: bool
) -> Project:
    """Say when a class, or its coach, is away. Sessions that people came to cannot be put off."""
    group = current_timetable(project).classes[name]
    before = project.coaches_away.get(group.coach, ()) if of_coach else group.details.away
    for period in set(periods) - set(before):
        if held := sorted(group.attended_days.intersection(period.days)):
            raise InputError(f"“{name}” met on {long_date(held[0])}. Choose other days.")
    if not of_coach:
        return project.with_class(name, away=periods, start=group.start)
    away = project.coaches_away | {group.coach: tuple(periods)}
    return project.model_copy(update={"coaches_away": away})


def move_session(project: Project, name: str, week: int, day: date | None) -> Project:
    """Give the session of a curriculum week another date, or with None cancel it."""
    register = ClassRegister.of(project, name)
    group = register.of_class
    for session in register.sessions:
        if session.week == week and session.day != day:
            project = _without_absences(project, register, session)
    if day:
        _check_free(project, group, week, day)
    moved = group.details.moved | {week: day}
    if day == usual_dates(project.programme, group.start, group.days_off)[week]:
        del moved[week]
    return project.with_class(name, moved=moved, start=group.start)


def set_topic(project: Project, name: str, week: int, topic: str) -> Project:
    """An empty topic removes the one that the session had."""
    topics = project.classes.get(name, ClassDetails()).topics | {week: topic.strip()}
    return project.with_class(name, topics=topics)


def restore_session(project: Project, name: str, week: int) -> Project:
    group = current_timetable(project).classes[name]
    usual = usual_dates(project.programme, group.start, group.days_off)
    return move_session(project, name, week, usual[week])


def take_register(
    project: Project,
    register: ClassRegister,
    session: ClassSession,
    came: Mapping[str, bool],
    weights_kg: Mapping[str, float | None],
    activity_minutes: Mapping[str, float | None] | None = None,
) -> Project:
    """Only what differs from the records is written, so a corrected log can still be imported."""
    for id, present in came.items():
        member, day = register.members[id], session.day
        if present != session.came.get(id) and (present or member.is_due(session)):
            project = with_mark(project, id, day, session.kind, present, member.held_on(day))
    for id, kg in weights_kg.items():
        project = person_edits.enter_weight(project, id, session.day, kg)
    for id, minutes in (activity_minutes or {}).items():
        project = person_edits.enter_activity(project, id, session.day, minutes)
    return project


def record_make_up(
    project: Project,
    register: ClassRegister,
    session: ClassSession,
    id: str,
    day: date,
    kg: float | None = None,
) -> Project:
    """They made up a session that they missed, perhaps on a class day. It costs nothing."""
    member = register.members[id]
    who, when, held = member.person.label, long_date(day), member.held_on(day)
    if session.came.get(id):
        raise InputError(f"{who} came to that session, so there is nothing to make up.")
    if id in session.made_up:
        raise InputError(
            f"{who} already made that session up, on {long_date(session.made_up[id])}. "
            "If that is wrong, clear it under Attendance on their page."
        )
    if not 0 <= (day - member.start).days < project.programme.days:
        raise InputError(f"{when} is outside the programme of {who}. Check the date.")
    if MAKE_UP in held:
        raise InputError(f"{who} already has a make-up on {when}. Choose another day.")
    if session.came and day != session.day:
        project = take_register(project, register, session, {id: False}, {})
    is_class_day = any(other.day == day for other in register.sessions)
    is_usual = session.kind == project.programme.core[0].contact
    missed = [as_missed(m.contact.kind) for m in member.marks if m.day == day and not m.held]
    kind = MAKE_UP if is_usual or is_class_day else session.kind
    project = with_mark(project, id, day, kind, True, [*held, *missed])
    project = project.with_participant(id, make_ups=member.person.make_ups | {session.day: day})
    return person_edits.enter_weight(project, id, day, kg) if kg else project


def mark_contact(project: Project, case: Case, day: date, kind: str, came: bool) -> Project:
    """Mark one contact held or missed, and keep any other that they had that day."""
    had = [contact.kind for contact in case.attendance.held if case.date_of(contact.day) == day]
    return with_mark(project, case.participant.id, day, kind, came, had)


def with_mark(
    project: Project, id: str, day: date, kind: str, came: bool, held_that_day: Collection[str]
) -> Project:
    """A day has one mark, so other kinds that were held on that day are kept in it."""
    others, person = [other for other in held_that_day if other != kind], project.participant(id)
    kinds = [kind if came or not others else as_missed(kind), *others]
    return project.with_participant(
        id,
        attendance=person.attendance | {day: came or bool(others)},
        kinds=person.kinds | {day: KIND_SEPARATOR.join(kinds)},
    )


def _free_name(project: Project, name: str, beside: str = "") -> str:
    if not (name := " ".join(name.split())):
        raise InputError("A class needs a name, such as “Tuesday morning”.")
    others = {*project.classes, *current_timetable(project).classes} - {beside}
    if name.casefold() in {other.casefold() for other in others}:
        raise InputError(f"There is already a class called “{name}”. Choose another name.")
    return name


def _without_class(project: Project, name: str) -> Project:
    classes = {other: details for other, details in project.classes.items() if other != name}
    return project.model_copy(update={"classes": classes})


def _with_members_named(project: Project) -> Project:
    """Classes formed from start dates would form again differently once a seat is free."""
    for id, group in current_timetable(project).class_of.items():
        if not project.participant(id).class_name:
            project = project.with_participant(id, class_name=group.name)
    return project


def _with_sessions_kept(project: Project, old: ClassRegister, id: str, new: Class) -> Project:
    """Past sessions stay sessions, and those of the new class so far are not theirs to miss."""
    member, new_days = old.members[id], {session.day for session in new.sessions}
    marks = [mark for mark in old.session_marks(id) if not mark.is_make_up]
    elsewhere = [mark for mark in marks if mark.day not in new_days]
    for day, contact, came, *_ in elsewhere:
        project = with_mark(project, id, day, contact.kind, came, member.held_on(day))
    marked = {mark.day for mark in member.marks}
    past = {
        session.day
        for session in old.of_class.sessions
        if session.day <= (project.as_of or date.min)
    }
    forbidden = set(member.person.forbidden) - past - marked
    if any(mark.held for mark in elsewhere):
        forbidden |= {day for day in new_days if day <= marks[-1].day} - marked
    return project.with_participant(id, forbidden=sorted(forbidden))


def _check_free(project: Project, group: Class, week: int, day: date) -> None:
    last = group.start + timedelta(project.programme.days - 1)
    if day in project.settings.closed_dates:
        raise InputError(f"The clinic is closed on {long_date(day)}. Choose another day.")
    if day in group.days_off:
        raise InputError(f"The class or its coach is away on {long_date(day)}. Choose another day.")
    if not group.start <= day <= last:
        raise InputError(
            f"“{group.name}” runs from {long_date(group.start)} to {long_date(last)}. Choose a day "
            "between those, or change the class's first session or the programme's length."
        )
    if any(other.day == day and other.week != week for other in group.sessions):
        raise InputError(f"“{group.name}” already meets on {long_date(day)}. Choose another day.")


def _without_absences(project: Project, register: ClassRegister, session: ClassSession) -> Project:
    """Nobody misses a session that does not take place. One that people came to did take place."""
    if came := sum(
        session.kind in member.held_on(session.day) for member in register.members.values()
    ):
        raise InputError(
            f"{count(came, 'person', 'people')} came to the session of "
            f"{long_date(session.day)}, so it stays there. If that is wrong, correct its register."
        )
    for id in session.came:
        if project.participant(id).attendance.get(session.day) is False:
            project = person_edits.mark_visit(project, id, session.day, held=None)
    return project
