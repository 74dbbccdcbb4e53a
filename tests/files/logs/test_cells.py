"""Spellings of dates and numbers, the rules for a day, and the questions that are never guessed."""

import pytest

from ba_desktop.core.errors import InputError
from tests.files.logs.short import short


@pytest.mark.parametrize(
    "spelling",
    [
        *("2025-03-13", "2025/3/13", "2025. 03. 13.", "20250313", "2025年3月13日", "2025-Mar-13"),
        *("13/3/25", "3/13/2025", "13.03.2025", "13-03-2025", "13. 3. 2025", "Thu 13/03/2025"),
        *("13 Mar 2025", "13-Mar-25", "13MAR2025", "March 13th, 2025", "Thursday, 13 March 2025"),
        *("13. März 2025", "jeudi 13 mars 2025", "13 de marzo de 2025", "13 mrt. 2025"),
        *("13 marca 2025", "13 марта 2025 г.", "Thu Mar 13 23:30:00 PST 2025"),
        *("2025-03-13T23:30:00-08:00", "2025-03-13 00:30:00 +0100", "2025-03-13T23:30:00.123Z"),
        *("3/13/2025 12:00:00 AM", "13.3.2025 7.30.00", "13/03/2025 07h30", "20250313T073000"),
        *("Mar 13, 2025 at 7:30\u202fPM", "13 Mar 2025 9 am", "7:30 13/03/2025"),
        *("Thu Mar 13 2025 23:30:00 GMT-0800 (Pacific Standard Time)", "13MAR2025:07:30:00"),
        *("45729", "45729.95", "1741867200", "1741867200000", "1741867200000000000"),
    ],
)
def test_dates(read, spelling):
    assert short(read(f'id,date,kg\nA,"{spelling}",80')) == "A 03-13 80kg"


def test_two_digit_years_first(read):
    found = read("id,date,kg\nA,25-03-05,80\nA,25-03-12,80\nA,25-03-19,80")
    assert short(found) == "A 03-05 80kg; A 03-12 80kg; A 03-19 80kg"


@pytest.mark.parametrize(
    "spelling",
    [
        *("80.5", "80,5", "80.500", "80,500", "8.05E+01", "８０．５", "80.5kg", "80,5 KG", "'80.5"),
        *("177.5 lbs", "177.5#", "12 st 9.5 lb", "12st 9½", "12 stone 9.5 pounds", "80,500 g"),
    ],
)
def test_weights(read, spelling):
    assert short(read(f'id,date,weight_kg\nA,2025-03-13,"{spelling}"')) == "A 03-13 80.5kg"


@pytest.mark.parametrize(
    "spelling",
    ["8415", "8,415", "8.415", "8\xa0415", "8'415", "8415.0", "8415.000", "8.415,0", "8.415E+03"],
)
def test_steps(read, spelling):
    assert short(read(f'id,date,steps\nA,2025-03-13,"{spelling}"')) == "A 03-13 8415"


@pytest.mark.parametrize("cells", [("12.9", "12.12"), ("12-9", "12-12"), ("12.643", "12.857")])
def test_stones(read, cells):
    found = read("id,date,Weight (st)\nA,2025-03-13,{}\nB,2025-03-13,{}".format(*cells))
    assert short(found) == "A 03-13 80.3kg; B 03-13 81.6kg"


@pytest.mark.parametrize(
    ("rows", "steps"),
    [
        ([("", 7000), ("", 7000)], 7000),
        ([("07:00", 7000), ("19:00", 7000)], 7000),
        ([("07:00", 300), ("08:00", 300), ("09:00", 100)], 700),
        ([("07:00", 300), ("07:00", 300), ("09:00", 100)], 400),
        ([("", 3000), ("", 2000)], 5000),
        ([("07:00", 2500), ("08:00", 2500)], 5000),
        ([("07:00", "12.345"), ("08:00", "7.5"), ("09:00", "100.1551")], 120),
    ],
)
def test_steps_in_one_day(read, rows, steps):
    body = "".join(f"A,2025-03-13,{time},{count}\n" for time, count in rows)
    assert short(read(f"id,date,time,steps\n{body}")) == f"A 03-13 {steps}"


