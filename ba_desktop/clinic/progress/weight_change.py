"""What the scale shows about one participant. No model or plan changes it."""

from __future__ import annotations

from datetime import date

from ba_desktop.clinic.schedule import Outlook
from ba_desktop.models.forecast import ROUNDING_SHARE


def loss_percent(first_kg: float, last_kg: float) -> float:
    """A gain is negative."""
    return 100 * (1 - last_kg / first_kg)


def reaches(lost_percent: float | None, target_percent: float) -> bool:
    return lost_percent is not None and lost_percent >= target_percent - 100 * ROUNDING_SHARE


def last_weigh_in(outlook: Outlook) -> tuple[date, float] | None:
    return outlook.case.last_weigh_in


def lost_percent(outlook: Outlook) -> float | None:
    """From the starting weight to the last weigh-in."""
    last, baseline_kg = last_weigh_in(outlook), outlook.baseline_kg
    return loss_percent(baseline_kg, last[1]) if last and baseline_kg else None
