"""Tables that count time from a start, in a column of numbers or across their headings."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ba_desktop.files.logs.amounts import is_number
from ba_desktop.files.logs.answers import COUNT_UNITS, MEASURES, Meaning, Question, Topic
from ba_desktop.files.logs.elapsed import AT_START, Elapsed, elapsed_in, read_elapsed, unit_counted
from ba_desktop.files.logs.headings import HeadingMatch
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.layout.columns import LogColumn, having, reassigned
from ba_desktop.files.logs.layout.evidence import Evidence
from ba_desktop.files.logs.layout.questions import answer, which_of
from ba_desktop.files.logs.sheet import text_of
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.vocabulary import CONCEPTS, PERIODS, words_of

_MAY_COUNT = (Meaning.IGNORED, Meaning.VISIT, Meaning.MONTH, Meaning.YEAR, Meaning.TIME)
_NO_COUNT = ("other", "elsewhen", "goal", "age", "total", "average", "attended", "steps")
_PLAIN = {"day", "week", "month", "year", "serial", "visit", "time", "start", "filler"}


def find_counted_headings(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """Give each column such as `Week 4` or `weight_6m` its time since the start."""
    # Without a column of people, M01 and M02 are more likely people than months.
    letters = bool(having(columns, Meaning.PARTICIPANT, Meaning.NAME))
    times = {column: time for column in columns if (time := _time_in_heading(column, letters))}
    later = {time for column, time in times.items() if not column.heading.says("start")}
    only_a_start = having(columns, Meaning.START) and not having(columns, Meaning.DATE)
    if len(later) < (1 if only_a_start else 2):
        return columns
    untimed = [column for column in having(columns, *MEASURES) if column not in times]
    if any(column.meaning is other.meaning for column in untimed for other in times):
        # Beside each day's `Weight`, `Weight 7d` is a trend, and no later weight.
        if any(map(Evidence(columns, table).varies_for_someone, having(columns, Meaning.DATE))):
            return columns
        weights = having(columns, Meaning.WEIGHT, Meaning.BASELINE)
        if AT_START not in map(times.get, weights):
            times |= {column: AT_START for column in weights[:1] if column in untimed}
    return [_at(column, times[column]) if column in times else column for column in columns]


def _time_in_heading(column: LogColumn, letters: bool) -> Elapsed | None:
    heading = column.heading
    holds = (*MEASURES, Meaning.BASELINE, Meaning.DATE, Meaning.START)
    if column.day is not None or heading.says("other", "elsewhen"):
        return None
    if heading.says("start"):
        is_ours = column.meaning in holds or heading.says("steps")
    else:
        # `3 months` may be over weights, but `Survey 3m` is not.
        words = {word for word in words_of(column.title) if word.isalpha() and len(word) > 2}
        bare = all(word in PERIODS or word in CONCEPTS or word == "follow" for word in words)
        is_ours = column.meaning in holds or (column.unclaimed and bare)
    if not is_ours:
        return None
    time = read_elapsed(column.title, letters)
    rolling = time and time.unit == "days" and heading.says("average") and time != AT_START
    return None if rolling else time


def _at(column: LogColumn, time: Elapsed) -> LogColumn:
    """The words for its time are not unknown ones, and `steps_bl` are steps like the rest."""
    if column.meaning is Meaning.IGNORED and column.heading.says("steps"):
        column = column.meant(Meaning.STEPS)
    elif column.fit is HeadingMatch.LOOSE and column.heading.says("weight", "steps"):
        column = column.meant(column.meaning)
    return replace(column, elapsed=time)


def find_counter(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """A column of days, weeks or months dates the rows, unless they have dates of their own."""
    if any(column.day is not None or column.elapsed for column in columns):
        return columns
    evidence = Evidence(columns, table)
    counters = [column for column in columns if column.counts_in]
    dates = [c for c in having(columns, Meaning.DATE) if _holds_dates(c, table)]
    if not counters:
        if any(column.chosen or evidence.varies_for_someone(column) for column in dates):
            return columns
        counters = _best(list(_counters(columns, table, evidence)), evidence)
        if not counters or not all(_is_start(c, counters[0], columns, evidence) for c in dates):
            return columns
    if having(columns, Meaning.START):
        columns = reassigned(columns, dates, Meaning.IGNORED)
    else:
        starts = [column for column in dates if not column.heading.says("late")]
        columns = reassigned(reassigned(columns, starts, Meaning.START), dates, Meaning.IGNORED)
    by_index = {counter.index: counter for counter in counters}
    return [by_index.get(column.index, column) for column in columns]


def _best(counters: list[LogColumn], evidence: Evidence) -> list[LogColumn]:
    """The one that tells most rows apart, or the week together with the day of that week."""
    by_unit = {counter.unit: counter for counter in reversed(counters)}
    if {"weeks", "days"} <= by_unit.keys() and np.nanmax(evidence.days(by_unit["days"])) <= 7:
        week, day = by_unit["weeks"], by_unit["days"]
        if evidence.groups([week, day]).max() > evidence.groups([day]).max():
            return [week, day]
    return sorted(counters, key=lambda counter: -evidence.groups([counter]).max())[:1]


def _holds_dates(column: LogColumn, table: LogTable) -> bool:
    parted = column.heading.concepts == {"day"} and column.fit is HeadingMatch.LIKELY
    cells = table.sample(column.index)
    dated = contents.mostly(cells, lambda cell: elapsed_in(cell, "days") is None)
    return not column.counts_in and (parted or dated)


def _counters(columns: list[LogColumn], table: LogTable, evidence: Evidence) -> Iterator[LogColumn]:
    """The columns that could count, each as the column of dates that it would be."""
    for column in having(columns, *_MAY_COUNT, Meaning.DATE):
        if column.chosen and column.meaning is not Meaning.DATE:
            continue
        if column.heading.says(*_NO_COUNT) or column.has_word("no count"):
            continue
        cells = table.sample(column.index)
        labels = {elapsed_in(cell, "days") for cell in cells if not is_number(cell)}
        named = [time.unit for time in labels if time and time != AT_START]
        unit = unit_counted(column.title) or min(named, default=None)
        if unit is None or (column.meaning is Meaning.MONTH and having(columns, Meaning.YEAR)):
            continue
        counts = evidence.counts(column, unit)
        if 2 * np.count_nonzero(~np.isnan(counts)) <= evidence.filled(column).sum():
            continue
        # `Weeks`, with one number for each person, is the length of their programme.
        plain = column.heading.concepts <= _PLAIN or column.has_word("since")
        varies = evidence.varies_for_someone(column)
        singular = unit not in words_of(column.title) or column.has_word("since")
        if (plain and (varies or singular)) or (named and varies) or evidence.rises(counts):
            yield replace(column.meant(Meaning.DATE), unit=unit)


def _is_start(
    dates: LogColumn, counter: LogColumn, columns: list[LogColumn], evidence: Evidence
) -> bool:
    """Whether each person's one date is that of their first count, and serves for the others."""
    anonymous = not having(columns, Meaning.PARTICIPANT, Meaning.NAME)
    if not evidence.varies_for_someone(counter) or (
        anonymous and not dates.heading.says("unknown")
    ):
        return False
    counts, written = evidence.days(counter), evidence.filled(dates)
    return bool(written.mean() > 0.9 or (counts[written] <= max(np.nanmin(counts), 0)).all())


