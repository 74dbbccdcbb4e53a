"""A schedule's weeks, as they are typed ("0-15, 26-46/4") and as they are said in words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from ba_desktop.core.errors import InputError
from ba_desktop.core.words import listing, spelt

LAST_WEEK = 157
_RUN = re.compile(r"([0-9]{1,4})(?:-([0-9]{1,4})(?:/([0-9]{1,4}))?)?")
_SHORTEST_RUN = 3


def read_weeks(text: str) -> tuple[int, ...]:
    weeks: set[int] = set()
    tidy = re.sub(r"\s*([-/])\s*", r"\1", re.sub("[–—−]", "-", text))
    for part in re.findall(r"[^\s,;]+", tidy):
        if not (run := _RUN.fullmatch(part)):
            raise InputError(
                f'“{part}” is not a week or a run of weeks. Write, say, "0-15, 26-46/4".'
            )
        first, last, step = int(run[1]), int(run[2] or run[1]), int(run[3] or 1)
        if last < first or not step:
            raise InputError(
                f'“{part}” must run forwards, by 1 week or more. Write, say, "26-46/4".'
            )
        if last > LAST_WEEK:
            raise InputError(f"“{part}” goes past week {LAST_WEEK}. Give weeks, not days.")
        weeks.update(range(first, last + 1, step))
    return tuple(sorted(weeks))


def write_weeks(weeks: Iterable[int]) -> str:
    """Text that `read_weeks` reads back as the same weeks."""
    parts = []
    for run in _runs(weeks):
        if len(run) == 1:
            parts.append(str(run[0]))
        else:
            parts.append(f"{run[0]}-{run[-1]}" + (f"/{run.step}" if run.step > 1 else ""))
    return ", ".join(parts)


def describe_weeks(weeks: Iterable[int]) -> str:
    """The schedule in words: "Weekly for 16 weeks, then every two weeks to week 24".

    `weeks` count from 0, as they are stored. The words count from 1, as people do.
    """
    phrases, previous = [], 0
    for is_single, runs in groupby(_runs(week + 1 for week in weeks), lambda run: len(run) == 1):
        if is_single:
            singles = [run[0] for run in runs]
            noun = "week" if len(singles) == 1 else "weeks"
            phrases.append(f"in {noun} {listing(list(map(str, singles)), most=len(singles))}")
            previous = singles[-1]
        else:
            for run in runs:
                phrases.append(_describe_run(run, previous))
                previous = run[-1]
    return ", then ".join(phrases).capitalize() or "No sessions"


def _describe_run(run: range, previous: int) -> str:
    """`previous` is the week of the session before the run, or 0 if there is none."""
    rhythm = "weekly" if run.step == 1 else f"every {spelt(run.step, 'week').lower()}"
    if run[0] == 1 and run.step == 1:
        return f"weekly for {len(run)} weeks"
    if run[0] == 1 or (previous and run[0] == previous + run.step):
        return f"{rhythm} to week {run[-1]}"
    return f"{rhythm} from week {run[0]} to week {run[-1]}"


def _runs(weeks: Iterable[int]) -> Iterator[range]:
    """The weeks in order, as evenly spaced runs. A week that is in no run is a run of one."""
    left = sorted(set(weeks))
    while left:
        step, length = (left[1] - left[0] if len(left) > 1 else 1), 1
        while length < len(left) and left[length] == left[0] + step * length:
            length += 1
        if length < _SHORTEST_RUN:
            length = 1
        yield range(left[0], left[length - 1] + 1, step)
        del left[:length]
