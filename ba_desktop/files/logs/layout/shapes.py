"""Meanings that only the shape of the whole table gives away, where headings do not."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ba_desktop.files.logs.amounts import is_number, phrase_of, read_weight
from ba_desktop.files.logs.answers import DETAILS, MEASURES, Answers, Meaning
from ba_desktop.files.logs.dates import find_date, is_date, is_period, read_moment
from ba_desktop.files.logs.headings import HeadingMatch, read_heading
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.layout.columns import (
    LogColumn,
    having,
    headed_columns,
    reassigned,
)
from ba_desktop.files.logs.layout.counted import find_counted_headings, find_counter
from ba_desktop.files.logs.layout.evidence import Evidence
from ba_desktop.files.logs.layout.qualifiers import (
    find_measure,
    find_site,
    find_statuses,
    find_units,
)
from ba_desktop.files.logs.layout.wide import across_dates, across_people
from ba_desktop.files.logs.sheet import text_of
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.vocabulary import HOURS, words_of

_ADDRESS = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_STAFF = {"coach", "staff", "nurse", "doctor", "provider", "by", "emergency", "kin", "gp"}


def read_columns(table: LogTable, answers: Answers) -> list[LogColumn]:
    """Each column with the meaning that it could have. Rivals for one meaning are settled later."""
    columns = [_as_chosen(column, table, answers) for column in headed_columns(table)]
    for infer in (
        _find_split_names,
        find_units,
        _find_dates,
        _find_addresses,
        find_counted_headings,
        find_counter,
        find_measure,
        across_dates,
        across_people,
        _name_values,
        _name_parts_of_days,
        _date_in_title if table.headed else _without_header,
        _find_parts_of_days,
        find_statuses,
        find_site,
    ):
        columns = infer(columns, table)
    return columns


def _as_chosen(column: LogColumn, table: LogTable, answers: Answers) -> LogColumn:
    choice = answers.choice_for(table.signature, column.index, column.title)
    if choice is None:
        return column
    unit = choice.unit or column.unit
    return replace(column, meaning=choice.meaning, fit=HeadingMatch.CHOSEN, unit=unit)


def _find_split_names(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """`First` beside `Last`, with words under both."""
    parts = [
        column
        for column in columns
        if phrase_of(column.title) in ("first", "last")
        if contents.mostly(table.sample(column.index), lambda cell: text_of(cell)[0].isalpha())
    ]
    return reassigned(columns, parts, Meaning.NAME) if len(parts) == 2 else columns


def _find_addresses(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """An e-mail address names a person, if nothing better does."""
    addresses = [
        column
        for column in having(columns, Meaning.IGNORED)
        if _STAFF.isdisjoint(words_of(column.title))
        if contents.mostly(table.sample(column.index), lambda c: _ADDRESS.fullmatch(text_of(c)))
    ]
    return reassigned(columns, addresses, Meaning.PARTICIPANT, HeadingMatch.POOR)


def _name_parts_of_days(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """`Morning` and `Evening` hold what the title over them says."""
    parts = [c for c in columns if c.unclaimed and c.has_word("part of day")]
    if len(parts) < 2 or having(columns, Meaning.STEPS, Meaning.WEIGHT):
        return columns
    for title in map(read_heading, [parts[0].group, *table.titles]):
        if title.says("steps") != title.says("weight"):
            return reassigned(
                columns, parts, Meaning.STEPS if title.says("steps") else Meaning.WEIGHT
            )
    return columns


def _find_parts_of_days(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """A column of `AM` and `PM` gives the time, where the dates do not."""
    dates = having(columns, Meaning.DATE)
    if not dates or having(columns, Meaning.TIME):
        return columns
    if any(read_moment(cell).seconds > 0 for cell in table.sample(dates[0].index)):
        return columns
    parts = [
        column
        for column in having(columns, Meaning.IGNORED)
        if contents.mostly(table.sample(column.index), lambda c: phrase_of(c) in HOURS, 0.9)
    ]
    return reassigned(columns, parts[:1], Meaning.TIME, HeadingMatch.LOOSE)


def _find_dates(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """A column of dates needs no heading, and `startDate` may be each reading's."""
    if any(column.day is not None for column in columns):
        return columns
    if (stamps := having(columns, Meaning.SUBMITTED)) and not having(columns, Meaning.DATE):
        return reassigned(columns, stamps[-1:], Meaning.DATE)
    if not any(column.fit < HeadingMatch.POOR for column in having(columns, Meaning.DATE)):
        parts = {column.meaning for column in columns} >= {Meaning.YEAR, Meaning.MONTH}
        if parts and any(column.heading.concepts == {"day"} for column in columns):
            return [c.meant(Meaning.DATE) if c.heading.concepts == {"day"} else c for c in columns]
        starts = having(columns, Meaning.START)
        if any(_dates_each_reading(start, columns, table) for start in starts):
            return reassigned(columns, starts, Meaning.DATE)
        columns = [
            column.meant(Meaning.DATE, HeadingMatch.LOOSE)
            if column.unclaimed and contents.like_dates(table.sample(column.index), headed=False)
            else column
            for column in columns
        ]
    if (
        not having(columns, Meaning.DATE)
        and not columns[0].title
        and having(columns, Meaning.VALUE, Meaning.STEPS)
    ):
        periods = contents.mostly(table.sample(columns[0].index), is_period)
        return (
            [columns[0].meant(Meaning.DATE, HeadingMatch.POOR), *columns[1:]]
            if periods
            else columns
        )
    return [
        column.meant(Meaning.TIME, HeadingMatch.LOOSE) if _unnamed_times(column, table) else column
        for column in columns
    ]


