"""`ba submission`: the rows that it writes, what it lists, and the verdict when they come back."""

import csv
import json
from datetime import date

import openpyxl
import pytest

from ba_desktop.clinic.editing.class_edits import transfer
from ba_desktop.clinic.records.roster.participant import PastClass
from ba_desktop.clinic.records.roster.statuses import DatedStatus, StatusKind
from ba_desktop.core.units import KG_PER_POUND
from ba_desktop.files.project.store import save_project
from tests.cdc_files import random_rows, write_rows
from tests.cli.test_recognition import FILES
from tests.year_class import WEEKS, came, project, row, week

ADULT = {"age_years": 54, "height_cm": 165.0, "own_fields": {"Eligibility": "Blood test"}}


@pytest.fixture
def submit(ba, tmp_path):
    def run(*arguments):
        result = ba("submission", *arguments, "--out", tmp_path / "out.csv", "--json")
        assert result.code == 0, result.err
        with (tmp_path / "out.csv").open(newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        problems = json.loads(result.out)["problems"]
        return rows, [f"{problem['who']}: {problem['text']}" for problem in problems]

    return run


@pytest.fixture
def verdict(ba):
    def run(path):
        found = json.loads(ba("outcomes", path, "--standard", "cdc-dprp", "--json").out)
        keys = "class", "eligible", "completer", "success"
        people = {person["id"]: [person[key] for key in keys] for person in found["participants"]}
        return people, [found["standard"][key] for key in ("eligible", "completers", "successes")]

    return run


@pytest.fixture
def stored(tmp_path):
    """A finished class, with one person for each thing that a file could lose."""
    first_lb, last_lb = 90 / KG_PER_POUND, 85.5 / KG_PER_POUND
    some = [*range(10), 30, 42]
    rows = [
        *came("metric", some, first_lb, last_lb),
        *came("active", [*range(7), 26, 42], 200, 191.5, activity_minutes=150),
        row("active", week(6, 3), visit=1, contact="make-up", activity_minutes=150),
        *came("a1c", WEEKS),
        row("a1c", week(44, 2), hba1c=5.8),
        *came("=pregnant", WEEKS, 200, 188),
        *came("light", WEEKS, 144, 135),
        *came("home", some),
        row("home", week(43, 1), 189),
        row("home", week(3, 2), visit=1, contact="call"),
        *came("moved", [-3, -2, *WEEKS[2:]], 200, 188),
    ]
    made = project(*rows)
    for person in made.participants:
        made = made.with_participant(person.id, **ADULT, class_name="Tue", coach="K1")
    changes = {
        "a1c": {"own_fields": {"A1c": "6.0", "State": "GA"}},
        "=pregnant": {"statuses": [DatedStatus(kind=StatusKind.PREGNANT, first=week(20))]},
        "light": {"own_fields": {"Eligibility": "Risk test", "Race": "White"}},
        "home": {"age_years": None, "baseline_kg": 96},
        "moved": {"past_classes": [PastClass(class_name="Mon", left_on=week(1))]},
    }
    for id, details in changes.items():
        made = made.with_participant(id, **details)
    save_project(made, tmp_path / "class.baproj")
    return tmp_path / "class.baproj"


def test_a_clinics_own_records_come_back_to_the_same_verdict(submit, verdict, stored, tmp_path):
    rows, problems = submit(stored, "--fill", "orgcode=0012345")
    assert verdict(tmp_path / "out.csv") == verdict(stored)
    assert verdict(stored)[1] == [5, 5, 4]
    make_up = next(row for row in rows if row["SESSTYPE"] == "MU-C")
    assert ",".join(make_up.values()) == (
        "0012345,active,Tue,K1,54,65,999,1,2,2,,MU-C,02/21/2025,999,64.286,"
    )
    assert [row["WEIGHT"] for row in rows if row["PARTICIPANTID"] == "home"] == ["200"] * 12
    assert "'=pregnant" in {row["PARTICIPANTID"] for row in rows}
    assert {
        "Everyone: Missing: DMODE.",
        "home: Missing: AGE and ASIAN.",
        "active: No usable weight on 21 Feb 2025, so it is written as 999.",
        "light: Not eligible: a BMI of 24.0.",
    } <= set(problems)


def test_a_template_gives_the_columns_and_their_order(submit, verdict, stored, tmp_path):
    headings = "Date PARTICIP State EDU WEIGHT PA A1C SESSTYPE COHORTID AGE HEIGHT GDM GLUCTEST"
    headings = [*headings.split(), "RISKTEST"]
    book = openpyxl.Workbook()
    for line in (["Do not change these headings"], headings):
        book.active.append(line)
    book.save(tmp_path / "template.xlsx")
    rows, problems = submit(stored, "--template", tmp_path / "template.xlsx", "--fill", "STATE=AL")
    assert list(rows[0]) == headings
    assert {row["PARTICIP"] for row in rows if row["State"] != "AL"} == {"a1c"}
    assert problems[0].startswith("Everyone: The template has no ORGCODE, COACHID and DMODE")
    assert problems[1] == "Everyone: Missing: EDU."
    assert verdict(tmp_path / "out.csv") == verdict(stored)


def test_a_submission_that_was_imported_is_written_as_it_was(submit, tmp_path):
    path = write_rows(random_rows(seed=2), tmp_path / "last.csv")
    written, _ = submit(path, "--template", path)
    with path.open() as file:
        given = list(csv.DictReader(file))

    def comparable(rows):
        """A first HbA1c from a second or third session is also reported at the first."""
        return sorted(
            [*(row | {"A1C": "", "WEIGHT": float(row["WEIGHT"])}).values()] for row in rows
        )

    assert comparable(written) == comparable(given)


@pytest.mark.parametrize("name", ["routes.csv", "second-half.csv", "random"])
def test_an_imported_file_comes_back_to_the_same_verdict(submit, verdict, tmp_path, name):
    path = FILES / name if "." in name else write_rows(random_rows(seed=3), tmp_path / "rows.csv")
    submit(path)
    assert verdict(tmp_path / "out.csv") == verdict(path)


def test_earlier_sessions_can_be_left_out(submit):
    rows, _ = submit(FILES / "routes.csv", "--since", date(2025, 7, 1))
    first = next(row for row in rows if row["PARTICIPANTID"] == "sixty_a_week")
    assert (first["DATE"], first["SESSTYPE"], first["PA"]) == ("07/14/2025", "CM", "1080")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--template", FILES / "home-weights.csv"), "has no row of the CDC's headings"),
        (("--template", "nowhere.csv"), "nowhere.csv"),
        (("--fill", "ORGCODE"), "as in ORGCODE=1234567"),
        (("--since", "2030-01-01"), "no sessions attended from 1 Jan 2030 on"),
        (("--out", FILES / "sessions.csv"), "would replace one of the input files"),
    ],
)
def test_bad_flags_are_explained(ba, flags, message):
    result = ba("submission", FILES / "sessions.csv", *flags)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_core_maintenance_begins_on_the_first_day_of_month_7(submit, tmp_path):
    last_of_month_6 = row("A", date(2025, 7, 6), 200, visit=1, contact="class")
    first_of_month_7 = row("A", date(2025, 7, 7), 200, visit=1, contact="class")
    made = project(*came("A", range(3)), last_of_month_6, first_of_month_7)
    save_project(made.with_participant("A", **ADULT), tmp_path / "class.baproj")
    rows, _ = submit(tmp_path / "class.baproj")
    assert [row["SESSTYPE"].removeprefix("MU-") for row in rows[-2:]] == ["C", "CM"]


