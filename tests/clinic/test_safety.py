from datetime import timedelta
from types import SimpleNamespace

import numpy as np
import pytest

from ba_desktop.clinic.cases import cases
from ba_desktop.clinic.explanations.what_if import what_if
from ba_desktop.clinic.plan import plan
from ba_desktop.clinic.progress.triage import triage
from ba_desktop.clinic.safety import Flag, caution_text, flags, forecast_flags, safety_text
from ba_desktop.programme.limits import GoalLimits
from tests.people import MONDAY, project_of


def outlook(kg_per_week, **person):
    rows = [("A", day, 90 + kg_per_week * day / 7, 6000, 6000) for day in range(42)]
    project = project_of(*rows).with_participant("A", **person).with_settings(visit_budget=3)
    return plan(project).by_id["A"]


@pytest.mark.parametrize(
    ("kg_per_week", "person", "flag"),
    [
        (-1.7, {}, Flag.RAPID_LOSS),
        (-0.5, {"age_years": 17}, Flag.UNDER_18),
        (-0.8, {"height_cm": 214}, Flag.LOW_BMI),
    ],
)
def test_a_flagged_person_gets_no_higher_goal(kg_per_week, person, flag):
    found = outlook(kg_per_week, **person)
    assert [raised for raised in found.flags if raised.holds_goals] == [flag]
    assert max(goal.steps for goal in found.goals) <= 6000


def test_a_safe_pace_raises_no_flag_and_lets_goals_rise():
    found = outlook(-0.8, age_years=40, height_cm=170)
    assert found.flags == ()
    assert found.goals[0].steps <= 7200
    assert max(goal.steps for goal in found.goals) > 6000


def test_a_very_light_person_is_protected_even_without_a_height():
    rows = [("A", day, 41.0, 6000) for day in range(28)]
    outlook = plan(project_of(*rows).with_settings(visit_budget=7)).by_id["A"]
    assert (outlook.flags, outlook.visits) == ((Flag.LOW_BMI,), ())


def flags_of(weights, **person):
    """From the weight on each day that has one, and with no model."""
    project = project_of(*(("A", day, kg) for day, kg in weights.items()))
    project = project.with_participant("A", **person)
    (case,) = cases(project, project.as_of)
    return flags(case.participant, case.history, min(weights.values()))


def line(kg_per_week, days):
    return {day: 120 + kg_per_week * day / 7 for day in days}


@pytest.mark.parametrize(
    ("weights", "raised"),
    [
        (line(-1.55, range(31)), True),
        (line(-1.45, range(42)), False),
        (line(2, range(42)), False),
        (line(-2, range(30)), False),
        (line(-1.6, range(0, 85, 28)), True),
        (line(-2, range(35)) | dict.fromkeys(range(35, 60), 110), False),
        (dict.fromkeys(range(50), 106) | line(-2, range(50, 72)), True),
        (line(0, range(42)) | {41: 114}, False),
    ],
    ids=["fast", "brisk", "gain", "month 1", "monthly", "over", "lately", "one light morning"],
)
def test_fast_loss_is_judged_on_the_latest_weeks_after_the_first_month(weights, raised):
    assert (Flag.RAPID_LOSS in flags_of(weights)) is raised


@pytest.mark.parametrize(
    "weights",
    [line(-2, range(28)), {0: 100, 21: 98, 28: 98, 35: 98, 42: 96}, line(-2, range(42))],
    ids=["first month", "one good week", "flagged"],
)
def test_marking_attendance_with_no_new_weight_changes_no_flag(weights):
    marks = [{MONDAY + timedelta(max(weights) + days): True} for days in range(1, 30, 3)]
    assert {flags_of(weights, attendance=mark) for mark in marks} == {flags_of(weights)}


def test_the_limits_of_age_and_bmi():
    assert flags_of({0: 80}, age_years=17.9) == (Flag.UNDER_18,)
    assert flags_of({0: 74.1}, age_years=18, height_cm=200) == ()
    assert flags_of({0: 73.9}, height_cm=200) == (Flag.LOW_BMI,)
    assert (flags_of({0: 41.7}), flags_of({0: 41.5})) == ((), (Flag.LOW_BMI,))


@pytest.mark.parametrize(
    ("now", "lowest", "end", "low_end", "raised"),
    [
        (100, 90, 90, 75, ()),
        (100, 90, 90, 73, (Flag.UNSAFE_RANGE,)),
        (75, 73, 75, 70, (Flag.LOW_BMI,)),
        (100, 84, 90, 80, (Flag.BEYOND_EVIDENCE,)),
        (100, 86, 86, 80, ()),
        (83, 79, 79, 75, (Flag.BEYOND_EVIDENCE,)),
        (80, 78, 78, 75, ()),
        (86, 81, 81, 75, ()),
    ],
)
def test_flags_on_a_forecast(now, lowest, end, low_end, raised):
    """For someone who began at 100 kg, and whose BMI is 18.5 at 74 kg."""
    project = project_of(("A", 0, 100), ("A", 1, 100)).with_participant("A", height_cm=200)
    (case,) = cases(project, project.as_of)
    kg, low_kg = np.array([[100, now, lowest, end], [60, now, lowest, low_end]], dtype=float)
    ahead = SimpleNamespace(kg=kg, low_kg=low_kg)
    assert forecast_flags(case.participant, case.history, ahead) == raised


def test_flags_on_a_forecast_are_worded_apart_and_hold_no_goal():
    assert [flag for flag in Flag if not flag.holds_goals] == list(Flag)[-2:]
    both = Flag.UNDER_18, Flag.UNSAFE_RANGE
    assert safety_text(both) == "Safety flag: Under 18."
    assert caution_text(both) == f"Treat the forecast with caution: {Flag.UNSAFE_RANGE}."
    assert safety_text(both[1:]) == caution_text(both[:1]) == ""


def test_a_flag_on_the_forecast_goes_with_the_plan_and_with_a_what_if():
    rows = [("A", day, 75.5) for day in range(0, 42, 7)]
    project = project_of(*rows).with_participant("A", height_cm=200).with_settings(visit_budget=0)
    schedule = plan(project)
    assert schedule.by_id["A"].flags == (Flag.UNSAFE_RANGE,)
    assert Flag.UNSAFE_RANGE in what_if(schedule, "A", 1).flags
    assert not triage(schedule)[0].is_flagged


@pytest.mark.parametrize(("steps", "ceiling"), [(5000, 6000), (11_000, 12_000)])
def test_a_goal_rises_by_a_fifth_at_most_and_never_above_the_cap(steps, ceiling):
    project = project_of(*(("A", day, 90, steps) for day in range(20)))
    (case,) = cases(project, project.as_of)
    assert GoalLimits.of(case.history, project.programme).first_ceiling_steps == ceiling
