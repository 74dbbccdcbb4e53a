"""How well earlier forecasts would have done, for `ba backtest` and the Accuracy page."""

from __future__ import annotations

from functools import partial

from ba_desktop.clinic.backtest import Backtest, Forecaster
from ba_desktop.clinic.records.settings import Settings
from ba_desktop.core.units import WeightUnit
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column, Tone
from ba_desktop.report.document import KeyFigure, KeyFigures, ReportTable, Section

ERRORS_TITLE = "Mean error in each person's latest week"


def accuracy_sections(result: Backtest, settings: Settings) -> list[Section]:
    chances = [
        Column("Chance given", lambda group: f"{group.lowest:.0%} to {group.highest:.0%}"),
        Column("Forecasts", lambda group: group.forecasts, format=formats.WHOLE),
        Column("Mean chance", lambda group: group.mean_chance, format=formats.SHARE),
        Column("Came true", lambda group: group.reached_share, format=formats.SHARE),
    ]
    briers = {str(forecaster): result.brier(forecaster) for forecaster in Forecaster}
    briers["One chance for all, with hindsight"] = result.brier_of_one_chance
    scores = [KeyFigure(name, score, formats.number(3)) for name, score in briers.items()]
    return [
        Section(ERRORS_TITLE, errors_table(result, settings.weight_unit)),
        Section(
            f"The chance of having lost {settings.programme.target_percent:g}% by then",
            ReportTable(chances, result.calibration),
        ),
        Section("Brier score of that chance (lower is better)", KeyFigures(scores)),
    ]


def errors_table(result: Backtest, unit: WeightUnit) -> ReportTable:
    parts = {f"Day {day}": part for day, part in result.by_day.items()} | {"All": result}

    def error(forecaster: Forecaster, name: str) -> Cell:
        kg = parts[name].error_kg(forecaster)
        if kg == min(map(parts[name].error_kg, Forecaster)):
            return Cell(unit.text(kg), tone=Tone.GOOD, icon="tick", tip="The lowest error")
        return Cell(unit.text(kg))

    columns = [
        Column("Forecast from", str),
        Column("People", lambda name: parts[name].people, format=formats.WHOLE),
        *(Column(forecaster, partial(error, forecaster)) for forecaster in Forecaster),
        Column("Within the 80% range", lambda name: parts[name].held_share, format=formats.SHARE),
    ]
    return ReportTable(columns, list(parts))
