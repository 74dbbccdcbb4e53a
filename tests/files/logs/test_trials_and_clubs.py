"""What trials, slimming clubs and scales write: odd weights, registers, tags and JSON in a cell."""

# ruff: noqa: E501

import pytest

from ba_desktop.core.errors import InputError
from ba_desktop.files.logs.mapping import read_choice
from tests.files.logs.short import short

TWO = "A 03-13 80kg; A 03-20 79kg"


@pytest.mark.parametrize(
    "spelling",
    [
        *("80.5 kg (177.5 lb)", "177.5 lbs / 80.5 kg", "12st 9.5lb (80.5kg)", "80,5 kg = 177 lb"),
        *("80.5/177.5", "177.5 (80.5 kg)", "80.5kg 12 st 9 lb", "80.5 kg / 177 lb / 12 st 9"),
        *("177 1/2 lb", "177-1/2 lbs", "177 ½ lb", "177 and a half pounds", "177 lb 8 oz"),
        *("12st 9 1/2", "12 st 9 1⁄2 lb", "12st 9 ½lb", "12st 9lb 8oz", "12st 9 1/2lb (shoes)"),
        "2840 oz",
    ],
)
def test_a_weight_that_gives_its_own_unit(read, spelling):
    assert short(read(f'id,date,weight\nA,2025-03-13,"{spelling}"')) == "A 03-13 80.5kg"


@pytest.mark.parametrize("spelling", ["13st 1/2lb", "13st½", "13 st ½ lb", "13-0 1/2", "13.0½"])
def test_half_a_pound_over_whole_stones(read, spelling):
    assert short(read(f"id,date,Weight (st)\nA,2025-03-13,{spelling}")) == "A 03-13 82.8kg"


@pytest.mark.parametrize("cell", ["80 kg (190 lb)", "120/80", "12st 15lb", "177 1/3"])
def test_a_cell_that_is_no_one_weight_is_listed(read, cell):
    found = read(f"id,date,kg\nA,2025-03-13,80\nA,2025-03-14,{cell}")
    assert short(found) == "A 03-13 80kg"
    assert [notice.row for notice in found.notices] == [3]


def test_spare_pounds_under_each_date(read):
    found = read(
        "Name,14/01/2025,,21/01/2025,\n,st,lb,st,lb\nA,12,9.5,13,1/2\nB,12,9 1/2,13,\nC,12,9½,13,?4"
    )
    assert (
        short(found)
        == "A 01-14 80.5kg; A 01-21 82.8kg; B 01-14 80.5kg; B 01-21 82.6kg; C 01-14 80.5kg"
    )
    assert [notice.row for notice in found.notices] == [5]


def test_dates_over_the_second_column_of_each_pair(read):
    found = read(",,14/01/2025,,21/01/2025\nName,st,lb,st,lb\nA,12,9.5,13,0.5")
    assert short(found) == "A 01-14 80.5kg; A 01-21 82.8kg"


def test_stones_pounds_and_ounces_apart(read):
    assert short(read("id,date,st,lb,oz\nA,2025-03-13,12,9,8")) == "A 03-13 80.5kg"


def test_ounces_are_asked_about_only_if_they_could_be_tenths_of_a_pound(read):
    found = read("id,date,weight\nA,2025-03-13,2822.4")
    assert (short(found), len(found.notices)) == ("A 03-13 80kg", 1)
    whole = "id,date,weight\nA,2025-03-13,2822"
    with pytest.raises(InputError, match="--weight-unit kg, lb, st or oz"):
        read(whole)
    for unit in ("oz", "lb"):
        assert short(read(whole, weight_unit=unit)) == "A 03-13 80kg"


@pytest.mark.parametrize("mark", ["L", "late", "Tardy", "10 min late", "left early"])
def test_someone_who_was_late_was_there(read, mark):
    found = read(f"Name,2025-03-13,2025-03-20\nA,P,{mark}\nB,A,P")
    assert short(found) == "A 03-13 held; A 03-20 held; B 03-13 missed; B 03-20 held"


def test_a_legend_says_what_its_codes_mean(read):
    found = read(
        "Register (X = absent; L = on holiday; H = here)\nName,2025-03-13,2025-03-20\nA,H,X\nB,L,H"
    )
    assert short(found) == "A 03-13 held; A 03-20 missed; B 03-13 missed; B 03-20 held"


def test_a_register_of_weights_with_marks_among_them(read):
    found = read(
        "Weights in kg. X = came but not weighed; exc = excused\n"
        "ID,Session 1 2025-03-13,Session 2 2025-03-20\nA,X,MU 79\nB,90,exc"
    )
    assert short(found) == "A 03-13 held; A 03-20 79kg held; B 03-13 90kg held; B 03-20 missed"
    assert found.log.frame["make_up"].fillna(0).tolist() == [0, 1, 0, 0]


def rows(header, pattern):
    days = (("2025-03-13", 80, 176.4, 1), ("2025-03-20", 79, 174.2, 8))
    lines = (pattern.format(day=day, kg=kg, lb=lb, n=n) for day, kg, lb, n in days)
    return "\n".join(filter(None, [header, *lines]))


