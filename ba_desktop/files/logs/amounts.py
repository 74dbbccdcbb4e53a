"""Numbers in cells: weights with their units, counts of steps, and marks for visits."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ba_desktop.clinic.records.measurements.screening import HUMAN_KG
from ba_desktop.core.units import WeightUnit
from ba_desktop.files.logs import vocabulary
from ba_desktop.files.logs.headings import UNITS, read_heading
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.vocabulary import CONCEPTS, words_of

KG_PER = {"g": 0.001, "oz": WeightUnit.LB.kg / 16} | {unit.value: unit.kg for unit in WeightUnit}
POUNDS_PER_STONE = 14
OUNCES_PER_POUND = 16

_LARGEST = 1e9
_LONGEST_WEIGHT = 48
_NUMBER = re.compile(
    r"'?([-+]?(?:\d{1,3}(?:[ '.,]\d{3})+(?:[.,]\d+)?|\d+(?:[.,·]\d*)?|[.,]\d+)(?:e[-+]?\d+)?)"
    r" ?([^\W\d_]*|#)\.?",
    re.I,
)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_STONES = re.compile(
    r"(\d\d?) ?(?:[-:/ ]|\.(?=\d\d?\.)) ?(\d\d?(?:[.,]\d+)?) ?(lbs?|pounds?)?\.?", re.I
)
_PART = r"(\d*[.,]?\d+) ?"
_AND = r"\.?(?:,? |,(?=\d)| and | ?[&+] ?)?"
_IN_PARTS = re.compile(
    rf"(?:{_PART}(?:stones?|sts?|s){_AND})?(?:{_PART}(?:(?:lbs?|pounds?|#){_AND}|$))?"
    rf"(?:{_PART}(?:oz|ounces?)\.?)?",
    re.I,
)
_FRACTION = re.compile(
    r"(?:(?<=\d)(?: and a | ?[-&+] ?| )|(?<=[a-z])( |(?=\d)))"
    r"(1[/⁄]2|1[/⁄]4|3[/⁄]4|half|\.[27]?5)(?![\d/])",
    re.I,
)
_FRACTIONS = {"1/2": ".5", "half": ".5", "1/4": ".25", "3/4": ".75"}
_BETWEEN_UNITS = re.compile(r" ?[(\[/=|;≈~] ?| or |,? (?=\d)| - ")
_ROUNDING = 0.01
"""The share by which one weight, rounded in two units, may differ."""
_NOTED = re.compile(
    rf"(?:[*~ ]*|{vocabulary.MAKE_UP}[ :-]*)"
    r"(?P<amount>\d\d? ?st[a-z]* ?\d\d?(?:\.\d+)?(?: ?lbs?)?|"
    r"\d[\d.,]*\d(?: ?(?:kgs?|lbs?|st|oz)\b)?)"
    r"(?P<note>|[ ,;-]*(?:[*†‡^?!(\[]|[^\W\d_]).*)",
    re.I,
)
_COUNTED = {
    "cm",
    "inches",
    "m",
    "ft",
    "bpm",
    "mmhg",
    "min",
    "mins",
    "days",
    "weeks",
    "years",
    "kcal",
}
_DURATION = re.compile(r"(\d[\d.,]*)\+? ?(?:m|mins?|minute[sn]?|minutos|(h|hrs?|hours?))?[ .+]*")
_CHANGES = {"lost", "loss", "gain", "gained", "down", "up", "waist", "pulse", "%", "or", "to"}


class Amount(NamedTuple):
    number: float = math.nan
    suffix: str = ""
    """The concept of the word after it, such as `kg` or `steps`."""


@lru_cache(maxsize=8192)
def read_amount(cell: Cell, grouping: str = "") -> Amount:
    """A lone mark before three digits is a decimal mark, unless it is among `grouping`."""
    if isinstance(cell, float):
        return Amount(cell if abs(cell) < _LARGEST else math.nan)
    if isinstance(cell, str) and cell.isascii() and cell.isdecimal():
        return Amount(number if (number := float(cell)) < _LARGEST else math.nan)
    if not isinstance(cell, str) or not (match := _NUMBER.fullmatch(cell)):
        return Amount()
    digits, word = re.sub("[ ']", "", match[1]).replace("·", "."), match[2]
    grouped = _GROUPED.fullmatch(digits)
    if grouped and (grouped[2] or grouped[1] in grouping):
        digits = digits.replace(grouped[1], "")
    elif "." in digits and "," in digits:
        digits = digits.replace(min(".,", key=digits.index), "")
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        return Amount()
    suffix = "lb" if word == "#" else word and CONCEPTS.get(word.casefold(), "unknown")
    return Amount(number if abs(number) < _LARGEST else math.nan, suffix)


def read_minutes(cell: Cell) -> float:
    """Such as `150`, `150+ min` or `2.5 hrs`. NaN for a number of anything else, such as miles."""
    if not (found := _DURATION.fullmatch(text_of(cell).casefold())):
        return math.nan
    return read_amount(found[1], ",").number * (60 if found[2] else 1)


@lru_cache(maxsize=8192)
def read_weight(cell: Cell, unit: str | None = None) -> Amount:
    """`unit` is what the column is known to be in. The suffix is the cell's own unit, if any."""
    amount = read_amount(cell, {"g": ".,", "oz": ","}.get(unit or "", ""))
    if amount.suffix == "g":
        return read_amount(cell, ".,")
    if not math.isnan(amount.number) and amount.suffix in ("", *UNITS):
        return amount
    if not isinstance(cell, str) or not cell[:1].isdigit() or len(cell) > _LONGEST_WEIGHT:
        return Amount()
    if (decimal := _FRACTION.sub(_as_decimal, cell)) != cell:
        return read_weight(decimal, unit)
    return _in_parts(cell, unit) or _in_two_units(cell) or Amount()


