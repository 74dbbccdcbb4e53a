"""The net under every rule for dates: readings of several days must not pass as one day's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ba_desktop.clinic.records.measurements.screening import HUMAN_KG
from ba_desktop.core.arrays import Bools
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import count, long_date
from ba_desktop.files.logs.answers import Meaning, SameDay, Topic
from ba_desktop.files.logs.dates import date_of
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.placed import Readings

_DAY = ["person", "day"]
_FAR_FROM_MEDIAN = 0.025
_SAME_SITTING = 0.015
"""Weights that are taken one after another differ by less than this share."""
_MANY_UNTIMED, _MANY_TIMED = 4, 10
_WHOLE_DAY_STEPS, _MANY_TOTALS = 4000, 3

ByTable = Mapping[Context, Sequence[Readings]]


def without_crowded_days(tables: ByTable) -> dict[Context, list[Readings]]:
    """Ask about each table that has such a day, and leave those days out if the user says so."""
    kept = {context: list(readings) for context, readings in tables.items()}
    ready = [context for context in tables if not (context.refusal or context.waiting)]
    places = {context: at for at, context in enumerate(ready)}
    for measure, rule in ((Meaning.WEIGHT, _crowded_weights), (Meaning.STEPS, _crowded_steps)):
        parts = [part for context in ready for part in tables[context] if part.measure is measure]
        if not parts:
            continue
        frame = _frame(parts)
        frame["table"] = np.array([places[part.context] for part in parts])[frame["part"]]
        crowded = frame[rule(frame)] if frame.duplicated(_DAY).any() else frame[:0]
        for table, own in crowded.groupby("table"):
            context = ready[table]
            answer = context.ask(Topic.SAME_DAY, _question(own, crowded, parts))
            if answer == SameDay.SKIP:
                kept[context] = [
                    rest for part in kept[context] if len((rest := _without(part, own, parts)).rows)
                ]
    return kept


def _frame(parts: Sequence[Readings]) -> pd.DataFrame:
    sizes = [len(part.rows) for part in parts]
    return pd.DataFrame(
        {
            "person": pd.factorize(np.concatenate([part.ids for part in parts]))[0],
            "day": np.concatenate([part.days for part in parts]),
            "seconds": np.nan_to_num(np.concatenate([part.seconds for part in parts])),
            "value": np.concatenate([part.values for part in parts]),
            "part": np.repeat(np.arange(len(parts)), sizes),
            "at": np.concatenate([np.arange(size) for size in sizes]),
        }
    )


def _crowded_weights(frame: pd.DataFrame) -> Bools:
    """A median is safe where most of a day's few weights are near it. One typo does no harm."""
    rows = frame[frame["value"].between(*HUMAN_KG)]
    days = rows.groupby(_DAY)["value"]
    off = (rows["value"] / days.transform("median") - 1).abs()
    far_apart = off.groupby([rows[key] for key in _DAY]).transform("median") > _FAR_FROM_MEDIAN
    varied = days.transform("max") > (1 + _SAME_SITTING) * days.transform("min")
    many = days.transform("nunique") >= _MANY_TIMED
    many |= varied & (
        rows.groupby([*_DAY, "seconds"])["value"].transform("nunique") >= _MANY_UNTIMED
    )
    # Whole histories have collapsed where most people have several weights and only one day.
    only_day = varied & (rows.groupby("person")["day"].transform("nunique") == 1)
    if rows["person"][only_day].nunique() < max(2, rows["person"].nunique() / 2):
        only_day[:] = False
    return (far_apart | many | only_day).reindex(frame.index, fill_value=False).to_numpy()


def _crowded_steps(frame: pd.DataFrame) -> Bools:
    """Several counts for one time in one column, each as large as a whole day's."""
    rows = frame[frame["value"] >= _WHOLE_DAY_STEPS]
    counts = rows.groupby([*_DAY, "seconds", "part"])["value"].transform("nunique")
    return (counts >= _MANY_TOTALS).reindex(frame.index, fill_value=False).to_numpy()


def _question(own: pd.DataFrame, crowded: pd.DataFrame, parts: Sequence[Readings]) -> str:
    person, day, part, at = (int(own[key].iloc[0]) for key in (*_DAY, "part", "at"))
    values = crowded.loc[(crowded["person"] == person) & (crowded["day"] == day), "value"]
    readings = parts[part]
    if readings.measure is Meaning.WEIGHT:
        unit = readings.context.weight_unit or WeightUnit.KG
        what = f"weights from {unit.text(values.min())} to {unit.text(values.max())}"
    else:
        what = f"counts of steps from {values.min():,.0f} to {values.max():,.0f}"
    row = readings.context.table.rows[readings.rows[at]] + 1
    others = len(own.drop_duplicates(_DAY)) - 1
    more = f", and {count(others, 'more day is', 'more days are')} like it" if others else ""
    return (
        f"From row {row}, {quoted(readings.ids[at])} has {len(values):,} {what} on "
        f"{long_date(date_of(day))}{more}. If a date or an id is wrong, correct it in the "
        "file. If not, should they be combined or left out?"
    )


def _without(part: Readings, crowded: pd.DataFrame, parts: Sequence[Readings]) -> Readings:
    if part not in parts:
        return part
    dropped = np.isin(
        np.arange(len(part.rows)), crowded["at"][crowded["part"] == parts.index(part)]
    )
    for row in part.rows[dropped].tolist():
        part.context.note_row(
            Verdict.SKIPPED, row, "Its day has readings that cannot all be right."
        )
    return part.only(~dropped)
