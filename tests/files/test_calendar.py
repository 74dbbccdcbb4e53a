import shutil
import time
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.plan import plan
from ba_desktop.core.errors import InputError
from ba_desktop.files.exports.calendar import write_calendar
from ba_desktop.files.sources import read_project
from tests import year_class
from tests.calendars import CalendarApp, events_in
from tests.people import project_of
from tests.two_classes import TUESDAY, two_classes

RELEASE = Path(__file__).parents[1] / "fixtures" / "release_1"

FIRST, SECOND = date(2025, 1, 27), date(2025, 2, 10)
NOW = datetime(2025, 1, 26, 9, tzinfo=UTC)


@pytest.fixture
def pinned():
    project = project_of(("A", 0, 90), ("A", 20, 89)).with_settings(visit_budget=2, most_visits=2)
    return project.with_participant("A", pinned=(FIRST, SECOND))


@pytest.fixture
def elsewhere(tmp_path_factory):
    """A file in a folder of its own, from which no earlier export can be seen."""
    return lambda: tmp_path_factory.mktemp("folder") / "v.ics"


def export(project, path, minutes=0):
    write_calendar(plan(project), path, now=NOW + timedelta(minutes=minutes))
    return events_in(path)


def without_the_first(project):
    return person_edits.forbid_visit(project, "A", FIRST).with_settings(visit_budget=1)


def visits_in(schedule):
    people = schedule.outlooks
    return sorted(
        (day, f"Visit: {person.id}")
        for person in people
        for day in person.case.held + person.visits
    )


def test_each_visit_is_an_all_day_event(sample_schedule, tmp_path):
    write_calendar(sample_schedule, tmp_path / "v.ics", now=NOW)
    events = events_in(tmp_path / "v.ics")
    assert CalendarApp(events).shown == visits_in(sample_schedule)
    assert all(event["DTEND"] - event["DTSTART"] == timedelta(1) for event in events.values())
    assert all("synthetic" in event["DESCRIPTION"] for event in events.values())
    assert {event["DTSTAMP"] for event in events.values()} == {"20250126T090000Z"}


def test_a_moved_visit_updates_its_event(pinned, elsewhere):
    before = export(pinned, elsewhere())
    after = export(person_edits.move_visit(pinned, "A", FIRST, date(2025, 1, 29)), elsewhere(), 1)
    assert list(after) == list(before)
    assert CalendarApp(before, after).days == [date(2025, 1, 29), SECOND]


@pytest.mark.parametrize("minutes", [0, -(10**6)])
def test_an_update_is_taken_whatever_the_clock_says(pinned, tmp_path, minutes):
    before = export(pinned, tmp_path / "v.ics")
    after = export(without_the_first(pinned), tmp_path / "v.ics", minutes)
    assert CalendarApp(before, after).days == [SECOND]


@pytest.mark.parametrize("held", [True, False])
def test_ids_last_as_the_weeks_go_by(pinned, elsewhere, held):
    before = export(pinned, elsewhere())
    later = person_edits.enter_weight(
        person_edits.mark_visit(pinned, "A", FIRST, held), "A", FIRST, 89
    )
    days = CalendarApp(before, export(later, elsewhere(), 1)).days
    assert (days.count(FIRST), days.count(SECOND)) == (held, 1)


def test_a_cancellation_reaches_a_calendar_that_skipped_an_export(pinned, tmp_path):
    first = export(pinned, tmp_path / "one.ics")
    export(without_the_first(pinned), tmp_path / "two.ics", 1)
    third = export(without_the_first(pinned), tmp_path / "three.ics", 2)
    assert CalendarApp(first, third).days == [SECOND]


def test_a_visit_that_an_accepted_plan_had_is_cancelled(pinned, elsewhere):
    accepted = pinned.model_copy(update={"accepted": (plan(pinned).accept(NOW.date()),)})
    before = export(accepted, elsewhere())
    after = export(without_the_first(accepted), elsewhere(), 1)
    assert CalendarApp(before, after).days == [SECOND]


@pytest.mark.parametrize("name", ["v.ics", "another.ics"])
@pytest.mark.parametrize(
    "change",
    [
        lambda project: project.with_participant("A", start=date(2025, 1, 1)),
        lambda project: person_edits.enter_weight(project, "A", date(2024, 12, 28), 91),
        lambda project: project.with_participant("A", start=date(2025, 1, 8)).changed(name="New"),
    ],
)
def test_ids_outlast_a_change_of_first_date(pinned, tmp_path, change, name):
    before = export(pinned, tmp_path / "v.ics")
    for minutes in (1, 2):
        after = export(change(pinned), tmp_path / name, minutes)
        assert after.keys() == before.keys()
        assert CalendarApp(before, after).days == [FIRST, SECOND]


def test_with_an_identity_ids_outlast_a_new_start_in_any_folder(elsewhere):
    project = two_classes().changed(identity="first").with_settings(budget=2500)
    later = project.with_class("Tuesday", start=TUESDAY + timedelta(1))
    before, after = export(project, elsewhere()), export(later, elsewhere(), 1)
    assert CalendarApp(before).shown != CalendarApp(after).shown
    assert CalendarApp(before, after).shown == CalendarApp(after).shown


def test_two_projects_alike_but_for_their_identity_share_no_event(pinned, tmp_path):
    first, second = (export(pinned.changed(identity=name), tmp_path / "v.ics") for name in "ab")
    assert not first.keys() & second.keys()


