"""Removing single readings from a project."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

import numpy as np

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.records.log import ABOUT_A_VISIT, Log
from ba_desktop.clinic.records.measurements.readings import Measure, StoredReading
from ba_desktop.clinic.records.project import Project


def remove_readings(project: Project, readings: Sequence[StoredReading]) -> Project:
    """Take them out of the log, and out of what staff typed. Importing one again brings it back."""
    frame = project.log.frame.copy()
    for day, id, measure, _ in readings:
        names = [measure.value, *(ABOUT_A_VISIT if measure is Measure.MARK else ())]
        row = (frame["date"] == np.datetime64(day)) & (frame["participant"] == id)
        frame.loc[row, [name for name in names if name in frame]] = np.nan
        if measure is Measure.WEIGHT and id in project.roster:
            project = person_edits.restore_weight(project, id, day)
        elif measure is Measure.MARK and id in project.roster:
            project = person_edits.mark_visit(project, id, day, held=None)
        elif measure is Measure.ACTIVITY and id in project.roster:
            typed = project.roster[id].entered_activity_minutes
            kept = {when: minutes for when, minutes in typed.items() if when != day}
            project = project.with_participant(id, entered_activity_minutes=kept)
    project = project.model_copy(update={"log": Log(frame)})
    # A start that only a removed reading gave is fixed no longer.
    starts = dict(project.fixed_starts)
    for id in {reading.id for reading in readings if starts.get(reading.id) == reading.day}:
        if (project.first_record(project.participant(id)) or date.max) > starts[id]:
            del starts[id]
    return project.model_copy(update={"fixed_starts": starts})
