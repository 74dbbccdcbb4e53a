"""Merging two records of one person, and removing single readings."""

import numpy as np
import pandas as pd
import pytest

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.editing.imports import add_import, remove_import
from ba_desktop.clinic.editing.merging import merge_conflicts, merge_participants
from ba_desktop.clinic.editing.reading_removal import remove_readings
from ba_desktop.clinic.records.accepted import AcceptedPlan, Goal
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.measurements.readings import (
    Measure,
    readings_after,
    readings_of,
    weights_kg,
)
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.errors import InputError
from ba_desktop.core.units import KG_PER_POUND
from ba_desktop.files.project.archive import pack
from ba_desktop.files.sources import read_project
from tests.year_class import FIRST, came, project, row, week


@pytest.mark.parametrize("seed", range(5))
def test_a_log_split_between_two_ids_merges_back_into_itself(seed):
    rows = [*came("A", range(12), 200, 190, contact="class", hba1c=6), *came("B", range(3))]
    whole = project(*rows)
    frame = whole.log.frame.copy()
    moved = (frame["participant"] == "A") & (np.random.default_rng(seed).random(len(frame)) < 0.5)
    copies = frame[moved].head(1)
    frame.loc[moved, "participant"] = "a"
    split = whole.model_copy(update={"log": Log(pd.concat([frame, copies]))})
    merged = merge_participants(split, "A", "a")
    assert merged.log == whole.log
    assert [person.id for person in merged.participants] == ["A", "B"]
    assert not any("differ" in conflict for conflict in merge_conflicts(split, "A", "a"))


def test_what_staff_entered_and_what_was_accepted_go_with_the_person():
    made = project(*came("A", [0, 1]), *came("a", [2]))
    made = person_edits.add_note(
        person_edits.add_note(made, "A", "later", week(2)), "a", "first", week(1)
    )
    made = person_edits.pin_visit(
        person_edits.enter_weight(made, "a", week(3), 90), "a", week(5, 3), "call"
    )
    goals, booked = (Goal(start=week(3), steps=6000),), week(4, 3)
    accepted = AcceptedPlan(
        accepted_on=FIRST,
        as_of=week(2),
        expected_successes=1,
        visits={"a": (booked,)},
        goals={"a": goals},
        kinds={"a": {booked: "visit"}},
    )
    made = made.with_participant("a", age_years=50).model_copy(update={"accepted": (accepted,)})
    merged = merge_participants(made, "A", "a")
    (person,) = merged.participants
    assert [note.text for note in person.notes] == ["first", "later"]
    assert (person.age_years, person.kinds) == (50, {week(5, 3): "call"})
    assert list(weights_kg(merged, "A")) == [week(n) for n in range(4)]
    assert (merged.appointments("A"), merged.booked_kinds("A")) == ([booked], {booked: "visit"})
    assert (merged.given_goals("A"), merged.appointments("a")) == (list(goals), [])


def test_conflicts_are_named_and_settled_as_they_say():
    rows = [*came("A", [1, 2]), row("A", week(3), visit=0), *came("a", [0, 1, 3], 210, 210)]
    made = person_edits.enter_weight(project(*rows), "a", week(2), 99).with_participant(
        "A", age_years=40
    )
    made = made.with_participant("a", age_years=41, withdrawn=True, start=week(0))
    assert merge_conflicts(made, "A", "a") == [
        "The weights differ on 14 Jan 2025 and 21 Jan 2025. Those of A are kept, such as "
        "200.0 lb, not 210.0 lb.",
        "One record came and the other missed on 28 Jan 2025. They count as having come.",
        "The age differs. That of A is kept.",
        "Only one is withdrawn. They will not be withdrawn.",
        "Their start moves from 14 Jan 2025 back to 7 Jan 2025.",
    ]
    merged = merge_participants(made, "A", "a")
    pounds = [kg / KG_PER_POUND for kg in weights_kg(merged, "A").values()]
    assert pounds == pytest.approx([210, 200, 200, 210])
    assert merged.marks("A") == {week(n): True for n in range(4)}
    person = merged.participant("A")
    assert (person.age_years, person.withdrawn, person.start) == (40, False, week(0))


