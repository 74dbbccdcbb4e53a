import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ba_desktop.gui.pages.classes.register_forms import WeightField
from tests import classes
from tests.classes import day
from tests.gui.hands import answer_next_dialog, choose, click, texts, type_into, visit

NUMBER, REGISTER = 1, 3


@pytest.fixture
def page(window, set_today):
    set_today(day(5))
    window.session.replace(classes.project(), path=None)
    return visit(window, "This week")


def listed(page):
    table = page.registers.table
    return list(zip(*(texts(table, column) for column in (0, NUMBER, REGISTER)), strict=True))


def test_it_goes_by_the_calendar_and_lists_the_registers_not_taken(page, set_today):
    assert page.session.as_of == day(3, 2)
    assert listed(page) == [
        ("A", "5", "Not taken yet"),
        ("B", "4", "Not taken yet"),
        ("A", "6", "Not taken yet"),
        ("B", "5", ""),
    ]
    assert page.registers.overdue.message.text() == "2 earlier registers have not been taken."
    choose(page.registers.table, 3)
    assert not page.registers.register_button.isEnabled()
    set_today(day(5, 2))
    page.clock.timeout.emit()
    assert listed(page)[3] == ("B", "5", "Not taken yet")
    assert page.registers.register_button.isEnabled()


def test_a_late_register_leaves_the_list_once_taken_and_comes_back_when_undone(page):
    before = listed(page)
    choose(page.registers.table, 0)
    answer_next_dialog(lambda box: type_into(box.findChildren(WeightField)[0], "83.5"))
    QTest.keyClick(page.registers.table, Qt.Key.Key_Return)
    project = page.session.project
    assert [project.marks(id)[day(4)] for id in ("A1", "A2", "A3")] == [True, False, False]
    assert project.participant("A1").entered_weights_kg == {day(4): 83.5}
    assert listed(page) == before[1:]
    page.session.undo_stack.undo()
    assert listed(page) == before


def test_an_earlier_session_is_made_up(page, messages):
    QTest.keyClick(page.registers.earlier, Qt.Key.Key_Space)
    choose(page.registers.table, listed(page).index(("A", "2", "2 of 3 came")))
    answer_next_dialog(lambda box: None)
    click(page.registers.make_up_button)
    assert (page.session.project.marks("A2")[day(1, 1)], messages) == (True, [])


def test_a_week_with_no_session_names_the_next_one(page, set_today):
    set_today(day(-2))
    page.clock.timeout.emit()
    assert listed(page) == []
    assert page.registers.table.placeholder.endswith("Next is A, on Tue 7 Jan 2025.")
