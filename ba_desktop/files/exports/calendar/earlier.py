"""What earlier exports of this project told a calendar, so that the next can update it.

A project keeps no record of its exports. Each file carries one instead: every event so far, and the
anchors of their ids. The file being replaced is read, and so is the project's newest one beside it.
"""

from __future__ import annotations

import base64
import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

from icalendar import Calendar, Event

from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.record import Record
from ba_desktop.core.task import Task
from ba_desktop.files.exports.calendar.events import (
    CalendarEvent,
    event_uid,
    person_key,
    starts_of,
)
from ba_desktop.files.text import digest, printable

PRODUCT = "-//BA Desktop//Visits//EN"
ORIGIN = "X-BA-DESKTOP-ORIGIN"
UNNAMED = "Programme visits"
_HEAD_BYTES = 200
_CHECK_VALUES = 16
"""So few that a check says nothing useful about a weight. It takes a cohort's to be sure."""


class CalendarOrigin(Record):
    """Whose calendar a file is."""

    identity: str = ""
    as_of: date
    anchors: dict[str, date]
    checks: dict[str, int | None]
    """For each person, a few bits that depend on their last weigh-in, or else on their name."""

    @staticmethod
    def of(schedule: Schedule, earlier_anchors: Mapping[str, date]) -> CalendarOrigin:
        starts, as_of = starts_of(schedule), schedule.as_of
        return CalendarOrigin(
            identity=schedule.project.identity,
            as_of=as_of,
            anchors={key: earlier_anchors.get(key, start) for key, start in starts.items()},
            checks={person_key(o.id): _check(o, as_of) for o in schedule.outlooks if o.case.start},
        )


@dataclass(frozen=True)
class EarlierExports:
    anchors: dict[str, date] = field(default_factory=dict)
    events: dict[str, CalendarEvent] = field(default_factory=dict)
    sequence: int = -1
    """The highest revision number that they used."""


def earlier_exports(schedule: Schedule, path: Path, task: Task) -> EarlierExports:
    found: list[EarlierExports] = []
    for file in _newest_first(path):
        task.check()
        if file == path or not found:
            with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
                found += _read(schedule, file, is_replaced=file == path)
    return EarlierExports(
        {key: day for export in reversed(found) for key, day in export.anchors.items()},
        {uid: event for export in reversed(found) for uid, event in export.events.items()},
        max((export.sequence for export in found), default=-1),
    )


def _newest_first(path: Path) -> list[Path]:
    """The calendars that BA Desktop wrote in the folder of `path`."""
    times = {}
    for file in {path, *path.parent.glob("*.ics")}:
        with contextlib.suppress(OSError):
            if file.is_file():
                with file.open("rb") as opened:
                    if PRODUCT.encode() in opened.read(_HEAD_BYTES):
                        times[file] = file.stat().st_mtime_ns
    return sorted(times, key=times.__getitem__, reverse=True)


def _read(schedule: Schedule, file: Path, is_replaced: bool) -> Iterator[EarlierExports]:
    """The file's record, if at least half of the people in it are this project's."""
    calendar = Calendar.from_ical(file.read_bytes())
    events = {event.uid: _as_event(event) for event in calendar.events}
    if ORIGIN in calendar:
        origin = CalendarOrigin.model_validate_json(base64.b64decode(str(calendar[ORIGIN])))
        anchors, people = origin.anchors, len(origin.checks)
        if origin.identity and schedule.project.identity:
            known = people if origin.identity == schedule.project.identity else 0
        else:
            days = schedule.project.programme.days
            known = sum(_is_in(origin, outlook, days) for outlook in schedule.outlooks)
    else:
        anchors, people = _released_anchors(schedule, events)
        same_name = calendar.get("x-wr-calname") == (schedule.project.name or UNNAMED)
        unchanged = anchors.items() & starts_of(schedule).items()
        known = len(anchors if is_replaced and same_name else unchanged)
    if known and 2 * known >= people:
        yield EarlierExports(anchors, events, max(event.sequence for event in calendar.events))


def _as_event(event: Event) -> CalendarEvent:
    stands = event.get("status") != "CANCELLED"
    return CalendarEvent(event.uid, str(event["summary"]), event.start, event.end, stands)


def _is_in(origin: CalendarOrigin, outlook: Outlook, programme_days: int) -> bool:
    """Someone with the same id is the same person if their start or their check is the same."""
    key, start = person_key(outlook.id), outlook.case.start
    if start is None or key not in origin.checks:
        return False
    apart, check = abs((origin.anchors[key] - start).days), origin.checks[key]
    return apart == 0 or (apart <= programme_days and check == _check(outlook, origin.as_of))


def _check(outlook: Outlook, as_of: date) -> int:
    case, history = outlook.case, outlook.case.history
    days = [day for day in history.weighed_days if day <= case.day_of(as_of)] if history else []
    if not history or not days:
        return digest(f"{case.participant.label} {case.participant.class_name}") % _CHECK_VALUES
    last = f"{outlook.id} {case.date_of(days[-1])} {history.weights_kg[days[-1]]:.1f}"
    return digest(last) % _CHECK_VALUES


def _released_anchors(
    schedule: Schedule, events: Mapping[str, CalendarEvent]
) -> tuple[dict[str, date], int]:
    """The first release recorded no origin, so try starts until an id fits. Also counts people."""
    first_days: dict[str, date] = {}
    for event in events.values():
        first_days.setdefault(event.title.partition(": ")[2], event.start)
    anchors = {}
    for outlook in schedule.outlooks:
        id, start = outlook.id, outlook.case.start
        starts = [start] if start else []
        labels = (printable(outlook.case.participant.label), printable(id))
        if first := first_days.get(labels[0]) or first_days.get(labels[1]):
            starts += [first - timedelta(n) for n in range(schedule.project.programme.days + 1)]
        if anchor := next((day for day in starts if event_uid(id, day, 1) in events), None):
            anchors[person_key(id)] = anchor
    return anchors, len(first_days)