def test_a_total_that_is_given_again_larger_is_not_added(read):
    found = read("id,date,steps\nA,2025-03-12,6000\nA,2025-03-13,2000\nA,2025-03-13,7000")
    assert short(found) == "A 03-12 6000; A 03-13 7000"
    assert [notice.row for notice in found.notices] == [3]


def test_a_counter_read_through_the_day_is_not_added(read):
    body = "".join(f"A,2025-03-1{d} 1{h}:00,{900 * h}\n" for d in (3, 4, 5) for h in range(8))
    assert set(read(f"id,time,steps\n{body}").log.frame["steps"]) == {6300}


def test_a_days_weight_is_the_median_of_all_its_readings(read):
    body = "".join(f"A,2025-03-13,{kg}\n" for kg in (80, 80, 81, 82, 820, 0))
    assert short(read(f"id,date,kg\n{body}")) == "A 03-13 81kg"


def test_no_is_a_missed_visit_only_in_a_register(read):
    rows = "\nA,2025-03-13,yes\nA,2025-03-20,no"
    assert short(read(f"id,date,visit{rows}")) == "A 03-13 held"
    assert short(read(f"id,date,attended{rows}")) == "A 03-13 held; A 03-20 missed"


def test_every_row_left_out_or_doubted_is_listed_with_its_place(read):
    found = read(
        """
        Spring group

        id,date,weight_kg,steps
        A,2025-03-10,80,n/a
        A,2025-03-11,about 80,7000
        A,2025-02-30,80,7000
        A,2025-03-12,8.0,700000
        A,2025-03-13,80,#DIV/0!
        A,2025-03-14,80,7,000
        ,2025-03-15,80,
        B,2025-03-15,-5,
        B,2025-03-16,90,
        B,2052-03-17,90,
        Total,,570,
        """
    )
    assert sorted((notice.row, notice.verdict) for notice in found.notices) == [
        *[(5, "Skipped"), (6, "Skipped"), (7, "Doubtful"), (7, "Doubtful"), (8, "Skipped")],
        *[(9, "Skipped"), (10, "Skipped"), (11, "Skipped"), (13, "Skipped"), (14, "Skipped")],
    ]
    assert "A 03-11 7000; A 03-12 8kg 700000; A 03-13 80kg;" in short(found)


def test_ids_typed_two_ways(read):
    found = read(
        "id,date,kg\nA01,2025-03-13,80\na01,2025-03-14,80\nA01,2025-03-15,80\n"
        "007,2025-03-13,90\n7,2025-03-14,70\nab,2025-03-13,60\nAB,2025-03-13,99\nNA,2025-03-13,75"
    )
    assert set(found.log.by_participant) == {"A01", "007", "7", "ab", "AB", "NA"}
    assert len(found.notices) == 3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("id,date,weight\nA,2025-03-13,82.5", "--weight-unit"),
        ("Goal: 80 kg\nid,date,weight\nA,2025-03-13,182.5", "--weight-unit"),
        ("id,date,kg\nA,04/03/2025,80\nA,05/03/2025,80\nA,06/03/2025,80", "--date-order"),
        ("id,date,kg\nA,13/03/2025,80\nA,03/14/2025,80", "--date-order"),
        ("date,kg\n2025-03-13,80", "--participant"),
        ("date,weight\n04/03/2025,80", "--date-order.*--participant.*--weight-unit"),
        ("id,date,kg\nA,########,80", "row 2, the date was saved as ####"),
        ("id,date,kg\nA,13 Mar,80\nA,14 Mar,80", "no year"),
        ("id,13 Mar,20 Mar,27 Mar\nA,80,79,78", "year"),
        ('id,date,steps\nA,"Mar 3-9, 2025",52310', "week"),
        ("id,date,steps\nA,Mar 10-16,52310", "week"),
        ("id,date,steps\nA,2025-03-03 - 2025-03-09,52310", "week"),
        ("id,month,steps\nA,March 2025,252310", "date"),
        ("id,Week starting,steps\nA,2025-03-03,22310\nA,2025-03-10,21000", "week"),
        ("id,date,steps\nA,2025-03-03,52310\nA,2025-03-10,48000\nA,2025-03-17,50000", "week"),
        ("id,date,steps,days\nA,2025-03-03,12310,7", "week"),
        ("id,date,steps\nA,2025-03-13,8.41\nA,2025-03-14,10.2", "thousands"),
        ("id,date,weight_kg,steps\nA,2025-03-13,80,5,7000", "comma"),
        ("id,date,kg\n1.50396E+09,2025-03-13,80", "ids"),
        ("id,Week 1,Week 2,Week 3\nA,80,79,78", "no dates"),
        ("id,weight_kg\nA,80\nA,79", "no column of dates"),
        ("id,date,weight_kg", "No weights"),
        ("Name,Age,Date of birth\nAnn,54,1971-01-01", "No weights"),
        ("date,value\n2025-03-13,2000\n2025-03-14,2100", "No weights"),
        ("id,date,cost,pulse\nA,2025-03-13,2000,80", "No weights"),
        (b"", "empty"),
        (b"%PDF-1.7 ...", "not a spreadsheet"),
        (bytes(range(256)), "not a spreadsheet"),
        (b"PK\x03\x04 cut short", "damaged"),
        ('[{"date": "2025-03-13", "kg": 8', "breaks off"),
    ],
)
def test_what_cannot_be_known_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(InputError, match=rf"^log\.csv.*{cause}"):
        read(content)


