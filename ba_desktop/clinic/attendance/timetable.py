"""Who is in which class, and the dates of everyone's core contacts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import chain
from typing import NamedTuple

from ba_desktop.clinic.attendance.meetings import (
    FEWEST_FOR_A_SESSION,
    SessionRecords,
    first_meeting,
    session_counts,
    shared_days,
)
from ba_desktop.clinic.records.classes import ClassDetails
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.words import long_date
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.programme import Programme

_FORMED = "Week of "
"""How the name begins of a class that was formed from start dates."""
_LATE_JOINER_SHARE = 2 / 3


def week_start(day: date) -> date:
    """The Monday of a day's week. Capacity is counted from Monday to Sunday."""
    return day - timedelta(day.weekday())


class CoreSession(NamedTuple):
    day: date
    kind: str
    week: int
    """Its week in the curriculum, which stays the same when its date moves."""


@dataclass(frozen=True)
class Class:
    name: str
    start: date
    members: tuple[str, ...]
    past_members: tuple[str, ...]
    """Those who have transferred to another class."""
    coach: str
    """The one that staff gave it, or else the commonest among its people, if they have one."""
    details: ClassDetails
    sessions: tuple[CoreSession, ...]
    """In date order, without those that are cancelled, or that fall when it has nobody."""
    days_off: frozenset[date]
    """The closed dates, and the days on which it or its coach is away."""
    began_with_transfer: bool
    """Whether everyone came from another class, whose curriculum it then carries on."""
    attended_days: frozenset[date]
    """The days on which at least half of the class had a contact."""
    recorded_until: date
    """The last day on which a member had a contact, which is as far as the register is kept."""

    @property
    def is_empty(self) -> bool:
        return not (self.members or self.past_members)


@dataclass(frozen=True)
class Timetable:
    classes: dict[str, Class]
    class_of: dict[str, Class]
    """By participant id."""
    starts: dict[str, date]
    """By id, for those whose programme begins with their class, after their first record."""

    @staticmethod
    def of(project: Project, as_of: date) -> Timetable:
        """People whose class is not named form one with those who start in the same week.

        A class that staff have set up to start in that week takes them first.
        """
        people = project.participants
        if not project.programme.seats:
            people = [person for person in people if person.class_name]
        starts = {
            person.id: start for person in people if (start := project.start_of(person, as_of))
        }
        people = [person for person in people if person.id in starts]
        has_sessions = bool(project.programme.seats)
        records = {p.id: SessionRecords.of(project, p) for p in people if has_sessions}
        shared = shared_days(records.values())
        first_sessions = {
            id: min(own.marked | (own.weighed & shared), default=starts[id])
            for id, own in records.items()
        }
        joined = starts | first_sessions | {p.id: p.start for p in people if p.start}
        members = _with_late_joiners(_members(project, people, joined), joined, records)
        all_stays, made = _stays(people, members), dict[str, Class]()
        for name in sorted(all_stays, key=lambda name: _opened(all_stays[name])):
            if all_stays[name] or project.classes[name].start:
                made[name] = _class(project, name, all_stays[name], starts, records, as_of, made)
        classes = {name: made[name] for name in all_stays if name in made}
        class_of = {id: group for group in classes.values() for id in group.members}
        later_starts = {}
        for person in people:
            if has_sessions and not person.start:
                first_class = classes.get(person.class_spans[0][0], class_of[person.id])
                with_class = min(first_sessions[person.id], first_class.start)
                if with_class > starts[person.id]:
                    later_starts[person.id] = with_class
        return Timetable(classes, class_of, later_starts)

    def start_of(self, project: Project, person: Participant, as_of: date) -> date | None:
        """An intake weigh-in or a welcome call before their class began is part of enrolling."""
        return self.starts.get(person.id) or project.start_of(person, as_of)

    def stray_classes(self) -> list[Class]:
        """Those formed from the start dates of one or two people, who probably joined late."""
        few = [
            group for group in self.classes.values() if len(group.members) < FEWEST_FOR_A_SESSION
        ]
        is_unusual = len(few) < len(self.classes)
        return [
            group
            for group in few
            if group.name.startswith(_FORMED) and group.members and is_unusual
        ]

    def sessions(self, project: Project, id: str, start: date) -> tuple[CoreSession, ...]:
        """One person's core contacts. Without group sessions, they run from the person's start."""
        programme = project.programme
        if programme.seats and id in self.class_of:
            spans = project.participant(id).class_spans
            spans[-1] = self.class_of[id].name, *spans[-1][1:]
            offered = tuple(
                session
                for name, first, end in spans
                if name in self.classes
                for session in self.classes[name].sessions
                if first <= session.day < end
            )
        else:
            offered = core_sessions(
                programme, start, project.days_off(project.participant(id).coach), {}
            )
        return tuple(
            session for session in offered if 0 <= (session.day - start).days < programme.days
        )


