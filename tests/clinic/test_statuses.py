"""Pregnancy, medication, days away, transfers and make-ups, and totals that agree everywhere."""

import json
from datetime import timedelta

import pytest

from ba_desktop.cli.schedule_output import as_document, as_table
from ba_desktop.cli.text import sections_text
from ba_desktop.clinic.attendance.class_register import ClassRegister, current_timetable
from ba_desktop.clinic.cases import case_of
from ba_desktop.clinic.constraints.accounts import commitments
from ba_desktop.clinic.editing import class_edits, person_edits
from ba_desktop.clinic.explanations.calls import listed_calls
from ba_desktop.clinic.explanations.reasons import reasons
from ba_desktop.clinic.outcomes.groups import Grouping
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.progress.concerns import concerns
from ba_desktop.clinic.progress.status import Status, status
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.records.roster.statuses import DatedStatus, Period, StatusKind
from ba_desktop.clinic.reports.cohort_report import cohort_report
from ba_desktop.clinic.reports.handout import handout
from ba_desktop.clinic.reports.outlook_columns import OutlookColumns
from ba_desktop.clinic.summary.totals import Totals
from ba_desktop.core.errors import InputError
from ba_desktop.programme.follow_up import usual_rules
from ba_desktop.programme.standard import Standard
from tests.year_class import FIRST, PROGRAMME, came, project, row, week

WITH_RULES = PROGRAMME.changed(follow_up=usual_rules("call"))


def a_class(*rows):
    others = [r for n in range(5) for r in came(f"P{n}", range(8), 200, 197 - n)]
    return project(*others, *rows).with_programme(WITH_RULES).with_settings(budget=6000)


def having(made, id, kind, first=FIRST, last=None):
    return person_edits.add_status(made, id, DatedStatus(kind=kind, first=first, last=last))


def called(schedule):
    return {call.id for call in listed_calls(schedule) if call.rule != "planner"}


def test_someone_pregnant_is_given_no_weight_to_lose():
    walks = [row("E", week(n, 1), steps=6000, step_goal=7000) for n in range(7)]
    made = a_class(*came("E", range(8), 200, 206), *walks)
    made = person_edits.pin_visit(made, "E", week(8, 2), "call").model_copy(
        update={"standard": Standard()}
    )
    before, made = plan(made), having(made, "E", StatusKind.PREGNANT)
    assert before.by_id["E"].goals
    assert "milestone" in sections_text(handout(before, "E").sections)
    schedule = plan(made)
    own = schedule.by_id["E"]
    assert (own.goals, own.forecast, concerns(own, schedule)) == ((), None, ())
    assert status(own, schedule) is Status.PREGNANT
    assert own.contacts[0] == (week(8), "class", True)
    assert OutlookColumns(schedule).measured[2].value(own) is None
    said = [sections_text(handout(schedule, "E").sections), *reasons(schedule, "E")]
    said += [call.reason for call in listed_calls(schedule) if call.id == "E"]
    said.append(Outcomes.of(made).completions["E"].needs(made.settings.weight_unit))
    for words in ("milestone", "target", "lose", "Daily goal", "Slow start"):
        assert words not in " ".join(said)


def test_medication_teaches_the_model_nothing_and_is_reported_apart():
    made = a_class(*came("M", range(8), 250, 225))
    marked, without = forecast(having(made, "M", StatusKind.MEDICATION)), forecast(a_class())
    chances = [s.by_id["P0"].forecast.chance for s in (marked, without, forecast(made))]
    assert chances[0] == pytest.approx(chances[1], abs=1e-9) != chances[2]
    assert marked.by_id["M"].forecast is None
    assert status(marked.by_id["M"], marked) is Status.MEDICATION
    assert "On weight-loss medication: 1 of 1 reached 5%" in as_table(marked)
    (named,) = (s for s in cohort_report(marked).sections if s.title == "Participants")
    assert "medication" not in sections_text([named])
    groups = Outcomes.of(marked.project).everyone.split(Grouping.MEDICATION)
    assert sorted((group.enrolled, group.reached) for group in groups) == [(1, 1), (5, 0)]


def test_medication_that_ended_before_the_start_changes_nothing():
    made = having(a_class(), "P0", StatusKind.MEDICATION, week(-30), week(-10))
    assert forecast(made).by_id["P0"].forecast


@pytest.mark.parametrize("last", [week(7, 1), week(10)])
def test_someone_away_is_not_called_or_scheduled(last):
    missed = [row("A", week(n), visit=0) for n in (5, 6)]
    made = a_class(*came("A", range(5), 200, 195), *missed)
    assert "A" in called(plan(made))
    schedule = plan(having(made, "A", StatusKind.AWAY, week(5), last))
    assert "A" not in called(schedule)
    assert concerns(schedule.by_id["A"], schedule) == ()
    assert schedule.by_id["A"].visits[0] > last


