"""A coach's own workbook goes in whole: the roster, the grid, minutes, calls and topics."""

from datetime import date, timedelta
from pathlib import Path

import pytest

from ba_desktop.clinic.attendance.class_register import ClassRegister, current_timetable
from ba_desktop.clinic.records.as_of import as_it_stood
from ba_desktop.clinic.records.measurements.readings import activity_minutes, logged
from ba_desktop.files.logs import Answers, read_logs
from ba_desktop.files.project.store import save_project
from ba_desktop.files.sources import read_project
from tests.year_class import PROGRAMME

from .short import short

RECORDS = Path(__file__).parents[2] / "fixtures" / "records"
DAYS = [date(2025, 3, 4) + timedelta(weeks=n) for n in range(4)]
SESSIONS = [f"Session {n}" for n in range(1, 5)]
TOPICS = ["Welcome", "Get active", "Track your food", "Weight goals"]
PEOPLE = [["A1", "Ann Lee", 200, 199, "A", 197.5], ["B2", "Bob Ray", 180, 179.5, 179, 178]]
GRID = {"Weights (lb)": [["", "", *SESSIONS], ["ID", "Name", *DAYS], *PEOPLE]}


def said(found):
    return " ".join(notice.reason for notice in found.notices)


def test_the_tracker_goes_in_whole():
    warnings = []
    project = read_project(RECORDS / "coach-tracker.xlsx", warn=warnings.append)
    denise = project.participant("T06")
    assert (denise.name, denise.phone) == ("Denise Williams", "(555) 201-1185")
    assert (denise.best_time, denise.email) == ("mornings", "denise@example.org")
    assert (denise.payer, [note.text for note in denise.notes]) == ("Medicaid", ["no car"])
    own = {"A1c": "5.9", "Eligibility": "Blood test", "Race/Ethnicity": "White"}
    assert denise.own_fields == own
    assert list(activity_minutes(project, "T04").values()) == [205, 75, 95, 115]
    assert "own fields: 'A1c', 'Eligibility' and 'Race/Ethnicity'" in " ".join(warnings)
    assert "Not imported: '5% goal' and '% lost'" in " ".join(warnings)
    assert not any("555" in warning for warning in warnings)


def test_importing_it_again_changes_nobody(tmp_path):
    project = read_project(RECORDS / "coach-tracker.xlsx")
    save_project(project, tmp_path / "p.baproj")
    again = read_project([tmp_path / "p.baproj", RECORDS / "coach-tracker.xlsx"])
    assert (again.roster, again.log) == (project.roster, project.log)


@pytest.mark.parametrize(
    ("heading", "cell", "field"),
    [
        ("Cell #", "555-201-1000", "phone"),
        ("Contact number", "5552011000", "phone"),
        ("Mobile phone", "+44 7700 900123", "phone"),
        ("Tel.", "201-1000 (daughter)", "phone"),
        ("Best time", "5:30 pm", "best_time"),
        ("Preferred contact time", "evenings", "best_time"),
        ("E-mail address", "a@example.org", "email"),
        ("Payor", "Medicare", "payer"),
        ("Insurance type", "None", "payer"),
        ("Emergency contact phone", "555-201-1000", None),
        ("Doctor's email", "a@example.org", None),
        ("DOB", "1970-02-03", None),
        ("Referral date", "2025-02-03", None),
        ("Fasting glucose", "110", None),
        ("Medicare ID", "1EG4-TE5", None),
        ("Status", "Active", None),
        ("A1C %", "5.9", None),
        ("Total cholesterol", "190", None),
    ],
)
def test_a_roster_column_is_kept(read, heading, cell, field):
    roster = [["ID", "Name", heading], ["A1", "Ann Lee", cell], ["B2", "Bob Ray", cell]]
    found = read({"Roster": roster} | GRID, "tracker.xlsx")
    ann = found.roster[0]
    assert (getattr(ann, field) if field else ann.own_fields[heading]) == cell
    assert short(found) == short(read(GRID, "grid.xlsx"))


