"""From whatever files the user names, logs or a project or both, to one project."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.files.exports.workbook.layout import is_records_workbook
from ba_desktop.files.logs import Answers, DateOrder, read_logs
from ba_desktop.files.logs.answers import FileUnit
from ba_desktop.files.logs.merging.conflicts import conflicts
from ba_desktop.files.project.store import is_project, open_project


def read_project(
    files: Sequence[Path | str] | Path | str,
    *,
    participant: str | None = None,
    weight_unit: str | None = None,
    date_order: str | None = None,
    passphrase: str | None = None,
    answers: Answers | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> Project:
    """Open the project among `files`, or start one, and add the logs among them to it.

    `answers` are a saved mapping's, and give way to the arguments before them.
    """
    paths = [Path(files)] if isinstance(files, Path | str) else [Path(file) for file in files]
    projects = [path for path in paths if is_project(path)]
    if len(projects) > 1:
        raise InputError(f"{projects[0]} and {projects[1]} are both projects. Name only one.")
    project = open_project(projects[0], passphrase=passphrase) if projects else Project()
    workbooks = [path for path in paths if is_records_workbook(path)]
    for path in workbooks:
        from ba_desktop.files.records.reading import import_records

        records = import_records(project, path, date.today())
        project = records.project
        for message in records.warnings:
            warn(message)
    if logs := [path for path in paths if path not in (*projects, *workbooks)]:
        unit = FileUnit(weight_unit) if weight_unit else None
        said = Answers(participant, unit, DateOrder(date_order) if date_order else None)
        known = {person.id: person.name for person in project.participants}
        answers = (answers or Answers()).under(said).with_merged_ids(project.merged_ids)
        found = read_logs(logs, answers, known, project.log)
        for message in (*map(str, conflicts(project, found)), *found.warnings):
            warn(message)
        project = project.with_import(found.log, found.roster, found.undated)
        project = project.with_topics(found.topics)
        if found.weight_unit and not projects:
            project = project.with_settings(weight_unit=found.weight_unit)
    return project
