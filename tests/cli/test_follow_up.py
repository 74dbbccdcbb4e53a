"""Follow-up rules and the allowance for extras, in `ba plan` and `ba design`."""

import json
import re
from datetime import datetime

import pytest
from openpyxl import load_workbook

from ba_desktop.clinic.editing.programme_edits import add_usual_rules
from ba_desktop.files.programme_file import write_programme
from tests import designs, year_class
from tests.year_class import came, row, week


@pytest.fixture
def plan(ba, tmp_path):
    """Plans a class in which one person has had three calls, and another missed two sessions."""
    project = year_class.project(
        *came("steady", range(10), 200, 191),
        *came("called", range(10), 200, 191),
        *(row("called", week(n, 2), visit=1, contact="call") for n in (1, 2, 3)),
        *came("away", range(8), 200, 194),
    )
    log, programme = tmp_path / "log.csv", tmp_path / "programme.toml"
    log.write_text(project.log.frame.assign(coach="Ann").to_csv(index=False))
    write_programme(add_usual_rules(project).programme, programme)
    return lambda *flags: ba("plan", log, "--programme", programme, *flags)


def test_the_calls_due_and_the_reserve_fit_the_allowance(plan):
    result = json.loads(plan("--extras-budget", 100, "--json").out)
    due = {"id": "away", "date": "2025-03-12", "kind": "call", "rule": "missed"}
    reason = "Not seen at the last 2 sessions, and last came on 25 Feb."
    assert result["due"] == [due | {"reason": reason}]
    (away,) = (person for person in result["participants"] if person["id"] == "away")
    assert {"date": "2025-03-12", "kind": "call", "core": False} in away["contacts"]
    assert result["cost_spent"] == 3 * 40 + 10 * 150 + 3 * 20
    assert (result["cost_planned"], result["cost_reserved"]) == (12 * 150 + 20, 20)
    whole = json.loads(plan("--budget", 3 * 40 + 22 * 150 + 100, "--json").out)
    assert all(whole[key] == result[key] for key in ("due", "cost_planned", "cost_reserved"))


def test_today_counts_beside_an_as_of_date(plan):
    run = plan("--extras-budget", 100, "--as-of", week(9), "--today", week(10, 1), "--json")
    assert [call["date"] for call in json.loads(run.out)["due"]] == ["2025-03-19"]


def test_an_overspent_allowance_is_reported(plan):
    run = plan("--extras-budget", 20, "--json")
    assert "With 60 USD spent, the allowance for extras of 20 is overspent." in run.err
    assert [call["id"] for call in json.loads(run.out)["left_out"]] == ["away"]
    assert "overspent" not in plan("--extras-budget", 60).err


def test_an_allowance_does_not_go_with_a_budget(plan):
    run = plan("--extras-budget", 100, "--budget", 5000)
    assert (run.code, run.out) == (2, "")
    assert "Give only one" in run.err


def test_a_date_before_the_first_record_is_explained(plan):
    run = plan("--extras-budget", 100, "--as-of", "2020-01-01")
    assert "There are no records up to 1 Jan 2020. Choose a later date." in run.err
    assert "unused: ." not in run.out


def test_the_terminal_and_the_workbook_give_each_fact_a_column(plan, tmp_path):
    run = plan("--extras-budget", 100, "--out", tmp_path / "plan.xlsx")
    assert re.search(r"Wed 12 Mar 2025 {2,}away {2,}Call {2,}Ann {2,}Week of", run.out)
    sheet = load_workbook(tmp_path / "plan.xlsx")["This week"]
    rows = [values[:4] for values in sheet.values]
    first = rows[rows.index(("Date", "Who", "Type", "Coach")) + 1]
    assert first == (datetime(2025, 3, 12), "away", "Call", "Ann")


def test_a_design_spends_its_allowance_on_top_of_the_sessions(ba, tmp_path):
    rule = {"when": "missed", "sessions": 2, "contact": "call"}
    design = designs.programme(56, [("class", "0-7")], extras=designs.CALLS, follow_up=[rule])
    write_programme(design, path := tmp_path / "design.toml")
    run = ba("design", path, "--people", 15, "--extras-budget", 100, "--json")
    sessions = 15 * 40 + 8 * 150
    assert sessions < json.loads(run.out)["results"][0]["cost"] <= sessions + 100
    assert ba("design", path, "--extras-budget", 100, "--budget", 5000).code == 2
    assert ba("design", path, "--extras-budget", -1).code == 2
