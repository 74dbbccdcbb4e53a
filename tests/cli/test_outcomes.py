"""`ba outcomes` on files in the CDC's layout, against the standard worked out from their rows."""

import json
from datetime import date, timedelta
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ba_desktop.files.programme_file import write_programme
from ba_desktop.files.project.store import save_project
from tests import year_class
from tests.cdc_files import random_rows
from tests.year_class import came

HEADER = ["PARTICIPANTID", "COHORTID", "COACHID", "SESSTYPE", "DATE", "WEIGHT", "PA", "A1C"]
FIRST = date(2025, 3, 5)
EARLY = [7 * week for week in range(8)]
NINE_MONTHS, SIX_MONTHS = (date(2025, 12, 5) - FIRST).days, (date(2025, 9, 5) - FIRST).days


def rows_of(id, days, last_lb=200, first=FIRST, cohort="K", kind="C", pa=999, a1c=(999, 999)):
    """From 200 lb, in a straight line."""
    rows = [
        [
            id,
            cohort,
            "Kim",
            kind,
            first + timedelta(day),
            200 + (last_lb - 200) * day / days[-1],
            pa,
        ]
        for day in days
    ]
    for row in rows:
        row[5:] = [round(row[5], 1), pa, 999]
    rows[0][7], rows[-1][7] = a1c
    return rows


def unweighed(id, day, kind="MU-C", pa=999):
    return [id, "K", "Kim", kind, FIRST + timedelta(day), 999, pa, 999]


@pytest.fixture(params=["no programme", "programme"])
def outcomes(request, ba, tmp_path):
    def run(rows, *flags):
        frame = pd.DataFrame(rows, columns=HEADER).assign(ORGCODE=1, DMODE=1)
        frame["DATE"] = [f"{day:%m/%d/%Y}" for day in frame["DATE"]]
        frame.to_csv(path := tmp_path / "sessions.csv", index=False)
        if request.param == "programme":
            write_programme(year_class.PROGRAMME, tmp_path / "year.toml")
            flags = (*flags, "--programme", tmp_path / "year.toml")
        result = ba("outcomes", path, "--standard", "cdc-dprp", "--json", *flags)
        assert result.code == 0, result.err
        document = json.loads(result.out)
        return document | {"by_id": {person["id"]: person for person in document["participants"]}}

    return run


def test_each_edge_of_the_standard(outcomes):
    whole, sixteen = [*EARLY, 300], [*range(0, 105, 7), 300]
    people = {
        "nine months": (rows_of("", [*EARLY, NINE_MONTHS], 190), True, True),
        "a day short": (rows_of("", [*EARLY, NINE_MONTHS - 1], 190), False, False),
        "eighth in month 6": (rows_of("", [*EARLY[:7], SIX_MONTHS - 1, 300]), True, False),
        "eighth in month 7": (rows_of("", [*EARLY[:7], SIX_MONTHS, 300]), False, False),
        "day 365": (rows_of("", [*EARLY, 364], 190), True, True),
        "day 366": (rows_of("", [*EARLY, 365], 190), False, False),
        "lost it too late": ([*rows_of("", whole), *rows_of("", [370], 188)], True, False),
        "regained later": ([*rows_of("", whole, 190), *rows_of("", [370], 199)], True, True),
        "joined late": (rows_of("", [*range(21, 77, 7), NINE_MONTHS]), True, False),
        "just short": (rows_of("", whole, 190.1), True, False),
        "last unweighed": ([*rows_of("", EARLY, 190), unweighed("", 300, "CM")], True, True),
        "make-up": ([*rows_of("", [*EARLY[:7], 300]), unweighed("", 10)], True, False),
        "make-up that day": ([*rows_of("", [*EARLY[:7], 300]), unweighed("", 7)], True, False),
        "16 sessions": (rows_of("", sixteen, 192), True, False),
        "17 sessions": ([*rows_of("", sixteen, 192), unweighed("", 9)], True, True),
        "17 but 3.95%": ([*rows_of("", sixteen, 192.1), unweighed("", 9)], True, False),
        "two make-ups in a week": (
            [*rows_of("", [*EARLY[:6], 300]), unweighed("", 8), unweighed("", 13)],
            False,
            False,
        ),
        "active": ([*rows_of("", EARLY, 196, pa=150), *rows_of("", [300], 192, pa=0)], True, True),
        "149 a week": ([*rows_of("", EARLY, 196, pa=149), *rows_of("", [300], 192)], True, False),
        "150 in 36 weeks": (rows_of("", whole, 192, pa=150), True, False),
        "7 reports": ([*rows_of("", EARLY[:7], 196, pa=300), *rows_of("", [49, 300], 192)], 1, 0),
        "hba1c": (rows_of("", whole, a1c=(6.1, 5.9)), True, True),
        "hba1c 0.1": (rows_of("", whole, a1c=(6.1, 6.0)), True, False),
        "hba1c once": (rows_of("", whole, a1c=(6.1, 999)), True, False),
        "left at 8%": (rows_of("", EARLY, 184), False, False),
    }
    ids = {name: f"P{number}" for number, name in enumerate(people)}
    found = outcomes([[ids[name], *row[1:]] for name in people for row in people[name][0]])["by_id"]
    judged = {name: (found[id]["completer"], found[id]["success"]) for name, id in ids.items()}
    assert judged == {name: tuple(expected) for name, (_, *expected) in people.items()}
    assert found[ids["make-up that day"]]["sessions_attended"] == 9
    assert found[ids["lost it too late"]]["loss_percent"] == pytest.approx(6)