def test_a_record_is_not_merged_with_itself():
    with pytest.raises(InputError, match="two different"):
        merge_participants(project(*came("A", [0])), "A", "A")


@pytest.mark.parametrize(
    "mistyped",
    [
        lambda day: project(*came("A", [0, 1]), row("A", day, 199)),
        lambda day: project(*came("A", [0, 1]), row("A", day, steps=5000, step_goal=6000)),
        lambda day: project(*came("A", [0, 1]), row("B", day, visit=0, contact="call", make_up=1)),
        lambda day: project(*came("A", [0, 1]), row("A", day, hba1c=6, activity_minutes=0)),
        lambda day: person_edits.enter_weight(project(*came("A", [0, 1])), "A", day, 90),
        lambda day: person_edits.mark_visit(project(*came("A", [0, 1])), "A", day, True, "call"),
    ],
)
def test_removing_the_readings_of_a_mistyped_date_brings_the_end_of_the_data_back(mistyped):
    made = mistyped(week(53))
    assert made.as_of == week(53)
    mended = remove_readings(made, readings_after(made, week(2)))
    assert mended.as_of == week(1)
    assert mended.log == project(*came("A", [0, 1])).log


def test_one_reading_goes_and_the_rest_of_its_day_stays():
    made = project(*came("A", [0, 1], steps=5000), *came("B", [1], steps=4000))
    weight, *rest = readings_of(made, "A")
    assert (weight.day, weight.measure) == (week(1), Measure.WEIGHT)
    mended = remove_readings(made, [weight])
    assert (readings_of(mended, "A"), readings_of(mended, "B")) == (rest, readings_of(made, "B"))


def test_an_import_under_a_misspelt_id_can_still_be_removed_after_the_merge():
    first, second = project(*came("A", [0, 1])).log, project(*came("a", [0, 1, 2])).log
    made = add_import(add_import(Project(), first, [], "10", FIRST), second, [], "11", FIRST)
    merged = merge_participants(made, "A", "a")
    assert remove_import(merged, 1).log == first
    assert remove_import(merged, 0).log == merged.log


def test_a_fixed_start_follows_a_merge_and_the_removal_of_its_reading():
    made = project(*came("A", [1, 2]), row("a", week(0), 200))
    made = made.model_copy(update={"fixed_starts": {"A": week(1), "a": week(0)}})
    merged = merge_participants(made, "A", "a")
    assert merged.fixed_starts == {"A": week(0)}
    mended = remove_readings(merged, readings_of(merged, "A")[-1:])
    assert mended.start_of(mended.participant("A"), week(2)) == week(1)


def test_a_merged_id_does_not_come_back_with_the_next_import(tmp_path):
    made = project(*came("Ann Lee", [0]), *came("An Lee", [1]), *came("A Lee", [2]))
    made = merge_participants(merge_participants(made, "An Lee", "A Lee"), "Ann Lee", "An Lee")
    (saved := tmp_path / "p.baproj").write_bytes(pack(made))
    (log := tmp_path / "log.csv").write_text("id,date,kg\nA Lee,2025-01-28,90")
    (roster := tmp_path / "roster.csv").write_text("id,age\nAn Lee,50")
    warnings = []
    after = read_project([saved, log, roster], warn=warnings.append)
    assert [(person.id, person.age_years) for person in after.participants] == [("Ann Lee", 50)]
    assert weights_kg(after, "Ann Lee")[week(3)] == 90
    assert any("'A Lee' was read as 'Ann Lee'" in warning for warning in warnings)


def test_someone_in_two_imports_goes_when_both_are_removed_oldest_first():
    made, roster = Project(), [Participant(id="A", age_years=50)]
    for weeks in ([0], [0, 1]):
        made = add_import(made, project(*came("A", weeks)).log, roster, "log.csv", FIRST)
    without_the_first = remove_import(made, 0)
    assert without_the_first.participants == roster
    assert remove_import(without_the_first, 0).participants == []