@pytest.mark.parametrize("of_coach", [False, True])
def test_days_away_put_sessions_off(of_coach):
    made = a_class()
    (name,) = current_timetable(made).classes
    made, away = made.with_class(name, coach="Kim"), Period(first=week(8, -1), last=week(9, 4))
    schedule = plan(class_edits.set_days_away(made, name, [away], of_coach))
    sessions = [session.day for session in schedule.timetable.classes[name].sessions]
    assert sessions[7:10] == [week(7), week(10), week(11)]
    assert len(sessions) == len(PROGRAMME.core_contacts)
    if of_coach:
        assert not any(day in away for outlook in schedule.outlooks for day in outlook.visits)
    with pytest.raises(InputError, match="met on"):
        class_edits.set_days_away(made, name, [Period(first=week(3), last=week(4))], of_coach)


def two_classes():
    thursday = [row(f"T{n}", week(w, 2), 190, visit=1) for n in range(3) for w in range(7)]
    made = a_class(*came("X", [0, 1, 3, 4, 5, 6, 7]), row("X", week(-1, 1), 201), *thursday)
    people = [
        Participant(id=p.id, class_name="Thu" if p.id[0] == "T" else "Tue")
        for p in made.participants
    ]
    return made.with_import(Log(), people)


def test_a_transfer_leaves_the_past_as_it_was():
    made = two_classes()
    moved = class_edits.transfer(made, ["X"], "Thu", week(7, 1), "New job")
    before, after = forecast(made), forecast(moved)
    for name in ("Tue", "Thu"):
        assert ClassRegister.of(moved, name).sessions == ClassRegister.of(made, name).sessions
    assert after.cost_spent == before.cost_spent
    old, new = before.by_id["X"].case, after.by_id["X"].case
    assert (new.start, new.attendance, new.absences) == (old.start, old.attendance, old.absences)
    assert after.by_id["X"].visits[0] == week(7, 2)
    then = [
        json.dumps(as_document(forecast(p.with_settings(as_of=week(6))))) for p in (made, moved)
    ]
    assert then[0] == then[1]
    assert class_edits.undo_transfer(moved, "X").participant("X") == made.participant("X")


def test_a_late_joiner_is_in_the_class_whose_days_they_come_on():
    on_time, late = forecast(a_class()), forecast(a_class(*came("L", range(2, 8))))
    assert len(late.timetable.classes) == 1
    assert late.cost_spent == on_time.cost_spent + PROGRAMME.cost_per_person
    assert late.by_id["L"].case.absences == ()


@pytest.mark.parametrize(("came_that_day", "sessions"), [(True, 8), (False, 7)])
def test_a_make_up_on_a_class_day(came_that_day, sessions):
    made = a_class(*came("A", [0, 1, 2, 4, 5, 6, 7]))
    (name,) = current_timetable(made).classes
    register = ClassRegister.of(made, name)
    made = class_edits.record_make_up(made, register, register.sessions[3], "A", week(7))
    register = ClassRegister.of(made, name)
    made = class_edits.take_register(made, register, register.sessions[7], {"A": came_that_day}, {})
    register = ClassRegister.of(made, name)
    assert register.sessions[3].made_up == {"A": week(7)}
    assert register.sessions[7].came["A"] is came_that_day
    assert register.attended("A") == sessions


@pytest.mark.parametrize("early", [row("P0", week(8), 196), row("P0", week(9, 2), steps=5000)])
def test_a_register_not_yet_taken_is_no_absence(early):
    made = a_class(early)
    case = case_of(made, made.participant("P1"), made.as_of)
    assert (case.absences, case.core_attendance) == ((), (8, 8))
    assert Outcomes.of(made).everyone.attendance == 1


def test_one_total_has_one_value():
    made = a_class(*came("A", range(3), 200, 199), row("A", week(53), 186))
    later = Participant(id="N", start=week(58), baseline_kg=100)
    made = made.with_import(Log(), [later])
    totals, measured = Totals.of(forecast(made)), Outcomes.of(made).everyone
    assert (totals.enrolled, totals.reached) == (measured.enrolled, measured.reached) == (7, 1)
    mean = (1.5 + 2 + 2.5 + 3 + 3.5 + 7) / 6
    assert totals.measured_loss_percent == pytest.approx(mean) == measured.mean_loss_percent


def test_someone_enrolled_for_next_month_is_not_attending():
    made = class_edits.add_class(a_class(), "Spring", week(7) + timedelta(30))
    totals = Totals.of(forecast(class_edits.enrol(made, "N", "Nia", "Spring")))
    assert (totals.attending, totals.enrolled) == (5, 6)


def test_a_new_coach_leaves_a_class_its_past_sessions():
    taught = project(*(line for id in "ABC" for line in came(id, [0, 1, 3, 4])))
    (name,) = current_timetable(taught).classes
    taught = class_edits.set_coach(taught, name, "Ann")
    taught = class_edits.set_days_away(taught, name, [Period(first=week(2))], of_coach=True)
    changed = class_edits.set_coach(class_edits.set_coach(taught, name, "Bo"), name, "Bob")
    sessions = [(entry.day, entry.coach) for entry in commitments(changed).entries if entry.core]
    assert sessions[:5] == [*((week(n), "Ann") for n in (0, 1, 3, 4)), (week(5), "Bob")]
