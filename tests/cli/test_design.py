"""`ba design`, from its flags to its files."""

import json
import re

import pytest
from openpyxl import load_workbook

from ba_desktop.core.bundled import SAMPLE_LOGS
from ba_desktop.files.programme_file import read_programme, write_programme
from tests.designs import programme

KEYS = {"name", "cost", "cost_per_success", "contacts_attended", "retained_share"} | {
    name + end
    for name in ("share_reaching_target", "mean_loss_percent")
    for end in ("", "_low", "_high")
}
FORMULA = "=1+1 <b>&"


@pytest.fixture
def files(tmp_path):
    designs = {
        "a": programme(56, [("class", "0-7")], name=FORMULA),
        "b": programme(56, [("call", "0")]),
    }
    for name, design in designs.items():
        write_programme(design, tmp_path / f"{name}.toml")
    return tmp_path / "a.toml", tmp_path / "b.toml"


def test_results_come_in_order_and_the_workbook_holds_the_same_figures(ba, files, tmp_path):
    out = tmp_path / "report.xlsx"
    done = ba("design", *files, "--people", 30, "--pay-per-session", 2, "--json", "--out", out)
    first, second = json.loads(done.out)["results"]
    assert first.keys() >= KEYS
    assert (first["name"], first["cost"]) == (FORMULA, 30 * 40 + 2 * 8 * 150)
    assert first["net_cost"] == pytest.approx(
        first["cost"] - 60 * first["contacts_attended"], abs=0.1
    )
    assert first["mean_loss_percent"] > second["mean_loss_percent"]
    sheet = load_workbook(out)["Results"]
    row = dict(zip(*list(sheet.values)[:2], strict=True))
    assert (row["Design"], sheet["A2"].data_type) == (FORMULA, "s")
    assert row["Mean loss, final: high"] == pytest.approx(first["mean_loss_percent_high"], abs=1e-4)


def test_a_search_saves_its_best_and_the_funder_gets_two_pages(ba, files, tmp_path):
    best, report = tmp_path / "best.toml", tmp_path / "report.pdf"
    done = ba(
        "design",
        *files,
        "--people",
        30,
        "--budget",
        3000,
        "--search",
        "--save",
        best,
        "--out",
        report,
        "--json",
    )
    found = json.loads(done.out)
    assert "600 USD over the budget" in done.err
    assert all(
        result.keys() >= KEYS and result["cost"] <= 3000
        for result in [found["best"], *found["frontier"]]
    )
    assert read_programme(best).name == found["best"]["name"]
    assert len(re.findall(rb"/Type /Page\b", report.read_bytes())) == 2


def test_like_takes_several_files_and_says_how_far_they_moved_the_answer(ba, files):
    done = ba("design", files[0], "--like", SAMPLE_LOGS, SAMPLE_LOGS, "--people", 30)
    assert re.search(r"From 30 people in sample_logs.* by \S+ points", done.out)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--people", 0], "People cannot be 0"),
        (["--budget", "nan"], "Budget cannot be nan"),
        (["--budget", 2000], "1,600 USD over the budget"),
        (["--save", "best.toml"], "Add --search"),
        (["--out", "report.doc"], ".pdf, .docx or .xlsx"),
        (["--pay-at", "5"], "such as 5=100"),
    ],
)
def test_bad_flags_are_refused_with_the_cure(ba, files, flags, message):
    done = ba("design", files[0], "--people", 30, *flags)
    assert (done.code, done.out) == (2, "")
    assert message in done.err
