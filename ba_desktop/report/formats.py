"""How each type of value is shown: as text, and as a number format in Excel."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import clock_text, long_date, percent, signed

Side = Literal["left", "center", "right"]


class Format(NamedTuple):
    text: Callable[[Any], str]
    excel: str
    side: Side = "right"


def number(pattern: str, excel: str, unit: str = "") -> Format:
    """`pattern` is one of Python's, such as ",.1f". `unit` follows the number."""

    def text(value: float) -> str:
        return format(value, f"z{pattern}").replace("-", "−") + unit

    literal = '"' + unit.replace('"', '"\\""') + '"' if unit else ""
    return Format(text, excel + literal)


def weight(unit: WeightUnit) -> Format:
    """For a weight already in `unit`. Stones get two places, or 14.5 might read as 14 st 5 lb."""
    return HUNDREDTHS if unit is WeightUnit.ST else TENTHS


def money(currency: str = "") -> Format:
    """Text gives whole units unless the amount is small. Excel gives two decimal places."""

    def text(amount: float) -> str:
        figures = WHOLE.text(amount) if abs(amount) >= 100 else HUNDREDTHS.text(amount)
        return f"{figures.removesuffix('.00')} {currency}".rstrip()

    return Format(text, HUNDREDTHS.excel)


TEXT = Format(str, "@", "left")
ANY = Format(str, "General", "left")
"""For a column that mixes text and numbers."""
WHOLE = number(",.0f", "#,##0")
TENTHS = number(",.1f", "0.0")
HUNDREDTHS = number(",.2f", "#,##0.00")
AS_GIVEN = number("g", "General")
COUNT = Format(lambda count: WHOLE.text(count) if count else "–", '#,##0;;"–"')
"""A whole number, with a dash for none."""

SHARE = number(".0%", "0%")
"""From 0 to 1, shown in percent, as are `FINE_SHARE` and `CHANCE`."""
FINE_SHARE = number(".1%", "0.0%")
CHANCE = Format(percent, '[<0.005]"<1%";[>0.995]">99%";0%')
"""A chance is never shown as a certainty."""
PERCENT = number(".1f", "0.0", "%")
"""For a value that is already in percent, as is `PERCENT_CHANGE`."""
PERCENT_CHANGE = Format(lambda change: f"{signed(change)}%", '+0.0"%";-0.0"%";0.0"%"')

DATE = Format(long_date, "d mmm yyyy")
WEEKDAY_DATE = Format(lambda day: f"{day:%a} {long_date(day)}", "ddd d mmm yyyy")
TIME = Format(clock_text, "h:mm", "center")
