"""Units of weight. Everything inside is in kg; these are for reading files and for display."""

from __future__ import annotations

from enum import StrEnum
from typing import TypeVar

from ba_desktop.core.arrays import Floats

Amount = TypeVar("Amount", float, Floats)

KG_PER_POUND = 0.45359237
CM_PER_INCH = 2.54


class WeightUnit(StrEnum):
    KG = "kg"
    LB = "lb"
    ST = "st"

    @property
    def kg(self) -> float:
        return {"kg": 1.0, "lb": KG_PER_POUND, "st": 14 * KG_PER_POUND}[self]

    def from_kg(self, kg: Amount) -> Amount:
        return kg / self.kg

    def to_kg(self, amount: Amount) -> Amount:
        return amount * self.kg

    def text(self, kg: float) -> str:
        return f"{self.from_kg(kg):.1f} {self}"


def hba1c_percent(result: float) -> float:
    """No result in percent is as high as 20, and none in mmol/mol is lower."""
    return round(result / 10.929 + 2.15, 1) if result >= 20 else result
