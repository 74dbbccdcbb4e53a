"""Each column on its own: what its heading says, and whether its cells bear that out."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from ba_desktop.files.logs.amounts import is_gap, is_number, phrase_of, read_unit
from ba_desktop.files.logs.answers import COUNT_UNITS, GROUPINGS, MEASURES, Meaning
from ba_desktop.files.logs.dates import find_date, is_date
from ba_desktop.files.logs.elapsed import Elapsed
from ba_desktop.files.logs.headings import UNITS, Heading, HeadingMatch, read_heading
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.notices import quoted
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.tables.vendors import squashed
from ba_desktop.files.logs.vocabulary import (
    ACTIVITY_SINCE,
    WEEKDAYS,
    WEEKLY_ACTIVITY,
    WHOLE_HEADINGS,
    WORDS,
    fold,
    words_of,
)

_ID = re.compile(r"(?<![^\W_])[^\W\d_]{0,4}-?\d{1,10}(?![^\W_])")
_COUNTING = {"day", "week", "serial", "value", "total", "average", "filler"}
"""What a row of units may say under a heading of steps."""
_WHOLE = {word: Meaning(name) for name, words in WHOLE_HEADINGS.items() for word in words.split()}


@dataclass(frozen=True, eq=False)
class LogColumn:
    index: int
    title: str
    heading: Heading
    meaning: Meaning
    fit: HeadingMatch
    unit: str | None = None
    day: Cell | None = None
    """The date in its heading, in a table with a column for each date."""
    person: str = ""
    """Whose it is, in a table with a column for each person."""
    group: str = ""
    """What the upper row of the header says over it."""
    elapsed: Elapsed | None = None
    """The time since the start that its heading gives, in a table with a column for each time."""

    def meant(self, meaning: Meaning, fit: HeadingMatch = HeadingMatch.LIKELY) -> LogColumn:
        return self if self.fit is HeadingMatch.CHOSEN else replace(self, meaning=meaning, fit=fit)

    @property
    def name(self) -> str:
        return f"The column {quoted(self.title)}" if self.title else f"Column {self.index + 1}"

    @property
    def chosen(self) -> bool:
        return self.fit is HeadingMatch.CHOSEN

    @property
    def label(self) -> str:
        return quoted(self.title) if self.title else f"column {self.index + 1}"

    def has_word(self, *groups: str) -> bool:
        """Whether its heading has a word from any of these groups of `WORDS`."""
        return any(not WORDS[group].isdisjoint(words_of(self.title)) for group in groups)

    @property
    def unclaimed(self) -> bool:
        """Whether nothing is known for or against it."""
        return self.meaning is Meaning.IGNORED and self.fit is HeadingMatch.POOR

    @property
    def weekday(self) -> int | None:
        return WEEKDAYS.get(fold(self.title).rstrip(".")) if len(self.title) > 2 else None

    @property
    def numbered_period(self) -> bool:
        """Such as `Week 3` or `Session 3`."""
        counted = self.heading.says("day", "week", "month", "visit")
        return self.elapsed is not None or (counted and self.heading.number is not None)

    @property
    def counts_in(self) -> str | None:
        """The unit, if it dates each row by counting from a start."""
        return self.unit if self.meaning is Meaning.DATE and self.unit in COUNT_UNITS else None


def having(columns: list[LogColumn], *meanings: Meaning) -> list[LogColumn]:
    return [column for column in columns if column.meaning in meanings]


def reassigned(
    columns: list[LogColumn],
    some: Collection[LogColumn],
    meaning: Meaning,
    fit: HeadingMatch = HeadingMatch.LIKELY,
) -> list[LogColumn]:
    """`columns`, with a new meaning for `some` of them. What the user chose stays."""
    return [column.meant(meaning, fit) if column in some else column for column in columns]


def id_in(text: str) -> str:
    """Something like `A01` among other words, but not `Week 1` or `Sheet1`."""
    for found in _ID.findall(text):
        if read_heading(found).concepts <= {
            "unknown",
            "number",
            "person",
            "id",
            "serial",
        } | _letter(found):
            return str(found)
    return ""


def is_name(text: str) -> bool:
    """Whether a heading could be a person: `Ann`, `Patient 7` or `A01`."""
    heading = read_heading(text)
    plain = heading.says("unknown") and heading.concepts <= {"unknown", "filler", "number"}
    numbered = heading.number is not None and heading.meaning is Meaning.IGNORED
    return plain or (numbered and heading.says("person")) or id_in(text) == text != ""


def _letter(found: str) -> frozenset[str]:
    """`S01` and `G07` are ids, whatever a lone letter means elsewhere."""
    return read_heading(found).concepts if re.fullmatch(r"\D-?\d+", found) else frozenset()


def headed_columns(table: LogTable) -> list[LogColumn]:
    """The columns that hold anything."""
    used = np.count_nonzero(table.sheet.codes[table.rows], axis=0)
    repeats = Counter(table.headings)
    columns: list[LogColumn] = []
    group: Cell = ""
    for index, (lower, upper) in enumerate(zip(table.headings, _upper_row(table), strict=True)):
        group = upper if upper != "" else group
        if not used[index]:
            continue
        own = read_heading(find_date(lower)[1])
        parts = [lower]
        if is_gap(lower) or lower == upper:
            parts = [upper]
        elif (
            own.concepts <= {*UNITS, "filler"}
            or (own.concepts <= _COUNTING and read_heading(text_of(upper)).says("steps"))
            or find_date(group)[0] is not None
            or (repeats[lower] > 1 and read_heading(text_of(group)).says("goal", "other", "start"))
        ):
            parts = [group, lower]
        elif own.meaning is Meaning.IGNORED and not own.says("other", "elsewhen"):
            above = read_heading(text_of(upper))
            parts = [upper] if above.meaning is Meaning.DATE or above.says("person") else parts
        dated = [find_date(part) for part in parts]
        day = next((day for day, _ in dated if day is not None), None)
        heading = read_heading(words := " ".join(rest for _, rest in dated))
        title = " ".join(text_of(part) for part in parts).strip()
        meaning, fit = heading.meaning, heading.fit
        given = table.source.meanings.get(squashed(title)) or _WHOLE.get(squashed(title))
        leads = not columns and meaning not in (*MEASURES, Meaning.DATE)
        if given := given or (table.source.first_column if leads else None):
            meaning, fit = given, HeadingMatch.EXACT
        elif ACTIVITY_SINCE.fullmatch(phrase_of(words)):
            meaning, fit = Meaning.ACTIVITY_SINCE, HeadingMatch.EXACT
        elif _heads_activity(words, is_dated=day is not None, cells=table.sample(index)):
            meaning, fit = Meaning.ACTIVITY, HeadingMatch.LIKELY
        columns.append(
            LogColumn(index, title, heading, meaning, fit, heading.unit, day, group=text_of(group))
        )
    return [_confirmed(column, table) for column in columns]


def _heads_activity(words: str, is_dated: bool, cells: list[Cell]) -> bool:
    """Under a date in a grid, `Min` is enough."""
    phrase = phrase_of(words)
    is_named = WEEKLY_ACTIVITY.fullmatch(phrase) or (
        is_dated and phrase in ("min", "mins", "minutes")
    )
    return bool(is_named) and (contents.like_minutes(cells) or set(cells) in ({0}, {"0"}))


def _upper_row(table: LogTable) -> list[Cell]:
    """Over a table with its own column of dates, a date is only the day that it was printed."""
    dated = any(
        read_heading(text_of(heading)).meaning is Meaning.DATE
        and contents.like_dates(table.sample(index), headed=True)
        for index, heading in enumerate(table.headings if any(table.over) else ())
    )
    upper = ["" if dated and find_date(cell)[0] is not None else cell for cell in table.over]
    # Where the first of `st` and `lb` has nothing over it, each date is over the second of a pair.
    units = [at for at, cell in enumerate(table.headings) if read_unit(cell)]
    if len(units) > 2 and not any(upper[: units[0] + 1]) and is_date(upper[units[1]]):
        for first, second in zip(units[::2], units[1::2], strict=False):
            upper[first] = upper[second]
    return upper


def _confirmed(column: LogColumn, table: LogTable) -> LogColumn:
    """A heading's meaning stands only if the cells bear it out."""
    meaning, heading = column.meaning, column.heading
    if column.day is not None or meaning is Meaning.IGNORED:
        return column
    cells = table.sample(column.index)
    doubted = column.meant(Meaning.IGNORED, HeadingMatch.POOR)
    if meaning in (Meaning.DATE, Meaning.START):
        if contents.like_dates(cells, headed=not heading.says("other", "unknown")):
            return column
        if heading.says("time") and contents.like_times(cells):
            return column.meant(Meaning.TIME, column.fit)
        if heading.says("weight", "steps") and contents.mostly(cells, is_number):
            return column.meant(Meaning.WEIGHT if heading.says("weight") else Meaning.STEPS)
        if heading.says("weight") and contents.like_weights(cells):
            return column.meant(Meaning.WEIGHT)
        if meaning is Meaning.START and contents.like_weights(cells):
            return column.meant(Meaning.BASELINE, HeadingMatch.LOOSE)
        # Kept as a last resort, so that the refusal can say what is wrong with its dates.
        lost = heading.says("date") and column.fit is HeadingMatch.EXACT and meaning is Meaning.DATE
        return column.meant(Meaning.DATE, HeadingMatch.POOR) if lost and cells else doubted
    if meaning is Meaning.SUBMITTED:
        return column
    about_weight = not heading.says("weight") or column.has_word("method")
    if meaning is Meaning.WEIGHT and about_weight and _has_no_digits(cells):
        return doubted
    if meaning is Meaning.CONTACT:
        if contents.like_ticks(cells):
            return column.meant(Meaning.VISIT)
        return column if contents.like_kinds(cells) else doubted
    if meaning in GROUPINGS:
        return doubted if contents.like_ticks(cells) else column
    if contents.like_dates(cells, headed=False) and meaning is not Meaning.PARTICIPANT:
        if meaning is Meaning.VISIT:
            return column.meant(Meaning.DATE, HeadingMatch.LOOSE)
        return doubted if meaning in MEASURES or meaning is Meaning.MONTH else column
    like = {
        Meaning.VISIT: column.fit > HeadingMatch.EXACT and contents.like_marks,
        Meaning.STEP_GOAL: column.fit > HeadingMatch.EXACT and contents.like_steps,
        Meaning.STEPS: column.fit >= HeadingMatch.LOOSE
        and not column.has_word("part of day", "part of steps")
        and contents.like_steps,
        Meaning.WEIGHT: heading.says("unknown")
        and heading.unit not in ("st", "oz")
        and contents.like_weights,
    }.get(meaning)
    return doubted if like and not like(cells) and not column.numbered_period else column


def _has_no_digits(cells: list[Cell]) -> bool:
    return not any(text_of(cell)[:1].isdigit() for cell in cells)
