import numpy as np
import pytest

from ba_desktop.clinic.records.measurements.screening import implausible_steps, implausible_weights


def flagged(weights_kg, days_apart=1):
    days = days_apart * np.arange(len(weights_kg))
    return np.flatnonzero(implausible_weights(days, np.array(weights_kg, float))).tolist()


@pytest.mark.parametrize("slip", [8.0, 800.0, 176.4, 62.0])
@pytest.mark.parametrize("place", [0, 3, 7])
def test_a_slipped_digit_pounds_or_someone_else_is_flagged_alone(slip, place):
    weights = [80.4, 80.0, 80.9, 79.8, 79.6, 80.1, 79.2, 79.5]
    weights[place] = slip
    assert flagged(weights) == [place]


def test_a_fast_real_loss_is_not_flagged():
    assert flagged(np.linspace(140, 105, 22), days_apart=7) == []


def test_kilograms_among_pounds_are_flagged_however_long_the_gap():
    assert flagged([90.7, 41], days_apart=300) == [1]


def test_with_as_many_on_each_side_of_a_jump_the_later_ones_are_flagged():
    assert flagged([80, 176]) == [1]
    assert flagged([200, 199, 90, 89.5], days_apart=7) == [2, 3]


def test_the_weigh_ins_that_follow_a_confirmed_one_are_judged_by_it():
    weights, confirmed = np.array([120, 119, 119, 118, 100, 99.0]), np.arange(6) == 4
    assert not implausible_weights(7 * np.arange(6), weights, confirmed).any()


def test_steps():
    steps = np.array([-1, 12, 60_000, 700_000, np.nan])
    assert implausible_steps(steps).tolist() == [True, False, False, True, False]
