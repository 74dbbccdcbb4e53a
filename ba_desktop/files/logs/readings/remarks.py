"""What a table says in words: notes, calls made, the clinic's own fields and sessions' topics."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, time
from typing import Any

import numpy as np

from ba_desktop.clinic.records.roster.attempts import Attempt, AttemptResult
from ba_desktop.clinic.records.roster.participant import Note, PastField
from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.core.words import listing
from ba_desktop.files.logs.amounts import is_gap, phrase_of, read_flag
from ba_desktop.files.logs.answers import PERSONAL, Meaning
from ba_desktop.files.logs.dates import date_of
from ba_desktop.files.logs.layout.columns import LogColumn, having
from ba_desktop.files.logs.layout.details import is_about_calls
from ba_desktop.files.logs.notices import Verdict
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.days import Days
from ba_desktop.files.logs.readings.people import Ids
from ba_desktop.files.logs.readings.placed import Readings
from ba_desktop.files.logs.readings.visits import remark_in
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.vocabulary import CALL_RESULTS


def read_remarks(
    context: Context, days: Days, ids: Ids, rows: Ints, row_days: Floats
) -> dict[str, dict[str, Any]]:
    """Fields of `Participant` by id, from these rows. A note with no day is dated today."""
    layout = context.layout
    people: dict[str, dict[str, Any]] = defaultdict(dict)
    own = having(layout.columns, Meaning.OWN_FIELD)
    if context.table.source.describes_people:
        own += having(layout.columns, Meaning.SITE)
    for column in having(layout.columns, *PERSONAL):
        for row, text in _texts(context, column, rows).items():
            people[ids[row]][PERSONAL[column.meaning]] = text
    for column in own:
        is_twin = any(other.title == column.title for other in own[: own.index(column)])
        heading = f"{column.title} ({column.index + 1})" if is_twin else column.title
        for row, text in _texts(context, column, rows).items():
            _set_own_field(people[ids[row]], heading, text, row_days[row])
    if own:
        labels = listing([column.label for column in own], most=60)
        context.note(Verdict.ASSUMED, f"Kept as the clinic's own fields: {labels}.")

    when = layout.column_for(Meaning.DATE)
    if layout.is_diary and when:
        row_days = days.of_column(when)[0]
    are_calls = layout.is_diary and is_about_calls(layout.columns, context.table)
    worded = {c: _texts(context, c, rows) for c in having(layout.columns, Meaning.NOTE)}
    for row in rows.tolist() if are_calls else sorted(set().union(*worded.values())):
        said = {column: texts[row] for column, texts in worded.items() if row in texts}
        text = "; ".join(_labelled(column, text) for column, text in said.items())
        is_dated = when is not None and np.isfinite(row_days[row])
        day = date_of(row_days[row]) if is_dated else context.today
        person = people[ids[row]]
        if are_calls and is_dated and day <= context.today and (result := _result(said)):
            attempt = Attempt(day=day, kind="call", result=result, note=text)
            person["attempts"] = (*person.get("attempts", ()), attempt)
            continue
        if are_calls:
            text = f"Call: {text}" if text else "Call"
            reason = (
                "It does not say that a call was made and how it went, so it is kept as a note."
            )
            context.note_row(Verdict.ASSUMED, row, reason)
        if not any(note.text == text for note in person.get("notes", ())) or layout.is_diary:
            person["notes"] = (*person.get("notes", ()), Note(written_on=day, text=text))
    return people


def _set_own_field(person: dict[str, Any], heading: str, text: str, day: float) -> None:
    """Rows come in date order, and the value that a dated row replaces is kept."""
    fields = person.setdefault("own_fields", {})
    if fields.get(heading, text) != text and np.isfinite(day):
        past = PastField(heading=heading, value=fields[heading], changed_on=date_of(day))
        person["past_fields"] = (*person.get("past_fields", ()), past)
    fields[heading] = text


def add_grid_remarks(people: dict[str, dict[str, Any]], readings: Sequence[Readings]) -> None:
    """Keep each `exc` and `late` in a grid as a note of that day."""
    for part in readings:
        if part.measure is Meaning.VISIT and part.series.column.day is not None:
            cells = part.context.cells(part.series.column)
            for row, id, day, came in zip(part.rows, part.ids, part.days, part.values, strict=True):
                if remark := remark_in(cells[row], bool(came)):
                    note, person = Note(written_on=date_of(day), text=remark), people.get(id, {})
                    people[id] = person | {"notes": (*person.get("notes", ()), note)}


def read_topics(context: Context, days: Days) -> dict[date, str]:
    """By the date of each session, from a grid's header or from a column beside the dates."""
    layout, headed = context.layout, context.table.sheet.topics
    found = {
        days.of_cell(c.day): headed[c.day] for c in layout.columns if c.day and c.day in headed
    }
    when, topic = layout.column_for(Meaning.DATE), layout.column_for(Meaning.TOPIC)
    if when and topic and not when.counts_in:
        row_days = days.of_column(when)[0]
        texts = _texts(context, topic, np.arange(len(row_days)))
        found |= {row_days[row]: text for row, text in texts.items()}
    return {date_of(day): text for day, text in found.items() if np.isfinite(day)}


def _texts(context: Context, column: LogColumn, rows: Ints) -> dict[int, str]:
    cells = context.cells(column)
    texts = cells.map(_as_text, object)
    return {row: texts[row] for row in rows[texts[rows] != ""].tolist()}


def _as_text(cell: Cell) -> str:
    """`None` and `NA` are answers here, though they are gaps among readings."""
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    if isinstance(cell, time):
        return f"{cell:%H:%M}"
    return "" if is_gap(cell) and not phrase_of(cell) else text_of(cell).removeprefix("'")


def _labelled(column: LogColumn, text: str) -> str:
    is_plain = phrase_of(column.title).rstrip("s") in ("note", "comment", "remark", "")
    return text if is_plain else f"{column.title}: {text}"


def _result(said: dict[LogColumn, str]) -> AttemptResult | None:
    """From the first cell that says how a call went. `No` under `Reached` is no answer."""
    for column, text in said.items():
        is_worded = any(pattern.search(phrase_of(text)) for pattern in CALL_RESULTS.values())
        is_ticked = None if is_worded else read_flag(text)
        words = phrase_of(text if is_ticked is None else column.title)
        for name, pattern in CALL_RESULTS.items():
            if pattern.search(words):
                if is_ticked is not False:
                    return AttemptResult(name)
                if name == AttemptResult.REACHED:
                    return AttemptResult.NO_ANSWER
                break
    return None
