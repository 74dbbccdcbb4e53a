"""How exports grow with the cohort, and how long they keep the window waiting.

    python -m tests.benchmarks.exports

The 3,000 people are the synthetic sample's 30, a hundred times over. The year of classes is the
other synthetic sample's 42 people, four times over, planned afresh.
"""

import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from pathlib import Path

import pandas as pd
from PySide6.QtGui import QGuiApplication

from ba_desktop import plan, read_project
from ba_desktop.clinic.records.log import Log
from ba_desktop.core.bundled import CLASSES_PROJECT, SAMPLE_PROJECT
from ba_desktop.core.task import Task
from ba_desktop.files.exports.calendar import write_calendar
from ba_desktop.files.exports.printouts import (
    write_call_lists,
    write_handouts,
    write_report,
    write_sign_in_sheets,
)
from ba_desktop.files.exports.workbook.assembly import write_workbook
from ba_desktop.files.exports.workbook.review import review_workbook

JOBS = [
    ("workbook", "s.xlsx", write_workbook),
    ("its preview", "s.xlsx", lambda s, path, _: review_workbook(path, s.project, date.max, s)),
    ("handouts", "h.pdf", write_handouts),
    ("sign-in sheets", "i.pdf", write_sign_in_sheets),
    ("call lists", "l.pdf", write_call_lists),
    ("report", "r.pdf", write_report),
    ("calendar", "c.ics", write_calendar),
    ("calendar, over the last", "c.ics", write_calendar),
]


def repeated(schedule, times):
    frame = schedule.project.log.frame
    logs = [frame.assign(participant=frame["participant"] + f"-{n}") for n in range(times)]
    outlooks = [
        replace(outlook, case=replace(outlook.case, participant=person))
        for n in range(times)
        for outlook in schedule.outlooks
        for person in [outlook.case.participant.changed(id=f"{outlook.id}-{n}")]
    ]
    roster = {outlook.id: outlook.case.participant for outlook in outlooks}
    project = schedule.project.model_copy(update={"log": Log(pd.concat(logs)), "roster": roster})
    return replace(schedule, project=project, outlooks=tuple(outlooks))


def many_classes(times):
    sample, copies = read_project([CLASSES_PROJECT]), range(times)
    frame = sample.log.frame
    logs = [frame.assign(participant=frame["participant"] + f"-{n}") for n in copies]
    people = [
        person.changed(id=f"{person.id}-{n}", class_name=f"{person.class_name} {n}")
        for person in sample.participants
        for n in copies
    ]
    classes = {
        f"{name} {n}": details.changed(coach=f"{details.coach} {n}")
        for name, details in sample.classes.items()
        for n in copies
    }
    roster = {person.id: person for person in people}
    project = sample.changed(log=Log(pd.concat(logs)), roster=roster, classes=classes)
    return plan(project.with_settings(budget=times * sample.settings.budget))


def run(job, *arguments):
    """The job's processor seconds, and the longest that another thread had to wait."""
    start, longest = time.process_time(), 0
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(job, *arguments)
        while not future.done():
            before = time.perf_counter()
            time.sleep(0.005)
            longest = max(longest, time.perf_counter() - before)
    future.result()
    return time.process_time() - start, longest


def main():
    small = plan(read_project([SAMPLE_PROJECT]))
    large, year = repeated(small, 100), many_classes(4)
    with tempfile.TemporaryDirectory() as folder:
        for size in ("few", "many", "year"):
            Path(folder, size).mkdir()
        for name, file, job in JOBS:
            few, _ = run(job, small, Path(folder, "few", file), Task())
            many, waited = run(job, large, Path(folder, "many", file), Task())
            classes, _ = run(job, year, Path(folder, "year", file), Task())
            print(
                f"{name}: {few:.2f} s for 30; {many:.1f} s for 3,000, {many / few:.0f} times; "
                f"longest wait {1000 * waited:.0f} ms; "
                f"{classes:.1f} s for a year of {len(year.outlooks)} in classes"
            )


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QGuiApplication([])
    main()
