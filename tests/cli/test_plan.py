import json

import pytest

from ba_desktop.core.bundled import SAMPLE_LOGS
from ba_desktop.files.exports.clean_log import clean_csv
from tests import people

HEADER = "participant,date,weight_kg,steps,step_goal,visit\n"


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text(clean_csv(people.project(3, 18).log) + "walker,2025-01-07,,4000,,\n")
    return path


def test_read_prints_the_clean_log(ba, tmp_path):
    path = tmp_path / "log.csv"
    rows = (
        "007,2025-01-06,80,0,,\n007,2025-01-06,90,,,1\n007,2025-01-06,81,,,\n007,2025-01-07,0,,,\n"
    )
    path.write_text(HEADER + rows)
    assert ba("read", path).out == HEADER + "007,2025-01-06,81,,,1\n"


def test_plan_keeps_the_contract_and_repeats_itself(ba, log, tmp_path):
    run = ba("plan", log, "--visits", 7, "--json", "--out", tmp_path / "schedule.xlsx")
    assert run.code == 0
    assert run.out == ba("plan", log, "--visits", 7, "--json").out
    assert (tmp_path / "schedule.xlsx").exists()
    result = json.loads(run.out)
    *weighed, walker = result["participants"]
    assert sum(len(person["visits"]) for person in weighed) == 7 - 3
    assert all(
        person["final_low_kg"] < person["final_kg"] < person["final_high_kg"] for person in weighed
    )
    chances = sum(person["success_probability"] for person in weighed)
    assert result["expected_successes"] == pytest.approx(chances, abs=1e-3)
    assert walker["final_kg"] is None
    assert "weigh-in" in walker["reason"]


def test_forecast_has_no_visits_and_ignores_later_data(ba, log, tmp_path):
    early = tmp_path / "early.csv"
    rows = log.read_text().splitlines(keepends=True)[1:]
    early.write_text(HEADER + "".join(row for row in rows if row.split(",")[1] <= "2025-01-16"))
    run = ba("forecast", log, "--as-of", "2025-01-16", "--json")
    assert run.out == ba("forecast", early, "--as-of", "2025-01-16", "--json").out
    assert all(person["visits"] == [] for person in json.loads(run.out)["participants"])


def test_exact_reports_the_proven_gap(ba, log):
    run = ba("plan", log, "--visits", 5, "--days", 42, "--method", "abma", "--exact", "--json")
    for person in json.loads(run.out)["participants"][:3]:
        assert person["fit_solver"]["gap"] < 0.05
        assert person["plan_solver"]["gap"] < 0.05


def test_bonmin_keeps_out_of_the_json(ba, log):
    run = ba("plan", log, "--visits", 5, "--noise", "gaussian", "--json")
    assert json.loads(run.out)["participants"][0]["fit_solver"]["status"] == "optimal"


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["absent.csv", "--visits", 3], "absent.csv"),
        ([SAMPLE_LOGS], "--visits"),
        ([SAMPLE_LOGS, "--visits", -1], "--visits"),
        ([SAMPLE_LOGS, "--visits", 3, "--days", 0], "length"),
        ([SAMPLE_LOGS, "--visits", 3, "--as-of", "soon"], "--as-of"),
        ([SAMPLE_LOGS, "--visits", 3, "--out", SAMPLE_LOGS], "input"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(ba, arguments, named):
    run = ba("plan", *arguments)
    assert (run.code, run.out) == (2, "")
    assert named in run.err
