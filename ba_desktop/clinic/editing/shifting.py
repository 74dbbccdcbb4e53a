"""A project moved in time, so that a sample is always in its current week."""

from __future__ import annotations

from datetime import date, timedelta
from typing import Any

from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.record import Record
from ba_desktop.programme.contact import WEEK


def brought_up_to(project: Project, today: date) -> Project:
    """Every date moved by whole weeks, so that the records end in the seven days before `today`."""
    if project.as_of is None:
        return project
    shift = timedelta(weeks=((today - project.as_of).days - 1) // WEEK)
    frame = project.log.frame
    moved: Project = _moved(project, shift)
    return moved.model_copy(update={"log": Log(frame.assign(date=frame["date"] + shift))})


def _moved(value: Any, shift: timedelta) -> Any:
    if isinstance(value, Record):
        return value.model_copy(update={name: _moved(part, shift) for name, part in value})
    if isinstance(value, dict):
        return {_moved(key, shift): _moved(part, shift) for key, part in value.items()}
    if type(value) is tuple:
        return tuple(_moved(part, shift) for part in value)
    return value + shift if isinstance(value, date) and value != date.min else value
