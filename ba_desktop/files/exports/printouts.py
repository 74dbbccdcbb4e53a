"""A plan's pages to print: handouts, sign-in sheets, call lists and the cohort report."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from ba_desktop.clinic.reports.call_list import call_lists
from ba_desktop.clinic.reports.cohort_report import cohort_report
from ba_desktop.clinic.reports.handout import handout, taking_part
from ba_desktop.clinic.reports.sign_in import sign_in_sheets
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.task import Task
from ba_desktop.files.exports.report_files import save_pdf
from ba_desktop.files.text import distinct_stems


def write_handouts(
    schedule: Schedule, path: Path, task: Task, ids: Sequence[str] | None = None
) -> None:
    """One PDF, with a page each for `ids` or else for everyone who has not withdrawn."""
    ids = taking_part(schedule) if ids is None else ids
    pages = (handout(schedule, id) for id in task.counting("Writing handouts", ids))
    save_pdf(pages, path, task, "Handouts" if len(ids) > 1 else "")


def write_handout_files(schedule: Schedule, folder: Path, task: Task) -> None:
    """A PDF for each person who has not withdrawn."""
    names = handout_names(schedule)
    for id in task.counting("Writing handouts", taking_part(schedule)):
        save_pdf([handout(schedule, id)], folder / names[id], task)


def handout_names(schedule: Schedule) -> dict[str, str]:
    """By id. The date keeps one week's files from replacing another's."""
    stems = distinct_stems(list(schedule.by_id))
    return {id: f"Handout {stem} {schedule.as_of}.pdf" for id, stem in stems.items()}


def write_sign_in_sheets(
    schedule: Schedule, path: Path, task: Task, until: date | None = None
) -> None:
    sheets = task.counting("Writing sign-in sheets", sign_in_sheets(schedule, until))
    save_pdf(sheets, path, task, "Sign-in sheets")


def write_call_lists(schedule: Schedule, path: Path, task: Task) -> None:
    lists = task.counting("Writing call lists", call_lists(schedule))
    save_pdf(lists, path, task, "Call lists")


def write_report(schedule: Schedule, path: Path, task: Task) -> None:
    task.report("Writing the report", 0, 1)
    save_pdf([cohort_report(schedule)], path, task)
