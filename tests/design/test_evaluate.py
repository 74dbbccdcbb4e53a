"""A design's results and costs, against worked examples and the simulator."""

from dataclasses import replace

import numpy as np
import pytest

from ba_desktop.design import extras, wording
from ba_desktop.design.brief import Assumptions, DesignBrief, Milestone, Payments
from ba_desktop.design.evaluate import appraise, compare, evaluate
from ba_desktop.design.evidence import precedents
from ba_desktop.design.expected import follow_up_day
from ba_desktop.design.scenarios import Scenario, typical_scenario
from ba_desktop.design.sensitivity import swings
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.transitions import LEFT
from ba_desktop.models.calibration.published import published_results
from ba_desktop.programme.contact import WEEK, extras_of
from tests.designs import CALLS, KINDS, Inline, programme
from tests.held_out_range import held_out_range

BRIEF = DesignBrief(people=150)


def test_a_class_costs_once_whoever_comes_and_one_more_person_needs_another():
    result = evaluate(programme(), BRIEF)
    assert result.cost == 150 * 40 + 10 * 22 * 150
    assert result.staff_hours == 220
    assert result.by_month[0][0] == 150 * 40 + 10 * 5 * 150
    assert sum(line.cost for line in result.cost_lines) == result.cost == result.by_month[0].sum()
    assert evaluate(programme(), DesignBrief(people=151)).cost == 151 * 40 + 11 * 22 * 150


def test_the_means_are_those_of_simulated_people():
    design = programme(200, [("class", "0-7"), ("call", "10-26/4")])
    brief = DesignBrief(
        people=3000, payments=Payments(milestones=[Milestone(loss_percent=5, amount=1)])
    )
    scenario = Scenario(replace(typical_scenario(brief, None).parameters, balance_kcal=80), 1.3)
    result, last = evaluate(design, brief, among=[scenario]), follow_up_day(design)
    cohort = CalibratedCohort.draw(
        design.changed(days=last), scenario.parameters, 3000, np.random.default_rng(1), 1.3
    )
    paths = cohort.simulate([design.core_contacts] * 3000, np.full((last, 3000), np.nan))
    losses, stayed = 100 * (1 - paths.weights_kg / cohort.baseline_kg), paths.states[200] != LEFT
    calls = sum(contact.kind == "call" for own in paths.attendance for contact in own.held)
    assert result.daily_loss_percent[0] == pytest.approx(losses.mean(axis=1), abs=0.5)
    assert result.share_reaching_target.mean == pytest.approx((losses[200] >= 5).mean(), abs=0.03)
    assert result.retained_share == pytest.approx(stayed.mean(), abs=0.03)
    assert result.contacts_attended == pytest.approx(paths.contacts_held / 3000, rel=0.04)
    assert result.cost - 3000 * 40 - 200 * 8 * 150 == pytest.approx(20 * calls, rel=0.06)
    last_days = [max((contact.day for contact in own.held), default=0) for own in paths.attendance]
    recorded = (losses - losses[0])[last_days, np.arange(3000)]
    assert result.recorded_mean_loss_percent.mean == pytest.approx(recorded.mean(), abs=0.25)
    assert result.recorded_share_reaching_target.mean == pytest.approx(
        (recorded >= 5).mean(), abs=0.025
    )
    assert result.payments == pytest.approx((stayed & (losses[200] >= 5)).sum(), rel=0.08)


def test_ranges_narrow_with_more_people_but_keep_the_doubt_about_the_programme():
    few, many, vast = (
        evaluate(programme(), DesignBrief(people=n)).mean_loss_percent for n in (10, 1000, 10**6)
    )
    assert few.high - few.low > many.high - many.low + 1
    assert vast.high - vast.low > 0.4 * vast.mean


def test_ranges_hold_most_but_not_all_published_means_of_trials_left_out():
    arms = [arm for arm in published_results() if arm.loss_percent is not None][::2]
    held = [
        likely.low <= arm.loss_percent <= likely.high
        for arm in arms
        for likely in [held_out_range(arm)]
    ]
    assert 0.7 < np.mean(held) < 0.9  # Two standard errors each way.


def test_designs_meet_the_same_people():
    more, calls = programme(core=[("class", "0-45")]), programme(core=[("call", "0-15, 26-46/4")])
    assert compare([programme(), programme()], BRIEF).chances_of_being_best == [0.5, 0.5]
    assert compare([programme(), more], BRIEF).chances_of_being_best[1] > 0.95
    assert 0.3 < compare([programme(), calls], BRIEF).chances_of_being_best[1] < 0.7


def test_offering_nothing_has_no_additional_success_to_cost():
    nothing, classes = (appraise(design, BRIEF) for design in (programme(core=()), programme()))
    assert nothing.cost_per_additional_success is None
    gained = classes.result.successes.mean - nothing.result.successes.mean
    assert classes.cost_per_additional_success == pytest.approx(39_000 / gained)


