"""The workbook of a programme with classes, calls and money, there and back."""

import random
import shutil
from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import load_workbook

from ba_desktop.clinic.appointments.states import contacts_of
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.summary.totals import Totals
from ba_desktop.files.exports.workbook import write_schedule
from ba_desktop.files.exports.workbook.review import apply_changes, review_workbook
from tests.two_classes import CALL, NEXT_SESSION, VISIT, two_classes
from tests.workbooks import Editor, table

TODAY, DAY, WEEK = date(2025, 1, 31), timedelta(1), timedelta(7)


@pytest.fixture(scope="module")
def schedule():
    return plan(two_classes())


@pytest.fixture(scope="module")
def exported(schedule, tmp_path_factory):
    write_schedule(schedule, path := tmp_path_factory.mktemp("classes") / "s.xlsx")
    return path


@pytest.fixture
def path(exported, tmp_path):
    return shutil.copy(exported, tmp_path / "s.xlsx")


def imported(path, schedule):
    """The project as it then stands, and the review. Importing again must change nothing."""
    review = review_workbook(path, schedule.project, TODAY, schedule)
    project = apply_changes(schedule.project, review.advised)
    assert not review_workbook(path, project, TODAY).advised
    return forecast(project, previous=schedule), review


def contacts(schedule, id, first=NEXT_SESSION, last=TODAY):
    found = (entry for entry in contacts_of(schedule, id) if entry.state != "Not available")
    return [
        (entry.day, entry.kind, str(entry.state)) for entry in found if first <= entry.day <= last
    ]


def session_days(schedule, name):
    return [session.day for session in schedule.timetable.classes[name].sessions][3:]


def test_every_contact_is_listed_with_its_kind_and_class(exported, schedule):
    rows = table(exported, "Visits")
    assert {(row["Participant"], row["Date"].date(), row["Type"]) for row in rows} == {
        (outlook.id, day, kind)
        for outlook in schedule.outlooks
        for day, kind, _ in outlook.contacts
    }
    assert {(row["Class"], row["Coach"]) for row in rows} == {
        ("Tuesday", "Dana"),
        ("Thursday", "Luis"),
    }
    assert [row["Type"] for row in rows if row["Reason"]] == ["call", "visit"]


def test_a_week_shows_both_a_class_and_a_call(exported):
    ann = table(exported, "Weeks")[0]
    assert ann[datetime(2025, 1, 20)] == "class attended"
    assert ann[datetime(2025, 1, 27)] == "class Tue 28\ncall booked 30"


def test_classes_have_a_row_for_each_session(exported):
    rows = [row for row in table(exported, "Classes") if row["Class"] == "Tuesday"]
    assert [row["Attended"] for row in rows] == [3, 3, 3, 0, 0, 0, 0, 0]
    assert (rows[3]["Date"].date(), rows[3]["Time"]) == (NEXT_SESSION, time(10))


def test_the_summary_has_the_money_the_totals_and_every_caution(tmp_path):
    project = person_edits.withdraw(two_classes(), "F").with_participant("B", age_years=17)
    schedule = plan(project.with_class("Tuesday", seats=2))
    write_schedule(schedule, path := tmp_path / "s.xlsx")
    rows = {row[0]: row[1:4] for row in load_workbook(path)["Summary"].values}
    lines = "Budget", "Spent", "Sessions to come", "Extra calls and visits", "Unused"
    assert [rows[name][0] for name in lines] == [1745, 6 * 10 + 6 * 100, 10 * 100, 20 + 60, 5]
    assert "5 GBP is left unused, which is less than one call costs." in rows
    assert (rows["Participants"][0], rows["Still attending"][0]) == (6, 5)
    assert rows["Expected to reach 5%, final"][:2] == (
        pytest.approx(schedule.expected_successes),
        Totals.of(schedule).successes_range_text,
    )
    assert (rows["class"], rows[datetime(2025, 1, 20)]) == ((6, 10, 0), (2, 0, 0))
    assert {"The class “Tuesday” has 3 people for 2 seats.", "Under 18: B."} <= rows.keys()
    people = {row["Participant"]: row for row in table(path, "Forecasts")}
    assert (people["B"]["Note"], people["F"]["Forecast weight (kg)"]) == ("Under 18", None)
    assert people["F"]["Loss so far"] == pytest.approx(100 * 0.8 / 90)


def test_an_untouched_workbook_changes_nothing(exported, schedule):
    review = review_workbook(exported, schedule.project, TODAY, schedule)
    assert (review.changes, review.problems, review.notices) == ([], [], [])


def test_a_register_and_a_call_come_back_with_their_kinds(path, schedule):
    with Editor(path) as book:
        book.change("A", NEXT_SESSION, status="Attended", weight=88.6)
        book.change("A", CALL, status="Attended")
        book.change("B", NEXT_SESSION, status="Missed")
        book.change("C", NEXT_SESSION, status="Attended", date=CALL)
        book.change("D", VISIT, type="Phone", date=VISIT + DAY)
        book.add(participant="E", date=TODAY, type="visit", status="Attended")
        for sheet in ("Visits", "Classes"):
            book.shuffle(random.Random(0), sheet)
    after, review = imported(path, schedule)
    assert not review.problems
    assert contacts(after, "A") == [(NEXT_SESSION, "class", "Attended"), (CALL, "call", "Attended")]
    assert contacts(after, "B") == [(NEXT_SESSION, "class", "Missed")]
    assert contacts(after, "C") == [(NEXT_SESSION, "class", "Missed"), (CALL, "class", "Attended")]
    assert contacts(after, "D", VISIT, VISIT + DAY) == [(VISIT + DAY, "call", "Booked by you")]
    assert after.cost_spent == 660 + 2 * 100 + 20 + 60


