"""The cells and topics that were changed in an exported grid, made as if typed in the window."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date

from ba_desktop.clinic.attendance.class_register import current_timetable
from ba_desktop.clinic.class_grid import ClassGrid
from ba_desktop.clinic.editing.class_edits import set_topic
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.files.logs.grid_cells import with_typed
from ba_desktop.files.records.opened import OpenedRecords
from ba_desktop.files.records.stamp import cell_text
from ba_desktop.files.text import digest


def after_each_edit(
    project: Project, book: OpenedRecords, title: str, today: date
) -> Iterator[Project]:
    stamp, (headings, lines) = book.stamp.grids[title], book.table(title)
    numbers, topics = _sessions_under(book, title, headings)
    cells = [
        (line, number, text)
        for line in lines
        for heading, number in numbers.items()
        if digest(text := cell_text(line.cells[heading]))
        != stamp.checksums.get(line.id, {}).get(number, digest(""))
    ]
    if not (cells or topics):
        return
    with book.at(title):
        if stamp.class_name not in current_timetable(project).classes:
            raise InputError(f"This project has no class “{stamp.class_name}”. Export it again.")
        grid = ClassGrid.of(project, stamp.class_name)
        sessions = {session.number: session for session in grid.sessions}
        if gone := {*topics, *(number for _, number, _ in cells)} - sessions.keys():
            raise InputError(f"The class does not hold session {min(gone)}. Export it again.")
    for number, topic in topics.items():
        if topic != sessions[number].topic:
            project = set_topic(project, stamp.class_name, sessions[number].week, topic)
            yield project
    rows, unit = {row.id: row for row in grid.rows}, book.stamp.weight_unit
    for line, number, text in cells:
        with book.at(f"{title}, row {line.number}, session {number}"):
            if (row := rows.get(line.id)) is None:
                raise InputError(f"“{line.id}” is not in this class. Correct that on the Roster.")
            project = with_typed(
                project, grid, row, sessions[number], stamp.measure, text, today, unit
            )
        yield project


def _sessions_under(
    book: OpenedRecords, title: str, headings: list[str]
) -> tuple[dict[str, int], dict[int, str]]:
    """The session of each heading, and the topics that were changed, by session."""
    exported = book.stamp.grids[title].headings
    dated = {_split(heading)[0]: number for heading, number in exported.items()}
    numbers, topics = {}, {}
    for heading in headings:
        session, topic = _split(heading)
        if session not in dated:
            book.pass_over(title, heading)
        elif number := dated[session]:
            numbers[heading] = number
            if heading not in exported:
                topics[number] = topic
    return numbers, topics


def _split(heading: str) -> tuple[str, str]:
    """The first two lines, which are the session's number and date, and then its topic."""
    lines = heading.splitlines()
    return " ".join(lines[:2]), " ".join(lines[2:]).strip()
