"""What a clinic's own fields say about someone at intake, under the CDC's headings or plain ones.

An answer of None means that the records do not say.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ba_desktop.clinic.records.roster.stated_statuses import read_yes_or_no
from ba_desktop.core.units import hba1c_percent

PREDIABETES_HBA1C = 5.7, 6.4
_NOT_REPORTED = "", "9", "999", "unknown", "not reported", "declined", "n/a"
_QUALIFICATIONS = {
    "GLUCTEST": ("bloodtest glucosetest", r"blood|a1c|glucose|\b(fpg|ogtt|labs?)\b"),
    "GDM": ("gestationaldiabetes", r"gestational|\bgdm\b"),
    "RISKTEST": ("", r"risk"),
}
"""By the CDC's heading: other headings for it, and the words for it under `Eligibility`."""
_RACES = {
    "AIAN": r"american indian|alaska|native american",
    "ASIAN": r"(?<!non.)(?<!not )\basian|chinese|filipin|japanese|korean|vietnamese|pakistani|"
    r"bangladeshi|hmong|^indian",
    "BLACK": r"black|african",
    "NHOPI": r"hawaiian|pacific",
    "WHITE": r"white|caucasian",
}
_ONLY_ETHNICITY = re.compile(r"no[nt]\W*(hispanic|latin\w*)(\W+(or )?latin\w*)?")
_FIRST_HBA1C = re.compile(
    r"(baseline|intake|initial|first|start(ing)?|pre)?(hb|hemoglobin)?a1c"
    r"(result|value|level|baseline|atintake|percent|mmolmol)?"
)
_DIABETES = re.compile(r"(has)?((type[12])?diabet(es|ic)|t[12]dm?)(diagnosis|dx|type|status)?")
_PREGNANT = re.compile(r"(is|currently)?pregnan(t|cy)")
_ELIGIBILITY = re.compile(
    r"(cdc|dpp|dprp)?(eligib(le|ility)|qualified)(by|via|basis|status|criteria|source|type)?"
)
"""These four are for the `heading_key` of a heading."""
CODED_HEADINGS = (*_QUALIFICATIONS, *_RACES)
"""The CDC's columns in which 1 is yes and 2 is no."""


def heading_key(heading: str) -> str:
    """Headings that differ only in case, spacing or punctuation have the same key."""
    return "".join(filter(str.isalnum, heading.casefold()))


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

    def _text_under(self, heading: re.Pattern[str]) -> str:
        texts = (text for key, text in self.fields.items() if heading.fullmatch(key))
        return next(filter(None, texts), "").casefold()

    @property
    def hba1c(self) -> float | None:
        number = re.fullmatch(r"(\d\d?(?:[.,]\d+)?) ?(%|mmol/mol)?", self._text_under(_FIRST_HBA1C))
        if not number:
            return None
        return hba1c_percent(float(number[1].replace(",", "."))) or None

    @property
    def has_diabetes(self) -> bool:
        text = self._text_under(_DIABETES)
        return bool(read_yes_or_no(text) or re.match(r"(type ?|t)([12]|ii?\b)", text))

    @property
    def is_pregnant(self) -> bool:
        return bool(read_yes_or_no(self._text_under(_PREGNANT)))

    @property
    def is_marked_ineligible(self) -> bool:
        return bool(
            re.match(r"(n|false|0)$|no\b(?! \w)|not eligible|ineligible", self._eligibility)
        )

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
        is_stated = not (race in _NOT_REPORTED or race.isdigit() or _ONLY_ETHNICITY.fullmatch(race))
        found = {}
        for heading, words in _RACES.items():
            found[heading] = read_yes_or_no(self.text(heading))
            if found[heading] is None and is_stated:
                found[heading] = bool(re.search(words, race))
        return found

    @property
    def _eligibility(self) -> str:
        return self._text_under(_ELIGIBILITY)
