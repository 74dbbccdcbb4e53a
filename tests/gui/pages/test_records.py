"""Details, statuses, transfers, days away and queried weights, as staff enter them."""

import pytest
from PySide6.QtWidgets import QLineEdit

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.plan import forecast
from ba_desktop.clinic.records.measurements.readings import activity_minutes
from ba_desktop.clinic.records.roster.statuses import StatusKind
from ba_desktop.gui.pages.shared.periods import PeriodsForm
from ba_desktop.gui.widgets.forms import DateField, NumberField
from tests import classes
from tests.classes import day
from tests.gui.hands import answer_next_dialog, choose, click, settle, texts, type_into, visit


def named(box, kind, name):
    return next(field for field in box.findChildren(kind) if field.accessibleName() == name)


def shown(window, project, title):
    window.resize(1366, 700)
    window.session.replace(project, path=None)
    window.session.show_schedule(forecast(project))
    return visit(window, title)


def add_period(kind, first, last=None, reason=""):
    def fill(box):
        form = box.findChild(PeriodsForm)
        form.add_button.click()
        line = form.lines[-1]
        line.kind.setCurrentText(kind)
        line.first.show_day(first)
        line.last.show_day(last or first)
        line.reason.setText(reason)

    answer_next_dialog(fill)


def test_details_and_own_fields_are_edited(window):
    page = shown(
        window, person_edits.set_own_fields(classes.project(), "B1", {"A1c": "6"}), "Participant"
    )

    def fill(box):
        typed = {"Payer": "Medicare", "A1c": "5.9", "Name of a new field": "Language"}
        for name, text in (typed | {"Value of the new field": "Spanish"}).items():
            named(box, QLineEdit, name).setText(text)

    answer_next_dialog(fill)
    click(page.details_button)
    person = window.session.project.participant("A1")
    assert (person.payer, person.own_fields) == ("Medicare", {"A1c": "5.9", "Language": "Spanish"})


@pytest.mark.parametrize("kind", [StatusKind.PREGNANT, StatusKind.MEDICATION, "Withdrawn"])
def test_a_status_is_added_and_removed(qtbot, window, kind):
    page = shown(window, classes.project(), "Participant")
    add_period(kind, day(2), reason="Told her coach")
    click(page.status_button)
    settle(qtbot, window)
    assert page.status.text() in (kind, "On medication")
    assert page.chance.text() == "–"
    answer_next_dialog(lambda box: box.findChild(PeriodsForm).lines[0].remove_button.click())
    click(page.status_button)
    person = window.session.project.participant("A1")
    assert (person.statuses, person.withdrawn) == ((), False)


def test_a_period_that_ends_before_it_begins_is_refused(window, messages):
    page = shown(window, classes.project(), "Participant")
    add_period("Away", day(6), day(5))
    click(page.status_button)
    assert "The last day is before" in messages[0]


def test_a_queried_weight_is_confirmed(qtbot, window):
    page = shown(
        window, person_edits.enter_weight(classes.project(), "A1", day(3), 60), "Participant"
    )
    page.tabs.setCurrentWidget(page.weigh_ins)
    assert texts(page.weigh_ins.table, 2)[0] == "Queried"
    choose(page.weigh_ins.table, 0)
    click(page.weigh_ins.confirm_button)
    assert settle(qtbot, window).by_id["A1"].case.last_weigh_in == (day(3), 60)


def test_the_register_takes_minutes_and_a_topic_and_marks_nobody_if_left_empty(window):
    page = shown(window, classes.project(), "Classes")
    choose(page.sessions.table, 4)
    assert not page.sessions.make_up_button.isEnabled()

    def fill(box):
        type_into(named(box, NumberField, "Activity minutes of A1"), "120")
        named(box, QLineEdit, "Topic").setText("Eat well")

    answer_next_dialog(fill)
    click(page.sessions.register_button)
    assert activity_minutes(window.session.project, "A1") == {day(4): 120}
    assert [texts(page.sessions.table, n)[4] for n in (2, 3)] == ["Not taken yet", "Eat well"]


def test_a_transfer_is_dated_and_a_class_goes_away(window):
    page = shown(window, classes.project(), "Classes")
    registers = texts(page.sessions.table, 2)[:4]
    choose(page.members.table, 0)
    (menu := page.members.move_button.menu()).aboutToShow.emit()
    answer_next_dialog(lambda box: box.findChild(DateField).show_day(day(4)))
    menu.actions()[0].trigger()
    assert texts(page.members.table, 0)[0] == "A1, transferred"
    assert texts(page.sessions.table, 2)[:4] == registers
    add_period("This class is away", day(4))
    click(page.away_button)
    assert texts(page.sessions.table, 1)[4] == "Tue 11 Feb 2025"