def _unnamed_times(column: LogColumn, table: LogTable) -> bool:
    if column.title or not column.unclaimed:
        return False
    cells = table.sample(column.index)
    return contents.like_times(cells) and not contents.mostly(cells, is_number)


def _dates_each_reading(start: LogColumn, columns: list[LogColumn], table: LogTable) -> bool:
    """A person's own start is the same on all their rows."""
    if not having(columns, *MEASURES, Meaning.VALUE):
        return False
    if not having(columns, Meaning.PARTICIPANT, Meaning.NAME) and len(table.rows) == 1:
        return True
    evidence = Evidence(columns, table)
    clocks = (table.sample(column.index) for column in having(columns, Meaning.TIME))
    timed = any(not contents.mostly(cells, is_number) for cells in clocks)
    return evidence.repeats(evidence.people) and (timed or evidence.varies_for_someone(start))


def _name_values(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """A column called `value` holds what its unit, its neighbour or the file's name says."""
    values = having(columns, Meaning.VALUE) or _lone_numbers(columns, table)
    if not values or having(columns, Meaning.MEASURE):
        return columns
    titles = [read_heading(re.sub(r"[\d-]+", " ", title)) for title in table.titles]
    counted = [title for title in titles if title.says("weight", "steps")]
    meaning = counted[0].meaning if counted else Meaning.IGNORED
    if counted and counted[0].says("weight") and counted[0].says("steps"):
        meaning = Meaning.IGNORED
    for unit in having(columns, Meaning.UNIT):
        weighed = contents.mostly(table.sample(unit.index), lambda c: read_heading(str(c)).unit)
        other = any(title.says("other") for title in titles[-1:])
        if weighed and not other and contents.like_weights(table.sample(values[0].index)):
            meaning = Meaning.WEIGHT
    if having(columns, Meaning.STEP_GOAL) and not any(title.says("other") for title in titles):
        meaning = Meaning.STEPS
    if meaning not in (Meaning.WEIGHT, Meaning.STEPS) or having(columns, meaning):
        meaning = Meaning.IGNORED
    if values[0].unclaimed:
        like = contents.like_weights if meaning is Meaning.WEIGHT else contents.like_steps
        if meaning is Meaning.IGNORED or not like(table.sample(values[0].index)):
            return columns
    fit = HeadingMatch.LOOSE if values[0].unclaimed else HeadingMatch.LIKELY
    return [column.meant(meaning, fit) if column in values else column for column in columns]


def _lone_numbers(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """The only column of numbers, in a table whose headings name no reading."""
    if having(columns, *MEASURES) or not having(columns, Meaning.DATE) or not table.headed:
        return []
    free = [c for c in columns if c.unclaimed and contents.mostly(table.sample(c.index), is_number)]
    return free if len(free) == 1 else []


def _date_in_title(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """A sheet, a block or a file for each day: a row for each person, or for each time."""
    measures = having(columns, *MEASURES)
    if having(columns, Meaning.DATE, *DETAILS) or any(c.day or c.numbered_period for c in measures):
        return columns
    who = having(columns, Meaning.PARTICIPANT, Meaning.NAME)
    if who and len(table.cells(who[0].index).distinct) < len(table.rows) - 1:
        return columns
    # A file's name more often has the day of the export in it.
    *titles, file = table.titles or [""]
    days = [find_date(title)[0] for title in titles if who] + [file] * is_date(file)
    day = next(filter(None, days), None)
    if day is None or not (who or having(columns, Meaning.TIME)):
        return columns
    return [replace(column, day=day) if column in measures else column for column in columns]


def _without_header(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """Ids before the dates, then the first column like weights and the first like steps."""
    dates = having(columns, Meaning.DATE)
    if not dates:
        return columns
    columns = list(columns)
    for at, column in enumerate(columns):
        cells = table.sample(column.index)
        worded = contents.mostly(cells, lambda cell: np.isnan(read_weight(cell).number))
        if not column.unclaimed or not cells:
            continue
        if worded and contents.like_labels(cells):
            continue
        if column.index < dates[0].index or (worded and not having(columns, *MEASURES)):
            meaning = Meaning.PARTICIPANT
        elif contents.like_steps(cells):
            meaning = Meaning.IGNORED if contents.like_calories(cells) else Meaning.STEPS
        else:
            meaning = Meaning.WEIGHT if contents.like_weights(cells) else Meaning.IGNORED
        if not having(columns, meaning) and (meaning is not Meaning.PARTICIPANT or at < 3):
            columns[at] = column.meant(meaning, HeadingMatch.LOOSE)
    return columns
