"""Checks on a table's readings as a whole."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ba_desktop.clinic.records.measurements.screening import HUMAN_KG
from ba_desktop.core.words import listing
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.placed import Readings

_SAME_DAY = 0.035
"""Clothes and meals change a weight by less than this share within a day."""
_NEXT_WEIGH_IN = 0.08


def check_one_person_each(context: Context, weights: Readings) -> None:
    """Refuse a table in which most ids seem to be two people, and doubt any other such id."""
    rows = pd.DataFrame({"id": pd.factorize(weights.ids)[0], "day": weights.days})
    rows = rows.assign(kg=weights.values)
    rows = rows[rows["kg"].between(*HUMAN_KG)].sort_values(["id", "day"])
    if not (np.abs(np.diff(np.log(rows["kg"])))[np.diff(rows["id"]) == 0] > _SAME_DAY).any():
        return
    days = rows.groupby(["id", "day"])["kg"].agg(["min", "max"])
    split = (days["max"] > (1 + _SAME_DAY) * days["min"]).groupby("id").agg(["sum", "mean"])
    change = rows.groupby("id")["kg"].pct_change().dropna().abs()
    jumps = (change > _NEXT_WEIGH_IN).groupby(rows["id"]).agg(["sum", "mean"])
    mixed = {
        *split.index[(split["sum"] >= 2) & (split["mean"] >= 0.5)],
        *jumps.index[(jumps["sum"] >= 4) & (jumps["mean"] >= 0.5)],
    }
    if not mixed:
        return
    ids = pd.unique(weights.ids)
    who = weights.series.who
    whose = f" of {listing([quoted(ids[at]) for at in sorted(mixed)])}" if who else ""
    reason = f"The weights{whose} go up and down as if they were several people's."
    twice_a_day = 2 * (split["mean"] >= 0.5).sum() > len(split)
    if twice_a_day and not (who and who.chosen) and weights.series.column.meaning is Meaning.WEIGHT:
        cure = "Add a column that gives each person an id of their own, or say which column does."
        context.refusal = f"{reason} {cure}"
    else:
        context.note(Verdict.DOUBTFUL, f"{reason} Check that each person has an id of their own.")
