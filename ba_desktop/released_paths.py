"""Import paths from earlier releases, which programs may go on using. Nothing here uses them.

They cover the documented entry points, and the classes that their arguments and results are of.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "clinic.accepted": ["clinic.records.accepted"],
    "clinic.class_edits": ["clinic.editing.class_edits"],
    "clinic.class_register": ["clinic.attendance.class_register"],
    "clinic.edits": ["clinic.editing.person_edits"],
    "clinic.log": ["clinic.records.log"],
    "clinic.participant": ["clinic.records.roster.participant"],
    "clinic.planning": ["clinic.plan"],
    "clinic.project": ["clinic.records.project"],
    "clinic.records.edits": ["clinic.editing.person_edits"],
    "clinic.records.imports": ["clinic.editing.imports"],
    "clinic.records.merging": ["clinic.editing.merging"],
    "clinic.records.participant": ["clinic.records.roster.participant"],
    "clinic.records.programme_edits": ["clinic.editing.programme_edits"],
    "clinic.records.readings": [
        "clinic.records.measurements.readings",
        "clinic.editing.reading_removal",
    ],
    "clinic.records.screening": ["clinic.records.measurements.screening"],
    "clinic.records.standard": ["programme.standard"],
    "clinic.register": ["clinic.attendance.person_register"],
    "clinic.registers": ["clinic.attendance.project_registers"],
    "clinic.resources": ["clinic.constraints.resources"],
    "clinic.rules": ["clinic.constraints.limits"],
    "clinic.settings": ["clinic.records.settings"],
    "clinic.study": ["clinic.study_people"],
    "clinic.timetable": ["clinic.attendance.timetable"],
    "clinic.units": ["core.units"],
    "files.bundled": ["core.bundled"],
    "files.clean_log": ["files.exports.clean_log"],
    "files.encryption": ["files.project.encryption"],
    "files.project_format": ["files.project.archive"],
    "files.store": ["files.project.store"],
    "files.study_workbook": ["files.exports.design_files"],
    "files.workbook": ["files.exports.workbook"],
    "framework.errors": ["core.errors"],
    "framework.task": ["core.task"],
    "models.calibrated.steps": ["models.steps"],
    "weightloss": [],
    "weightloss.constants": ["models.paper.constants"],
    "weightloss.history": ["programme.history"],
    "weightloss.planning": [],
    "weightloss.planning.losses": ["programme.aim"],
    "weightloss.planning.plan": ["programme.plan", "programme.limits", "planning.options"],
    "weightloss.solving": ["models.paper.solving"],
    "weightloss.study": [],
    "weightloss.study.baselines": ["design.study.baselines"],
    "weightloss.study.cohort": ["models.paper.cohort"],
    "weightloss.study.goal_rules": ["design.study.goal_rules"],
    "weightloss.study.matching": ["design.study.matching"],
    "weightloss.study.results": ["design.study.results"],
    "weightloss.study.run": ["design.study.run", "core.processes"],
    "weightloss.study.setup": ["design.study.setup"],
    "weightloss.study.workers": ["core.processes"],
    "weightloss.study.worlds": ["models.paper.worlds"],
    "weightloss.synthetic": ["models.paper.people", "models.paper.cohort"],
    "weightloss.traits": ["models.paper.traits"],
}
"""Each old module, and those that now hold its names."""
_RENAMED = {
    "ClinicLimits": "Rules",
    "CohortSource": "Source",
    "Interval": "Estimate",
    "StudyDesign": "Design",
}
"""The old name of each class that has a new one."""
_PACKAGE = "ba_desktop."


class _ReleasedPaths:
    """An import hook that builds an old module from the new ones, when it is asked for."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name.startswith(_PACKAGE) and name.removeprefix(_PACKAGE) in _MOVED:
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in _MOVED[module.__name__.removeprefix(_PACKAGE)]:
            names = vars(import_module(_PACKAGE + home))
            vars(module).update({name: value for name, value in names.items() if name[0] != "_"})
            vars(module).update({old: names[new] for new, old in _RENAMED.items() if new in names})


def install() -> None:
    # First, or a folder of bytecode that an upgrade left behind would be taken for the package.
    sys.meta_path.insert(0, _ReleasedPaths())
