"""What a coach's workbook says about its sessions: their topics, and the date of each number."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ba_desktop.files.logs.amounts import is_number, phrase_of, read_mark
from ba_desktop.files.logs.dates import find_date, is_date
from ba_desktop.files.logs.sheet import Cell, Origin, Sheet, text_of
from ba_desktop.files.logs.tables.table import LogTable
from ba_desktop.files.logs.vocabulary import TOPIC, WEEKDAYS

_TOP_ROWS = 12
_FEWEST_DATES = 3
_NUMBERED = re.compile(r"(session|sess|s|class|week|wk|w)\.? ?#? ?(\d\d?)\b\W*(.*)", re.I)


def without_topics(sheet: Sheet) -> Sheet:
    """Take the topics out of a grid's header, where their words would be read as headings."""
    for row in range(min(len(sheet.codes), _TOP_ROWS)):
        days = {at: find_date(cell)[0] for at, cell in enumerate(sheet.row(row)) if cell != ""}
        dates = {at: day for at, day in days.items() if day is not None}
        if len(dates) >= _FEWEST_DATES and not any(map(is_number, sheet.row(row))):
            break
    else:
        return sheet
    for near in (row - 1, row + 1, row - 2):
        line = sheet.row(near) if 0 <= near < len(sheet.codes) else []
        texts = {at: text_of(line[at]) for at in dates if line and line[at] != ""}
        numbered = {at: found for at, text in texts.items() if (found := _NUMBERED.fullmatch(text))}
        if any(is_date(found[3]) for found in numbered.values()):
            continue
        topics = {dates[at]: numbered[at][3] if at in numbered else texts[at] for at in texts}
        labels = [cell for at, cell in enumerate(line) if at not in dates and cell != ""]
        if not _are_topics(list(topics.values()), labels, is_above=near < row):
            continue
        sheet = replace(sheet, topics={day: topic for day, topic in topics.items() if topic})
        if numbered:
            return sheet.rewritten({(near, at): f"{m[1]} {m[2]}" for at, m in numbered.items()})
        # The rows above move down, so that the header is whole and records keep their row numbers.
        codes = sheet.codes.copy()
        codes[: near + 1] = np.roll(codes[: near + 1], 1, axis=0)
        codes[0] = 0
        return replace(sheet, codes=codes)
    return sheet


def _are_topics(texts: list[str], labels: list[Cell], is_above: bool) -> bool:
    """A row of them is labelled so, or is above the dates with different words over each."""
    if any(TOPIC.fullmatch(phrase_of(label)) for label in labels):
        return len(labels) == 1
    worded = {
        text
        for text in texts
        if text[:1].isalpha() and read_mark(text) is None and phrase_of(text) not in WEEKDAYS
        if " " in text or len(text) > len("September")
    }
    return is_above and not labels and len(worded) >= max(_FEWEST_DATES, len(texts) / 2)


def with_session_dates(tables: Sequence[LogTable]) -> Iterator[LogTable]:
    """A heading such as `Session 3` takes the one date that the same file gives it elsewhere."""
    dates: dict[tuple[Origin, str], set[Cell]] = defaultdict(set)
    for table in tables:
        for label, day in _dated_sessions(table):
            dates[table.sheet.origin, _session_key(label)].add(day)
    for table in tables:
        found = {
            at: next(iter(days))
            for at, heading in enumerate(table.headings)
            if (key := _session_key(heading)) and len(days := dates[table.sheet.origin, key]) == 1
        }
        if len(found) < 2 or any(map(is_date, (*table.over, *table.headings))):
            yield table
            continue
        headings = [found.get(at, heading) for at, heading in enumerate(table.headings)]
        over = [table.headings[at] if at in found else cell for at, cell in enumerate(table.over)]
        yield replace(table, headings=headings, over=over)


def _dated_sessions(table: LogTable) -> Iterator[tuple[Cell, Cell]]:
    """Each label and its date, from a grid's header or from a list of sessions and topics."""
    for upper, heading in zip(table.over, table.headings, strict=True):
        day, label = find_date(heading)
        if day is not None:
            yield label.strip(" -:()") or upper, day
    phrases = [phrase_of(heading) for heading in table.headings]
    if "date" in phrases and any(map(TOPIC.fullmatch, phrases)):
        for line in map(table.sheet.row, table.rows[:100]):
            if is_date(day := line[phrases.index("date")]):
                word = phrases[0].partition(" ")[0] if is_number(line[0]) else ""
                yield f"{word} {text_of(line[0])}".strip(), day


def _session_key(label: Cell) -> str:
    found = _NUMBERED.fullmatch(text_of(label))
    if not found or found[3]:
        return ""
    return f"{'week' if found[1][0] in 'wW' else 'session'} {int(found[2])}"
