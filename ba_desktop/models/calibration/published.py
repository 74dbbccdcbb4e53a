"""Published results of real programmes: how much weight was lost, and how that was measured."""

from __future__ import annotations

import csv
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from math import isfinite
from pathlib import Path
from typing import TypeVar

from ba_desktop.core.bundled import RESOURCES
from ba_desktop.core.errors import InputError
from ba_desktop.models.calibrated.dynamics import LAST_DAY
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.programme import Setting

Row = TypeVar("Row")
RESULTS_FILE = RESOURCES / "published" / "arms.csv"


class ResultBasis(StrEnum):
    """Whose weight a result counts. The values are those of the file's `flags` column."""

    EVERYONE = ""
    SELF_REPORTED = "self_report"
    BASELINE_CARRIED_FORWARD = "bocf"
    COMPLETERS = "completers"
    LAST_RECORDED = "last_recorded_weight"

    @property
    def description(self) -> str:
        return {
            ResultBasis.EVERYONE: "Weighed at follow-up",
            ResultBasis.SELF_REPORTED: "Self-reported weights",
            ResultBasis.BASELINE_CARRIED_FORWARD: "Leavers count as no change",
            ResultBasis.COMPLETERS: "Only those who finished",
            ResultBasis.LAST_RECORDED: "Last recorded weight",
        }[self]


@dataclass(frozen=True)
class PublishedResult:
    """One arm of a trial or an audit, weighed on one day. It has a mean loss, a share, or both."""

    trial: str
    arm: str
    setting: Setting
    people: int | None
    kinds: str
    weeks: tuple[int, ...]
    """Those in which a contact was offered before people were weighed."""
    day: int
    loss_percent: float | None
    sd_percent: float | None
    share_5: float | None
    share_10: float | None
    basis: ResultBasis
    source: str

    @property
    def name(self) -> str:
        return f"{self.trial}: {self.arm}"

    @property
    def first_source(self) -> str:
        return next(iter(self.source.split()), "")


@cache
def published_results(path: Path = RESULTS_FILE) -> tuple[PublishedResult, ...]:
    return read_rows(path, _result, RESULTS_FILE)


def read_rows(path: Path, read: Callable[[dict[str, str]], Row], example: Path) -> tuple[Row, ...]:
    """Read each row of a CSV file, which must be laid out as the `example` is."""
    rows = []
    try:
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            cells = list(csv.DictReader(file, restval=""))
    except (OSError, csv.Error) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"{path} cannot be read: {reason}. Name a .csv file.") from None
    for line, row in enumerate(cells, start=2):
        try:
            rows.append(read(row))
        except (KeyError, ValueError) as error:
            raise InputError(
                f"{path}, line {line}: {error} is missing or cannot be read. "
                f"Lay the file out as {example.name} in BA Desktop's resources is."
            ) from None
    return tuple(rows)


def _result(row: dict[str, str]) -> PublishedResult:
    def number(column: str, least: float, most: float) -> float | None:
        if not row.get(column):
            return None
        if not (isfinite(value := float(row[column])) and least <= value <= most):
            raise ValueError(f"{column}, which must be from {least:g} to {most:g},")
        return value

    day, people = number("day", WEEK, LAST_DAY), number("people", 1, 1e9)
    loss, share = number("loss_percent", -50, 50), number("share_5", 0, 1)
    if day is None or (loss is None and share is None):
        raise ValueError("the day, or both loss_percent and share_5,")
    weeks = sorted({int(week) for week in row["weeks"].split()})
    return PublishedResult(
        trial=row["trial"],
        arm=row["arm"],
        setting=Setting(row["setting"]),
        people=None if people is None else int(people),
        kinds=row["kinds"],
        weeks=tuple(week for week in weeks if 0 <= WEEK * week < day),
        day=int(day),
        loss_percent=loss,
        sd_percent=number("sd_percent", 0.1, 50),
        share_5=share,
        share_10=number("share_10", 0, 1),
        basis=ResultBasis(row["flags"]),
        source=row["source"],
    )
