from datetime import timedelta

import pytest

from ba_desktop.clinic.appointments.rebooking import suggested_day
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.editing.programme_edits import add_usual_rules, rename_kind
from ba_desktop.clinic.explanations.calls import calls_due, calls_left_out, listed_calls
from ba_desktop.clinic.plan import plan
from ba_desktop.clinic.progress.status import Status, status
from ba_desktop.clinic.records.roster.attempts import Attempt, AttemptResult
from ba_desktop.clinic.unmarked import appointments_to_mark
from tests import year_class
from tests.year_class import came, row, week


def with_rules(project, allowance=600, **settings):
    return add_usual_rules(project).with_settings(
        budget=allowance, budget_is_for_extras=True, **settings
    )


@pytest.fixture(scope="module")
def schedule():
    return plan(with_rules(year_class.week_ten()))


def follow_ups(schedule):
    return {call.id: call for call in calls_due(schedule) if call.rule not in ("planner", "booked")}


def attempt(project, id, day, result, planned_for=None, **more):
    made = Attempt(day=day, kind="call", result=result, planned_for=planned_for, **more)
    return person_edits.record_attempt(project, id, made)


def test_those_due_come_in_order_of_urgency_with_true_reasons(schedule):
    assert [(id, call.rule, call.reason) for id, call in follow_ups(schedule).items()] == [
        ("away", "missed", "Not seen at the last 2 sessions, and last came on 25 Feb."),
        ("flat", "slow start", "Slow start: down only 1.0 lb in 9 weeks."),
        ("regains", "regain", "Regained 6.0 lb since 11 Feb."),
        ("dropout", "missed", "Not seen at the last 6 sessions, and last came on 28 Jan."),
    ]
    assert status(schedule.by_id["away"], schedule) is Status.AT_RISK
    for call in calls_due(schedule):
        assert schedule.by_id[call.id].extras[call.day] == call.kind


@pytest.mark.parametrize("days_later", range(7))
def test_a_follow_up_falls_on_a_working_day_within_six_days(schedule, days_later):
    as_of = week(9, days_later)
    later = plan(schedule.project.with_settings(as_of=as_of))
    assert len(follow_ups(later)) == 4
    for call in follow_ups(later).values():
        assert as_of < call.day <= as_of + timedelta(6)
        assert call.day.weekday() in (0, 2, 3, 4)


