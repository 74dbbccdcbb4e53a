"""Files that count time from a start, in place of giving dates."""

# ruff: noqa: E501

from datetime import date

import pytest

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.files.logs import Answers, read_logs
from ba_desktop.files.logs.importing import open_logs, understand
from ba_desktop.files.logs.mapping import read_choice, read_mapping, write_mapping
from tests.files.logs.short import short

STARTS = {"A1": "2025-01-14", "B2": "2025-01-31"}
KG = {"A1": (100, 98, 97), "B2": (80, 79, 78)}
WEEKS = "A1 01-14 100kg; A1 02-11 98kg; A1 03-11 97kg; B2 01-31 80kg; B2 02-28 79kg; B2 03-28 78kg"
MONTHS = "A1 01-14 100kg; A1 04-14 98kg; A1 07-14 97kg; B2 01-31 80kg; B2 04-30 79kg; B2 07-31 78kg"


def long(header, pattern, times):
    """{once} is the start on a person's first row only, and {n} counts the rows."""
    rows = [(id, at, time) for id in STARTS for at, time in enumerate(times)]
    lines = (
        pattern.format(
            id=id,
            start=STARTS[id],
            once=STARTS[id] * (not at),
            t=time,
            kg=KG[id][at],
            n=n,
            at=at + 1,
        )
        for n, (id, at, time) in enumerate(rows, start=1)
    )
    return "\n".join([header, *lines])


def wide(header):
    return "\n".join([header, *(",".join([id, STARTS[id], *map(str, KG[id])]) for id in STARTS)])


PLAIN = "{id},{start},{t},{kg}"
IN_WEEKS = {
    "days": long("subject,start_date,day,weight_kg", PLAIN, (0, 28, 56)),
    "days from 1": long("subject,enrolled,Study Day,weight_kg", PLAIN, (1, 29, 57)),
    "days since": long("id,Date of randomisation,days_since_randomisation,kg", PLAIN, (0, 28, 56)),
    "a compound": long("ID,RANDDT,STUDYDAY,WEIGHTKG", PLAIN, (0, 28, 56)),
    "weeks": long("id,rand_date,week,weight_kg", PLAIN, (0, 4, 8)),
    "weeks from 1": long("Member,Joined,Week no.,Weight (kg)", PLAIN, (1, 5, 9)),
    "a unit in brackets": long("id,baseline_date,Time (weeks),kg", PLAIN, (0, 4, 8)),
    "a start under another name": long("id,index_date,wk,kg", PLAIN, (0, 4, 8)),
    "a start under no known name": long("id,dor,week,kg", PLAIN, (0, 4, 8)),
    "one date for each person": long("id,date,week,kg", PLAIN, (0, 4, 8)),
    "a start on the first row": long("id,start,week,kg", "{id},{once},{t},{kg}", (0, 4, 8)),
    "a date on the first row": long("id,date,week,kg", "{id},{once},{t},{kg}", (0, 4, 8)),
    "labels": long("id,start,timepoint,kg", PLAIN, ("Baseline", "Week 4", "Week 8")),
    "short labels": long("id,start,tp,kg", PLAIN, ("BL", "W4", "W8")),
    "events": long("record_id,redcap_event_name,rand_date,weight_kg", "{id},{t},{once},{kg}", ("baseline_arm_1", "week_4_arm_1", "8_weeks_arm_1")),
    "row numbers": long("No.,Patient,Start date,Week,kg", "{n}," + PLAIN, (0, 4, 8)),
    "other numbers": long("id,start,arm,age,week,exercise_days,kg", "{id},{start},1,50,{t},{at},{kg}", (0, 4, 8)),
    "days and weeks": long("id,start,week,day,kg", "{id},{start},{t},{kg}", ("0,0", "4,28", "8,56")),
    "a date of export": long("id,start,week,kg,export_date", PLAIN + ",2025-09-01", (0, 4, 8)),
    "German": long("Teilnehmer;Beginn;Woche;Gewicht (kg)", "{id};{start};{t};{kg},0", (0, 4, 8)).replace("2025-01-14", "14.01.2025").replace("2025-01-31", "31.01.2025"),
    "Spanish": long("Paciente\tFecha de inicio\tSemana\tPeso (kg)", "{id}\t{start}\t{t}\t{kg}", (0, 4, 8)).replace("2025-01-14", "14 de enero de 2025"),
    "a row for each measure": long("id,start,day,measure,value,unit", "{id},{start},{t},Weight,{kg},kg\n{id},{start},{t},Pulse,70,bpm", (0, 28, 56)),
    "across": wide("id,start_date,wt_kg_wk0,wt_kg_wk4,wt_kg_wk8"),
    "across, in days": wide("id,rand_date,kg_d1,kg_d29,kg_d57"),
    "across, under a title": "Weights (kg)\n" + wide("Name,Start date,Start weight,Week 4,Week 8"),
    "across, from a plain date": wide("id,date,baseline_kg,w4_kg,w8_kg"),
}  # fmt: skip
IN_MONTHS = {
    "months": long("id,rand_date,month,weight_kg", PLAIN, (0, 3, 6)),
    "months of follow-up": long("id,enrolment_date,followup_months,kg", PLAIN, ("0.0", "3.0", "6.0")),
    "years": long("id,start,years,kg", PLAIN, (0, 0.25, 0.5)),
    "labels": long("id,start,Assessment,kg", PLAIN, ("Baseline", "3 months", "6-month follow-up")),
    "suffixes": wide("id,rand_date,weight_kg_bl,weight_kg_3m,weight_kg_6m"),
    "prefixes": wide("id,Randomised,M0 weight (kg),M3 weight (kg),M6 weight (kg)"),
    "run together": "Weights in kg\n" + wide("id,randdate,wt0mo,wt3mo,wt6mo"),
    "words": wide("ID,Enrolled,Baseline weight (kg),Weight at 3 months (kg),Weight at 6 months (kg)"),
    "only times": "Weights (kg)\n" + wide("ID,Start date,Baseline,3 months,6 months"),
    "French": wide("Patient,Date d'inclusion,Poids initial (kg),Poids 3 mois (kg),Poids 6 mois (kg)"),
    "a first weight with no time": wide("id,rand_date,weight_kg,weight_kg_3m,weight_kg_6m"),
    "beside other results": "id,start,kg_bl,sbp_bl,kg_3m,sbp_3m,kg_6m,sbp_6m\nA1,2025-01-14,100,130,98,128,97,126\nB2,2025-01-31,80,120,79,118,78,116",
    "a date for some": "id,bl_date,bl_kg,m3_kg,m6_date,m6_kg\nA1,2025-01-14,100,98,2025-07-14,97\nB2,2025-01-31,80,79,2025-07-31,78",
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(pytest.param(text, WEEKS, id=name) for name, text in IN_WEEKS.items()),
        *(pytest.param(text, MONTHS, id=name) for name, text in IN_MONTHS.items()),
    ],
)
def test_dates_are_worked_out_and_said_to_be(read, text, expected):
    found = read(text)
    assert short(found) == expected
    assert sum("dates were worked out" in warning for warning in found.warnings) == 1