def usual_dates(programme: Programme, start: date, closed: Collection[date]) -> dict[int, date]:
    """The date of each curriculum week, unless staff move it.

    A closed date puts a session off by a week, and the next ones too as far as they clash.
    """
    dates: dict[int, date] = {}
    free_from = start
    for week in sorted({contact.day // WEEK for contact in programme.core_contacts}):
        day = max(start + timedelta(weeks=week), free_from)
        while day in closed:
            day += timedelta(weeks=1)
        dates[week], free_from = day, day + timedelta(weeks=1)
    return dates


def core_sessions(
    programme: Programme, start: date, closed: Collection[date], moved: Mapping[int, date | None]
) -> tuple[CoreSession, ...]:
    """Without those that are cancelled, or put off beyond the programme's end."""
    dates = {**usual_dates(programme, start, closed), **moved}
    sessions = (
        CoreSession(when, contact.kind, contact.day // WEEK)
        for contact in programme.core_contacts
        if (when := dates[contact.day // WEEK]) and (when - start).days < programme.days
    )
    return tuple(sorted(sessions))


class _Stay(NamedTuple):
    """One person's time in a class."""

    id: str
    coach: str
    first: date = date.min
    end: date = date.max


def _opened(stays: Sequence[_Stay]) -> date:
    return min((stay.first for stay in stays), default=date.min)


def _stays(
    people: Sequence[Participant], members: Mapping[str, list[str]]
) -> dict[str, list[_Stay]]:
    """By class, the stays of those who are in it, and then of those who were."""
    by_id = {person.id: person for person in people}
    stays = {
        name: [_Stay(id, by_id[id].coach, by_id[id].class_spans[-1][1]) for id in ids]
        for name, ids in members.items()
    }
    for person in people:
        for past, (_, first, end) in zip(person.past_classes, person.class_spans, strict=False):
            stays.setdefault(past.class_name, []).append(_Stay(person.id, past.coach, first, end))
    return stays


def _members(
    project: Project, people: Sequence[Participant], starts: Mapping[str, date]
) -> dict[str, list[str]]:
    named: dict[str, list[str]] = {}
    by_week: dict[date, list[str]] = {}
    for person in sorted(people, key=lambda person: starts[person.id]):
        if person.class_name:
            named.setdefault(person.class_name, []).append(person.id)
        else:
            by_week.setdefault(week_start(starts[person.id]), []).append(person.id)

    def has_seat(name: str) -> bool:
        seats = project.classes.get(name, ClassDetails()).seats or project.programme.seats
        return seats is None or len(named.get(name, ())) < seats

    for monday, ids in by_week.items():
        set_up = {
            name: details.start
            for name, details in project.classes.items()
            if details.start
            and week_start(details.start) == monday
            and not name.startswith(_FORMED)
        }
        for id in ids:
            nearest = sorted((abs(start - starts[id]), name) for name, start in set_up.items())
            choices = chain((name for _, name in nearest), _names(monday))
            named.setdefault(next(filter(has_seat, choices)), []).append(id)
    return {name: [] for name in project.classes} | named


def _with_late_joiners(
    members: dict[str, list[str]], joined: Mapping[str, date], records: Mapping[str, SessionRecords]
) -> dict[str, list[str]]:
    """One or two people of no named class belong to an earlier one, if they come on its days."""
    few = {n: ids for n, ids in members.items() if len(ids) < FEWEST_FOR_A_SESSION}
    late = [(name, id) for name, ids in few.items() if name.startswith(_FORMED) for id in ids]
    if not (late and records):
        return members
    starts, met = {}, {}
    for name in sorted(members.keys() - few.keys()):
        starts[name] = min(joined[id] for id in members[name])
        counts = session_counts([records[id] for id in members[name]])
        met[name] = {day for day, people in counts.items() if people > 1}
    for name, id in late:
        days = records[id].marked or records[id].weighed
        shared, _, group = max(
            (
                (len(days & met[n]), day, n)
                for n, day in starts.items()
                if day < week_start(joined[id])
            ),
            default=(0, date.min, ""),
        )
        if shared and shared >= _LATE_JOINER_SHARE * len(days):
            members[group].append(id)
            members[name].remove(id)
    return {name: ids for name, ids in members.items() if ids or (name not in dict(late))}


def _names(monday: date) -> Iterator[str]:
    name = f"{_FORMED}{long_date(monday)}"
    yield name
    yield from (f"{name} ({number})" for number in range(2, 10**6))


def _class(
    project: Project,
    name: str,
    stays: Sequence[_Stay],
    starts: Mapping[str, date],
    records: Mapping[str, SessionRecords],
    as_of: date,
    older: Mapping[str, Class],
) -> Class:
    details = project.classes.get(name, ClassDetails())
    own_records = [records[id].between(first, end) for id, _, first, end in stays if id in records]
    start = details.start or first_meeting(own_records)
    start = start or min(max(starts[stay.id], stay.first) for stay in stays)
    opened, closed = _opened(stays), max((stay.end for stay in stays), default=date.max)
    if details.start:
        opened = date.min
    elif opened > date.min:
        first = project.participant(min(stays, key=lambda stay: stay.first).id)
        origin = next((name for name, _, end in first.class_spans if end == opened), "")
        if origin in older:
            start -= timedelta(weeks=round((start - older[origin].start).days / WEEK))
    coaches = Counter(sorted((stay.coach for stay in stays), key=lambda coach: not coach))
    coach = details.coach or max(coaches, key=coaches.__getitem__, default="")
    days_off = frozenset(
        day
        for taught_by in {coach, *(past.coach for past in details.past_coaches)}
        for day in project.days_off(taught_by, name)
        if details.coach_on(day, coach) == taught_by
    )
    sessions = core_sessions(project.programme, start, days_off, details.moved)
    members = tuple(stay.id for stay in stays if stay.end == date.max)
    came = Counter(
        day
        for id, _, first, end in stays
        for day, held in project.marks(id).items()
        if held and first <= day < end and day <= as_of
    )
    enough = max(len(members) / 2, FEWEST_FOR_A_SESSION)
    return Class(
        name,
        start,
        members,
        past_members=tuple(stay.id for stay in stays if stay.id not in members),
        coach=coach,
        days_off=days_off,
        details=details,
        sessions=tuple(session for session in sessions if opened <= session.day < closed),
        began_with_transfer=opened > date.min,
        attended_days=frozenset(day for day, people in came.items() if people >= enough),
        recorded_until=max(came, default=date.min),
    )
