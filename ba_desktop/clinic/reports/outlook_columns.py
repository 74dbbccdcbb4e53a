"""Each participant's weights and forecast, as columns whose rows are outlooks."""

from __future__ import annotations

from collections.abc import Callable

from ba_desktop.clinic.explanations.reasons import without_extras
from ba_desktop.clinic.progress.status import status
from ba_desktop.clinic.progress.weight_change import last_weigh_in, lost_percent
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.summary.totals import forecast_loss
from ba_desktop.models.forecast import Forecast
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column, Tone

FLAG_MARK = "*"


class OutlookColumns:
    """Each report picks the ones that it has room for."""

    def __init__(self, schedule: Schedule) -> None:
        programme, self._unit = schedule.project.programme, schedule.project.settings.weight_unit
        self.status = Column("Status", lambda outlook: status(outlook, schedule))
        self.starting_weight = self._weight("Starting weight", lambda outlook: outlook.baseline_kg)
        self.loss_so_far = Column("Loss so far", lost_percent, format=formats.PERCENT)
        self.measured = [
            self.starting_weight,
            self._weight("Latest weigh-in", lambda o: (last := last_weigh_in(o)) and last[1]),
            self._weight("Target weight", lambda outlook: outlook.target_kg(programme)),
            self.loss_so_far,
        ]
        self.final_weight = self._forecast(
            f"Forecast weight ({self._unit})", self._final_weight, formats.weight(self._unit)
        )
        self.final_loss = self._forecast(
            "Forecast loss", lambda o, _: 100 * (forecast_loss(o) or 0), formats.PERCENT
        )
        self.chance = self._forecast(
            f"Chance of reaching {programme.target_percent:g}%",
            lambda _, forecast: forecast.chance,
            formats.CHANCE,
        )
        self.chance_unaided = self._forecast(
            f"Chance with {without_extras(programme)}",
            lambda outlook, _: outlook.without_visits and outlook.without_visits.chance,
            formats.CHANCE,
        )
        self.end = Column(
            "Programme ends",
            lambda outlook: outlook.case.start and outlook.case.date_of(programme.days),
            format=formats.DATE,
        )
        self.note = Column("Note", _note)

    def _weight(self, title: str, kg_of: Callable[[Outlook], float | None]) -> Column:
        def weight(outlook: Outlook) -> float | None:
            kg = kg_of(outlook)
            return round(self._unit.from_kg(kg), 2) if kg else None

        return Column(f"{title} ({self._unit})", weight, format=formats.weight(self._unit))

    def _final_weight(self, outlook: Outlook, forecast: Forecast) -> tuple[float, ...]:
        finals = forecast.kg[-1], forecast.low_kg[-1], forecast.high_kg[-1]
        return tuple(round(self._unit.from_kg(float(kg)), 2) for kg in finals)

    @staticmethod
    def _forecast(
        title: str, value: Callable[[Outlook, Forecast], object], format: formats.Format
    ) -> Column:
        """A flagged forecast is red, and its text ends in the mark."""

        def cell(outlook: Outlook) -> Cell:
            if not outlook.forecast:
                return Cell()
            shown = Cell.of(value(outlook, outlook.forecast), format)
            if outlook.flags:
                return shown._replace(text=shown.text + FLAG_MARK, tone=Tone.DANGER)
            return shown

        return Column(title, cell, format=format)


def _note(outlook: Outlook) -> Cell:
    notes = [outlook.reason, *outlook.flags]
    if outlook.belief and outlook.belief.rests_on_prior:
        notes.append("Little data: rests mostly on people in general")
    return Cell(
        "; ".join(filter(None, notes)).replace(".; ", ". "),
        tone=Tone.DANGER if outlook.flags else None,
    )
