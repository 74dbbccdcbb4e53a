"""What several tables say about one person, put together in the order of their dates."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.files.logs.dates import date_of
from ba_desktop.files.logs.readings.placed import Readings

Details = dict[str, dict[str, Any]]
"""Fields of `Participant`, by id."""


class LoggedEntry(NamedTuple):
    """One table's details of a person, and the dates of their first and last reading in it."""

    details: dict[str, Any]
    place: str
    first: date | None = None
    last: date | None = None


Entries = dict[str, list[LoggedEntry]]


def entries_of(people: Details, readings: Sequence[Readings], place: str) -> dict[str, LoggedEntry]:
    spans = {}
    if people and readings:
        days = pd.Series(np.concatenate([part.days for part in readings]))
        ends = days.groupby(np.concatenate([part.ids for part in readings])).agg(["min", "max"])
        spans = {id: (date_of(first), date_of(last)) for id, first, last in ends.itertuples()}
    return {id: LoggedEntry(details, place, *spans.get(id, ())) for id, details in people.items()}


def as_participant(id: str, entries: Sequence[LoggedEntry]) -> Participant:
    """As if each table had been imported in turn. Only the fields that they give count as set."""
    first, *later = sorted(entries, key=lambda entry: entry.first or date.min)
    person, last = Participant(id=id, **first.details), first.last
    if not later:
        return person
    for entry in later:
        person = person.updated(entry.details, entry.first, last)
        last = max(filter(None, (last, entry.last)), default=None)
    return Participant(**person.model_dump(exclude_defaults=True))
