"""Which column names the people. Headings rank the candidates, and values strike them out."""

from __future__ import annotations

from dataclasses import replace
from enum import IntEnum

import numpy as np

from ba_desktop.core.arrays import Ints
from ba_desktop.files.logs.amounts import is_number, read_flag, read_mark
from ba_desktop.files.logs.answers import Meaning, Question
from ba_desktop.files.logs.dates import is_date
from ba_desktop.files.logs.headings import HeadingMatch
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.layout.columns import LogColumn, having, id_in, is_name, reassigned
from ba_desktop.files.logs.layout.evidence import Evidence
from ba_desktop.files.logs.layout.questions import answer, what_is, which_of
from ba_desktop.files.logs.sheet import text_of
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.vocabulary import KINDS, words_of

_WHICH = "Which column says whose each row is"


class _Rank(IntEnum):
    PERSON = 0
    """`Participant ID`"""
    RECORD = 1
    """`record_id`, which is a person in a study and a response in a survey."""
    ID = 2
    CODE = 3
    """`Study code`"""
    NAME = 4
    SERIAL = 5
    """`No.`"""
    ADDRESS = 6


def settle_person(
    columns: list[LogColumn], table: LogTable
) -> tuple[list[LogColumn], list[Question]]:
    """Leave one heading as the ids, or none where names or the file's place say who."""
    ids = having(columns, Meaning.PARTICIPANT)
    if chosen := [column for column in ids if column.chosen]:
        return _keeping(chosen[0], columns), []
    contest = _Contest(columns, table)
    left = contest.survivors()
    if not left or all(map(contest.mixes, left)):
        unheaded = contest.unheaded()
        if sure := [column for column in unheaded if contest.is_plainly_people(column)]:
            columns = reassigned(columns, sure[:1], Meaning.PARTICIPANT, HeadingMatch.LOOSE)
            return _keeping(sure[0], columns), []
        if unheaded:
            nobody = answer("None of these", unheaded, Meaning.IGNORED)
            text = f"These may be several people's logs. {_WHICH}"
            return columns, [which_of(text, unheaded, Meaning.PARTICIPANT, nobody)]
    if not left:
        return _keeping(None, columns), []
    best = left[0]
    tied = [c for c in left if _rank(c) == _rank(best) and c.title != best.title]
    if differing := [column for column in tied if not contest.agree(best, column)]:
        return columns, [which_of(_WHICH, [best, *differing], Meaning.PARTICIPANT)]
    if contest.may_number_rows(best):
        text = f"{best.name} has a new number in each row. What does it number?"
        meanings = {"People": Meaning.PARTICIPANT, "Rows or responses": Meaning.IGNORED}
        return columns, [what_is(text, best, meanings)]
    return _keeping(best, columns), []


def _keeping(best: LogColumn | None, columns: list[LogColumn]) -> list[LogColumn]:
    """Tables side by side repeat the heading."""
    return [
        replace(column, meaning=Meaning.IGNORED)
        if column.meaning is Meaning.PARTICIPANT and not _is_twin(column, best)
        else column
        for column in columns
    ]


def _is_twin(column: LogColumn, best: LogColumn | None) -> bool:
    if best is None:
        return False
    return column.index == best.index or (column.title == best.title != "")


def _rank(column: LogColumn) -> _Rank:
    heading = column.heading
    if column.meaning is Meaning.NAME:
        return _Rank.NAME
    if column.fit is HeadingMatch.POOR:
        return _Rank.ADDRESS
    if column.fit is HeadingMatch.EXACT or (
        heading.says("person") and heading.says("id", "serial")
    ):
        return _Rank.RECORD if "record" in words_of(column.title) else _Rank.PERSON
    if column.fit is HeadingMatch.LIKELY:
        return _Rank.ID
    return _Rank.SERIAL if heading.concepts == {"serial"} else _Rank.CODE


