"""The whole submission: a row for each session attended, and what to check before sending it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from ba_desktop.clinic.outcomes.completion import Completion
from ba_desktop.clinic.outcomes.intake import CODED_HEADINGS, Intake, heading_key
from ba_desktop.clinic.outcomes.project_outcomes import EVERYONE, Outcomes
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.submission.session_rows import (
    MISSING,
    as_reported,
    person_values,
    session_values,
)
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import count, listing, long_date
from ba_desktop.programme.standard import Standard
from ba_desktop.report.columns import Column
from ba_desktop.report.document import ReportTable

KNOWN_COLUMNS = (
    *("ORGCODE", "PARTICIPANTID", "COHORTID", "COACHID", "AGE", "HEIGHT", "A1C"),
    *("GLUCTEST", "GDM", "RISKTEST", "DMODE", "SESSTYPE", "DATE", "WEIGHT", "PA"),
)
NO_TEMPLATE = (
    "BA Desktop does not have the CDC's 2024 header, so it uses columns from other sources. "
    "Give the CDC's template, or your last submission, to get its columns in its order."
)
_RANGES = {"HEIGHT": (48, 90), "A1C": (2.5, 18), "WEIGHT": (70, 997)}
_CODES = dict.fromkeys(CODED_HEADINGS, ("1", "2")) | {"DMODE": ("1", "2", "3")}
_DIABETES_HBA1C = 6.5


class SubmissionProblem(NamedTuple):
    who: str
    """A participant, a class or everyone."""
    text: str


class SubmissionTable(NamedTuple):
    columns: tuple[str, ...]
    rows: list[list[str]]
    people: int
    problems: list[SubmissionProblem]

    @staticmethod
    def of(
        project: Project, since: date | None = None, task: Task | None = None
    ) -> SubmissionTable:
        """The sessions from `since` on, or all of them, in the project's template if it has one."""
        standard = project.standard or Standard()
        outcomes = Outcomes.of(project.model_copy(update={"standard": standard}), task)
        columns = project.submission.columns or _default_columns(outcomes)
        codes = [cdc_code(heading) for heading in columns]
        shared = Intake.of(project.submission.shared_values)
        people = {
            judged: rows
            for judged in map(as_reported, outcomes.completions.values())
            if (rows := _rows(judged, codes, shared, since or date.min))
        }
        if not people:
            when = f" from {long_date(since)} on" if since else ""
            raise InputError(f"The records show no sessions attended{when}. Import a register.")
        lines = [[row[code] for code in codes] for own in people.values() for row in own.values()]
        problems = list(_problems(people, dict(zip(codes, columns, strict=True))))
        return SubmissionTable(columns, lines, len(people), problems)

    @property
    def summary(self) -> str:
        sessions, people = count(len(self.rows), "session"), count(self.people, "person", "people")
        return (
            f"{sessions} attended by {people}, with {count(len(self.problems), 'thing')} to check."
        )

    @property
    def problems_table(self) -> ReportTable:
        who = Column("Who", lambda problem: problem.who, 24)
        return ReportTable([who, Column("To check", lambda problem: problem.text)], self.problems)


_Rows = dict[tuple[date, bool], dict[str, str]]
"""One person's values by column, for each session's day and whether it was a make-up."""


def cdc_code(heading: str) -> str:
    """A heading as the CDC writes it."""
    return heading_key(heading).upper()


def _default_columns(outcomes: Outcomes) -> tuple[str, ...]:
    """With `ASIAN` only if someone's eligibility rests on it."""
    people = (judged.eligibility for judged in outcomes.completions.values())
    needs_race = any(eligibility.depends_on_race for eligibility in people)
    return (*KNOWN_COLUMNS, "ASIAN") if needs_race else KNOWN_COLUMNS


def _rows(judged: Completion, codes: Sequence[str], shared: Intake, since: date) -> _Rows:
    """A column takes the product's value, or else the person's own field, or else everyone's."""
    own, values = judged.eligibility.intake, person_values(judged)
    values = {code: values.get(code) or own.text(code) or shared.text(code) for code in codes}
    if _is_recoded(judged, codes):
        values |= dict.fromkeys(judged.eligibility.qualifications, "2")
    sessions = zip(judged.attended, session_values(judged), strict=True)
    return {session: values | row for session, row in sessions if session[0] >= since}


