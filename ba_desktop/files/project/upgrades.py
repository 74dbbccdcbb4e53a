"""Bringing a stored project from each format version to the next.

An upgrade works on what was stored, and never on the product's own classes, which go on changing.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import pandas as pd

Stored = tuple[dict[str, Any], pd.DataFrame]
"""The fields of project.json, and the log."""


def _to_version_2(fields: dict[str, Any], log: pd.DataFrame) -> Stored:
    """The rules become a programme with one kind of visit, which costs 1."""
    settings = dict(fields.get("settings", {}))

    def take(**old_names: str) -> dict[str, Any]:
        return {new: settings.pop(old) for new, old in old_names.items() if old in settings}

    same = "days", "target_percent", "run_in_days", "goal_cap_steps", "goal_rise_percent"
    extras = take(
        most_per_person="most_visits", least_per_person="least_visits", spacing_days="spacing_days"
    )
    programme = {
        "days": 150,
        "run_in_days": 14,
        **take(**{name: name for name in same}),
        "contacts": {"visit": {"mode": "individual", "cost": 1, "minutes": 30}},
        "extras": {"contacts": ["visit"], "most_per_person": 7} | extras,
        "capacity": take(weekly_contacts="weekly_capacity"),
    }
    budget = take(budget="visit_budget")
    return fields | {"settings": settings | budget | {"programme": programme}}, log


def _to_version_3(fields: dict[str, Any], log: pd.DataFrame) -> Stored:
    """Version 3 only adds fields, each of which has a default."""
    return fields, log


UPGRADES: list[Callable[[dict[str, Any], pd.DataFrame], Stored]] = [_to_version_2, _to_version_3]
"""The first turns version 1 into version 2, and so on. Only ever append."""