def test_a_roster_of_names_finds_its_people_in_any_order(read):
    roster = [["Last name", "First name", "Phone"], ["Lee", "Ann", "555-201-1000"]]
    grid = [["Name", *DAYS], *(person[1:] for person in PEOPLE)]
    found = read({"Roster": roster, "Weights (lb)": grid}, "tracker.xlsx")
    assert [(person.id, person.phone) for person in found.roster] == [("Ann Lee", "555-201-1000")]


def test_an_intake_weight_is_not_dated_by_a_blood_test(read):
    headings = ["First", "Last", "Enrolled", "A1c date", "Intake weight (lb)"]
    roster = [headings, ["Ann", "Lee", DAYS[0], date(2025, 1, 5), 201]]
    grid = [["Name", *(f"Wk {n + 1} {day}" for n, day in enumerate(DAYS))], PEOPLE[0][1:]]
    minutes = [["Name", "Wk 1", "Wk 2", "Wk 3"], ["Ann Lee", 30, 60, 90]]
    found = read({"Roster": roster, "Weights (lb)": grid, "Activity": minutes}, "tracker.xlsx")
    assert found.roster[0].own_fields == {"A1c date": "2025-01-05"}
    assert found.log.frame["date"].dt.date.tolist() == DAYS
    assert found.log.frame["activity_minutes"].dropna().tolist() == [30, 60, 90]


def test_a_list_of_other_things_adds_nobody(read):
    found = read(GRID | {"Stock": [["ID", "Item"], ["X1", "Scale"], ["X2", "Tape"]]}, "t.xlsx")
    assert [person.id for person in found.roster] == ["A1", "B2"]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Exercise": [["ID", *DAYS], ["A1", 60, 0, 90, 150]]},
        {"PA minutes": [["ID", "Name", *SESSIONS], ["A1", "Ann Lee", 60, 0, 90, 150]]},
        {"More": [["Minutes of activity each week"], ["Name", *DAYS], ["Ann Lee", 60, 0, 90, 150]]},
        {
            "Log": [
                ["ID", "Date", "Activity (min)"],
                *(["A1", *pair] for pair in zip(DAYS, (60, 0, 90, 150), strict=True)),
            ]
        },
        {
            "Weights (lb)": [
                ["", *(cell for day in DAYS for cell in (day, ""))],
                ["ID", *["Weight", "Min"] * 4],
                ["A1", 200, 60, 199, 0, "A", 90, 197.5, 150],
            ]
        },
    ],
)
def test_activity_minutes_in_any_layout(write, sheets):
    project = read_project(write(GRID | sheets, "tracker.xlsx"))
    assert activity_minutes(project, "A1") == dict(zip(DAYS, (60, 0, 90, 150), strict=True))
    assert len(logged(project, "A1", "weight_kg")) == 3


def test_a_day_of_exercise_is_not_taken_for_a_week(read):
    rows = "".join(f"A,2025-03-{day},90,30\n" for day in range(10, 20))
    assert "activity_minutes" not in read(f"id,date,kg,Exercise minutes\n{rows}").log.frame


def test_marks_in_a_grid_with_no_legend(read):
    rows = [["ID", *DAYS], ["A", 200, "X", "exc", "late"], ["B", 180, "MU 179", "MU", "178 late"]]
    found = read({"Weights (lb)": rows}, "grid.xlsx")
    assert short(found) == (
        "A 03-04 90.7kg held; A 03-11 held; A 03-18 missed; A 03-25 held; "
        "B 03-04 81.6kg held; B 03-11 81.2kg held; B 03-18 held; B 03-25 80.7kg held"
    )
    assert found.log.frame["make_up"].dropna().index.tolist() == [5, 6]
    assert "X was read as came but not weighed" in said(found)


