"""What a project keeps about each import, so that it can be taken out again."""

from __future__ import annotations

from datetime import date

from pydantic import Field

from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.record import Record

DaysByColumn = dict[str, dict[str, str]]
"""By the log's column and then by id: a first date, a colon, and a bit for each day in hex."""


class ImportRecord(Record):
    files: str
    imported_on: date
    given: DaysByColumn = Field(default={})
    """Every reading in the files."""
    added: DaysByColumn = Field(default={})
    """Those for which the log had nothing."""
    replaced: dict[str, dict[str, dict[date, float | str]]] = Field(default={})
    """What the log had before, where that differed. By column, id and day."""
    details: dict[str, Participant] = Field(default={})
    """By id: the roster fields that the files changed."""
    details_before: dict[str, Participant] = Field(default={})
    """The same fields as they were. Someone who was new to the roster has no entry."""
