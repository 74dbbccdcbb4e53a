"""An import judged against today and the project, and taken out of it again."""

import random
from datetime import date, timedelta

import pandas as pd
import pytest

from ba_desktop.clinic.appointments.staleness import accept, changed_since
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.editing.imports import add_import, remove_import
from ba_desktop.clinic.records.accepted import AcceptedPlan
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.task import Task
from ba_desktop.files.logs import Answers
from ba_desktop.files.logs.importing import open_logs, understand
from ba_desktop.files.logs.merging.conflicts import conflicts
from ba_desktop.files.project.archive import Archive, pack
from tests.files.logs.short import short

TODAY = date(2025, 3, 21)
FIRST, SECOND = date(2025, 3, 13), date(2025, 3, 20)


@pytest.fixture
def read_into(write):
    def read_into(project, rows, header="id,date,kg"):
        opened = open_logs([write(f"{header}\n{rows}")], Task())
        known = [person.id for person in project.participants]
        return understand(opened, Answers(), Task(), known, project.log, TODAY)

    return read_into


@pytest.fixture
def project(read):
    return Project().with_import(read("id,date,kg\nA,2025-03-13,80\nB,2025-03-13,90").log)


@pytest.mark.parametrize("typed", ["2026-03-20", "2025-04-20", "2052-03-20"])
def test_a_mistyped_date_in_the_future_is_set_aside_and_listed(project, read_into, typed):
    for start in (project, Project()):
        found = read_into(start, f"A,2025-03-20,79\nB,{typed},89\nC,2025-03-20,70")
        assert start.with_import(found.log).as_of == SECOND
        assert [(notice.verdict, notice.row) for notice in found.notices] == [("Skipped", 3)]


def test_a_whole_file_in_the_wrong_year_is_judged_by_the_project(project, read_into):
    rows = "A,2026-03-06,79\nA,2026-03-13,79\nA,2026-03-20,79"
    assert not len(read_into(project, rows).log)
    assert len(read_into(Project(), rows).log) == 3


def test_a_simulated_year_that_runs_on_past_today_is_kept(read_into):
    weeks = [*range(16), *range(26, 47, 4)]
    for ago in (0, 15, 30, 42):
        days = [TODAY + timedelta(weeks=week - ago) for week in weeks]
        found = read_into(Project(), "\n".join(f"A,{day},80" for day in days))
        assert len(found.log) == len(weeks)
        assert "after today" in found.warnings[0]


def said(project, found):
    return " ".join(map(str, conflicts(project, found)))


def test_an_import_that_would_move_a_start_says_so(project, read_into):
    found = read_into(project, "A,2024-06-01,85")
    assert "moves their start" in said(project, found)
    assert not said(project, read_into(project, "A,2025-03-20,79"))


def test_a_start_is_fixed_once_a_plan_is_accepted(sample, sample_schedule, read_into):
    project = accept(sample_schedule, sample, TODAY)
    person = project.participants[0].changed(start=None)
    project = project.with_participant(person.id, start=None)
    start = project.start_of(person, project.as_of)
    found = read_into(project, f"{person.id},2020-06-01,85,2020-05-01", "id,date,kg,Start date")
    assert "Their start stays" in said(project, found)
    typed = person_edits.enter_weight(project, person.id, date(2020, 1, 1), 85)
    for after in (project.with_import(found.log, found.roster), typed):
        assert after.start_of(after.participant(person.id), project.as_of) == start


def test_a_plan_accepted_in_an_earlier_release_fixes_starts_too(project, read_into):
    plan = AcceptedPlan(
        accepted_on=FIRST, as_of=FIRST, expected_successes=1, visits={"A": ()}, goals={}
    )
    project = project.model_copy(update={"accepted": (plan,)})
    after = project.with_import(read_into(project, "A,2024-06-01,85").log)
    assert after.start_of(after.participant("A"), TODAY) == FIRST


def test_designs_and_a_standard_make_no_plan_stale(sample, sample_schedule):
    changed = sample.model_copy(update={"designs": object(), "standard": object()})
    assert changed_since(sample_schedule, changed) == []


def test_what_staff_typed_is_listed_where_a_file_differs(project, read_into):
    project = person_edits.mark_visit(
        person_edits.enter_weight(project, "A", SECOND, 78), "B", SECOND, False
    )
    found = read_into(project, "A,2025-03-20,79,\nB,2025-03-20,89,yes", "id,date,kg,visit")
    assert [str(conflict) for conflict in conflicts(project, found)] == [
        "A: The file has 79.0 kg on 20 Mar 2025, but 78.0 kg was typed, which stands.",
        "B: The file has the contact on 20 Mar 2025 as held, but it was marked missed, "
        "which stands.",
    ]
    assert not conflicts(project.with_import(found.log), found)


@pytest.mark.parametrize(
    ("new", "asked"), [("Membr 02", True), ("02, Member", True), ("Member 03", False)]
)
def test_a_new_name_close_to_an_old_one(read, read_into, new, asked):
    project = Project().with_import(read("id,date,kg\nMember 02,2025-03-13,80").log)
    assert ("Member 02" in said(project, read_into(project, f'"{new}",2025-03-20,79'))) == asked


def random_log(chance):
    keys = {(chance.choice("AB"), FIRST + timedelta(chance.randrange(4))) for _ in range(4)}
    rows = [
        (
            *key,
            chance.choice([80, 81, None]),
            chance.choice([1, 0]),
            chance.choice(["call", "class", None]),
        )
        for key in sorted(keys)
    ]
    return Log(pd.DataFrame(rows, columns=["participant", "date", "weight_kg", "visit", "contact"]))


@pytest.mark.parametrize("seed", range(5))
def test_removing_imports_leaves_what_the_others_would_have_made(seed):
    chance = random.Random(seed)
    base, logs = Project().with_import(random_log(chance)), [random_log(chance) for _ in range(3)]
    project = base
    for log in logs:
        project = add_import(project, log, (), "log.csv", TODAY)
    project = Archive.of(pack(project), "saved").project()
    while logs:
        logs.pop(position := chance.randrange(len(logs)))
        project, expected = remove_import(project, position), base
        for log in logs:
            expected = expected.with_import(log)
        assert project.log == expected.log


def test_removing_an_import_restores_details_and_keeps_what_was_typed(project, read):
    project = project.with_participant("A", age_years=50)
    roster = [Participant(id="A", age_years=30), Participant(id="B", sex="male")]
    after = add_import(project, read("id,date,kg\nB,2025-03-20,89").log, roster, "x", TODAY)
    after = remove_import(person_edits.enter_weight(after, "B", SECOND, 88), 0)
    assert short(after) == short(project)
    assert after.participant("A").age_years == 50
    assert after.participant("B") == Participant(id="B", entered_weights_kg={SECOND: 88})
