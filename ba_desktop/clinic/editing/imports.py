"""Adding an import to a project with a record of it, and taking any earlier import out again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from ba_desktop.clinic.records.import_record import DaysByColumn, ImportRecord
from ba_desktop.clinic.records.log import KEYS, Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant

Place = tuple[str, str, date]
"""A cell of the log: its column, id and day."""


def add_import(
    project: Project,
    log: Log,
    roster: Sequence[Participant],
    files: str,
    today: date,
    undated: Collection[str] = (),
) -> Project:
    after = project.with_import(log, roster, undated)
    return with_import_record(project, after, log, [person.id for person in roster], files, today)


def with_import_record(
    project: Project, after: Project, log: Log, ids: Iterable[str], files: str, today: date
) -> Project:
    """`after` is `project` with `log` and the details of these people imported."""
    before = (
        log.frame[KEYS].merge(project.log.frame, "left", KEYS).reindex(columns=log.frame.columns)
    )
    given, added, replaced = {}, {}, {}
    for name in log.frame.columns.drop(KEYS):
        filled, had = log.frame[name].notna(), before[name].notna()
        given[name] = _packed(log.frame.loc[filled, KEYS])
        added[name] = _packed(log.frame.loc[filled & ~had, KEYS])
        differs = filled & had & (log.frame[name].astype(object) != before[name].astype(object))
        for id, day, value in before.loc[differs, [*KEYS, name]].itertuples(index=False):
            replaced[name, id, day.date()] = value
    details, details_before = {}, {}
    for id in ids:
        old, new = project.participant(id), after.participant(id)
        changed = [name for name, value in new if value != getattr(old, name)]
        if changed or id not in project.roster:
            details[id] = Participant(id=id, **{name: getattr(new, name) for name in changed})
        if changed and id in project.roster:
            details_before[id] = Participant(id=id, **{n: getattr(old, n) for n in changed})
    record = ImportRecord(
        files=files,
        imported_on=today,
        given=given,
        added=added,
        replaced=nested_values(replaced),
        details=details,
        details_before=details_before,
    )
    return after.model_copy(update={"imports": (*project.imports, record)})


def remove_import(project: Project, position: int) -> Project:
    """The log becomes what the other imports alone would have made. What staff typed stays."""
    record, later = project.imports[position], list(project.imports[position + 1 :])
    added, replaced = unpacked_places(record.added), replaced_values(record)
    for at, other in enumerate(later):
        # A reading that a later import gave again is now that import's to take back.
        again = unpacked_places(other.given) & (added | replaced.keys())
        if not again:
            continue
        theirs = {place: v for place, v in replaced_values(other).items() if place not in again}
        theirs |= {place: replaced.pop(place) for place in again & replaced.keys()}
        changes = {
            "added": packed_places(unpacked_places(other.added) | (again & added)),
            "replaced": nested_values(theirs),
        }
        later[at], added = other.model_copy(update=changes), added - again
    log = _with_cells(project.log, dict.fromkeys(added) | replaced)
    for at, other in enumerate(later):
        record, later[at] = _handed_on(record, other)
    without = project.model_copy(
        update={"log": log, "imports": (*project.imports[:position], *later)}
    )
    return _with_starts_in_use(_without_details(without, record))


def readings_in(record: ImportRecord) -> int:
    spelt = (days for by_id in record.given.values() for days in by_id.values())
    return sum(int(days.partition(":")[2], 16).bit_count() for days in spelt)


def people_in(record: ImportRecord) -> set[str]:
    return {*record.details, *(id for by_id in record.given.values() for id in by_id)}


def _handed_on(record: ImportRecord, later: ImportRecord) -> tuple[ImportRecord, ImportRecord]:
    """The people whom `record` added and `later` lists again are the later one's to remove."""
    ids = (record.details.keys() - record.details_before.keys()) & people_in(later)
    kept = {id: given for id, given in record.details.items() if id not in ids}
    details = dict(later.details)
    for id in ids:
        blank = Participant(id=id)
        changes = {n: value for n, value in details.get(id, blank) if value != getattr(blank, n)}
        details[id] = record.details[id].changed(**changes)
    before = {id: old for id, old in later.details_before.items() if id not in ids}
    return record.changed(details=kept), later.changed(details=details, details_before=before)


def _without_details(project: Project, record: ImportRecord) -> Project:
    """Details that have been changed since stay."""
    roster = dict(project.roster)
    for id, given in record.details.items():
        new = id not in record.details_before
        if id not in roster:
            continue
        blank, person = Participant(id=id), roster[id]
        old = record.details_before.get(id, blank)
        set_here = [n for n, v in given if v != getattr(blank, n) and v == getattr(person, n)]
        roster[id] = person.changed(**{name: getattr(old, name) for name in set_here})
        if new and roster[id] == blank:
            del roster[id]
    return project.model_copy(update={"roster": roster})


def _with_starts_in_use(project: Project) -> Project:
    """A start that only the removed readings gave is fixed no longer."""
    firsts = {id: project.first_record(project.participant(id)) for id in project.fixed_starts}
    kept = {id: max(project.fixed_starts[id], day) for id, day in firsts.items() if day}
    return project.model_copy(update={"fixed_starts": kept})


def _with_cells(log: Log, cells: dict[Place, Any]) -> Log:
    frame = log.frame.set_index(KEYS)
    changes = pd.DataFrame(list(cells), columns=["column", *KEYS]).astype({"date": "datetime64[s]"})
    changes["value"] = pd.Series(list(cells.values()), dtype=object)
    for name, part in changes.groupby("column"):
        if name in frame:
            rows = frame.index.get_indexer(pd.MultiIndex.from_frame(part[KEYS]))
            values = frame[name].to_numpy(object, copy=True)
            values[rows[rows >= 0]] = part["value"].to_numpy()[rows >= 0]
            frame[name] = values
    return Log(frame.reset_index())


def _packed(rows: pd.DataFrame) -> dict[str, str]:
    """`rows` has a participant and a date."""
    packed, dates = {}, rows["date"].to_numpy("datetime64[D]")
    for id, at in rows.groupby("participant").indices.items():
        first = dates[at].min()
        bits = sum(1 << day for day in (dates[at] - first).astype(int).tolist())
        packed[str(id)] = f"{np.datetime_as_string(first)}:{bits:x}"
    return packed


def packed_places(places: Iterable[Place]) -> DaysByColumn:
    rows = pd.DataFrame(list(places), columns=["column", *KEYS]).astype({"date": "datetime64[s]"})
    return {str(name): _packed(part) for name, part in rows.groupby("column")}


def unpacked_places(days: DaysByColumn) -> set[Place]:
    places = set()
    for name, by_id in days.items():
        for id, spelt in by_id.items():
            first, _, bits = spelt.partition(":")
            start, marks = date.fromisoformat(first), reversed(f"{int(bits, 16):b}")
            places |= {
                (name, id, start + timedelta(n)) for n, bit in enumerate(marks) if bit == "1"
            }
    return places


def replaced_values(record: ImportRecord) -> dict[Place, Any]:
    return {
        (name, id, day): value
        for name, by_id in record.replaced.items()
        for id, by_day in by_id.items()
        for day, value in by_day.items()
    }


def nested_values(values: dict[Place, Any]) -> dict[str, dict[str, dict[date, Any]]]:
    nested: dict[str, dict[str, dict[date, Any]]] = defaultdict(dict)
    for (name, id, day), value in sorted(values.items()):
        nested[name].setdefault(id, {})[day] = value
    return dict(nested)
