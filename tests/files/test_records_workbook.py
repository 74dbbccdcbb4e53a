"""The workbook of records: what it holds, and importing it again."""

from datetime import date, datetime, time
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pandas.testing import assert_frame_equal

from ba_desktop.clinic.attendance.class_register import ClassRegister
from ba_desktop.clinic.editing import class_edits, person_edits
from ba_desktop.clinic.editing.imports import remove_import
from ba_desktop.clinic.records.log import OPTIONAL
from ba_desktop.clinic.records.measurements.readings import weights_kg
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.attempts import Attempt
from ba_desktop.clinic.records.roster.participant import Participant, PastClass, PastCoach
from ba_desktop.clinic.records.roster.statuses import DatedStatus
from ba_desktop.core.errors import InputError
from ba_desktop.core.units import KG_PER_POUND
from ba_desktop.files.records.reading import import_records
from ba_desktop.files.records.writing import write_records
from ba_desktop.files.sources import read_project
from tests.year_class import PROGRAMME, came, project, row, week

TRACKER = Path(__file__).parents[1] / "fixtures" / "records" / "coach-tracker.xlsx"
TODAY, GRID = date(2027, 1, 20), "Weights 2 Tue"


@pytest.fixture(scope="module")
def full():
    """Ann has something in every field that is a record."""
    rows = [reading for id in ("007", "B", "=C") for reading in came(id, range(3), 200, 198)]
    rest = dict.fromkeys(("visit", "make_up", "maintenance_session"), 1) | {"contact": "class"}
    numbers = {"steps": 4000, "step_goal": 5000, "hba1c": 6.1, "activity_minutes": 90}
    made = project(*rows, row("007", week(1, 2), **numbers, **rest))
    for id in ("007", "B", "=C"):
        made = made.with_participant(id, class_name="Tue")
    made = made.with_class("Tue", start=week(0), time_of_day=time(17, 30), topics={1: "Fats"})
    made = made.with_participant(
        "007",
        name="Ann Lee",
        phone="0123",
        best_time="5",
        email="a@example.org",
        payer="=Plan",
        coach="Jo",
        sex="female",
        age_years=50,
        height_cm=160.3,
        own_fields={"A1c": "5.9", "Zip": "01234", "Class": "Own", "Dose": "5.0"},
        start=week(0),
        baseline_kg=91.3,
        past_classes=[PastClass(class_name="Mon", coach="Al", left_on=week(0), reason="Work")],
        past_coaches=[PastCoach(coach="Di", left_on=week(1))],
        past_fields=[{"heading": "Dose", "value": "2.50", "changed_on": week(1)}],
        confirmed_weights_kg={week(2): 198 * KG_PER_POUND},
        forbidden=[week(9)],
    )
    made = person_edits.enter_weight(
        person_edits.enter_weight(made, "007", week(1), 90.1), "B", week(1), None
    )
    made = person_edits.enter_activity(
        person_edits.enter_activity(made, "007", week(1), 0), "B", week(2), None
    )
    register = ClassRegister.of(made, "Tue")
    made = class_edits.record_make_up(made, register, register.sessions[3], "007", week(3, 1), 89)
    for text in ("Two\nlines", "Again", "Again", "=1+1 _x000D_ 王"):
        made = person_edits.add_note(made, "007", text, week(2))
    call = Attempt(day=week(2), kind="call", result="Voicemail", note="Busy", planned_for=week(2))
    away = DatedStatus(kind="Away", first=week(5), last=week(6), reason="Holiday")
    made = person_edits.add_status(person_edits.record_attempt(made, "007", call), "007", away)
    return person_edits.withdraw(made, "007", on=week(4), reason="Moved")


@pytest.fixture
def exported(full, tmp_path):
    write_records(full, path := tmp_path / "Records.xlsx")
    return path


def edited(path, sheet, **cells):
    book = load_workbook(path)
    for place, value in cells.items():
        book[sheet][place] = value
    book.save(path)
    return path


def by_id(sheet, header_row=1):
    header, *lines = sheet.iter_rows(min_row=header_row, values_only=True)
    return {line[0]: dict(zip(header, line, strict=True)) for line in lines if line[0]}


def test_the_coachs_workbook_goes_in_whole_and_all_of_it_comes_back_out(tmp_path):
    made = read_project(TRACKER).with_programme(PROGRAMME).with_settings(weight_unit="lb")
    write_records(made, path := tmp_path / "Records.xlsx")
    given, book = load_workbook(TRACKER, data_only=True), load_workbook(path)
    roster, notes = by_id(book["Roster"]), {(r[0], r[3]) for r in book["Notes"].values}
    for id, theirs in by_id(given["Roster"], 3).items():
        ours, (feet, inches) = roster[id], theirs.pop("Height").strip('"').split("'")
        assert ours["Height (in)"] == pytest.approx(12 * int(feet) + int(inches), abs=0.05)
        assert ours["Name"] == f"{theirs.pop('First Name')} {theirs.pop('Last Name')}"
        assert ours["Sex"][0].upper() == theirs.pop("Sex")
        assert (note := theirs.pop("Notes")) is None or (id, note) in notes
        renamed = {"Insurance": "Payer", "Participant ID": "Participant"}
        assert {renamed.get(name, name): v for name, v in theirs.items()}.items() <= ours.items()

    def filled(lines):
        return {
            (id, heading if isinstance(heading, date) else session_day(heading)): value
            for id, line in lines.items()
            for heading, value in line.items()
            if value is not None and (isinstance(heading, date) or heading.startswith("Session"))
        }

    def session_day(heading):
        return datetime.strptime(heading.split("\n")[1], "%d %b %Y")

    for ours, theirs, top in [
        ("Weights", "Attendance & Weights", 3),
        ("Activity", "Activity minutes", 1),
    ]:
        (sheet,) = (sheet for sheet in book if sheet.title.startswith(ours))
        assert filled(by_id(sheet)) == filled(by_id(given[theirs], top))

    assert import_records(made, path, TODAY).project == made
    again = read_project(path)
    assert (again.log, again.roster, again.programme) == (made.log, made.roster, made.programme)


