"""A group under a standard: each criterion, and whether the records show it to be met."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from ba_desktop.clinic.outcomes.completion import Completion
from ba_desktop.clinic.outcomes.months import months_after
from ba_desktop.core.arrays import Bools
from ba_desktop.core.words import count
from ba_desktop.programme.recognition import is_enough
from ba_desktop.programme.standard import Standard

NOT_OFFICIAL = (
    "This is no official determination. The thresholds come from a third party's account of the "
    "CDC's 2024 standard; check them against the official text."
)
_PREDIABETES_HBA1C = 5.7, 6.4


class CriterionState(StrEnum):
    MET = "Met"
    MET_SO_FAR = "Met so far"
    NOT_YET = "Not yet"
    NOT_MET = "Not met"
    UNDECIDED = "The data cannot decide"


class Criterion(NamedTuple):
    name: str
    needed: str
    found: str
    state: CriterionState


def criteria(people: Sequence[Completion], standard: Standard) -> list[Criterion]:
    """Those of full recognition, and then those that "full plus" adds."""
    eligible = eligible_among(people)
    completers = [judged for judged in eligible if judged.completer]
    return [
        *_offered(people, standard),
        Criterion(
            "People who came to a session",
            f"{standard.least_people:,} or more",
            f"{len(eligible):,}",
            _state(len(eligible) >= standard.least_people, len(people) >= standard.least_people),
        ),
        Criterion(
            "They were eligible",
            "By age, BMI and risk",
            "Not recorded, so assumed",
            CriterionState.UNDECIDED,
        ),
        _share(
            "Completers",
            standard.completers_percent,
            (len(completers), sum(judged.can_complete for judged in eligible), len(eligible)),
        ),
        _successes(eligible, standard),
        _blood_tests(completers, standard),
        *(_retained(eligible, *pair) for pair in standard.retention_percent.items()),
    ]


def eligible_among(people: Sequence[Completion]) -> list[Completion]:
    """The standard's file has a row for each session attended, so it holds nobody else."""
    return [judged for judged in people if judged.sessions]


def _state(met: bool | Bools, possible: bool | Bools) -> CriterionState:
    if met:
        return CriterionState.MET
    return CriterionState.NOT_YET if possible else CriterionState.NOT_MET


def _found(part: int, whole: int) -> str:
    """Rounded down, so that a share just short of a threshold does not look like it."""
    return f"{part:,} of {whole:,} ({100 * part // whole}%)" if whole else "None yet"


def _share(name: str, percent: float, counts: tuple[int, int, int]) -> Criterion:
    """The counts are of those who do, of those who do or still can, and of all."""
    part, most, whole = counts
    state = _state(is_enough(part, whole, percent), not whole or is_enough(most, whole, percent))
    return Criterion(name, f"{percent:g}%", _found(part, whole), state)


def _successes(eligible: Sequence[Completion], standard: Standard) -> Criterion:
    """Until the year is over, a success can be undone and a completer can be added."""
    percent, completers = standard.successes_percent, sum(judged.completer for judged in eligible)
    successes = sum(judged.success for judged in eligible)
    is_open = not eligible or any(not judged.obstacle for judged in eligible)
    state = _state(is_enough(successes, completers, percent), is_open)
    if state is CriterionState.MET and is_open:
        state = CriterionState.MET_SO_FAR
    found = _found(successes, completers)
    return Criterion("Completers who are successes", f"{percent:g}%", found, state)


def _blood_tests(completers: Sequence[Completion], standard: Standard) -> Criterion:
    """A first HbA1c can show that this is met. Other tests and pregnancies are not recorded."""
    low, high = _PREDIABETES_HBA1C
    tested = sum(low <= judged.hba1c[0] <= high for judged in completers if judged.hba1c)
    met = is_enough(tested, len(completers), standard.blood_test_percent)
    return Criterion(
        "Completers qualified by a blood test or gestational diabetes",
        f"{standard.blood_test_percent:g}%",
        f"{_found(tested, len(completers))} by HbA1c alone" if tested else "Not recorded",
        CriterionState.MET if met else CriterionState.UNDECIDED,
    )


def _retained(eligible: Sequence[Completion], month: int, percent: float) -> Criterion:
    stayed = [
        judged.sessions[-1] >= months_after(judged.deadlines.first, month - 1)
        for judged in eligible
    ]
    may_return = [not (judged.is_over or judged.record.person.withdrawn) for judged in eligible]
    counts = sum(stayed), sum(map(max, stayed, may_return)), len(eligible)
    return _share(f"Retained at the start of month {month} (full plus)", percent, counts)


def _offered(people: Sequence[Completion], standard: Standard) -> Iterator[Criterion]:
    """For the class that has fewest: its timetable's sessions, or those that people came to."""
    classes: dict[str, list[Completion]] = {}
    for judged in people:
        if judged.record.first_session:
            classes.setdefault(judged.record.class_name, []).append(judged)
    months = standard.early_months
    for name, needed, is_early in (
        (f"Sessions offered in months 1 to {months}", standard.early_offered, True),
        (f"Sessions offered after month {months}", standard.late_offered, False),
    ):
        found = [_sessions_in(members, is_early) for members in classes.values()]
        fewest = min((number for number, _ in found), default=0)
        short = [state for number, state in found if number < needed]
        worst = max(short, key=_WORST_LAST.index, default=CriterionState.MET)
        text = count(fewest, "session") + (" in the class with fewest" if len(found) > 1 else "")
        yield Criterion(name, f"{needed} or more", text, worst if found else CriterionState.NOT_YET)


_WORST_LAST = CriterionState.NOT_YET, CriterionState.UNDECIDED, CriterionState.NOT_MET


def _sessions_in(members: Sequence[Completion], is_early: bool) -> tuple[int, CriterionState]:
    """Their number, and what it means if that is too few. One that nobody came to left no row."""
    first, second_phase, _, end = members[0].deadlines
    begins, ends = (first, second_phase) if is_early else (second_phase, end)
    held: set[date] = set()
    for judged in members:
        held |= set(Counter(judged.record.sessions) - Counter(judged.record.make_ups))
    timetable = max((judged.record.offered for judged in members), key=len)
    number = max(sum(begins <= day < ends for day in days) for days in (held, timetable))
    if (ends - members[0].as_of).days > 1:
        return number, CriterionState.NOT_YET
    return number, CriterionState.NOT_MET if timetable else CriterionState.UNDECIDED
