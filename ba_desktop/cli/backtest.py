"""`ba backtest`."""

from __future__ import annotations

import json
from typing import Any

from ba_desktop.cli.reading import (
    AsJson,
    Files,
    ModelChoice,
    Order,
    ProgrammeFile,
    Unit,
    Who,
    load,
    with_programme,
)
from ba_desktop.cli.schedule_output import aligned
from ba_desktop.cli.terminal import progress
from ba_desktop.clinic import backtest as replay
from ba_desktop.clinic.backtest import Backtest, Forecaster
from ba_desktop.clinic.records.settings import Settings


def backtest(
    files: Files,
    model: ModelChoice = None,
    programme: ProgrammeFile = None,
    as_json: AsJson = False,
    participant: Who = None,
    weight_unit: Unit = None,
    date_order: Order = None,
) -> None:
    """Replay the logs, to see how well earlier forecasts would have done."""
    project = with_programme(load(files, participant, weight_unit, date_order), programme)
    project = project.with_settings(model=model) if model else project
    with progress() as task:
        result = replay.backtest(project, task)
    print(json.dumps(_document(result), indent=2) if as_json else _tables(result, project.settings))


def _document(result: Backtest) -> dict[str, Any]:
    return _scores(result) | {
        "by_day": [{"from_day": day} | _scores(part) for day, part in result.by_day.items()],
        "calibration": [group._asdict() for group in result.calibration],
    }


def _scores(result: Backtest) -> dict[str, Any]:
    return {
        "people": result.people,
        "forecasts": len(result.trials),
        "error_kg": {one.name.lower(): round(result.error_kg(one), 4) for one in Forecaster},
        "bands_held": round(result.held_share, 4),
        "brier": {one.name.lower(): round(result.brier(one), 4) for one in Forecaster}
        | {"one_chance_for_all": round(result.brier_of_one_chance, 4)},
    }


def _tables(result: Backtest, settings: Settings) -> str:
    unit, target = settings.weight_unit, settings.programme.target_percent
    parts = {f"Day {day}": part for day, part in result.by_day.items()} | {"All": result}
    errors = [["Forecast from", "People", *Forecaster, "80% range held"]] + [
        [
            name,
            str(part.people),
            *(unit.text(part.error_kg(one)) for one in Forecaster),
            f"{part.held_share:.0%}",
        ]
        for name, part in parts.items()
    ]
    chances = [["Chance given", "Forecasts", "Mean chance", "Came true"]] + [
        [f"{low:.0%} to {high:.0%}", str(forecasts), f"{chance:.0%}", f"{reached:.0%}"]
        for low, high, forecasts, chance, reached in result.calibration
    ]
    briers = [[one, f"{result.brier(one):.3f}"] for one in Forecaster]
    briers.append(["One chance for all, with hindsight", f"{result.brier_of_one_chance:.3f}"])
    return "\n\n".join(
        [
            f"Mean error in each person's latest week\n{aligned(errors)}",
            f"The chance of having lost {target:g}% by then\n{aligned(chances)}",
            f"Brier score of that chance (lower is better)\n{aligned(briers)}",
        ]
    )
