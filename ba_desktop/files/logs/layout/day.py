"""Which column gives the day of a reading, where a table has several columns of dates."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ba_desktop.files.logs.amounts import phrase_of
from ba_desktop.files.logs.answers import MEASURES, DateOrder, Meaning, Question
from ba_desktop.files.logs.headings import HeadingMatch
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.layout.columns import LogColumn, having, reassigned
from ba_desktop.files.logs.layout.evidence import Evidence
from ba_desktop.files.logs.layout.questions import which_of
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.tables.years import LATEST_REPORT_DAYS
from ba_desktop.files.logs.vocabulary import DAYS_AGO, WEEKDAYS

_WHICH = "Which column is the day of each reading"


def settle_days(
    columns: list[LogColumn], table: LogTable
) -> tuple[list[LogColumn], list[Question]]:
    """Drop dates that never change for a person, and put a form's time below the day reported."""
    evidence, dates = Evidence(columns, table), having(columns, Meaning.DATE)
    if len(dates) > 1 and not any(column.heading.number for column in dates):
        days = {column: evidence.days(column) for column in dates}
        fixed = [a for a in dates if any(evidence.is_fixed(days[a], days[b]) for b in dates)]
        # A form that was caught up on at one sitting has one stamp for many days.
        fixed = [c for c in fixed if not contents.like_stamps(table.sample(c.index))]
        columns = reassigned(columns, fixed, Meaning.IGNORED)
    stamps = [column for column in columns if _is_stamp(column, table)]
    # Beside a stamp with the time of day, `Day being logged` is an answer, whatever its words.
    timed = [column for column in stamps if contents.like_stamps(table.sample(column.index))]
    stamps = timed or [column for column in stamps if not column.heading.says("day")] or stamps
    if not stamps:
        return columns, []
    others = [column for column in columns if column not in stamps and column.day is None]
    reported = [column for column in others if _is_reported(column, stamps[0], evidence, table)]
    if not reported:
        unused = having(columns, Meaning.SUBMITTED)
        dated = [c for c in having(columns, Meaning.DATE) if c.fit < HeadingMatch.LOOSE]
        doubtful = [
            column for column in others if _may_be_reported(column, stamps[0], evidence, table)
        ]
        asked = [which_of(_WHICH, [stamps[0], *doubtful], Meaning.DATE)] if doubtful else []
        if dated:
            columns = reassigned(columns, unused, Meaning.IGNORED, HeadingMatch.EXACT)
        else:
            columns = reassigned(columns, unused[-1:], Meaning.DATE)
        return columns, asked if {*dated} <= {*stamps} else []
    if not any(
        rival.meaning is Meaning.DATE and rival.fit < HeadingMatch.POOR for rival in reported
    ):
        columns = reassigned(columns, reported, Meaning.DATE, HeadingMatch.LOOSE)
    columns = reassigned(columns, stamps[1:], Meaning.IGNORED, HeadingMatch.EXACT)
    return reassigned(columns, stamps[:1], Meaning.SUBMITTED), []


def _is_stamp(column: LogColumn, table: LogTable) -> bool:
    if column.meaning is not Meaning.DATE and not column.unclaimed:
        return column.meaning is Meaning.SUBMITTED
    if column.counts_in or (
        column.unclaimed and not contents.like_stamps(table.sample(column.index))
    ):
        return False
    about_reading = column.heading.says("weight", "steps", "visit") or column.heading.number
    said = column.heading.says("late") or column.has_word("stamp")
    return said and not (about_reading or column.chosen or column.heading.says("other"))


