"""An import in two steps: open the files once, then understand them as often as answers change."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from ba_desktop.clinic.records.log import Log
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import listing
from ba_desktop.files.logs import limits
from ba_desktop.files.logs.amounts import is_number
from ba_desktop.files.logs.answers import Answers, DateOrder, Meaning, column_names
from ba_desktop.files.logs.formats import read_sheets
from ba_desktop.files.logs.layout.columns import having
from ba_desktop.files.logs.layout.series import read_layout
from ba_desktop.files.logs.merging.entries import Details
from ba_desktop.files.logs.merging.merger import Merger
from ba_desktop.files.logs.merging.result import Import, Understood
from ba_desktop.files.logs.notices import Notice, Verdict
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.crowding import without_crowded_days
from ba_desktop.files.logs.readings.days import Days
from ba_desktop.files.logs.readings.people import owners
from ba_desktop.files.logs.readings.placed import Readings
from ba_desktop.files.logs.readings.reader import read_table
from ba_desktop.files.logs.readings.remarks import add_grid_remarks, read_topics
from ba_desktop.files.logs.readings.roster import has_roster, read_roster
from ba_desktop.files.logs.sheet import Sheet
from ba_desktop.files.logs.tables.labelled import with_json_as_columns, with_tags_as_headings
from ba_desktop.files.logs.tables.serials import with_serials_as_dates
from ba_desktop.files.logs.tables.sessions import with_session_dates, without_topics
from ba_desktop.files.logs.tables.surveys import (
    RedcapField,
    decoded,
    read_dictionary,
    with_one_header,
)
from ba_desktop.files.logs.tables.table import LogTable, find_tables
from ba_desktop.files.logs.tables.years import with_year

NO_LOGS = (
    "No weights, steps or visits were found. A log needs a column of dates and one of readings, "
    "under headings such as Date, Weight (kg) and Steps."
)
_ONLY_A_ROSTER = (
    "Weights were found under {}, but they have no dates, so they are only starting weights. "
    "Add a column headed Date, or import the weigh-ins along with it."
)


@dataclass(frozen=True)
class Opened:
    names: tuple[str, ...]
    tables: tuple[LogTable, ...]
    notices: tuple[Notice, ...]

    def no_logs(self, row_notices: Sequence[Notice] = ()) -> InputError:
        faults = [
            *row_notices,
            *(notice for notice in self.notices if notice.verdict is Verdict.SKIPPED),
        ]
        return InputError(" ".join([f"{listing(self.names)}: {NO_LOGS}", *map(str, faults[:3])]))


def read_logs(
    paths: Sequence[Path], answers: Answers, known: Iterable[str] = (), earlier: Log | None = None
) -> Import:
    """Read files and folders, or raise `InputError` with whatever stands in the way."""
    opened = open_logs(paths, Task())
    found = understand(opened, answers, Task(), known, earlier)
    titles = {
        n for table in found.tables for c in table.columns for n in column_names(c.index, c.title)
    }
    for heading in answers.by_heading:
        if heading.casefold() not in titles:
            raise InputError(f"{listing(opened.names)}: no column is headed '{heading}'.")
    read = {part.table.sheet.origin for part in found.tables if part.readings or part.unanswered}
    for understood in found.tables:
        origin = understood.table.sheet.origin
        if understood.refusal and (origin not in read if origin.named else not read):
            raise InputError(f"{understood.table.place}: {understood.refusal}")
    for understood in found.tables:
        if understood.unanswered:
            asked = " ".join(question.with_flag for question in understood.unanswered)
            raise InputError(f"{understood.table.place}: {asked}")
    if not len(found.log):
        row_notices = [notice for notice in found.notices if notice.row]
        for understood in () if row_notices else found.tables:
            if weights := having(list(understood.columns), Meaning.BASELINE):
                reason = _ONLY_A_ROSTER.format(weights[0].label)
                raise InputError(f"{understood.table.place}: {reason}")
        raise opened.no_logs(row_notices)
    return found


def open_logs(paths: Sequence[Path], task: Task) -> Opened:
    sheets: list[Sheet] = []
    dictionary: dict[str, RedcapField] = {}
    notices: list[Notice] = []
    rows = 0
    for sheet in read_sheets(paths, notices, task):
        limits.check_grid(sheet.origin.label, rows := rows + len(sheet.codes))
        if fields := read_dictionary(sheet):
            dictionary |= fields
        else:
            sheets.append(sheet)
    found = [table for sheet in sheets for table in find_tables(_plain(sheet, dictionary))]
    tables = tuple(with_session_dates(found))
    return Opened(tuple(path.name or str(path) for path in paths), tables, tuple(notices))


def _plain(sheet: Sheet, dictionary: Mapping[str, RedcapField]) -> Sheet:
    """With one value in each cell, one row of headings, and dates that are whole."""
    sheet = with_one_header(decoded(sheet, dictionary))
    sheet = with_json_as_columns(with_tags_as_headings(sheet))
    return without_topics(with_year(with_serials_as_dates(sheet)))


def understand(
    opened: Opened,
    answers: Answers,
    task: Task,
    known: Iterable[str] = (),
    earlier: Log | None = None,
    today: date | None = None,
) -> Import:
    """`known` are the ids already in the project, or their names by id. `earlier` is its log."""
    known = dict(known) if isinstance(known, Mapping) else dict.fromkeys(known, "")
    today = today or date.today()
    contexts = []
    starts: dict[str, date] = {}
    for table in opened.tables:
        task.check()
        own = answers.about(table.sheet.origin.key)
        contexts.append(Context(table, read_layout(table, own), own, known, today, starts))
    days = _settled_days(
        [
            c
            for c in contexts
            if c.layout.series or has_roster(c) or c.layout.column_for(Meaning.TOPIC)
        ]
    )
    with_series = [context for context in contexts if context.layout.series]
    owner = dict(zip(with_series, owners(with_series), strict=True))

    readings: dict[Context, list[Readings]] = {}
    people: dict[Context, Details] = {}
    # A roster's start dates must be known before the tables that count from them are read.
    for context in sorted(contexts, key=lambda context: context.layout.counted):
        task.report(f"Understanding {context.table.place}", len(readings), len(contexts))
        found = read_table(context, days[context], owner[context]) if context in owner else []
        details = dict(read_roster(context, days[context], found)) if has_roster(context) else {}
        add_grid_remarks(details, found)
        starts |= {id: given["start"] for id, given in details.items() if "start" in given}
        readings[context], people[context] = found, details
    readings = without_crowded_days(readings)

    merger = Merger(known, earlier or Log(), today)
    notices = list(opened.notices)
    tables = [_understood(context, readings[context], len(people[context])) for context in contexts]
    topics: dict[date, str] = {}
    by_file = defaultdict(list)
    for context in contexts:
        if context.refusal:
            notices.append(Notice(Verdict.SKIPPED, context.table.place, context.refusal))
        elif not context.waiting:
            by_file[context.table.sheet.origin].append(
                (context, readings[context], people[context])
            )
            topics |= read_topics(context, days[context]) if context in days else {}
    for tables_of_file in by_file.values():
        merger.add_file(tables_of_file)
    merged = merger.merged(answers.same_people)
    notices += [*merged.notices, *_unused(tables)]
    return replace(
        merged, notices=tuple(dict.fromkeys(notices)), tables=tuple(tables), topics=topics
    )


def _settled_days(contexts: Sequence[Context]) -> dict[Context, Days]:
    """One file is written one way, so a date in one of its tables can settle another's."""
    days = {context: Days(context) for context in contexts}
    proved: dict[object, set[DateOrder]] = defaultdict(set)
    for context, found in days.items():
        proved[context.table.sheet.origin].update(found.proofs)
    for context, found in days.items():
        found.settle(proved[context.table.sheet.origin])
    return days


def _understood(context: Context, readings: Sequence[Readings], people: int) -> Understood:
    count = 0 if context.refusal else sum(len(part.rows) for part in readings)
    columns = tuple(context.layout.columns)
    questions = (*context.layout.questions, *context.questions.values())
    return Understood(context.table, columns, questions, context.refusal, count, people)


def _unused(tables: Sequence[Understood]) -> Iterator[Notice]:
    """Each file, and each table with numbers in it, from which nothing was read."""
    used = {t.table for t in tables if t.readings or t.people or t.refusal or t.unanswered}
    used |= {t.table for t in tables if having(list(t.columns), Meaning.TOPIC)}
    sheets, files = {table.sheet for table in used}, {table.sheet.origin for table in used}
    for table in (understood.table for understood in tables if understood.table not in used):
        place, numbers = table.place, table.rows[[0, -1]] + 1
        if table.sheet in sheets:
            place += f", rows {numbers[0]} to {numbers[1]}"
        cells = (cell for row in table.rows[:20] for cell in table.sheet.row(row))
        if table.sheet.origin not in files or any(map(is_number, cells)):
            yield Notice(Verdict.SKIPPED, place, "It holds no weights, steps or visits.")
