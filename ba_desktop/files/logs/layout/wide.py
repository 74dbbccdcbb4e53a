"""Wide tables: a column for each date, session or weekday, or a column for each person."""

from __future__ import annotations

import re
from dataclasses import replace

from ba_desktop.files.logs.amounts import phrase_of, read_weight, without_note
from ba_desktop.files.logs.answers import MEASURES, Meaning
from ba_desktop.files.logs.dates import lacks_year
from ba_desktop.files.logs.headings import UNITS, HeadingMatch, read_heading
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.layout.columns import LogColumn, having, id_in, is_name
from ba_desktop.files.logs.sheet import Cell
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.vocabulary import WEEKLY_ACTIVITY, WORDS, words_of

_SAMPLE = 60


def across_dates(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    dated = [column for column in columns if column.day is not None]
    if having(dated, Meaning.WEIGHT, Meaning.STEPS):
        return _ids_first(columns)
    if having([column for column in columns if column.elapsed], Meaning.WEIGHT, Meaning.STEPS):
        return columns
    across = [column for column in columns if _is_occasion(column, table)]
    if not across or (not dated and len(across) < 3 and not any(c.elapsed for c in across)):
        return columns
    by_row = having(columns, Meaning.MEASURE)
    meaning = Meaning.VALUE if by_row else _held_by(across, table)
    if meaning is None:
        return [c.meant(Meaning.IGNORED, HeadingMatch.EXACT) if c in across else c for c in columns]
    fit = (
        HeadingMatch.LIKELY
        if by_row or meaning in (Meaning.VISIT, Meaning.ACTIVITY) or _said(across, table)
        else HeadingMatch.LOOSE
    )
    return _ids_first([c.meant(meaning, fit) if c in across else c for c in columns])


def across_people(columns: list[LogColumn], table: LogTable) -> list[LogColumn]:
    taken = having(columns, Meaning.PARTICIPANT, Meaning.NAME, Meaning.MEASURE)
    if taken or not having(columns, Meaning.DATE):
        return columns
    measures = having(columns, *MEASURES)
    repeated = len(measures) > len({column.meaning for column in measures})
    for owners in ({c: c.group for c in measures}, {c: id_in(c.title) for c in measures}):
        names = set(owners.values())
        if repeated and len(names) > 1 and all(is_name(n) and not n.isdecimal() for n in names):
            return [replace(column, person=owners.get(column, "")) for column in columns]

    titles = {column: re.sub(r"\s*\(.*\)$", "", column.title) for column in columns}
    people = [c for c in columns if c.meaning is not Meaning.DATE and is_name(titles[c])]
    people = [c for c in people if not (c.has_word("part of day") or c.chosen)]
    if len(people) < 2 or not {*measures} <= {*people}:
        return columns
    meaning = _held_by(people, table)
    if meaning in (None, Meaning.VISIT, Meaning.ACTIVITY):
        return columns
    said = _said(people, table)
    if not all(id_in(column.title) or column.unit for column in people):
        like = contents.like_weights if meaning is Meaning.WEIGHT else contents.like_steps
        # Weights with no word for them are safe to try, since their unit will be asked for.
        alone = meaning is Meaning.WEIGHT and len(people) == len(columns) - 1
        if not ((said or alone) and all(like(table.sample(c.index)) for c in people)):
            return columns
    fit = HeadingMatch.LIKELY if said else HeadingMatch.LOOSE
    return [replace(c.meant(meaning, fit), person=titles[c]) if c in people else c for c in columns]


def _is_occasion(column: LogColumn, table: LogTable) -> bool:
    if not (column.unclaimed or column.meaning in (Meaning.VISIT, Meaning.DATE)):
        return False
    named = column.numbered_period or column.weekday is not None or lacks_year(column.title)
    return (column.day is not None or named) and not contents.like_dates(
        table.sample(column.index), headed=False
    )


def _ids_first(columns: list[LogColumn]) -> list[LogColumn]:
    """The corner of a wide table is often empty, or names the dates beside it."""
    first = columns[0]
    free = first.unclaimed or (first.meaning is Meaning.DATE and first.fit is HeadingMatch.POOR)
    if not free or first.day is not None or having(columns, Meaning.PARTICIPANT, Meaning.NAME):
        return columns
    return [first.meant(Meaning.PARTICIPANT), *columns[1:]]


def _labels(columns: list[LogColumn], table: LogTable) -> list[str]:
    return [columns[0].group, *table.titles]


def _said(columns: list[LogColumn], table: LogTable) -> bool:
    headings = [columns[0].heading, *map(read_heading, _labels(columns, table))]
    return any(heading.says("weight", "steps", "goal", "visit", *UNITS) for heading in headings)


def _titles_activity(label: str) -> bool:
    """Such as `Activity`, or `Minutes of exercise each week, as reported`."""
    words = set(words_of(label))
    is_timed = words & {"minutes", "mins", "min"} and words & {
        "activity",
        "exercise",
        "pa",
        "active",
    }
    is_named = is_timed or WEEKLY_ACTIVITY.fullmatch(phrase_of(label)) or words == {"minutes"}
    return bool(is_named) and not read_heading(label).says("weight", "goal")


def _held_by(columns: list[LogColumn], table: LogTable) -> Meaning | None:
    """What unnamed columns hold: what a title says, if the numbers agree."""
    cells: list[Cell] = []
    for column in columns[:_SAMPLE]:
        cells += table.sample(column.index)[:_SAMPLE]
    numbers = [cell for cell in cells if read_weight(without_note(cell), "st").number > 1]
    if not numbers:
        return Meaning.VISIT if contents.like_marks([*map(table.spelt_out, cells)]) else None
    steps = contents.like_steps(numbers)
    for label in _labels(columns, table):
        heading = read_heading(label)
        if _titles_activity(label) and contents.like_minutes(numbers):
            return Meaning.ACTIVITY
        if steps and not (heading.says("steps") or WORDS["energy"].isdisjoint(words_of(label))):
            return None
        about_ours = heading.says("unknown", "weight", "steps", "number")
        if heading.says("bmi", "height") or (heading.says("other") and not about_ours):
            return None
        if heading.says("goal"):
            return Meaning.STEP_GOAL if steps else None
        if heading.says("steps") and steps:
            return Meaning.STEPS
        if heading.says("weight", *UNITS) and not (steps or heading.says("other")):
            return Meaning.WEIGHT
    return Meaning.STEPS if steps else Meaning.WEIGHT if contents.like_weights(numbers) else None
