"""The dialog that turns a coach's hourly pay into the cost of one session, call or visit."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from ba_desktop.gui.pages.shared.editors import ShortNumberField
from ba_desktop.gui.widgets.basic import hint, label
from ba_desktop.gui.widgets.forms import FormDialog, labelled
from ba_desktop.programme.programme import Programme

_MOST_AMOUNT, _DAY_MINUTES = 100_000, 1440


@dataclass
class HourlyPay:
    """What was last entered, so that it need not be typed again for each type."""

    rate: float = 0
    benefits_percent: float = 0


class HourlyCostDialog(FormDialog):
    def __init__(
        self,
        parent: QWidget,
        programme: Programme,
        name: str,
        preparation_minutes: float,
        last: HourlyPay,
    ) -> None:
        self.pay = ShortNumberField("Hourly pay", 0, _MOST_AMOUNT, 2)
        self.benefits = ShortNumberField("Benefits and payroll taxes", 0, 200, 2)
        self.minutes = ShortNumberField("Minutes that it lasts", 0, _DAY_MINUTES, 0, 5)
        self.preparation = ShortNumberField("Minutes to prepare it", 0, _DAY_MINUTES, 0, 5)
        self.other = ShortNumberField("Other costs, such as the room", 0, _MOST_AMOUNT, 2)
        self.benefits.setSuffix("%")
        self.pay.setValue(last.rate)
        self.benefits.setValue(last.benefits_percent)
        self.minutes.setValue(programme.contacts[name].minutes)
        self.preparation.setValue(preparation_minutes)
        self.working, self.total = hint(), label(bold=True)
        fields = self.pay, self.benefits, self.minutes, self.preparation, self.other
        form = labelled({field.accessibleName(): field for field in fields})
        intro = label(f"This sets the cost of one {name}, and its staff minutes.")
        super().__init__(parent, "Cost from hourly pay", intro, form, self.working, self.total)
        self._unit, self._last = programme.currency, last
        for field in fields:
            field.setKeyboardTracking(True)
            field.valueChanged.connect(self._show_sum)
        self.pay.selectAll()
        self._show_sum()

    def accept(self) -> None:
        self._last.rate, self._last.benefits_percent = self.pay.value(), self.benefits.value()
        super().accept()

    @property
    def cost(self) -> float:
        return round(self._hours * self._hourly_cost + self.other.value(), 2)

    @property
    def _hours(self) -> float:
        return (self.minutes.value() + self.preparation.value()) / 60

    @property
    def _hourly_cost(self) -> float:
        return self.pay.value() * (1 + self.benefits.value() / 100)

    def _show_sum(self) -> None:
        self.working.setText(
            f"{60 * self._hours:,.0f} minutes at {self._hourly_cost:,.2f} an hour with benefits, "
            f"and {self.other.value():,.2f} of other costs"
        )
        self.total.setText(f"Cost: {self.cost:,.2f} {self._unit}".strip())
        self.buttons.button(self.buttons.StandardButton.Ok).setEnabled(self.cost > 0)
