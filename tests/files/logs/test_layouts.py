"""Tables as people lay them out by hand."""

from datetime import date, datetime

import pytest
from openpyxl import load_workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from ba_desktop.files.logs import Answers, read_logs
from tests.files.logs.short import short

TWO = "A1 03-13 80kg; A1 03-20 79kg; B2 03-13 90kg; B2 03-20 89kg"
TWO_WALKING = "A1 03-13 80kg 7000; A1 03-20 79kg 8000; B2 03-13 90kg 5000; B2 03-20 89kg 6000"
FIRST, SECOND = date(2025, 3, 13), date(2025, 3, 20)

WEIGHTS = {
    "ids once per block": """
        ID,Date,Weight (kg)
        A1,2025-03-13,80
        ,2025-03-20,79
        A1 Total,,159

        B2,2025-03-13,90
        ,2025-03-20,89
        Average,,84.5""",
    "ids on rows of their own": """
        Name,Date,kg
        A1,,
        ,2025-03-13,80
        ,2025-03-20,79
        B2,,
        ,2025-03-13,90
        ,2025-03-20,89""",
    "ids on rows of their own, under the dates": """
        Date,Weight (kg)
        A1
        2025-03-13,80
        2025-03-20,79
        B2
        2025-03-13,90
        2025-03-20,89""",
    "dates once per block": """
        Date,Patient,Weight (kg)
        2025-03-13,A1,80
        ,B2,90
        2025-03-20,A1,79
        ,B2,89""",
    "a labelled block for each person": """
        Participant: A1
        Date,Weight (kg)
        2025-03-13,80
        2025-03-20,79

        Participant:,B2
        Date,Weight (kg)
        2025-03-13,90
        2025-03-20,89""",
    "a titled block for each person": """
        A1
        Date,Weight (kg)
        2025-03-13,80
        2025-03-20,79

        B2
        Date,Weight (kg)
        2025-03-13,90
        2025-03-20,89""",
    "the header repeated on each page": """
        Spring group - weights in kg
        Printed,2025-04-01
        ID,Date,Weight
        A1,2025-03-13,80
        A1,2025-03-20,79
        ID,Date,Weight
        B2,2025-03-13,90
        B2,2025-03-20,89""",
    "a column for each date": """
        Weight (kg)
        Name,Goal weight,13/03/2025,20/03/2025,Change
        A1,70,80,79,-1
        B2,80,90,89,-1
        Average,75,85,84,-1""",
    "dates with nothing over the ids": """
        Weights (kg)
        ,13 Mar 2025,20 Mar 2025
        A1,80,79
        B2,90,89""",
    "dates under week numbers": """
        ID,Week 1,Week 2
        ,2025-03-13,2025-03-20
        A1,80 kg,79 kg
        B2,90 kg,89 kg""",
    "dates over week numbers": """
        ,2025-03-13,2025-03-20
        ID,Week 1,Week 2
        A1,80 kg,79 kg
        B2,90 kg,89 kg""",
    "weeks from a start date": """
        ID,Start date,Weight week 0 (kg),Weight week 1 (kg)
        A1,2025-03-13,80,79
        B2,2025-03-13,90,89""",
    "a row of dates under the sessions' numbers": """
        No.,1,2
        Date,2025-03-13,2025-03-20
        A1,80 kg,79 kg
        B2,90 kg,89 kg
        Count,2,2""",
    "a block for each date": """
        Weigh-in 13/03/2025
        Name,Weight (kg)
        A1,80
        B2,90

        Weigh-in 20/03/2025
        Name,Weight (kg)
        A1,79
        B2,89""",
    "comments above, and some lines typed with spaces": """
        # Exported: 2025-04-01
        id;date;kg
        A1;2025-03-13;80
        A1 2025-03-20 79
        # on holiday
        B2;2025-03-13;90
        B2;2025-03-20;89""",
    "a list inside each person": """[
        {"id": "A1", "log": [{"date": "2025-03-13", "kg": 80}, {"date": "2025-03-20", "kg": 79}]},
        {"id": "B2", "log": [{"date": "2025-03-13", "kg": 90}, {"date": "2025-03-20", "kg": 89}]}
        ]""",
    "pairs of date and weight": """
        ID,Date 1,Weight 1 (kg),Date 2,Weight 2 (kg)
        A1,2025-03-13,80,2025-03-20,79
        B2,2025-03-13,90,2025-03-20,89""",
    "a column for each person": """
        Date,A1 (kg),B2 (kg)
        2025-03-13,80,90
        2025-03-20,79,89""",
    "two tables side by side": """
        ID,Date,Weight (kg),,ID,Date,Weight (kg)
        A1,2025-03-13,80,,B2,2025-03-20,89
        A1,2025-03-20,79,,B2,2025-03-13,90""",
    "a row of units": """
        ID,Date,Weight
        ,,kg
        A1,2025-03-13,80
        A1,2025-03-20,79
        B2,2025-03-13,90
        B2,2025-03-20,89""",
    "a column of units": """
        ID,Date,Weight,Unit
        A1,2025-03-13,80,kg
        A1,2025-03-20,174.2,lbs
        B2,2025-03-13,90,kg
        B2,2025-03-20,14.015,st""",
    "kg for some and pounds for others": """
        ID,Date,Weight (kg),Weight (lb),Target weight (kg),Weight change (kg)
        A1,2025-03-13,80,,70,0
        A1,2025-03-20,79,,70,-1
        B2,2025-03-13,,198.4,80,0
        B2,2025-03-20,,196.2,80,-1""",
    "stones and pounds apart": """
        ID,Date,Stone,Pounds
        A1,2025-03-13,12,8.4
        A1,2025-03-20,12,6.2
        B2,2025-03-13,14,2.4
        B2,2025-03-20,14,0.2""",
    "year, month and day apart": """
        ID,Year,Month,Day,Weight (kg)
        A1,2025,3,13,80
        A1,2025,March,20,79
        B2,2025,3,13,90
        B2,2025,3,20,89""",
    "row numbers beside the ids": """
        No.,Week,Day,Study ID,Coach ID,Date,Weight (kg)
        1,1,Thu,A1,7,2025-03-13,80
        2,2,Thu,A1,7,2025-03-20,79
        3,1,Thu,B2,7,2025-03-13,90
        4,2,Thu,B2,7,2025-03-20,89""",
    "no header": """
        A1;13.03.2025;80 kg
        A1;20.03.2025;79 kg
        B2;13.03.2025;90 kg
        B2;20.03.2025;89 kg""",
    "headings in an unknown language": """
        Þátttakandi,Dagsetning,Þyngd (kg)
        A1,2025-03-13,80
        A1,2025-03-20,79
        B2,2025-03-13,90
        B2,2025-03-20,89""",
    "separated by spaces": """
        id   date        weight (kg)
        A1   2025-03-13  80,0
        A1   2025-03-20  79,0
        B2   2025-03-13  90,0
        B2   2025-03-20  89,0""",
    "each line in one cell": '''
        "id,date,weight_kg"
        "A1,2025-03-13,80"
        "A1,2025-03-20,79"
        "B2,2025-03-13,90"
        "B2,2025-03-20,89"''',
    "a stray quote": """
        id,date,weight_kg,note
        A1,2025-03-13,80,"new shoes
        A1,2025-03-20,79,
        B2,2025-03-13,90,
        B2,2025-03-20,89,""",
    "a web page": """<html><table><tr><th>ID<th>Date<th>Weight&nbsp;(kg)
        <tr><td rowspan=2>A1</td><td>2025-03-13</td><td>80</td></tr>
        <tr><td>2025-03-20</td><td><b>79</b></td></tr>
        <tr><td>B2<td>2025-03-13<td>90<tr><td>B2<td>2025-03-20<td>89</table>""",
    "a table in Markdown": """
        | ID | Date       | Weight (kg) |
        |----|------------|-------------|
        | A1 | 2025-03-13 | 80          |
        | A1 | 2025-03-20 | 79          |
        | B2 | 2025-03-13 | 90          |
        | B2 | 2025-03-20 | 89          |""",
}
BOTH = {
    "a row for each reading": """
        ID,Date,Measure,Value,Unit
        A1,2025-03-13,Weight,80,kg
        A1,2025-03-13,Steps,7000,
        A1,2025-03-13,Waist,99,cm
        A1,2025-03-20,Weight,79,kg
        A1,2025-03-20,Steps,8000,
        B2,2025-03-13,Weight,90,kg
        B2,2025-03-13,Steps,5000,
        B2,2025-03-20,Weight,89,kg
        B2,2025-03-20,Steps,6000,""",
    "a row for each measure": """
        ID,Measure,2025-03-13,2025-03-20
        A1,Weight (kg),80,79
        ,Steps,7000,8000
        B2,Weight (kg),90,89
        ,Steps,5000,6000""",
    "measures under dates": """
        ID,2025-03-13,,2025-03-20,
        ,Weight (kg),Steps,Weight (kg),Steps
        A1,80,7000,79,8000
        B2,90,5000,89,6000""",
    "measures under dates, with ID in the lower row": """
        ,2025-03-13,,2025-03-20,
        ID,Weight (kg),Steps,Weight (kg),Steps
        A1,80,7000,79,8000
        B2,90,5000,89,6000""",
    "dates under measures": """
        ,Weight (kg),,Steps,
        ID,2025-03-13,2025-03-20,2025-03-13,2025-03-20
        A1,80,79,7000,8000
        B2,90,89,5000,6000""",
    "measures and dates in one heading": """
        id,weight_kg_2025-03-13,steps_2025-03-13,weight_kg_2025-03-20,steps_2025-03-20
        A1,80,7000,79,8000
        B2,90,5000,89,6000""",
    "measures under people": """
        ,A1,,B2,
        Date,Weight (kg),Steps,Weight (kg),Steps
        2025-03-13,80,7000,90,5000
        2025-03-20,79,8000,89,6000""",
    "people and measures in one heading": """
        Date,A1 weight (kg),A1 steps,B2 weight (kg),B2 steps
        2025-03-13,80,7000,90,5000
        2025-03-20,79,8000,89,6000""",
}


