from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook
from PySide6.QtGui import QImage

from ba_desktop.clinic.records.project import Project
from ba_desktop.design import jobs
from ba_desktop.design.study import run
from ba_desktop.design.study.setup import Setup, StudyDesign
from ba_desktop.files.project.store import open_project, save_project
from ba_desktop.gui.pages.study.own_design import OwnDesignDialog
from ba_desktop.gui.pages.study.page import StudyPage
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from tests import people
from tests.studies import example

SMALL = Setup(6, 3, (1, 4), (StudyDesign.MDPP, StudyDesign.HEURISTIC))


@pytest.fixture
def page(qtbot, messages, monkeypatch):
    monkeypatch.setattr(jobs, "processes", lambda: ThreadPoolExecutor(1))
    page = StudyPage(Session())
    qtbot.addWidget(page)
    page.resize(1180, 590)
    page.show()
    page.form.show_size(SMALL)
    yield page
    page.stop()


@pytest.fixture
def stalled(page, qtbot, monkeypatch):
    """A page whose study has finished one cohort, and gets no further until the test is over."""
    run_arm, over = run.run_arm, Event()

    def stalling(setup, arm, cohort, source):
        return run_arm(setup, arm, cohort, source) if cohort == 0 or over.wait() else None

    monkeypatch.setattr(run, "run_arm", stalling)
    page.run_button.click()
    qtbot.waitUntil(lambda: page.results.basis.text().startswith("1 of 3"), timeout=60_000)
    yield page
    over.set()


def run_to_the_end(page, qtbot):
    page.run_button.click()
    qtbot.waitUntil(lambda: not page.worker.busy, timeout=60_000)
    return page.session.project.study


def show_example(page):
    page.session.replace(Project(study=example()), None)


def test_a_study_is_saved_with_the_project_and_can_be_undone(page, qtbot, tmp_path):
    page.form.add_button.click()
    page.findChild(OwnDesignDialog).accept()
    page.form.compare.setChecked(True)
    study = run_to_the_end(page, qtbot)
    assert study.finished
    assert [entry.name for entry in page.results.key.entries][-1] == "Monthly visits"
    page.results.tabs.setCurrentIndex(2)
    assert [entry.name for entry in page.results.key.entries] == ["Rule of thumb"]

    save_project(page.session.project, tmp_path / "clinic.baproj")
    page.session.undo_stack.undo()
    assert not page.results.isVisible()
    page.session.replace(open_project(tmp_path / "clinic.baproj"), None)
    assert page.study == study
    assert page.results.isVisible()


def test_opening_a_project_shows_its_finding_and_its_choices(page):
    show_example(page)
    assert page.results.headline.text().endswith("with 43% of its visits.")
    assert page.form.setup() == example().setup


def test_charts_fill_in_before_the_study_ends(stalled):
    assert stalled.results.headline.text().startswith("So far:")
    assert stalled.results.charts[0].listDataItems()
    assert stalled.session.project.study is None


def test_a_cancelled_study_is_kept_only_if_asked(stalled):
    stalled.progress.cancel_button.click()
    assert "1 of 3 cohorts" in stalled.stopped.message.text()
    assert stalled.run_button.isVisible()
    assert stalled.session.project.study is None
    stalled.keep_button.click()
    assert stalled.session.project.study.finished_cohorts == {0}
    assert not stalled.stopped.isVisible()


def test_a_running_study_does_not_follow_into_another_project(stalled):
    stalled.session.replace(Project(), None)
    assert not stalled.worker.busy
    assert stalled.study is None


def test_people_can_come_from_the_project(page, qtbot, messages):
    page.form.source.setCurrentIndex(1)
    assert run_to_the_end(page, qtbot) is None
    assert "Import more logs" in messages[0]
    page.session.replace(people.project(3, days=20), None)
    own = run_to_the_end(page, qtbot)
    assert "drawn from 3 participants of this project" in page.results.basis.text()
    assert own.outcomes != run.run_study(SMALL).outcomes


def test_bad_choices_are_explained(page, messages):
    page.form.visits.setText("2, many")
    page.run_button.click()
    assert "'many' is not a number" in messages[0]
    assert not page.worker.busy
    page.form.add_button.click()
    dialog = page.findChild(OwnDesignDialog)
    dialog.weeks.setText("2, 30")
    dialog.accept()
    assert dialog.isVisible()
    assert "from 0 to 21" in dialog.problem.message.text()


def test_the_cost_of_a_visit_gives_the_cost_per_success(page):
    show_example(page)
    page.cost.setValue(90)
    page.results.tabs.setCurrentIndex(3)
    assert page.results.table.rows.cell(0, 6).text == "1,050.00"
    assert page.session.project.study == replace(example(), cost_per_visit=90)


def test_a_point_reads_out_its_design_and_interval(page):
    show_example(page)
    read_out = page.results.charts[0].read_out
    assert read_out(7, 18).splitlines() == [
        "Standard programme",
        "7 visits a person",
        "People of 30: 18.0 (13.0 to 23.0)",
    ]
    assert read_out(7, 2) == ""


def test_exports(page, monkeypatch, tmp_path):
    monkeypatch.setattr(dialogs, "file_to_save", lambda _, title, name, kind: tmp_path / name)
    show_example(page)
    for action in page.export_button.menu().actions():
        action.trigger()
    headline = page.results.headline.text()
    assert headline in [
        row[0] for row in load_workbook(tmp_path / "The paper's study.xlsx").active.values
    ]
    assert headline in "".join(
        ElementTree.parse(tmp_path / "The paper's study.svg").getroot().itertext()
    )
    picture = QImage(str(tmp_path / "The paper's study.png"))
    middle = {picture.pixelColor(400, y).name() for y in range(picture.height())}
    assert {"#0072b2", "#e69f00"} <= middle
