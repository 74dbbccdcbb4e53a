"""`ba backtest`."""

from __future__ import annotations

import json
from typing import Any

from ba_desktop.cli.reading import AsJson, Files, ModelChoice, ProgrammeFile, load
from ba_desktop.cli.terminal import progress
from ba_desktop.cli.text import sections_text
from ba_desktop.clinic import backtest as replay
from ba_desktop.clinic.backtest import Backtest, Forecaster
from ba_desktop.clinic.reports.accuracy_report import accuracy_sections


def backtest(
    files: Files,
    model: ModelChoice = None,
    programme: ProgrammeFile = None,
    as_json: AsJson = False,
) -> None:
    """Replay the logs, to see how well earlier forecasts would have done."""
    project = load(files, programme)
    project = project.with_settings(model=model) if model else project
    with progress() as task:
        result = replay.backtest(project, task)
    if as_json:
        print(json.dumps(_document(result), indent=2))
    else:
        print(sections_text(accuracy_sections(result, project.settings)))


def _document(result: Backtest) -> dict[str, Any]:
    return _scores(result) | {
        "by_day": [{"from_day": day} | _scores(part) for day, part in result.by_day.items()],
        "calibration": [group._asdict() for group in result.calibration],
    }


def _scores(result: Backtest) -> dict[str, Any]:
    return {
        "people": result.people,
        "forecasts": len(result.trials),
        "error_kg": {
            forecaster.name.lower(): round(result.error_kg(forecaster), 4)
            for forecaster in Forecaster
        },
        "bands_held": round(result.held_share, 4),
        "brier": {
            forecaster.name.lower(): round(result.brier(forecaster), 4) for forecaster in Forecaster
        }
        | {"one_chance_for_all": round(result.brier_of_one_chance, 4)},
    }
