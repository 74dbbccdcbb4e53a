"""Measured outcomes as a PDF, for managers and funders."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ba_desktop.clinic.outcomes.groups import MonthResult
from ba_desktop.clinic.reports.outcome_tables import ResultTable, Shown
from ba_desktop.clinic.reports.outcomes_report import OutcomesDocument
from ba_desktop.core.task import Task
from ba_desktop.gui.exporting.paper import LEFT, MUTED, RIGHT, Field, Paper, Style, document
from ba_desktop.gui.exporting.plot import Plot, round_ticks
from ba_desktop.gui.widgets.theme import LIGHT
from ba_desktop.programme.contact import WEEK

_NOTE, _TABLE = Style(9, MUTED), Style(9)
_FOOTER = "For staff only: this report holds personal health data."
_HEADER, _PADDING = Style(9, bold=True), 13


def write_outcomes_pdf(report: OutcomesDocument, path: Path, task: Task | None = None) -> None:
    with document(path, "Outcomes", report.project_name, _FOOTER, task or Task()) as paper:
        paper.begin("Outcomes", report.subtitle)
        paper.tiles([(one.caption, one.value) for one in report.headline])
        for warning in report.warnings:
            paper.paragraph(warning)
        _retention(paper, report.months)
        for table in report.tables:
            _table(paper, table)


def _retention(paper: Paper, months: Sequence[MonthResult]) -> None:
    if len(months) < 2:
        return
    paper.heading("Retention, and reaching the target", keep_with=150)
    # A plot labels every seventh unit of its axis, so a month is given seven.
    plot = Plot(paper, 150, WEEK * len(months), round_ticks(0, 100, most=5), "%")
    plot.label_weeks(lambda place: f"Month {place + 1}", first_day=WEEK / 2)
    middles = [WEEK * (one.month - 0.5) for one in months]
    plot.bars(middles, [100 * m.retained / m.people for m in months], LIGHT.sky, "Retained", WEEK)
    plot.line(middles, [100 * m.reached / m.people for m in months], LIGHT.text, "At the target")


def _table(paper: Paper, table: ResultTable) -> None:
    paper.heading(table.title, keep_with=min(18 * len(table.rows) + 50, 230))
    paper.table(_fields(paper, table), table.texts(), _TABLE)
    if table.note:
        paper.paragraph(table.note, _NOTE)


def _fields(paper: Paper, table: ResultTable) -> list[Field]:
    """Each column holds the longest word of its title, and those of text share what is left."""
    least = [
        _PADDING + max(paper.measure(word, _HEADER) for word in [*column.title.split(), "00,000"])
        for column in table.columns
    ]
    wants = [column.width**2 * (column.shown is Shown.TEXT) for column in table.columns]
    spare = max(paper.width - sum(least), 0) / max(sum(wants), 1)
    return [
        Field(title, width + spare * want, LEFT if shown is Shown.TEXT else RIGHT)
        for (title, shown, _), width, want in zip(table.columns, least, wants, strict=True)
    ]
