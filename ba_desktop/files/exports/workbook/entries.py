"""Reading the rows that staff can type in, and finding which exported visit each one was."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from ba_desktop.core.errors import InputError
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import listing, long_date
from ba_desktop.files.exports.workbook import cells, layout
from ba_desktop.files.exports.workbook.cells import Directory, NotUnderstood
from ba_desktop.files.exports.workbook.grids import Grid, read_grids
from ba_desktop.files.exports.workbook.stamp import Exported, Stamp

_NEEDED = {
    layout.VISITS: (layout.PARTICIPANT, layout.DAY, layout.STATUS),
    layout.WEIGH_INS: (layout.PARTICIPANT, layout.DAY, layout.WEIGHT),
}
_READ = (
    *_NEEDED[layout.VISITS],
    layout.NAME,
    layout.NUMBER,
    layout.WEIGHT,
    layout.NOTE,
    layout.TYPE,
)
_KNOWN = (*_READ, layout.CLASS, layout.COACH, layout.REASON)
_WEIGHT_TITLE = re.compile(r"weight\W*(kg|lb|st)s?\W*", re.IGNORECASE)


class UnreadEntry(NamedTuple):
    """Something in the workbook that is not imported."""

    place: str
    text: str


@dataclass(frozen=True)
class Entry:
    """A row. With a `fault`, only `id` and `number` are known."""

    sheet: str
    row: int
    id: str
    number: str = ""
    day: date | None = None
    status: str = ""
    kg: float | None = None
    note: str = ""
    fault: str = ""
    was: Exported | None = None
    kind: str = ""
    """As typed."""
    class_name: str = ""

    @property
    def kind_key(self) -> str:
        """The same for two rows of one kind. A kind that was rubbed out is the one exported."""
        return (self.kind or cells.text_of(self.was.kind if self.was else "")).casefold()

    @property
    def has_new_kind(self) -> bool:
        return self.kind_key != cells.text_of(self.was.kind if self.was else "").casefold()

    @property
    def place(self) -> str:
        return f"{self.sheet}, row {self.row}"


@dataclass(frozen=True)
class Contents:
    stamp: Stamp
    sheets: dict[str, Grid]

    @staticmethod
    def read(path: Path) -> Contents:
        wanted = layout.STAMP, *_NEEDED, layout.CLASSES, layout.WEEKS, layout.GOALS
        sheets = read_grids(path, wanted)
        stamp = Stamp.from_cells((row[0] for row in sheets.get(layout.STAMP, {}).values()), path)
        if layout.VISITS not in sheets and layout.WEIGH_INS not in sheets:
            raise InputError(
                f"{path} has no sheet called {layout.VISITS} or {layout.WEIGH_INS}. "
                "If they were renamed, give them their names back."
            )
        return Contents(stamp, sheets)

    def entries(self, directory: Directory) -> tuple[list[Entry], list[UnreadEntry]]:
        entries: list[Entry] = []
        problems = [
            UnreadEntry(title, "Changes to this sheet are not read. Only the yellow cells are.")
            for title in self.stamp.checksums
            if title in self.sheets and self.stamp.is_changed(title, self.sheets[title].values())
        ]
        for title in _NEEDED:
            try:
                found = list(_entries(title, self.sheets.get(title), directory, problems))
            except NotUnderstood as fault:
                problems.append(UnreadEntry(title, str(fault)))
            else:
                entries += self._matched(found, problems) if title == layout.VISITS else found
        return entries, problems + list(self._changed_classes(entries))

    def _changed_classes(self, entries: list[Entry]) -> Iterator[UnreadEntry]:
        for row in entries:
            exported = cells.text_of(self.stamp.classes.get(row.id))
            if row.id and row.class_name.casefold() not in ("", exported.casefold()):
                yield UnreadEntry(
                    row.place,
                    f"The class of {row.id} is not changed to “{row.class_name}”. "
                    "Move people between classes on the Classes page.",
                )

    def _matched(self, entries: list[Entry], problems: list[UnreadEntry]) -> list[Entry]:
        """Rows are known by their participant and number, never by their place on the sheet."""
        left = {id: list(visits) for id, visits in self.stamp.visits.items()}
        tests: Sequence[Callable[[Entry, Exported], bool]] = (
            lambda row, was: (
                (row.number, row.day, row.kind) == (str(was.number), was.day, was.kind)
            ),
            lambda row, was: (row.number, row.day) == (str(was.number), was.day),
            lambda row, was: row.number == str(was.number),
            lambda row, was: (row.day, row.kind) == (was.day, was.kind),
            lambda row, was: row.day == was.day,
        )
        for same in tests:
            for at, row in enumerate(entries):
                own = () if row.was else left.get(row.id, ())
                if was := next((visit for visit in own if same(row, visit)), None):
                    entries[at] = replace(row, was=was)
                    left[row.id].remove(was)
        if gone := [f"{id} on {long_date(visit.day)}" for id, own in left.items() for visit in own]:
            cure = "To cancel one, keep its row and choose Cancelled."
            problems.append(
                UnreadEntry(layout.VISITS, f"No row is left for {listing(gone)}. {cure}")
            )
        return entries


def _entries(
    title: str, rows: Grid | None, directory: Directory, problems: list[UnreadEntry]
) -> Iterator[Entry]:
    if rows is None:
        raise NotUnderstood("This sheet is missing. If it was renamed, give it its name back.")
    top, places, unit = _header(title, rows, problems)
    for number, row in rows.items():
        values = {name: row[places[name]] if name in places else "" for name in _KNOWN}
        given = {name for name in _READ if cells.text_of(values[name])}
        if title == layout.WEIGH_INS or number < top:
            given &= {layout.WEIGHT, layout.NOTE}
        if number == top or not given:
            continue
        entry = Entry(title, number, "", cells.text_of(values[layout.NUMBER]))
        try:
            id = directory.id_of(values[layout.PARTICIPANT], values[layout.NAME])
            entry = replace(entry, id=id)
            yield replace(
                entry,
                day=cells.day_of(values[layout.DAY]),
                status=cells.status_of(values[layout.STATUS]),
                kg=cells.kg_of(values[layout.WEIGHT], unit),
                note=cells.text_of(values[layout.NOTE]),
                kind=cells.text_of(values[layout.TYPE]),
                class_name=cells.text_of(values[layout.CLASS]),
            )
        except NotUnderstood as fault:
            yield replace(entry, fault=str(fault))


def _header(
    title: str, rows: Grid, problems: list[UnreadEntry]
) -> tuple[int, dict[str, int], WeightUnit]:
    """The header's row, each known column's place, and the unit. Columns may have been moved."""
    known = {name.casefold(): name for name in _KNOWN if name != layout.WEIGHT}
    known |= {old.casefold(): name for old, name in layout.EARLIER_HEADINGS.items()}
    for number, row in rows.items():
        if layout.PARTICIPANT.casefold() not in (cells.text_of(cell).casefold() for cell in row):
            continue
        places: dict[str, int] = {}
        unit, unread = WeightUnit.KG, []
        for place, heading in enumerate(map(cells.text_of, row)):
            weight = _WEIGHT_TITLE.fullmatch(heading)
            name = layout.WEIGHT if weight else known.get(heading.casefold())
            if name and name not in places:
                places[name] = place
                unit = WeightUnit(weight[1].lower()) if weight else unit
            elif any(cells.text_of(below[place]) for at, below in rows.items() if at > number):
                unread.append(f"“{heading}”" if heading else "a column with no heading")
        if all(name in places for name in _NEEDED[title]):
            if unread:
                problems.append(UnreadEntry(title, f"What is in {listing(unread)} is not read."))
            return number, places, unit
    raise NotUnderstood(
        f"The headings {listing(_NEEDED[title])} were not all found, so nothing on this sheet "
        "was read. Put them back as they were exported."
    )
