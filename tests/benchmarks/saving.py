"""How long a 3,000-person project takes to save and open, and how long the window then stalls.

Run it from the project's root: `python -m tests.benchmarks.saving`.
"""

import gc
import os
import tempfile
import time
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.records.accepted import AcceptedPlan, Goal
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.files.folders import HOME_VARIABLE
from ba_desktop.files.project.encryption import Key
from ba_desktop.gui.app import make_application
from ba_desktop.gui.saving.project_file import ProjectFile
from ba_desktop.gui.session import Session
from ba_desktop.gui.shell.window import Window
from tests.people import MONDAY

PEOPLE, DAYS, PLANS = 3000, 150, 20


def large_project():
    """The end of a programme whose plan was accepted every week."""
    rng, ids = np.random.default_rng(0), [f"P{number:04}" for number in range(PEOPLE)]
    columns = {
        "participant": np.repeat(ids, DAYS),
        "date": np.tile(pd.date_range(MONDAY, periods=DAYS), PEOPLE),
        "weight_kg": rng.normal(90, 12, PEOPLE * DAYS).round(1),
        "steps": rng.integers(1000, 15_000, PEOPLE * DAYS),
    }
    weeks = [MONDAY + timedelta(weeks=week) for week in range(PLANS)]
    plans = [
        AcceptedPlan(
            accepted_on=day,
            as_of=day,
            expected_successes=1000.0,
            visits=dict.fromkeys(ids, tuple(weeks[week::6])),
            goals={
                id: tuple(Goal(start=start, steps=6000) for start in weeks[week:]) for id in ids
            },
        )
        for week, day in enumerate(weeks)
    ]
    roster = {id: Participant(id=id, name=f"Person {id}", age_years=50) for id in ids}
    return Project(log=Log(pd.DataFrame(columns)), roster=roster, accepted=tuple(plans))


def measure(name, step):
    ticks = [time.perf_counter()]
    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    step()
    ticks.append(time.perf_counter())
    timer.stop()
    whole, stall = ticks[-1] - ticks[0], np.diff(ticks).max()
    print(f"{name:<24}{whole:6.2f} s  longest stall {stall * 1000:5.0f} ms ({stall / whole:.0%})")


def main(folder):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ[HOME_VARIABLE] = str(folder / "user")
    application, window = make_application(), QWidget()
    session = Session(window)
    file, path, project = ProjectFile(window, session), folder / "large.baproj", large_project()
    gc.collect()
    session.edit("import", project)
    measure("first autosave", file.autosaver.now)
    session.edit("edit", project.with_settings(seed=2))
    measure("autosave after an edit", file.autosaver.now)
    measure("first save", lambda: file.save(path, None))
    session.edit("edit", project.with_settings(seed=1))
    measure("save with a backup", lambda: file.save(path, None))
    key = Key.derive("three words here")
    measure("encrypted save", lambda: file.save(folder / "encrypted.baproj", key))
    file.close()
    shown = Window()
    shown.show()
    measure("open in the window", lambda: shown.files.open_paths([path]))
    shown.close()
    print(f"{PEOPLE:,} people, {DAYS} days, {PLANS} plans: {path.stat().st_size / 1e6:.1f} MB")
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
