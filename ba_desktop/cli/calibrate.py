"""`ba calibrate`."""

from __future__ import annotations

import json
from dataclasses import asdict
from functools import partial
from operator import itemgetter
from pathlib import Path
from typing import Annotated

import typer

from ba_desktop.cli.output import check_destination
from ba_desktop.cli.reading import AsJson
from ba_desktop.cli.terminal import progress
from ba_desktop.cli.text import sections_text
from ba_desktop.core.processes import processes
from ba_desktop.models.calibrated.parameters import Parameters
from ba_desktop.models.calibration import fitting
from ba_desktop.models.calibration.attendance_figures import (
    ATTENDANCE_FILE,
    FigureSimulator,
    attendance_figures,
)
from ba_desktop.models.calibration.predictions import Scores, predict, predict_held_out, score
from ba_desktop.models.calibration.published import RESULTS_FILE, published_results
from ba_desktop.report import formats
from ba_desktop.report.columns import Column
from ba_desktop.report.document import Block, KeyFigure, KeyFigures, ReportTable, Section

_COLUMNS = {
    "fitted": "Schedule alone",
    "each_trial_left_out": "Trial left out",
    "fitted_as_reported": "With setting and measure",
    "each_trial_left_out_as_reported": "Trial left out",
}
"""The title of each set of scores, by its key in the JSON."""
_FIGURE_KEYS = "programme", "measure", "published", "fitted"


def calibrate(
    results: Annotated[
        Path,
        typer.Argument(
            metavar="[RESULTS.csv]", show_default=False, help="By default, those that ship."
        ),
    ] = RESULTS_FILE,
    attendance: Annotated[
        Path,
        typer.Option(
            metavar="FIGURES.csv",
            show_default=False,
            help="Figures on attendance. By default, those that ship.",
        ),
    ] = ATTENDANCE_FILE,
    resamples: Annotated[
        int, typer.Option(min=0, help="Fits to trials drawn with replacement.")
    ] = 40,
    seed: Annotated[int, typer.Option(min=0, help="For the resamples.")] = 0,
    out: Annotated[Path | None, typer.Option(help="Write the calibration to this .json.")] = None,
    as_json: AsJson = False,
) -> None:
    """Fit the calibrated model to published results, and score it with each trial left out."""
    check_destination(out, ".json")
    published, figures = published_results(results), attendance_figures(attendance)
    with progress() as task, processes() as pool:
        calibration = fitting.calibrate(published, figures, resamples, seed, pool, task)
    if out:
        out.write_text(calibration.as_json(), "utf-8")
    best, scores = calibration.best, []
    for schedule_alone in (True, False):
        scores.append(score(published, predict(published, best, schedule_alone)))
        scores.append(score(published, predict_held_out(published, calibration, schedule_alone)))
    fitted = FigureSimulator(figures, best).figures(best).round(3).tolist()
    compared = [
        dict(
            zip(_FIGURE_KEYS, (figure.programme, figure.measure, figure.value, value), strict=True)
        )
        for figure, value in zip(figures, fitted, strict=True)
    ]
    if as_json:
        by_key = {key: own._asdict() for key, own in zip(_COLUMNS, scores, strict=True)}
        document = {"parameters": _values(best), **by_key, "attendance": compared}
        print(json.dumps(document, indent=2))
        return
    values = [KeyFigure(name, value, formats.AS_GIVEN) for name, value in _values(best).items()]
    score_columns = [Column("Score", str)] + [
        Column(title, partial(getattr, own), format=formats.HUNDREDTHS)
        for title, own in zip(_COLUMNS.values(), scores, strict=True)
    ]
    figure_columns = [Column(key.capitalize(), itemgetter(key)) for key in _FIGURE_KEYS]
    blocks: list[Block] = [
        KeyFigures(values),
        ReportTable(score_columns, Scores._fields),
        ReportTable(figure_columns, compared),
    ]
    print(sections_text([Section("", block) for block in blocks]))


def _values(parameters: Parameters) -> dict[str, float]:
    values = {name: value for name, value in asdict(parameters).items() if isinstance(value, float)}
    values |= {f"strength, {name}": value for name, value in parameters.setting_strengths}
    return values | {f"dropout, {name}": value for name, value in parameters.setting_dropouts}