def _is_reported(column: LogColumn, stamp: LogColumn, evidence: Evidence, table: LogTable) -> bool:
    """Whether a column's days are mostly that of the stamp, or a little before it."""
    about_a_day = column.heading.says("day", "date") and not column.heading.says("elsewhen")
    free = column.unclaimed or (column.heading.says("other") and about_a_day)
    if not (column.meaning is Meaning.DATE or (free and not column.chosen)):
        return False
    cells = table.sample(column.index)
    if contents.mostly(cells, lambda cell: phrase_of(cell) in (*DAYS_AGO, *WEEKDAYS)):
        # A weekday that is always the same is that of the person's class.
        changes = about_a_day and evidence.varies_for_someone(column)
        return changes or any(phrase_of(cell) in DAYS_AGO for cell in cells)
    if not contents.like_dates(cells, column.meaning is Meaning.DATE):
        return False
    plain = not column.heading.says("unknown")
    if column.heading.says("other", "late"):
        if not (about_a_day and contents.like_stamps(table.sample(stamp.index))):
            return False
    elif column.fit <= HeadingMatch.EXACT or (about_a_day and (plain or column.has_word("stamp"))):
        return True
    given = evidence.filled(column)
    lags = (
        (evidence.days(stamp, order) - evidence.days(column, other))[given]
        for order in DateOrder
        for other in DateOrder
    )
    return bool(given.any()) and any(
        np.mean((lag >= -1) & (lag <= LATEST_REPORT_DAYS)) > 0.8 and np.nanmin(lag) <= 7
        for lag in lags
    )


def _may_be_reported(
    column: LogColumn, stamp: LogColumn, evidence: Evidence, table: LogTable
) -> bool:
    """Whether it is about a day that changes from row to row, and not in step with the stamp."""
    heading = column.heading
    if (
        column.chosen
        or heading.says("elsewhen", "late", "start")
        or not heading.says("day", "date")
    ):
        return False
    if not evidence.varies_for_someone(column):
        return False
    if contents.like_dates(table.sample(column.index), headed=False):
        return True
    asks = heading.meaning is Meaning.DATE and (
        not heading.says("unknown") or column.has_word("stamp")
    )
    if not (asks and heading.says("day")):
        return False
    lags = evidence.days(stamp) - evidence.counts(column, "days")
    return not evidence.is_steady(lags)


def day_of(
    column: LogColumn, dates: list[LogColumn], columns: list[LogColumn], table: LogTable
) -> tuple[LogColumn, list[Question]]:
    """Which of two or more `dates` go with a column of readings."""
    codes = table.sheet.codes
    rows = table.rows[codes[table.rows, column.index] > 0]

    def demerit(when: LogColumn) -> tuple[object, ...]:
        shared = when.heading.concepts & column.heading.concepts & {"weight", "steps", "visit"}
        matched = shared or (when.heading.tag and when.heading.tag == column.heading.tag)
        sparse = 2 * (codes[rows, when.index] > 0).sum() <= len(rows)
        poor = when.fit is HeadingMatch.POOR
        fit = HeadingMatch.EXACT if when.heading.number and not poor else when.fit
        plain = when.heading.concepts <= {"date", "time", "number"}
        return not when.chosen, sparse, poor, not matched, fit, not plain

    least = min(map(demerit, dates))
    tied = [when for when in dates if demerit(when) == least]
    dates_follow = having(columns, *MEASURES, Meaning.DATE)[0].meaning is not Meaning.DATE
    best = min(tied, key=lambda w: distance(column, w) if dates_follow else distance(w, column))
    alone = len(having(columns, column.meaning)) == 1
    if alone and (rivals := _disagreeing(best, tied, Evidence(columns, table))):
        return best, [which_of(_WHICH, rivals, Meaning.DATE)]
    return best, []


def _disagreeing(best: LogColumn, tied: Sequence[LogColumn], evidence: Evidence) -> list[LogColumn]:
    others = [
        when
        for when in tied
        if when.title != best.title and not when.chosen and when.fit is not HeadingMatch.POOR
        if (np.abs(evidence.days(when) - evidence.days(best)) > 0).any()
    ]
    return sorted([best, *others], key=lambda column: column.index) if others else []


def distance(before: LogColumn, after: LogColumn) -> tuple[bool, int]:
    """Least for the nearest column that is in that order."""
    return before.index > after.index, abs(after.index - before.index)
