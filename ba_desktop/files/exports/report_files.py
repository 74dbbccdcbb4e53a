"""Saving reports as files. Each library is loaded when first used, so that start-up stays quick."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.files.exports.replacing import save_office_file
from ba_desktop.report.document import Report

PAGED_ENDINGS = (".pdf", ".docx")


def save_report(report: Report, path: Path, task: Task | None = None) -> Path | None:
    """Write a PDF, a Word document or a workbook, as the ending of `path` says.

    If that replaces an edited file, a copy is kept beside it, and its path is returned.
    """
    if path.suffix.lower() in PAGED_ENDINGS:
        return save_pages([report], path, task)
    from ba_desktop.files.exports.excel.spreadsheet import Spreadsheet

    book = Spreadsheet(report.header)
    book.add_report(report)
    return book.save(path, task)


def save_pages(
    reports: Iterable[Report], path: Path, task: Task | None = None, title: str = ""
) -> Path | None:
    """Write one Word document or one PDF, in which each report starts a new page.

    If that replaces an edited document, a copy is kept beside it, and its path is returned.
    """
    if path.suffix.lower() != ".docx":
        save_pdf(reports, path, task, title)
        return None
    from ba_desktop.files.exports.word.writer import word_document

    return save_office_file(word_document(reports, task or Task(), title), path, task)


def save_pdf(
    reports: Iterable[Report], path: Path, task: Task | None = None, title: str = ""
) -> None:
    """Write one PDF, in which each report starts a new page."""
    try:
        from ba_desktop.files.exports.pdf.pages import write_pdf
    except ImportError as error:
        raise InputError(
            "The PDF could not be drawn, because Qt does not start on this computer. "
            "Run ba-desktop --self-check to see why, or write a .docx or an .xlsx instead."
        ) from error
    write_pdf(reports, path, task or Task(), title)


def say_where_kept(copy: Path | None, say: Callable[[str], object]) -> None:
    if copy:
        say(f"The file that was replaced may hold edits, so it is kept as {copy}.")
