"""One participant's weigh-ins as staff see them: logged, typed, corrected or set aside."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import numpy as np

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.records.project import Project


class WeighInSource(StrEnum):
    LOGGED = "Logged"
    TYPED = "Typed in"
    CORRECTED = "Corrected"
    SET_ASIDE = "Set aside"
    IMPLAUSIBLE = "Implausible"
    OUTSIDE = "Not counted"
    """Before their start, after their programme's end, or after the last day that counts."""


@dataclass(frozen=True)
class WeighIn:
    day: date
    kg: float
    source: WeighInSource
    by_hand: bool


def weigh_ins(case: Case, project: Project) -> list[WeighIn]:
    """The newest first."""
    id, logged = case.participant.id, {}
    if (rows := project.log.by_participant.get(id)) is not None:
        weighed = np.isfinite(rows["weight_kg"])
        logged = dict(zip(*(rows[c][weighed].tolist() for c in ("date", "weight_kg")), strict=True))
    entered, found = project.participant(id).entered_weights_kg, []
    as_of = project.as_of or date.min
    for day in sorted({*logged, *entered}, reverse=True):
        kg = entered.get(day) or logged.get(day)
        if kg is None:
            continue
        if day in entered and entered[day] is None:
            source = WeighInSource.SET_ASIDE
        elif case.left_out_kg.get(day) == kg:
            source = WeighInSource.IMPLAUSIBLE
        elif not _counts(case, day, as_of, project.programme.days):
            source = WeighInSource.OUTSIDE
        elif day in entered:
            source = WeighInSource.CORRECTED if day in logged else WeighInSource.TYPED
        else:
            source = WeighInSource.LOGGED
        found.append(WeighIn(day, kg, source, day in entered))
    return found


def _counts(case: Case, day: date, as_of: date, programme_days: int) -> bool:
    return day <= as_of and (case.start is None or 0 <= case.day_of(day) <= programme_days)
