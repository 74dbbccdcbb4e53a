"""Reading a calendar by RFC 5545 and 5546, without the library that wrote it."""

import re
from datetime import datetime

_LINE = re.compile(r'([A-Z-]+)((?:;[A-Z-]+=(?:"[^"]*"|[^";:,]*))*):([^\x00-\x1f\x7f]*)')
_TEXT = re.compile(r"(?:[^\\;,]|\\[\\;,nN])*")
_PUBLISHED = {"UID", "DTSTAMP", "DTSTART", "SUMMARY", "SEQUENCE", "ORGANIZER"}


def events_in(path, strict=True):
    """By UID. The first release's files are not `strict`: they have no organiser."""
    content = path.read_bytes()
    assert content.endswith(b"END:VCALENDAR\r\n")
    assert all(len(line) <= 75 and line.decode() for line in content[:-2].split(b"\r\n"))
    calendar, events = {}, {}
    within = calendar
    for line in content[:-2].decode().replace("\r\n ", "").split("\r\n")[1:-1]:
        name, parameters, value = _LINE.fullmatch(line).groups()
        if line == "BEGIN:VEVENT":
            within = {}
        elif line == "END:VEVENT":
            _check_event(within, strict)
            assert events.setdefault(within["UID"], within) is within
        else:
            assert name not in within
            within[name] = _value(name, parameters, value)
    assert (calendar["VERSION"], calendar["METHOD"]) == ("2.0", "PUBLISH")
    assert calendar["PRODID"]
    assert events
    return events


def _value(name, parameters, value):
    if name in ("DTSTART", "DTEND"):
        if parameters == ";VALUE=DATE":
            return datetime.strptime(value, "%Y%m%d").date()
        return datetime.strptime(value, "%Y%m%dT%H%M%S%z").astimezone().replace(tzinfo=None)
    if name in ("SUMMARY", "DESCRIPTION", "X-WR-CALNAME"):
        assert _TEXT.fullmatch(value)
        return re.sub(r"\\(.)", lambda found: "\n" if found[1] in "nN" else found[1], value)
    return value


def _check_event(event, strict):
    assert re.fullmatch(r"\d{8}T\d{6}Z", event["DTSTAMP"])
    assert 0 <= int(event["SEQUENCE"]) < 2**31
    assert event["STATUS"] in ("CONFIRMED", "CANCELLED")
    assert "DTEND" not in event or event["DTEND"] > event["DTSTART"]
    if strict:
        assert event.keys() >= _PUBLISHED
        assert event["ORGANIZER"].startswith("mailto:")
        assert "ATTENDEE" not in event


class CalendarApp:
    """What a calendar shows after importing these files: for each id, its highest revision."""

    def __init__(self, *imports):
        kept = {}
        for uid, event in (pair for events in imports for pair in events.items()):
            if uid not in kept or int(event["SEQUENCE"]) > int(kept[uid]["SEQUENCE"]):
                kept[uid] = event
        standing = [
            (e["DTSTART"], e["SUMMARY"]) for e in kept.values() if e["STATUS"] != "CANCELLED"
        ]
        self.shown = sorted(standing, key=lambda event: (str(event[0]), event[1]))
        self.days = [start for start, _ in self.shown]
