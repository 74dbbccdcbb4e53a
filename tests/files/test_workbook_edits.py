"""The workbook's way back. The data end on Sunday 26 January; visits are pinned or on Mondays."""

import random
import shutil
import subprocess
from dataclasses import replace
from datetime import date, time, timedelta

import pytest

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.plan import plan
from ba_desktop.core.errors import InputError
from ba_desktop.files.exports.workbook import write_schedule
from ba_desktop.files.exports.workbook.review import apply_changes, review_workbook
from tests.people import project_of
from tests.workbooks import Editor

IDS = ["007", "=1+1", "A", "B", "bell\x07_x0041_"]
FIRST, SECOND, THIRD = date(2025, 1, 27), date(2025, 2, 3), date(2025, 2, 10)
TODAY = date(2025, 1, 29)
DAY = timedelta(1)


def cohort(kg=90):
    rows = [(id, day, kg, 6000) for id in IDS for day in (0, 10, 20)]
    people = project_of(*rows).with_participant("A", name="Ann").with_participant("B", name="Bo")
    return people.with_settings(visit_budget=10, days=60)


@pytest.fixture(scope="module")
def schedule():
    """Everyone is booked for the first and second Mondays, and B's first is pinned."""
    accepted = plan(cohort()).accept(TODAY).changed(visits=dict.fromkeys(IDS, (FIRST, SECOND)))
    booked = cohort().model_copy(update={"accepted": (accepted,)})
    return plan(person_edits.pin_visit(booked, "B", FIRST))


@pytest.fixture
def path(schedule, tmp_path):
    write_schedule(schedule, tmp_path / "s.xlsx")
    return tmp_path / "s.xlsx"


def imported(path, project):
    review = review_workbook(path, project, TODAY)
    return apply_changes(project, review.advised), review


def a_week_of_edits(path):
    with Editor(path) as book:
        book.change("007", FIRST, status="Attended", weight=88.4)
        book.change("=1+1", FIRST, status="Missed", note="Rang in sick")
        book.change("A", FIRST, date=FIRST + DAY, status="Attended")
        book.change("A", SECOND, date=SECOND + 2 * DAY)
        book.change("B", FIRST, status="Planned")
        book.change("B", SECOND, status="Cancelled")
        book.change("007", SECOND, status="Booked")
        book.add(date=THIRD, participant="B")
        book.type(6, "Weigh-ins", date=FIRST, weight=89.5)


def by_hand(project):
    for edit, *arguments in [
        (person_edits.move_visit, "A", SECOND, SECOND + 2 * DAY),
        (person_edits.release_visit, "B", FIRST),
        (person_edits.forbid_visit, "B", SECOND),
        (person_edits.pin_visit, "007", SECOND),
        (person_edits.pin_visit, "B", THIRD),
        (person_edits.mark_visit, "007", FIRST, True),
        (person_edits.enter_weight, "007", FIRST, 88.4),
        (person_edits.mark_visit, "=1+1", FIRST, False),
        (person_edits.add_note, "=1+1", "Rang in sick", TODAY),
        (person_edits.forbid_visit, "A", FIRST),
        (person_edits.mark_visit, "A", FIRST + DAY, True),
        (person_edits.enter_weight, IDS[-1], FIRST, 89.5),
    ]:
        project = edit(project, *arguments)
    return project


def test_an_untouched_workbook_changes_nothing(path, schedule):
    review = review_workbook(path, schedule.project, TODAY, schedule)
    assert (review.changes, review.problems, review.notices) == ([], [], [])


def test_edits_come_back_as_if_made_by_hand_and_the_next_plan_keeps_them(path, schedule):
    a_week_of_edits(path)
    project, review = imported(path, schedule.project)
    assert not review.problems
    assert project == by_hand(schedule.project)
    after = plan(project).by_id
    assert SECOND + 2 * DAY in after["A"].visits
    assert THIRD in after["B"].visits
    assert SECOND not in after["B"].visits