def test_answers_fill_gaps_but_do_not_overrule_the_file(read):
    answers = {"participant": "X", "weight_unit": "lb", "date_order": "mdy"}
    assert short(read("date,weight\n04/03/2025,176.4", **answers)) == "X 04-03 80kg"
    assert short(read("id,date,kg\nA,04/03/2025,80", date_order="dmy")) == "A 03-04 80kg"
    found = read("id,date,weight_kg\nA,04/03/2025,80\nA,13/03/2025,79", **answers)
    assert short(found) == "A 03-04 80kg; A 03-13 79kg"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(
            ("Müller", encoding)
            for encoding in ("cp1252", "mac-roman", "cp850", "utf-16", "utf-16-be", "utf-32")
        ),
        *[("Zoë Müller", "cp1252"), ("Élodie", "cp1252"), ("Núñez", "cp1252"), ("Åsa", "cp1252")],
        *[("Paweł", "cp1250"), ("Наталья Иванова", "cp1251")],
    ],
)
def test_encodings(read, name, encoding):
    found = read(f"id,date,kg\r\n{name},2025-03-13,80\r\n".encode(encoding))
    assert short(found) == f"{name} 03-13 80kg"


@pytest.mark.parametrize("unit", ["per day", "count", "(number)", "steps/day"])
def test_a_row_of_units_keeps_the_steps(read, unit):
    found = read(f"ID,Date,Weight,Steps\n,,kg,{unit}\nA,2025-03-13,80,8000")
    assert short(found) == "A 03-13 80kg 8000"


def test_in_person_is_a_visit_and_prescribed_steps_are_a_goal(read):
    found = read("Subj,Date,Steps,Prescribed steps,In person\nA,2025-03-13,8000,7000,yes")
    assert short(found) == "A 03-13 8000 goal7000 held"


@pytest.mark.parametrize(("heading", "cell"), [("Patient type", "new"), ("Member?", "Y")])
def test_a_column_that_describes_people_is_not_their_id(read, heading, cell):
    found = read(f"{heading},ID,Date,kg\n{cell},A,2025-03-13,80\n{cell},B,2025-03-13,95")
    assert short(found) == "A 03-13 80kg; B 03-13 95kg"


@pytest.mark.parametrize("heading", ["Missed visit", "Visit cancelled", "Visits so far"])
def test_a_column_about_other_visits_marks_none_as_held(read, heading):
    assert short(read(f"ID,Date,kg,{heading}\nA,2025-03-13,80,1")) == "A 03-13 80kg"
