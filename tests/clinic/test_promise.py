"""A project that runs a design or a grant: its money, its prior, and plan against actual."""

import pytest

from ba_desktop.clinic.attendance.class_register import current_timetable
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.promise.handing_over import running_design
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.reports.against_plan import AGAINST_PLAN
from ba_desktop.clinic.reports.cohort_report import cohort_report
from ba_desktop.clinic.summary.budget_parts import (
    BudgetPart,
    bar_caption,
    budget_parts,
    kept_reason,
    parts_within_budget,
)
from ba_desktop.design.brief import ClinicExperience, DesignBrief
from ba_desktop.design.evaluate import evaluate
from ba_desktop.files.project.store import save_project
from ba_desktop.files.sources import read_project
from ba_desktop.programme.programme import PAPER_TRIAL
from tests.promises import (
    BUDGET,
    CLASS,
    ENROLLING,
    a_class,
    design,
    grant,
    grant_forecast,
    with_rows,
)
from tests.year_class import PROGRAMME, row, week


def promising(project, **changes):
    return project.model_copy(update={"promise": project.promise.changed(**changes)})


def extras_planned(schedule):
    return budget_parts(schedule)[BudgetPart.EXTRAS]


@pytest.fixture(scope="module")
def first_15():
    return plan(with_rows(design(), a_class()))


def test_the_first_15_of_150_get_a_tenth_of_the_money_for_extras(first_15):
    assert 880 <= extras_planned(first_15) <= 900
    assert first_15.cost_kept == 9 * CLASS + 135 * (ENROLLING + 60)
    assert sum(budget_parts(first_15).values()) == pytest.approx(BUDGET)
    assert kept_reason(first_15) == (
        "Kept for the 135 people still to start: 35,100 USD for enrolling and sessions and "
        "8,100 USD for extras."
    )
    released = plan(promising(first_15.project, enrolment_is_over=True), previous=first_15)
    assert extras_planned(released) > 2000
    assert (released.cost_kept, kept_reason(released)) == (0, "")


def test_another_budget_is_shared_too_and_the_curve_foretells_it(first_15):
    curve = first_15.budget_curve()
    for budget in (BUDGET - 4000, BUDGET + 3100):
        other = plan(first_15.project.with_settings(budget=budget), previous=first_15)
        assert 0 <= (budget - BUDGET + 9000) / 10 - extras_planned(other) < 20
        planned = {outlook.id: len(outlook.extras) for outlook in other.outlooks}
        assert curve.visits_at(budget) == planned


def test_what_the_rules_require_comes_before_what_is_kept(first_15):
    schedule = plan(first_15.project.with_settings(least_visits=4), previous=first_15)
    assert extras_planned(schedule) == 15 * 4 * 20
    assert schedule.cost_kept == first_15.cost_kept - 300
    short = plan(first_15.project.with_settings(budget=10_000), previous=first_15)
    assert extras_planned(short) == 0
    assert "need 35,100 USD, so raise the budget" in kept_reason(short)


def test_a_design_s_money_is_released_when_all_its_classes_have_begun():
    project = with_rows(promising(design(), people=30, classes=2), a_class(people=5))
    assert forecast(project).kept.people == 25
    assert forecast(with_rows(project, a_class(range(2, 4), 5))).kept.people == 0


def test_a_grant_s_classes_are_set_up_and_paid_for_once():
    classes = current_timetable(grant()).classes.values()
    assert [group.start for group in classes] == [week(6 * number) for number in range(18)]
    schedule = plan(with_rows(grant(), a_class()))
    parts = budget_parts(schedule)
    assert parts[BudgetPart.SPENT] + parts[BudgetPart.CORE] == 18 * CLASS + 15 * ENROLLING
    assert schedule.whole_budget == 18 * CLASS + 268 * ENROLLING + 16_095
    assert sum(parts_within_budget(schedule).values()) == pytest.approx(16_095)
    assert "70,120 USD more, making 86,215 USD in all" in bar_caption(schedule)
    assert 880 <= extras_planned(schedule) <= 901
    assert len(schedule.timetable.classes["Class 01"].members) == 15


def test_someone_who_waits_for_their_class_keeps_their_share():
    project = with_rows(grant(), a_class()).with_participant("next", class_name="Class 02")
    assert forecast(project).kept.people == 268 - 15
    assert forecast(promising(project, enrolment_is_over=True)).kept.people == 1