def _is_recoded(judged: Completion, codes: Sequence[str]) -> bool:
    """Whether only a no to all three tests can show, in these columns, that they are ineligible."""
    eligibility = judged.eligibility
    by_race = eligibility.depends_on_race and eligibility.intake.races["ASIAN"] is False
    return bool(eligibility.exclusion) or (by_race and "ASIAN" not in codes)


def _problems(
    people: Mapping[Completion, _Rows], headings: Mapping[str, str]
) -> Iterator[SubmissionProblem]:
    """`headings` are by the CDC's code. A column that nobody has is listed once."""
    present = {*headings, *(["PARTICIPANTID"] if "PARTICIP" in headings else [])}
    if absent := [code for code in KNOWN_COLUMNS if code not in present]:
        names = listing(absent, most=len(absent))
        yield SubmissionProblem(
            EVERYONE, f"The template has no {names}, so the verdict on it may differ."
        )
    gaps = {judged: _gaps(rows, headings) for judged, rows in people.items()}
    lacking = Counter(heading for own in gaps.values() for heading in own)
    if for_all := [heading for heading in lacking if lacking[heading] == len(people)]:
        yield SubmissionProblem(EVERYONE, f"Missing: {listing(for_all, most=len(for_all))}.")
    yield from _class_problems(list(people))
    for judged, rows in people.items():
        label = judged.record.person.label
        if own := [heading for heading in gaps[judged] if heading not in for_all]:
            yield SubmissionProblem(label, f"Missing: {listing(own, most=len(own))}.")
        for text in (*_wrong_values(rows), *_cautions(judged, rows, list(headings))):
            yield SubmissionProblem(label, text)


def _gaps(rows: _Rows, headings: Mapping[str, str]) -> list[str]:
    """HbA1c is optional, and a missing weight is listed with its date."""
    first = next(iter(rows.values()))
    return [
        heading
        for code, heading in headings.items()
        if first[code] == "" or (code in ("AGE", "HEIGHT") and first[code] == MISSING)
    ]


def _class_problems(people: Sequence[Completion]) -> Iterator[SubmissionProblem]:
    begun = {(j.record.first_class, j.attended[0][0]) for j in people}
    for name, judged in {judged.record.first_class: judged for judged in people}.items():
        first = judged.deadlines.first
        if judged.record.lacks_first_months:
            yield SubmissionProblem(
                name, "The sessions of months 1-6 are missing. Import them first."
            )
        elif (name, first) not in begun:
            reason = "The CDC would count its months from another day."
            yield SubmissionProblem(
                name, f"Nobody began at its first session, {long_date(first)}. {reason}"
            )


def _wrong_values(rows: _Rows) -> Iterator[str]:
    for code, (low, high) in _RANGES.items():
        values = dict.fromkeys(row.get(code, MISSING) for row in rows.values())
        if wrong := [text for text in values if text != MISSING and not low <= float(text) <= high]:
            yield f"{code} is {listing(wrong)}, which is outside {low:g} to {high:g}."
    first = next(iter(rows.values()))
    for code, allowed in _CODES.items():
        if first.get(code, "") not in ("", *allowed):
            yield f"{code} is “{first[code]}”, and its codes are {listing(allowed)}."
    if " " in first.get("PARTICIPANTID", first.get("PARTICIP", "")):
        yield "Their id looks like a name, which should not be sent."


def _cautions(judged: Completion, rows: _Rows, codes: Sequence[str]) -> Iterator[str]:
    if days := [long_date(day) for (day, _), row in rows.items() if row["WEIGHT"] == MISSING]:
        yield f"No usable weight on {listing(days)}, so it is written as {MISSING}."
    if days := [long_date(day) for day in judged.surplus_make_ups if (day, True) in rows]:
        yield f"Only one make-up a week counts, which leaves out {listing(days)}."
    if reason := judged.eligibility.reason_against:
        recoded = " GLUCTEST, GDM and RISKTEST are written as 2, so that they are not counted."
        yield f"Not eligible: {reason}.{recoded if _is_recoded(judged, codes) else ''}"
    elif (judged.first_hba1c or 0) >= _DIABETES_HBA1C:
        yield f"Their first HbA1c is {judged.first_hba1c:g}. Check that they do not have diabetes."
