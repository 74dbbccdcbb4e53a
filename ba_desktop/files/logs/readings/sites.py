"""One id at two sites: one person who went to both, or two people whose numbers coincide."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ba_desktop.core.words import listing
from ba_desktop.files.logs.amounts import read_weight
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.days import Days
from ba_desktop.files.logs.readings.people import Ids, read_id

_JUMP, _JUMP_A_DAY = 0.03, 0.001
"""The share by which one person's weight may change between two weigh-ins."""


def apart_by_site(context: Context, ids: Ids, days: Days) -> Ids:
    """Where an id is two people, each has their site added: `001 (North)`."""
    column = context.layout.column_for(Meaning.SITE)
    if column is None:
        return ids
    rows = pd.DataFrame({"id": ids, "site": context.cells(column).map(read_id, object)})
    rows = rows[(rows["id"] != "") & (rows["site"] != "")]
    pairs = rows.drop_duplicates()
    shared = set(pairs["id"][pairs["id"].duplicated()])
    if column.chosen:
        apart = set(pairs["id"])
    else:
        apart = _two_people(context, rows[rows["id"].isin(shared)], days)
        if "location" not in column.title.casefold() and 2 * len(apart) >= len(shared):
            apart = shared  # The sites number their people separately.
    full = rows["id"] + " (" + rows["site"] + ")"
    renamed = full[rows["id"].isin(apart) | full.isin(context.known)]
    if split := sorted(apart & shared):
        example = renamed[rows["id"] == split[0]].iloc[0]
        reason = "An id at two sites was read as two people, with the site added as in"
        context.note(Verdict.ASSUMED, f"{reason} {quoted(example)}: {listing(split)}.")
    if joined := sorted(shared - apart):
        reason = f"An id with more than one {column.label} was read as one person"
        context.note(Verdict.ASSUMED, f"{reason}: {listing(joined)}.")
    ids = ids.copy()
    ids[renamed.index] = renamed.to_numpy()
    return ids


def _two_people(context: Context, rows: pd.DataFrame, days: Days) -> set[str]:
    """The ids whose weight jumps from site to site, or who are at both on the same days."""
    series = sorted(
        context.layout.series, key=lambda part: part.column.meaning is not Meaning.WEIGHT
    )
    if not series or series[0].when is None or series[0].counted:
        return set(rows["id"])
    column = series[0].column
    rows = rows.assign(
        day=days.of_column(series[0].when)[0][rows.index],
        value=context.cells(column).map(lambda cell: read_weight(cell).number)[rows.index],
    ).sort_values(["id", "day"])
    weighed = column.meaning is Meaning.WEIGHT
    rows = rows[rows["value"] > 0] if weighed else rows
    before = rows.shift()
    moved = (rows["id"] == before["id"]) & (rows["site"] != before["site"])
    gap = rows["day"] - before["day"]
    jumped = np.abs(rows["value"] / before["value"] - 1) > _JUMP + _JUMP_A_DAY * gap
    site = context.layout.column_for(Meaning.SITE)
    one_visit_a_day = site is not None and "location" not in site.title.casefold()
    signs = (jumped & weighed) | ((gap == 0) & one_visit_a_day)
    share = signs[moved].groupby(rows["id"][moved]).mean()
    return set(share.index[share >= 0.5])
