"""Gathering the tables of one import into one log and one roster."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.roster.group_names import mistyped_classes, slip_text, spelt_alike
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.words import listing
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.merging.daily import Daily
from ba_desktop.files.logs.merging.entries import Details, Entries, as_participant, entries_of
from ba_desktop.files.logs.merging.future import without_stray_dates
from ba_desktop.files.logs.merging.result import Import
from ba_desktop.files.logs.merging.reused_ids import reused_ids
from ba_desktop.files.logs.merging.spellings import same_people
from ba_desktop.files.logs.notices import Notice, Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.placed import Readings
from ba_desktop.files.logs.vocabulary import words_of

_ENOUGH_TO_ENROL = frozenset(Participant.model_fields) - {
    "own_fields",
    "past_fields",
    "notes",
    "attempts",
    "payer",
}


class Merger:
    """`known` are the project's names by id, and `earlier` is its log."""

    def __init__(self, known: Mapping[str, str], earlier: Log, today: date) -> None:
        self._known, self._earlier, self._today = known, earlier, today
        self._names = dict(known)
        self._contexts: list[Context] = []
        self._readings: list[Readings] = []
        self._by_id: Entries = defaultdict(list)
        self._by_name: Entries = defaultdict(list)
        self._undated: set[str] = set()

    def add_file(self, tables: Sequence[tuple[Context, Sequence[Readings], Details]]) -> None:
        """Someone whose id already belongs to a person of another name is kept apart."""
        names = {id: d["name"] for *_, people in tables for id, d in people.items() if "name" in d}
        apart = reused_ids(names, self._names)
        for id, new in apart.items():
            tables[0][0].note(
                Verdict.DOUBTFUL,
                f"{quoted(id)} is {names[id]} here, but was {self._names[id]} before. "
                f"They are kept as two people, and this one has the id {quoted(new)}.",
            )
        self._names |= {apart.get(id, id): name for id, name in names.items()}
        for context, readings, people in tables:
            if apart:
                readings = [part.with_ids(apart) for part in readings]
                people = {apart.get(id, id): given for id, given in people.items()}
                context.left = {apart.get(id, id): words for id, words in context.left.items()}
            self._add(context, readings, people)

    def _add(self, context: Context, readings: Sequence[Readings], people: Details) -> None:
        self._contexts.append(context)
        self._readings += readings
        entries = self._by_id if context.layout.column_for(Meaning.PARTICIPANT) else self._by_name
        for id, entry in entries_of(people, readings, context.table.place).items():
            entries[id].append(entry)
        if not (readings or context.layout.is_diary):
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
        roster = self._roster(log, renamed, notices)
        return Import(
            log,
            roster,
            (*strays, *notices, *respelt),
            left=self._left(log, renamed),
            weight_unit=units.pop() if len(units) == 1 else None,
            heights_in_inches=any(context.heights_in_inches for context in self._contexts),
            undated=frozenset(renamed.get(id, id) for id in self._undated),
        )

    def _ids_of_names(self) -> dict[str, str]:
        names = {id: self._names[id] for id in self._by_id if self._names.get(id)}
        namesakes = Counter(names.values())
        return {n: id for id, n in names.items() if namesakes[n] == 1 and n not in self._by_id}

    def _roster(
        self, log: Log, renamed: Mapping[str, str], notices: list[Notice]
    ) -> tuple[Participant, ...]:
        """A list of names, or of ids and remarks, counts only for people known otherwise."""
        people = {*log.frame["participant"].unique(), *self._known}
        people |= {
            renamed.get(id, id)
            for id, entries in self._by_id.items()
            if any(_ENOUGH_TO_ENROL.intersection(entry.details) for entry in entries)
        }
        by_words = _ids_by_words({id: self._names.get(id) or id for id in people})
        gathered: Entries = defaultdict(list)
        strangers: dict[str, list[str]] = defaultdict(list)
        for written, entries in (*self._by_id.items(), *self._by_name.items()):
            id = renamed.get(written, written)
            if found := id if id in people else by_words.get(_words_in(id)):
                gathered[found] += entries
            else:
                strangers[entries[0].place].append(quoted(written))
        for place, ids in strangers.items():
            reason = f"The details of {listing(ids)} were left out, because they have no records."
            notices.append(Notice(Verdict.SKIPPED, place, reason))
        roster = [as_participant(id, entries) for id, entries in gathered.items()]
        for slip, usual in mistyped_classes(roster, ()).items():
            notices.append(Notice(Verdict.ASSUMED, "Classes", slip_text(slip, usual)))
        return tuple(spelt_alike(roster, ()))

    def _left(self, log: Log, renamed: Mapping[str, str]) -> dict[str, str]:
        """A note may be out of date, so it does not count for someone weighed on the last day."""
        said = {
            renamed.get(id, id): w for context in self._contexts for id, w in context.left.items()
        }
        if not said:
            return {}
        frame = log.frame[log.frame["weight_kg"] > 0]
        latest = frame[frame["date"] == frame["date"].max()]
        back = {*latest["participant"]} if frame["date"].nunique() > 1 else set()
        people = {*log.frame["participant"].unique(), *self._known, *self._by_id}
        return {id: words for id, words in said.items() if id in people - back}


def _words_in(name: str) -> tuple[str, ...]:
    """`Lee, Ann` and `Ann Lee` have the same."""
    return tuple(sorted(words_of(name)))


def _ids_by_words(names: Mapping[str, str]) -> dict[tuple[str, ...], str]:
    """Without namesakes."""
    words = {id: _words_in(name) for id, name in names.items()}
    namesakes = Counter(words.values())
    return {key: id for id, key in words.items() if namesakes[key] == 1}
