"""The project in the stored files of format version 2: that of version 1, and all that is new.

`python -m tests.files.version_2` writes those files. Once version 2 is released they must never
be written again: they stand for what clinics have on their disks.
"""

from datetime import date, time

import pandas as pd

from ba_desktop.clinic.editing.imports import add_import
from ba_desktop.clinic.records.designs import SavedDesigns
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.files.project.archive import format_version, pack, seal
from ba_desktop.files.project.encryption import Key
from ba_desktop.programme.programme import Programme
from ba_desktop.programme.standard import Standard
from tests.files import version_1

PLAIN = version_1.FOLDER / "version_2.baproj"
ENCRYPTED = version_1.FOLDER / "version_2_encrypted.baproj"


def every_part():
    programme = Programme(
        name="Classes, «calls»",
        days=365,
        setting="primary care",
        currency="£",
        cost_per_person=12.5,
        contacts={
            "class": {"mode": "group", "cost": 150, "minutes": 60, "seats": 15},
            "call": {
                "mode": "phone",
                "cost": 19.99,
                "minutes": 15,
                "effect": 0.8,
                "attendance": 0.7,
            },
        },
        core=[{"contact": "class", "weeks": "0-15, 26-46/4"}],
        extras={"contacts": ["call"], "most_per_person": 8, "longest_gap_days": 42},
        capacity={"weekly_minutes": 600, "weekly_minutes_per_coach": 300},
    )
    row = {"participant": "NA", "date": date(2025, 1, 6), "weight_kg": 100.5, "visit": 1}
    row |= {"contact": "class+call", "make_up": 1, "activity_minutes": 150, "hba1c": 6.1}
    person, imported_on = Participant(id="NA", class_name="Tuesday", coach="B"), date(2025, 1, 21)
    project = (
        version_1.every_field()
        .with_programme(programme)
        .with_settings(budget=5000.5, model="calibrated")
    )
    project = add_import(project, Log(pd.DataFrame([row])), [person], "week 1.csv", imported_on)
    moved = {2: date(2025, 1, 22), 3: None}
    project = project.with_class(
        "Tuesday", start=date(2025, 1, 7), seats=9, coach="A", time_of_day=time(18, 30), moved=moved
    )
    project = project.with_participant("007", kinds={date(2025, 2, 3): "call"})
    project = project.with_accepted(
        project.accepted[0].changed(kinds={"007": {date(2025, 2, 3): "call"}})
    )
    designs = SavedDesigns(brief={"people": 150, "budget": 60_000}, programmes=(programme,))
    return project.model_copy(update={"designs": designs, "standard": Standard(loss_percent=6)})


if __name__ == "__main__":
    if format_version() != 2:
        raise SystemExit("Version 2 is past. Its files stay as they are.")
    PLAIN.write_bytes(pack(every_part()))
    ENCRYPTED.write_bytes(seal(pack(every_part()), Key.derive(version_1.PASSPHRASE)))
