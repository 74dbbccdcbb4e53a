"""One participant's contacts by kind: which were held, missed, or never marked."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from ba_desktop.clinic.attendance.timetable import CoreSession
from ba_desktop.clinic.records.log import MISSED
from ba_desktop.clinic.records.measurements.readings import logged
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.programme.contact import VISIT, Contact, merged
from ba_desktop.programme.contact_words import is_call, names_a_session
from ba_desktop.programme.history import Attendance
from ba_desktop.programme.programme import KIND_SEPARATOR, Mode, Programme

_NEAR_DAYS = 3
"""A one-to-one contact this near to its date in the curriculum is that contact."""
_SESSION, MAKE_UP = "session", "make-up"
"""What a log may call a core contact, whatever the programme calls it."""


class Mark(NamedTuple):
    """What the records say of one contact."""

    day: date
    contact: Contact
    held: bool
    is_session: bool
    """Any contact is one, unless it was an extra call, or an extra visit beside a curriculum."""
    is_make_up: bool = False
    is_attempt: bool = False
    """Whether staff recorded it as an attempt, which may come after the last day of the records."""


class Register:
    def __init__(
        self,
        project: Project,
        person: Participant,
        start: date,
        sessions: Sequence[CoreSession],
        class_days: Collection[date] = (),
        seen: Collection[date] = (),
    ) -> None:
        """Their class met on `class_days`. A weigh-in shows that they came on the `seen` days."""
        self._project, self._programme, self._person = project, project.programme, person
        self.start, self._sessions = start, sessions
        self._class_days, self._seen = class_days, seen
        self._booked = project.booked_kinds(person.id)
        self._given = {*project.appointments(person.id), *person.pinned} - {*person.forbidden}
        self.unknown_kinds: set[str] = set()
        """Names in the `marks` that the programme does not have."""

    @cached_property
    def marks(self) -> tuple[Mark, ...]:
        """In date order, from their start on."""
        project, id = self._project, self._person.id
        days = dict.fromkeys(self._seen, True) | project.marks(id)
        make_ups = {day for day, value in logged(project, id, "make_up").items() if value}
        marks = [
            mark
            for day, held in sorted(days.items())
            if day >= self.start
            for mark in self._marks_on(day, held, day in make_ups)
        ]
        logged_too = {(mark.contact, mark.held) for mark in marks}
        marks += [mark for mark in self._attempts() if (mark.contact, mark.held) not in logged_too]
        return tuple(sorted(marks, key=lambda mark: mark.day))

    def _attempts(self) -> Iterator[Mark]:
        for attempt in self._person.attempts:
            if attempt.was_held is not None and attempt.day >= self.start:
                kind = self._known(attempt.kind) or _cheapest_kind(self._programme)
                contact = Contact((attempt.day - self.start).days, kind)
                is_session = not (self._core_kinds or is_call(self._programme, kind))
                yield Mark(attempt.day, contact, attempt.was_held, is_session, is_attempt=True)

    def attendance(self, as_of: date) -> Attendance:
        marks = self.marks
        if self._programme.counts_visits:  # Such a programme has one visit a day at most.
            marks = tuple(
                {mark.day: mark for mark in sorted(marks, key=lambda mark: mark.held)}.values()
            )
        held = merged(
            mark.contact for mark in marks if mark.held and (mark.day <= as_of or mark.is_attempt)
        )
        missed = merged(mark.contact for mark in marks if not mark.held)
        if self._person.withdrawn:
            return Attendance(held, missed)
        marked = [mark.contact for mark in marks if mark.contact.core and not mark.is_make_up]
        unmarked = [
            session for session in self.core() if not any(_is(session, mark) for mark in marked)
        ]
        given = map(self.extra_on, self._given - {mark.day for mark in marks})
        unmarked += [extra for extra in given if not extra.core]
        last = (as_of - self.start).days
        return Attendance(
            held, missed, merged(contact for contact in unmarked if 0 <= contact.day <= last)
        )

    def core(self) -> tuple[Contact, ...]:
        """Their curriculum, past and future, without the days when they are away or not free."""
        person = self._person
        offered = (
            s for s in self._sessions if not (s.day in person.forbidden or person.is_away(s.day))
        )
        return tuple(
            Contact((session.day - self.start).days, session.kind, True) for session in offered
        )

    def extra_on(self, when: date) -> Contact:
        """A pin or an appointment. On a session's day, one of no other kind is that session."""
        day = (when - self.start).days
        kind = self._person.kinds.get(when) or self._booked.get(when)
        that_day = [session.kind for session in self._sessions if session.day == when]
        if that_day and kind in (None, *that_day):
            return Contact(day, kind or that_day[0], True)
        programme = self._programme
        return Contact(day, kind if kind in programme.contacts else _cheapest_kind(programme))

    def _marks_on(self, when: date, held: bool, made_up: bool) -> Iterator[Mark]:
        names = self._names_on(when)
        if len(names) > 2 and {_SESSION, MAKE_UP} <= set(names):
            names.remove(_SESSION)  # It is also there under the name of its kind.
        made_up = made_up and MAKE_UP not in names
        for name in names:
            came, name = held and not name.startswith(MISSED), name.removeprefix(MISSED)
            kind, day = self._known(name), (when - self.start).days
            is_make_up = name == MAKE_UP or (
                made_up and came == held and kind in (None, *self._core_kinds)
            )
            if kind not in self._core_kinds and is_call(self._programme, kind or name):
                yield Mark(when, Contact(day, kind or _cheapest_kind(self._programme)), came, False)
            elif is_make_up and self._core_kinds:
                contact = Contact(day, kind or self._core_kinds[0], True)
                yield Mark(when, contact, came, is_session=True, is_make_up=True)
            else:
                contact, is_extra = self._contact(when, kind, name == _SESSION)
                is_other = not (kind or contact.core or is_make_up) and self._is_no_session(name)
                is_session = not (is_other or (is_extra and self._core_kinds))
                yield Mark(when, contact, came, is_session, is_make_up)

    def _is_no_session(self, name: str) -> bool:
        """Where a log names its sessions as such, another type, such as `check-in`, is none."""
        if not name or names_a_session(name):
            return False
        named = set(self._project.log.kinds_of(self._person.id).values())
        return any(other in self._core_kinds or names_a_session(other) for other in named)

    def _names_on(self, when: date) -> list[str]:
        """The kind of a pin does not rename what a log says about that day."""
        person, named = self._person, self._project.log.kinds_of(self._person.id).get(when, "")
        if when in person.attendance:
            named = person.kinds.get(when, named)
        names = [name.strip() for name in named.split(KIND_SEPARATOR)]
        return [_plain_name(name, self._programme) for name in names]

    def _contact(self, when: date, kind: str | None, is_session: bool) -> tuple[Contact, bool]:
        """What a mark stands for, and whether the records show that to be an extra."""
        day, programme = (when - self.start).days, self._programme
        sessions = [session for session in self._sessions if kind in (None, session.kind)]
        due = min(sessions, key=lambda session: abs(session.day - when), default=None)
        is_given = when in self._given and not is_session
        if due and due.day == when:
            return Contact(day, due.kind, True), False
        if is_given and kind in (None, self.extra_on(when).kind):
            return self.extra_on(when), True
        if due and (is_session or self._is_near(due, when)):
            return Contact(day, due.kind, True), False
        chosen = kind or _usual_kind(programme)
        is_core = chosen in self._core_kinds and chosen not in programme.extras.contacts
        return Contact(day, chosen, is_core), bool(kind) and not is_core

    def _is_near(self, session: CoreSession, when: date) -> bool:
        if self._programme.is_group(session.kind):
            return when in self._class_days
        return abs((when - session.day).days) <= _NEAR_DAYS

    @cached_property
    def _core_kinds(self) -> list[str]:
        return [series.contact for series in self._programme.core]

    def _known(self, name: str) -> str | None:
        """A kind goes by its name, or by its mode where no other kind has that."""
        kinds, wanted = self._programme.contacts, name.casefold()
        found = [kind for kind in kinds if kind.casefold() == wanted]
        found = found or [kind for kind in kinds if kinds[kind].mode == wanted]
        if len(found) == 1:
            return found[0]
        if name not in ("", _SESSION, MAKE_UP) and not self._programme.counts_visits:
            self.unknown_kinds.add(name)
        calls = (known for known, kind in kinds.items() if kind.mode is Mode.PHONE)
        return next(calls, None) if is_call(self._programme, name) else None


def _plain_name(name: str, programme: Programme) -> str:
    if name not in programme.contacts:
        letters = "".join(filter(str.isalpha, name.casefold()))
        return {"session": _SESSION, "makeup": MAKE_UP}.get(letters, name)
    return name


def _is(session: Contact, mark: Contact) -> bool:
    return session.kind == mark.kind and abs(session.day - mark.day) <= _NEAR_DAYS


def _cheapest_kind(programme: Programme) -> str:
    return programme.extra_kinds[0] if programme.extra_kinds else _usual_kind(programme)


def _usual_kind(programme: Programme) -> str:
    """What a visit of no kind is taken for, when it falls on no core contact."""
    names = [*programme.extras.contacts, *programme.contacts]
    return min(
        names, key=lambda name: (name != VISIT, programme.contacts[name].mode != Mode.INDIVIDUAL)
    )
