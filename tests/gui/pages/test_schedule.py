import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCalendarWidget

from ba_desktop.clinic.editing import person_edits
from ba_desktop.gui.widgets.forms import to_qt
from tests import small
from tests.gui.hands import answer_next_dialog, cell, choose, click, settle, texts, visit
from tests.small import HELD, monday


@pytest.fixture
def page(planned):
    return visit(planned, "Schedule")


def shown(page, id, day):
    return page.grid.model().index(*cell(page.grid, id, day)).data()


def test_the_weekly_load_is_the_count_of_visits_shown(page):
    model = page.grid.model()
    for column in range(model.columnCount()):
        visits = sum(map(bool, texts(page.grid, column)))
        assert f": {visits} visit" in model.headerData(column, Qt.Orientation.Horizontal)


def test_a_pin_costs_someone_a_visit_and_undo_gives_it_back(page, planned, qtbot):
    before = {outlook.id: outlook.visits for outlook in small.schedule().outlooks}
    choose(page.grid, *cell(page.grid, "P000", monday(9)))
    click(page.commands.buttons["Book"])
    assert shown(page, "P000", monday(9)).startswith("Booked by you")
    assert settle(qtbot, planned).visits_planned == 10
    changes = page.changes.rows.items
    assert (
        sum(len(change.added) for change in changes)
        == sum(len(change.dropped) for change in changes)
        > 0
    )
    planned.session.undo_stack.undo()
    assert {outlook.id: outlook.visits for outlook in settle(qtbot, planned).outlooks} == before


def test_forbidding_covers_every_visit_day_of_the_week(page, planned, qtbot):
    session, id = planned.session, small.most_visited().id
    session.adjust("days", session.project.with_settings(visit_weekdays=(0, 3)))
    day = settle(qtbot, planned).by_id[id].visits[0]
    choose(page.grid, *cell(page.grid, id, day))
    click(page.commands.buttons["Not available"])
    settle(qtbot, planned)
    assert shown(page, id, day).startswith("Not available")
    click(page.commands.buttons["Clear"])
    assert day in settle(qtbot, planned).by_id[id].visits


def test_a_move_that_breaks_a_rule_is_explained_and_undone(page, planned, qtbot, messages):
    session, outlook = planned.session, small.most_visited()
    session.adjust("closed", session.project.with_settings(closed_dates=(monday(8),)))
    project = settle(qtbot, planned).project
    choose(page.grid, *cell(page.grid, outlook.id, session.schedule.by_id[outlook.id].visits[0]))
    answer_next_dialog(lambda box: box.findChild(QCalendarWidget).setSelectedDate(to_qt(monday(8))))
    click(page.commands.buttons["Move…"])
    settle(qtbot, planned)
    assert "closed dates" in messages[0]
    assert session.project is project
    assert not session.is_stale


def test_a_project_that_cannot_be_planned_still_shows_the_pin_to_mend(window, qtbot, messages):
    project = person_edits.pin_visit(small.schedule().project, "P000", monday(2))
    window.session.replace(project.with_settings(closed_dates=(monday(2),)), path=None)
    window.session.update()
    settle(qtbot, window)
    page = visit(window, "Schedule")
    choose(page.grid, *cell(page.grid, "P000", monday(2)))
    click(page.commands.buttons["Clear"])
    settle(qtbot, window)
    assert window.session.has_plan
    assert len(messages) == 1


def test_booked_visits_stay_until_staff_let_them_move(page, planned, qtbot):
    session, bar = planned.session, planned.plan_bar
    session.adjust("model", session.project.with_settings(model="paper"))  # It visits early.
    settle(qtbot, planned)
    click(bar.accept_button)
    booked = session.project.accepted[0].visits
    near = {(id, day) for id, days in booked.items() for day in days if day <= monday(1)}
    session.adjust("budget", session.project.with_settings(visit_budget=HELD + len(near)))

    def planned_visits():
        return {
            (outlook.id, day)
            for outlook in settle(qtbot, planned).outlooks
            for day in outlook.visits
        }

    assert planned_visits() == near
    QTest.keyClick(page.keep, Qt.Key.Key_Space)
    assert planned_visits() != near
    assert not session.is_stale
    click(bar.accept_button)
    assert page.keep.isChecked()


@pytest.mark.parametrize("key", [Qt.Key.Key_Delete, Qt.Key.Key_Backspace])
def test_either_delete_key_clears_a_booking(page, planned, qtbot, key):
    session, person = planned.session, small.most_visited()
    session.edit("book", person_edits.pin_visit(session.project, person.id, person.visits[0]))
    session.update()
    settle(qtbot, planned)
    with qtbot.waitActive(planned):
        planned.activateWindow()
    choose(page.grid, *cell(page.grid, person.id, person.visits[0]))
    QTest.keyClick(page.grid, key)
    assert not session.project.participant(person.id).pinned
