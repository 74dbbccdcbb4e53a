from datetime import timedelta

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from ba_desktop.core.units import KG_PER_POUND
from ba_desktop.gui.widgets.forms import DateField, NumberField
from tests import small
from tests.gui.hands import answer_next_dialog, choose, click, settle, texts, type_into, visit
from tests.small import AS_OF, monday


@pytest.fixture
def page(planned):
    planned.session.select(
        min(small.schedule().outlooks, key=lambda outlook: len(outlook.visits)).id
    )
    return visit(planned, "Participant")


def key_of(chart):
    return [entry.name for entry in chart.key.entries]


def test_a_what_if_moves_the_forecast_and_leaves_the_project_alone(page):
    project = page.session.project
    QTest.keyClick(page.what_if.visits, Qt.Key.Key_Up)
    assert "What if" in key_of(page.weight_chart)
    assert page.what_if.tried.forecast.kg[-1] < page.outlook.forecast.kg[-1]
    assert page.session.project is project
    click(page.what_if.reset_button)
    assert "What if" not in key_of(page.weight_chart)


def test_a_what_if_can_become_the_plan(page, planned, qtbot):
    QTest.keyClick(page.what_if.visits, Qt.Key.Key_Up)
    wanted = page.what_if.tried.visits
    click(page.what_if.pin_button)
    assert set(wanted) <= set(settle(qtbot, planned).by_id[page.outlook.id].visits)


def test_a_goal_to_try_starts_from_the_planned_one_and_can_be_typed(page):
    QTest.keyClick(page.what_if.goal, Qt.Key.Key_Up)
    assert page.what_if.tried.plan.weekly_goal_steps[-1] == page.outlook.goals[0].steps
    type_into(page.what_if.goal, "3000")
    assert set(page.what_if.tried.plan.weekly_goal_steps) == {3000}


def test_the_read_out_gives_that_days_weigh_in_in_the_chosen_unit(page):
    page.session.edit("unit", page.session.project.with_settings(weight_unit="lb"))
    chart, case = page.weight_chart, page.outlook.case
    day = case.history.weighed_days[3]
    pounds = case.history.weights_kg[day] / KG_PER_POUND
    chart.grab()
    place = chart.getViewBox().mapViewToScene(QPointF(case.date_of(day).toordinal(), pounds))
    QTest.mouseMove(chart.viewport(), chart.mapFromScene(place))
    assert f"Weighed {pounds:.1f} lb" in chart.tip.text()


def test_a_weight_typed_in_pounds_is_kept_in_kilograms(page):
    page.session.edit("unit", page.session.project.with_settings(weight_unit="lb"))
    page.tabs.setCurrentWidget(page.weigh_ins)
    type_into(page.weigh_ins.weight, "200")
    entered = page.session.project.participant(page.outlook.id).entered_weights_kg
    assert entered == {AS_OF: pytest.approx(90.718, abs=0.001)}


def test_an_impossible_weight_is_refused(page, messages):
    page.tabs.setCurrentWidget(page.weigh_ins)
    type_into(page.weigh_ins.weight, "8")
    assert "cannot have weighed 8.0 kg" in messages[0]
    assert page.session.undo_stack.count() == 0


def test_a_weigh_in_is_set_aside_and_brought_back(page):
    panel = page.weigh_ins
    page.tabs.setCurrentWidget(panel)
    for button, source in ((panel.aside_button, "Set aside"), (panel.restore_button, "Logged")):
        choose(panel.table, 1)
        click(button)
        assert texts(panel.table, 2)[1] == source


@pytest.mark.parametrize(
    ("day", "word"), [(monday(6), "Booked by you"), (AS_OF - timedelta(2), "Attended")]
)
def test_an_added_visit_is_pinned_or_held_by_its_date(page, day, word):
    page.tabs.setCurrentWidget(page.visits)
    answer_next_dialog(lambda box: box.findChild(DateField).show_day(day))
    click(page.visits.add_button)
    assert {entry.day: entry.state for entry in page.visits.table.rows.items}[day] == word


def test_the_details_dialog_changes_only_what_was_changed(page):
    id = page.outlook.id
    page.session.edit("roster", page.session.project.with_participant(id, baseline_kg=91.234))

    def fill(dialog):
        dialog.findChild(QLineEdit).setText("Ann")
        age = next(
            field for field in dialog.findChildren(NumberField) if field.accessibleName() == "Age"
        )
        QTest.keyClicks(age, "17")

    answer_next_dialog(fill)
    click(page.details_button)
    person = page.session.project.participant(id)
    assert (person.name, person.age_years) == ("Ann", 17)
    assert (person.baseline_kg, person.start, person.height_cm) == (91.234, None, None)


def test_the_arrows_step_through_everyone(page):
    page.session.select("P000")
    seen = [page.outlook.id]
    while page.chooser.forward.isEnabled():
        click(page.chooser.forward)
        seen.append(page.outlook.id)
    assert seen == list(small.schedule().by_id)
