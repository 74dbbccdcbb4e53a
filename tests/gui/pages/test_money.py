"""The plan bar, Budget and Schedule, for a programme of classes."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from ba_desktop.clinic.attendance.class_register import current_timetable
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.plan import plan
from ba_desktop.clinic.summary.totals import Totals
from tests import classes
from tests.classes import day
from tests.gui.hands import (
    answer_next_dialog,
    cell,
    choose,
    click,
    drag,
    settle,
    texts,
    type_into,
    visit,
)

SPENT, CORE = 6 * 40 + 7 * 150 + 2 * 20, 9 * 150


@pytest.fixture(scope="module")
def schedule():
    project = person_edits.pin_visit(classes.project(), "A1", day(4, 3), "visit")
    capacity = project.programme.capacity.changed(weekly_minutes_per_coach=200)
    programme = project.programme.changed(capacity=capacity, follow_up=())
    return plan(project.with_settings(programme=programme, budget=SPENT + CORE + 70))


@pytest.fixture
def shown(window, schedule):
    window.resize(1366, 700)
    window.session.replace(schedule.project, path=None)
    window.session.show_schedule(schedule)
    return window


def extra(page, id, when):
    row, column = cell(page.grid, id, when)
    return row, column + 1


def test_the_budget_is_money_and_its_parts_add_up(shown, schedule, qtbot):
    page, bar = visit(shown, "Budget"), shown.plan_bar
    assert [entry.name for entry in page.parts.key.entries] == [
        "Spent: 1,330 USD",
        "Sessions to come: 1,350 USD",
        "Extra calls and visits: 60 USD",
        "Unused: 10 USD",
    ]
    assert "less than one call costs" in page.parts.reason.text()
    assert (bar.budget.suffix(), bar.unused.text()) == (" USD", "10 unused")
    qtbot.waitUntil(lambda: not page.worker.busy, timeout=60_000)
    assert page.successes.value.text() == Totals.of(schedule).successes_text
    assert page.figures.mean_loss.value.text() == f"{schedule.mean_loss_percent:.1f}%"
    QTest.keyClick(page.slider, Qt.Key.Key_Right)
    assert page.figures.budget.value.text() == "2,760 USD"
    type_into(bar.budget, "2800.50")
    assert settle(qtbot, shown).project.settings.budget == 2800.5


def test_the_suggested_budget_covers_the_core_before_any_forecast(window, qtbot, messages):
    window.session.replace(classes.project().with_settings(budget=None), path=None)
    visit(window, "Classes")
    click(window.plan_bar.plan_button)
    assert settle(qtbot, window).project.settings.budget == SPENT + CORE + 6 * 3 * 20
    assert messages == []


def test_a_week_shows_the_session_the_extra_and_the_coachs_minutes(shown):
    page = visit(shown, "Schedule")
    model, (row, column) = page.grid.model(), cell(page.grid, "A1", day(4))
    assert model.index(row, column).data() == "Booked: Tue 4 Feb, class"
    assert model.index(row, column + 1).data() == "Booked by you: Fri 7 Feb, extra visit"
    assert model.headerData(column, Qt.Orientation.Horizontal).endswith(
        "90 minutes, with room for 200"
    )
    page.loads.setCurrentText("Staff minutes")
    page.classes.setCurrentText("Class: B")
    page.classes.activated.emit(2)
    assert model.headerData(column, Qt.Orientation.Horizontal).endswith(": 150 minutes")
    assert [person.id for person in model.people] == ["B1", "B2", "B3"]


def test_the_core_is_no_change_from_the_accepted_plan(shown):
    page = visit(shown, "Schedule")
    click(shown.plan_bar.accept_button)
    assert texts(page.changes, 1) == []


def test_a_pin_has_the_kind_chosen_and_keeps_it_when_dragged(shown, qtbot, messages):
    page = visit(shown, "Schedule")
    shown.session.adjust("budget", shown.session.project.with_settings(budget=SPENT + CORE + 120))
    choose(page.grid, *extra(page, "A2", day(5)))
    answer_next_dialog(lambda box: box.findChild(QComboBox).setCurrentText("visit"))
    click(page.commands.buttons["Book"])
    assert settle(qtbot, shown).by_id["A2"].extras == {day(5, 3): "visit"}
    drag(page.grid, extra(page, "A2", day(5)), cell(page.grid, "A2", day(7)))
    assert settle(qtbot, shown).by_id["A2"].extras == {day(7, 3): "visit"}
    answer_next_dialog(lambda box: box.findChild(QComboBox).setCurrentText("call"))
    click(page.commands.buttons["Type…"])
    assert settle(qtbot, shown).by_id["A2"].extras[day(7, 3)] == "call"
    assert messages == []


def test_forbidding_a_weeks_extras_leaves_its_session(shown, qtbot):
    page, session = visit(shown, "Schedule"), shown.session
    session.adjust("days", session.project.with_settings(visit_weekdays=(1, 4)))
    settle(qtbot, shown)
    choose(page.grid, *extra(page, "A3", day(5)))
    click(page.commands.buttons["Not available"])
    assert day(5) in settle(qtbot, shown).by_id["A3"].visits
    choose(page.grid, *cell(page.grid, "A3", day(5)))
    assert not any(page.commands.buttons[text].isEnabled() for text in ("Book", "Move…"))


@pytest.mark.parametrize("planned_first", [True, False])
def test_undoing_an_import_takes_its_people_and_totals_off_show(
    shown, schedule, qtbot, planned_first
):
    session, newer = shown.session, classes.project(weeks=5).with_participant("New", class_name="A")
    session.edit("import", session.project.with_import(newer.log, [newer.participant("New")]))
    session.edit("budget", session.project.with_settings(budget=4000))
    session.update()
    if planned_first:
        assert "New" in settle(qtbot, shown).by_id
    session.undo_stack.setIndex(0)
    assert session.schedule is None
    restored = settle(qtbot, shown)
    assert (restored.as_of, restored.cost_spent) == (schedule.as_of, SPENT)
    assert len(texts(visit(shown, "People").table, 0)) == 6
    assert not session.is_stale


def test_logs_that_break_the_budget_are_shown_and_a_late_starter_is_named(shown, qtbot, messages):
    session, newer = shown.session, classes.project(weeks=5)
    session.edit(
        "import",
        person_edits.enter_weight(session.project.with_import(newer.log), "Z", day(4, 1), 90),
    )
    session.update()
    assert settle(qtbot, shown).as_of == newer.as_of
    assert "Z did not start with a class" in messages[0]


def test_welcome_opens_a_copy_of_the_three_classes(window):
    click(window.page.tiles[2])
    session = window.session
    session.planner.cancel()
    assert (window.page.title, session.path) == ("This week", None)
    assert "synthetic" in session.project.name
    assert [
        len(group.members) for group in current_timetable(session.project).classes.values()
    ] == [14] * 3
    for tile, title in ((1, "Classes"), (3, "Programme")):
        click(visit(window, "Welcome").tiles[tile])
        assert window.page.title == title
