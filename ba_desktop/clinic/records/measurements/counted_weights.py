"""The weights that count for someone, which forecasts and outcomes both start from."""

from __future__ import annotations

from datetime import date
from itertools import compress
from typing import NamedTuple

import numpy as np

from ba_desktop.clinic.records.measurements.readings import weights_kg
from ba_desktop.clinic.records.measurements.screening import (
    HUMAN_KG,
    implausible_weights,
    is_too_far,
)
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant

QUERIED_WEIGHTS = (
    "Implausible weigh-ins were left out for {}. "
    "Correct or confirm them under Weigh-ins, on the Participant page."
)
_DAYS_SINCE_INTAKE = 14
"""Where no start is given, a starting weight may be this much older than the first record."""
_FEW_WEIGH_INS = 2
"""So few cannot show that as many others are the wrong ones, so all of them are queried."""


class CountedWeights(NamedTuple):
    by_day: dict[date, float]
    """In date order."""
    baseline_kg: float | None
    """The starting weight that the roster states, unless it is queried."""
    queried: dict[date, float]
    """Weigh-ins that are left out until staff confirm them."""
    queried_baseline_kg: float | None


def counted_weights(
    project: Project, person: Participant, start: date, as_of: date
) -> CountedWeights:
    weights = {d: kg for d, kg in weights_kg(project, person.id).items() if start <= d <= as_of}
    confirmed = person.confirmed_weights_kg
    wrong = implausible_weights(
        np.fromiter(map(date.toordinal, weights), int),
        np.fromiter(weights.values(), float),
        np.array([confirmed.get(day) == kg for day, kg in weights.items()]) if confirmed else None,
    )
    queried = dict(compress(weights.items(), wrong.tolist()))
    kept = {day: kg for day, kg in weights.items() if day not in queried} if queried else weights
    stated, queried_baseline = person.baseline_kg, None
    if stated and kept and stated not in confirmed.values():
        day, first_kg = next(iter(kept.items()))
        days = (day - start).days + (0 if person.start else _DAYS_SINCE_INTAKE)
        if is_too_far(stated - first_kg, days, first_kg):
            stated, queried_baseline = None, stated
    rivals = sum(HUMAN_KG[0] <= kg <= HUMAN_KG[1] for kg in queried.values())
    is_undecided = len(kept) <= min(rivals, _FEW_WEIGH_INS)
    if is_undecided and not stated and not kept.items() & confirmed.items():
        kept, queried = {}, weights
    return CountedWeights(kept, stated, queried, queried_baseline)
