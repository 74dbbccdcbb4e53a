"""What the release at commit 86ad270 offered and stored still works.

That release wrote everything in fixtures/release_1, from the synthetic sample.
"""

import inspect
import json
import runpy
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from importlib import import_module
from pathlib import Path

import pytest
from openpyxl import load_workbook

import ba_desktop as ba
from ba_desktop import framework, released_paths
from ba_desktop.cli import main
from ba_desktop.files.exports.workbook.review import apply_changes, review_workbook
from ba_desktop.solvers.solver import has_bonmin
from tests.two_classes import CALL, VISIT, two_classes
from tests.workbooks import Editor

ROOT = Path(__file__).parents[1]
RELEASE = ROOT / "tests" / "fixtures" / "release_1"
INTERFACE = json.loads((RELEASE / "interface.json").read_text())
RESULTS = json.loads((RELEASE / "results.json").read_text())


@pytest.fixture
def run(capfd, monkeypatch):
    def printed(*arguments):
        monkeypatch.chdir(ROOT)
        monkeypatch.setattr(sys, "argv", ["ba", *arguments])
        with pytest.raises(SystemExit, match="0"):
            main()
        return capfd.readouterr().out

    return printed


@pytest.fixture(scope="module")
def project():
    return ba.read_project(RELEASE / "accepted.baproj")