def _as_decimal(fraction: re.Match[str]) -> str:
    """`7 1/2` is `7.5`, and `13st 1/2lb` is `13st 0.5lb`."""
    written = fraction[2].lower().replace("⁄", "/")
    return ("" if fraction[1] is None else " 0") + _FRACTIONS.get(written, written)


def _in_parts(text: str, unit: str | None) -> Amount | None:
    """Such as `13 st 7 lb` and `185 lb 8 oz`, or `13-7` in a column of stones."""
    if (match := _IN_PARTS.fullmatch(text)) and text.strip("0123456789.,"):
        parts = match.groups("0")
    elif (match := _STONES.fullmatch(text)) and (match[3] or unit == "st"):
        parts = match[1], match[2], "0"
    else:
        return None
    stones, pounds, ounces = (float(part.replace(",", ".")) for part in parts)
    if ounces >= OUNCES_PER_POUND or (stones and pounds >= POUNDS_PER_STONE):
        return None
    pounds += ounces / OUNCES_PER_POUND
    return Amount(stones + pounds / POUNDS_PER_STONE, "st") if stones else Amount(pounds, "lb")


def _in_two_units(text: str) -> Amount | None:
    """The first of two weights that agree, as in `95.7 kg (211 lb)` and `211 / 95.7`."""
    for gap in _BETWEEN_UNITS.finditer(text):
        first, second = read_weight(text[: gap.start()]), read_weight(text[gap.end() :].strip(")]"))
        if not (first.number > 0 and second.number > 0):
            continue
        choices = ([part.suffix] if part.suffix else ["kg", "lb"] for part in (first, second))
        for unit, other_unit in product(*choices):
            kg, other_kg = first.number * KG_PER[unit], second.number * KG_PER[other_unit]
            if unit != other_unit and kg > HUMAN_KG[0] and abs(kg / other_kg - 1) < _ROUNDING:
                return Amount(first.number, unit)
    return None


def read_counts(cells: Sequence[Cell]) -> list[float]:
    """A column of steps. They are whole, so 8.415 is thousands, unless its neighbours say not."""
    texts = [cell for cell in cells if isinstance(cell, str) and not cell.isdecimal()]
    grouping = "".join(mark for mark in ".," if not _is_decimal_mark(mark, texts))
    scales = {"": 1, "steps": 1, "thousands": 1000}
    amounts = (read_amount(cell, grouping) for cell in cells)
    return [number * scales.get(suffix, math.nan) for number, suffix in amounts]


