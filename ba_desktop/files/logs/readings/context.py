"""One table while it is being read: what is known about it, and what is asked and noticed."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np

from ba_desktop.core.arrays import Bools
from ba_desktop.core.units import WeightUnit
from ba_desktop.files.logs.answers import Answers, Question, Topic
from ba_desktop.files.logs.layout.columns import LogColumn
from ba_desktop.files.logs.layout.series import Layout
from ba_desktop.files.logs.notices import Notice, Verdict
from ba_desktop.files.logs.sheet import Cells
from ba_desktop.files.logs.tables.table import LogTable


@dataclass(eq=False)
class Context:
    table: LogTable
    layout: Layout
    answers: Answers
    known: Collection[str]
    """The ids that are already in the project."""
    today: date
    starts: dict[str, date]
    """By id, from the rosters of the import. Its tables share this."""
    notices: list[Notice] = field(default_factory=list)
    questions: dict[Topic, Question] = field(default_factory=dict)
    left: dict[str, str] = field(default_factory=dict)
    """The words that say that someone has left, by their id."""
    weight_unit: WeightUnit | None = None
    heights_in_inches: bool = False
    refusal: str = ""
    """Why the table cannot be read, as a sentence with its cure."""

    @property
    def waiting(self) -> bool:
        """Whether a question must be answered before its readings can be trusted."""
        asked = (*self.layout.questions, *self.questions.values())
        return any(question.required and not question.answered for question in asked)

    def cells(self, column: LogColumn) -> Cells:
        return self.table.cells(column.index)

    def ask(self, topic: Topic, text: str, required: bool = True) -> Any:
        """The user's answer, or None. Reading goes on, to gather all the questions at once."""
        answer = getattr(self.answers, topic)
        self.questions.setdefault(topic, Question(topic, text, bool(answer), required=required))
        return answer

    def note(self, verdict: Verdict, reason: str) -> None:
        notice = Notice(verdict, self.table.place, reason)
        if notice not in self.notices[-50:]:
            self.notices.append(notice)

    def note_row(self, verdict: Verdict, row: int, reason: str) -> None:
        self.notices.append(
            Notice(verdict, self.table.place, reason, int(self.table.rows[row]) + 1)
        )

    def note_rows(self, verdict: Verdict, rows: Bools, reason: Callable[[int], str]) -> None:
        for row in np.flatnonzero(rows).tolist():
            self.note_row(verdict, row, reason(row))


def filled_down(known: Bools) -> Any:
    """For each row, the nearest row at or above it that is known, or else the first row."""
    return np.maximum.accumulate(np.where(known, np.arange(len(known)), 0))
