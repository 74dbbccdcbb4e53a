"""What the marks in a log stand for, and how a blank is read."""

import pytest

from ba_desktop.clinic.attendance.timetable import Timetable
from ba_desktop.clinic.cases import case_of, cases
from ba_desktop.clinic.constraints.accounts import clinic_ledger
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.records.accepted import AcceptedPlan
from ba_desktop.core.errors import InputError
from ba_desktop.programme.contact import Contact, days_of
from ba_desktop.programme.ledger import Stage
from ba_desktop.programme.programme import PAPER_TRIAL, Programme
from tests.year_class import FIRST, PROGRAMME, came, project, row, week

OTHERS = [row for id in "XYZ" for row in came(id, range(4))]


def case(made, id="A"):
    return case_of(made, made.participant(id), made.as_of)


def spent_on_contacts(made):
    """Beyond enrolment and the class's four sessions."""
    timetable = Timetable.of(made, made.as_of)
    ledger = clinic_ledger(made.programme, made.as_of, cases(made, made.as_of), timetable)
    return ledger.costs[Stage.HELD] - 40 * len(made.participants) - 4 * 150


@pytest.mark.parametrize(
    ("day", "columns", "held", "cost"),
    [
        (7, {}, [("class", True)], 0),
        (7, {"contact": "call"}, [("call", False)], 20),
        (7, {"contact": "class+call"}, [("call", False), ("class", True)], 20),
        (7, {"contact": "session+make-up", "make_up": 1}, [("class", True)] * 2, 0),
        (9, {}, [("visit", False)], 60),
        (9, {"contact": "Call"}, [("call", False)], 20),
        (9, {"contact": "phone"}, [("call", False)], 20),
        (9, {"contact": "class"}, [("class", True)], 0),
        (9, {"contact": "Make up"}, [("class", True)], 0),
        (9, {"make_up": 1}, [("class", True)], 0),
    ],
)
def test_what_a_visit_in_the_log_is_and_costs(day, columns, held, cost):
    made = project(*OTHERS, *came("A", [0]), row("A", week(0, day), visit=1, **columns))
    assert case(made).attendance.held[1:] == tuple(Contact(day, *contact) for contact in held)
    assert case(made).unknown_kinds == set()
    assert spent_on_contacts(made) == cost


def test_a_missed_call_costs_nothing_and_an_unknown_kind_is_reported():
    missed = row("A", week(1, 2), visit=0, contact="call")
    made = project(*OTHERS, *came("A", [0]), missed, row("X", week(1, 2), visit=0, contact="text"))
    assert case(made).attendance.missed == (Contact(9, "call"),)
    assert spent_on_contacts(made) == 0
    assert case(made, "X").unknown_kinds == {"text"}


def test_a_blank_is_unknown_to_staff_and_an_absence_to_the_forecast():
    person = case(project(*OTHERS, *came("A", [0, 1])))
    assert (person.attendance.missed, days_of(person.attendance.unmarked)) == ((), (14, 21))
    assert days_of(person.absences) == (14, 21)


def test_a_session_that_nobody_is_marked_at_is_nobodys_absence():
    person = case(project(*(row for id in "AXYZ" for row in came(id, [0, 1, 3]))))
    assert (days_of(person.attendance.unmarked), person.absences) == ((14,), ())


def test_a_session_held_on_another_day_is_that_session():
    rows = [row for id in "AXYZ" for row in came(id, [0, 1, 3])]
    made = project(*rows, *(row(id, week(2, 2), 200, visit=1) for id in "XYZ"))
    assert case(made, "X").attendance.held[2] == Contact(16, "class", True)
    assert case(made, "X").attendance.unmarked == ()
    assert days_of(case(made).absences) == (16,)
    assert spent_on_contacts(made) == 0


def test_calls_to_the_whole_class_on_one_day_are_no_session():
    calls = [row(id, week(2, 2), visit=1, contact="call") for id in "XYZ"]
    made = project(*OTHERS, *came("A", range(4)), *calls, row("A", week(2, 2), visit=1))
    assert spent_on_contacts(made) == 3 * 20 + 60


def test_a_register_of_weights_alone_shows_who_came_and_who_did_not():
    rows = [*came("A", [0, 1], visit=None), *came("X", range(4), visit=None)]
    person = case(project(*rows))
    assert (days_of(person.attendance.held), days_of(person.absences)) == ((0, 7), (14, 21))