def differences(old, new, place=""):
    if isinstance(old, dict):
        for key in old.keys() - {"flags"}:  # Forecasts are now flagged for more reasons.
            yield from differences(old[key], new[key], f"{place}.{key}")
    elif isinstance(old, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{place}[{index}]")
    elif new != (pytest.approx(old, abs=2e-3) if isinstance(old, float) else old):
        yield place, old, new


@pytest.mark.parametrize("command", RESULTS)
def test_the_papers_model_gives_what_it_gave(run, command):
    model = [] if "simulate" in command or "abma" in command else ["--model", "paper"]
    now = json.loads(run(*command.split(), *model, "--json"))
    assert list(differences(RESULTS[command], now)) == []


@pytest.mark.parametrize("command", [line for line in RESULTS if line.split()[-1] != "noisy"][::2])
def test_the_default_model_prints_every_released_key(run, command):
    old, new = RESULTS[command], json.loads(run(*command.split(), "--json"))
    assert old.keys() <= new.keys()
    assert old.get("budget_curve", {}).keys() <= new.get("budget_curve", {}).keys()
    assert old["participants"][0].keys() <= new["participants"][0].keys()


@pytest.mark.parametrize("command", INTERFACE["flags"])
def test_every_flag_is_still_there(run, command):
    assert set(INTERFACE["flags"][command]) <= set(run(command, "--help").replace(",", " ").split())


def test_every_export_is_still_there_with_its_parameters():
    for package, key in ((ba, "exports"), (framework, "framework_exports")):
        assert set(INTERFACE[key]) <= {name for name in package.__all__ if getattr(package, name)}
    for name, old in INTERFACE["parameters"].items():
        now = inspect.signature(getattr(ba, name)).parameters
        positional = [
            entry for entry in now if now[entry].kind is not inspect.Parameter.KEYWORD_ONLY
        ]
        assert set(old) <= set(now)
        assert all(a == b for a, b in zip(old, positional, strict=False) if a in positional)


@pytest.mark.parametrize("model", ["calibrated", "paper"])
def test_results_have_every_released_attribute(project, model):
    project = project.with_settings(model=model)
    names = {"project": project, "schedule": ba.plan(project)}
    for expression, attributes in INTERFACE["attributes"].items():
        result = eval(expression, names)
        assert [name for name in attributes if not hasattr(result, name)] == [], expression


def test_every_setting_can_be_changed_and_read_by_its_released_name():
    changes = {
        "visit_budget": 12,
        "as_of": date(2025, 1, 1),
        "days": 200,
        "target_percent": 7,
        "run_in_days": 3,
        "weight_unit": "lb",
        "visit_weekdays": (1,),
        "closed_dates": (date(2025, 2, 1),),
        "weekly_capacity": 4,
        "least_visits": 1,
        "most_visits": 9,
        "spacing_days": 10,
        "keep_days": 5,
        "review_days": 21,
        "goal_cap_steps": 9000,
        "goal_rise_percent": 10,
        "method": "abma",
        "loss": "hinge",
        "noise": "gaussian",
        "exact": True,
        "solver_seconds": 2,
        "seed": 4,
        "constants": import_module("ba_desktop.weightloss.constants").Constants(habit_rate=0.05),
    }
    assert list(changes) == INTERFACE["settings"]
    settings = ba.Project().with_settings(**changes).settings
    assert {name: getattr(settings, name) for name in changes} == changes
    assert type(settings)(**changes) == settings


def test_a_released_project_keeps_its_appointments(project):
    soon = {(id, day) for id, days in project.accepted[0].visits.items() for day in days}
    soon = {(id, day) for id, day in soon if (day - project.as_of).days <= 14}
    planned = {(outlook.id, day) for outlook in ba.plan(project).outlooks for day in outlook.visits}
    assert soon
    assert soon <= planned


def test_an_edit_to_a_released_workbook_is_read_back(project, tmp_path):
    today = date(2026, 12, 30)
    assert not review_workbook(RELEASE / "schedule.xlsx", project, today).changes
    book = load_workbook(RELEASE / "schedule.xlsx")
    headings, first = list(book["Visits"].rows)[:2]
    cells = {heading.value: cell for heading, cell in zip(headings, first, strict=True)}
    cells["Status"].value = "Held"
    book.save(tmp_path / "edited.xlsx")
    after = apply_changes(
        project, review_workbook(tmp_path / "edited.xlsx", project, today).advised
    )
    assert after.participant(cells["Participant"].value).attendance == {
        cells["Date"].value.date(): True
    }


def test_a_workbook_in_the_second_releases_words_is_read_back(tmp_path):
    """Commit cf57995 wrote it, with the heading Kind and the statuses Pinned and Held."""
    project, today = two_classes(), date(2025, 1, 31)
    path = shutil.copy(RELEASE.with_name("release_2") / "classes.xlsx", tmp_path / "s.xlsx")
    review = review_workbook(path, project, today)
    assert (review.changes, review.problems) == ([], [])
    with Editor(path) as book:
        book.change("A", CALL, status="Held")
        book.change("D", VISIT, kind="call")
    after = apply_changes(project, review_workbook(path, project, today).advised)
    assert after.participant("A").attendance[CALL] is True
    assert after.participant("D").kinds[VISIT] == "call"


def test_the_first_releases_script_still_makes_its_sample():
    script = runpy.run_path(str(RELEASE / "make_sample.py.txt"))
    released = ba.read_project(ROOT / "sample_projects" / "sample.baproj")
    assert script["sample_project"]().log.frame.equals(released.log.frame)


@pytest.mark.skipif(not has_bonmin(), reason="Bonmin is not installed")
def test_a_gaussian_fit_with_a_time_limit_is_still_proven(tmp_path):
    """Without its diving heuristic, Bonmin fails on this log."""
    rows = [f"X,2026-01-{n + 1:02},{200 - n / 5:.1f},{5000 + 37 * n}" for n in range(20)]
    (log := tmp_path / "log.csv").write_text("\n".join(["id,date,weight_lb,steps", *rows]))
    project = ba.read_project(log).with_settings(
        model="paper", method="abma", exact=True, noise="gaussian", solver_seconds=600
    )
    assert ba.forecast(project).outlooks[0].fit_proof.status == "optimal"


def test_a_study_runs_from_its_documented_path():
    from ba_desktop.weightloss.study.cohort import Source
    from ba_desktop.weightloss.study.run import run_study
    from ba_desktop.weightloss.study.setup import Design, Setup

    with ThreadPoolExecutor(1) as executor:
        study = run_study(Setup(4, 1, (2,), (Design.MDPP,)), Source(), executor)
    assert study.outcomes[0].visits_held == 4 * 7


@pytest.mark.parametrize("path", released_paths._MOVED)
def test_every_released_path_imports(path):
    module = import_module(f"ba_desktop.{path}")
    for home in released_paths._MOVED[path]:
        assert {n for n in dir(import_module(f"ba_desktop.{home}")) if n[0] != "_"} <= {
            *dir(module)
        }


def test_the_limits_of_a_clinic_keep_their_old_name():
    from ba_desktop.clinic.rules import Rules

    assert Rules(None, date(2025, 1, 7), ()).first_monday == date(2025, 1, 6)
