"""What a coordinator reads about a year-long class in its tenth week."""

from functools import cache

import pytest

from ba_desktop.clinic.appointments.states import Visit, contacts_of
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.explanations.reasons import contact_reason, reasons
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.progress.concerns import concerns
from ba_desktop.clinic.progress.status import Status, status
from ba_desktop.clinic.progress.triage import triage
from ba_desktop.clinic.progress.weight_change import lost_percent
from ba_desktop.clinic.summary.totals import Totals, unused_budget_reason
from ba_desktop.clinic.unmarked import unmarked_contacts, with_answers
from ba_desktop.programme.programme import Capacity
from tests.year_class import PROGRAMME, came, project, row, week, week_ten

CORE = 8 * 40 + 22 * 150


@cache
def planned(budget=9000):
    return plan(week_ten(budget=budget))


def said(schedule, id):
    return [concern.text for concern in concerns(schedule.by_id[id], schedule)]


def test_concerns_say_what_has_happened():
    schedule = planned()
    assert said(schedule, "flat") == ["Not losing: down only 1.0 lb in 9 weeks"]
    assert said(schedule, "away")[0] == "Not seen at the last 2 sessions"
    assert said(schedule, "patchy") == ["At only 5 of 10 sessions"]
    assert said(schedule, "regains") == ["Regained 6.0 lb since 11 Feb"]
    assert said(schedule, "dropout")[:2] == ["Probably left", "Not seen at the last 6 sessions"]
    assert said(schedule, "steady") == said(schedule, "slow") == said(schedule, "there") == []


def test_no_plan_changes_a_status_or_the_order_of_the_list():
    unplanned, generous = (
        [(standing.outlook.id, standing.status) for standing in triage(schedule)]
        for schedule in (forecast(week_ten()), planned())
    )
    assert unplanned == generous
    assert [dict(generous)[id] for id in ("flat", "dropout")] == [Status.AT_RISK, Status.LEFT]


def test_so_far_and_reached_follow_the_scale():
    there = planned().by_id["there"]
    assert lost_percent(there) == pytest.approx(100 * 9.5 / 186.4)
    assert status(there, planned()) is Status.REACHED
    exactly = forecast(project(*came("A", range(9), 200, 190), *came("B", range(9), 200, 190.1)))
    assert [status(outlook, exactly) is Status.REACHED for outlook in exactly.outlooks] == [
        True,
        False,
    ]


def test_nobody_is_quiet_while_their_class_does_not_meet():
    schedule = forecast(project(*came("A", range(16), 200, 192), as_of=week(24)))
    assert said(schedule, "A") == []


def test_the_withdrawn_stay_in_the_denominator_and_outcomes_agree_with_the_cohort():
    changed = person_edits.withdraw(week_ten(), "there")
    totals, measured = Totals.of(forecast(changed)), Outcomes.of(changed).everyone
    assert (totals.enrolled, totals.withdrawn, totals.attending, totals.reached) == (8, 1, 6, 1)
    assert (measured.enrolled, measured.reached) == (8, 1)
    assert measured.mean_loss_percent == pytest.approx(totals.measured_loss_percent)


def test_the_money_adds_up_and_what_is_unused_is_explained():
    spent, unused = planned().cost_spent, planned().cost_unused
    assert (spent, spent + planned().cost_planned + unused) == (320 + 1500, 9000)
    reason = unused_budget_reason(planned())
    assert reason.startswith(f"{unused:,.0f} USD is left unused: ")
    assert "have the maximum of 8 extra calls or visits" in reason
    assert "1 person has withdrawn or stopped coming" in reason
    assert unused_budget_reason(planned(CORE + 15)).endswith("less than one call costs.")
    assert unused_budget_reason(planned(CORE)) == ""


def test_full_weeks_are_named_as_the_reason_for_unused_money():
    busy = PROGRAMME.changed(capacity=Capacity(weekly_contacts=1))
    schedule = plan(week_ten().with_programme(busy).with_settings(budget=9000))
    assert "the weeks that would help" in unused_budget_reason(schedule)


def test_a_dropout_is_given_nothing_and_told_why():
    assert planned().by_id["dropout"].extras == {}
    assert "last seen on 28 Jan 2025 and may not come back" in reasons(planned(), "dropout")[0]


def test_a_call_has_a_reason_that_is_still_true_on_its_day():
    schedule = planned()
    assert (
        contact_reason(schedule, "flat", week(10, 3)) == "Not losing: down only 1.0 lb in 9 weeks"
    )
    assert (
        contact_reason(schedule, "steady", week(10, 3))
        == "Routine check-in. Close to the target: 1.0 lb to go"
    )
    assert contact_reason(schedule, "away", week(20, 3)) == "11 weeks between sessions"
    assert contact_reason(schedule, "there", week(48, 3)) == "The sessions are over"


def test_contacts_are_listed_by_kind_and_state_and_show_an_edit_at_once():
    edited = person_edits.mark_visit(planned().project, "away", week(8), False)
    edited = person_edits.pin_visit(edited, "away", week(10), "call")
    edited = person_edits.forbid_visit(edited, "away", week(11))
    listed = [entry for entry in contacts_of(planned(), "away", edited) if entry.day >= week(7)]
    assert [entry for entry in listed if entry.state is not Visit.PROPOSED][:6] == [
        (week(7), "class", True, Visit.HELD),
        (week(8), "class", True, Visit.MISSED),
        (week(9), "class", True, Visit.UNMARKED),
        (week(10), "call", False, Visit.PINNED),
        (week(10), "class", True, Visit.BOOKED),
        (week(11), "class", True, Visit.FORBIDDEN),
    ]


@pytest.mark.parametrize("held", [True, False])
def test_every_question_can_be_answered_and_no_other_contact_is_lost(held):
    call = row("B", week(2), visit=1, contact="call")
    before = forecast(project(*came("A", range(4)), *came("B", [0, 1]), call))
    asked = unmarked_contacts(before)
    assert [(contact.id, contact.day) for contact in asked] == [("B", week(2)), ("B", week(3))]
    after = forecast(with_answers(before.project, before, dict.fromkeys(asked, held)))
    assert unmarked_contacts(after) == []
    kinds = sorted(contact.kind for contact in after.by_id["B"].case.attendance.held)
    assert kinds == ["call"] + ["class"] * (4 if held else 2)
