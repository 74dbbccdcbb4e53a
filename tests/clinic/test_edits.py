from datetime import timedelta

import pytest

from ba_desktop.clinic.appointments.states import Visit, contacts_of
from ba_desktop.clinic.cases import cases
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.progress.weigh_ins import WeighInSource, weigh_ins
from ba_desktop.core.errors import InputError
from tests import people, small
from tests.people import MONDAY
from tests.small import AS_OF, monday


@pytest.fixture
def project():
    return small.schedule().project


def test_a_moved_visit_is_planned_on_its_new_day_and_not_its_old(project):
    outlook = small.most_visited()
    moved = small.replanned(
        person_edits.move_visit(project, outlook.id, outlook.visits[0], monday(10))
    )
    assert monday(10) in moved.by_id[outlook.id].visits
    assert outlook.visits[0] not in moved.by_id[outlook.id].visits


def test_a_day_is_pinned_or_forbidden_but_never_both(project):
    forbidden = person_edits.forbid_visit(
        person_edits.pin_visit(project, "P000", monday(1)), "P000", monday(1)
    )
    pinned = person_edits.pin_visit(forbidden, "P000", monday(1))
    released = person_edits.release_visit(pinned, "P000", monday(1))
    states = [edited.participant("P000") for edited in (forbidden, pinned, released)]
    assert [(len(person.pinned), len(person.forbidden)) for person in states] == [
        (0, 1),
        (1, 0),
        (0, 0),
    ]


def test_a_visit_cannot_be_pinned_in_the_past(project):
    with pytest.raises(InputError, match="mark it as attended"):
        person_edits.pin_visit(project, "P000", AS_OF)


def test_a_mark_stands_over_the_log_until_it_is_taken_back(project):
    day = MONDAY + timedelta(14)
    missed = person_edits.mark_visit(project, "P000", day, held=False)
    assert day in cases(missed, AS_OF)[0].missed
    assert day in cases(person_edits.mark_visit(missed, "P000", day, None), AS_OF)[0].held


def test_an_impossible_weight_is_refused_in_the_users_unit(project):
    with pytest.raises(InputError, match=r"cannot have weighed 17\.6 lb"):
        person_edits.enter_weight(project.with_settings(weight_unit="lb"), "P000", AS_OF, 8.0)


def test_weigh_ins_say_where_each_came_from():
    project = people.project_of(*(("A", day, 8.0 if day == 3 else 80.0) for day in range(6)))
    for day, kg in ((1, 79.0), (2, None), (6, 78.0), (7, 77.0)):
        project = person_edits.enter_weight(project, "A", MONDAY + timedelta(day), kg)
    project = person_edits.restore_weight(project, "A", MONDAY + timedelta(4))
    project = project.with_settings(as_of=MONDAY + timedelta(6))
    found = weigh_ins(cases(project, project.as_of)[0], project)[::-1]
    assert [(weigh_in.kg, weigh_in.source) for weigh_in in found] == [
        (80, WeighInSource.LOGGED),
        (79, WeighInSource.CORRECTED),
        (80, WeighInSource.SET_ASIDE),
        (8, WeighInSource.IMPLAUSIBLE),
        (80, WeighInSource.LOGGED),
        (80, WeighInSource.LOGGED),
        (78, WeighInSource.TYPED),
        (77, WeighInSource.OUTSIDE),
    ]


def test_a_visit_goes_from_proposed_to_booked_to_unmarked_to_held(project):
    outlook = small.most_visited()
    day = outlook.visits[0]
    booked = project.model_copy(update={"accepted": (small.schedule().accept(AS_OF),)})
    passed = booked.with_settings(as_of=day)
    held = person_edits.mark_visit(passed, outlook.id, day, held=True)

    def state(stage):
        entries = contacts_of(small.schedule(), outlook.id, stage)
        return next((entry.state for entry in entries if entry.day == day), None)

    states = list(map(state, (project, booked, passed, held)))
    assert states == [Visit.PROPOSED, Visit.BOOKED, Visit.UNMARKED, Visit.HELD]
    assert state(person_edits.forbid_visit(passed, outlook.id, day)) is None


def test_notes_are_added_and_removed_by_position(project):
    for text in ("first", " second "):
        project = person_edits.add_note(project, "P000", text, AS_OF)
    kept = person_edits.remove_note(project, "P000", 0).participant("P000").notes
    assert [note.text for note in kept] == ["second"]