def test_the_designers_assumptions_move_the_answer_as_the_swings_say():
    def share(design=programme(), **assumed):  # noqa: B008
        brief = BRIEF.changed(assumptions=Assumptions(**assumed))
        result = evaluate(design, brief, among=[typical_scenario(brief, None)])
        return result.recorded_share_reaching_target.mean

    found = {swing.assumption: swing for swing in swings(programme(), BRIEF)}
    dropout = 2 * typical_scenario(BRIEF, None).parameters.weekly_dropout
    assert share(weekly_dropout=dropout) - share() == pytest.approx(
        found["Leaving each week"].changes[1]
    )
    assert share(strength=0.5) < share(attendance=0.7) < share()
    weak = KINDS | {"class": KINDS["class"] | {"effect": 0.5}}
    assert share(programme(contacts=weak)) < share() - 0.02


def test_a_design_stands_beside_its_published_like_or_is_marked():
    nearest, caution = precedents(evaluate(programme(), BRIEF))
    assert (nearest[0].day, len(nearest[0].weeks), caution) == (365, 22, "")
    for odd in (
        programme(core=[("class", "0-11, 40-51")]),
        programme(1000),
        programme(21, [("call", "0-2")]),
    ):
        assert precedents(evaluate(odd, BRIEF)).caution


@pytest.fixture
def few_simulated(monkeypatch):
    monkeypatch.setattr("ba_desktop.design.evaluate.PLANNED_PEOPLE", 20)


def test_extras_spend_only_what_is_left_and_equal_ones_spend_the_same(few_simulated):
    design = programme(84, [("class", "0-3"), ("visit", "4")], extras=CALLS)
    brief = DesignBrief(people=20, budget=20 * 40 + 2 * 4 * 150 + 20 * 60 + 300)
    result, core = compare([design], brief, Inline()).designs[0].result, evaluate(design, brief)
    assert brief.budget - 300 < result.cost <= brief.budget
    assert result.extras.cost == pytest.approx(300, rel=0.02)
    equal = extras.SimulatedClinic(design, brief, 20).with_equal_extras(30)
    assert sum(len(extras_of(own)) for own in equal.held) == 30
    assert result.mean_loss_percent.mean > core.mean_loss_percent.mean
    assert "spending the same money equally" in wording.extras_summary(result)
    assert compare([design], brief.changed(budget=None), Inline()).designs[0].result.extras is None


HOW_SHARED = pytest.mark.parametrize("shared", ["with_planner", "with_rules"])


@HOW_SHARED
def test_extras_keep_within_the_staffs_time(shared):
    design = programme(84, [("class", "0-3")], extras=CALLS, capacity={"weekly_minutes": 150})
    held = getattr(
        extras.SimulatedClinic(design, DesignBrief(people=20, budget=9000), 20), shared
    )()
    minutes = 15 * np.bincount([entry.day // WEEK for own in held.held for entry in extras_of(own)])
    assert 0 < minutes.max() <= 150
    assert minutes[:4].max() <= 150 - 120


def test_a_kinds_own_attendance_sets_how_many_are_held_and_paid_for():
    def result(attendance):
        kinds = KINDS | {"visit": KINDS["visit"] | {"attendance": attendance}}
        brief = BRIEF.changed(assumptions=Assumptions(weekly_dropout=0))
        return evaluate(programme(140, [("visit", "4-13")], contacts=kinds), brief)

    for attendance in (0.4, 0.95):
        assert result(attendance).contacts_attended == pytest.approx(10 * attendance, rel=0.02)
        assert result(attendance).cost == pytest.approx(150 * (40 + 600 * attendance), rel=0.02)
    assert result(0.4).mean_loss_percent.mean < result(0.95).mean_loss_percent.mean


@HOW_SHARED
def test_each_coachs_limit_holds_for_the_core_and_for_extras(shared):
    def limited(minutes):
        capacity = {"weekly_minutes_per_coach": minutes}
        return programme(84, [("class", "0-3")], extras=CALLS, capacity=capacity)

    brief = DesignBrief(people=30, budget=9000)
    assert not evaluate(limited(59), brief).fits_capacity
    assert evaluate(limited(60), brief).fits_capacity
    held = getattr(extras.SimulatedClinic(limited(60), brief, 30), shared)().held
    for members in (held[:15], held[15:]):
        calls = np.bincount([entry.day // WEEK for own in members for entry in extras_of(own)])
        assert (calls[:4].max(), calls.max()) == (0, 4)


def test_the_national_programme_and_no_programme_give_what_is_published():
    """Ely 2017 and Cannon 2020 for the programme; the control groups of trials for none."""
    design = appraise(programme(setting="national rollout"), BRIEF)
    result = design.result
    assert 0.31 < result.recorded_share_reaching_target.mean < 0.40
    assert 13 < result.contacts_attended < 16
    assert result.daily_retention[[126, 304]] == pytest.approx([0.63, 0.32], abs=0.08)
    for setting in (None, "community", "national rollout"):
        without = appraise(programme(setting=setting), BRIEF).without
        assert 0.1 < without.share_reaching_target.mean < 0.2
