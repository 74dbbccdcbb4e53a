"""The CDC's verdict from `ba outcomes`, on files that once got a wrong one and on random ones."""

import json
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from ba_desktop.files.programme_file import write_programme
from ba_desktop.files.project.store import save_project
from ba_desktop.files.sources import read_project
from tests.cdc_files import random_rows, worked_out, write_rows
from tests.year_class import PROGRAMME

FILES = Path(__file__).parents[1] / "fixtures" / "cdc"


@pytest.fixture(params=["no programme", "programme"])
def verdict(request, ba, tmp_path):
    def run(*arguments):
        if request.param == "programme":
            write_programme(PROGRAMME, tmp_path / "year.toml")
            arguments += ("--programme", tmp_path / "year.toml")
        result = ba("outcomes", *arguments, "--standard", "cdc-dprp", "--json")
        assert result.code == 0, result.err
        return json.loads(result.out)

    return run


def counts(document):
    return tuple(document["standard"][key] for key in ("eligible", "completers", "successes"))


def those(document, key, value=True):
    return {person["id"] for person in document["participants"] if person[key] is value}


def test_activity_hba1c_and_eligibility_are_read_as_the_cdc_defines_them(verdict):
    found = verdict(FILES / "routes.csv")
    assert those(found, "success") == {"zeros4_then180", "zeros_weekly"}
    assert those(found, "eligible", False) == {"recoded_222", "bmi19"}
    assert those(found, "completer") == those(found, "eligible")
    assert counts(found) == (7, 7, 2)


def test_the_user_may_say_that_activity_is_for_a_week(verdict):
    found = verdict(FILES / "routes.csv", "--column", "PA=activity minutes")
    assert "sixty_a_week" in those(found, "success")


@pytest.mark.parametrize(
    ("name", "expected", "full"),
    [("older-class.csv", (6, 6, 0), "Not met"), ("newer-class.csv", (6, 6, 6), "Met")],
)
def test_a_submission_judges_only_its_own_classes(verdict, name, expected, full):
    found = verdict(FILES / name, "--submission", "2026-06", "--as-of", "2026-06-01")
    assert (counts(found), found["standard"]["classes"]) == (expected, ["C25"])
    levels = found["standard"]["recognition"]
    assert (levels["preliminary"], levels["full"]) == ("Met", full)


def test_a_first_submission_can_earn_preliminary_recognition_with_no_class_to_judge(verdict):
    found = verdict(FILES / "sessions.csv", "--submission", "2025-03")
    assert counts(found) == (0, 0, 0)
    assert found["standard"]["recognition"]["early_preliminary"] == "Met"
    assert "there is none to judge" in found["warnings"][-1]
    too_soon = verdict(FILES / "sessions.csv", "--submission", "2025-02")
    assert too_soon["standard"]["recognition"]["early_preliminary"] == "Not met"


def test_home_weights_do_not_count_even_on_the_day_of_a_session(verdict, tmp_path):
    home = (FILES / "home-weights.csv").read_text()
    home += "".join(f"p{number},2025-12-01,191\n" for number in range(6))
    (tmp_path / "home.csv").write_text(home)
    found = verdict(FILES / "sessions.csv", tmp_path / "home.csv")
    assert counts(found) == (6, 6, 0)
    assert {person["session_loss_percent"] for person in found["participants"]} == {2}


def test_a_call_on_the_day_of_a_session_does_not_hide_it(verdict, tmp_path):
    (tmp_path / "calls.csv").write_text("id,date,visit,contact\np0,2025-12-01,1,call\n")
    person = verdict(FILES / "sessions.csv", tmp_path / "calls.csv")["participants"][0]
    assert (person["sessions_attended"], person["extras_held"]) == (26, 1)


def test_someone_recoded_in_their_last_row_is_ineligible(verdict, tmp_path):
    rows = pd.read_csv(FILES / "sessions.csv")
    rows.loc[rows.index[-1], "GLUCTEST"] = 2
    rows[::-1].to_csv(tmp_path / "rows.csv", index=False)
    assert those(verdict(tmp_path / "rows.csv"), "eligible", False) == {"p5"}


def test_a_file_of_months_7_to_12_is_no_new_class(verdict):
    found = verdict(FILES / "second-half.csv")
    assert any("months 1-6 are missing for C1" in warning for warning in found["warnings"])
    assert found["standard"]["recognition"]["full"] == "The data cannot decide"
    assert counts(found) == (0, 0, 0)


def test_two_submissions_imported_in_turn_give_what_one_file_does(tmp_path):
    rows = pd.read_csv(FILES / "routes.csv", dtype=str)
    for kind, half in rows.groupby("SESSTYPE"):
        half.to_csv(tmp_path / f"{kind}.csv", index=False)
    save_project(read_project(tmp_path / "C.csv"), tmp_path / "first.baproj")
    project = read_project([tmp_path / "first.baproj", tmp_path / "CM.csv"])
    assert project.log == read_project(FILES / "routes.csv").log


@pytest.mark.parametrize("name", ["phone call", "call", "Telephone", "text message"])
def test_a_call_is_no_session(verdict, tmp_path, name):
    text = (FILES / "call-of-unknown-kind.csv").read_text()
    (tmp_path / "log.csv").write_text(text.replace("phone call", name))
    found = verdict(tmp_path / "log.csv")
    assert "U" in those(found, "completer", False) & those(found, "eligible", None)


@pytest.mark.parametrize(
    ("seed", "month", "earliest", "latest"),
    [
        (0, "2025-09", date(2024, 3, 1), date(2024, 9, 1)),
        (1, "2026-02", date(2024, 8, 1), date(2025, 2, 1)),
    ],
)
def test_random_files_agree_with_the_standard_worked_out_from_their_rows(
    verdict, tmp_path, seed, month, earliest, latest
):
    rows = random_rows(seed)
    found = verdict(write_rows(rows, tmp_path / "rows.csv"), "--submission", month)
    expected = worked_out(rows)
    assert {
        person["id"]: (person["eligible"], person["completer"], person["success"])
        for person in found["participants"]
    } == {id: result[1:] for id, result in expected.items()}
    covered = [result[1:] for result in expected.values() if earliest <= result[0] <= latest]
    eligible, completers, successes = zip(*covered, strict=True)
    assert counts(found) == (len(covered) - eligible.count(False), sum(completers), sum(successes))
