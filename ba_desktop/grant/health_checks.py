"""What the health model gives for published programmes, beside what was published."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ba_desktop.grant.health import HealthForecast, WeightDifference, courses, fall_in_incidence
from ba_desktop.grant.terms import LONGEST_HEALTH_YEARS, HealthInputs
from ba_desktop.models.calibrated.parameters import TYPICAL_KG
from ba_desktop.programme.contact import YEAR

_DPP_KG, _DPP_INCIDENCE = 0.07 * TYPICAL_KG, -np.expm1(-0.11)
"""The trial's loss of 7% at a year, and its controls' 11 cases in 100 person-years."""
_ROUTINE_KG = 1.5
PUBLISHED_PAYBACK_YEARS = 12, 14


class HealthCheck(NamedTuple):
    subject: str
    published: str
    modelled: str
    source: str


def published_falls(inputs: HealthInputs) -> tuple[list[float], float]:
    """The fall in incidence for the DPP at 3, 10 and 15 years, and for routine programmes at 3."""
    trial = courses(inputs.changed(yearly_incidence=_DPP_INCIDENCE), _reached_by_month_6(_DPP_KG))
    routine = courses(inputs, _reached_by_month_6(_ROUTINE_KG))
    return [fall_in_incidence(*trial, years) for years in (3, 10, 15)], fall_in_incidence(
        *routine, 3
    )


def health_checks(health: HealthForecast, with_savings: bool) -> list[HealthCheck]:
    """With the designer's inputs. None of these figures was used to set a default."""

    def shares(falls: list[float]) -> str:
        return ", ".join(f"{fall:.0%}" for fall in falls)

    trial, routine = published_falls(health.inputs)
    yearly = [fall_in_incidence(*health.expected, year, year) for year in (1, 2, 3)]
    checks = [
        HealthCheck(
            "Fall in new cases at 3, 10 and 15 years, after a loss of 7%",
            "58%, 34%, 27%",
            shares(trial),
            "The DPP trial and its follow-up",
        ),
        HealthCheck(
            f"Fall in new cases in routine programmes, with {_ROUTINE_KG} kg more lost",
            "29% (12% to 42%)",
            shares([routine]),
            "Diabetes Care 41:1526",
        ),
        HealthCheck(
            "Fall in new cases in years 1, 2 and 3: the CDC's assumption, and this programme",
            "35%, 17.5%, 10.5%",
            shares(yearly),
            "Diabetes 72 (Suppl. 1), 736-P",
        ),
    ]
    payback = HealthCheck(
        "Years to repay the cost: other models, and this programme",
        "{} to {}".format(*PUBLISHED_PAYBACK_YEARS),
        str(health.payback_year or f"Over {LONGEST_HEALTH_YEARS}"),
        "BMJ Open 7:e014953; PMID 22232094",
    )
    return [*checks, payback] if with_savings else checks


def _reached_by_month_6(kg: float) -> WeightDifference:
    """The difference is then kept to the end of a year, and regained from there."""
    return WeightDifference(kg * np.minimum(np.arange(YEAR + 1) / (YEAR / 2), 1)[None], YEAR)
