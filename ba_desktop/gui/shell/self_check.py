"""`ba-desktop --self-check`: what an IT department runs after installing."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Callable
from datetime import date
from functools import cache
from pathlib import Path

from PySide6.QtGui import QImage

from ba_desktop.clinic.explanations.calls import calls_due
from ba_desktop.clinic.plan import plan
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.bundled import SAMPLE_LOGS, SAMPLE_PROJECT
from ba_desktop.core.task import Task
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.evaluate import compare
from ba_desktop.design.reports.findings import DesignFindings
from ba_desktop.design.search import search
from ba_desktop.files.exports.calendar import write_calendar
from ba_desktop.files.exports.design_files import write_designs
from ba_desktop.files.exports.grant_files import write_grant_report
from ba_desktop.files.exports.printouts import write_call_lists, write_report
from ba_desktop.files.exports.workbook import write_schedule
from ba_desktop.files.licences import third_party_licences
from ba_desktop.files.programme_templates import templates
from ba_desktop.files.project.store import save_project
from ba_desktop.files.sources import read_project
from ba_desktop.framework.noise import Noise
from ba_desktop.grant.first_draft import first_draft
from ba_desktop.grant.forecast import forecast_grant
from ba_desktop.gui.pages.compare.page import ComparePage
from ba_desktop.gui.pages.programme.page import ProgrammePage
from ba_desktop.gui.pages.this_week.page import ThisWeekPage
from ba_desktop.gui.shell.help import GUIDE
from ba_desktop.gui.shell.menus import DESIGNERS_GUIDE
from ba_desktop.gui.shell.window import Window
from ba_desktop.programme.programme import Extras
from ba_desktop.solvers.milp import Model
from ba_desktop.solvers.solver import has_bonmin, solve


def self_check(say: Callable[[str], None] = print) -> bool:
    """Try each part of the product, say what worked, and return whether all of it did."""
    checks: dict[str, Callable[[], bool]] = {
        "Open the sample": lambda: _sample().log == read_project([SAMPLE_LOGS]).log,
        "Solve with HiGHS": lambda: _solves(Noise.LAPLACE, cancel=None),
        "Solve in a child process": lambda: _solves(Noise.LAPLACE, cancel=Task()),
        "Solve with Bonmin": lambda: _solves(Noise.GAUSSIAN, cancel=None),
        "Plan the sample": lambda: _schedule().visits_planned > 0,
        "Draw every page": _draws,
        "List this week's calls": _lists_calls,
        "Search for a design, and hand it over": _designs,
        "Forecast a grant, and write its proposal and budget": _writes_grant,
        "Find the user guide and the licences": _has_help,
        "Print a report and write a calendar": _hands_out,
        "Export, save and reopen": _exports,
    }
    if not has_bonmin():
        del checks["Solve with Bonmin"]
        say("absent  Bonmin, which only Gaussian noise needs")
    passed = True
    for name, check in checks.items():
        try:
            problem = "" if check() else "the result was wrong"
        except Exception as error:
            problem = f"{type(error).__name__}: {error}"
        say(f"FAILED  {name}: {problem}" if problem else f"ok      {name}")
        passed &= not problem
    say(
        "BA Desktop works on this computer." if passed else "BA Desktop does not work as installed."
    )
    return passed


@cache
def _sample() -> Project:
    return read_project([SAMPLE_PROJECT])


@cache
def _schedule() -> Schedule:
    return plan(_sample())


def _solves(noise: Noise, cancel: Task | None) -> bool:
    model = Model()
    whole = model.variables(2, 0, 9, integer=True)
    model.require(whole.sum() <= 8)
    noise.add_cost(model, whole - [2.2, 7.0])
    model.minimise(-whole[0] * 0.5)
    return solve(model, cancel=cancel)[whole].tolist() == [2, 6]


def _draws() -> bool:
    window = Window()
    try:
        window.session.replace(_sample(), path=None)
        window.session.show_schedule(_schedule())
        drawn = not window.windowIcon().pixmap(32).isNull()
        for title in window.pages.titles:
            # Directly, because Qt would swallow a fault in its show event.
            window.pages[title].refresh()
            window.go_to(title)
            drawn &= not window.grab().isNull()
        this_week = window.pages[ThisWeekPage.title]
        assert isinstance(this_week, ThisWeekPage)
        return drawn and this_week.calls.table.current_item is not None and _draws_designs(window)
    finally:
        window.close()
        window.deleteLater()


def _draws_designs(window: Window) -> bool:
    editor, comparison = window.pages[ProgrammePage.title], window.pages[ComparePage.title]
    assert isinstance(editor, ProgrammePage)
    assert isinstance(comparison, ComparePage)
    saved = editor.drafts.saved
    editor.drafts.comparison = compare(saved.programmes, saved.brief.changed(budget=None))
    for page in (editor, comparison):
        window.go_to(page.title)
        for place, tab in enumerate(page.parts.values()):
            tab.refresh()
            tab.show_results()
            page.tabs.setCurrentIndex(place)
    return editor.sessions.loss.value.text().endswith("%") and not window.grab().isNull()


def _designs() -> bool:
    """A small search, which starts the worker processes that a real one needs."""
    programme = templates()[0].changed(days=28, core=(), extras=Extras())
    brief = DesignBrief(people=15, budget=1000)
    found = search(programme, brief)
    report = DesignFindings(compare([programme], brief), found)
    with tempfile.TemporaryDirectory() as folder:
        write_designs(report, pdf := Path(folder, "design.pdf"))
        write_designs(report, Path(folder, "design.xlsx"))
        write_designs(report, Path(folder, "design.docx"))
        return pdf.read_bytes().startswith(b"%PDF") and 0 < report.chosen.result.cost <= 1000


def _writes_grant() -> bool:
    programme, today = templates()[0].changed(extras=Extras()), date.today()
    forecast = forecast_grant(first_draft(programme, today), programme)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"grant.{ending}") for ending in ("docx", "pdf", "xlsx")]
        for path in paths:
            write_grant_report(forecast, path, today)
        return all(path.stat().st_size > 0 for path in paths)


def _has_help() -> bool:
    guides = "".join(page.read_text("utf-8") for page in (GUIDE, DESIGNERS_GUIDE))
    pictures = re.findall(r"!\[.*?\]\((.+?)\)", guides)
    texts = (licence.text for licence in third_party_licences())
    return (
        bool(pictures)
        and not any(QImage(str(GUIDE.parent / name)).isNull() for name in pictures)
        and any("GNU LESSER GENERAL PUBLIC LICENSE" in text for text in texts)
    )


def _hands_out() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        report, calendar = Path(folder, "report.pdf"), Path(folder, "visits.ics")
        write_report(_schedule(), report, Task())
        write_calendar(_schedule(), calendar)
        return report.read_bytes().startswith(b"%PDF") and b"BEGIN:VEVENT" in calendar.read_bytes()


def _lists_calls() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        write_call_lists(_schedule(), path := Path(folder, "calls.pdf"), Task())
        return bool(calls_due(_schedule())) and path.read_bytes().startswith(b"%PDF")


def _exports() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        workbook, copy = Path(folder, "schedule.xlsx"), Path(folder, "copy.baproj")
        write_schedule(_schedule(), workbook)
        save_project(_sample(), copy)
        return workbook.stat().st_size > 0 and read_project([copy]) == _sample()
