"""Writing the calendar, to RFC 5545 and to the rules of RFC 5546 for publishing."""

from __future__ import annotations

import base64
import re
from datetime import UTC, date, datetime
from pathlib import Path

from icalendar import Calendar, Event, vCalAddress, vText

from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.files.atomic import write_atomically
from ba_desktop.files.exports.calendar.earlier import (
    ORIGIN,
    PRODUCT,
    UNNAMED,
    CalendarOrigin,
    earlier_exports,
)
from ba_desktop.files.exports.calendar.events import CANCELLED, CalendarEvent, events_of
from ba_desktop.files.text import printable

_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
_ORGANISER = "mailto:no-reply@ba-desktop.invalid"
"""A published event must have one. No mail is ever delivered to this reserved domain."""


def write_calendar(
    schedule: Schedule, path: Path, task: Task | None = None, now: datetime | None = None
) -> None:
    """Write an event for each session of a class, and for each contact with one person.

    A moved one keeps its id. One that an accepted plan or an earlier export had is cancelled.
    """
    task, now = task or Task(), (now or datetime.now(UTC)).astimezone(UTC).replace(microsecond=0)
    name, earlier = schedule.project.name, earlier_exports(schedule, path, task)
    origin = CalendarOrigin.of(schedule, earlier.anchors)
    events = {event.uid: event for event in events_of(schedule, origin.anchors)}
    for uid, event in earlier.events.items():
        if uid not in events:
            title = CANCELLED + event.title if event.stands else event.title
            events[uid] = event._replace(title=title, stands=False)
    if not events:
        raise InputError("Nothing has been held or planned, so there is no calendar to write.")

    calendar = Calendar(version="2.0", prodid=PRODUCT, method="PUBLISH")
    calendar["x-wr-calname"] = _EscapedText.of(name or UNNAMED)
    calendar.add(ORIGIN, base64.b64encode(origin.model_dump_json().encode()).decode())
    # Calendars take an update only if this has grown, even when the clock has been put back.
    sequence = max(int((now - _EPOCH).total_seconds()), earlier.sequence + 1)
    for event in task.counting("Writing the calendar", events.values()):
        calendar.add_component(_component(event, name, now, sequence))
    write_atomically(path, calendar.to_ical())


def _component(event: CalendarEvent, programme: str, now: datetime, sequence: int) -> Event:
    takes_time = event.stands and isinstance(event.start, datetime)
    component = Event(uid=event.uid, transp="OPAQUE" if takes_time else "TRANSPARENT")
    component.add("dtstart", _in_utc(event.start))
    if event.end > event.start:
        component.add("dtend", _in_utc(event.end))
    component["summary"] = _EscapedText.of(event.title)
    component.add("status", "CONFIRMED" if event.stands else "CANCELLED")
    component.add("dtstamp", now)
    component.add("sequence", sequence)
    component.add("organizer", vCalAddress(_ORGANISER, params={"CN": "BA Desktop"}))
    if lines := [*filter(None, [programme, *event.notes])]:
        component["description"] = _EscapedText.of(*lines)
    return component


def _in_utc(when: date) -> date:
    """Some calendars take a time without a zone for UTC, and show it hours early or late."""
    return when.astimezone(UTC) if isinstance(when, datetime) else when


class _EscapedText(vText):
    r"""icalendar's own text takes the \N of a name for a new line."""

    @classmethod
    def of(cls, *lines: str) -> _EscapedText:
        return cls("\n".join(map(printable, lines)))

    def to_ical(self) -> bytes:
        return re.sub(r"[\\;,]", r"\\\g<0>", self).replace("\n", r"\n").encode()
