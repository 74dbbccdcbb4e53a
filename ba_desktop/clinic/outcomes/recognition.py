"""A group under a standard: each criterion, and whether the records show it to be met."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from enum import StrEnum
from typing import NamedTuple

from ba_desktop.clinic.outcomes.completion import Completion
from ba_desktop.clinic.outcomes.submissions import covers
from ba_desktop.core.arrays import Bools
from ba_desktop.core.months import months_after
from ba_desktop.core.words import count
from ba_desktop.programme.recognition import is_enough
from ba_desktop.programme.standard import Standard

NOT_OFFICIAL = (
    "This is no official determination. The thresholds come from a third party's account of the "
    "CDC's 2024 standard; check them against the official text."
)


class CriterionState(StrEnum):
    MET = "Met"
    MET_SO_FAR = "Met so far"
    NOT_YET = "Not yet"
    NOT_MET = "Not met"
    UNDECIDED = "The data cannot decide"


_MET = CriterionState.MET, CriterionState.MET_SO_FAR
_WORST_LAST = *_MET, CriterionState.UNDECIDED, CriterionState.NOT_YET, CriterionState.NOT_MET


class Criterion(NamedTuple):
    name: str
    needed: str
    found: str
    state: CriterionState


class Judgement(NamedTuple):
    """A group's counts, and how it stands against each criterion and level of recognition."""

    eligible: int
    completers: int
    successes: int
    criteria: list[Criterion]
    levels: dict[str, Criterion]
    """Under `preliminary`, `early_preliminary`, `full` and `full_plus`."""


def judge_group(people: Sequence[Completion], standard: Standard, due: date | None) -> Judgement:
    """As the submission that is `due` would judge these people, or else all of them together."""
    covered = covered_by(due, people)
    eligible = eligible_among(covered)
    completers = [judged for judged in eligible if judged.completer]
    may_complete = sum(judged.can_complete for judged in eligible)
    may_begin = sum(not (judged.sessions or judged.obstacle) for judged in covered)
    least = standard.least_people
    preliminary = [
        *_offered(covered, standard),
        Criterion(
            "Eligible people who came to a session",
            f"{least:,} or more",
            f"{len(eligible):,}",
            _state(len(eligible) >= least, len(eligible) + may_begin >= least),
        ),
        _eligibility(eligible),
        _share(
            "Completers",
            standard.completers_percent,
            (len(completers), may_complete, len(eligible)),
        ),
    ]
    full = [*preliminary, _successes(eligible, standard), _blood_tests(eligible, standard)]
    plus = [*full, *(_retained(eligible, *pair) for pair in standard.retention_percent.items())]
    if not covered:
        plus = [Criterion(c.name, c.needed, "No class", CriterionState.UNDECIDED) for c in plus]
    levels = {
        "early_preliminary": _early_preliminary(people, standard, due),
        "preliminary": _level("Preliminary recognition", plus[: len(preliminary)]),
        "full": _level("Full recognition", plus[: len(full)]),
        "full_plus": _level("Full plus recognition", plus),
    }
    successes = sum(judged.success for judged in eligible)
    return Judgement(len(eligible), len(completers), successes, plus, levels)


def covered_by(due: date | None, people: Sequence[Completion]) -> list[Completion]:
    """Those whose class this submission judges. One whose first months are missing cannot be."""
    return [
        judged
        for judged in people
        if not judged.record.lacks_first_months
        if due is None or covers(due, judged.record.first_session or date.max)
    ]


def eligible_among(people: Sequence[Completion]) -> list[Completion]:
    """Those who came to a session, unless the records show that they are not eligible."""
    return [judged for judged in people if judged.sessions and not judged.disqualification]


def _level(name: str, needed: Sequence[Criterion]) -> Criterion:
    met = sum(criterion.state in _MET for criterion in needed)
    state = max((criterion.state for criterion in needed), key=_WORST_LAST.index)
    return Criterion(name, f"Criteria 1 to {len(needed)}", f"{met} of {len(needed)} met", state)


