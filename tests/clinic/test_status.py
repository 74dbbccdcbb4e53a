from datetime import timedelta

import pytest

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.progress.status import Status, status
from ba_desktop.clinic.progress.triage import triage
from ba_desktop.clinic.progress.weight_change import lost_percent
from tests import people
from tests.people import MONDAY
from tests.year_class import came, project

KG_A_DAY = {"flat": 0.0, "steady": -0.06, "there": -0.12, "fast": -0.3, "gone": -0.06}


@pytest.fixture(scope="module")
def schedule():
    """Eight weeks of people whose weight moves in straight lines from 100 kg."""
    rows = [(id, day, 100 + pace * day) for id, pace in KG_A_DAY.items() for day in range(56)]
    rows += [("quiet", day, 100 - 0.2 * day) for day in range(42)]
    rows += [("steps only", day, None, 5000) for day in range(56)]
    project = person_edits.withdraw(people.project_of(*rows), "gone")
    return forecast(project.with_participant("later", start=MONDAY + timedelta(70)))


def test_each_kind_of_person_gets_their_word(schedule):
    assert {outlook.id: status(outlook, schedule) for outlook in schedule.outlooks} == {
        "flat": Status.AT_RISK,
        "steady": Status.ON_TRACK,
        "there": Status.REACHED,
        "fast": Status.REACHED,
        "gone": Status.WITHDRAWN,
        "quiet": Status.NO_RECENT_DATA,
        "steps only": Status.NO_RECENT_DATA,
        "later": Status.NOT_STARTED,
    }
    assert lost_percent(schedule.by_id["steady"]) == pytest.approx(0.06 * 55, abs=0.3)


def test_a_safety_flag_comes_first_and_needs_attention_even_in_a_success(schedule):
    standings = triage(schedule)
    assert standings[0].outlook.id == "fast"
    pressing = [standing.outlook.id for standing in standings if standing.needs_attention]
    assert pressing == [standing.outlook.id for standing in standings[:4]]
    assert set(pressing) == {"fast", "quiet", "steps only", "flat"}


def test_once_the_programme_is_over_people_have_reached_or_finished(schedule):
    over = forecast(schedule.project.with_settings(days=54))
    words = [status(over.by_id[id], over) for id in ("there", "steady", "flat")]
    assert words == [Status.REACHED, Status.FINISHED, Status.FINISHED]


def test_the_forecast_mean_loss_counts_the_withdrawn_as_they_were_last_weighed():
    made = project(*came("stays", range(6), 200, 190), *came("left", range(3), 200, 204))
    schedule = plan(made.with_participant("left", withdrawn=True).with_settings(budget=9000))
    stays, curve = schedule.by_id["stays"], schedule.budget_curve()
    expected = (100 * (1 - stays.forecast.mean_final_kg / stays.baseline_kg) - 2) / 2
    assert schedule.mean_loss_percent == pytest.approx(expected)
    assert curve.mean_loss_percent[curve.index(9000)] == pytest.approx(expected)
    assert curve.expected_successes[curve.index(9000)] == pytest.approx(stays.forecast.chance)
    assert sum(schedule.ranges.mean_loss_percent) / 2 == pytest.approx(expected, abs=0.5)
