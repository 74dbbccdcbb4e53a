"""Plan against actual, for a project that was started from a design or a grant."""

from __future__ import annotations

from ba_desktop.clinic.outcomes.against_plan import PlanFigures
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.core.words import long_date
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column
from ba_desktop.report.document import ReportTable, Section, table_section

AGAINST_PLAN = "Plan against actual"


def against_plan(outcomes: Outcomes) -> Section:
    promise, programme = outcomes.project.promise, outcomes.project.programme
    if not (promise and (compared := outcomes.against_plan)):
        return Section("")
    unit = "visits" if programme.counts_visits else programme.currency
    unit, whole = f" ({unit})" if unit else "", formats.WHOLE
    rows = [
        ("People who started", "starters", whole),
        ("Attendances at sessions", "attendances", whole),
        ("Sessions for each starter", "sessions_each", formats.TENTHS),
        ("Mean recorded loss", "loss_percent", formats.PERCENT),
        (f"Share who recorded {promise.target_percent:g}%", "share_reaching_target", formats.SHARE),
        (f"Spent on enrolling{unit}", "enrolling_cost", whole),
        (f"Spent on sessions{unit}", "sessions_cost", whole),
        (f"Spent on extra calls and visits{unit}", "extras_cost", whole),
        (f"Spent in all{unit}", "cost", whole),
    ]
    if not programme.core:
        rows = [row for row in rows if "session" not in row[0].lower()]

    def column(title: str, own: PlanFigures) -> Column:
        return Column(title, lambda row: Cell.of(getattr(own, row[1]), row[2]), 22, format=whole)

    titles = "Planned to date", "Actual, measured", "Planned by the end"
    columns = [Column("Whole project", lambda row: row[0]), *map(column, titles, compared)]
    note = (
        f"Up to {long_date(outcomes.everyone.as_of)}. Planned figures were simulated when the "
        "programme was run, with likely ranges in brackets. Sessions for each starter and results "
        "to date are planned for those who did start, each as far as they have got. "
    )
    if promise.starts:
        note += "Spending leaves out fixed and indirect costs."
    else:
        note += "The design has everyone start with the first person."
    return table_section(AGAINST_PLAN, ReportTable(columns, rows, total_rows=[len(rows) - 1]), note)
