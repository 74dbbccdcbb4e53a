"""Saving a grant's proposal and its budget."""

from __future__ import annotations

from datetime import date
from pathlib import Path

from ba_desktop.files.exports.report_files import save_pages
from ba_desktop.files.programme_templates import templates
from ba_desktop.grant.forecast import GrantForecast
from ba_desktop.grant.reports.proposal import grant_proposal


def write_grant_report(forecast: GrantForecast, path: Path | str, today: date) -> Path | None:
    """A .docx or a .pdf gets the proposal, and an .xlsx gets the budget.

    If that replaces an edited file, a copy is kept beside it, and its path is returned.
    """
    if Path(path).suffix.lower() == ".xlsx":
        from ba_desktop.files.exports.excel.grant_budget import budget_workbook

        return budget_workbook(forecast, today, templates()).save(path)
    proposal = grant_proposal(forecast, today, templates())
    return save_pages([proposal], Path(path), title=proposal.title)
