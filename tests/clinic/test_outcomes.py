"""Outcomes against worked examples. `tests/cli/test_outcomes.py` has the standard's edges."""

from datetime import date, timedelta

import numpy as np
import pytest

from ba_desktop.clinic.outcomes.eligibility import Eligibility
from ba_desktop.clinic.outcomes.groups import Grouping
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.outcomes.recognition import CriterionState
from ba_desktop.clinic.outcomes.similar_programmes import programmes_like
from ba_desktop.clinic.outcomes.submissions import covers, when_judged
from ba_desktop.clinic.plan import forecast
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.records.roster.statuses import DatedStatus, StatusKind
from ba_desktop.core.months import months_after
from ba_desktop.core.units import WeightUnit
from ba_desktop.programme.standard import Standard
from tests.year_class import PROGRAMME, WEEKS, came, project, row, week, week_ten


def judged(made, **thresholds):
    return Outcomes.of(made.model_copy(update={"standard": Standard(**thresholds)}))


def states(outcomes):
    found = outcomes.judgement(outcomes.everyone).criteria
    return {one.name: one.state for one in found}


def finished_class(successes, others, leavers, **columns):
    rows = [one for n in range(successes) for one in came(f"S{n}", WEEKS, 200, 188, **columns)]
    rows += [one for n in range(others) for one in came(f"O{n}", WEEKS, 200, 199)]
    rows += [one for n in range(leavers) for one in came(f"L{n}", range(3))]
    return project(*rows, as_of=week(53))


def test_a_short_month_ends_on_its_last_day():
    assert months_after(date(2023, 5, 31), 9) == date(2024, 2, 29)
    assert months_after(date(2025, 3, 5), 9) == date(2025, 12, 5)


def test_months_count_only_the_classes_that_have_reached_them():
    made = project(*came("A", range(10), 200, 182), *came("B", [0, 1]), *came("C", [8, 9]))
    outcomes = Outcomes.of(made.with_participant("C", coach="Kim"))
    months = outcomes.months(outcomes.everyone)
    assert [one[:4] for one in months] == [(1, 3, 3, 9), (2, 2, 1, 4), (3, 2, 1, 1)]
    assert [one.mean_loss_percent for one in months] == pytest.approx([4 / 3, 4, 4.5])
    assert [one.reached for one in months] == [0, 1, 1]
    assert outcomes.everyone.attendance == 14 / 22
    coaches = outcomes.everyone.split(Grouping.COACH)
    assert [(one.name, one.enrolled) for one in coaches] == [("Kim", 1), ("No coach", 2)]


def test_a_slipped_digit_is_no_loss_and_is_reported():
    outcomes = Outcomes.of(project(*came("A", range(6)), row("A", week(6), 100, visit=1)))
    assert outcomes.everyone.reached == 0
    assert "Implausible weigh-ins were left out for A." in " ".join(outcomes.warnings())


def test_people_are_told_what_they_need_until_it_is_too_late():
    rows = [
        *came("near", range(16), 200, 191.5),
        *came("far", range(5)),
        *came("done", WEEKS, 200, 188),
    ]
    now = judged(project(*rows, as_of=week(20))).completions
    late = "session on or after 7 Oct 2025"
    assert (
        now["near"].needs(WeightUnit.LB) == f"A {late}; lose 1.5 lb more, or come to 1 more session"
    )
    assert now["far"].needs(WeightUnit.LB).startswith(f"3 more sessions by 6 Jul 2025; a {late}")
    then = judged(project(*rows, as_of=week(46))).completions
    assert (then["far"].can_complete, then["near"].can_succeed) == (False, True)
    assert then["far"].obstacle == "5 of the 8 sessions needed in months 1 to 6"
    assert (then["done"].success, then["done"].needs(WeightUnit.LB)) == (True, "")
    assert not judged(project(*rows, as_of=week(52))).completions["near"].can_complete


@pytest.mark.parametrize(
    ("people", "completers", "successes"),
    [
        ((3, 2, 10), True, True),
        ((2, 1, 7), True, True),
        ((2, 1, 8), False, True),
        ((4, 3, 0), True, False),
    ],
)
def test_a_finished_class_meets_the_thresholds_or_does_not(people, completers, successes):
    outcomes = judged(finished_class(*people))
    found, words = states(outcomes), {True: CriterionState.MET, False: CriterionState.NOT_MET}
    assert found["Completers"] is words[completers]
    assert found["Completers who are successes"] is words[successes]
    ahead = outcomes.with_forecast(forecast(outcomes.project)).forecast(outcomes.everyone)
    assert ahead == (sum(people[:2]), people[0], completers and successes)


def test_what_the_data_cannot_decide_is_said():
    blood = "Completers qualified by a blood test or gestational diabetes"
    without, tested = judged(finished_class(3, 2, 0)), judged(finished_class(3, 2, 0, hba1c=6.0))
    assert (
        states(without)[blood] is states(without)["They were eligible"] is CriterionState.UNDECIDED
    )
    assert "no activity minutes or repeated HbA1c results" in without.unused_routes()
    assert states(tested)[blood] is CriterionState.MET


PREGNANT = DatedStatus(kind=StatusKind.PREGNANT, first=week(30))


