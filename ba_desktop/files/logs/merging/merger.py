"""Gathering the tables of one import into one log and one roster."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any

from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.participant import Participant
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.merging.daily import Daily
from ba_desktop.files.logs.merging.future import without_stray_dates
from ba_desktop.files.logs.merging.result import Import
from ba_desktop.files.logs.merging.spellings import same_people
from ba_desktop.files.logs.notices import Notice, Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.placed import Readings
from ba_desktop.files.logs.readings.roster import group_key

Details = dict[str, dict[str, Any]]
"""Fields of `Participant`, by id."""


class Merger:
    """`known` are the ids already in the project, and `earlier` is its log."""

    def __init__(self, known: Collection[str], earlier: Log, today: date) -> None:
        self._known, self._earlier, self._today = known, earlier, today
        self._contexts: list[Context] = []
        self._readings: list[Readings] = []
        self._by_id: Details = defaultdict(dict)
        self._by_name: Details = defaultdict(dict)
        self._undated: set[str] = set()

    def add(self, context: Context, readings: Sequence[Readings], people: Details) -> None:
        self._contexts.append(context)
        self._readings += readings
        details = self._by_id if context.layout.one(Meaning.PARTICIPANT) else self._by_name
        for id, given in people.items():
            details[id] |= given
        if not readings:
            self._undated.update(people)

    def merged(self, corrected: Mapping[str, str]) -> Import:
        """`corrected` gives the right id for each that the user says was mistyped."""
        notices = [notice for context in self._contexts for notice in context.notices]
        readings, strays = without_stray_dates(self._readings, self._earlier, self._today)
        renamed, respelt = same_people(
            readings, self._ids_of_names() | dict(corrected), self._known, self._by_id
        )
        respelt += [
            Notice(Verdict.ASSUMED, "Merged ids", f"{quoted(id)} was read as {quoted(kept)}.")
            for id, kept in renamed.items()
            if id in corrected
        ]
        log = Log()
        if readings:
            daily = Daily(readings, renamed, self._earlier)
            log = daily.log()
            notices += daily.notices
        units = {context.weight_unit for context in self._contexts} - {None}
        return Import(
            log,
            self._roster(log, renamed),
            (*strays, *notices, *respelt),
            left=self._left(log, renamed),
            weight_unit=units.pop() if len(units) == 1 else None,
            heights_in_inches=any(context.heights_in_inches for context in self._contexts),
            undated=frozenset(renamed.get(id, id) for id in self._undated),
        )

    def _ids_of_names(self) -> dict[str, str]:
        names = {id: given["name"] for id, given in self._by_id.items() if "name" in given}
        namesakes = Counter(names.values())
        return {n: id for id, n in names.items() if namesakes[n] == 1 and n not in self._by_id}

    def _roster(self, log: Log, renamed: Mapping[str, str]) -> tuple[Participant, ...]:
        # A list of names and ages is a roster only if those people have logs.
        logged = {*log.frame["participant"].unique(), *self._known} if self._by_name else set()
        named = {id: d for id, d in self._by_name.items() if renamed.get(id, id) in logged}
        details: Details = defaultdict(dict)
        for id, given in (*self._by_id.items(), *named.items()):
            details[renamed.get(id, id)] |= given
        _spell_groups_alike(details)
        return tuple(Participant(id=id, **given) for id, given in details.items())

    def _left(self, log: Log, renamed: Mapping[str, str]) -> dict[str, str]:
        """A note may be out of date, so it does not count for someone weighed on the last day."""
        said = {renamed.get(id, id): w for one in self._contexts for id, w in one.left.items()}
        if not said:
            return {}
        frame = log.frame[log.frame["weight_kg"] > 0]
        latest = frame[frame["date"] == frame["date"].max()]
        back = {*latest["participant"]} if frame["date"].nunique() > 1 else set()
        people = {*log.frame["participant"].unique(), *self._known, *self._by_id}
        return {id: words for id, words in said.items() if id in people - back}


def _spell_groups_alike(details: Details) -> None:
    """Give each class and each coach the spelling that it first had."""
    spellings: dict[tuple[str, str], str] = {}

    def respelt(given: Mapping[str, Any]) -> dict[str, str]:
        return {
            field: spellings.setdefault((field, group_key(given[field])), given[field])
            for field in ("class_name", "coach")
            if field in given
        }

    for given in details.values():
        given |= respelt(given)
        if stays := given.get("past_classes"):
            given["past_classes"] = tuple(stay.changed(**respelt(dict(stay))) for stay in stays)
