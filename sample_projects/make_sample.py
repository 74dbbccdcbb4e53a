"""Make the sample: 30 invented people in the sixth week of a programme. No real data is used.

Run it from the project's root: `python sample_projects/make_sample.py`.
"""

from __future__ import annotations

from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.files.exports.clean_log import write_log_workbook
from ba_desktop.files.project.store import save_project
from ba_desktop.models.paper.cohort import keep_log
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.people import draw_people
from ba_desktop.programme.plan import round_goal

START = date(2026, 11, 9)
DAYS = 40
RUN_IN_DAYS = 14
PEOPLE = 30


def sample_project() -> Project:
    """Everyone has had a first visit, ten a week, and a goal that rises by 5% a week."""
    rng = np.random.default_rng(2026)
    day = np.arange(DAYS)
    logs, roster = [], []
    for number, person in enumerate(draw_people(rng, PEOPLE)):
        rising = person.traits.usual_steps * 1.05 ** ((day - RUN_IN_DAYS) // 7 + 1)
        goals = np.where(day >= RUN_IN_DAYS, round_goal(np.minimum(rising, 12_000)), np.nan)
        visits = (day == RUN_IN_DAYS + 7 * (number % 3)).astype(float)
        history = keep_log(person, goals, visits, Constants(), rng)
        id = f"S{number + 1:02}"
        columns = {
            "participant": id,
            "date": pd.date_range(START, periods=DAYS),
            "weight_kg": history.weights_kg.round(1),
            "steps": history.steps.round(),
            "step_goal": goals,
            "visit": np.where(visits, 1, np.nan),
        }
        logs.append(pd.DataFrame(columns))
        measured = {"age_years": person.age_years, "height_cm": person.height_cm}
        details = {name: round(value) for name, value in measured.items() if value}
        roster.append(Participant(id=id).changed(sex=person.sex, **details))
    project = Project(name="Sample programme (synthetic data)")
    return project.with_import(Log(pd.concat(logs)), roster).with_settings(visit_budget=90)


if __name__ == "__main__":
    folder, sample = Path(__file__).parent, sample_project()
    save_project(sample, folder / "sample.baproj")
    write_log_workbook(sample, folder / "sample_logs.xlsx")
