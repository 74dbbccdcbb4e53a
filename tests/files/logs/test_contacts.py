"""Kinds of contact, classes, coaches and the CDC file's columns, in and out again."""

from datetime import date

import pandas as pd
import pytest

from ba_desktop.clinic.records.log import Log
from ba_desktop.files.exports.clean_log import clean_csv, write_log_workbook
from ba_desktop.files.sources import read_project
from tests.files.logs.short import short

KINDS = """
    participant,date,weight_kg,visit,contact,class,coach
    A,2025-03-04,90,1,class,Tuesday,Kim
    A,2025-03-04,,,call,Tuesday,Kim
    A,2025-03-11,,missed,class,Tuesday,Kim
    A,2025-03-12,89,,,Tuesday,Kim
    B,2025-03-05,,missed,call,=Wed,
    B,2025-03-05,80,held,visit,=Wed,
    B,2025-03-12,,missed,,=Wed,
    B,2025-03-19,,booked,call,=Wed,
"""
CDC = """
    ORGCODE,PARTICIPANTID,COHORTID,COACHID,GLUCTEST,A1C,SESSTYPE,DATE,WEIGHT,PA
    1,A,K1,C7,1,6.1,C,03/05/2025,200,0
    1,A,K1,C7,1,999,MU-C,03/14/2025,999,999
    1,A,K1,C7,1,999,C,03/19/2025,198,150
    1,A,K1,C7,1,5.8,MU-C,03/19/2025,198,150
"""


def test_a_contact_column_names_the_kinds(read):
    found = read(KINDS)
    assert short(found) == (
        "A 03-04 90kg held; A 03-11 missed; A 03-12 89kg; B 03-05 80kg held; B 03-12 missed"
    )
    assert found.log.kinds_of("A") == {date(2025, 3, 4): "class+call", date(2025, 3, 11): "class"}
    assert found.log.kinds_of("B") == {date(2025, 3, 5): "missed call+visit"}
    assert [(p.class_name, p.coach) for p in found.roster] == [("Tuesday", "Kim"), ("=Wed", "")]


def test_a_kind_with_no_status_is_held(read):
    found = read("id,date,contact\nA,2025-03-04,call\nA,2025-03-11,\nB,2025-03-11,class\n")
    assert short(found) == "A 03-04 held; B 03-11 held"


@pytest.mark.parametrize("cell", ["ann@example.org", "0770 900123", "Mary Jones", "phone"])
def test_a_way_to_reach_someone_is_no_contact(read, cell):
    rows = "".join(f"A,2025-03-{day},90,{cell}\n" for day in range(10, 20))
    assert "held" not in short(read(f"id,date,weight_kg,contact\n{rows}"))


@pytest.mark.parametrize(
    ("heading", "weekly", "is_noted"),
    [
        ("Activity minutes since last class", 150, False),
        ("minutes_since_last_session", 150, False),
        ("Activity minutes per week", 600, False),
        ("Activity minutes", 600, True),
    ],
)
def test_a_heading_says_what_time_the_minutes_of_activity_cover(read, heading, weekly, is_noted):
    found = read(f"id,date,weight_kg,{heading}\nA,2025-03-04,90,100\nA,2025-04-01,89,600\n")
    assert found.log.frame["activity_minutes"].tolist() == [100, weekly]
    assert any("minutes a week" in warning for warning in found.warnings) is is_noted


def test_the_cdc_file(read):
    found = read(CDC)
    assert short(found) == "A 03-05 90.7kg held; A 03-14 held; A 03-19 89.8kg held"
    frame = found.log.frame.fillna({"contact": ""}).fillna(-1)
    assert frame["make_up"].tolist() == [-1, 1, 1]
    assert frame["contact"].tolist() == ["", "", "session+make-up"]
    assert frame["activity_minutes"].tolist() == [0, -1, 150 * 7 / 5]
    assert frame["hba1c"].tolist() == [6.1, -1, 5.8]
    assert (found.roster[0].class_name, found.roster[0].coach) == ("K1", "C7")


@pytest.mark.parametrize("text", [KINDS, CDC])
def test_what_is_written_reads_back_the_same(write, tmp_path, text):
    project = read_project(write(text))
    write_log_workbook(project, tmp_path / "again.xlsx")
    write(clean_csv(project.log, project.roster.values()), "again.csv")
    for name in ("again.xlsx", "again.csv"):
        again = read_project(tmp_path / name)
        pd.testing.assert_frame_equal(again.log.frame, project.log.frame, atol=1e-3)
        for person, before in zip(again.participants, project.participants, strict=True):
            not_in_a_log = {"recorded_on": {}, "own_fields": {}}
            assert person.changed(**not_in_a_log) == before.changed(**not_in_a_log)


@pytest.mark.parametrize("id", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "'x", '="7"'])
def test_an_id_like_a_formula_stays_text_and_reads_back(write, id):
    log = Log(pd.DataFrame({"participant": [id], "date": ["2025-03-04"], "weight_kg": [90]}))
    text = clean_csv(log)
    assert text.splitlines()[1].lstrip('"').startswith("'")
    assert read_project(write(text)).log == log