def test_putting_off_the_start_of_people_not_yet_weighed_doubles_nothing(tmp_path):
    def starting(week):
        project = year_class.project(*year_class.came("A", [0]), budget=10_000)
        for id in "BCD":
            project = project.with_participant(id, class_name="Late", start=year_class.week(week))
        return export(project, tmp_path / "v.ics", week)

    before, after = starting(4), starting(5)
    assert before.keys() <= after.keys()
    assert CalendarApp(before, after).shown == CalendarApp(after).shown


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="Windows cannot change a process's zone")
def test_a_class_keeps_its_hour_when_the_clocks_change(tmp_path, monkeypatch):
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", "CST6CDT,M2.1.0,M11.1.0")  # Summer time begins on 2 February.
            time.tzset()
            export(two_classes(), tmp_path / "v.ics")
    finally:
        time.tzset()
    lines = (tmp_path / "v.ics").read_text().splitlines()
    assert {"DTSTART:20250128T160000Z", "DTSTART:20250204T150000Z"} <= {*lines}


def test_someone_whose_id_has_changed_is_not_shown_twice(pinned, tmp_path):
    def with_second(id):
        both = pinned.with_import(project_of((id, 0, 80)).log).with_settings(visit_budget=3)
        return person_edits.pin_visit(both, id, FIRST)

    app = CalendarApp(*(export(with_second(id), tmp_path / "v.ics") for id in ("b", "B")))
    assert app.shown == [(FIRST, "Visit: A"), (FIRST, "Visit: B"), (SECOND, "Visit: A")]


def test_another_cohort_with_the_same_ids_keeps_its_events(tmp_path):
    def cohort(late, kg):
        rows = [(id, day, kg + n) for n, id in enumerate("ABC") for day in range(late, 21)]
        return project_of(*rows).with_settings(visit_budget=3, least_visits=1)

    first, second = (
        export(cohort(7, 80), tmp_path / "v.ics"),
        export(cohort(0, 90), tmp_path / "v.ics"),
    )
    assert len(CalendarApp(first, second).shown) == 6


@pytest.mark.parametrize("beside", [True, False])
def test_a_calendar_from_the_first_release_is_updated(tmp_path, beside):
    project = read_project([RELEASE / "accepted.baproj"])
    project = person_edits.withdraw(project.with_settings(visit_budget=70), "S01")
    if beside:
        shutil.copy(RELEASE / "visits.ics", tmp_path / "Old.ics")
        project = project.with_participant("S02", start=date(2026, 10, 20))
    schedule, now = plan(project), datetime(2026, 12, 20, tzinfo=UTC)
    write_calendar(schedule, tmp_path / "v.ics", now=now)
    old, new = events_in(RELEASE / "visits.ics", strict=False), events_in(tmp_path / "v.ics")
    assert len(CalendarApp(old).shown) > len(visits_in(schedule))
    assert CalendarApp(old, new).shown == visits_in(schedule)


def test_a_class_has_one_timed_event_for_each_session(tmp_path):
    shown = CalendarApp(events := export(two_classes(), tmp_path / "v.ics")).shown
    ten = datetime(2025, 1, 7, 10)
    assert [event for event in shown if "Tuesday" in event[1]] == [
        (ten + timedelta(weeks=week), f"Tuesday: session {week + 1}") for week in range(8)
    ]
    lengths = {event["SUMMARY"]: event["DTEND"] - event["DTSTART"] for event in events.values()}
    assert lengths["Tuesday: session 1"] == timedelta(minutes=75)
    assert lengths["Thursday: session 1"] == lengths["Call: Ann (A)"] == timedelta(1)
    assert len(shown) == 8 + 8 + 2


def test_a_class_is_moved_cancelled_and_renamed_without_doubles(tmp_path):
    project, moved_to = two_classes(), TUESDAY + timedelta(weeks=5, days=1)
    changed = project.with_class("Tuesday", moved={5: moved_to, 6: None})
    changed = changed.with_settings(budget=project.settings.budget - 100)
    for id in "DEF":
        changed = changed.with_participant(id, class_name="Late")
    changed = changed.changed(classes={"Tuesday": changed.classes["Tuesday"]})
    before, after = (export(version, tmp_path / "v.ics") for version in (project, changed))
    shown = CalendarApp(before, after).shown
    assert shown == CalendarApp(after).shown
    assert (datetime(2025, 2, 12, 10), "Tuesday: session 6") in shown
    assert len(shown) == 7 + 8 + 2


@pytest.mark.parametrize("name", [r"A\Nb\nc\\", "王, Li;" * 30, 'Ann "x": \\,', "é" * 80])
def test_names_stay_as_they_are(pinned, tmp_path, name):
    named = pinned.with_participant("A", name=name).changed(name=name)
    texts = {(e["SUMMARY"], e["DESCRIPTION"]) for e in export(named, tmp_path / "v.ics").values()}
    assert texts == {(f"Visit: {name} (A)", name)}


@pytest.mark.parametrize("kept", [70, -40])
def test_a_damaged_file_is_replaced_and_a_name_cannot_end_an_event(pinned, tmp_path, kept):
    export(pinned, path := tmp_path / "v.ics")
    path.write_bytes(path.read_bytes()[:kept] + b"\xff\x00")
    events = export(pinned.with_participant("A", name="Li\r\nEND:VEVENT"), path)
    assert [event["SUMMARY"] for event in events.values()] == ["Visit: Li  END:VEVENT (A)"] * 2


def test_a_calendar_is_never_empty(tmp_path):
    with pytest.raises(InputError, match="no calendar to write"):
        export(project_of(("A", 0, 90)).with_settings(visit_budget=0), tmp_path / "v.ics")
