"""What a clinic's own fields say about someone at intake, under the CDC's headings or plain ones.

An answer of None means that the records do not say.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

PREDIABETES_HBA1C = 5.7, 6.4
_FLAGS = dict.fromkeys(("1", "yes", "y", "true", "x"), True)
_FLAGS |= dict.fromkeys(("2", "0", "no", "n", "false"), False)
_NOT_REPORTED = "", "9", "999", "unknown", "not reported", "declined", "n/a"
_QUALIFICATIONS = {
    "GLUCTEST": ("bloodtest glucosetest", r"blood|a1c|glucose|\b(fpg|ogtt|labs?)\b"),
    "GDM": ("gestationaldiabetes", r"gestational|\bgdm\b"),
    "RISKTEST": ("", r"risk"),
}
"""By the CDC's heading: other headings for it, and the words for it under `Eligibility`."""
_RACES = {
    "AIAN": r"american indian|alaska|native american",
    "ASIAN": r"\basian",
    "BLACK": r"black|african",
    "NHOPI": r"hawaiian|pacific",
    "WHITE": r"white|caucasian",
}
CODED_HEADINGS = (*_QUALIFICATIONS, *_RACES)
"""The CDC's columns in which 1 is yes and 2 is no."""


def heading_key(heading: str) -> str:
    """Headings that differ only in case, spacing or punctuation have the same key."""
    return "".join(filter(str.isalnum, heading.casefold()))


def read_yes_or_no(text: str) -> bool | None:
    return _FLAGS.get(text.strip().casefold().removesuffix(".0"))


@dataclass(frozen=True)
class Intake:
    fields: Mapping[str, str]
    """By `heading_key`."""

    @staticmethod
    def of(own_fields: Mapping[str, str]) -> Intake:
        return Intake({heading_key(title): text.strip() for title, text in own_fields.items()})

    def text(self, *headings: str) -> str:
        """Under the first of these headings that has any."""
        return next(filter(None, (self.fields.get(heading_key(title)) for title in headings)), "")

    @property
    def hba1c(self) -> float | None:
        text = self.text("a1c", "hba1c", "baseline a1c", "baseline hba1c", "intake a1c")
        number = re.fullmatch(r"(1?\d(?:[.,]\d+)?) ?%?", text)
        return float(number[1].replace(",", ".")) or None if number else None

    @property
    def has_diabetes(self) -> bool:
        return bool(read_yes_or_no(self.text("diabetes", "has diabetes", "diabetes diagnosis")))

    @property
    def is_marked_ineligible(self) -> bool:
        return bool(re.match(r"(no?|not eligible|ineligible)\b", self._eligibility))

    @property
    def qualifications(self) -> dict[str, bool | None]:
        """By the CDC's heading. Where `Eligibility` names some ways, the others are a no."""
        named = {
            heading: bool(re.search(words, self._eligibility))
            for heading, (_, words) in _QUALIFICATIONS.items()
        }
        found = {}
        for heading, (others, _) in _QUALIFICATIONS.items():
            stated = read_yes_or_no(self.text(heading, *others.split()))
            found[heading] = named[heading] if stated is None and any(named.values()) else stated
        return found

    @property
    def races(self) -> dict[str, bool | None]:
        """By the CDC's heading."""
        race = self.text("race", "race/ethnicity", "ethnicity").casefold()
        found = {}
        for heading, words in _RACES.items():
            found[heading] = read_yes_or_no(self.text(heading))
            if found[heading] is None and race not in _NOT_REPORTED and not race.isdigit():
                found[heading] = bool(re.search(words, race))
        return found

    @property
    def _eligibility(self) -> str:
        return self.text("eligibility", "eligible", "qualified by", "eligible by").casefold()
