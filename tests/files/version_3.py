"""The project in the stored files of format version 3: that of version 2, and all that is new.

`python -m tests.files.version_3` writes those files. Once version 3 is released they must never
be written again: they stand for what clinics have on their disks.
"""

from datetime import date

import pandas as pd

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.promise import Promise, PromisedDay
from ba_desktop.clinic.records.roster.attempts import Attempt
from ba_desktop.clinic.records.roster.participant import PastClass, PastCoach
from ba_desktop.clinic.records.roster.statuses import DatedStatus, Period, StatusKind
from ba_desktop.clinic.records.submission import Submission
from ba_desktop.files.project.archive import format_version, pack, seal
from ba_desktop.files.project.encryption import Key
from ba_desktop.programme.follow_up import usual_rules
from tests.files import version_1, version_2

PLAIN = version_1.FOLDER / "version_3.baproj"
ENCRYPTED = version_1.FOLDER / "version_3_encrypted.baproj"
DAY, LATER = date(2025, 1, 14), date(2025, 1, 21)
HOLIDAY = Period(first=date(2025, 4, 14), last=date(2025, 4, 21), reason="Easter")


def every_part():
    project = version_2.every_part()
    programme = project.programme.changed(
        follow_up=usual_rules("call"), absences={"spell_weeks": 4}
    )
    project = project.with_programme(programme).with_settings(budget_is_for_extras=True)
    row = {"participant": "NA", "date": DAY, "visit": 1, "contact": "call+missed class"}
    project = project.with_import(Log(pd.DataFrame([row | {"maintenance_session": 1}])))
    project = project.with_class("Tuesday", topics={1: "Get active"}, away=[HOLIDAY])
    changes = {
        "identity": "0123456789abcdef",
        "topics": {LATER: "Track your food"},
        "coaches_away": {"A": (HOLIDAY,)},
        "merged_ids": {"7": "007"},
        "submission": Submission(
            due=date(2026, 6, 1), columns=("ORGCODE", "DATE"), shared_values={"ORGCODE": "0012"}
        ),
        "promise": Promise(
            people=30, classes=2, starts=(DAY,), course=(PromisedDay(day=7, attendances=55.5),)
        ),
    }
    return _with_a_full_record(project.model_copy(update=changes), "NA")


def _with_a_full_record(project, id):
    project = project.with_participant(
        id,
        phone="0123 456",
        best_time="after 5",
        email="na@example.org",
        payer="Medicare",
        past_classes=[PastClass(class_name="Monday", coach="C", left_on=DAY, reason="Work")],
        past_coaches=[PastCoach(coach="D", left_on=LATER)],
        make_ups={DAY: LATER},
    )
    project = person_edits.set_own_fields(project, id, {"A1c": "5.9", "Idioma": "español"})
    project = person_edits.confirm_weight(project, id, date(2025, 1, 6), 100.5)
    project = person_edits.enter_activity(
        person_edits.enter_activity(project, id, DAY, 90), id, LATER, None
    )
    for kind in StatusKind:
        project = person_edits.add_status(project, id, DatedStatus(kind=kind, **dict(HOLIDAY)))
    call = Attempt(day=DAY, kind="call", result="Voicemail", note="Try at 6", planned_for=DAY)
    return person_edits.withdraw(
        person_edits.record_attempt(project, id, call), id, on=LATER, reason="Moved"
    )


if __name__ == "__main__":
    if format_version() != 3:
        raise SystemExit("Version 3 is past. Its files stay as they are.")
    PLAIN.write_bytes(pack(every_part()))
    ENCRYPTED.write_bytes(seal(pack(every_part()), Key.derive(version_1.PASSPHRASE)))
