"""`ba records`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from ba_desktop.cli.output import check_destination
from ba_desktop.cli.reading import Files, ProgrammeFile, load
from ba_desktop.cli.terminal import warn
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.units import WeightUnit
from ba_desktop.files.exports.report_files import say_where_kept
from ba_desktop.files.project.store import is_project
from ba_desktop.files.records.writing import write_records


def records(
    files: Files,
    out: Annotated[Path, typer.Option(metavar="FILE.xlsx", help="The workbook to write.")],
    programme: ProgrammeFile = None,
) -> None:
    """Write the roster, grids, history, notes and calls to a workbook that imports again."""
    check_destination(out, ".xlsx", inputs=files)
    project = load(files, programme)
    if not any(map(is_project, files)):
        project = project.with_settings(weight_unit=_unit_weighed_in(project))
    if not project.programme.seats:
        warn("There are no grids, because the programme has no group sessions. Give --programme.")
    say_where_kept(write_records(project, out), warn)
    print(f"The records are in {out}")


def _unit_weighed_in(project: Project) -> WeightUnit:
    """Pounds, if the weights are round numbers more often in pounds than in the project's unit."""
    kg = project.log.frame["weight_kg"].to_numpy()

    def round_numbers(unit: WeightUnit) -> int:
        return int(np.isclose(unit.from_kg(kg), unit.from_kg(kg).round(1), rtol=0).sum())

    return max((project.settings.weight_unit, WeightUnit.LB), key=round_numbers)
