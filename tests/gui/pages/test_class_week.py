"""Cohort, Participant and Outcomes, with a year-long class in its tenth week."""

from datetime import date, timedelta
from functools import cache

import openpyxl
import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.explanations.what_if import most_visits
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.records.project import Project
from ba_desktop.gui.pages.participant.merging import MergeForm
from ba_desktop.gui.pages.people.marking import MarkingForm
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.forms import DateField, NumberField
from ba_desktop.gui.widgets.table import Table
from ba_desktop.programme.programme import Extras
from tests.gui.hands import answer_next_dialog, choose, click, settle, texts, visit
from tests.year_class import PROGRAMME, came, project, week, week_ten

REMARKS = 7


@cache
def schedule():
    many = PROGRAMME.changed(extras=Extras(contacts=("call", "visit"), most_per_person=30))
    made = week_ten(budget=4000).with_programme(many)
    for id in ("flat", "there"):
        made = made.with_participant(id, coach="Kim")
    return plan(made.with_participant("steady", age_years=17, height_cm=210))


@pytest.fixture
def shown(window):
    window.resize(1366, 700)
    window.session.replace(schedule().project, path=None)
    window.session.show_schedule(schedule())
    return window


@pytest.fixture
def unplanned(window):
    """For edits, which are quicker when only a forecast follows them."""
    window.session.replace(week_ten(), path=None)
    window.session.show_schedule(forecast(window.session.project))
    return window


def pick(chooser, text):
    chooser.setCurrentText(text)
    chooser.activated.emit(chooser.currentIndex())


def test_the_roster_is_filtered_by_coach(shown):
    page = visit(shown, "People")
    pick(page.group, "Coach: Kim")
    assert texts(page.table, 0) == ["flat", "there"]
    assert page.filters["Slipping"].text().endswith("1")
    assert page.headline.reached.value.text() == "1 of 8"


def test_a_remark_is_shown_whole_and_a_doubtful_forecast_apart_from_a_safety_flag(shown):
    table = visit(shown, "People").table
    remark = texts(table, REMARKS)[0]
    assert remark.startswith("Safety flag: Under 18. Treat the forecast with caution: Likely range")
    for order in Qt.SortOrder:
        table.sortByColumn(0, order)
        QApplication.processEvents()
        room = QRect(0, 0, table.columnWidth(REMARKS) - 12, 0)
        needed = table.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, remark)
        place = texts(table, 0).index("steady")
        table.scrollTo(table.rows.index(place, 0))
        assert table.rowHeight(place) > needed.height() > 2 * table.fontMetrics().height()
    shown.session.select("steady")
    page = visit(shown, "Participant")
    assert "Under 18" in page.flags.message.text()
    assert page.caution.text().startswith("Treat the forecast with caution")


def test_the_cohort_fits_a_small_laptop_with_every_filter_on_show(shown):
    for chip in visit(shown, "People").filters.values():
        chip.setText(f"{chip.text()}00")
        chip.show()
    QApplication.processEvents()
    assert shown.minimumSizeHint().width() <= 1366


def test_unmarked_sessions_are_marked_in_one_step(unplanned, qtbot):
    notices = visit(unplanned, "People").warnings
    assert (
        "3 people have past sessions that are not marked as attended or missed"
        in notices.message.text()
    )

    def fill(dialog):
        form = dialog.findChild(MarkingForm)
        click(form.held_button)
        click(form.rest_button)

    answer_next_dialog(fill)
    click(notices.mark_button)
    patchy = settle(qtbot, unplanned).by_id["patchy"].case
    assert (week(1) in patchy.held, len(patchy.missed)) == (True, 4)
    assert not notices.mark_button.isVisible()
    assert unplanned.session.undo_stack.count() == 1


def test_a_reading_in_the_future_is_pointed_out_and_removed(window, qtbot):
    mistyped = person_edits.enter_weight(week_ten(), "slow", date.today() + timedelta(300), 90)
    window.session.replace(mistyped, path=None)
    window.session.show_schedule(forecast(mistyped))
    notices = visit(window, "People").warnings
    assert "in the future. Check slow." in notices.message.text()
    answer_next_dialog(lambda dialog: None)
    click(notices.future_button)
    assert settle(qtbot, window).as_of == week(9)


def test_any_reading_is_removed_from_the_participant_page(unplanned):
    unplanned.session.select("slow")
    page = visit(unplanned, "Participant")
    page.tabs.setCurrentWidget(page.weigh_ins)
    answer_next_dialog(lambda dialog: choose(dialog.findChild(Table), 1))
    click(page.weigh_ins.remove_button)
    assert max(unplanned.session.project.marks("slow")) == week(8)


def test_two_records_are_merged_and_parted_again(unplanned, qtbot):
    unplanned.session.select("dropout")
    page, said = visit(unplanned, "Participant"), []

    def fill(dialog):
        form = dialog.findChild(MergeForm)
        form.other.setCurrentText("away")
        form.kept.setCurrentText("away")
        said.append(form.conflicts.text())

    answer_next_dialog(fill)
    click(page.merge_button)
    assert "Those of away are kept" in said[0]
    assert "dropout" not in settle(qtbot, unplanned).by_id
    assert page.outlook.id == "away"
    unplanned.session.undo_stack.undo()
    assert "dropout" in settle(qtbot, unplanned).by_id


