"""Results kept between edits, so that changing one design does not work the others out again."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ba_desktop.core.task import Task
from ba_desktop.design.brief import DesignBrief, Payments
from ba_desktop.design.evaluate import appraise, appraise_with_extras, completed
from ba_desktop.design.extras import SimulatedExtras, money_for_extras
from ba_desktop.design.jobs import jobs_on
from ba_desktop.design.results import Appraisal, DesignComparison
from ba_desktop.design.sessions import chance_of_recognition
from ba_desktop.programme.programme import Programme

_MOST_APPRAISALS, _MOST_SIMULATIONS = 200, 16


class _Simulated(NamedTuple):
    design: Appraisal
    extras: SimulatedExtras


class DesignCache:
    def __init__(self) -> None:
        self._appraisals: dict[tuple[str, DesignBrief, bool], Appraisal] = {}
        self._simulated: dict[tuple[str, DesignBrief], _Simulated] = {}

    def comparison(
        self, programmes: Sequence[Programme], brief: DesignBrief, task: Task
    ) -> DesignComparison:
        """A design whose extras are not yet simulated is of its core alone."""
        designs = []
        for programme in programmes:
            task.check()
            simulated = self._simulated.get(_key(programme, brief))
            key = programme.model_dump_json(), brief, simulated is not None
            known = self._appraisals.pop(key, None)
            designs.append(known or self._appraised(programme, brief, simulated))
            self._appraisals[key] = designs[-1]
        for key in list(self._appraisals)[:-_MOST_APPRAISALS]:
            self._appraisals.pop(key, None)
        return DesignComparison(brief, tuple(designs))

    def lacks_extras(self, programme: Programme, brief: DesignBrief) -> bool:
        has_extras = money_for_extras(programme, brief) is not None
        return has_extras and _key(programme, brief) not in self._simulated

    def simulate(self, programme: Programme, brief: DesignBrief, task: Task) -> None:
        if self.lacks_extras(programme, brief):
            design, extras = appraise_with_extras(programme, brief)
            with jobs_on(None, task) as jobs:
                self.keep(completed(design, extras, brief, jobs), brief, extras)

    def keep(self, design: Appraisal, brief: DesignBrief, extras: SimulatedExtras | None) -> None:
        """`design` has its slow figures."""
        if extras:
            self._simulated[_key(design.result.programme, brief)] = _Simulated(design, extras)
        for key in list(self._simulated)[:-_MOST_SIMULATIONS]:
            self._simulated.pop(key, None)

    def _appraised(
        self, programme: Programme, brief: DesignBrief, simulated: _Simulated | None
    ) -> Appraisal:
        """The slow figures come from the simulation, if there is one or one is still to come."""
        design = appraise(programme, brief, simulated.extras if simulated else None)
        if simulated:
            result = replace(design.result, extras=simulated.design.result.extras)
            return Appraisal(result, design.without, simulated.design.chance_of_recognition)
        if self.lacks_extras(programme, brief):
            return design
        return replace(design, chance_of_recognition=chance_of_recognition(programme, brief, None))


def _key(programme: Programme, brief: DesignBrief) -> tuple[str, DesignBrief]:
    """Without what cannot change a simulation."""
    unpaid = brief.model_copy(update={"payments": Payments(), "needs_recognition": False})
    return programme.model_dump_json(exclude={"name", "currency"}), unpaid
