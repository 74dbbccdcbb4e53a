"""What an import found: in each table, and in all."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.units import WeightUnit
from ba_desktop.files.logs.answers import Question
from ba_desktop.files.logs.layout.columns import LogColumn
from ba_desktop.files.logs.notices import Notice, summary
from ba_desktop.files.logs.tables.table import LogTable


@dataclass(frozen=True)
class Understood:
    """What was made of one table."""

    table: LogTable
    columns: tuple[LogColumn, ...]
    questions: tuple[Question, ...]
    refusal: str
    readings: int
    people: int
    """How many it gave details of."""

    @property
    def unanswered(self) -> list[Question]:
        waiting = [
            question for question in self.questions if question.required and not question.answered
        ]
        return [] if self.refusal else waiting


@dataclass(frozen=True)
class Import:
    """It holds nothing from a table that is refused, or that waits for an answer."""

    log: Log
    roster: tuple[Participant, ...] = ()
    notices: tuple[Notice, ...] = ()
    tables: tuple[Understood, ...] = ()
    left: Mapping[str, str] = field(default_factory=dict)
    """The words that say that someone has left, by their id."""
    weight_unit: WeightUnit | None = None
    """The files' own, if they have only one."""
    heights_in_inches: bool = False
    undated: frozenset[str] = frozenset()
    """The ids of those in the `roster` who are listed in a table that has no readings."""
    topics: Mapping[date, str] = field(default_factory=dict)
    """By the date of each session."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return summary(self.notices)