def test_a_contact_is_added_by_kind(unplanned):
    unplanned.session.select("away")
    page = visit(unplanned, "Participant")
    page.tabs.setCurrentWidget(page.visits)

    def fill(dialog):
        dialog.findChild(QComboBox).setCurrentText("Make-up session")
        dialog.findChild(DateField).show_day(week(8, 2))

    answer_next_dialog(fill)
    click(page.visits.add_button)
    assert (week(8, 2), "class", True, "Attended") in page.visits.table.rows.items


def test_the_what_if_chart_runs_to_the_most_contacts_allowed(shown):
    shown.session.select("slow")
    chart, most = visit(shown, "Participant").what_if.chances, most_visits(schedule(), "slow")
    assert chart.viewRange()[0][1] > most > 20
    assert chart.read_out(most, 0).startswith(f"With {most} more: ")


def outcomes_page(window, qtbot):
    page = visit(window, "Outcomes")
    qtbot.waitUntil(lambda: not page.worker.busy, timeout=60_000)
    return page


def test_the_standard_is_chosen_and_edited_without_outdating_the_plan(shown, qtbot):
    page = outcomes_page(shown, qtbot)
    assert [figure.value.text() for figure in page.figures[::3]] == ["8", "1 of 8"]
    QTest.keyClick(page.judged, Qt.Key.Key_Space)

    def fill(dialog):
        fields = {field.accessibleName(): field for field in dialog.findChildren(NumberField)}
        fields["Eligible people"].setValue(9)
        assert dialog.height() < 700

    answer_next_dialog(fill)
    click(page.thresholds_button)
    assert outcomes_page(shown, qtbot).outcomes.standard.least_people == 9
    assert texts(page.criteria.table, 3)[6] == "Not met"
    assert texts(page.recognition.table, 9) == ["<1%"]
    assert sum("Safety flag: Under 18" in text for text in texts(page.needs.table, 7)) == 1
    assert not shown.session.is_stale


def test_a_submission_is_chosen_checked_and_written(shown, qtbot, monkeypatch, tmp_path):
    page = outcomes_page(shown, qtbot)
    QTest.keyClick(page.judged, Qt.Key.Key_Space)
    pick(outcomes_page(shown, qtbot).due, "Due in March 2026")
    assert outcomes_page(shown, qtbot).covered.text().endswith("2025: Week of 6 Jan 2025.")
    (template := tmp_path / "template.csv").write_text("DATE,PARTICIP,WEIGHT,ORGCODE\n")
    monkeypatch.setattr(dialogs, "files_to_open", lambda *_: [template])
    monkeypatch.setattr(dialogs, "file_to_save", lambda *_: tmp_path / "out.csv")

    def fill(dialog):
        qtbot.waitUntil(dialog.save_button.isEnabled)
        assert "ORGCODE" in texts(dialog.problems, 1)[0]
        QTest.keyClicks(dialog.organisation, "007")
        click(dialog.template_button)
        qtbot.waitUntil(dialog.save_button.isEnabled)

    answer_next_dialog(fill)
    with qtbot.waitSignal(page.exporter.exported, timeout=60_000):
        click(page.submission_button)
    lines = (tmp_path / "out.csv").read_text().splitlines()
    assert lines[:2] == ["DATE,PARTICIP,WEIGHT,ORGCODE", "01/07/2025,away,200,007"]
    assert shown.session.project.submission.shared_values == {"ORGCODE": "007"}
    assert not shown.session.is_stale


def test_outcomes_are_exported_for_the_group_on_show(shown, qtbot, monkeypatch, tmp_path):
    page = outcomes_page(shown, qtbot)
    monkeypatch.setattr(dialogs, "file_to_save", lambda _, __, name, ___: tmp_path / name)
    pick(page.group, "Coach: Kim")
    for button in (page.excel_button, page.pdf_button):
        with qtbot.waitSignal(page.exporter.exported, timeout=60_000):
            click(button)
    people = openpyxl.load_workbook(tmp_path / f"Outcomes {week(9)}.xlsx")["People"]
    assert [row[0] for row in people.values] == ["Participant", "flat", "there"]
    assert (tmp_path / f"Outcomes {week(9)}.pdf").read_bytes().startswith(b"%PDF")
    shown.session.replace(Project(), path=None)
    assert page.empty.heading.text() == "No logs yet"


def test_merging_offers_the_nearest_id_and_keeps_the_one_that_is_spelt_like_the_rest(qtbot):
    ids = "Member 01", "Member 02", "Member 03"
    made = project(*(row for id in ids for row in came(id, [0])), *came("Membr 02", [0, 1]))
    for id in ("Membr 02", "Member 02"):
        qtbot.addWidget(form := MergeForm(made, id))
        assert form.ids == ("Member 02", "Membr 02")
