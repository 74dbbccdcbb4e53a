"""Dates, counts and chances as staff read them."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, time

BY_RECORDED_WEIGHT = "by last recorded weight"
"""What a clinic reports: those who leave count as they were last weighed."""
BY_FINAL_WEIGHT = "if everyone were weighed at the end"
"""What a trial reports, and what plans and searches aim at."""
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_NUMBERS = ("No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")


def long_date(day: date) -> str:
    """With the month in letters, so that it reads the same in every country."""
    return f"{day.day} {day:%b %Y}"


def plural_of(noun: str) -> str:
    """Each side of "or" takes an s: "calls or visits"."""
    return noun.replace(" or ", "s or ") + "s"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or plural_of(noun)}"


def percent(chance: float) -> str:
    """A chance, which is never shown as a certainty."""
    if chance < 0.005:
        return "<1%"
    return ">99%" if chance > 0.995 else f"{chance:.0%}"


def listing(items: Sequence[str], most: int = 5) -> str:
    """ "A, B and C", cut short after `most`."""
    shown = [*items[:most], f"{len(items) - most:,} more"] if len(items) > most else list(items)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def dotted(*parts: str) -> str:
    """The parts that are not empty, on one line with dots between them."""
    return "  ·  ".join(filter(None, parts))


def short_date(day: date) -> str:
    return f"{day.day} {day:%b}"


def weekday_date(day: date) -> str:
    return f"{day:%a} {short_date(day)}"


def full_date(day: date) -> str:
    return f"{WEEKDAYS[day.weekday()]} {long_date(day)}"


def clock_text(when: time | None) -> str:
    """With am or pm, so that it reads the same in every country."""
    if when is None:
        return ""
    return f"{when.hour % 12 or 12}:{when:%M} {'am' if when.hour < 12 else 'pm'}"


def spelt(number: int, noun: str, plural: str = "") -> str:
    """A count to begin a sentence with: "Two visits"."""
    figures, rest = count(number, noun, plural).split(" ", 1)
    return f"{_NUMBERS[number] if number < len(_NUMBERS) else figures} {rest}"


def points(chance: float, other: float) -> str:
    """How far apart two chances are, as they are shown."""
    whole = abs(round(100 * chance) - round(100 * other))
    return count(whole, "point") if whole else "less than a point"


def strength_words(ratio: float, other: str = "the average published programme") -> str:
    """1.17 is "17% more loss than the average published programme"."""
    points = round(100 * (ratio - 1))
    if not points:
        return f"the same loss as {other}"
    return f"{abs(points)}% {'more' if points > 0 else 'less'} loss than {other}"


def signed(number: float, decimals: int = 1) -> str:
    """With a plus or a true minus sign, unless it rounds to nothing."""
    size = f"{abs(number):,.{decimals}f}"
    return size if round(number, decimals) == 0 else "+−"[int(number < 0)] + size
