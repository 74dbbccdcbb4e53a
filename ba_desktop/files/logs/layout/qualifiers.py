"""Columns that change what the rest of a row means: its unit, measure, status and site.

They are known by their cells, because their headings are often odd or missing.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ba_desktop.files.logs import vocabulary
from ba_desktop.files.logs.amounts import (
    is_gap,
    is_number,
    phrase_of,
    read_flag,
    read_outcome,
    read_unit,
    without_note,
)
from ba_desktop.files.logs.answers import MEASURES, Meaning, Question, Topic
from ba_desktop.files.logs.dates import is_date
from ba_desktop.files.logs.headings import HeadingMatch, read_heading
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.layout.columns import LogColumn, having, reassigned
from ba_desktop.files.logs.layout.evidence import Evidence
from ba_desktop.files.logs.layout.questions import answer, what_is
from ba_desktop.files.logs.notices import quoted
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.tables.table import LogTable

_MOST_WORDS = 2000
_AROUND_A_FLAG = re.compile(
    r"^is(?=del|void|valid|act|cancel)|\b(is|was|has|been|marked|as|flag|ind|indicator|yn|y n|"
    r"record|row|reading|entry|visit|appt|"
    r"appointment|session|at|on|date|time|flg|by \w+)\b"
)
_UNCLEAR_FLAGS = ("active", "", "status", "state", "hidden", "archived", "flagged", "outlier")


def find_units(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """A column of `kg` and `lb` gives units. One of `cm` and `in` is some other column's."""
    units: list[LogColumn] = []
    others: list[LogColumn] = []
    for column in columns:
        cells = set(table.sample(column.index))
        if column.day is not None or not cells:
            continue
        found = sum(bool(read_unit(cell)) for cell in cells)
        spelt_out = any(read_unit(cell) and len(text_of(cell)) > 1 for cell in cells)
        if column.meaning is Meaning.UNIT:
            lengths = {phrase_of(cell) for cell in cells} <= {"cm", "in", "m", "inches", "ft"}
            (units if found else others if lengths else []).append(column)
        elif spelt_out and (found == len(cells) or (column.unclaimed and _are_units(cells))):
            names_someone = column.meaning in (Meaning.PARTICIPANT, Meaning.NAME)
            units += [] if names_someone or column.has_word("initials") else [column]
    if len(units) > 1:
        units = [min(units, key=lambda weight: _distance_from_weights(weight, columns))]
    if units:
        others = [column for column in having(columns, Meaning.UNIT) if column not in units]
    return reassigned(reassigned(columns, others, Meaning.IGNORED), units, Meaning.UNIT)


def _are_units(cells: set[Cell]) -> bool:
    """As in a table of several measures: `kg`, `bpm`, `mmHg`."""
    return len(cells) < 15 and all(len(text_of(c)) <= 9 and not is_number(c) for c in cells)


def _distance_from_weights(unit: LogColumn, columns: list[LogColumn]) -> tuple[bool, float]:
    weights = having(columns, Meaning.WEIGHT, Meaning.VALUE)
    apart = min((abs(unit.index - weight.index - 0.5) for weight in weights), default=0)
    return unit.heading.says("goal", "elsewhen", "other", "start"), apart