@pytest.mark.parametrize("name", WEIGHTS)
def test_weights(read, name):
    assert short(read(WEIGHTS[name])) == TWO


@pytest.mark.parametrize("name", BOTH)
def test_weights_and_steps(read, name):
    assert short(read(BOTH[name])) == TWO_WALKING


def test_a_sheet_for_each_person_beside_sheets_that_are_nobody(read):
    def sheet(kg):
        return [["Date", "Weight (kg)"], [FIRST, kg], [SECOND, kg - 1]]

    book = {"Read me": [["Weigh in the morning"]], "A1": sheet(80), "B2": sheet(90)}
    assert short(read(book, "log.xlsx", participant="X")) == TWO


@pytest.mark.parametrize("names", [("March", "April"), ("Sheet1", "Sheet2"), ("Wk 1", "Wk 2")])
def test_a_sheet_for_each_period_is_one_person(read, names):
    book = {
        name: [["Date", "kg"], [day, 80]] for name, day in zip(names, (FIRST, SECOND), strict=True)
    }
    assert short(read(book, "log.xlsx", participant="X")) == "X 03-13 80kg; X 03-20 80kg"


def test_a_wide_sheet_for_each_measure(read):
    header = ["ID", FIRST, SECOND]
    book = {
        "Weight (kg)": [header, ["A1", 80, 79]],
        "Steps": [header, ["A1", 7000, 8000]],
        "Step goals": [header, ["A1", None, 7500]],
        "Attendance": [header, ["A1", "x", "absent"]],
        "Waist": [header, ["A1", 101, 99]],
        "Calories": [header, ["A1", 2100, 9000]],
    }
    expected = "A1 03-13 80kg 7000 held; A1 03-20 79kg 8000 goal7500 missed"
    assert short(read(book, "log.xlsx")) == expected


