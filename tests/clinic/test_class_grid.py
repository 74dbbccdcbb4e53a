"""Typing in a class's grid."""

import random

import pytest

from ba_desktop.clinic.attendance.class_register import current_timetable
from ba_desktop.clinic.class_grid import ClassGrid
from ba_desktop.clinic.editing import class_edits, person_edits
from ba_desktop.clinic.records.measurements.readings import weights_kg
from ba_desktop.clinic.records.roster.statuses import DatedStatus, StatusKind
from ba_desktop.clinic.reports.grid_table import GridMeasure, progress_columns, session_columns
from ba_desktop.core.errors import InputError
from ba_desktop.files.logs.grid_cells import with_typed
from ba_desktop.files.sources import read_project
from tests.year_class import PROGRAMME, came, project, row, week

WEIGHTS, ACTIVITY = GridMeasure


@pytest.fixture
def start():
    """A came to four sessions, B missed the third, and C's third is marked as a make-up."""
    return project(
        *came("A", range(4), 200, 197),
        *came("B", [0, 1, 3]),
        row("B", week(2), visit=0),
        *came("C", [0, 1, 3]),
        row("C", week(2), 199, visit=1, make_up=1),
        *came("D", range(4)),
    )


def grid_of(made):
    return ClassGrid.of(made, min(current_timetable(made).classes))


def shown(made, measure=WEIGHTS):
    columns = session_columns(grid := grid_of(made), measure)[:5]
    return {line.id: [column.cell(line).text for column in columns] for line in grid.rows}


def typed(made, id, place, text, measure=WEIGHTS):
    grid = grid_of(made)
    line = next(line for line in grid.rows if line.id == id)
    return with_typed(made, grid, line, grid.sessions[place], measure, text, today=week(4))


def test_it_shows_weights_absences_and_make_ups(start):
    assert shown(start)["A"] == ["200.0", "199.0", "198.0", "197.0", ""]
    assert [shown(start)[id][2] for id in "BC"] == ["A", "MU 199"]
    grid = grid_of(start)
    assert [c.cell(grid.rows[0]).text for c in progress_columns(grid)] == ["190.0", "1.5%", "4"]


@pytest.mark.parametrize("seed", range(4))
def test_a_cell_shows_what_was_last_typed_in_it_and_no_other_changes(start, seed):
    chance, expected = random.Random(seed), shown(start)
    texts = ["201.5", "X", "A", "exc", "late", "199.5 late", "MU", "MU 198.5", ""]
    for _ in range(20):
        id, place, text = chance.choice("ABC"), chance.randrange(1, 5), chance.choice(texts)
        start, expected[id][place] = typed(start, id, place, text), text
        assert shown(start) == expected


@pytest.mark.parametrize(
    "text", ["198,5", "90 kg", "x", "absent", "Excused", "late", "mu 199.5", "199.5 (make-up)"]
)
def test_a_cell_is_read_as_an_import_reads_it(tmp_path, text):
    def imported(cell):
        header = ",".join(f"{week(number)}" for number in range(4))
        rows = f'A,200,199,"{cell}",198\nB,200,A,199,198\nC,210,209,208,207'
        (path := tmp_path / "grid.csv").write_text(f"Session weights (lb)\nID,{header}\n{rows}")
        return read_project(path).with_programme(PROGRAMME).with_settings(weight_unit="lb")

    assert shown(typed(imported(""), "A", 2, text)) == shown(imported(text))


def test_a_make_up_on_another_day_is_shown_and_corrected_under_its_session(start):
    register = grid_of(start).register
    made = class_edits.record_make_up(start, register, register.sessions[2], "B", week(2, 2), 90)
    assert shown(made)["B"][2] == "MU 198.42"
    assert weights_kg(typed(made, "B", 2, "MU 91 kg"), "B")[week(2, 2)] == 91
    absent = typed(made, "B", 2, "A")
    assert shown(absent) == shown(start)
    assert weights_kg(absent, "B") == weights_kg(start, "B")


@pytest.mark.parametrize(
    ("place", "text"), [(2, "A"), (3, ""), (3, "A"), (3, "199.5"), (3, "late")]
)
def test_a_make_up_and_a_session_on_one_day_are_changed_apart(start, place, text):
    register = grid_of(start).register
    made = class_edits.record_make_up(start, register, register.sessions[2], "B", week(3))
    expected = ["200.0", "200.0", "MU", "200.0", ""]
    assert shown(made)["B"] == expected
    expected[place] = text
    assert shown(typed(made, "B", place, text))["B"] == expected


def test_clearing_a_make_up_leaves_the_absence_that_it_made_up_for(start):
    register = grid_of(start).register
    made = class_edits.record_make_up(start, register, register.sessions[2], "B", week(3))
    assert shown(typed(made, "B", 2, "")) == shown(start)


def test_someone_who_transferred_has_only_their_earlier_sessions(start):
    made = class_edits.transfer(class_edits.add_class(start, "Z", week(0, 7)), ["A"], "Z", week(2))
    assert shown(made)["A"] == ["200.0", "199.0", "", "", ""]
    with pytest.raises(InputError, match="in another class"):
        typed(made, "A", 3, "X")


@pytest.mark.parametrize("text", ["", "A", "MU"])
def test_a_call_on_the_same_day_stays(start, text):
    made = typed(person_edits.mark_visit(start, "A", week(1), True, "class+call"), "A", 1, text)
    assert "call" in grid_of(made).register.members["A"].held_on(week(1))
    assert shown(made)["A"][1] == text


def test_activity_minutes_are_typed_and_cleared(start):
    made = typed(typed(start, "A", 1, "150 min", ACTIVITY), "A", 2, "0", ACTIVITY)
    assert shown(made, ACTIVITY)["A"] == ["", "150", "0", "", ""]
    assert shown(typed(made, "A", 1, "", ACTIVITY), ACTIVITY)["A"][1] == ""


@pytest.mark.parametrize(
    ("place", "text", "measure", "message"),
    [
        (1, "heavy", WEIGHTS, "not a weight or a mark"),
        (1, "0", WEIGHTS, "not a weight or a mark"),
        (1, "1985", WEIGHTS, "cannot have weighed"),
        (5, "198", WEIGHTS, "not been held yet"),
        (1, "lots", ACTIVITY, "not a number of minutes"),
    ],
)
def test_what_cannot_be_right_is_refused(start, place, text, measure, message):
    with pytest.raises(InputError, match=message):
        typed(start, "A", place, text, measure)


def test_someone_pregnant_has_no_goal(start):
    grid = grid_of(
        person_edits.add_status(start, "A", DatedStatus(kind=StatusKind.PREGNANT, first=week(2)))
    )
    assert [column.cell(grid.rows[0]).text for column in progress_columns(grid)] == ["", "", "4"]
