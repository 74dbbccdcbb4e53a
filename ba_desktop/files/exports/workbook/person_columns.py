"""The columns that say whom a row is about."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.files.exports.workbook.layout import CLASS, COACH, NAME, PARTICIPANT
from ba_desktop.report.columns import Column


def own_case(outlook: Outlook) -> Case:
    return outlook.case


def name_columns(schedule: Schedule, case_of: Callable[[Any], Case] = own_case) -> list[Column]:
    """The id, and the name too if anyone has one. `case_of` finds a row's case."""
    columns = [Column(PARTICIPANT, lambda row: case_of(row).participant.id)]
    if any(outlook.case.participant.name for outlook in schedule.outlooks):
        columns.append(Column(NAME, lambda row: case_of(row).participant.name))
    return columns


def class_columns(schedule: Schedule, case_of: Callable[[Any], Case] = own_case) -> list[Column]:
    """Class and Coach, each only if somebody has one."""
    columns = []
    if any(outlook.case.class_name for outlook in schedule.outlooks):
        columns.append(Column(CLASS, lambda row: case_of(row).class_name))
    if any(outlook.case.coach for outlook in schedule.outlooks):
        columns.append(Column(COACH, lambda row: case_of(row).coach))
    return columns