def test_a_call_on_the_day_of_a_session_is_kept_beside_it(path, schedule):
    with Editor(path) as book:
        book.change("A", NEXT_SESSION, status="Attended")
        book.change("A", CALL, status="Attended", date=NEXT_SESSION)
    after, _ = imported(path, schedule)
    assert contacts(after, "A") == [
        (NEXT_SESSION, "call", "Attended"),
        (NEXT_SESSION, "class", "Attended"),
    ]


@pytest.mark.parametrize("typed", [{"status": "Cancelled"}, {"date": CALL}])
def test_taking_a_call_off_the_day_of_a_session_leaves_the_session(schedule, tmp_path, typed):
    shared = plan(
        person_edits.move_visit(schedule.project, "A", CALL, NEXT_SESSION), previous=schedule
    )
    shared = plan(person_edits.release_visit(shared.project, "A", CALL), previous=shared)
    write_schedule(shared, path := tmp_path / "s.xlsx")
    with Editor(path) as book:
        book.type(book.row_of("call", NEXT_SESSION), **typed)
    after, _ = imported(path, shared)
    assert contacts(after, "A", last=NEXT_SESSION) == [(NEXT_SESSION, "class", "Booked")]


def test_a_kind_is_changed_in_place(path, schedule):
    with Editor(path) as book:
        book.change("D", VISIT, type="call")
    after, review = imported(path, schedule)
    assert review.changes[0].text == "Book the call on Mon 3 Feb 2025, in place of a visit"
    assert plan(after.project, previous=after).by_id["D"].extras[VISIT] == "call"


def test_sessions_are_moved_and_cancelled_for_the_whole_class(path, schedule):
    tuesdays, thursdays = session_days(schedule, "Tuesday"), session_days(schedule, "Thursday")
    with Editor(path) as book:
        for number, day in enumerate(tuesdays, start=4):
            book.session("Tuesday", number, date=day + WEEK)
        book.session("Thursday", 8, status="Cancelled")
    after, review = imported(path, schedule)
    assert not review.problems
    assert session_days(after, "Tuesday") == [day + WEEK for day in tuesdays]
    assert session_days(after, "Thursday") == thursdays[:-1]


def test_the_register_of_a_moved_session_goes_to_its_new_day(path, schedule):
    with Editor(path) as book:
        book.session("Tuesday", 4, date=NEXT_SESSION + DAY)
        book.change("B", NEXT_SESSION, date=NEXT_SESSION + DAY, status="Attended")
        book.change("C", NEXT_SESSION, status="Attended")
    after, review = imported(path, schedule)
    assert contacts(after, "B") == [(NEXT_SESSION + DAY, "class", "Attended")]
    assert "no longer on that day" in review.changes[-1].doubt


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (lambda book: book.change("B", NEXT_SESSION, date=CALL), "for the whole class"),
        (lambda book: book.change("B", NEXT_SESSION, type="call"), "for the whole class"),
        (lambda book: book.change("A", CALL, type="text"), "“text” is not a type of"),
        (lambda book: book.change("A", CALL, type="class"), "cannot be added"),
        (lambda book: book.add(participant="B", date=VISIT), "has no type"),
        (lambda book: book.change("B", NEXT_SESSION, **{"class": "Thursday"}), "Classes page"),
        (lambda book: book.session("Tuesday", 3, status="Cancelled"), "3 people came"),
        (lambda book: book.session("Tuesday", 4, date=NEXT_SESSION + WEEK), "already meets"),
        (lambda book: book.session("Tuesday", 4, date=None), "has no date"),
        (lambda book: book.session("Tuesday", 4, status="Attended"), "mark who came"),
        (lambda book: book.book["Classes"].delete_rows(2), "session 1 of Thursday"),
        (lambda book: book.book["Classes"].delete_cols(1), "was not found"),
        (lambda book: book.book["Weeks"].cell(2, 9, "call held"), "not read"),
    ],
)
def test_what_cannot_be_done_is_explained(path, schedule, edit, said):
    with Editor(path) as book:
        edit(book)
    review = review_workbook(path, schedule.project, TODAY)
    assert not review.changes
    assert said in review.problems[0].text


def test_one_day_cannot_be_both_held_and_missed(path, schedule):
    with Editor(path) as book:
        book.change("A", NEXT_SESSION, status="Missed")
        book.change("A", CALL, status="Attended", date=NEXT_SESSION)
    review = review_workbook(path, schedule.project, TODAY)
    assert (len(review.changes), len(review.problems)) == (0, 2)


def test_a_kind_is_not_guessed_for_a_contact_that_was_held(path, schedule):
    with Editor(path) as book:
        book.add(participant="B", date=CALL, status="Attended")
    (change,) = review_workbook(path, schedule.project, TODAY).changes
    assert "has no type" in change.doubt