def test_the_payer_code_of_an_earlier_submission_is_written_again(submit, tmp_path):
    (last := tmp_path / "last.csv").write_text(
        "ORGCODE,PARTICIP,PAYERSOURCE,SESSTYPE,DATE,WEIGHT,PA\n1,A,4,C,01/14/2025,200,0\n"
    )
    assert submit(last, "--template", last)[0][0]["PAYERSOURCE"] == "4"


def test_an_exported_report_does_not_say_who_is_pregnant(ba, stored, tmp_path):
    result = ba("outcomes", stored, "--standard", "cdc-dprp", "--out", tmp_path / "report.xlsx")
    assert "Not eligible: pregnant" in result.out
    sheets = openpyxl.load_workbook(tmp_path / "report.xlsx")
    texts = {str(cell) for sheet in sheets for line in sheet.values for cell in line}
    assert {text for text in texts if "Not eligible" in text} == {"Not eligible"}


@pytest.mark.parametrize(("old", "new", "week_left"), [(0, 10, 10), (10, 0, 13)])
def test_a_transfer_keeps_the_first_class_s_year(submit, verdict, tmp_path, old, new, week_left):
    weeks = {first: [first + number for number in WEEKS] for first in (0, 10)}
    attended = [n for n in weeks[old] if n < week_left] + [n for n in weeks[new] if n >= week_left]
    made = project(*came("old", weeks[old]), *came("new", weeks[new]), *came("moved", attended))
    for id, name, first in (("old", "Winter", old), ("new", "Spring", new)):
        made = made.with_participant(id, **ADULT, class_name=name).with_class(
            name, start=week(first)
        )
    made = made.with_participant("moved", **ADULT, class_name="Winter")
    made = transfer(made, ["moved"], "Spring", week(week_left))
    save_project(made, tmp_path / "class.baproj")
    rows, _ = submit(tmp_path / "class.baproj")
    types = [row["SESSTYPE"] for row in rows if row["PARTICIPANTID"] == "moved"]
    assert types == ["C" if n <= old + 25 else "CM" if n <= old + 52 else "OM" for n in attended]
    assert verdict(tmp_path / "out.csv") == verdict(tmp_path / "class.baproj")
    assert verdict(tmp_path / "out.csv")[0]["moved"][2] == (old == 0)