@pytest.mark.parametrize("as_of", [date(2027, 1, 1), date(2024, 12, 1)])
def test_random_files_give_the_sessions_and_losses_in_their_rows(outcomes, as_of):
    rows = pd.DataFrame(random_rows(seed=0))[HEADER]
    found, losses = outcomes(rows, "--as-of", as_of), []
    people = rows[rows["DATE"] <= as_of].groupby("PARTICIPANTID")
    for id, own in people:
        pounds = [Fraction(str(lb)) for lb in own["WEIGHT"] if lb != 999]
        assert found["by_id"][id]["sessions_attended"] == len(own)
        if pounds:
            losses.append(100 * (1 - pounds[-1] / pounds[0]))
            assert found["by_id"][id]["loss_percent"] == pytest.approx(losses[-1], abs=1e-3)
    assert found["enrolled"] == len(people)
    assert found["reached_target"] == sum(loss >= 5 for loss in losses)
    assert found["mean_loss_percent"] == pytest.approx(float(np.mean(losses)), abs=1e-3)


@pytest.fixture
def stored(tmp_path):
    call = year_class.row("=A1", year_class.week(1, 3), visit=1, contact="call")
    made = year_class.project(*came("=A1", range(4), 200, 190), call, *came("B", [0]))
    made = made.with_participant("B", withdrawn=True).with_participant("C", name="Never came")
    save_project(made, tmp_path / "class.baproj")
    return tmp_path / "class.baproj"


def test_everyone_enrolled_counts_and_a_call_is_no_session(ba, stored):
    found = json.loads(ba("outcomes", stored, "--json").out)
    assert (found["enrolled"], found["reached_target"], found["mean_loss_percent"]) == (3, 1, 2.5)
    people = [
        (person["sessions_attended"], person["loss_percent"]) for person in found["participants"]
    ]
    assert people == [(4, 5), (1, 0), (0, None)]
    assert "completer" not in found["participants"][0]


def test_the_workbook_has_the_printed_figures_and_keeps_text_as_text(ba, stored, tmp_path):
    result = ba("outcomes", stored, "--standard", "cdc-dprp", "--out", tmp_path / "out.xlsx")
    assert "1 of 3" in result.out
    assert "no official determination" in result.out
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert list(book["By class"].values)[-1][:6] == (
        "Everyone",
        3,
        pytest.approx(5 / 2),
        0.625,
        pytest.approx(2.5),
        1,
    )
    assert (book["People"]["A2"].value, book["People"]["A2"].data_type) == ("=A1", "s")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--out", "report.doc"), "end its name in .xlsx"),
        (("--standard", "nhs"), "cdc-dprp"),
        (("--as-of", "2020-01-01"), "no records up to 1 Jan 2020"),
    ],
)
def test_bad_flags_are_explained(ba, tmp_path, flags, message):
    (log := tmp_path / "log.csv").write_text("id,date,weight_kg\nA,2025-03-05,90\n")
    result = ba("outcomes", log, *flags)
    assert (result.code, result.out) == (2, "")
    assert message in result.err
