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
    IMPLAUSIBLE = "Queried"
    STARTING = "Queried start"
    """The starting weight in their details, which is listed only while it is queried."""
    OUTSIDE = "Not counted"
    """Before their start, or after the last day that counts."""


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
        elif not (case.start or date.min) <= day <= as_of:
            source = WeighInSource.OUTSIDE
        elif day in entered:
            source = WeighInSource.CORRECTED if day in logged else WeighInSource.TYPED
        else:
            source = WeighInSource.LOGGED
        found.append(WeighIn(day, kg, source, day in entered))
    if case.start and case.queried_baseline_kg:
        found.append(WeighIn(case.start, case.queried_baseline_kg, WeighInSource.STARTING, False))
    return found
