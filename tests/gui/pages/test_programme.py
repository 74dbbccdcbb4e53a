from datetime import time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QComboBox, QLineEdit

from ba_desktop.core.errors import InputError
from ba_desktop.files.programme_templates import templates
from ba_desktop.gui.pages.programme.classes import read_time
from ba_desktop.gui.pages.programme.register_forms import WeightField
from ba_desktop.gui.pages.shared.editors import Number
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.forms import DateField, to_qt
from ba_desktop.programme.programme import Absences, Capacity, ContactKind, Extras, Programme
from tests import classes
from tests.classes import day
from tests.gui.hands import answer_next_dialog, choose, click, texts, type_into, visit


@pytest.fixture
def page(window):
    window.resize(1366, 700)
    return visit(window, "Programme")


@pytest.fixture
def tab(page):
    page.session.replace(classes.project(), path=None)
    page.tabs.setCurrentIndex(2)
    return page.classes


def pick(combo, text):
    combo.activated.emit(combo.findText(text))


def test_every_field_has_an_editor_and_showing_them_changes_nothing(page):
    keys = {*Programme.model_fields} - {"contacts", "core", "extras", "capacity", "absences"}
    keys |= {f"absences.{key}" for key in Absences.model_fields}
    keys |= {f"extras.{key}" for key in Extras.model_fields if key != "contacts"}
    assert set(page.editors) == keys | {f"capacity.{key}" for key in Capacity.model_fields}
    assert set(page.kinds.lines[0].editors) == {*ContactKind.model_fields, "name", "weeks", "extra"}
    assert page.session.undo_stack.count() == 0


def test_both_ends_of_every_number_are_accepted(page, messages):
    page.session.replace(classes.project(), path=None)
    editors = [*page.kinds.lines[0].editors.values(), *page.editors.values()]
    for field in (one.field for one in editors if isinstance(one, Number)):
        for end in (field.maximum(), field.minimum(), field.maximum()):
            field.setValue(end)
            assert field.value() == end
    assert messages == []


def test_the_twelve_week_group_can_be_typed_in_from_nothing(page, messages):
    for key, text in {"name": "12-week group", "days": "84", "currency": "USD"}.items():
        type_into(page.editors[key].field, text)
    type_into(page.editors["cost_per_person"].field, "20")
    type_into(page.editors["run_in_days"].field, "0")
    type_into(page.editors["extras.most_per_person"].field, "3")
    pick(page.editors["setting"].field, "Community")
    click(page.kinds.add_button)
    first, second = (line.editors for line in page.kinds.lines)
    pick(first["mode"].field, "Group")
    for key, text in {"name": "class", "cost": "150", "minutes": "60", "weeks": "0-11"}.items():
        type_into(first[key].field, text)
    type_into(second["cost"].field, "20")
    type_into(second["minutes"].field, "15")
    for line in (first, second):
        QTest.keyClick(line["extra"].field, Qt.Key.Key_Space)
    assert page.session.project.programme == templates()[1]
    assert (
        "a full class of 15 costs 2,100 USD, which is 140 USD a person" in page.kinds.summary.text()
    )
    assert messages == []


def test_a_template_is_saved_opened_and_undone(page, monkeypatch, tmp_path, messages):
    session, path = page.session, tmp_path / "Mine.toml"
    session.replace(session.project.with_settings(budget=9), path=None)
    monkeypatch.setattr(dialogs, "file_to_save", lambda *_: path)
    monkeypatch.setattr(dialogs, "files_to_open", lambda *_: [path])
    page.template_button.menu().actions()[0].trigger()
    assert "costs are examples" in page.notice.message.text()
    assert "budget is now in money" in page.notice.message.text()
    click(page.save_button)
    session.undo_stack.undo()
    assert (session.project.settings.budget, page.notice.isVisible()) == (9, False)
    click(page.open_button)
    assert session.project.programme == templates()[0]
    path.write_text("days = 3")
    click(page.open_button)
    assert "Mine.toml: days" in messages[0]


def test_what_cannot_be_is_explained_once_and_put_back(page, messages):
    page.session.replace(classes.project(), path=None)
    weeks = page.kinds.lines[0].editors["weeks"].field
    for text in ("0-30", "weekly"):
        type_into(weeks, text)
        assert weeks.text() == "0-5, 9, 13"
    type_into(page.editors["extras.least_per_person"].field, "9")
    assert len(messages) == 3
    assert page.session.undo_stack.count() == 0
    type_into(page.editors["days"].field, "70")
    assert "Removed 1 core contact" in page.notice.message.text()


def test_removing_a_kind_asks_what_its_records_become(page):
    page.session.replace(classes.project(), path=None)
    answer_next_dialog(lambda box: box.findChild(QComboBox).setCurrentText("visit"))
    click(page.kinds.lines[1].remove_button)
    assert page.session.project.log.kinds_of("A1") == {day(1, 3): "visit", day(2): "class+visit"}
    assert [line.remove_button.isVisible() for line in page.kinds.lines] == [True, True, False]


def test_a_class_is_added_described_and_filled(tab, messages):
    def fill(box):
        box.findChild(QLineEdit).setText("Evening")
        box.findChild(DateField).show_day(day(6))

    answer_next_dialog(fill)
    click(tab.new_button)
    for key, text in {
        "time_of_day": "6.30 pm",
        "coach": "Cy",
        "seats": "8",
        "name": "Late",
    }.items():
        type_into(tab.editors[key].field, text)
    answer_next_dialog(lambda box: box.findChild(QLineEdit).setText("N1"))
    click(tab.members.new_button)
    details = tab._session.project.classes["Late"]
    assert (details.start, details.time_of_day, details.coach) == (day(6), time(18, 30), "Cy")
    assert texts(tab.table, 1) == ["3 of 15", "3 of 15", "1 of 8"]
    choose(tab.members.table, 0)
    (menu := tab.members.move_button.menu()).aboutToShow.emit()
    menu.actions()[1].trigger()
    assert texts(tab.table, 1) == ["3 of 15", "4 of 15", "0 of 8"]
    assert messages == []


def test_a_session_is_moved_its_register_taken_and_an_absence_made_up(tab, messages):
    card = tab.sessions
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
    assert tab._session.project.participant("A1").entered_weights_kg == {day(4, 1): 83.5}
    answer_next_dialog(lambda box: None)
    click(card.make_up_button)
    assert texts(tab.members.table, 1) == ["5", "4", "5"]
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