def test_a_weight_is_no_attendance_where_the_register_has_ticks_or_people_weigh_at_home():
    unticked = project(*OTHERS, *came("A", [0]), *came("A", [1, 2, 3], visit=None))
    assert days_of(case(unticked).attendance.held) == (0,)
    daily = project(*(row("A", week(0, day), 200) for day in range(22)))
    assert case(daily).attendance.held == ()


def test_a_make_up_does_not_answer_for_another_session():
    made = project(*OTHERS, *came("A", [0, 3]), row("A", week(2, 1), visit=1, make_up=1))
    assert days_of(case(made).attendance.unmarked) == (7, 14)


def test_someone_who_joins_late_has_not_missed_the_earlier_sessions():
    made = project(*OTHERS, *came("A", [2, 3]))
    for id in "AXYZ":
        made = made.with_participant(id, class_name="Tuesday")
    assert (case(made).absences, days_of(case(made).core)[:3]) == ((), (0, 7, 14))


@pytest.mark.parametrize(("kind", "cost"), [(None, 20), ("visit", 60)])
def test_a_pin_keeps_its_kind_when_it_is_marked(kind, cost):
    day, made = week(3, 2), project(*OTHERS, *came("A", range(4)))
    made = person_edits.move_visit(
        person_edits.pin_visit(made, "A", week(3, 1), kind), "A", week(3, 1), day
    )
    passed = made.with_settings(as_of=day)
    assert case(passed).attendance.unmarked == (Contact(23, kind or "call"),)
    assert spent_on_contacts(passed) == 0
    assert spent_on_contacts(person_edits.mark_visit(passed, "A", day, True)) == cost
    assert person_edits.release_visit(made, "A", day).participant("A").kinds == {}


def test_an_appointment_keeps_its_kind_when_it_is_moved_or_logged():
    day = week(3, 2)
    booked = AcceptedPlan(
        accepted_on=FIRST,
        as_of=week(3),
        expected_successes=0,
        visits={"A": (day,)},
        goals={},
        kinds={"A": {day: "call"}},
    )
    rows, update = [*OTHERS, *came("A", range(4))], {"accepted": (booked,)}
    logged = project(*rows, row("A", day, visit=1)).model_copy(update=update)
    assert spent_on_contacts(logged) == 20
    moved = person_edits.move_visit(project(*rows).model_copy(update=update), "A", day, week(3, 3))
    assert moved.participant("A").kinds == {week(3, 3): "call"}


def test_a_kind_that_the_programme_lacks_is_refused():
    with pytest.raises(InputError, match="Choose from class, call and visit"):
        person_edits.mark_visit(project(*OTHERS), "X", week(1), True, "call+text")


def test_one_to_one_care_runs_from_each_start_and_allows_a_few_days():
    monthly = Programme(
        days=180, contacts=PROGRAMME.contacts, core=[{"contact": "visit", "weeks": "0-24/4"}]
    )
    made = project(*came("A", [0]), row("A", week(4, 2), 199, visit=1), as_of=week(8, 3))
    held, missed, unmarked = case(made := made.with_programme(monthly)).attendance
    assert (held[1], missed) == (Contact(30, "visit", True), ())
    assert (days_of(unmarked), case(made).absences) == ((56,), ())
    assert days_of(case(made.with_settings(as_of=week(10))).absences) == (56,)


def test_with_no_programme_a_day_has_one_visit_whatever_its_kinds():
    made = project(row("A", FIRST, 200, visit=1, contact="class+call")).with_programme(PAPER_TRIAL)
    assert (case(made).attendance.held, case(made).unknown_kinds) == ((Contact(0),), set())


@pytest.mark.parametrize(("late", "is_core"), [(-4, False), (-3, True), (3, True), (4, False)])
def test_a_visit_within_three_days_of_a_one_to_one_session_is_that_session(late, is_core):
    monthly = PROGRAMME.changed(core=[{"contact": "visit", "weeks": "0-24/4"}])
    made = project(*came("A", [0]), row("A", week(4, late), visit=1)).with_programme(monthly)
    assert case(made).attendance.held[1] == Contact(28 + late, "visit", is_core)
