"""Which assumptions move a design's result most. Each is varied alone, for the core alone."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ba_desktop.design.brief import Assumptions, DesignBrief
from ba_desktop.design.expected import ExpectedCore
from ba_desktop.design.scenarios import MODE_SD, Scenario, typical_scenario
from ba_desktop.programme.programme import Programme

_SCORES = np.array([-1.2816, 1.2816])
"""Of the ends of a likely range."""


class Swing(NamedTuple):
    assumption: str
    values: tuple[str, str]
    """A low one and a high one, in words."""
    changes: tuple[float, float]
    """In the recorded share reaching the target, at each."""

    @property
    def size(self) -> float:
        return abs(self.changes[1] - self.changes[0])


def swings(programme: Programme, brief: DesignBrief) -> list[Swing]:
    """Largest first."""
    typical = typical_scenario(brief, programme.setting)
    fit, usual = typical.parameters, _share(programme, typical)
    found = []

    def add(name: str, form: str, values: Any, cases: list[tuple[Programme, Scenario]]) -> None:
        low, high = (_share(*case) - usual for case in cases)
        found.append(Swing(name, (form.format(values[0]), form.format(values[1])), (low, high)))

    def title(name: str) -> str:
        return Assumptions.model_fields[name].title or name

    strengths = typical.strength * np.exp(fit.strength_sd * _SCORES)
    cases = [(programme, replace(typical, strength=float(value))) for value in strengths]
    add(title("strength"), "{:.0%}", strengths, cases)
    for name, form, values in (
        ("attendance", "{:.0%}", np.clip(fit.attendance + np.array([-0.15, 0.15]), 0.05, 1)),
        ("weekly_dropout", "{:.1%}", fit.weekly_dropout * np.array([0.5, 2])),
        ("half_life_weeks", "{:.1f}", fit.half_life_weeks * np.array([2 / 3, 1.5])),
        ("lasting_share", "{:.0%}", np.clip(fit.lasting_share + np.array([-0.15, 0.15]), 0, 1)),
    ):
        changes: list[dict[str, Any]] = [{name: float(value)} for value in values]
        cases = [(programme, replace(typical, parameters=replace(fit, **new))) for new in changes]
        add(title(name), form, values, cases)
    for name in dict.fromkeys(contact.kind for contact in programme.core_contacts):
        kind = programme.contacts[name]
        effects = kind.effect * np.exp(MODE_SD * _SCORES)
        kinds = [{name: kind.model_copy(update={"effect": float(value)})} for value in effects]
        varied = [programme.model_copy(update={"contacts": programme.contacts | k}) for k in kinds]
        add(
            f"Help with weight from “{name}”",
            "{:.0%}",
            effects,
            [(design, typical) for design in varied],
        )
    return sorted(found, key=lambda swing: -swing.size)


def moved_by_experience(programme: Programme, brief: DesignBrief) -> tuple[float, float]:
    """The recorded share at the target, without the clinic's logs and then with them."""
    before, after = (
        _share(programme, typical_scenario(version, programme.setting))
        for version in (brief.changed(experience=None), brief)
    )
    return before, after


def _share(programme: Programme, scenario: Scenario) -> float:
    return float(ExpectedCore(programme, scenario).recorded.share_reaching_target)