@pytest.mark.parametrize(
    ("details", "own_fields", "eligible"),
    [
        ({}, {"Eligibility": "Risk test"}, True),
        ({}, {"A1c": "5.9"}, True),
        ({}, {"A1c": "5.4"}, None),
        ({}, {"A1c": "5.9", "Eligible": "No"}, False),
        ({}, {"GDM": "yes", "Diabetes": "Y"}, False),
        ({"age_years": None}, {"GDM": "1"}, None),
        ({"age_years": 17}, {}, False),
        ({"height_cm": 194}, {"GDM": "1"}, None),
        ({"height_cm": 194}, {"GDM": "1", "Race/Ethnicity": "Asian"}, True),
        ({"height_cm": 194}, {"GDM": "1", "Race": "Caucasian"}, False),
        ({"statuses": [PREGNANT]}, {"GDM": "1"}, False),
        ({"statuses": [PREGNANT.changed(first=week(53))]}, {"GDM": "1"}, True),
    ],
)
def test_eligibility_comes_from_the_roster(details, own_fields, eligible):
    """At 200 lb, someone of 194 cm has a BMI of 24.1."""
    details = {"age_years": 50, "height_cm": 165, "own_fields": own_fields} | details
    person = judged(finished_class(1, 0, 0).with_participant("S0", **details)).completions["S0"]
    assert person.eligibility.answer is eligible
    assert person.completer is person.success is (eligible is not False)


def test_a_starting_weight_on_the_roster_is_no_session_weight():
    outcomes = judged(finished_class(0, 1, 0).with_participant("O0", baseline_kg=96))
    assert (outcomes.everyone.reached, outcomes.completions["O0"].success) == (1, False)


def test_a_curriculums_calls_count_as_attendance_but_not_for_the_standard():
    core = [{"contact": "class", "weeks": "0-15"}, {"contact": "call", "weeks": "26-46/4"}]
    made = project(*came("A", range(16), contact="class"), *came("A", [42], contact="call"))
    person = judged(made.with_programme(PROGRAMME.changed(core=core))).completions["A"]
    assert (len(person.record.sessions), len(person.sessions), person.completer) == (17, 16, False)


def test_a_submission_covers_the_classes_that_began_12_to_18_months_before_it():
    due = date(2026, 6, 1)
    starts = date(2024, 11, 30), date(2024, 12, 1), date(2025, 6, 1), date(2025, 6, 2)
    assert [covers(due, start) for start in starts] == [False, True, True, False]
    assert when_judged(starts[-1], due) == "December 2026"
    assert when_judged(starts[-1], None) == "Jul 2026 to Dec 2026"


def test_edited_thresholds_bind():
    made = finished_class(3, 2, 0)
    strict = judged(made, loss_percent=7, lower_loss_percent=7, early_offered=17)
    assert not any(one.success for one in strict.completions.values())
    assert states(strict)["Sessions offered in months 1 to 6"] is CriterionState.NOT_MET
    assert states(judged(made))["Sessions offered in months 1 to 6"] is CriterionState.MET


def test_the_forecast_agrees_with_the_models_own_chances():
    schedule = forecast(week_ten())
    draws = judged(schedule.project).with_forecast(schedule).draws
    for id in ("steady", "flat", "there"):
        one = schedule.by_id[id]
        # Most who are there at the end complete, and some who leave late do too.
        stayed = one.belief.course(one.plan.contacts).on(np.array([365])).chances[0, 0]
        finishes = stayed @ one.belief.band_shares
        assert 0.9 * finishes - 0.01 < draws[id].completer.mean() < finishes + 0.2
        assert draws[id].success.mean() < one.forecast.chance + 0.15
    assert draws["dropout"].completer.mean() < 0.1
    assert draws["flat"].success.mean() < draws["steady"].success.mean()


def test_there_is_no_forecast_without_sessions_to_come():
    short = week_ten().with_programme(PROGRAMME.changed(days=120))
    outcomes = judged(short).with_forecast(forecast(short))
    assert outcomes.forecast(outcomes.everyone) is None
    assert "run long enough" in outcomes.why_no_forecast


def test_published_programmes_are_of_this_length_and_size():
    year = programmes_like(PROGRAMME, [])
    assert {one.day for one in year} == {305, 365}
    assert "US National DPP (Ely 2017)" in [one.trial for one in year]
    short = PROGRAMME.changed(days=84, core=[{"contact": "class", "weeks": "0-11"}])
    assert programmes_like(short, [])[0].day == 84


@pytest.mark.parametrize(
    ("month", "first_day"), [(4, date(2025, 4, 7)), (7, date(2025, 7, 7)), (10, date(2025, 10, 7))]
)
def test_retention_is_counted_from_the_first_day_of_its_month(month, first_day):
    """The class begins on 7 January, so its fourth month begins on 7 April."""
    rows = [one for id in "ABC" for one in came(id, range(4))]
    rows += [row("A", first_day, 199, visit=1, contact="class")]
    rows += [row("B", first_day - timedelta(1), 199, visit=1, contact="class")]
    outcomes = judged(project(*rows, as_of=week(53)))
    found = {one.name: one.found for one in outcomes.judgement(outcomes.everyone).criteria}
    assert found[f"Retained at the start of month {month} (full plus)"] == "1 of 3 (33%)"


@pytest.mark.parametrize(("race", "least_kg"), [("White", 100), ("Asian", 92)])
def test_the_least_bmi_is_itself_eligible(race, least_kg):
    fields = {"Eligibility": "Blood test", "Race": race}
    person = Participant(id="A", age_years=50, height_cm=200, own_fields=fields)
    answers = [
        Eligibility(person, kg, None, (week(0), week(52))).answer
        for kg in (least_kg - 0.4, least_kg)
    ]
    assert answers == [False, True]


def test_sessions_each_leaves_out_those_who_have_yet_to_start():
    made = project(*came("A", range(6)), *came("B", range(4)))
    made = made.with_participant("C", start=week(9)).with_participant("D", name="Dee")
    everyone = Outcomes.of(made).everyone
    assert (everyone.enrolled, everyone.mean_sessions) == (4, 5)