def test_the_notice_says_which_number_is_the_start(read):
    assert read(IN_WEEKS["weeks from 1"]).warnings == (
        "log.csv: Its dates were worked out from 'Week no.', taking week 1 to be the date under 'Joined'.",
    )


def test_days_before_day_1_have_no_day_0_among_them(read):
    found = read("id,start,day,kg\nA,2025-01-14,-7,81\nA,2025-01-14,1,80")
    assert short(found) == "A 01-07 81kg; A 01-14 80kg"


def test_days_since_the_start_never_begin_at_1(read):
    found = read("id,start,days_since_start,kg\nA,2025-01-14,1,81\nA,2025-01-14,2,80")
    assert short(found) == "A 01-15 81kg; A 01-16 80kg"


def test_a_day_of_the_week_is_added_to_its_week(read):
    rows = "".join(
        f"A,2025-01-14,{week},{day},7{week}{day}0\n" for week in (1, 2) for day in (1, 2)
    )
    found = read(f"id,start,week,day,steps\n{rows}")
    assert short(found) == "A 01-14 7110; A 01-15 7120; A 01-21 7210; A 01-22 7220"


def test_steps_are_counted_from_the_start_too(read):
    found = read("id,start,kg_bl,steps_bl,kg_6m,steps_6m\nA,2025-01-14,100,5000,97,8000")
    assert short(found) == "A 01-14 100kg 5000; A 07-14 97kg 8000"


