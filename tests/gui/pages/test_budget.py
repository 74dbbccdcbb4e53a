import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ba_desktop.gui.pages.budget.slider import BudgetSlider
from tests import classes, small
from tests.gui.hands import click, settle, texts, type_into, visit
from tests.small import HELD


@pytest.fixture
def page(planned, qtbot):
    page = visit(planned, "Budget")
    qtbot.waitUntil(lambda: not page.worker.busy, timeout=60_000)
    return page


def test_the_slider_foretells_the_plan_and_who_gains(page, planned, qtbot):
    for _ in range(3):
        QTest.keyClick(page.slider, Qt.Key.Key_Right)
    promised, movers = float(page.successes.value.text().split()[0]), set(texts(page.movers, 0))
    click(page.use_button)
    after, before = settle(qtbot, planned), small.schedule().by_id
    assert after.visits_planned == 13
    assert after.expected_successes == pytest.approx(promised, abs=0.06)
    assert movers == {o.id for o in after.outlooks if len(o.visits) != len(before[o.id].visits)}


def test_the_fairer_choices_change_the_plan(page, planned, qtbot):
    assert page.aims.cost.text()
    type_into(page.aims.least, "3")
    assert all(outlook.visits for outlook in settle(qtbot, planned).outlooks)
    QTest.keyClick(page.aims.weight, Qt.Key.Key_Space)
    assert settle(qtbot, planned).project.settings.loss == "weight"
    qtbot.waitUntil(lambda: page.curve is not None, timeout=60_000)
    assert page.slider.minimum() == HELD + 6


def test_once_a_plan_is_accepted_the_slider_stops_at_the_booked_visits(page, planned, qtbot):
    assert page.slider.minimum() == HELD
    planned.session.adjust("keep", planned.session.project.with_settings(keep_days=70))
    outlooks = settle(qtbot, planned).outlooks
    click(planned.plan_bar.accept_button)
    qtbot.waitUntil(lambda: page.curve is not None, timeout=60_000)
    near = sum(day <= small.monday(9) for outlook in outlooks for day in outlook.visits)
    assert page.slider.minimum() == HELD + near > HELD


def test_an_allowance_is_shown_as_one_by_the_figures_and_the_slider_alike(window, qtbot):
    project = classes.project().with_settings(budget=100, budget_is_for_extras=True)
    window.session.replace(project, None)
    window.session.plan()
    assert settle(qtbot, window).whole_budget > 100
    page = visit(window, "Budget")
    qtbot.waitUntil(lambda: page.curve is not None, timeout=60_000)
    assert page.figures.budget.value.text() == project.programme.amount_text(100)
    assert page.figures.budget.detail.text() == "For extra calls and visits"
    assert sum(page.parts.bar.parts.values()) == pytest.approx(100)
    assert page.parts.reason.text().startswith("Sessions and enrolling cost")
    assert visit(window, "People").headline.budget.value.text() == "60 USD"


def test_keys_step_between_uneven_budgets(qtbot):
    slider, stops = BudgetSlider(), []
    slider.offer(np.array([10, 11, 30, 90]), place=1)
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Left):
        QTest.keyClick(slider, key)
        stops.append(slider.value())
    assert stops == [30, 90, 90, 30]