def test_a_weight_at_a_session_is_a_visit(read):
    found = read(
        """
        PARTICIPANT ID,SESSION 1 03/06/2025,SESSION 2 03/13/2025,SESSION 3 03/20/2025,TOTAL LOSS
        A1,176.4,attended,,3.2
        """,
        weight_unit="lb",
    )
    assert short(found) == "A1 03-06 80kg held; A1 03-13 held"


def test_one_person_across_the_page(read):
    found = read("Date,2025-03-13,2025-03-20\nWeight (kg),80,79\nSteps,7000,", participant="A")
    assert short(found) == "A 03-13 80kg 7000; A 03-20 79kg"


def test_a_diary_with_a_column_for_each_weekday(read):
    found = read("ID,Week starting,Mon,Tue,Sun,Total\nA,2025-03-10,7000,8000,500,15500")
    assert short(found) == "A 03-10 7000; A 03-11 8000; A 03-16 500"


def test_a_file_or_a_folder_for_each_person(write, tmp_path):
    for id, kg in (("A1", 80), ("B2", 90)):
        write(f"Date,kg\n2025-03-13,{kg}\n2025-03-20,{kg - 1}", f"files/{id}.csv")
        write(f"Date,kg\n2025-03-13,{kg}\n2025-03-20,{kg - 1}", f"folders/{id}/weight.csv")
    write(b"junk", "files/~$A1.xlsx")
    for folder in ("files", "folders"):
        assert short(read_logs([tmp_path / folder], Answers())) == TWO