def find_measure(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """In a table with a row for each measure: the column that names it, and that of its values."""
    wide = any(
        column.day is not None or (column.elapsed and column.unclaimed) for column in columns
    )
    named = having(columns, Meaning.MEASURE)
    valued = bool(having(columns, Meaning.VALUE))
    dated = wide or bool(having(columns, Meaning.DATE))
    if (
        not named
        and dated
        and (valued or wide or not having(columns, Meaning.WEIGHT, Meaning.STEPS))
    ):
        free = [
            column
            for column in columns
            if column.day is None and not column.chosen and not column.heading.says("other")
            if column.meaning is not Meaning.UNIT
            if contents.like_measures(_words(column, table), headed=valued or not wide)
            or (not wide and _names_weights_loosely(column, table))
        ]
        # Words tell a dosing weight from a measured one, where a code may not.
        named = sorted(free, key=lambda c: -len(table.cells(c.index).distinct))[:1]
    if not named or wide:
        return reassigned(columns, named, Meaning.MEASURE)
    ours = table.cells(named[0].index).map(lambda cell: bool(contents.measure_named(cell)), bool)
    values = [
        column
        for column in columns
        if column is not named[0] and _may_hold_values(column)
        if _holds_numbers(column, table, ours)
    ]
    if not values:
        return columns
    best = min(map(_value_rank, values))
    values = [column for column in values if _value_rank(column) == best]
    losers = [column for column in having(columns, Meaning.VALUE) if column not in values]
    columns = reassigned(columns, losers, Meaning.IGNORED)
    return reassigned(reassigned(columns, named, Meaning.MEASURE), values, Meaning.VALUE)


def _names_weights_loosely(column: LogColumn, table: LogTable) -> bool:
    """Such as `O/E - weight`, again and again among a few other terms."""
    terms = table.cells(column.index).distinct
    named = (contents.measure_named(term) for term in terms[:_MOST_WORDS])
    return 1 < len(terms) <= len(table.rows) / 2 and any(h and h.says("weight") for h in named)


def _may_hold_values(column: LogColumn) -> bool:
    said = column.heading.says("value") and not column.heading.says("elsewhen", "other", "goal")
    return column.meaning is Meaning.VALUE or column.unclaimed or (said and not column.chosen)


def _holds_numbers(column: LogColumn, table: LogTable, rows: np.ndarray) -> bool:
    cells = table.cells(column.index)
    found = [cells[row] for row in np.flatnonzero(rows)[:200].tolist()]
    found = [without_note(cell) for cell in found if not is_gap(cell)]
    if column.meaning is Meaning.VALUE or column.heading.says("value"):
        return contents.mostly(found, is_number, share=0) or contents.like_weights(found)
    return contents.like_weights(found) or contents.like_steps(found)


def _value_rank(column: LogColumn) -> int:
    if column.meaning is Meaning.VALUE and column.fit <= HeadingMatch.EXACT:
        return column.fit - HeadingMatch.EXACT
    reading = {"reading", "measurement", "recorded"}.intersection(phrase_of(column.title).split())
    return 1 if column.heading.says("value") or reading else 2


def find_statuses(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """What became of each appointment, and the flags and words that set a row aside."""
    found = list(columns)
    about_visits = any(
        heading.says("visit")
        for heading in (*(column.heading for column in columns), *map(read_heading, table.titles))
    ) or bool(having(columns, Meaning.CONTACT))
    for at, column in enumerate(columns):
        if column.day is not None or column.numbered_period or column.chosen:
            continue
        if flag := _flag_meaning(column, table):
            found[at] = column.meant(flag)
        elif column.meaning not in (Meaning.IGNORED, Meaning.VISIT):
            continue
        elif _gives_outcomes(column, columns, table, about_visits):
            found[at] = column.meant(Meaning.VISIT, HeadingMatch.EXACT)
        elif column.meaning is Meaning.IGNORED and any(
            sets_row_aside(cell, column) for cell in _words(column, table)
        ):
            found[at] = column.meant(Meaning.STATUS)
    if having(found, Meaning.VISIT) and not having(found, Meaning.DATE):
        booked = [c for c in found if "schedul" in c.title.casefold() and _dated(c, table)]
        found = reassigned(found, booked[:1], Meaning.DATE)
    return found


def sets_row_aside(cell: Cell, column: LogColumn) -> bool:
    phrase = phrase_of(cell)
    if vocabulary.WITHDRAWN_ROW.fullmatch(phrase):
        return "not " not in phrase
    if vocabulary.NOT_MEASURED.fullmatch(phrase):
        return column.has_word("method")
    strict = column.chosen or column.has_word("status") or "flag" in column.title.casefold()
    return strict and bool(vocabulary.BAD_STATUS.fullmatch(phrase))


def _flag_meaning(column: LogColumn, table: LogTable) -> Meaning | None:
    """For a heading such as `IsDeleted` or `No show?`, over ticks or the dates of ticks."""
    phrase = _flag_name(column)
    if phrase == "valid":
        meaning = Meaning.VALID
    elif vocabulary.WITHDRAWN_ROW.fullmatch(phrase) or vocabulary.BAD_STATUS.fullmatch(phrase):
        meaning = Meaning.DELETED
    elif phrase in ("no show", "noshow", "dna", "did not attend", "missed", "absent"):
        meaning = Meaning.NO_SHOW
    elif phrase in ("cancelled", "canceled", "cancel", "cancellation", "rescheduled"):
        meaning = Meaning.CANCELLED
    else:
        return None
    cells = table.sample(column.index)
    ticks = contents.mostly(cells, lambda c: read_flag(c) is not None or is_date(c), share=0.9)
    return meaning if ticks else None


def _flag_name(column: LogColumn) -> str:
    return " ".join(_AROUND_A_FLAG.sub("", phrase_of(column.title)).split())


def _gives_outcomes(
    column: LogColumn, columns: list[LogColumn], table: LogTable, about_visits: bool
) -> bool:
    """`Completed` alone is as likely a form's status as a visit's."""
    if column.heading.says("other", "elsewhen"):
        return False
    if column.has_word("status") and column.heading.says("visit", "attended"):
        return True
    cells = table.sample(column.index)
    spelt = [cell for cell in cells if len(text_of(cell)) > 1 and read_outcome(cell) is not None]
    telling = any(
        read_heading(text_of(cell)).says("attended") or read_outcome(cell) == 0 or cell == "held"
        for cell in set(spelt)
    )
    if column.has_word("status"):
        coded = about_visits and len(set(cells)) > 1 and all(map(is_number, cells))
        only_thing = not having(columns, *MEASURES, Meaning.VALUE)
        booked = only_thing and any(read_outcome(cell) != 1 for cell in set(spelt))
        return coded or (bool(spelt) and (telling or about_visits or booked))
    varied = about_visits and any(read_outcome(cell) != 1 for cell in set(spelt))
    return (telling or varied) and contents.like_marks(cells) and 10 * len(spelt) > len(cells)


def unclear_flags(columns: list[LogColumn], table: LogTable) -> Iterator[Question]:
    """`Active` may be about a person. If it varies for one, it may be about their rows."""
    for column in having(columns, Meaning.IGNORED):
        name = _flag_name(column)
        if column.chosen or name not in _UNCLEAR_FLAGS:
            continue
        if not name and "flag" not in column.title.casefold():
            continue
        marks = {read_flag(cell) for cell in table.sample(column.index)}
        if marks == {True, False} and Evidence(columns, table).varies_for_someone(column):
            yield what_is(
                f"{column.name} marks some rows. What does a yes, a 1 or Active there mean?",
                column,
                {
                    "Skip that row": Meaning.DELETED,
                    "Keep only such rows": Meaning.VALID,
                    "Nothing: keep every row": Meaning.IGNORED,
                },
            )


def unclear_steps(columns: list[LogColumn], table: LogTable) -> Iterator[Question]:
    """Small counts, with no word to say that they are steps, may be calories."""
    guessed = [c for c in having(columns, Meaning.STEPS) if c.fit is HeadingMatch.LOOSE]
    headings = [*(column.heading for column in guessed), *map(read_heading, table.titles)]
    cells = [cell for column in guessed for cell in table.sample(column.index)]
    if contents.like_calories(cells) and not any(heading.says("steps") for heading in headings):
        meanings = {"Steps": Meaning.STEPS, "Calories, or something else": Meaning.IGNORED}
        options = tuple(answer(label, guessed, meaning) for label, meaning in meanings.items())
        text = f"Are numbers such as {quoted(cells[0])} steps or calories?"
        yield Question(Topic.COLUMNS, text, options=options)


def find_site(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    if having(columns, Meaning.SITE):
        return columns
    sites = [
        column
        for column in having(columns, Meaning.IGNORED, Meaning.PARTICIPANT, Meaning.NAME)
        if column.has_word("site") and not column.heading.says("person", "other")
        # A clinic's number for each patient is their id.
        if column.meaning is Meaning.IGNORED or _another_id(column, columns, table)
    ]
    return reassigned(columns, sites[:1], Meaning.SITE)


def _another_id(column: LogColumn, columns: list[LogColumn], table: LogTable) -> bool:
    size = len(table.cells(column.index).distinct)
    others = (c for c in having(columns, Meaning.PARTICIPANT, Meaning.NAME) if c is not column)
    named = "name" in column.title.casefold()
    return any(named or len(table.cells(other.index).distinct) > size for other in others) or (
        "site" in column.title.casefold() and len(having(columns, Meaning.PARTICIPANT)) > 1
    )


def _words(column: LogColumn, table: LogTable) -> list[Cell]:
    distinct = table.cells(column.index).distinct[:_MOST_WORDS]
    return [
        cell
        for cell in distinct
        if isinstance(cell, str) and (len(cell) < 9 or not cell[0].isdigit())
    ]


def _dated(column: LogColumn, table: LogTable) -> bool:
    return contents.like_dates(table.sample(column.index), headed=False)
