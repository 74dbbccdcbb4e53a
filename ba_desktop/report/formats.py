"""How each type of value is shown: as text, and as a number format in Excel."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import clock_text, long_date, percent

Side = Literal["left", "center", "right"]


class Format(NamedTuple):
    text: Callable[[Any], str]
    excel: str
    side: Side = "right"


def number(decimals: int, unit: str = "") -> Format:
    """With separators between thousands, and then `unit` just as it is written."""
    excel = f"#,##0.{'0' * decimals}".rstrip(".")
    if unit:
        excel += '"' + unit.replace('"', "'") + '"'
    return Format(lambda value: f"{value:z,.{decimals}f}".replace("-", "−") + unit, excel)


def share(decimals: int) -> Format:
    """For a value from 0 to 1, shown in percent."""
    in_percent = number(decimals, "%")
    return Format(lambda value: in_percent.text(100 * value), f"{number(decimals).excel}%")


def out_of(total: int, decimals: int = 0) -> Format:
    """Shows 3 as "3 of 30"."""
    return number(decimals, f" of {total:,}")


def weight(unit: WeightUnit) -> Format:
    """For a weight already in `unit`. Stones get two places, or 14.5 might read as 14 st 5 lb."""
    return HUNDREDTHS if unit is WeightUnit.ST else TENTHS


def cost(currency: str = "") -> Format:
    """Text gives whole units unless the amount is small. A negative cost is a surplus."""

    def text(amount: float) -> str:
        figures = (AMOUNT if abs(amount) >= 100 else HUNDREDTHS).text(abs(amount))
        surplus = "surplus" if round(amount, 2) < 0 else ""
        return " ".join(filter(None, (figures.removesuffix(".00"), currency, surplus)))

    return Format(text, '#,##0.00;#,##0.00" surplus"')


TEXT = Format(str, "@", "left")
ANY = Format(str, "General", "left")
"""For a column that mixes text and numbers."""
WHOLE, TENTHS, HUNDREDTHS = number(0), number(1), number(2)
AMOUNT = Format(lambda value: WHOLE.text(value * (1 + 1e-12)), WHOLE.excel)
"""Whole units, with a half rounded up as Excel does, so that a report agrees with its workbook."""
ROUGH = Format(lambda value: WHOLE.text(float(f"{value:.3g}")), WHOLE.excel)
"""To three figures, for an amount that is known no better."""
AS_GIVEN = Format("{:g}".format, "General")
COUNT = Format(lambda count: WHOLE.text(count) if count else "–", '#,##0;;"–"')
"""A whole number, with a dash for none."""

SHARE, FINE_SHARE = share(0), share(1)
CHANCE = Format(percent, '[<0.005]"<1%";[>0.995]">99%";0%')
"""A chance is never shown as a certainty."""
PERCENT = number(1, "%")
"""For a value that is already in percent."""

DATE = Format(long_date, "d mmm yyyy")
WEEKDAY_DATE = Format(lambda day: f"{day:%a} {long_date(day)}", "ddd d mmm yyyy")
TIME = Format(clock_text, "h:mm", "center")