@pytest.mark.parametrize(
    "log",
    [
        [["ID", "Week", "kg"], *([id, 4 * at, KG[id][at]] for id in KG for at in range(3))],
        [["ID", "Week 0 (kg)", "Week 4 (kg)", "Week 8 (kg)"], *([id, *KG[id]] for id in KG)],
    ],
)
def test_the_start_may_be_on_a_roster(read, log):
    roster = [["ID", "Start date"], *map(list, STARTS.items())]
    assert short(read({"Weights": log, "People": roster}, "trial.xlsx")) == WEEKS


@pytest.mark.parametrize("line", [["Start date: 14 January 2025"], ["Start", date(2025, 1, 14)]])
def test_the_start_may_be_above_the_table(read, line):
    rows = [line, [], ["ID", "Week", "kg"], ["A", 0, 80], ["A", 4, 79]]
    assert short(read({"Log": rows}, "log.xlsx")) == "A 01-14 80kg; A 02-11 79kg"


def test_dates_that_are_written_beat_those_that_could_be_worked_out(read):
    found = read(
        "id,start,week,date,kg\nA,2025-01-14,0,2025-01-15,80\nA,2025-01-14,4,2025-02-13,79"
    )
    assert short(found) == "A 01-15 80kg; A 02-13 79kg"


def test_each_persons_week_on_one_day_is_no_count_from_that_day(read):
    found = read("id,date,week,kg\nA,2025-03-13,4,80\nB,2025-03-13,9,90")
    assert short(found) == "A 03-13 80kg; B 03-13 90kg"


@pytest.mark.parametrize("headings", ["Survey 3m,Survey 6m", "3 month visit,6 month visit"])
def test_months_are_not_counted_from_each_rows_own_date(read, headings):
    found = read(f"id,date,kg,{headings}\nA,2025-03-13,80,yes,yes\nA,2025-03-20,79,yes,yes")
    assert short(found) == "A 03-13 80kg; A 03-20 79kg"


def test_people_named_like_months_stay_people(read):
    found = read("Date,M01 (kg),M02 (kg)\n2025-03-13,80,90")
    assert short(found) == "M01 03-13 80kg; M02 03-13 90kg"


def test_rows_that_cannot_be_counted_are_listed(read):
    found = read(
        "id,start,week,kg\nA,2025-01-14,0,80\nA,2025-01-14,4,79\nA,2025-01-14,extra,78\nB,,4,90"
    )
    assert short(found) == "A 01-14 80kg; A 02-11 79kg"
    assert sorted(notice.row for notice in found.notices if notice.row) == [4, 5]


@pytest.mark.parametrize("heading", ["time", "t", "occasion"])
def test_a_count_with_no_unit_is_asked_about(read, heading):
    text = long(f"id,start,{heading},kg", PLAIN, (0, 3, 6))
    with pytest.raises(InputError, match=f'--column "{heading}=date in months"'):
        read(text)
    assert short(read(text, by_heading={heading: read_choice("date in months")})) == MONTHS


def test_the_unit_of_a_count_is_saved_in_a_mapping(write, tmp_path):
    path = write(long("id,start,t,kg", PLAIN, (0, 4, 8)))
    answers = Answers(by_heading={"t": read_choice("date in weeks")})
    write_mapping(
        tmp_path / "m.toml", answers, understand(open_logs([path], Task()), answers, Task()).tables
    )
    assert short(read_logs([path], read_mapping(tmp_path / "m.toml"))) == WEEKS


def test_two_starts_are_asked_about(read):
    text = long("id,enrolled,rand_date,week,kg", "{id},2025-01-02,{start},{t},{kg}", (0, 4, 8))
    with pytest.raises(InputError, match='--column "rand_date=start"'):
        read(text)
    assert short(read(text, by_heading={"rand_date": read_choice("start")})) == WEEKS


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        (long("id,week,kg", "{id},{t},{kg}", (0, 4, 8)), "Start date"),
        ("id,age,kg_bl,kg_3m,kg_6m\nA,50,100,98,97", "Start date"),
        (long("id,start,stage,kg", PLAIN, ("early", "middle", "final")), "headed Date"),
        ("id,age,sex,weight_kg\nA,50,F,100\nB,60,M,90", "headed Date"),
        ("id,start,weeks,weight_kg\nA,2025-01-14,12,100\nB,2025-01-14,12,90", "headed Date"),
        ("id,date,kg\nA,,80\nA,,79", "headed Date"),
    ],
)
def test_weights_that_cannot_be_dated_are_said_to_be(read, text, cure):
    with pytest.raises(InputError, match=rf"^log\.csv: Weights were found.*no dates.*{cure}"):
        read(text)