def start_of(columns: list[LogColumn], table: LogTable) -> LogColumn | None:
    """The dates that a table's headings count from. `Day 1` to `Day 7` count from each week's."""
    dates = having(columns, Meaning.START, Meaning.DATE)
    dates = [column for column in dates if column.elapsed in (None, AT_START)]
    evidence = Evidence(columns, table)
    if any(column.elapsed and column.elapsed.unit in ("months", "years") for column in columns):
        dates = [column for column in dates if not evidence.varies_for_someone(column)]

    def demerit(column: LogColumn) -> tuple[bool, bool, HeadingMatch]:
        return not evidence.varies_for_someone(column), column.elapsed is None, column.fit

    return min(dates, key=demerit, default=None)


def counting_questions(columns: list[LogColumn], table: LogTable) -> Iterator[Question]:
    """Which date is the start, and what a column such as `time` counts in."""
    evidence, starts = Evidence(columns, table), having(columns, Meaning.START)
    dates = having(columns, Meaning.DATE)
    across = [column for column in having(columns, *MEASURES) if column.elapsed]
    if across and not starts and len(dates) < len({column.elapsed for column in across}):
        starts = [c for c in dates if c.elapsed is None and c.fit is not HeadingMatch.POOR]
    if across or any(column.counts_in for column in columns):
        days = [evidence.days(column) for column in starts]
        differ = any((np.abs(other - days[0]) > 0).any() for other in days[1:])
        if differ and not any(column.chosen for column in starts):
            yield which_of("Which date is time counted from", starts, Meaning.START)
    elif starts and not any(_holds_dates(column, table) for column in dates):
        for column in sorted(having(columns, *_MAY_COUNT, Meaning.DATE), key=lambda c: c.fit):
            if _may_count(column, table, evidence):
                units = (answer(u.title(), [column], Meaning.DATE, u) for u in COUNT_UNITS[:3])
                text = (
                    f"Its readings have no dates of their own. Does {column.label} count days, "
                    f"weeks or months from {starts[0].label}? If not, add a column of dates."
                )
                yield Question(Topic.COLUMNS, text, options=tuple(units))
                return


def _may_count(column: LogColumn, table: LogTable, evidence: Evidence) -> bool:
    if column.chosen:
        return column.meaning is Meaning.DATE
    whole = contents.mostly(table.sample(column.index), lambda c: text_of(c).isdecimal(), 0.9)
    unheard = not column.heading.says(*_NO_COUNT)
    return whole and unheard and evidence.rises(evidence.counts(column, "days"))
