"""Results kept between edits, so that changing one design does not work the others out again."""

from __future__ import annotations

from collections.abc import Sequence

from ba_desktop.core.task import Task
from ba_desktop.design.brief import DesignBrief, Payments
from ba_desktop.design.evaluate import appraise_fully
from ba_desktop.design.extras import (
    SimulatedExtras,
    money_for_extras,
    simulate_extras,
    with_planner_gains,
)
from ba_desktop.design.jobs import jobs_on
from ba_desktop.design.results import Appraisal, DesignComparison
from ba_desktop.programme.programme import Programme

_MOST_APPRAISALS, _MOST_SIMULATIONS = 200, 16


class DesignCache:
    def __init__(self) -> None:
        self._appraisals: dict[tuple[str, DesignBrief, bool], Appraisal] = {}
        self._extras: dict[tuple[str, DesignBrief], SimulatedExtras] = {}

    def comparison(
        self, programmes: Sequence[Programme], brief: DesignBrief, task: Task
    ) -> DesignComparison:
        """A design whose extras are not yet simulated is of its core alone."""
        designs = []
        for programme in programmes:
            task.check()
            extras = self._extras.get(_key(programme, brief))
            key = programme.model_dump_json(), brief, extras is not None
            known = self._appraisals.pop(key, None)
            designs.append(known or appraise_fully(programme, brief, extras))
            self._appraisals[key] = designs[-1]
        for key in list(self._appraisals)[:-_MOST_APPRAISALS]:
            self._appraisals.pop(key, None)
        return DesignComparison(brief, tuple(designs))

    def lacks_extras(self, programme: Programme, brief: DesignBrief) -> bool:
        has_extras = money_for_extras(programme, brief) is not None
        return has_extras and _key(programme, brief) not in self._extras

    def simulate(self, programme: Programme, brief: DesignBrief, task: Task) -> None:
        if self.lacks_extras(programme, brief):
            with jobs_on(None, task) as jobs:
                extras = simulate_extras(programme, brief)
                self.keep(programme, brief, with_planner_gains(extras, programme, brief, jobs))

    def keep(
        self, programme: Programme, brief: DesignBrief, extras: SimulatedExtras | None
    ) -> None:
        if extras:
            self._extras[_key(programme, brief)] = extras
        for key in list(self._extras)[:-_MOST_SIMULATIONS]:
            self._extras.pop(key, None)


def _key(programme: Programme, brief: DesignBrief) -> tuple[str, DesignBrief]:
    """Without what cannot change a simulation."""
    unpaid = brief.model_copy(update={"payments": Payments(), "needs_recognition": False})
    return programme.model_dump_json(exclude={"name", "currency"}), unpaid
