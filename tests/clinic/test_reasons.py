import re

import numpy as np
import pytest

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.explanations.other_aim import compare_aims, other_aim_curve
from ba_desktop.clinic.explanations.reasons import reasons
from ba_desktop.clinic.explanations.what_if import most_visits, what_if
from ba_desktop.clinic.plan import plan
from ba_desktop.core.words import percent, points, signed, spelt
from tests import people, small
from tests.small import HELD


def test_what_if_with_the_plans_own_visits_is_the_plans_own_forecast():
    for outlook in small.schedule().outlooks:
        tried = what_if(small.schedule(), outlook.id, len(outlook.visits))
        np.testing.assert_allclose(tried.forecast.kg, outlook.forecast.kg)


def test_what_if_foretells_what_pinning_those_visits_does():
    schedule = small.schedule()
    outlook = min(schedule.outlooks, key=lambda outlook: len(outlook.visits))
    tried, project = what_if(schedule, outlook.id, len(outlook.visits) + 2), schedule.project
    for day in tried.visits:
        project = person_edits.pin_visit(project, outlook.id, day)
    pinned = small.replanned(project.with_settings(visit_budget=HELD + len(tried.visits)))
    assert pinned.by_id[outlook.id].visits == tried.visits
    assert pinned.by_id[outlook.id].forecast.chance == pytest.approx(
        tried.forecast.chance, abs=0.005
    )


def test_what_if_stops_at_the_maximum_per_person():
    assert most_visits(small.schedule(), "P000") == 7 - 2
    with pytest.raises(ValueError, match="6 visits"):
        what_if(small.schedule(), "P000", 6)


def test_a_goal_that_asks_for_nothing_loses_less():
    outlook = small.most_visited()
    idle = what_if(small.schedule(), outlook.id, len(outlook.visits), goal_steps=1000)
    assert idle.forecast.kg[-1] > outlook.forecast.kg[-1]


def test_the_reason_quotes_the_models_own_chances():
    outlook = small.most_visited()
    before, after = percent(outlook.without_visits.chance), percent(outlook.forecast.chance)
    assert reasons(small.schedule(), outlook.id)[0].endswith(
        f"the chance from {before} to {after}."
    )


@pytest.mark.parametrize(
    ("settings", "ending"),
    [
        ({}, "and is worth more to someone else."),
        ({"visit_budget": HELD}, "but the budget is spent."),
        ({"most_visits": 2}, "Nobody may have more than 2 visits in all."),
        ({"spacing_days": 300}, "No open day is left for a further visit."),
        ({"weekly_capacity": 0}, "but the weeks when it would help are full."),
    ],
)
def test_the_reason_names_what_stands_in_the_way_of_another_visit(settings, ending):
    schedule = small.replanned(small.schedule().project.with_settings(**settings))
    assert any(reasons(schedule, id)[1].endswith(ending) for id in schedule.by_id)
    if settings:
        assert not any("someone else" in reasons(schedule, id)[1] for id in schedule.by_id)


def test_the_reason_says_where_the_effect_of_a_first_visit_comes_from():
    unvisited = plan(people.project(3, 14).with_settings(visit_budget=21))
    assert any("from published results" in said for said in reasons(unvisited, "P000"))
    visited = reasons(small.schedule(), small.most_visited().id)
    assert not any("no visit yet" in said for said in visited)


def test_someone_withdrawn_has_only_that_reason():
    schedule = small.replanned(person_edits.withdraw(small.schedule().project, "P000"))
    assert reasons(schedule, "P000") == ["Withdrawn."]


def test_each_aim_does_better_by_its_own_measure(sample_schedule):
    people, weight = sample_schedule.budget_curve(), other_aim_curve(sample_schedule)
    said = compare_aims(people, weight, sample_schedule.project.settings.budget)
    successes, loss, other_successes, other_loss = map(float, re.findall(r"\d+\.\d+", said))
    assert successes == pytest.approx(sample_schedule.expected_successes, abs=0.1)
    assert successes > other_successes
    assert loss < other_loss


def test_words_for_numbers():
    assert (spelt(1, "visit"), spelt(12, "visit")) == ("One visit", "12 visits")
    assert (signed(-0.04), signed(-1.26), signed(1200, 0)) == ("0.0", "−1.3", "+1,200")
    assert (points(0.396, 0.214), points(0.5, 0.501)) == ("19 points", "less than a point")
