"""Forms that ask which day, dates left blank, and days on which too many readings fall."""

# ruff: noqa: E501

import pytest

from ba_desktop.core.errors import InputError
from ba_desktop.files.logs import Answers, read_logs
from ba_desktop.files.logs.mapping import read_choice
from tests.files.logs.short import short

CAUGHT_UP = "A 05-17 6480; A 05-18 7935; A 05-20 5210"


def form(question, answers, stamp="Timestamp"):
    sent = ("2025-05-19 20:14:02", "2025-05-19 20:15:37", "2025-05-21 08:20:11")
    rows = zip(sent, answers, (6480, 7935, 5210), strict=True)
    return f"{stamp},ID,{question},Steps\n" + "".join('{},A,"{}",{}\n'.format(*r) for r in rows)


@pytest.mark.parametrize(
    "answers", [("5/17/2025", "5/18/2025", "5/20/2025"), ("5/17", "5/18", "5/20")]
)
@pytest.mark.parametrize(
    "question",
    [
        *("Day being logged", "Entry date", "Date logged", "Which day are these steps for?"),
        *("Date this entry refers to", "What day is this exercise log for?", "For", "Date"),
        *("When did you walk?", "Day you are submitting for", "Für welchen Tag?", "Log day"),
    ],
)
def test_the_day_asked_for_beats_the_timestamp(read, question, answers):
    assert short(read(form(question, answers))) == CAUGHT_UP


@pytest.mark.parametrize(
    "stamp", ["Timestamp", "Submitted at", "Completion time", "Marca temporal"]
)
@pytest.mark.parametrize(
    "answers",
    [
        ("17/05", "18/05", "20/05"),
        ("17.5.", "18.5.", "20.5."),
        ("May 17", "May 18th", "20 May"),
        ("Sat 17 May", "Sunday, May 18", "5/20/2025"),
        ("17 de mayo", "18 mai", "20. Mai"),
        ("Saturday", "Sunday", "Tuesday"),
        ("Sat", "yesterday", "May 20"),
    ],
)
def test_a_day_without_its_year(read, stamp, answers):
    assert short(read(form("Which day?", answers, stamp))) == CAUGHT_UP


def test_december_is_of_the_year_before_a_form_sent_in_january(read):
    found = read(
        "Timestamp,ID,Day,kg\n1/2/2025 9:00,A,12/30,80\n1/2/2025 9:01,A,1/1,81\n1/13/2025 9:00,A,1/12,79"
    )
    assert short(found) == "A 2024-12-30 80kg; A 01-01 81kg; A 01-12 79kg"


def test_a_form_caught_up_on_at_one_sitting(read):
    found = read(
        "Timestamp,ID,Day,kg\n" + "".join(f"5/20/2025 9:0{n},A,5/1{n},8{n}\n" for n in range(3))
    )
    assert short(found) == "A 05-10 80kg; A 05-11 81kg; A 05-12 82kg"


@pytest.mark.parametrize("year", ["", "/2025"])
def test_a_timestamp_with_no_time_of_day(read, year):
    found = read(f"Timestamp,ID,Day being logged,kg\n5/19/2025,A,5/17{year},80")
    assert short(found) == "A 05-17 80kg"


def test_a_day_that_cannot_be_read_is_not_passed_over(read):
    with pytest.raises(InputError, match="'Timestamp' or 'Day being logged'"):
        read(form("Day being logged", ("17th", "18th", "20th")))


def test_a_day_number_in_step_with_the_timestamp_changes_nothing(read):
    found = read("Timestamp,ID,Day,kg\n5/19/2025 9:00,A,1,80\n5/21/2025 9:00,A,3,79")
    assert short(found) == "A 05-19 80kg; A 05-21 79kg"


def test_a_day_long_before_the_timestamp_is_asked_about(read):
    text = form("Day in question", ("2025-01-17", "2025-01-18", "2025-01-20"))
    with pytest.raises(InputError, match='--column "Day in question=date"'):
        read(text)
    found = read(text, by_heading={"Day in question": read_choice("date")})
    assert short(found) == CAUGHT_UP.replace("05-", "01-")


