from datetime import time

import pytest
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QLineEdit

from ba_desktop.core.errors import InputError
from ba_desktop.gui.pages.classes.page import read_time
from ba_desktop.gui.pages.classes.register_forms import WeightField
from ba_desktop.gui.widgets.forms import DateField, to_qt
from tests import classes
from tests.classes import day
from tests.gui.hands import answer_next_dialog, choose, click, texts, type_into, visit


@pytest.fixture
def page(window):
    window.resize(1366, 700)
    window.session.replace(classes.project(), path=None)
    return visit(window, "Classes")


def test_a_class_is_added_described_and_filled(page, messages):
    def fill(box):
        box.findChild(QLineEdit).setText("Evening")
        box.findChild(DateField).show_day(day(6))

    answer_next_dialog(fill)
    click(page.new_button)
    for key, text in {
        "time_of_day": "6.30 pm",
        "coach": "Cy",
        "seats": "8",
        "name": "Late",
    }.items():
        type_into(page.editors[key].field, text)
    answer_next_dialog(lambda box: box.findChild(QLineEdit).setText("N1"))
    click(page.members.new_button)
    details = page.session.project.classes["Late"]
    assert (details.start, details.time_of_day, details.coach) == (day(6), time(18, 30), "Cy")
    assert texts(page.table, 2) == ["3 of 15", "3 of 15", "1 of 8"]
    choose(page.members.table, 0)
    (menu := page.members.move_button.menu()).aboutToShow.emit()
    menu.actions()[1].trigger()
    assert texts(page.table, 2) == ["3 of 15", "4 of 15", "0 of 8"]
    assert messages == []


def test_a_session_is_moved_its_register_taken_and_an_absence_made_up(page, messages):
    card = page.sessions
    choose(card.table, 4)
    answer_next_dialog(lambda box: box.findChild(QCalendarWidget).setSelectedDate(to_qt(day(4, 1))))
    click(card.move_button)

    def take(box):
        type_into(box.findChildren(WeightField)[0], "83.5")
        assert box.isVisible()
        box.findChildren(QCheckBox)[2].setChecked(True)

    answer_next_dialog(take)
    click(card.register_button)
    assert texts(card.table, 1)[4] == "Wed 5 Feb 2025"
    assert texts(card.table, 2)[4] == "2 of 3 came"
    assert page.session.project.participant("A1").entered_weights_kg == {day(4, 1): 83.5}
    answer_next_dialog(lambda box: None)
    click(card.make_up_button)
    assert texts(page.members.table, 1) == ["5", "4", "5"]
    choose(card.table, 5)
    click(card.cancel_button)
    assert texts(card.table, 2)[5] == "Cancelled"
    assert messages == []


def test_times_of_day():
    typed = ["9", "0930", "18:30", "12 am", "12.15pm", "6:30 P.M."]
    assert [f"{read_time(text):%H%M}" for text in typed] == [
        *("0900", "0930", "1830", "0000", "1215", "1830")
    ]
    for text in ("25:00", "13 pm", "9:75", "noonish"):
        with pytest.raises(InputError):
            read_time(text)
