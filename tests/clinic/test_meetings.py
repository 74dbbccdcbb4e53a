"""The register says when a class meets, and whose class it is."""

import pytest

from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.summary.staff_load import staff_loads
from tests.year_class import PROGRAMME, WEEKS, came, project, row, week

IDS = [f"P{n}" for n in range(6)]
EARLY_RECORDS = {
    "an intake weigh-in": [row("P0", week(-3, 1), 201)],
    "an intake on the class's weekday": [row("P0", week(-1), 201)],
    "two intakes on one day": [row(id, week(-2, 3), 201) for id in IDS[:2]],
    "a welcome call": [row("P0", week(-1, 2), visit=1, contact="call")],
    "a call to everyone": [row(id, week(-1, 2), visit=1, contact="call") for id in IDS],
}


def named(made, classes):
    people = [
        Participant(id=id, class_name=name, coach=coach) for id, (name, coach) in classes.items()
    ]
    return made.with_import(Log(), people)


@pytest.mark.parametrize("has_marks", [True, False])
@pytest.mark.parametrize("is_named", [True, False])
@pytest.mark.parametrize("early", EARLY_RECORDS.values(), ids=EARLY_RECORDS)
def test_an_early_record_does_not_move_the_class(early, is_named, has_marks):
    rows = [row for id in IDS for row in came(id, range(6), visit=1 if has_marks else None)]
    made = project(*rows, *early)
    schedule = forecast(named(made, dict.fromkeys(IDS, ("Tuesday", ""))) if is_named else made)
    assert schedule.cost_spent == 6 * 40 + 6 * 150
    assert {outlook.visits for outlook in schedule.outlooks} == {tuple(map(week, WEEKS[6:]))}


def test_a_class_that_began_small_keeps_its_first_day():
    rows = [row for n in range(14) for row in came(f"P{n}", range(0 if n < 2 else 2, 6))]
    made = named(project(*rows), {f"P{n}": ("Tuesday", "") for n in range(14)})
    assert forecast(made).timetable.classes["Tuesday"].start == week(0)


def test_someone_weighed_only_at_intake_is_forecast_from_that_weight():
    rows = [row for id in IDS[1:] for row in came(id, range(2))] + [row("P0", week(-2, 1), 220.46)]
    made = named(project(*rows), dict.fromkeys(IDS, ("Tuesday", "")))
    assert forecast(made).by_id["P0"].baseline_kg == pytest.approx(100, abs=0.01)


@pytest.mark.parametrize("coaches", [("Ann",), ("Ann", "Bob")])
def test_a_class_takes_the_minutes_of_the_coach_whom_the_log_names(coaches):
    capacity = PROGRAMME.capacity.changed(weekly_minutes_per_coach=60)
    classes = {f"{coach}{n}": (f"{coach}'s", coach) for coach in coaches for n in range(4)}
    rows = [row for id in classes for row in came(id, range(6), 200, 196)]
    made = project(*rows, programme=PROGRAMME.changed(capacity=capacity), budget=9000)
    schedule = plan(named(made, classes))
    loads = {load.title: load.by_week for load in staff_loads(schedule)}
    assert any(outlook.extras for outlook in schedule.outlooks)
    assert [max(loads[f"Minutes of {coach}"].values()) for coach in coaches] == [60] * len(coaches)
