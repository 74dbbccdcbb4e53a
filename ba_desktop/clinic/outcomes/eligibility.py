"""Whether someone is eligible for the CDC's programme, as far as their records say."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from ba_desktop.clinic.outcomes.intake import PREDIABETES_HBA1C, Intake
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.records.roster.statuses import StatusKind

_LEAST_AGE, _LEAST_BMI, _LEAST_BMI_IF_ASIAN = 18, 25, 23


@dataclass(frozen=True, eq=False)
class Eligibility:
    person: Participant
    first_kg: float | None
    first_hba1c: float | None
    year: tuple[date, date]
    """Their class's first day, and the first day after its year."""

    @property
    def answer(self) -> bool | None:
        """None if the records cannot say."""
        if self.reason_against:
            return False
        return None if self.unknowns else True

    @cached_property
    def intake(self) -> Intake:
        return Intake.of(self.person.own_fields)

    @cached_property
    def bmi(self) -> float | None:
        """To one decimal, as a clinic would record it."""
        kg, cm = self.first_kg, self.person.height_cm
        return round(kg / (cm / 100) ** 2, 1) if kg and cm else None

    @property
    def depends_on_race(self) -> bool:
        return self.bmi is not None and _LEAST_BMI_IF_ASIAN <= self.bmi < _LEAST_BMI

    @cached_property
    def qualifications(self) -> dict[str, bool | None]:
        """By the CDC's heading. A first HbA1c in range is a blood test, unless the file says no."""
        stated = self.intake.qualifications
        if stated["GLUCTEST"] is None and is_prediabetic(self.first_hba1c):
            return stated | {"GLUCTEST": True}
        return stated

    @property
    def by_blood_test(self) -> bool | None:
        """Whether a blood test or gestational diabetes qualified them."""
        answers = {self.qualifications[heading] for heading in ("GLUCTEST", "GDM")}
        if True in answers:
            return True
        return None if None in answers else False

    @cached_property
    def exclusion(self) -> str:
        """A reason against them for which the submission file has no column, if there is one."""
        first, end = self.year
        for status in self.person.statuses:
            during = status.first < end and (status.last or end) >= first
            if status.kind is StatusKind.PREGNANT and during:
                return "pregnant during the year"
        if self.intake.is_pregnant:
            return "pregnant"
        if self.intake.has_diabetes:
            return "has diabetes"
        return "the roster says so" if self.intake.is_marked_ineligible else ""

    @cached_property
    def reason_against(self) -> str:
        least_bmi = _LEAST_BMI if self.intake.races["ASIAN"] is False else _LEAST_BMI_IF_ASIAN
        if (self.person.age_years or _LEAST_AGE) < _LEAST_AGE:
            return f"under {_LEAST_AGE}"
        if self.bmi and self.bmi < least_bmi:
            return f"a BMI of {self.bmi:.1f}"
        if set(self.qualifications.values()) == {False}:
            return "no qualifying blood test, gestational diabetes or risk test"
        return self.exclusion

    @cached_property
    def unknowns(self) -> list[str]:
        """What the records would have to give, to show that they are eligible."""
        lacking = {
            "age": self.person.age_years is None,
            "height": self.person.height_cm is None,
            "weight": self.first_kg is None,
            "race": self.depends_on_race and self.intake.races["ASIAN"] is None,
            "qualifying test": not any(self.qualifications.values()),
        }
        return [name for name, is_lacking in lacking.items() if is_lacking]


def is_prediabetic(hba1c: float | None) -> bool:
    low, high = PREDIABETES_HBA1C
    return hba1c is not None and low <= hba1c <= high
