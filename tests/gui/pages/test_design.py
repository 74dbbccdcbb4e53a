"""The designer's pages, driven as a designer would."""

import re
from contextlib import nullcontext

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QLineEdit

from ba_desktop.clinic.records.designs import SavedDesigns
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.bundled import SAMPLE_PROJECT
from ba_desktop.design import jobs, search
from ba_desktop.design.brief import DesignBrief
from ba_desktop.files.project.store import save_project
from ba_desktop.files.sources import read_project
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.worker import Worker
from tests import people
from tests.designs import CALLS, Inline, programme
from tests.gui.hands import LEFT, answer_next_dialog, click, texts, type_into, visit

SHORT = programme(56, [("class", "0-3")], name="<b>Short</b>")
SAVED = SavedDesigns(brief=DesignBrief(people=15), programmes=(SHORT,))


@pytest.fixture
def page(window, qtbot, monkeypatch):
    monkeypatch.setattr(jobs, "processes", lambda: nullcontext(Inline()))
    monkeypatch.setattr("ba_desktop.design.evaluate.PLANNED_PEOPLE", 16)
    monkeypatch.setattr(search, "_POINTS", 3)
    window.session.replace(Project(designs=SAVED), None)
    page = visit(window, "Programme")
    settle(qtbot, page)
    return page


def settle(qtbot, page):
    workers = page.window().findChildren(Worker)
    qtbot.waitUntil(lambda: not any(worker.busy for worker in workers), timeout=120_000)


def show(page, title):
    """A tab of the Compare page."""
    page = visit(page.window(), "Compare")
    page.tabs.setCurrentIndex(list(page.parts).index(title))
    return page.parts[title]


def test_weeks_are_drawn_by_mouse_keys_or_text_and_each_stroke_is_undone(page, qtbot, messages):
    line, undo = page.sessions.timeline.grid.lines[0], page.session.undo_stack.undo
    strip, words = line.strip, page.sessions.timeline.words
    assert page.sessions.cost.value.text() == "1,200 USD"
    assert page.chooser.width() > page.new_button.width()
    QTest.mousePress(strip, LEFT, pos=strip.cell(4).center().toPoint())
    QTest.mouseMove(strip, end := strip.cell(6).center().toPoint())
    QTest.mouseRelease(strip, LEFT, pos=end)
    settle(qtbot, page)
    assert words.text() == "class: Weekly for 7 weeks."
    assert page.sessions.cost.value.text() == "1,650 USD"
    for chart in page.sessions.charts:
        assert all("nan" not in chart.read_out(x, 0) for x in (-9, 1, 99))
    undo()
    assert strip.weeks == {0, 1, 2, 3}

    for key in (Qt.Key.Key_Home, Qt.Key.Key_Right, Qt.Key.Key_Space):
        QTest.keyClick(strip, key)
    QTest.keyClick(strip, Qt.Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
    assert words.text() == "class: In weeks 1 and 4."
    said = []

    def fill(dialog):
        dialog.findChild(QLineEdit).setText("0-6/2")
        said.extend(label.text() for label in dialog.findChildren(QLabel))

    answer_next_dialog(fill)
    click(line.type_button)
    assert "Every two weeks to week 7." in said
    assert (strip.weeks, messages) == ({0, 2, 4, 6}, [])


def test_the_search_recommends_a_design_which_is_handed_over_and_run(
    page, window, qtbot, monkeypatch, tmp_path
):
    type_into(page.budget.field, "1500")
    page.tabs.setCurrentIndex(1)
    tab = show(page, "Search")
    click(tab.start_button)
    settle(qtbot, page)
    assert "within 1,500 USD" in tab.reason.text()
    click(tab.use_button)
    settle(qtbot, page)
    assert page.sessions.isVisible()
    best = page.drafts.programme
    assert (len(best.core_contacts), page.sessions.cost.value.text()) == (6, "1,500 USD")
    names = [text.splitlines()[0] for text in texts(show(page, "Side by side").table, 0)]
    assert names == [SHORT.name, best.name, "No programme"]

    monkeypatch.setattr(
        dialogs, "file_to_save", lambda *asked: tmp_path / f"out.{asked[2].split('.')[-1]}"
    )
    for export in (page.handover.export_report, page.handover.export_workbook):
        export()
        settle(qtbot, page)
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "out.pdf").read_bytes())) == 2
    assert {"Frontier", "By month"} <= set(load_workbook(tmp_path / "out.xlsx").sheetnames)

    click(visit(window, "Programme").run_button)
    settle(qtbot, page)
    project = window.session.project
    assert project.designs.programmes == (SHORT,)
    assert (project.programme, project.settings.budget) == (best, 1500)
    assert window.page.title == "Classes"
    save_project(project, tmp_path / "new.baproj")
    assert read_project([tmp_path / "new.baproj"]).designs == project.designs

    type_into(visit(window, "Programme").people.field, "16")
    settle(qtbot, page)
    assert "out of date" in show(page, "Search").headline.text()


def test_extras_follow_the_core_and_payments_give_a_net_cost(page, qtbot):
    page.drafts.add(SHORT.changed(name="With calls", extras=CALLS))
    type_into(page.budget.field, "1400")
    qtbot.waitUntil(lambda: "sessions alone" in page.sessions.extras.text(), timeout=60_000)
    settle(qtbot, page)
    assert "spending the same money equally" in page.sessions.extras.text()
    tab = show(page, "Side by side")
    type_into(tab.per_contact.field, "10")
    settle(qtbot, page)
    result = page.drafts.appraisal.result
    assert 1200 < result.cost <= 1400
    sessions = result.contacts_attended - result.extras.held_per_person
    assert texts(tab.table, 7)[1] == f"{result.cost - 150 * sessions:,.0f} USD"
    tab.window().resize(1366, 700)
    name_width = tab.table.fontMetrics().horizontalAdvance("diabetes prevention")
    qtbot.waitUntil(lambda: tab.table.columnWidth(0) > name_width)


def test_assumptions_and_last_years_project_change_the_forecast(page, qtbot):
    before, tab = page.drafts.appraisal.result.mean_loss_percent, show(page, "Assumptions")
    type_into(tab.editors["attendance"].field, "30")
    settle(qtbot, page)
    assert page.drafts.appraisal.result.mean_loss_percent.mean < before.mean - 0.3
    click(tab.reset_button)
    tab.learn_from_files([SAMPLE_PROJECT])
    settle(qtbot, page)
    assert "people in sample.baproj" in tab.learned.text()
    assert page.drafts.appraisal.result.mean_loss_percent != before
    assert not page.session.project.participants


def test_running_a_design_leaves_a_project_with_people_as_it_is(
    page, window, qtbot, monkeypatch, messages
):
    last_year = people.project_of(("a", 0, 80)).model_copy(update={"designs": SAVED})
    window.session.replace(last_year, None)
    page.drafts.open(1)
    click(page.run_button)
    assert "already has people" in messages.pop()
    assert window.session.project is last_year
    monkeypatch.setattr(dialogs, "choose", lambda parent, message, first: first)
    click(page.run_button)
    settle(qtbot, page)
    project = window.session.project
    assert (project.programme, project.participants) == (SHORT, [])
    assert project.designs.brief == SAVED.brief
    assert [design.days for design in project.designs.programmes] == [last_year.programme.days]
    assert window.isWindowModified()
