"""What a column's cells look like, which confirms a heading or stands in for one."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from statistics import median

from ba_desktop.files.logs.amounts import (
    phrase_of,
    read_amount,
    read_counts,
    read_mark,
    read_unit,
    read_weight,
    without_note,
)
from ba_desktop.files.logs.answers import MEASURES, Meaning
from ba_desktop.files.logs.dates import is_date, is_period, is_stamp, read_moment
from ba_desktop.files.logs.headings import Heading, read_heading
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.vocabulary import HOURS, MEASURE_CODES, NO, WEEKDAYS, WORDS, YES, fold

_MOST_KINDS = 20
_LABELS = {"fasting", "fasted", "bed", "bedtime", "breakfast", "dinner", "gym", "manual", "scale"}
_ENGLISH_WEEKDAYS = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"}
_WEIGHTS = (30, 700)  # In kg or lb.
_DAILY_STEPS = (1000, 60_000)
_WEEKLY_MINUTES = (10, 999)
_DAILY_CALORIES = (4000, 6000)  # The most on a usual day, and on any.


def mostly(cells: Sequence[Cell], test: Callable[[Cell], object], share: float = 0.5) -> bool:
    verdicts = {cell: bool(test(cell)) for cell in set(cells)}
    return sum(map(verdicts.__getitem__, cells)) > share * len(cells)


def like_dates(cells: Sequence[Cell], headed: bool) -> bool:
    """Under a heading that says so, serial numbers and lost dates count too."""
    if not headed:
        return mostly(cells, is_date)

    def dated(cell: Cell) -> bool:
        return bool(read_moment(cell).date) or text_of(cell).startswith("##") or is_period(cell)

    # Garmin writes each date on a row of its own, above that day's times.
    return mostly(cells, dated, share=0.15)


def like_stamps(cells: Sequence[Cell]) -> bool:
    return mostly(cells, is_stamp)


def like_times(cells: Sequence[Cell]) -> bool:
    return mostly(cells, lambda cell: not math.isnan(seconds_of(cell)))


def seconds_of(cell: Cell) -> float:
    """A time of day, an hour's number, or a spreadsheet's fraction of a day."""
    if isinstance(cell, str) and cell[:1].isalpha() and phrase_of(cell) in HOURS:
        return 3600 * HOURS[phrase_of(cell)]
    number = read_weight(cell).number
    if 0 <= number <= 24:
        return round(number * (86_400 if 0 < number < 1 else 3600))
    return read_moment(cell).seconds


def like_weights(cells: Sequence[Cell]) -> bool:
    amounts = [read_weight(without_note(cell)) for cell in cells]
    numbers = [amount.number for amount in amounts if amount.number > 0]
    if not numbers or 2 * sum(amount.number >= 0 for amount in amounts) <= len(cells):
        return False
    return any(amount.suffix for amount in amounts) or _WEIGHTS[0] <= median(numbers) <= _WEIGHTS[1]


def like_steps(cells: Sequence[Cell]) -> bool:
    counts = [count for count in read_counts(cells) if count >= 0]
    walked = [count for count in counts if count > 0]
    if not walked or 2 * len(counts) <= len(cells):
        return False
    return _DAILY_STEPS[0] <= median(walked) <= _DAILY_STEPS[1]


def like_minutes(cells: Sequence[Cell]) -> bool:
    """Whole numbers, of the size that a week's minutes of activity have."""
    numbers = [number for cell in cells if (number := read_amount(cell).number) > 0]
    is_whole = mostly(numbers, lambda number: isinstance(number, float) and number % 1 == 0, 0.9)
    return is_whole and _WEEKLY_MINUTES[0] <= median(numbers) <= _WEEKLY_MINUTES[1]


def like_calories(cells: Sequence[Cell]) -> bool:
    """Few people walk as little as this every day, but nearly all eat and burn as much."""
    counts = [count for count in read_counts(cells) if count > 0]
    return bool(counts) and median(counts) < _DAILY_CALORIES[0] and max(counts) < _DAILY_CALORIES[1]


def like_marks(cells: Sequence[Cell]) -> bool:
    return mostly(cells, lambda cell: read_mark(cell) is not None)


def like_ticks(cells: Sequence[Cell]) -> bool:
    """Yes and no, in words. A lone letter may as well be a label."""
    return mostly(cells, lambda c: len(text := fold(text_of(c))) > 1 and text in YES | NO)


def like_kinds(cells: Sequence[Cell]) -> bool:
    """A few words such as `call` and `class`, and no phone numbers, addresses or full names."""
    kinds = {part.strip().casefold() for cell in cells for part in text_of(cell).split("+")}
    private = re.compile(
        r"@|\d{3}|^[\d.]+$|^(?!.*(Call|Visit|Class|Session))[A-Z][a-z]+ [A-Z][a-z]+$"
    )
    return 0 < len(kinds) <= _MOST_KINDS and not mostly(cells, lambda c: private.search(text_of(c)))


def like_labels(cells: Sequence[Cell]) -> bool:
    """Times of day, weekdays, places or units: words that recur in one person's log."""
    texts = {phrase_of(cell) for cell in cells}
    weekdays = all(text in WEEKDAYS for text in texts) and (
        len(texts) > 2 or {text[:3] for text in texts} <= _ENGLISH_WEEKDAYS
    )
    words = {word for text in texts for word in text.replace(" m", "m").split()}
    known = WORDS["part of day"] | WORDS["part of steps"] | WORDS["site"] | YES | NO
    named = all(word in known or word in _LABELS or read_unit(word) for word in words)
    return bool(texts) and (weekdays or (named and max(map(len, words), default=0) > 1))


def like_row_numbers(cells: Sequence[Cell]) -> bool:
    """Whole numbers or long codes, and never the same one twice."""
    keys = all(len(text_of(cell)) > 15 or read_weight(cell).number % 1 == 0 for cell in cells)
    return keys and len(set(cells)) == len(cells) >= 5


def measure_named(cell: Cell) -> Heading | None:
    """What a cell such as `Weight (kg)` or `StepCount` says that its row holds, if it is ours."""
    if not isinstance(cell, str):
        return None
    heading = read_heading(MEASURE_CODES.get(cell, cell))
    named = heading.says("weight", "steps", "goal", "visit", "attended")
    return heading if named and heading.meaning in MEASURES else None


def like_measures(cells: Sequence[Cell], headed: bool) -> bool:
    """`headed`: beside a column of values, where most rows may be heart rates and the like."""

    def plain(cell: Cell) -> bool:
        named = measure_named(cell)
        if named is None or named.meaning not in (Meaning.WEIGHT, Meaning.STEPS):
            return False
        return text_of(cell).startswith("HK") or not named.says("unknown")

    return mostly(cells, plain, share=0 if headed else 0.2)