@pytest.mark.parametrize(
    ("question", "cell"), [("Mood", "7/10"), ("Hours per day", "12.5"), ("Class day", "Tuesday")]
)
def test_other_answers_are_not_days(read, question, cell):
    found = read(
        f"Timestamp,ID,{question},kg\n5/19/2025 9:00,A,{cell},80\n5/21/2025 9:00,A,{cell},79"
    )
    assert short(found) == "A 05-19 80kg; A 05-21 79kg"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "ID,Date,kg\nA,2025-03-13,80\nA,,78\nB,2025-03-14,90\nB,,88",
            "A 03-13 80kg; B 03-14 90kg",
        ),
        ("ID,Date,kg\nA,2025-03-13,80\n,,78\nB,2025-03-14,90\n,,88", "A 03-13 80kg; B 03-14 90kg"),
        (
            "ID,Date,kg\nA,2025-03-13,80\nB,,70\nC,2025-03-14,90\nD,2025-03-15,60\nE,,75",
            "A 03-13 80kg; C 03-14 90kg; D 03-15 60kg",
        ),
        (
            "record_id,redcap_event_name,date,time,kg\nA,first,2025-03-13,08:00,80\nA,last,,09:30,78\nB,first,2025-03-14,08:10,90\nB,last,,10:00,88",
            "A 03-13 80kg; B 03-14 90kg",
        ),
    ],
)
def test_a_date_that_nobody_typed_is_not_the_one_above(read, text, expected):
    found = read(text)
    assert short(found) == expected
    assert sum("date is missing" in warning for warning in found.warnings) == 2


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Date,ID,kg\n2025-03-13,A,80\n,B,90\n,C,70\n2025-03-20,B,89\n2025-03-27,A,79\n,C,69",
            "A 03-13 80kg; A 03-27 79kg; B 03-13 90kg; B 03-20 89kg; C 03-13 70kg; C 03-27 69kg",
        ),
        (
            "ID,Date,Time,Steps\nA,2025-03-13,08:00,300\n,,09:00,400\nB,2025-03-13,08:00,100\n,,09:00,50",
            "A 03-13 700; B 03-13 150",
        ),
        ("ID,Date,Measure,Value\nA,2025-03-13,Steps,7000\nA,,Weight (kg),80", "A 03-13 80kg 7000"),
    ],
)
def test_a_date_written_once_for_its_block(read, text, expected):
    found = read(text)
    assert short(found) == expected
    assert "log.csv: Each empty date was taken to be the one above it." in found.warnings


def one_day(heading, values, id="A"):
    return f"id,date,{heading}\n" + "".join(f"{id},2025-03-13,{value}\n" for value in values)


@pytest.mark.parametrize(
    "text",
    [
        one_day("kg", (100, 92)),
        one_day("kg", (100, 99.5, 99, 98)),
        one_day("kg", [80 + n / 10 for n in range(10)]),
        one_day("kg", (100, 99, 98)) + "B,2025-03-20,80\nB,2025-03-20,78.5",
        one_day("steps", (7000, 8000, 6500)),
        "id,date,weight_1_kg,weight_2_kg\nA,2025-03-13,100,98\nB,2025-03-14,80,78.5",
    ],
)
def test_readings_that_collapse_onto_one_day_are_asked_about(read, text):
    with pytest.raises(
        InputError, match=r"^log\.csv: From row 2, 'A' has .* on 13 Mar 2025.*--same-day"
    ):
        read(text)


def test_a_crowded_day_is_combined_or_left_out_as_the_user_says(read):
    text = one_day("kg", (100, 92)) + "A,2025-03-20,99"
    assert short(read(text, same_day="combine")) == "A 03-13 96kg; A 03-20 99kg"
    found = read(text, same_day="skip")
    assert short(found) == "A 03-20 99kg"
    assert [notice.row for notice in found.notices] == [2, 3]


def test_readings_from_two_files_are_seen_to_collapse(write):
    paths = [write(one_day("kg", [kg]), f"{kg}.csv") for kg in (100, 92)]
    with pytest.raises(InputError, match=r"2 weights from 92\.0 kg to 100\.0 kg"):
        read_logs(paths, Answers())


@pytest.mark.parametrize("weights", [(80, 80.2, 80.4, 80.1), (80, 81.6), (80, 80.2, 95)])
def test_an_ordinary_day_is_not_asked_about(read, weights):
    assert len(read(one_day("kg", weights)).log) == 1
