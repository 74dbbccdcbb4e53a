"""The published programmes that are most like this one."""

from __future__ import annotations

from collections.abc import Sequence
from math import log

from ba_desktop.clinic.outcomes.person_records import PersonRecord
from ba_desktop.models.calibration.published import PublishedResult, published_results
from ba_desktop.programme.programme import Programme

_SHOWN = 5
_OTHER_SETTING, _OTHER_MODE = 0.3, 0.3
"""Each counts as much as having a third more contacts."""


def programmes_like(programme: Programme, people: Sequence[PersonRecord]) -> list[PublishedResult]:
    """The nearest in length, contacts, setting and mode, with one result from each study.

    Without a curriculum, the length and the contacts are those that the records show.
    """
    days, contacts = programme.days, len(programme.core_contacts)
    if not contacts:
        spans = [
            (record.last_seen - record.start).days
            for record in people
            if record.last_seen and record.start
        ]
        days = max([days, *spans])
        contacts = max([1, *(len(record.sessions) for record in people)])
    modes = {programme.contacts[series.contact].mode for series in programme.core}

    def distance(result: PublishedResult) -> float:
        return (
            2 * abs(log(result.day / days))
            + abs(log(len(result.weeks) / contacts))
            + _OTHER_SETTING * (programme.setting not in (None, result.setting))
            + _OTHER_MODE * any(mode not in result.kinds for mode in modes)
        )

    nearest: dict[str, PublishedResult] = {}
    for result in sorted((result for result in published_results() if result.weeks), key=distance):
        nearest.setdefault(result.trial, result)
    return list(nearest.values())[:_SHOWN]
