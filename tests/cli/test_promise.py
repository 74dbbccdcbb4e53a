import json

from ba_desktop.files.project.store import save_project
from tests.promises import a_class, design, with_rows
from tests.year_class import week


def test_plan_says_what_is_kept_and_outcomes_compares(ba, tmp_path):
    save_project(with_rows(design(), a_class()), path := tmp_path / "running.baproj")
    assert "Kept for the 135 people still to start" in ba("plan", path).out
    assert "Plan against actual" in ba("outcomes", path).out
    compared = json.loads(ba("outcomes", path, "--as-of", week(1), "--json").out)["against_plan"]
    assert (compared["planned_to_date"]["starters"], compared["actual"]["starters"]) == (150, 15)
    assert (compared["actual"]["attendances"], compared["actual"]["cost"]) == (30, 900)
    assert compared["planned_to_date"]["sessions_cost"] == 10 * 2 * 150
    assert compared["planned_in_all"]["loss_percent_low"] > 0