def test_an_empty_class_costs_nothing_and_the_last_class_releases_the_rest():
    project = with_rows(grant(), a_class(people=3) + a_class(range(102, 104), 3))
    before, after = forecast(project.with_settings(as_of=week(101))), forecast(project)
    assert (before.kept.people, after.kept.people) == (268 - 3, 0)
    assert after.commitments.committed == 2 * CLASS + 6 * ENROLLING
    assert forecast(project.with_class("Class 17", start=week(110))).kept.people == 268 - 6


def test_the_plan_to_date_is_the_grant_s_own_by_month():
    delivery, lines = grant_forecast().delivery, grant_forecast().money.cost_lines
    project = with_rows(grant(), a_class())
    for months in (1, 14, 36):
        last_day = week(0, int(delivery.intake.month_days[months]) - 1)
        planned = Outcomes.of(project.with_settings(as_of=last_day)).against_plan.planned_to_date
        direct = sum(line.amounts[:months].sum() for line in lines if line.unit != "month")
        assert planned.cost == pytest.approx(direct)
        assert planned.starters == pytest.approx(delivery.starters[:months].sum())
        assert planned.attendances == pytest.approx(delivery.attendances[:months].sum())
    recorded = grant_forecast().appraisal.result.recorded_mean_loss_percent
    assert planned.loss_percent == pytest.approx(recorded.mean)


def test_actual_figures_are_those_of_the_records_up_to_the_date():
    call = row("0-1", week(2, 3), visit=1, contact="call")
    project = with_rows(grant(), [*a_class(), call])
    actual = Outcomes.of(project).against_plan.actual
    assert actual == pytest.approx((15, 60, 600, 600, 20, 4, 1.75, 0))
    earlier = project.with_settings(as_of=week(1))
    cut = with_rows(grant(), [own for own in a_class() if own["date"] <= week(1)])
    assert Outcomes.of(earlier).against_plan == Outcomes.of(cut).against_plan


def test_a_class_in_mid_programme_is_compared_with_what_is_expected_by_then():
    brief = DesignBrief(people=150)
    project = with_rows(running_design(Project(), PROGRAMME, brief), a_class(range(10)))
    planned = Outcomes.of(project).against_plan.planned_to_date
    shortened = PROGRAMME.changed(days=70, core=[{"contact": "class", "weeks": "0-9"}])
    by_then = evaluate(shortened, brief)
    assert planned.loss_percent == pytest.approx(by_then.recorded_mean_loss_percent.mean, abs=0.15)
    assert planned.share_reaching_target == pytest.approx(
        by_then.recorded_share_reaching_target.mean, abs=0.02
    )
    assert planned.sessions_each == pytest.approx(by_then.contacts_attended, rel=0.01)


def test_a_design_with_no_sessions_can_be_run():
    project = running_design(Project(), PAPER_TRIAL, DesignBrief(people=10, budget=30))
    schedule = plan(with_rows(project, [row("a", week(0, day), 200) for day in range(20)]))
    assert (schedule.visits_planned, schedule.cost_kept) == (3, 27)
    assert AGAINST_PLAN in [section.title for section in cohort_report(schedule).sections]


def test_what_was_learned_is_where_forecasts_begin():
    weak = ClinicExperience(
        source="last year",
        people=200,
        mean_kg=95,
        strength=0.5,
        strength_sd=0.2,
        balance_kcal=0,
        balance_sd_kcal=50,
        attendance=0.6,
        weekly_dropout=0.04,
    )
    brief = DesignBrief(people=15, experience=weak)
    project = with_rows(running_design(Project(), PROGRAMME, brief), a_class(range(1)))
    schedule, usual = forecast(project), forecast(promising(project, experience=None))
    promised = evaluate(PROGRAMME, brief).mean_loss_percent.mean
    assert schedule.mean_loss_percent == pytest.approx(promised, abs=0.3)
    assert usual.mean_loss_percent > promised + 2


def test_the_promise_is_saved(tmp_path):
    save_project(project := with_rows(grant(), a_class()), tmp_path / "grant.baproj")
    assert read_project([tmp_path / "grant.baproj"]) == project
