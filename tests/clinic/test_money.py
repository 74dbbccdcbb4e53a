"""What is spent, kept and planned, by worked examples."""

from datetime import timedelta

from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.programme.ledger import Ledger, LedgerEntry, Stage
from ba_desktop.programme.payments import Payments
from tests.year_class import PROGRAMME, came, project, week

ENROLMENT, SESSION, CALL = 40, 150, 20


def class_of_four(**settings):
    rows = [row for n in range(4) for row in came(f"P{n}", range(6), 200, 197 - n)]
    return project(*rows, **settings)


def test_money_kept_for_an_unmarked_call_is_not_planned_again():
    sessions = 4 * ENROLMENT + 22 * SESSION
    made = class_of_four(budget=sessions + 3 * CALL)
    assert sum(len(outlook.extras) for outlook in plan(made).outlooks) == 3

    schedule = plan(made.with_participant("P0", pinned=(week(2, 3), week(4, 3))))
    assert sum(len(outlook.extras) for outlook in schedule.outlooks) == 1
    assert schedule.cost_spent + schedule.cost_planned == sessions + CALL


def test_someone_who_starts_later_is_enrolled_at_a_cost_still_to_come():
    made = class_of_four()
    (name,) = forecast(made).timetable.classes
    joining = made.with_participant("new", start=made.as_of + timedelta(7), class_name=name)
    for id in made.log.by_participant:
        joining = joining.with_participant(id, class_name=name)

    before, after = forecast(made), forecast(joining)
    assert after.cost_spent == before.cost_spent == 4 * ENROLMENT + 6 * SESSION
    assert after.cost_planned == before.cost_planned + ENROLMENT
    assert forecast(joining.with_participant("new", withdrawn=True)).cost_planned == 16 * SESSION


def test_the_planner_prefers_the_kind_that_people_attend():
    def kinds_planned(call_attendance):
        kinds = dict(PROGRAMME.contacts)
        kinds["call"] = kinds["call"].changed(attendance=call_attendance)
        made = class_of_four(programme=PROGRAMME.changed(contacts=kinds), budget=9000)
        return {kind for outlook in plan(made).outlooks for kind in outlook.extras.values()}

    assert kinds_planned(0.95) == {"call"}
    assert "visit" in kinds_planned(0.1)


def test_someone_who_withdraws_has_still_been_enrolled():
    made = class_of_four().with_participant("P0", withdrawn=True)
    assert forecast(made).cost_spent == 4 * ENROLMENT + 6 * SESSION


def test_a_payer_pays_for_extras_only_where_there_are_no_sessions():
    visits = (LedgerEntry(week(1), "visit", False, "", Stage.HELD, 3, 3),)
    payments = Payments(per_contact=25)
    assert Ledger(PROGRAMME, visits).income(payments) == 0
    assert Ledger(PROGRAMME.changed(core=[]), visits).income(payments) == 75
