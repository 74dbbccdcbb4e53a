"""Learning from last year, on logs of simulated clinics whose truth is known."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from ba_desktop.clinic.experience import learn_from
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.sensitivity import moved_by_experience
from ba_desktop.files.sources import read_project
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.parameters import shipped_calibration
from tests import people
from tests.designs import programme
from tests.year_class import PROGRAMME, week

DESIGN = programme(
    140,
    [("class", "0-15")],
    contacts={"class": {"mode": "group", "cost": 1, "minutes": 60, "seats": 99}},
)


def learned(folder, ran, strength, attendance):
    truth = replace(shipped_calibration().best, attendance=attendance)
    cohort = CalibratedCohort.draw(ran, truth, 50, np.random.default_rng(3), strength)
    lines = ["participant_id,date,weight_kg,visit"]
    for id, own in enumerate(
        cohort.histories([ran.core_contacts] * 50, np.full((140, 50), np.nan))
    ):
        for day in own.weighed_days.tolist():
            when = date(2025, 1, 6) + timedelta(day)
            lines.append(f"P{id},{when},{own.weights_kg[day]:.1f},{int(own.visits[day])}")
    (path := folder / "logs.csv").write_text("\n".join(lines))
    return learn_from(read_project([path]), "logs.csv", Task())


def test_a_clinics_strength_and_attendance_are_recovered_and_move_the_answer(tmp_path):
    weak, strong = learned(tmp_path, DESIGN, 0.5, 0.6), learned(tmp_path, DESIGN, 1.7, 0.9)
    assert weak.strength < 0.85 < 1.25 < strong.strength
    assert [weak.attendance, strong.attendance] == pytest.approx([0.6, 0.9], abs=0.05)
    (usual, lower), (_, higher) = (
        moved_by_experience(DESIGN, DesignBrief(experience=experience))
        for experience in (weak, strong)
    )
    assert lower + 0.05 < usual < higher - 0.05


def test_the_sessions_offered_are_read_from_the_logs(tmp_path):
    monthly = DESIGN.changed(core=[{"contact": "class", "weeks": "0-16/4"}])
    experience = learned(tmp_path, monthly, 1, 0.8)
    assert experience.source == "logs.csv"
    assert experience.attendance == pytest.approx(0.8, abs=0.08)


def test_the_same_programme_is_forecast_to_record_what_it_recorded():
    """The register lists only those who came, and no programme goes with it."""
    truth = replace(shipped_calibration().best, attendance=0.75, weekly_dropout=0.04)
    cohort = CalibratedCohort.draw(PROGRAMME, truth, 240, np.random.default_rng(0), 0.55, 0)
    histories = cohort.histories([PROGRAMME.core_contacts] * 240, np.full((365, 240), np.nan))
    rows = [
        {"participant": f"P{n}", "date": week(4 * (n // 15), day), "weight_kg": own.weights_kg[day]}
        for n, own in enumerate(histories)
        for day in own.weighed_days.tolist()
    ]
    roster = [Participant(id=f"P{n}", class_name=f"Class {n // 15}") for n in range(240)]
    project = Project().with_import(Log(pd.DataFrame(rows)), roster)
    brief = DesignBrief(people=240, experience=learn_from(project, "last year", Task()))
    usual, forecast = moved_by_experience(PROGRAMME, brief)
    recorded = np.mean([own.last_kg <= 0.95 * own.baseline_kg for own in histories])
    assert forecast == pytest.approx(recorded, abs=0.04)
    assert usual > recorded + 0.12


def test_logs_with_no_sessions_say_what_they_were_taken_to_have_been_offered():
    rows = [(f"P{n}", day, 90 - 0.02 * day) for n in range(4) for day in range(40)]
    experience = learn_from(people.project_of(*rows), "home.csv", Task())
    assert "taken to have been offered 16 weekly sessions" in experience.source
    assert experience.attendance is None


def test_a_project_with_no_logs_is_refused():
    with pytest.raises(InputError, match="no logs in empty"):
        learn_from(Project(), "empty", Task())
