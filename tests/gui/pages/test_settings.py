from dataclasses import fields

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget

from ba_desktop.clinic.records.settings import Settings
from ba_desktop.gui.pages.shared.editors import Number
from ba_desktop.gui.widgets.forms import to_qt
from ba_desktop.models.paper.constants import Constants
from tests import small
from tests.gui.hands import answer_next_dialog, click, settle, texts, type_into, visit


@pytest.fixture
def page(planned):
    return visit(planned, "Settings")


def test_every_setting_has_an_editor_and_showing_them_changes_nothing(page):
    elsewhere = "constants", "programme", "budget", "budget_is_for_extras"
    assert {*page.editors, *elsewhere} == set(Settings.model_fields)
    assert set(page.constants) == {field.name for field in fields(Constants)}
    assert page.session.undo_stack.count() == 0


def test_both_ends_of_every_number_are_accepted(page, messages):
    for name, editor in (page.editors | page.constants).items():
        for end in (
            (editor.field.maximum(), editor.field.minimum()) if isinstance(editor, Number) else ()
        ):
            editor.field.setValue(end)
            settings = page.session.project.settings
            holder = settings.constants if name in page.constants else settings
            assert getattr(holder, name) == editor.field.number
    assert messages == []


def test_an_optional_number_can_be_emptied_again(page):
    field = page.editors["solver_seconds"].field
    type_into(field, "12")
    assert page.session.project.settings.solver_seconds == 12
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClick(field, Qt.Key.Key_Return)
    assert page.session.project.settings.solver_seconds is None


def test_days_and_dates(page):
    day = small.monday(3)
    click(page.editors["visit_weekdays"].days[3])
    click(page.editors["as_of"].latest)
    answer_next_dialog(lambda box: box.findChild(QCalendarWidget).setSelectedDate(to_qt(day)))
    click(page.editors["closed_dates"].add_button)
    settings = page.session.project.settings
    assert (settings.visit_weekdays, settings.closed_dates) == ((3,), (day,))
    assert settings.as_of == small.AS_OF


def test_a_run_of_steps_is_one_undo(page):
    for _ in range(3):
        QTest.keyClick(page.editors["keep_days"].field, Qt.Key.Key_Up)
    assert page.session.project.settings.keep_days == 17
    page.session.undo_stack.undo()
    assert page.editors["keep_days"].field.value() == 14
    assert not page.session.is_stale


def test_scrolling_past_a_field_leaves_it_alone(page):
    here, buttons, keys = QPointF(5, 5), Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    turn = QWheelEvent(here, here, QPoint(), QPoint(0, 120), buttons, keys, Qt.NoScrollPhase, False)
    QApplication.sendEvent(page.editors["keep_days"].field, turn)
    assert page.session.project.settings.keep_days == 14


def test_choosing_the_papers_model_shows_its_warning(page):
    page.tabs.setCurrentIndex(1)
    assert not page.warning.isVisible()
    page.editors["model"].field.activated.emit(1)
    assert page.warning.isVisible()
    assert "seven visits" in page.warning.message.text()


def test_advanced_shows_the_selected_persons_fit(page):
    page.session.select("P004")
    attending = small.schedule().by_id["P004"].belief.state_chances[0]
    assert f"{attending:.0%}" in texts(page.fit.table, 2)
    on_paper = small.replanned(small.schedule().project.with_settings(model="paper"))
    page.session.show_schedule(on_paper)
    page.fit.refresh()
    fit = on_paper.by_id["P004"].fit
    assert f"{fit.traits.usual_steps:,.0f} steps" in texts(page.fit.table, 2)
    assert str(fit.proof.status) in page.fit.proofs.text()


@pytest.mark.parametrize("by_key", [False, True])
def test_a_number_typed_without_enter_counts_when_plan_is_pressed(page, planned, qtbot, by_key):
    field = page.editors["review_days"].field
    planned.activateWindow()
    field.setFocus()
    qtbot.waitUntil(field.hasFocus)
    field.selectAll()
    QTest.keyClicks(field, "3")
    if by_key:
        QTest.keyClick(field, Qt.Key.Key_F5)
    else:
        click(planned.plan_bar.plan_button)
    assert settle(qtbot, planned).project.settings.review_days == 3
