import numpy as np
import pytest

from ba_desktop.clinic.plan import plan
from tests import people


@pytest.fixture(scope="module")
def schedule():
    return plan(people.project(8, 29).with_settings(visit_budget=30))


@pytest.mark.parametrize(
    "settings", [{}, {"least_visits": 3}, {"weekly_capacity": 2}, {"loss": "hinge"}]
)
def test_each_point_is_the_plan_that_its_budget_gives(schedule, settings):
    base = plan(schedule.project.with_settings(**settings), previous=schedule)
    curve = base.budget_curve()
    assert 30 in curve.budgets
    for index in range(0, len(curve.budgets), 5):
        budget = int(curve.budgets[index])
        planned = plan(base.project.with_settings(visit_budget=budget), previous=base)
        assert curve.expected_successes[index] == pytest.approx(
            planned.expected_successes, abs=0.01
        )
        assert curve.visits_at(budget) == {
            outlook.id: len(outlook.visits) for outlook in planned.outlooks
        }


def test_more_visits_never_lower_the_expected_successes(schedule):
    curve = schedule.budget_curve()
    assert curve.budgets[0] == schedule.visits_held
    assert np.diff(curve.expected_successes).min() > -1e-3
    assert curve.expected_successes[-1] > 1.5 * curve.expected_successes[0]
    assert (curve.missed_loss_percent < np.minimum(curve.mean_loss_percent, 5)).all()


def test_budgets_off_the_curve_take_its_ends(schedule):
    curve = schedule.budget_curve()
    assert set(curve.visits_at(0).values()) == {0}
    assert curve.visits_at(10_000) == curve.visits_at(curve.budgets[-1])
