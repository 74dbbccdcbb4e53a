from datetime import timedelta

from hypothesis import given
from hypothesis import strategies as st

from ba_desktop.clinic.attendance.timetable import Timetable, core_sessions
from ba_desktop.clinic.records.project import Project
from ba_desktop.files.programme_templates import templates
from tests.classes import FIRST, PROGRAMME, day


def enrolled(*starts, programme=PROGRAMME, **fields):
    project = Project().with_programme(programme)
    for number, start in enumerate(starts):
        project = project.with_participant(f"P{number:02}", start=start, **fields)
    return project


def dates(project, id="P00"):
    start = project.participant(id).start
    return [session.day for session in Timetable.of(project, day(0)).sessions(project, id, start)]


def test_a_class_meets_from_its_earliest_members_start():
    project = enrolled(day(2), day(0), class_name="A")
    assert dates(project, "P01") == [day(week) for week in (0, 1, 2, 3, 4, 5, 9, 13)]
    assert dates(project, "P00") == dates(project, "P01")[2:]


def test_those_who_start_from_one_monday_to_sunday_form_a_class_until_its_seats_run_out():
    project = enrolled(*[day(0, -1)] * 15, day(0), day(0, 5), day(0, 6), day(0, -2))
    classes = Timetable.of(project, day(0)).classes.values()
    assert sorted((group.start, len(group.members)) for group in classes) == [
        (day(0, -2), 1),
        (day(0, -1), 15),
        (day(0), 2),
        (day(0, 6), 1),
    ]


def test_classes_that_staff_set_up_take_those_who_start_in_their_week():
    project = enrolled(day(0), day(0), day(0, 2), day(1))
    project = project.with_class("Tue", start=day(0), seats=2).with_class("Thu", start=day(0, 2))
    class_of = Timetable.of(project, day(1)).class_of
    assert [class_of[id].name for id in sorted(class_of)] == [
        "Tue",
        "Tue",
        "Thu",
        "Week of 13 Jan 2025",
    ]


def test_a_named_class_is_never_split():
    (only,) = Timetable.of(enrolled(*[FIRST] * 20, class_name="A"), FIRST).classes.values()
    assert len(only.members) == 20


def test_a_closed_date_pushes_on_only_the_sessions_that_it_runs_into():
    project = enrolled(FIRST).with_settings(closed_dates=(day(2), day(3), day(9, 1)))
    assert dates(project) == [day(week) for week in (0, 1, 4, 5, 6, 7, 9, 13)]


def test_moving_or_cancelling_a_session_leaves_the_others():
    project = enrolled(FIRST, class_name="A").with_class("A", moved={1: None, 2: day(3, 1)})
    assert dates(project) == [day(0), day(3), day(3, 1), day(4), day(5), day(9), day(13)]


def test_one_to_one_care_runs_from_each_persons_own_start():
    project = enrolled(day(0), day(0, 2), programme=templates()[2])
    assert dates(project, "P01") == [day(week, 2) for week in range(0, 49, 4)]
    assert not Timetable.of(project, day(0)).classes


@given(st.sets(st.integers(0, 16).map(day)))
def test_each_session_takes_the_first_open_week_that_is_left(closed):
    open_days = [when for when in map(day, range(16)) if when not in closed]
    expected = []
    for week in PROGRAMME.core_weeks("class"):
        after = expected[-1] if expected else FIRST - timedelta(1)
        expected += [when for when in open_days if when >= day(week) and when > after][:1]
    assert [session.day for session in core_sessions(PROGRAMME, FIRST, closed, {})] == expected