def test_importing_twice_changes_nothing_more(path, schedule):
    a_week_of_edits(path)
    project, first = imported(path, schedule.project)
    _, second = imported(path, project)
    assert (second.changes, second.problems, second.already_made) == ([], [], len(first.changes))


@pytest.mark.parametrize("seed", range(4))
def test_the_order_of_rows_and_columns_does_not_matter(path, schedule, seed):
    a_week_of_edits(path)
    with Editor(path) as book:
        book.shuffle(random.Random(seed))
        book.book["Visits"].insert_rows(1, amount=seed + 1)
    project, review = imported(path, schedule.project)
    assert (project, review.problems) == (by_hand(schedule.project), [])


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_edits_survive_being_saved_by_libreoffice(path, schedule, tmp_path):
    a_week_of_edits(path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", path]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=200)
    project, review = imported(tmp_path / "saved" / path.name, schedule.project)
    assert (project, review.problems) == (by_hand(schedule.project), [])


def test_a_note_can_be_made_again_in_a_later_workbook(schedule, tmp_path):
    project = schedule.project
    for _ in range(2):
        write_schedule(replace(schedule, project=project), path := tmp_path / "s.xlsx")
        with Editor(path) as book:
            book.change("A", FIRST, note="Came late")
        project = imported(path, imported(path, project)[0])[0]
    assert [note.text for note in project.participant("A").notes] == ["Came late"] * 2


def test_a_run_of_visits_can_be_put_back_by_a_week(path, schedule):
    with Editor(path) as book:
        book.change("B", SECOND, date=THIRD)
        book.change("B", FIRST, date=SECOND)
    person = imported(path, schedule.project)[0].participant("B")
    assert (person.pinned, person.forbidden) == ((SECOND, THIRD), (FIRST,))


def test_a_copied_row_adds_a_visit(path, schedule):
    with Editor(path) as book:
        book.add(date=THIRD, participant="A", name="Ann", appointment=2, status="Planned")
    person = imported(path, schedule.project)[0].participant("A")
    assert (person.pinned, person.forbidden) == ((THIRD,), ())


def test_a_visit_moved_again_in_the_same_workbook_is_not_doubled(path, schedule):
    with Editor(path) as book:
        book.change("A", SECOND, date=SECOND + DAY)
    project, _ = imported(path, schedule.project)
    with Editor(path) as book:
        book.change("A", SECOND + DAY, date=THIRD)
    (change,) = review_workbook(path, project, TODAY).changes
    assert change.doubt == "It has been moved to Tue 4 Feb 2025 since the export."
    assert apply_changes(project, [change]).participant("A").pinned == (THIRD,)


@pytest.mark.parametrize(
    ("typed", "kg"),
    [("88,5", 88.5), (" 88.5 KG", 88.5), ("195 lbs", 88.45), ("13 st 13", 88.45), (88, 88)],
)
def test_weights_typed_as_text_are_understood(path, schedule, typed, kg):
    with Editor(path) as book:
        book.add("Weigh-ins", participant=7, date="Mon 27 Jan 2025", weight=typed)
    entered = imported(path, schedule.project)[0].participant("007").entered_weights_kg
    assert entered == {FIRST: pytest.approx(kg, abs=0.005)}


def test_weights_are_read_in_the_workbooks_unit_and_not_the_projects(schedule, tmp_path):
    write_schedule(plan(schedule.project.with_settings(weight_unit="lb")), tmp_path / "s.xlsx")
    with Editor(tmp_path / "s.xlsx") as book:
        book.change("A", FIRST, status="Attended", weight=200)
    person = imported(tmp_path / "s.xlsx", schedule.project)[0].participant("A")
    assert person.entered_weights_kg == {FIRST: pytest.approx(90.718, abs=0.001)}


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"date": "03/02/2025"}, "day first or month first"),
        ({"date": "next week"}, "is not a date"),
        ({"date": None}, "has no date"),
        ({"date": None, "status": "Cancelled", "weight": 89}, "has no date"),
        ({"date": date(2052, 1, 27)}, "outside the programme"),
        ({"date": date(2025, 1, 22)}, "Choose a later day, or mark it as attended"),
        ({"status": "maybe"}, "is not a status"),
        ({"status": "Attended", "weight": "heavy"}, "is not a weight"),
        ({"status": "Attended", "weight": "#N/A"}, "is not a weight"),
        ({"status": "Attended", "weight": 884}, "cannot have weighed 884.0 kg"),
        ({"status": "Attended", "weight": date(2025, 5, 8)}, "is not a weight"),
        ({"status": "Attended", "participant": "Z", "name": None}, "no participant “Z”"),
        ({"status": "Attended", "name": "Bo"}, "the name is that of B"),
    ],
)
def test_a_row_that_is_not_understood_is_named_and_the_rest_goes_in(path, schedule, typed, said):
    with Editor(path) as book:
        book.type(row := book.row_of("A", FIRST), **typed)
        book.change("007", FIRST, status="Missed")
    project, review = imported(path, schedule.project)
    assert said in dict(review.problems)[f"Visits, row {row}"]
    assert project == person_edits.mark_visit(schedule.project, "007", FIRST, False)