@pytest.mark.parametrize(
    "header",
    [
        [["", "", *SESSIONS], ["", "Topic", *TOPICS], ["ID", "Name", *DAYS]],
        [["", "", *SESSIONS], ["", "", *TOPICS], ["ID", "Name", *DAYS]],
        [["", "", *SESSIONS], ["ID", "Name", *DAYS], ["Lesson", "", *TOPICS]],
        [["", "", *map("{}: {}".format, SESSIONS, TOPICS)], ["ID", "Name", *DAYS]],
        [["ID", "Name", *SESSIONS]],
    ],
)
def test_topics_reach_the_sessions(write, header):
    sheets = {"Weights (lb)": [*header, *PEOPLE]}
    if len(header) == 1:
        sheets["Plan"] = [
            ["Session", "Date", "Topic"],
            *zip((1, 2, 3, 4), DAYS, TOPICS, strict=True),
        ]
    project = read_project(write(sheets, "tracker.xlsx")).with_programme(PROGRAMME)
    (name,) = current_timetable(project).classes
    sessions = ClassRegister.of(project, name).sessions[:4]
    assert [session.topic for session in sessions] == TOPICS
    assert [session.came["A1"] for session in sessions] == [True, True, False, True]
    assert [person.id for person in project.participants] == ["A1", "B2"]


@pytest.mark.parametrize(
    ("headings", "results"),
    [
        (["Name", "Date", "Outcome", "Notes"], ["LM", "No answer", "Spoke with her"]),
        (["Name", "Date called", "Result", "Comments"], ["voicemail", "busy", "Reached"]),
    ],
)
def test_a_sheet_of_calls_becomes_attempts(read, headings, results):
    rows = [["Ann Lee", date(2025, 3, 19 + n), result, ""] for n, result in enumerate(results)]
    rows[2][3] = "back next week"
    later = ["Bob Ray", date(2025, 3, 20), "", "asked about recipes"]
    found = read(GRID | {"Call log": [headings, *rows, later]}, "tracker.xlsx")
    ann, bob = found.roster
    assert [(attempt.day.day, attempt.result) for attempt in ann.attempts] == [
        (19, "Voicemail"),
        (20, "No answer"),
        (21, "Reached"),
    ]
    assert "back next week" in ann.attempts[2].note
    assert [(note.written_on.day, note.text) for note in bob.notes] == [
        (20, "Call: asked about recipes")
    ]
    assert short(found) == short(read(GRID, "grid.xlsx"))


def test_notes_in_a_log_keep_their_dates(read):
    found = read("id,date,kg,notes\nA,2025-03-04,90,\nA,2025-03-11,89,knee hurts\n")
    assert [(note.written_on, note.text) for note in found.roster[0].notes] == [
        (DAYS[1], "knee hurts")
    ]


def log_of(rows):
    lines = (f"{id},{DAYS[week]},90,{name},{coach}\n" for id, week, name, coach in rows)
    return "id,date,kg,class,coach\n" + "".join(lines)


@pytest.mark.parametrize("route", ["one file", "two files", "two imports"])
@pytest.mark.parametrize("later", [("Thu", "Bo"), ("tue", "Bo")])
def test_a_change_of_class_or_coach_keeps_its_date(write, tmp_path, route, later):
    before, after = [("A", n, "Tue", "Al") for n in (0, 1)], [("A", n, *later) for n in (2, 3)]
    files = [write(log_of(after), "a.csv"), write(log_of(before), "b.csv")]
    if route == "one file":
        files = [write(log_of(before + after))]
    elif route == "two imports":
        save_project(read_project(files[1]), tmp_path / "p.baproj")
        files[1] = tmp_path / "p.baproj"
    project = read_project(files)
    then, now = (as_it_stood(project.with_settings(as_of=day)).roster["A"] for day in DAYS[1:3])
    assert (then.class_name, then.coach) == ("Tue", "Al")
    assert (now.class_name, now.coach) == (later[0].title(), "Bo")
    assert len(now.past_classes) == (later[0] == "Thu")


@pytest.mark.parametrize(
    ("usual", "typed", "is_slip"),
    [
        ("Tuesday", "Tuesdy", True),
        ("Tue", "Teu", True),
        ("Tuesday", "Thursday", False),
        ("Tue", "Thu", False),
        ("Tue A", "Tue B", False),
        ("Group1", "Group2", False),
        ("GroupA", "GroupB", False),
    ],
)
def test_a_mistyped_class_name(write, usual, typed, is_slip):
    rows = [(id, n, typed if (id, n) == ("A", 1) else usual, "") for id in "ABC" for n in range(3)]
    found = read_logs([write(log_of(rows))], Answers())
    assert (not found.roster[0].past_classes) == is_slip == (f"“{typed}”" in said(found))


