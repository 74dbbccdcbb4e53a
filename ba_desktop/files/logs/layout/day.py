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
from ba_desktop.files.logs.vocabulary import DAYS_AGO

_LATEST_REPORT_DAYS = 31


def settle_days(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    """Drop dates that never change for a person, and put a form's time below the day reported."""
    evidence, dates = Evidence(columns, table), having(columns, Meaning.DATE)
    if len(dates) > 1 and not any(column.heading.number for column in dates):
        days = {column: evidence.days(column) for column in dates}
        fixed = [a for a in dates if any(evidence.is_fixed(days[a], days[b]) for b in dates)]
        columns = reassigned(columns, fixed, Meaning.IGNORED)
    stamps = [c for c in having(columns, Meaning.DATE, Meaning.SUBMITTED) if _is_stamp(c, table)]
    if not stamps:
        return columns
    reported = [
        column
        for column in columns
        if column not in stamps and _is_reported(column, stamps[0], evidence, table)
    ]
    if not reported:
        unused = having(columns, Meaning.SUBMITTED)
        if any(column.fit < HeadingMatch.LOOSE for column in having(columns, Meaning.DATE)):
            return reassigned(columns, unused, Meaning.IGNORED, HeadingMatch.EXACT)
        return reassigned(columns, unused[-1:], Meaning.DATE)
    if not any(one.meaning is Meaning.DATE and one.fit < HeadingMatch.POOR for one in reported):
        columns = reassigned(columns, reported, Meaning.DATE, HeadingMatch.LOOSE)
    columns = reassigned(columns, stamps[1:], Meaning.IGNORED, HeadingMatch.EXACT)
    return reassigned(columns, stamps[:1], Meaning.SUBMITTED)


def _is_stamp(column: LogColumn, table: LogTable) -> bool:
    if column.meaning is Meaning.SUBMITTED or column.counts_in:
        return not column.counts_in
    about_reading = column.heading.says("weight", "steps", "visit") or column.heading.number
    said = column.heading.says("late") or column.has_word("stamp")
    return said and not (about_reading or column.chosen or column.heading.says("other"))


def _is_reported(column: LogColumn, stamp: LogColumn, evidence: Evidence, table: LogTable) -> bool:
    """Whether a column's days are mostly that of the stamp, or a little before it."""
    if not (column.meaning is Meaning.DATE or column.unclaimed) or column.day is not None:
        return False
    cells = table.sample(column.index)
    if contents.mostly(cells, lambda cell: phrase_of(cell) in DAYS_AGO):
        return True
    if column.heading.says("other", "late") or not contents.like_dates(cells, not column.unclaimed):
        return False
    if column.fit <= HeadingMatch.EXACT:
        return True
    given = evidence.filled(column)
    lags = (
        (evidence.days(stamp, one) - evidence.days(column, other))[given]
        for one in DateOrder
        for other in DateOrder
    )
    return bool(given.any()) and any(
        np.mean((lag >= -1) & (lag <= _LATEST_REPORT_DAYS)) > 0.8 and np.nanmin(lag) <= 7
        for lag in lags
    )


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
        return best, [which_of("Which column is the day of each reading", rivals, Meaning.DATE)]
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
