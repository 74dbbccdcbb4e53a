"""The columns that hold no readings: ways to reach someone, notes, topics and own fields."""

from __future__ import annotations

import re

import pandas as pd

from ba_desktop.clinic.records.roster.stated_statuses import stated_kind
from ba_desktop.files.logs.amounts import is_gap, is_number, phrase_of, read_outcome
from ba_desktop.files.logs.answers import DETAILS, PERSONAL, Meaning
from ba_desktop.files.logs.headings import HeadingMatch
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.layout.columns import LogColumn, having, reassigned
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.vocabulary import ABOUT_CALLS, DETAIL_HEADINGS, KINDS, TOPIC
from ba_desktop.programme.contact_words import names_a_call, names_a_session

_MOST_STATUSES = 200
_PHONE = re.compile(r"\+?(?:[ ().-]*\d){7,15}\b.*")
_WORKED_OUT = re.compile(
    r"^(\d+ %.*|% ?(w\w+)?|total|average|avg)$|\b(lost|loss|change|diff\w*|to go)\b"
)


def find_topics(columns: list[LogColumn]) -> list[LogColumn]:
    free = having(columns, Meaning.IGNORED, Meaning.VISIT, Meaning.NAME)
    topics = [column for column in free if TOPIC.fullmatch(phrase_of(column.title))]
    return reassigned(columns, topics[-1:], Meaning.TOPIC)


def find_kinds(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """In a register, the column that tells calls from sessions, whatever its heading."""
    is_register = having(columns, Meaning.VISIT) and having(columns, Meaning.DATE)
    if not is_register or having(columns, Meaning.CONTACT):
        return columns
    for column in having(columns, Meaning.IGNORED, Meaning.VISIT):
        if column.chosen or column.day is not None or column.heading.says("other"):
            continue
        cells = [cell for cell in table.cells(column.index).distinct if not is_gap(cell)]
        if not contents.like_kinds(cells) or any(read_outcome(cell) is not None for cell in cells):
            continue
        names = list(map(text_of, cells))
        is_headed = bool({*KINDS, "kind"}.intersection(phrase_of(column.title).split()))
        has_classes = any(name.casefold() in ("class", "session", "group") for name in names)
        if any(map(names_a_call, names)) and (
            has_classes or (is_headed and any(map(names_a_session, names)))
        ):
            return reassigned(columns, [column], Meaning.CONTACT)
    return columns


def is_about_calls(columns: list[LogColumn], table: LogTable) -> bool:
    labels = [*table.titles, *(column.title for column in having(columns, Meaning.DATE))]
    return any(ABOUT_CALLS.search(phrase_of(label)) for label in labels)


def is_diary(columns: list[LogColumn], table: LogTable) -> bool:
    """Whether each row says what happened to someone on a day, as a log of calls or notes does."""
    who = _who(columns)
    if who is None or not having(columns, Meaning.DATE) or having(columns, *DETAILS):
        return False
    has_notes = any(_detail_in(column, table) is Meaning.NOTE for column in columns)
    repeats = len(table.cells(who.index).distinct) < len(table.rows)
    is_dated_plainly = any(c.heading.concepts == {"date"} for c in having(columns, Meaning.DATE))
    return is_about_calls(columns, table) or (has_notes and (repeats or is_dated_plainly))


def name_details(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """Give a meaning to each unused column that says something about the row's person."""
    who = _who(columns)
    if who is None:
        return columns
    is_diary_or_log = bool(having(columns, Meaning.DATE))
    unused = [Meaning.IGNORED] if is_diary_or_log else [Meaning.IGNORED, Meaning.TIME]
    for column in having(columns, *unused):
        if not column.title or column.day is not None or column.numbered_period:
            continue
        meaning = _detail_in(column, table)
        if meaning in PERSONAL and having(columns, meaning):
            meaning = None
        if meaning is None and (
            _describes_people(column, who, table, is_diary_or_log) or _states_status(column, table)
        ):
            meaning = Meaning.OWN_FIELD
        if meaning:
            columns = reassigned(columns, [column], meaning, HeadingMatch.LIKELY)
    return columns


def _who(columns: list[LogColumn]) -> LogColumn | None:
    return next(iter(having(columns, Meaning.PARTICIPANT) or having(columns, Meaning.NAME)), None)


def _detail_in(column: LogColumn, table: LogTable) -> Meaning | None:
    phrase = phrase_of(column.title)
    for name, pattern in DETAIL_HEADINGS.items():
        if pattern.fullmatch(phrase):
            meaning, cells = Meaning(name), table.sample(column.index)
            if meaning is not Meaning.PHONE or contents.mostly(cells, _is_phone_number):
                return meaning
    return None


def _states_status(column: LogColumn, table: LogTable) -> bool:
    """Such a column is kept even if it changes from row to row."""
    cells = table.cells(column.index).distinct[:_MOST_STATUSES]
    return any(stated_kind(column.title, text_of(cell)) for cell in cells)


def _is_phone_number(cell: Cell) -> bool:
    return bool(_PHONE.search(text_of(cell)))


def _describes_people(column: LogColumn, who: LogColumn, table: LogTable, is_log: bool) -> bool:
    """Whether each person has one value in it, which is not worked out from their readings.

    In a log it must also tell people apart, and be no number beside someone's only reading.
    """
    is_numeric = contents.mostly(
        table.sample(column.index), lambda c: is_number(text_of(c).rstrip("%"))
    )
    if is_numeric and _WORKED_OUT.search(phrase_of(column.title)):
        return False
    cells, people = table.cells(column.index), table.cells(who.index)
    given = ~cells.map(is_gap, bool) & people.filled
    values = pd.Series(cells.codes[given]).groupby(people.codes[given])
    if not given.any() or values.nunique().max() > 1:
        return False
    if table.source.describes_people:
        return True
    is_measured = values.size().max() == 1 and column.heading.says("other")
    return not is_log or (values.first().nunique() > 1 and not is_measured)
