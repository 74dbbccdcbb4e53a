"""What an export of outcomes holds. It is plain data, so another process can draw it."""

from __future__ import annotations

from typing import NamedTuple

from ba_desktop.clinic.outcomes.groups import GroupResult, MonthResult
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.reports.outcome_tables import ResultTable, Shown, all_tables
from ba_desktop.core.words import long_date


class HeadlineFigure(NamedTuple):
    caption: str
    value: str
    detail: str


class OutcomesDocument(NamedTuple):
    project_name: str
    subtitle: str
    headline: list[HeadlineFigure]
    warnings: list[str]
    months: list[MonthResult]
    tables: list[ResultTable]

    @staticmethod
    def of(outcomes: Outcomes, group: GroupResult | None = None) -> OutcomesDocument:
        group = group or outcomes.everyone
        return OutcomesDocument(
            outcomes.project.name or outcomes.project.programme.name,
            f"{group.name}, as measured up to {long_date(group.as_of)}",
            headline(group),
            list(outcomes.warnings()),
            outcomes.months(group),
            list(all_tables(outcomes, group)),
        )


def headline(group: GroupResult) -> list[HeadlineFigure]:
    loss, attendance = group.mean_loss_percent, group.attendance
    return [
        HeadlineFigure("Enrolled", f"{group.enrolled:,}", f"{group.withdrawn:,} withdrawn"),
        HeadlineFigure(
            "Sessions attended each",
            Shown.TENTHS.text(group.mean_sessions),
            "With make-ups" if attendance is None else f"{attendance:.0%} of those so far",
        ),
        HeadlineFigure(
            "Mean loss",
            Shown.TENTHS.text(loss) + "%" * (loss is not None),
            "From first to last recorded weight",
        ),
        HeadlineFigure(
            f"Reached {group.target_percent:g}%",
            f"{group.reached:,} of {group.enrolled:,}",
            f"{group.reached / group.enrolled:.0%} of everyone enrolled",
        ),
    ]