def _is_decimal_mark(mark: str, texts: Sequence[str]) -> bool:
    """As 8415.000 proves it to be, and as many like 12.5 or 103.2789 do."""
    parts = [m for text in texts if (m := re.fullmatch(rf"(\d+)[{mark}](\d+)", text))]
    proved = any(len(part[2]) == 3 and (len(part[1]) > 3 or part[1] == "0") for part in parts)
    return proved or 5 * sum(len(part[2]) != 3 for part in parts) > len(parts)


def is_number(cell: Cell) -> bool:
    """`80 kg` is one, and `12 weeks` is not."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    match = _NUMBER.fullmatch(cell)
    return bool(match and (not match[2] or CONCEPTS.get(match[2].casefold()) in (*UNITS, "steps")))


def is_gap(cell: Cell) -> bool:
    """Whether a cell is empty, or says that there was no reading."""
    if not isinstance(cell, str) or cell[:1].isdigit() or cell.startswith("##"):
        return False
    return phrase_of(cell) in vocabulary.NO_READING


def read_mark(cell: Cell, no_is_missed: bool = False) -> float | None:
    """1 for a visit held, 0 for one missed, NaN for no visit, and None if the cell is unclear."""
    phrase, number = phrase_of(cell), read_amount(cell)
    counted = not number.suffix and number.number >= 0
    if phrase in vocabulary.NO or (counted and number.number == 0):
        return 0.0 if no_is_missed else math.nan
    if (outcome := read_outcome(cell)) is not None:
        return outcome
    worded = vocabulary.KINDS_OF_VISIT.fullmatch(phrase) or vocabulary.WAS_THERE.fullmatch(phrase)
    if counted or worded or phrase in vocabulary.YES:
        return 1.0
    return math.nan if is_gap(cell) else None


def read_outcome(cell: Cell) -> float | None:
    """As `read_mark`, but only for words that say what became of an appointment."""
    phrase = phrase_of(cell)
    if vocabulary.MISSED.fullmatch(phrase):
        return 0.0
    if vocabulary.NOT_HELD.fullmatch(phrase):
        return math.nan
    return 1.0 if vocabulary.HELD.fullmatch(phrase) else None


def read_flag(cell: Cell) -> bool | None:
    """Whether a yes-or-no cell is ticked, or None if it is neither."""
    phrase, number = phrase_of(cell), read_amount(cell).number
    if phrase in vocabulary.NO or phrase == "inactive" or number == 0:
        return False
    return True if phrase in vocabulary.YES or phrase == "active" or abs(number) == 1 else None


def read_unit(cell: Cell) -> str | None:
    """The unit of weight in a cell that holds nothing else."""
    words = [word for word in words_of(text_of(cell)) if word not in ("av", "in")]
    units = {CONCEPTS.get(word, "unknown") for word in words}
    if units == {"st", "lb"}:
        return "st"
    return units.pop() if len(units) == 1 and units <= {*UNITS} else None


def without_note(cell: Cell) -> Cell:
    """`185.2 (home)` and `184.4*` as plain weights. `185 (goal)` and `30 mins` stay as they are."""
    if not isinstance(cell, str) or is_number(cell) or read_weight(cell).number > 0:
        return cell
    if not (match := _NOTED.fullmatch(_FRACTION.sub(_as_decimal, cell))):
        return cell
    amount, note = match["amount"], match["note"]
    if unit := read_unit(note):
        return f"{amount} {unit}"
    words = words_of(re.sub(rf"\b{vocabulary.MAKE_UP}\b", "makeup", note, flags=re.I))
    concepts = read_heading(note).concepts
    another = concepts & {"goal", "elsewhen", "start", "total", "average", "bmi", "height", *UNITS}
    counted = words[:1] and words[0] in _COUNTED and note[:2].strip()[:1].isalpha()
    counted = counted or words == ("in",)
    return cell if another or counted or _CHANGES.intersection(words) else amount


def phrase_of(cell: Cell) -> str:
    return " ".join(words_of(text_of(cell)))