SOURCES = {
    "SDTM": rows(
        "STUDYID,DOMAIN,USUBJID,VSSEQ,VSTESTCD,VSTEST,VSORRES,VSORRESU,VSSTRESC,VSSTRESN,VSSTRESU,VSBLFL,VSDTC,VSDY",
        "WL,VS,A,{n},WEIGHT,Weight,{lb},LB,{kg},{kg},kg,,{day}T09:30,{n}\n"
        "WL,VS,A,1{n},SYSBP,Systolic Blood Pressure,120,mmHg,120,120,mmHg,Y,{day}T09:30,{n}\n"
        "WL,VS,A,2{n},BMI,Body Mass Index,30,kg/m2,30,30,kg/m2,,{day},{n}",
    ),
    "SDTM, standard results only": rows("usubjid,vstestcd,vsstresn,vsstresu,vsdtc", "A,WEIGHT,{kg},kg,{day}\nA,HEIGHT,170,cm,{day}"),
    "SDTM, study days": rows("USUBJID,RFSTDTC,VSTEST,VSORRES,VSORRESU,VSDY", "A,2025-03-13,Weight,{kg},kg,{n}"),
    "CDASH": rows("SUBJID,VSDAT,VSTEST,VSORRES,VSORRESU", "A,{day},Weight,{kg},kg\nA,{day},Pulse,70,bpm"),
    "ADaM": rows("STUDYID,USUBJID,TRTSDT,PARAMCD,PARAM,AVAL,BASE,CHG,ADT,ADY", "WL,A,2025-03-13,WEIGHT,Weight (kg),{kg},80,0,{day},{n}\nWL,A,2025-03-13,PULSE,Pulse Rate (beats/min),70,70,0,{day},{n}"),
    "JSON with the reading's name": rows("id,key,date,value", 'A,weight,{day},"{{""weight_kg"":{kg},""bmi"":28}}"\nA,calories,{day},"{{""calories"":2100}}"\nA,weight_goal,{day},"{{""weight_kg"":70}}"'),
    "JSON with a value": rows("id;type;date;payload", 'A;weight;{day};{{"value":{lb},"unit":"lb"}}\nA;pulse;{day};{{"value":70,"unit":"bpm"}}'),
    "JSON with the date": rows("id\tdata", 'A\t{{"date":"{day}","body":{{"weight":"{kg} kg"}}}}'),
    "a Python dictionary": rows("id,date,answers", "A,{day},\"{{'kg': {kg}, 'mood': 3}}\""),
    "JSON in JSON": rows("", '{{"id":"A","date":"{day}","value":"{{\\"kg\\":{kg}}}"}}'),
    "a Tanita card": rows("", '{{0,16,~0,2,MO,"BC-601",DT,"{day}",Ti,"07:21:40",GE,1,AG,52,Hm,162.0,Wk,{kg},MI,30.5,FW,33.6,mW,59.6,rD,2961,CS,3D'),
    "tags in words": rows("", "date;{day};kcal;2100;weight;{kg} kg"),
    "tags with equals signs": rows("", "date={day},time=07:30,kg={kg},bmr=1800"),
    "calories with no heading": rows("", "{day},{kg} kg,21{n}0"),
    "serials with the names last": 'Weights (kg)\n"45,736","45,729",Name\n79,80,A',
    "REDCap with its id moved": rows("weight_kg,date,redcap_event_name,record_id", "{kg},{day},visit_{n},A"),
    "serials across a header": "Weights (kg)\nName,Age,45729,45736\nA,50,80,79",
}  # fmt: skip


@pytest.mark.parametrize("name", SOURCES)
def test_the_same_weights_from_another_source(read, name):
    assert short(read(SOURCES[name], participant="A")) == TWO


def test_serials_under_the_sessions_of_a_workbook(read):
    sheet = [[None, "Session 1", "Session 2"], ["Name", 45729, 45736], ["A", "80 kg", "absent"]]
    assert short(read({"Class": sheet}, "log.xlsx")) == "A 03-13 80kg held; A 03-20 missed"


def test_steps_beside_calories_with_no_header(read):
    assert (
        short(read("2025-03-13,2100,7000\n2025-03-14,2250,8000", participant="A"))
        == "A 03-13 7000; A 03-14 8000"
    )


def test_a_grid_of_calories_is_not_steps(read):
    grid = "ID,2025-03-13,2025-03-14\nA,2100,2250"
    with pytest.raises(InputError, match="No weights"):
        read(f"Calories eaten\n{grid}")
    with pytest.raises(InputError, match="steps or calories"):
        read(grid)
    said = dict.fromkeys(("2025-03-13", "2025-03-14"), read_choice("steps"))
    for found in (read(f"Steps\n{grid}"), read(grid, by_heading=said)):
        assert short(found) == "A 03-13 2100; A 03-14 2250"


@pytest.mark.parametrize("mark", ["1", "1.0", '"1,0"', "1.00", "TRUE", "MU"])
def test_a_make_up_however_it_is_marked(read, mark):
    found = read(f"id,date,visit,make_up\nA,2025-03-13,1,0.0\nA,2025-03-20,1,{mark}")
    assert found.log.frame["make_up"].fillna(0).tolist() == [0, 1]


def test_a_class_in_two_spellings_is_one_class(read):
    found = read(
        """
        id,date,kg,class,coach
        A,2025-03-13,80,Tue 5pm,Kim
        A,2025-03-20,79,Tue 5 pm,Kim
        B,2025-03-13,90,tue  5PM,KIM
        C,2025-03-13,70,TUE5PM,kim
        C,2025-03-20,69,Wed,Jo
        """
    )
    classes = [[span[0] for span in person.class_spans] for person in found.roster]
    assert classes == [["Tue 5pm"], ["Tue 5pm"], ["Tue 5pm", "Wed"]]
    assert [person.coach for person in found.roster] == ["Kim", "Kim", "Jo"]