@pytest.mark.parametrize("seed", range(5))
def test_whatever_is_typed_the_advised_changes_settle_after_one_import(path, schedule, seed):
    rng = random.Random(seed)
    days = [FIRST + n * DAY for n in (-30, -3, 0, 1, 7, 14, 300)]
    junk = [None, True, -1, 0, 1e300, time(9), timedelta(2), " ", "#REF!", "31 Feb 2025", "Z"]
    sensible = {
        "date": days,
        "status": ["Attended", "missed", "Booked", "Planned", "Cancelled", "Not marked"],
        "weight": [89, 90.5, "14 st"],
        "participant": ["A", "B", 7, "new"],
        "appointment": [1, 2, 3],
        "note": ["Well", 5],
    }
    with Editor(path) as book:
        for name in rng.choices(list(sensible), k=30):
            values = junk if rng.random() < 0.2 else sensible[name]
            book.type(rng.randint(2, 14), **{name: rng.choice(values)})
    project, review = imported(path, schedule.project.with_participant("new"))
    assert review.changes
    assert imported(path, project)[0] == project


def test_what_is_not_read_is_never_ignored_in_silence(path, schedule):
    with Editor(path) as book:
        book.book["Visits"].delete_rows(book.row_of("A", SECOND))
        book.book["Visits"]["J1"], book.book["Visits"]["J2"] = "Room", 4
        book.book["Goals"]["D2"], book.book["Weeks"]["XFD300"] = 9999, "a slip"
        book.change("B", FIRST, weight=89)
        book.add("Weigh-ins", participant="B", date=FIRST, weight=88)
    project, review = imported(path, schedule.project)
    said = " ".join(f"{place}: {text}" for place, text in review.problems)
    assert project == schedule.project
    for words in ("left for A on 3 Feb", "“Room” is not read", "Goals: Changes", "another weight"):
        assert words in said


@pytest.mark.parametrize(
    ("day", "typed", "doubt"),
    [
        (FIRST, {"status": "Attended", "weight": 198}, "They weighed 90.0 kg"),
        (FIRST, {"weight": 89}, "status is not Attended"),
        (SECOND, {"status": "Attended"}, "has not come yet"),
        (FIRST, {"date": date(2025, 2, 14)}, "closed dates"),
    ],
)
def test_a_doubtful_edit_waits_to_be_ticked(path, schedule, day, typed, doubt):
    with Editor(path) as book:
        book.change("A", day, **typed)
    project = schedule.project.with_settings(closed_dates=(date(2025, 2, 14),))
    assert any(doubt in change.doubt for change in imported(path, project)[1].changes)


