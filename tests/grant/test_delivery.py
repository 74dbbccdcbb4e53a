"""Classes, people, hours and money, against worked examples and person-by-person sums."""

from datetime import date, timedelta

import numpy as np
import pytest

from ba_desktop.core.errors import InputError
from ba_desktop.grant.intake import GrantIntake
from ba_desktop.grant.terms import FixedCost, Payer
from tests.designs import programme

IN_SIX_WEEKS = 30 * 0.36 * 42 / (365.25 / 12)


def test_the_example_by_hand(forecast_with):
    forecast = forecast_with()
    starters = 18 * IN_SIX_WEEKS
    assert (forecast.intake.classes, forecast.intake.starters) == (18, pytest.approx(starters))
    assert forecast.intake.opening_dates[-1] == date(2028, 12, 18)
    direct = 18 * 22 * 150 + starters * (40 + 60) + 36 * 2000
    assert forecast.money.cost.sum() == pytest.approx(1.1 * direct)
    assert forecast.delivery.staff_hours.sum() == pytest.approx(18 * 22 + starters * 3 / 4)
    assert forecast.delivery.starters[:4] == pytest.approx([IN_SIX_WEEKS] * 3 + [0])
    assert forecast.delivery.finishing[:11].sum() == 0 < forecast.delivery.finishing[11]
    assert forecast.warnings == []


@pytest.mark.parametrize("seed", range(8))
def test_every_class_ends_in_time_and_its_sessions_fall_in_the_right_months(forecast_with, seed):
    rng, example = np.random.default_rng(seed), forecast_with()
    start = date(2027, 1, 1) + timedelta(int(rng.integers(0, 800)))
    months, weeks = int(rng.integers(13, 50)), int(rng.integers(1, 20))
    enrolment = example.grant.enrolment.changed(class_every_weeks=weeks)
    grant = example.grant.changed(start=start, months=months, enrolment=enrolment)
    intake = GrantIntake(grant, example.programme)
    last, end = intake.opening_dates[-1], intake.month_starts[-1]
    assert last + timedelta(365) <= end < last + timedelta(365 + 7 * weeks)
    days = [session.day for session in example.programme.core_contacts]
    dates = [first + timedelta(day) for first in intake.opening_dates for day in days]
    spans = zip(intake.month_starts, intake.month_starts[1:], strict=False)
    by_month = [sum(first <= day < after for day in dates) for first, after in spans]
    assert intake.monthly(intake.daily(days, [1])).tolist() == by_month


def test_a_grant_too_short_for_one_class_says_how_long_it_must_be(forecast_with):
    with pytest.raises(InputError, match="Raise the months to 12 or more"):
        forecast_with(months=9)


def test_those_with_no_seat_wait_and_more_classes_seat_them(forecast_with):
    crowded = forecast_with(referrals_per_month=45)
    assert crowded.intake.starters == 18 * 15
    assert crowded.delivery.waiting[-1] == pytest.approx(18 * (1.5 * IN_SIX_WEEKS - 15))
    assert "132 people will still be waiting" in crowded.warnings[0]
    doubled = forecast_with(referrals_per_month=45, classes_at_once=2)
    assert (doubled.intake.classes, doubled.delivery.waiting.sum()) == (36, 0)
    assert doubled.money.cost_lines[1].total == 36 * 22 * 150


def test_staff_hours_count_preparing_and_enrolling_and_are_checked_by_the_week(forecast_with):
    plain = forecast_with()
    busy = forecast_with(preparation_minutes=30, enrolling_minutes=20, coach_hours_per_week=8)
    added = busy.delivery.staff_hours.sum() - plain.delivery.staff_hours.sum()
    assert added == pytest.approx(18 * 22 / 2 + plain.intake.starters / 3)
    assert busy.delivery.weekly_hours.mean() < 8 < busy.delivery.weekly_hours.max()
    assert "8 hours a week, which is too few" in busy.warnings[0]


def test_income_is_what_each_simulated_person_would_be_billed(forecast_with):
    milestones = [{"loss_percent": 5, "amount": 100}, {"loss_percent": 9, "amount": 25}]
    payer = Payer(name="Plan", share=0.4, per_session=20, most_sessions=10, milestones=milestones)
    forecast, bills = forecast_with(payers=[payer], extras_per_person=0), []
    for records in forecast.delivery.participants.sessions.core_alone:
        for came, losses in zip(*records, strict=True):
            most = max(losses[came], default=0)
            bills.append(20 * min(came.sum(), 10) + 100 * (most >= 5) + 25 * (most >= 9))
    expected = 0.4 * forecast.intake.starters * np.mean(bills)
    assert forecast.money.income.sum() == pytest.approx(expected)
    assert forecast.money.ranges.income.low < expected < forecast.money.ranges.income.high


def test_calls_are_never_billed(forecast_with):
    forecast = forecast_with(payers=[Payer(name="Plan", share=1, per_session=1)])
    assert forecast.money.income.sum() == pytest.approx(
        forecast.delivery.attendances.sum(), rel=0.03
    )


def test_the_break_even_fee_and_class_size_do_break_even(forecast_with):
    example = forecast_with()
    assert example.money.break_even_class_size > 15
    fee = example.grant.payers[0].changed(per_session=example.money.break_even_fee)
    assert forecast_with(payers=[fee]).money.balance[-1] == pytest.approx(0, abs=0.01)
    generous = {"payers": [Payer(name="Plan", share=1, per_session=70)]}
    size = forecast_with(**generous).money.break_even_class_size
    smaller = forecast_with(referrals_per_month=30 * size / IN_SIX_WEEKS, **generous)
    assert size < 15
    assert smaller.money.balance[-1] == pytest.approx(0, abs=0.01)
    mean = forecast_with(payers=[Payer(name="Plan", share=1, per_session=1)])
    assert mean.money.break_even_class_size is None
    assert forecast_with(payers=[]).money.break_even_fee is None


def test_the_largest_shortfall_can_come_before_a_surplus(forecast_with):
    payers = [Payer(name="Plan", share=1, per_session=70)]
    money = forecast_with(payers=payers, fixed_costs=[FixedCost(name="Kit", once=9000)]).money
    assert money.ranges.net_cost.mean < 0
    assert money.ranges.largest_shortfall.mean == pytest.approx(money.cost[0] - money.income[0])


def test_a_programme_with_no_classes_seats_everyone_and_pays_for_visits_attended(forecast_with):
    forecast = forecast_with(programme(84, [("visit", "0-11/2")]), referrals_per_month=300)
    assert (forecast.intake.classes, forecast.delivery.waiting.sum()) == (0, 0)
    visits = forecast.money.cost_lines[1]
    assert visits.total == pytest.approx(60 * forecast.delivery.attendances.sum())
    assert "extra calls and visits is not spent" in forecast.warnings[1]


def test_changing_costs_and_fees_simulates_nobody_again(forecast_with):
    example = forecast_with()
    kinds = example.programme.contacts
    dearer = example.programme.changed(contacts=kinds | {"class": kinds["class"].changed(cost=200)})
    changed = forecast_with(dearer, payers=[], indirect_percent=0)
    assert changed.delivery.participants is example.delivery.participants
    assert changed.money.cost_lines[1].total == 18 * 22 * 200