@pytest.mark.parametrize(
    ("heading", "value", "kinds"),
    [
        ("Pregnant?", "yes", ["PREGNANT"]),
        ("Status", "Pregnant", ["PREGNANT"]),
        ("Status", "on a weight-loss drug", ["MEDICATION"]),
        ("On GLP-1", "Y", ["MEDICATION"]),
        ("Weight loss medication", "Wegovy", ["MEDICATION"]),
        ("Pregnant", "2", []),
        ("Status", "not pregnant", []),
        ("Medications", "stopped Ozempic", []),
        ("Diabetes when pregnant", "yes", []),
    ],
)
@pytest.mark.parametrize("is_log", [False, True])
def test_a_column_that_states_a_status_sets_it(write, heading, value, kinds, is_log):
    sheets = GRID | {
        "Roster": [["ID", "Name", heading], ["A1", "Ann Lee", value], ["B2", "Bob Ray"]]
    }
    if is_log:
        rows = [["A1", day, 200, value] for day in DAYS] + [["B2", DAYS[0], 180]]
        sheets = {"Log": [["ID", "Date", "Weight (lb)", heading], *rows]}
    warnings = []
    project = read_project(write(sheets, "class.xlsx"), warn=warnings.append)
    statuses = project.participant("A1").statuses
    assert [(status.kind.name, status.first) for status in statuses] == [
        (k, DAYS[0]) for k in kinds
    ]
    assert not project.participant("B2").statuses
    assert any("so they are marked" in warning for warning in warnings) == bool(kinds)


def test_a_status_runs_from_its_row_and_stays_removed(write):
    words = "Active", "Active", "Pregnant", "Pregnant"
    rows = [["A1", day, 200, word] for day, word in zip(DAYS, words, strict=True)]
    path = write({"Log": [["ID", "Date", "Weight (lb)", "Status"], *rows]}, "class.xlsx")
    project, found = read_project(path), read_logs([path], Answers())
    assert [status.first for status in project.participant("A1").statuses] == [DAYS[2]]
    again = project.with_participant("A1", statuses=()).with_import(found.log, found.roster)
    assert not again.participant("A1").statuses


@pytest.mark.parametrize("cell", ["M/U 169", "m.u. 169", "169 (M/U)", "made up 169"])
def test_a_make_up_however_it_is_spelt(write, cell):
    grid = [["ID", *DAYS], ["A1", 170, cell, "A", 168], ["B2", 180, 179, 179, 178]]
    project = read_project(write({"Weights (lb)": grid}, "class.xlsx"))
    assert logged(project, "A1", "make_up") == {DAYS[1]: 1}
    assert logged(project, "A1", "weight_kg")[DAYS[1]] == pytest.approx(76.66, abs=0.01)


def test_a_make_up_that_cannot_be_read_is_listed(read):
    marks = zip(DAYS, ("no", "yes", "2", "M/U 169"), strict=True)
    rows = "".join(f"A1,{day},170,{mark}\n" for day, mark in marks)
    found = read("ID,Session date,Weight (lb),Make-up\n" + rows + "A1,2025-04-01,,yes\n")
    assert said(found).count("gives no weight or attendance") == 1
    assert "'2' under 'Make-up' is not a yes or a no" in said(found)
    assert "'M/U 169' under 'Make-up' was not read as a weight" in said(found)
    assert found.log.frame["make_up"].sum() == 2


@pytest.mark.parametrize(
    ("names", "classes"),
    [
        (["Tue", "Tue", "Tue.", "Tues", "Tuesday"], 1),
        (["Thurs 6 p.m.", "Thu 6pm", "Thursdays, 6 PM"], 1),
        (["Tue 1.1", "Tue 11", "Thu 11", "Tue A", "Tue A-"], 5),
    ],
)
def test_shortened_class_names_are_one_class(read, names, classes):
    rows = [[f"P{n}", DAYS[0], 170, name] for n, name in enumerate(names)]
    found = read({"Log": [["ID", "Date", "Weight (lb)", "Class"], *rows]}, "class.xlsx")
    assert len({person.class_name for person in found.roster}) == classes
    assert said(found).count("was taken to be") == len(set(names)) - classes