class _Contest:
    def __init__(self, columns: list[LogColumn], table: LogTable) -> None:
        self._columns, self._table = columns, table
        self._evidence = Evidence(columns, table)
        self._names = having(columns, Meaning.NAME)

    def survivors(self) -> list[LogColumn]:
        """Best first."""
        ids = [c for c in having(self._columns, Meaning.PARTICIPANT) if self._could_be_ids(c)]
        left = sorted(
            [*ids, *self._names[:1]],
            key=lambda c: (_rank(c), "participant" not in c.title.casefold(), c.fit),
        )
        left = [column for column in left if not self._numbers_rows(column, left)]
        if len(left) < 2:
            return left
        return [column for column in left if not self.mixes(column)] or left

    def unheaded(self) -> list[LogColumn]:
        """Columns that tell people apart, though their headings do not say so."""
        evidence = self._evidence
        if evidence.row_days is None or any(column.person for column in self._columns):
            return []
        return [
            column
            for column in self._columns
            if column.unclaimed and self._holds_names(column)
            if evidence.weights_show_people(self._groups(column))
            or (
                not self.survivors()
                and (column.has_word("initials") or self.is_plainly_people(column))
            )
        ]

    def is_plainly_people(self, column: LogColumn) -> bool:
        """Initials or codes that share the same days, or names before the date that do."""
        evidence, groups = self._evidence, self._groups(column)
        sample = self._table.sample(column.index)
        coded = contents.mostly(sample, lambda c: id_in(text_of(c)) == c and not is_number(c), 0.9)
        shared = evidence.shares_days(evidence.everyone) and not evidence.shares_days(groups)
        several = shared or evidence.mixes_people(evidence.everyone)
        if evidence.mixes_people(groups):
            return False
        if column.has_word("initials"):
            dates = having(self._columns, Meaning.DATE, Meaning.SUBMITTED)
            return several or any(when.has_word("stamp") for when in dates)
        if not evidence.repeats(groups):
            return False
        first = column.index < having(self._columns, Meaning.DATE)[0].index
        named = contents.mostly(sample, lambda cell: is_name(text_of(cell)), 0.9)
        return (coded and (several or column is self._columns[0])) or (first and named and shared)

    def mixes(self, column: LogColumn) -> bool:
        return self._evidence.mixes_people(self._groups(column))

    def agree(self, first: LogColumn, other: LogColumn) -> bool:
        return bool(np.array_equal(self._groups(first), self._groups(other)))

    def may_number_rows(self, column: LogColumn) -> bool:
        """Counting up over several days, with nobody weighed twice."""
        days = self._evidence.row_days if _Rank.ID <= _rank(column) != _Rank.NAME else None
        if days is None or self._names or len(having(self._columns, Meaning.DATE)) > 1:
            return False
        return len(days) >= 6 and len(set(days.tolist())) >= 3 and self._counts_up(column)

    def _groups(self, column: LogColumn) -> Ints:
        return self._evidence.groups(self._names if column in self._names else [column])

    def _holds_names(self, column: LogColumn) -> bool:
        cells = self._evidence.cells(column)
        if len(cells.distinct) < 2 or cells.filled.mean() < 0.9:
            return False
        if column.has_word("initials"):
            return True
        if {read_flag(cell) for cell in cells.distinct} == {True, False}:
            return False
        if contents.like_labels(cells.distinct) or contents.mostly(cells.distinct, is_date):
            return False
        return not any(is_number(cell) and not text_of(cell).isdecimal() for cell in cells.distinct)

    def _could_be_ids(self, column: LogColumn) -> bool:
        """`Patient type`, `Member?`, `Member since` and `Response ID` are not."""
        cells, heading = self._table.sample(column.index), column.heading
        if column.has_word("one record") and not heading.says("person"):
            return False
        if not heading.says("id", "serial") and not KINDS.isdisjoint(words_of(column.title)):
            return False
        for measure in having(self._columns, Meaning.MEASURE):
            both = self._evidence.groups([measure, column]).max()
            if 0 < both == self._groups(column).max() == self._groups(measure).max():
                return False  # It is the measure's code.
        ticks = contents.mostly(cells, lambda c: c in ("Y", "N"), 0.9) or contents.like_ticks(cells)
        dated = heading.says("unknown") and contents.like_dates(cells, headed=False)
        if not self._table.headed and all(read_mark(c) is None for c in cells):
            # With no header, words after the date may be anything that the person noted.
            late = column.index > min(
                c.index for c in having(self._columns, Meaning.DATE) or [column]
            )
            if late and not all(id_in(text_of(cell)) for cell in cells):
                groups, evidence = self._groups(column), self._evidence
                names = all(text_of(cell).istitle() for cell in cells)
                several = evidence.mixes_people(evidence.everyone) or (
                    names and evidence.shares_days(evidence.everyone)
                )
                return several and not evidence.mixes_people(groups)
        return not (ticks or dated)

    def _numbers_rows(self, column: LogColumn, rivals: list[LogColumn]) -> bool:
        """Whether an id numbers the readings or the responses, rather than the people."""
        rank, size = _rank(column), len(self._table.rows)
        unique = len(self._table.cells(column.index).distinct) >= size - (size >= 5)
        if rank in (_Rank.NAME, _Rank.ADDRESS) or not unique or self._evidence.row_days is None:
            return False
        others = [rival for rival in rivals if rival.title != column.title]
        if rank is _Rank.PERSON:
            others = [other for other in others if _rank(other) is _Rank.PERSON]
        sample = self._table.sample(column.index)
        keys = contents.like_row_numbers(sample) or self._counts_up(column)
        if (keys or rank >= _Rank.CODE) and any(
            self._evidence.repeats(self._groups(other)) and not self.mixes(other)
            for other in others
        ):
            return True
        if rank < _Rank.ID or not keys:
            return False
        dates = having(self._columns, Meaning.DATE, Meaning.SUBMITTED)
        if any(when.has_word("stamp") for when in dates) and (others or len(dates) > 1):
            return True
        days = len(set(self._evidence.row_days.tolist()))
        return len(dates) == 1 and size >= 5 and days > 0.8 * len(self._evidence.row_days)

    def _counts_up(self, column: LogColumn) -> bool:
        steps = np.diff(np.sort(self._evidence.numbers(column)))
        padded = any(text_of(cell).startswith("0") for cell in self._table.sample(column.index))
        return bool(len(steps) and steps.min() >= 1 and np.median(steps) == 1) and not padded
