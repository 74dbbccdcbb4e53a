"""How fast planning is, as ratios in one run. The people are simulated.

    python -m tests.benchmarks.planning [release] [simulation] [scale] [replan] [classes] [exact]

`release` runs the last release beside this code, so it needs the git history.
"""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from datetime import timedelta
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.files.exports.clean_log import clean_csv
from ba_desktop.files.programme_templates import templates
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.programme.contact import Contact
from tests import people

ROOT = Path(__file__).parents[2]
DAY, VISITS_EACH = 120, 5
LAST_RELEASE = "cf57995"


def run_ba_plan(count, *flags, day=DAY, code=ROOT):
    """The seconds that the command takes, start-up included, and its peak memory in GB."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.csv")
        log.write_text(clean_csv(logs(count, day)))
        command = [sys.executable, "-m", "ba_desktop.cli", "plan", log, "--json", *flags]
        start = time.perf_counter()
        process = subprocess.Popen(
            [*command, f"--visits={VISITS_EACH * count}"],
            stdout=subprocess.DEVNULL,
            cwd=code,
            env=os.environ | {"PYTHONPATH": str(code)},
        )
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        bytes_per_unit = 1 if sys.platform == "darwin" else 1024
        return time.perf_counter() - start, usage.ru_maxrss * bytes_per_unit / 1e9


@cache
def logs(count, day):
    """Weights and steps on most days. A cohort of over 300 repeats those under other ids."""
    frame = people.project(min(count, 300), day).log.frame
    copies = range(max(count // 300, 1))
    return Log(pd.concat(frame.assign(participant=frame["participant"] + f"-{n}") for n in copies))


@contextmanager
def released_code():
    """A folder with the last release's code."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", LAST_RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        compileall.compile_dir(folder, quiet=1)
        yield folder


def release():
    with released_code() as folder:
        for day in (42, DAY):
            runs = [
                [run_ba_plan(300, day=day, code=code)[0] for code in (folder, ROOT)]
                for _ in range(5)
            ]
            old, new = map(min, zip(*runs, strict=True))
            print(
                f"300 people, day {day}: {new:.1f} s, {new / old:.2f} of the release's {old:.1f} s"
            )


def simulation():
    """A year of 150 simulated people, with no extras and with a call after two absences."""
    programme, everyone = templates()[0], np.arange(150)
    for has_calls in (False, True):
        start = time.perf_counter()
        run, absences = CalibratedModel().draw_cohort(programme, 150, seed=0).begin(), np.zeros(150)
        for session in programme.core_contacts:
            absences = np.where(run.offer(session, everyone), 0, absences + 1)
            if has_calls:
                run.offer(Contact(session.day + 3, "call"), np.flatnonzero(absences == 2))
        run.paths(np.zeros((programme.days, 150)))
        print(f"150 people for a year, calls {has_calls}: {time.perf_counter() - start:.3f} s")


def scale():
    first = None
    for count, day, days in ((300, 150, 182), (300, 700, 730), (3000, 150, 182), (3000, 700, 730)):
        seconds, memory = run_ba_plan(count, f"--days={days}", day=day)
        first = first or seconds
        print(f"{count}, day {day}: {seconds:.1f} s, {seconds / first:.1f} times; {memory:.2f} GB")


def exact():
    fast, slow = (run_ba_plan(2, "--method=abma", *flags)[0] for flags in ([], ["--exact"]))
    print(
        f"ABMA for 2 people: fast {fast:.1f} s, exact {slow:.0f} s, {slow / fast:.0f} times as long"
    )


def classes():
    """150 people in ten classes, with three kinds of contact, at week 12 of 52."""
    programme = max(templates(), key=lambda programme: (len(programme.contacts), programme.days))
    cohort = CalibratedModel().draw_cohort(programme, 150, seed=0)
    histories = cohort.histories([programme.core_contacts] * 150, np.zeros((84, 150)))
    rows = [
        (f"P{n:03}", people.MONDAY + timedelta(contact.day), history.weights_kg[contact.day], held)
        for n, history in enumerate(histories)
        for held, contacts in ((1, history.attendance.held), (0, history.attendance.missed))
        for contact in contacts
    ]
    log = Log(pd.DataFrame(rows, columns=["participant", "date", "weight_kg", "visit"]))
    for minutes in (None, 900):
        limited = programme.changed(capacity=programme.capacity.changed(weekly_minutes=minutes))
        project = Project(log=log).with_programme(limited)
        budget = forecast(project).commitments.committed + 150 * 80
        start = time.perf_counter()
        plan(project.with_settings(budget=budget))
        print(f"150 people, staff minutes {minutes}: {time.perf_counter() - start:.1f} s")


def replan():
    for day, capacity in ((42, None), (DAY, None), (42, 60)):
        project = people.project(300, day).with_settings(
            visit_budget=300 * VISITS_EACH, weekly_capacity=capacity
        )
        start = time.perf_counter()
        first = plan(project)
        full = time.perf_counter() - start
        changes = {
            "new budget": project.with_settings(visit_budget=300 * VISITS_EACH - 100),
            "pin": project.with_participant("P007", pinned=(people.MONDAY + timedelta(133),)),
        }
        for name, changed in changes.items():
            start = time.perf_counter()
            plan(changed, previous=first)
            seconds = time.perf_counter() - start
            print(
                f"300 people, day {day}, capacity {capacity}, {name}: {seconds:.2f} s, "
                f"{seconds / full:.1%} of the first plan"
            )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (release, simulation, scale, replan, classes, exact)}
    for name in sys.argv[1:] or parts:
        parts[name]()