@pytest.mark.parametrize("allowance", [0, 50, 120, 300, 600, 5000])
def test_spent_planned_and_reserved_fit_the_allowance(schedule, allowance):
    planned = plan(schedule.project.with_settings(budget=allowance), previous=schedule)
    extras = planned.ledger.cost - planned.commitments.committed
    assert extras + planned.cost_reserved <= allowance
    assert len(follow_ups(planned)) == min(allowance // 20, 4)
    assert [*follow_ups(planned), *(call.id for call in calls_left_out(planned))] == [
        *follow_ups(schedule)
    ]
    curve = planned.budget_curve()
    assert curve.visits_at(allowance) == {id: len(o.extras) for id, o in planned.by_id.items()}


def test_a_new_class_does_not_stop_a_plan_with_an_allowance(schedule):
    more = schedule.project.with_class("Spring", start=week(12))
    planned = plan(more, previous=schedule)
    assert planned.whole_budget == schedule.whole_budget + 22 * 150
    assert follow_ups(planned).keys() == follow_ups(schedule).keys()


def test_a_short_week_takes_the_most_urgent_and_names_the_rest(schedule):
    programme = schedule.project.programme.changed(capacity={"weekly_minutes": 90})
    planned = plan(schedule.project.with_programme(programme).with_settings(visit_weekdays=(3,)))
    assert [*follow_ups(planned)] == ["away", "flat"]
    assert [(call.id, call.left_out_because) for call in calls_left_out(planned)] == [
        ("regains", "There is no staff time left for it this week."),
        ("dropout", "There is no staff time left for it this week."),
    ]


def test_a_call_never_erases_an_absence_on_the_same_day(schedule):
    absent = person_edits.mark_visit(schedule.project, "away", week(9), held=False)
    planned = plan(attempt(absent, "away", week(9), AttemptResult.REACHED))
    case = planned.by_id["away"].case
    assert week(9) in case.held
    assert week(9) in case.missed
    assert "away" not in follow_ups(planned)


def test_recording_a_call_refits_nobody_and_leaves_the_other_follow_ups(schedule):
    for day in (week(9), week(9, 1)):
        again = plan(attempt(schedule.project, "away", day, AttemptResult.REACHED), None, schedule)
        assert again.assessment.posterior is schedule.assessment.posterior
        assert [*follow_ups(again)] == [*follow_ups(schedule)][1:]
        assert again.cost_spent == schedule.cost_spent + 20


def test_an_attempt_takes_the_place_of_its_appointment(schedule):
    accepted, day = schedule.project.with_accepted(schedule.accept(week(9))), week(9, 1)
    assert follow_ups(plan(accepted)).keys() == follow_ups(schedule).keys()
    tried = attempt(accepted, "away", week(9, 2), AttemptResult.NO_ANSWER, planned_for=day)
    again = plan(tried)
    assert "away" not in [call.id for call in calls_due(again)]
    later = plan(tried.with_settings(as_of=week(10)))
    assert not [c for c in later.by_id["away"].case.attendance.unmarked if not c.core]
    assert follow_ups(later)["away"].day == week(10, 2)


def rebooked(project, id, day):
    return attempt(project, id, week(9, 1), AttemptResult.REBOOKED, rebooked_for=day)


def days_listed(schedule, id):
    return [call.day for call in listed_calls(schedule) if call.id == id]


def test_an_open_day_is_suggested_and_an_agreed_one_need_not_be_open(schedule):
    project = schedule.project.with_settings(visit_weekdays=(0, 4), closed_dates=(week(9, 3),))
    planned = plan(project, previous=schedule)
    assert suggested_day(planned, planned.by_id["away"].case, week(9, 1)) == week(9, 6)
    for day in (week(9, 3), week(9, 4)):
        agreed = rebooked(project, "away", day)
        assert days_listed(plan(agreed, previous=planned), "away") == [day]
    assert days_listed(plan(agreed.with_settings(as_of=week(9))), "away") == [week(9, 6)]


@pytest.mark.parametrize("day", [week(10, 1), week(10, 6), week(13, 2)])
def test_no_call_is_listed_or_planned_ahead_of_a_rebooked_one(schedule, day):
    project = schedule.project.with_settings(budget=5000)
    for id in schedule.by_id:
        project = rebooked(project, id, day)
    for today in (week(9, 1), week(9, 2), week(10)):
        planned = plan(project, previous=schedule, today=today)
        for id, outlook in planned.by_id.items():
            assert min(outlook.extras) == day
            assert days_listed(planned, id) == [day] * ((day - today).days < 7)


@pytest.mark.parametrize("id", ["away", "flat", "regains"])
def test_an_overdue_rebooked_call_is_listed_once_and_paid_for_once(schedule, id):
    project = rebooked(schedule.project, id, week(9, 3)).with_settings(as_of=week(10))
    late = plan(project)
    assert days_listed(late, id) == [week(9, 3)]
    assert appointments_to_mark(late, project) == []
    made = attempt(project, id, week(10), AttemptResult.REACHED, planned_for=week(9, 3))
    again = plan(made, previous=late)
    assert (days_listed(again, id), again.commitments.committed_to_extras) == ([], 20)


@pytest.mark.parametrize("days_later", range(9))
def test_someone_tried_on_the_day_of_their_class_is_never_left_out(schedule, days_later):
    tried = attempt(schedule.project, "away", week(9), AttemptResult.VOICEMAIL)
    planned = plan(tried, previous=schedule, today=week(9, days_later))
    assert days_listed(planned, "away") == [week(10, 1)] * (days_later >= 3)


def test_a_slow_start_falls_due_by_the_calendar_though_no_register_is_taken():
    rows = [*came("a", range(5), 200, 195), *came("flat", range(5), 200, 200)]
    project = with_rules(year_class.project(*rows))
    due = [[*follow_ups(plan(project, today=today))] for today in (week(5), week(5, 1), week(14))]
    assert due == [[], ["flat"], []]


def test_a_later_attempt_changes_no_earlier_answer(schedule):
    tried = attempt(schedule.project, "away", week(9, 2), AttemptResult.WANTS_TO_STOP)
    assert "away" in follow_ups(plan(tried.with_settings(as_of=week(9))))


def test_after_three_failed_calls_in_the_log_nobody_tries_again():
    failed = [row("gone", week(n, 3), visit=0, contact="call") for n in (4, 5, 6)]
    rows = [*came("a", range(8), 200, 190), *came("b", range(8), 200, 190), *came("gone", range(3))]
    twice = plan(with_rules(year_class.project(*rows, *failed[1:]), 5000))
    assert follow_ups(twice)["gone"].reason.endswith("Attempt 3 of 3.")
    assert not plan(with_rules(year_class.project(*rows, *failed), 5000)).by_id["gone"].extras


def test_renaming_a_type_renames_it_in_rules_and_attempts(schedule):
    tried = attempt(schedule.project, "away", week(9, 1), AttemptResult.REACHED)
    renamed = rename_kind(tried, "call", "check-in")
    assert {rule.contact for rule in renamed.programme.follow_up} == {"check-in"}
    assert renamed.participant("away").attempts[0].kind == "check-in"
