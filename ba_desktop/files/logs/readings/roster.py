"""Details about people, from a roster sheet or from columns beside their readings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ba_desktop.clinic.records.roster.group_names import group_key
from ba_desktop.clinic.records.roster.participant import Participant, PastClass, PastCoach
from ba_desktop.core.arrays import Floats
from ba_desktop.core.errors import InputError
from ba_desktop.core.units import CM_PER_INCH
from ba_desktop.core.words import listing
from ba_desktop.files.logs.amounts import is_gap, read_amount
from ba_desktop.files.logs.answers import DETAILS, GROUPINGS, REMARKS, Meaning
from ba_desktop.files.logs.dates import date_of
from ba_desktop.files.logs.layout.columns import LogColumn, having
from ba_desktop.files.logs.layout.contents import mostly
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.days import Days
from ba_desktop.files.logs.readings.people import ids_by_row, names_by_row, read_id
from ba_desktop.files.logs.readings.placed import Readings
from ba_desktop.files.logs.readings.remarks import read_remarks
from ba_desktop.files.logs.readings.rows import summary_rows
from ba_desktop.files.logs.readings.sites import apart_by_site
from ba_desktop.files.logs.readings.statuses import rows_of_leavers
from ba_desktop.files.logs.readings.weights import read_kg
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.vocabulary import SEXES, fold

_FIELDS = {
    Meaning.NAME: ("name", "a name"),
    Meaning.START: ("start", "a start date"),
    Meaning.BASELINE: ("baseline_kg", "a starting weight"),
    Meaning.AGE: ("age_years", "an age"),
    Meaning.HEIGHT: ("height_cm", "a height"),
    Meaning.SEX: ("sex", "female or male"),
    Meaning.CLASS: ("class_name", "a class"),
    Meaning.COACH: ("coach", "a coach"),
}
_FEET = re.compile(r"""([3-7]) ?(?:'|′|ft\.?|feet|-) ?(\d\d?(?:\.\d+)?)? ?(?:"|”|''|′′|in\w*)?""")
_SEX_OF = {word: sex for sex, words in SEXES.items() for word in words.split()}


def has_roster(context: Context) -> bool:
    columns = context.layout.columns
    ids, names = having(columns, Meaning.PARTICIPANT), having(columns, Meaning.NAME)
    details = having(columns, *DETAILS, *GROUPINGS, *REMARKS)
    return bool((ids and names) or ((ids or names) and (details or context.layout.is_diary)))


def read_roster(
    context: Context, days: Days, readings: Sequence[Readings]
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each person's id, and the earliest value given for each of their details.

    A detail that first comes after their first reading is dated, and so is a change of class.
    """
    layout = context.layout
    who = layout.column_for(Meaning.PARTICIPANT) or layout.column_for(Meaning.NAME)
    assert who is not None
    ids = apart_by_site(context, ids_by_row(context, who, ""), days)
    real = (ids != "") & ~summary_rows(context)
    if not layout.series:
        real &= context.cells(who).filled
    context.left |= {ids[row]: words for row, words in rows_of_leavers(context) if real[row]}
    people: dict[str, dict[str, Any]] = {id: {} for id in pd.unique(ids[real])}
    row_days = _first_day_of_each_row(readings, len(ids))
    first_days = pd.Series(row_days[real]).groupby(ids[real]).min().to_dict()
    in_date_order = np.argsort(row_days, kind="stable")
    groupings: dict[Meaning, list[str]] = {}
    for meaning, (name, noun) in _FIELDS.items():
        column = layout.column_for(meaning)
        if column is None or column is who:
            continue
        cells = context.cells(column)
        is_given = real & ~cells.map(is_gap, bool)
        given = in_date_order[is_given[in_date_order]]
        if meaning is Meaning.CLASS and _varies(
            ids[given], cells.map(lambda cell: group_key(text_of(cell)), object)[given]
        ):
            context.note(Verdict.SKIPPED, f"{column.name} changes from row to row: it is no class.")
            continue
        firsts = given[~pd.Series(ids[given], dtype=object).duplicated().to_numpy()]
        values = _values(context, column, days, np.isin(np.arange(len(ids)), firsts))
        for row in firsts.tolist():
            if _allowed(name, values[row]):
                people[ids[row]][name] = values[row]
                if first_days[ids[row]] < row_days[row] < np.inf:
                    dates = people[ids[row]].setdefault("recorded_on", {})
                    dates[name] = date_of(row_days[row])
            elif values[row] != 0:
                reason = f"{quoted(cells[row])} under {quoted(column.title)} is not {noun}."
                context.note_row(Verdict.SKIPPED, row, reason)
        if meaning in GROUPINGS:
            groupings[meaning] = np.where(is_given, values, "").tolist()
    if groupings:
        classes, coaches = (groupings.get(meaning, [""] * len(ids)) for meaning in GROUPINGS)
        for row in in_date_order[(np.isfinite(row_days) & real)[in_date_order]].tolist():
            if row_days[row] > first_days[ids[row]]:
                _note_change(people[ids[row]], classes[row], coaches[row], row_days[row])
    in_order = in_date_order[real[in_date_order]]
    for id, remarks in read_remarks(context, days, ids, in_order, row_days).items():
        people[id] |= remarks
    if not layout.series and (ignored := [column.label for column in layout.ignored]):
        context.note(Verdict.IGNORED, f"Not imported: {listing(ignored, most=60)}.")
    yield from people.items()


def _first_day_of_each_row(readings: Sequence[Readings], rows: int) -> Floats:
    """Infinite for a row that has no reading."""
    days = np.full(rows, np.inf)
    for column in readings:
        np.minimum.at(days, column.rows, column.days)
    return days


def _note_change(details: dict[str, Any], class_name: str, coach: str, day: float) -> None:
    """If a row names another class or coach than the person's so far, it changed on that day."""
    old_class, old_coach = details.get("class_name", ""), details.get("coach", "")
    if _is_another(class_name, old_class):
        stay = PastClass(class_name=old_class, coach=old_coach, left_on=date_of(day))
        details["past_classes"] = (*details.get("past_classes", ()), stay)
        details |= {"class_name": class_name, "coach": coach}
    elif _is_another(coach, old_coach):
        past = PastCoach(coach=old_coach, left_on=date_of(day))
        details |= {"past_coaches": (*details.get("past_coaches", ()), past), "coach": coach}


def _is_another(name: str, before: str) -> bool:
    return bool(name and before) and name != before and group_key(name) != group_key(before)


def _varies(ids: np.ndarray, classes: np.ndarray) -> bool:
    """Whether most people have three values or more, as when `Class` numbers the sessions."""
    return bool(len(ids) and pd.Series(classes).groupby(ids).nunique().median() > 2)


def _allowed(name: str, value: Any) -> bool:
    try:
        Participant(id="anyone").changed(**{name: value})
    except InputError:
        return False
    return value is not None


def _values(context: Context, column: LogColumn, days: Days, rows: np.ndarray) -> list[Any]:
    cells = context.cells(column)
    match column.meaning:
        case Meaning.NAME:
            return list(names_by_row(context, column, given_first=True))
        case Meaning.START:
            found = np.where(rows, days.of_column(column)[0], np.nan).tolist()
            return [date_of(day) if day > 0 else None for day in found]
        case Meaning.BASELINE:
            return list(read_kg(context, column, rows).tolist())
        case Meaning.CLASS | Meaning.COACH:
            return list(cells.map(read_id, object))
        case Meaning.AGE:
            return list(cells.map(lambda cell: read_amount(cell).number).tolist())
        case Meaning.HEIGHT:
            context.heights_in_inches = mostly(context.table.sample(column.index), _is_imperial)
            return list(cells.map(_height_cm).tolist())
    words = [fold(read_id(cell)).rstrip(".") for cell in cells.distinct]
    sexes = _SEX_OF | dict(context.table.source.sexes)
    if "h" in words and "f" not in words:
        sexes["m"] = "female"  # Hombre and mujer.
    if "v" in words:
        del sexes["m"]  # Man and vrouw, or mujer and varón.
    return list(cells.spread([sexes.get(word) for word in words], object))


def _is_imperial(height: Cell) -> bool:
    return bool(_FEET.fullmatch(text_of(height))) or 48 <= read_amount(height).number <= 90


def _height_cm(cell: Cell) -> float:
    """Adults' heights in metres, inches and centimetres do not overlap."""
    if feet := _FEET.fullmatch(text_of(cell)):
        return round(CM_PER_INCH * (12 * int(feet[1]) + float(feet[2] or 0)), 1)
    number = read_amount(cell).number
    for low, high, cm in ((1.2, 2.4, 100), (48, 90, CM_PER_INCH), (120, 240, 1), (0, 0, 1)):
        if low <= number <= high:
            return round(number * cm, 1)
    return np.nan