def test_merged_cells_and_ids_formatted_with_zeros(write):
    rows = [[], [None, "ID", "Date", "kg"], [None, 7, FIRST, 80], [None, None, SECOND, 79]]
    path = write({"Log": rows}, "log.xlsx")
    book = load_workbook(path)
    book.active.merge_cells("B3:B4")
    book.active["B3"].number_format = "000"
    book.save(path)
    assert short(read_logs([path], Answers())) == "007 03-13 80kg; 007 03-20 79kg"


def test_dates_that_excel_half_swapped(read):
    days = [datetime(2025, 11, 3), datetime(2025, 12, 3), "13/03/2025", "14/03/2025"]
    found = read({"Log": [["ID", "Date", "kg"], *(["A", day, 80] for day in days)]}, "log.xlsx")
    assert short(found) == "; ".join(f"A 03-{day} 80kg" for day in range(11, 15))
    assert "swapped" in found.warnings[0]


def test_a_roster_gives_details_and_the_ids_of_names(read):
    roster = [
        ["Patient ID", "First name", "Surname", "Sex", "Age", "Height", "Start", "Weight (lb)"],
        ["007", "Ann", "Lee", "F", 54, "5'4\"", FIRST, 176.4],
        ["008", "Bo", "Kim", "Male", 400, 1.8, None, None],
    ]
    found = read(
        {"People": roster, "Log": [["Name", "Date", "kg"], ["Ann Lee", SECOND, 79]]}, "a.xlsx"
    )
    ann, bo = found.roster
    assert short(found) == "007 03-20 79kg"
    assert (ann.name, ann.sex, ann.age_years, ann.height_cm) == ("Ann Lee", "female", 54, 162.6)
    assert (ann.start, round(ann.baseline_kg)) == (FIRST, 80)
    assert (bo.sex, bo.height_cm, bo.age_years) == ("male", 180, None)
    assert found.warnings == ("a.xlsx, sheet People, row 3: '400' under 'Age' is not an age.",)


def test_an_id_that_numbers_the_rows_is_not_a_person(read):
    rows = "".join(f"{n},2025-03-1{n},80\n" for n in range(1, 7))
    assert set(read(f"id,date,kg\n{rows}", participant="A").log.by_participant) == {"A"}