def test_the_example_fills_every_field_but_bookings(full):
    assert OPTIONAL.keys() <= {*full.log.frame}
    blank = Participant(id="x")
    assert [name for name, value in full.roster["007"] if value == getattr(blank, name)] == [
        "pinned"
    ]


@pytest.mark.parametrize("unit", ["kg", "lb", "st"])
def test_it_changes_nothing_in_its_project_and_gives_a_new_one_the_same_records(
    full, tmp_path, unit
):
    full = full.with_settings(weight_unit=unit)
    write_records(full, path := tmp_path / "Records.xlsx")
    same = import_records(full, path, TODAY)
    assert (same.project, same.summary, same.warnings) == (full, "", [])
    new = import_records(Project(), path, TODAY).project
    assert_frame_equal(new.log.frame, full.log.frame, rtol=1e-9)
    for id, person in full.roster.items():
        confirmed = new.roster[id].confirmed_weights_kg
        assert confirmed == pytest.approx(person.confirmed_weights_kg)
        assert new.roster[id] == person.changed(confirmed_weights_kg=confirmed)
    assert (new.classes, new.settings) == (full.classes, full.settings)
    assert remove_import(new, 0).participants == []


def test_users_text_stays_text(exported):
    cells = [cell for sheet in load_workbook(exported) for line in sheet.rows for cell in line]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}


def test_edits_in_excel_are_imported_once(full, exported):
    edited(exported, GRID, H4="MU 197", I4="exc", G3=None, G1="Session 2\n14 Jan 2025\nSugar")
    edited(exported, "Roster", E4="555", R1="Shirt", R4="XL", A5="New", C5="Tue")
    edited(exported, "Notes", A9="New", C9=datetime(2025, 2, 1), D9="Joined")
    after = import_records(full, exported, TODAY).project
    sessions = ClassRegister.of(after, "Tue").sessions
    assert (sessions[1].topic, "=C" in sessions[1].came) == ("Sugar", False)
    assert (sessions[2].made_up, sessions[3].came["B"]) == ({"B": week(2)}, False)
    assert weights_kg(after, "B")[week(2)] == pytest.approx(197 * KG_PER_POUND)
    assert (after.roster["B"].phone, after.roster["B"].own_fields) == ("555", {"Shirt": "XL"})
    assert [note.text for note in after.roster["New"].notes] == ["Joined"]
    assert import_records(after, exported, TODAY).project == after


def test_a_column_that_is_not_read_is_named(full, exported):
    edited(exported, GRID, G1="Session 2\n15 Jan 2025", G4=150)
    found = import_records(full, exported, TODAY)
    assert found.project == full
    assert found.warnings == [f"On {GRID}, the column “Session 2 15 Jan 2025” was not read."]


def test_an_old_workbook_does_not_undo_what_was_typed_since(full, exported):
    later = person_edits.enter_weight(
        person_edits.enter_weight(full, "007", week(1), 90.5), "B", week(2), 88
    )
    found = import_records(later.with_participant("B", phone="555"), exported, TODAY)
    assert found.project == later.with_participant("B", phone="555")
    assert "the project's own entry stands" in found.warnings[0]


@pytest.mark.parametrize(
    ("sheet", "cells", "message"),
    [
        (GRID, {"G4": "heavy"}, "Weights 2 Tue, row 4, session 2: “heavy” is not a weight"),
        (GRID, {"A9": "Z", "G9": 200}, "“Z” is not in this class"),
        ("Roster", {"J2": 500}, "Roster, row 2: Age cannot be 500"),
        ("Roster", {"B2": "Zoltan Kis"}, "007 is Zoltan Kis there, but Ann Lee in this project"),
        ("Roster", {"A1": "Who"}, "no heading Participant"),
        ("History", {"D2": "lots"}, r"row 2, under Weight \(lb\): “lots” is not a number"),
        ("History", {"C2": "1/2/2025"}, "day first or month first"),
        ("History", {"C2": None}, "nothing under Date"),
        ("History", {"A2": "Z"}, "Nobody has the id “Z”"),
        ("Calls", {"E2": "Maybe"}, "Choose from Reached"),
        ("BA Desktop records", {"A1": "?"}, "hidden sheet is damaged"),
    ],
)
def test_a_fault_is_named_with_its_place(full, exported, sheet, cells, message):
    with pytest.raises(InputError, match=message):
        import_records(full, edited(exported, sheet, **cells), TODAY)
