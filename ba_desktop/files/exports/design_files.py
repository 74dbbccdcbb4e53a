"""Saving the reports on designs and on the study."""

from __future__ import annotations

from pathlib import Path

from ba_desktop.design.reports.details import details
from ba_desktop.design.reports.findings import DesignFindings
from ba_desktop.design.reports.proposal import proposal
from ba_desktop.design.reports.study_report import study_report
from ba_desktop.design.study.results import Study
from ba_desktop.files.exports.report_files import PAGED_ENDINGS, save_pages, save_report


def write_designs(findings: DesignFindings, path: Path) -> Path | None:
    """A .pdf or a .docx gets the pages for a funder, and a workbook gets every figure."""
    if path.suffix.lower() not in PAGED_ENDINGS:
        return save_report(details(findings), path)
    return save_pages(proposal(findings), path, title=findings.chosen.result.name)


def write_study(study: Study, path: Path | str) -> Path | None:
    return save_report(study_report(study), Path(path))
