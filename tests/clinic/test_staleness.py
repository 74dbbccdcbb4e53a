from datetime import timedelta

import pytest

from ba_desktop.clinic.appointments.plan_changes import VisitChange, changed_goals, visit_changes
from ba_desktop.clinic.appointments.staleness import accept, changed_since, is_accepted
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.errors import InputError
from tests import people, small
from tests.small import AS_OF, monday


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda old: person_edits.add_note(old, "P001", "Rang", AS_OF), []),
        (lambda old: old.with_settings(weight_unit="lb"), []),
        (lambda old: old.model_copy(update={"name": "Spring"}), []),
        (lambda old: old.with_import(old.log), []),
        (lambda old: accept(small.schedule(), old, AS_OF), []),
        (lambda old: old.with_settings(visit_budget=30), ["the budget"]),
        (lambda old: old.with_settings(days=100, seed=1), ["the programme", "the settings"]),
        (lambda old: old.with_import(people.project_of(("P001", 41, 80)).log), ["the logs"]),
        (lambda old: old.with_import(old.log, [Participant(id="New")]), ["the roster"]),
        (lambda old: person_edits.enter_weight(old, "P001", AS_OF, 80), ["weigh-ins"]),
        (lambda old: person_edits.pin_visit(old, "P001", monday(1)), ["visits set by hand"]),
        (lambda old: person_edits.withdraw(old, "P001"), ["participants' details"]),
    ],
)
def test_only_what_a_plan_depends_on_makes_it_stale(edit, expected):
    assert changed_since(small.schedule(), edit(small.schedule().project)) == expected


def test_accepting_gives_people_their_visits_and_goals():
    schedule, outlook = small.schedule(), small.most_visited()
    accepted = accept(schedule, schedule.project, AS_OF)
    assert is_accepted(schedule, accepted)
    assert not is_accepted(schedule, schedule.project)
    assert accepted.appointments(outlook.id) == list(outlook.visits)
    assert accepted.given_goals(outlook.id) == list(outlook.goals)
    assert changed_goals(accepted.accepted[-1], schedule) == []


def test_a_stale_plan_cannot_be_accepted():
    with pytest.raises(InputError, match="the budget"):
        accept(small.schedule(), small.schedule().project.with_settings(visit_budget=1), AS_OF)


def test_changes_list_future_visits_that_differ_and_nothing_else():
    schedule, found = small.schedule(), small.most_visited()
    before = {outlook.id: outlook.visits for outlook in schedule.outlooks}
    before[found.id] = (AS_OF - timedelta(4), *found.visits[1:], monday(12))
    assert visit_changes(before, schedule) == [
        VisitChange(found.id, found.visits[:1], (monday(12),))
    ]


def test_a_lower_cap_changes_everyones_next_goal():
    capped = small.replanned(small.schedule().project.with_settings(goal_cap_steps=1000))
    assert changed_goals(small.schedule().accept(AS_OF), capped) == list(capped.by_id)


@pytest.mark.parametrize(
    ("added", "dropped", "words"),
    [
        ([0], [], "Adds 17 Feb"),
        ([], [0, 1], "Drops 17 Feb and 24 Feb"),
        ([1, 2], [0], "17 Feb moves to 24 Feb; adds 3 Mar"),
    ],
)
def test_a_change_in_words(added, dropped, words):
    assert str(VisitChange("A", tuple(map(monday, added)), tuple(map(monday, dropped)))) == words