def _early_preliminary(
    people: Sequence[Completion], standard: Standard, due: date | None
) -> Criterion:
    """No class is a year old at a first submission, so this route looks at every class."""
    sessions, least = standard.early_attended, standard.least_people
    regulars = [
        judged
        for judged in eligible_among(people)
        if sum(day < (due or date.max) for day in judged.sessions) >= sessions
    ]
    is_open = any(not j.is_over and j.as_of + timedelta(1) < (due or date.max) for j in people)
    state = _state(len(regulars) >= least, is_open)
    if state is CriterionState.MET and sum(bool(j.eligibility.answer) for j in regulars) < least:
        state = CriterionState.UNDECIDED
    return Criterion(
        "Preliminary recognition, at the first two submissions only",
        f"{least} eligible people with {count(sessions, 'session')}",
        f"{len(regulars):,}, in any class",
        state,
    )


def _eligibility(eligible: Sequence[Completion]) -> Criterion:
    assumed = sum(judged.eligibility.answer is None for judged in eligible)
    return Criterion(
        "They were eligible",
        "By age, BMI and risk",
        f"Assumed for {assumed:,} of {len(eligible):,}" if assumed else "None is assumed",
        CriterionState.UNDECIDED if assumed else CriterionState.MET,
    )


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


def _blood_tests(eligible: Sequence[Completion], standard: Standard) -> Criterion:
    answers = [judged.eligibility.by_blood_test for judged in eligible if judged.completer]
    tested, unknown, percent = answers.count(True), answers.count(None), standard.blood_test_percent
    is_open = not eligible or any(j.can_complete and not j.completer for j in eligible)
    state = _state(is_enough(tested, len(answers), percent), is_open)
    if state is not CriterionState.MET and is_enough(tested + unknown, len(answers), percent):
        state = CriterionState.UNDECIDED
    return Criterion(
        "Completers qualified by a blood test or gestational diabetes",
        f"{percent:g}%",
        _found(tested, len(answers)) + (f"; {unknown:,} not recorded" if unknown else ""),
        state,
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
    held: dict[str, set[date]] = defaultdict(set)
    for judged in people:
        if judged.record.first_session:
            classes.setdefault(judged.record.first_class, []).append(judged)
        for day, is_make_up in judged.attended:
            if not is_make_up:
                held[judged.record.class_on(day)].add(day)
    months = standard.early_months
    for name, needed, is_early in (
        (f"Sessions offered in months 1 to {months}", standard.early_offered, True),
        (f"Sessions offered after month {months}", standard.late_offered, False),
    ):
        found = [_sessions_in(classes[group], held[group], is_early) for group in classes]
        fewest = min((number for number, _ in found), default=0)
        short = [state for number, state in found if number < needed]
        worst = max(short, key=_WORST_LAST.index, default=CriterionState.MET)
        text = count(fewest, "session") + (" in the class with fewest" if len(found) > 1 else "")
        yield Criterion(name, f"{needed} or more", text, worst if found else CriterionState.NOT_YET)


def _sessions_in(
    members: Sequence[Completion], held: set[date], is_early: bool
) -> tuple[int, CriterionState]:
    """Their number, and what it means if that is too few. One that nobody came to left no row."""
    first, second_phase, _, end = members[0].deadlines
    begins, ends = (first, second_phase) if is_early else (second_phase, end)
    stayed = [judged for judged in members if judged.record.class_name == judged.record.first_class]
    timetable = max((judged.record.sessions_offered for judged in stayed or members), key=len)
    number = max(sum(begins <= day < ends for day in days) for days in (held, timetable))
    if (ends - members[0].as_of).days > 1:
        return number, CriterionState.NOT_YET
    return number, CriterionState.NOT_MET if timetable else CriterionState.UNDECIDED
