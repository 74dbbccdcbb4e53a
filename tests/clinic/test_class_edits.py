import pytest

from ba_desktop.clinic.attendance.class_register import ClassRegister, DateChange, current_timetable
from ba_desktop.clinic.cases import case_of, cases
from ba_desktop.clinic.constraints.accounts import clinic_ledger
from ba_desktop.clinic.editing import class_edits, person_edits, programme_edits
from ba_desktop.clinic.records.accepted import AcceptedPlan
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.programme.ledger import Stage
from tests import classes
from tests.classes import PROGRAMME, day

PROJECT = classes.project()
SPENT = 6 * 40 + 7 * 150 + 2 * 20


def costs(project):
    as_of = project.as_of
    return clinic_ledger(
        project.programme, as_of, cases(project, as_of), current_timetable(project)
    ).costs


def attendance(project, id):
    return case_of(project, project.participant(id), project.as_of).attendance


def test_the_register_says_who_came():
    register = ClassRegister.of(PROJECT, "A")
    assert register.sessions[1].came == {"A1": True, "A2": False, "A3": True}
    assert register.sessions[4].came == {}
    assert [register.attended(id) for id in register.members] == [4, 3, 4]
    assert costs(PROJECT)[Stage.HELD] == SPENT


def test_a_cancelled_session_costs_nothing_and_can_be_put_back():
    cancelled = class_edits.move_session(PROJECT, "A", 5, None)
    assert costs(cancelled)[Stage.DUE] == costs(PROJECT)[Stage.DUE] - 150
    assert ClassRegister.of(cancelled, "A").sessions[5].change is DateChange.CANCELLED
    assert class_edits.restore_session(cancelled, "A", 5).classes["A"].moved == {}


@pytest.mark.parametrize(
    ("week", "to", "said"),
    [
        (4, day(5), "already meets"),
        (4, day(7), "closed"),
        (4, day(16), "runs from"),
        (2, None, "3 people came"),
        (2, day(2, 1), "3 people came"),
    ],
)
def test_a_session_cannot_go_just_anywhere(week, to, said):
    with pytest.raises(InputError, match=said):
        class_edits.move_session(PROJECT.with_settings(closed_dates=(day(7),)), "A", week, to)


def test_a_session_that_closed_dates_push_past_the_end_is_shown():
    closed = PROJECT.with_settings(closed_dates=(day(13), day(14), day(15)))
    assert ClassRegister.of(closed, "A").sessions[-1].change is DateChange.TOO_LATE


def test_a_register_records_attendance_and_weights_and_keeps_a_call_that_day():
    register = ClassRegister.of(PROJECT, "A")
    came = {"A1": True, "A2": False, "A3": True}
    taken = class_edits.take_register(PROJECT, register, register.sessions[4], came, {"A1": 83.0})
    assert ClassRegister.of(taken, "A").sessions[4].came == came
    assert taken.participant("A1").entered_weights_kg == {day(4): 83.0}
    assert costs(taken)[Stage.HELD] == SPENT + 150
    absent = class_edits.take_register(PROJECT, register, register.sessions[2], {"A1": False}, {})
    assert [contact.kind for contact in attendance(absent, "A1").held if contact.day == 14] == [
        "call"
    ]


def test_a_make_up_counts_as_a_session_and_costs_nothing():
    register = ClassRegister.of(PROJECT, "A")
    missed = register.sessions[1]
    made_up = class_edits.record_make_up(PROJECT, register, missed, "A2", day(1, 2))
    after = ClassRegister.of(made_up, "A")
    assert (after.attended("A2"), after.members["A2"].make_ups) == (4, 1)
    assert after.sessions[1].came["A2"] is False
    assert costs(made_up)[Stage.HELD] == SPENT
    for id, when, said in (("A1", day(1, 2), "came to that"), ("A2", day(2), "already made")):
        with pytest.raises(InputError, match=said):
            class_edits.record_make_up(made_up, after, after.sessions[1], id, when)


def test_someone_who_changes_class_keeps_their_sessions_and_moves_no_dates():
    moved = class_edits.move_to_class(PROJECT, ["A3"], "B")
    before, after = current_timetable(PROJECT).classes, current_timetable(moved).classes
    assert all(after[name].sessions == before[name].sessions for name in "AB")
    assert attendance(moved, "A3").held == attendance(PROJECT, "A3").held
    assert moved.participant("A3").forbidden == (day(1, 2), day(2, 2))
    assert costs(moved)[Stage.HELD] == SPENT
    back = class_edits.move_to_class(moved, ["A3"], "A")
    assert attendance(back, "A3") == attendance(PROJECT, "A3")
    assert back.participant("A3").forbidden == ()


def test_a_late_starter_joins_the_class_and_their_class_of_one_is_no_longer_paid_for():
    late = person_edits.enter_weight(PROJECT, "late", day(2, 1), 90)
    assert costs(late)[Stage.HELD] == SPENT + 40 + 2 * 150
    assert costs(class_edits.move_to_class(late, ["late"], "A"))[Stage.HELD] == SPENT + 40


def test_classes_are_set_up_before_there_are_any_logs():
    project = class_edits.add_class(Project().with_programme(PROGRAMME), " New  class ", day(0))
    project = class_edits.rename_class(
        class_edits.enrol(project, "7", "Al", "New class"), "New class", "C"
    )
    (only,) = current_timetable(project).classes.values()
    assert (only.name, only.start, only.members) == ("C", day(0), ("7",))
    with pytest.raises(InputError, match="already a class"):
        class_edits.add_class(project, "c", day(1))
    with pytest.raises(InputError, match="already has that id"):
        class_edits.enrol(project, "7", "Bea", "C")
    with pytest.raises(InputError, match="still has 1 person"):
        class_edits.remove_class(project, "C")


def booked(project, kinds):
    visits = {"B1": (day(6),)}
    plan = AcceptedPlan(
        accepted_on=day(4),
        as_of=day(3, 2),
        expected_successes=1,
        visits=visits,
        goals={},
        kinds=kinds,
    )
    return project.model_copy(update={"accepted": (plan,)})


def test_every_record_follows_a_kind_that_is_renamed():
    project = booked(
        person_edits.pin_visit(PROJECT, "A3", day(7), "call"), {"B1": {day(6): "call"}}
    )
    assert programme_edits.records_naming(project, "call") == 4
    renamed = programme_edits.rename_kind(project, "call", "check-in")
    assert renamed.programme.extras.contacts == ("check-in", "visit")
    assert programme_edits.records_naming(renamed, "check-in") == 4
    assert costs(renamed)[Stage.HELD] == SPENT
    assert not any(case.unknown_kinds for case in cases(renamed, renamed.as_of))
    for name in ("", "a+b", "Visit"):
        with pytest.raises(InputError):
            programme_edits.rename_kind(project, "call", name)


def test_the_records_of_a_kind_that_is_removed_count_as_the_one_chosen():
    with pytest.raises(InputError, match="Choose the type"):
        programme_edits.remove_kind(PROJECT, "call")
    removed = programme_edits.remove_kind(PROJECT, "call", "visit")
    assert list(removed.programme.contacts) == ["class", "visit"]
    assert costs(removed)[Stage.HELD] == SPENT + 2 * (60 - 20)
    assert not any(case.unknown_kinds for case in cases(removed, removed.as_of))


def test_booked_visits_stay_visits_when_a_second_kind_is_added():
    project = programme_edits.add_kind(booked(person_edits.pin_visit(Project(), "A", day(9)), {}))
    assert project.booked_kinds("B1") == {day(6): "visit"}
    assert project.participant("A").kinds == {day(9): "visit"}