def test_a_move_that_would_push_a_booked_visit_away_waits_to_be_ticked(path, schedule):
    with Editor(path) as book:
        book.change("A", FIRST, date=FIRST + 3 * DAY)
    project, review = imported(path, schedule.project)
    (change,) = review.changes
    assert "visit on Mon 3 Feb 2025 would be moved" in change.doubt
    assert project == schedule.project
    assert SECOND not in plan(apply_changes(project, [change])).by_id["A"].visits


def test_a_visit_held_late_is_recorded_with_a_remark_on_the_next(path, schedule):
    with Editor(path) as book:
        book.change("A", FIRST, date=FIRST + DAY, status="Attended")
    (change,) = imported(path, schedule.project)[1].advised
    assert "visit on Mon 3 Feb 2025 would be moved" in change.remark


def test_an_added_visit_that_would_pass_the_maximum_names_the_booking_lost(path, schedule):
    with Editor(path) as book:
        book.add(date=THIRD, participant="A")
    (change,) = imported(path, schedule.project.with_settings(most_visits=2))[1].changes
    assert "3 Feb 2025 would be moved" in change.doubt
    assert "more than 2 visits" in change.doubt


@pytest.mark.parametrize("days_later", [1, 6, 7, 8])
def test_a_move_is_warned_of_exactly_when_the_next_plan_drops_a_booking(path, schedule, days_later):
    with Editor(path) as book:
        book.change("A", FIRST, date=FIRST + 2 * days_later * DAY)
    (change,) = review_workbook(path, schedule.project, TODAY, schedule).changes
    after = plan(apply_changes(schedule.project, [change]), previous=schedule)
    assert bool(change.doubt) == (SECOND not in after.by_id["A"].visits)


def test_the_preview_names_whose_booking_would_pay_for_an_added_visit(schedule, tmp_path):
    spent = plan(schedule.project.with_settings(keep_days=0), previous=schedule)
    spent = plan(spent.project.changed(accepted=(spent.accept(TODAY),)), previous=spent)
    write_schedule(spent, path := tmp_path / "s.xlsx")
    with Editor(path) as book:
        book.add(date=date(2025, 3, 5), participant="B")
    review = review_workbook(path, spent.project, TODAY, spent)
    after = plan(apply_changes(spent.project, review.changes)).by_id
    losers = [
        outlook for outlook in spent.outlooks if set(outlook.visits) - set(after[outlook.id].visits)
    ]
    assert losers
    named = [notice.rpartition(": ")[0] for notice in review.notices[1:]]
    assert named == [outlook.case.participant.label for outlook in losers]


def test_an_older_workbook_does_not_undo_later_work(path, schedule):
    with Editor(path) as book:
        book.change("A", FIRST, status="Attended", weight=89)
        book.change("007", FIRST, status="Attended")
        book.change("B", FIRST, date=THIRD)
    later = person_edits.forbid_visit(
        person_edits.mark_visit(schedule.project, "A", FIRST, False), "B", FIRST
    )
    later = person_edits.enter_weight(later, "A", FIRST, 89.9)
    project, review = imported(path, later)
    assert project == person_edits.mark_visit(later, "007", FIRST, True)
    assert "another version of the plan" in review.notices[0]


def test_another_projects_workbook_is_not_taken_on_trust(path):
    a_week_of_edits(path)
    with pytest.raises(InputError, match="none of its participants is in this project"):
        imported(path, project_of(("Z", 0, 90)))
    project, review = imported(path, cohort(kg=92))
    assert project == cohort(kg=92)
    assert "seems to come from another project" in review.notices[0]


def test_a_workbook_without_its_hidden_sheet_is_refused(path, schedule):
    with Editor(path) as book:
        del book.book["BA Desktop export"]
    with pytest.raises(InputError, match="Export the schedule again"):
        imported(path, schedule.project)