@pytest.mark.parametrize(
    "header",
    [
        "Teilnehmer-Nr.;Messdatum;Körpergewicht (kg);Schrittzahl;Schrittziel;Besuch",
        "Identifiant;Date de la pesée;Poids (kg);Nombre de pas;Objectif de pas;Rendez-vous",
        "Paciente;Fecha;Peso (kg);Pasos;Meta de pasos;Visita",
        "Partecipante;Data;Peso corporeo (kg);Passi;Obiettivo passi;Visita",
        "Utente;Data;Peso (kg);Passos;Meta;Consulta",
        "Deelnemer;Datum;Lichaamsgewicht (kg);Aantal stappen;Stappendoel;Bezoek",
        "Deltagare;Datum;Vikt (kg);Steg;Stegmål;Besök",
        "Deltager;Dato;Vægt (kg);Skridt;Mål;Besøg",
        "Osallistuja;Päivämäärä;Paino (kg);Askeleet;Tavoite;Käynti",
        "Uczestnik;Data;Masa ciała (kg);Liczba kroków;Cel;Wizyta",
        "Účastník;Datum;Hmotnost (kg);Kroky;Cíl;Návštěva",
        "Участник;Дата;Вес (кг);Шаги;Цель;Визит",
        "Ασθενής;Ημερομηνία;Βάρος (kg);Βήματα;Στόχος;Επίσκεψη",
        "SUBJID;LOGDATE;WEIGHTKG;STEPCOUNT;STEPGOAL;ATTENDED",
        "Client #;Day;Wt. [kgs];# Steps;Daily step target;Seen by coach?",
    ],
)
def test_headings(read, header):
    found = read(f"{header}\nA;13.03.2025;80,5;7.000;7.500;x")
    assert short(found) == "A 03-13 80.5kg 7000 goal7500 held"
    assert not found.notices


@pytest.mark.parametrize(
    "visits",
    [
        [["ID", "Date"], ["A", FIRST]],
        [["ID", "Visit date", "Coach"], ["A", FIRST, "Jo"]],
        [["ID", "Visit 1", "Visit 2"], ["A", FIRST, None]],
        [["ID", "Date", "Status"], ["A", FIRST, "Attended"], ["A", SECOND, "Scheduled"]],
    ],
)
def test_a_sheet_of_visits_beside_the_log(read, visits):
    book = {"Log": [["ID", "Date", "kg"], ["A", FIRST, 80]], "Visits": visits}
    assert short(read(book, "log.xlsx")) == "A 03-13 80kg held"


def test_a_row_of_words_among_the_records_is_no_header(read):
    rows = "Ann,2025-03-06,no\nAnn,2025-03-13,visit\nAnn,2025-03-20,no\nAnn,2025-03-27,yes"
    assert short(read(f"name,date,visit\n{rows}")) == "Ann 03-13 held; Ann 03-27 held"


def test_notes_and_device_names_are_not_people(read):
    notes = "Name: Ann\nDate,kg\n2025-03-13,80\nHoliday\n2025-03-20,79\nEnd of report"
    assert short(read(notes, participant="A")) == "A 03-13 80kg; A 03-20 79kg"
    book = {"Bathroom": [["Date", "kg"], [FIRST, 80]], "Wrist": [["Date", "Steps"], [FIRST, 7000]]}
    assert short(read(book, "log.xlsx", participant="A")) == "A 03-13 80kg 7000"


def test_plain_numbers_for_dates_in_a_workbook_that_counts_from_1904(write):
    path = write({"Log": [["ID", "Date", "kg"], ["A", 44267, 80]]}, "log.xlsx")
    book = load_workbook(path)
    book.epoch = CALENDAR_MAC_1904
    book.save(path)
    assert short(read_logs([path], Answers())) == "A 03-13 80kg"


def test_a_register_with_nothing_over_the_names_keeps_its_first_row(read):
    found = read(",2025-03-13,2025-03-20\nAnn,attended,no\nBob,no,attended")
    assert short(found) == "Ann 03-13 held; Ann 03-20 missed; Bob 03-13 missed; Bob 03-20 held"


def test_records_above_the_only_header_are_not_lost(read):
    rows = "".join(f"2025-03-1{day},80 kg\n" for day in range(5))
    assert len(read(f"{rows}date,kg\n2025-03-20,79", participant="A").log) == 6
