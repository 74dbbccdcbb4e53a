"""A small programme of classes, for the tests."""

from datetime import date, timedelta

import pandas as pd

from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.files.programme_templates import templates
from ba_desktop.programme.programme import CoreSeries

FIRST = date(2025, 1, 7)
"""A Tuesday."""
PROGRAMME = templates()[0].changed(
    days=112, core=[CoreSeries(contact="class", weeks=(0, 1, 2, 3, 4, 5, 9, 13))]
)


def day(week, later=0):
    return FIRST + timedelta(7 * week + later)


def project(weeks=4):
    """A1 to A3 meet on Tuesdays, and B1 to B3 on Thursdays from a week later.

    A2 missed week 1. A1 had a call in week 1, and another on the day of week 2's session.
    """
    rows, roster = [], []
    for name, first_week, later in (("A", 0, 0), ("B", 1, 2)):
        for number in (1, 2, 3):
            roster.append(Participant(id=(id := f"{name}{number}"), class_name=name))
            for week in range(first_week, weeks):
                came = (id, week) != ("A2", 1)
                kg = 80 + 5 * number - 0.2 * number * week if came else None
                kind = "class+call" if (id, week) == ("A1", 2) else None
                rows.append((id, day(week, later), kg, float(came), kind))
    rows.append(("A1", day(1, 3), None, 1.0, "Call"))
    frame = pd.DataFrame(rows, columns=["participant", "date", "weight_kg", "visit", "contact"])
    imported = Project().with_programme(PROGRAMME).with_import(Log(frame), roster)
    return (
        imported.with_class("A", coach="Ana").with_class("B", coach="Bo").with_settings(budget=3000)
    )
