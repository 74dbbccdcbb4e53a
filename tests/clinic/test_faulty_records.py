"""Records that are easy to misread or to miscount."""

from datetime import date
from pathlib import Path

import pytest

from ba_desktop.cli.schedule_output import as_table
from ba_desktop.clinic.cases import case_of
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.outcomes.eligibility import Eligibility
from ba_desktop.clinic.outcomes.intake import Intake
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.files.exports.clean_log import clean_csv
from ba_desktop.files.project.store import save_project
from ba_desktop.files.sources import read_project
from ba_desktop.programme.standard import Standard
from tests.year_class import PROGRAMME

RECORDS = Path(__file__).parents[1] / "fixtures" / "records"


def read(*names, **options):
    return read_project([RECORDS / name for name in names], **options).with_programme(PROGRAMME)


def loss_of(project, id):
    return next(r for r in Outcomes.of(project).everyone.people if r.person.id == id).loss_percent()


def test_a_mistyped_starting_weight_is_queried_until_it_is_confirmed():
    project = read("starting-weight-typo.csv")
    assert loss_of(project, "A") == pytest.approx(100 / 198)
    assert "left out for A." in " ".join(Outcomes.of(project).warnings())
    assert forecast(project).by_id["A"].baseline_kg == pytest.approx(89.81, abs=0.01)
    confirmed = person_edits.confirm_weight(
        project, "A", date(2025, 1, 7), project.roster["A"].baseline_kg
    )
    assert loss_of(confirmed, "A") == pytest.approx(100 * 101 / 298)


def test_pounds_and_then_kilograms_are_queried_until_confirmed():
    warnings = []
    project = read("pounds-then-kg.csv", warn=warnings.append)
    assert "90.5 kg is implausible" in " ".join(warnings)
    assert loss_of(project, "A") is None
    schedule = forecast(project)
    assert schedule.by_id["A"].forecast is None
    assert loss_of(person_edits.confirm_weight(project, "A", date(2025, 1, 7), 200), "A") == 0
    assert loss_of(person_edits.enter_weight(project, "A", date(2025, 1, 7), 90.5), "A") == 0
    assert "left out for A." in " ".join(schedule.warnings)
    confirmed = person_edits.confirm_weight(project, "A", date(2025, 1, 14), 90.5)
    assert loss_of(confirmed, "A") == pytest.approx(54.75)
    assert loss_of(person_edits.enter_weight(confirmed, "A", date(2025, 1, 14), 80), "A") is None


@pytest.mark.parametrize(
    ("heading", "kind", "sessions"),
    [
        ("Type", "phone call", 3),
        ("Visit type", "Tel", 3),
        ("Mode", "text", 3),
        ("contact", "check-in", 3),
        ("contact", "make-up class", 4),
    ],
)
@pytest.mark.parametrize("programme", [PROGRAMME, Project().programme])
def test_other_contacts_in_a_register_are_no_sessions(tmp_path, heading, kind, sessions, programme):
    rows = [f"{id},2025-01-{day},90,1,class" for id in "ABC" for day in (14, 21, 28)]
    lines = [f"id,date,weight_kg,attended,{heading}", *rows, f"A,2025-01-23,,1,{kind}"]
    (path := tmp_path / "register.csv").write_text("\n".join(lines))
    first = Outcomes.of(read_project(path).with_programme(programme)).everyone.people[0]
    assert len(first.sessions) == sessions


@pytest.mark.parametrize(
    ("fields", "eligible"),
    [
        ({"Pregnant?": "Yes"}, False),
        ({"Diabetes": "Type 2"}, False),
        ({"Type 2 diabetes": "Y"}, False),
        ({"Gestational diabetes": "Y", "Race": "Korean"}, True),
        ({"CDC eligible": "No"}, False),
        ({"Eligibility": "N/A"}, None),
        ({"Initial A1c": "42", "Race": "Asian"}, True),
        ({"A1c": "6.0", "Ethnicity": "Not Hispanic or Latino"}, None),
        ({"A1c": "6.0", "Race": "Non-Hispanic White"}, False),
    ],
)
def test_what_a_roster_says_about_someone_with_a_bmi_of_24(fields, eligible):
    person = Participant(id="A", age_years=50, height_cm=200, own_fields=fields)
    year = date(2025, 1, 1), date(2026, 1, 1)
    assert Eligibility(person, 96, Intake.of(fields).hba1c, year).answer is eligible


def test_a_class_in_two_cases_is_one():
    assert list(forecast(read("class-in-two-cases.csv")).timetable.classes) == ["Tue"]


def test_a_missed_class_and_a_call_on_one_day_are_both_kept():
    project = read("missed-class-held-call.csv")
    assert "U,2025-03-11,,,,missed,class,Tue\nU,2025-03-11,,,,1,call,Tue\n" in clean_csv(
        project.log, project.roster.values()
    )
    case = case_of(project, project.participant("U"), project.as_of)
    day = case.day_of(date(2025, 3, 11))
    assert (day, "class", True) in case.attendance.missed
    assert (day, "call", False) in case.attendance.held


def test_a_make_up_written_as_a_decimal():
    first = Outcomes.of(read("make-up-as-1.0.csv")).everyone.people[0]
    assert first.make_ups == (date(2025, 1, 23),)


def test_dates_written_as_serial_numbers():
    assert read("date-serials.xlsx").log.frame["date"].min().date() == date(2026, 10, 13)


@pytest.mark.parametrize("is_saved_between", [False, True])
def test_the_same_ids_with_other_names_are_other_people(tmp_path, is_saved_between):
    first, warnings = RECORDS / "coach-tracker.xlsx", []
    alone = read(first)
    if is_saved_between:
        save_project(alone, first := tmp_path / "p.baproj")
    project = read(first, "reused-ids.xlsx", warn=warnings.append)
    assert len(project.participants) == 14 + 5
    assert project.participant("T01").name == "Maria Gonzalez"
    assert len(project.log.by_participant["T01"]) == len(alone.log.by_participant["T01"])
    assert "'T01' is Gail Foster here, but was Maria Gonzalez" in " ".join(warnings)
    save_project(project, tmp_path / "both.baproj")
    assert read(tmp_path / "both.baproj", "reused-ids.xlsx").log == project.log


def test_a_plan_speaks_in_the_unit_of_the_file():
    text = as_table(plan(read("coach-tracker.xlsx").with_settings(budget=6000)))
    assert " lb" in text
    assert " kg" not in text.replace("1.5 kg (3.3 lb)", "")


@pytest.mark.parametrize("parts", [[slice(4)], [slice(2), slice(2, 4)], [slice(1), slice(1, 4)]])
def test_a_later_recode_leaves_an_earlier_verdict_as_it_was(tmp_path, parts):
    header = "ORGCODE,PARTICIPANTID,AGE,HEIGHT,GLUCTEST,GDM,RISKTEST,SESSTYPE,DATE,WEIGHT,PA"
    codes = {"01/14": 1, "01/21": 1, "01/28": 2, "02/18": 2}
    rows = [f"1,A,50,66,{code},2,2,C,{day}/2025,200,0" for day, code in codes.items()]
    for number, part in enumerate(parts):
        (tmp_path / f"{number}.csv").write_text("\n".join([header, *rows[part]]))
    project = read_project(sorted(tmp_path.glob("*.csv"))).changed(standard=Standard())
    for day, eligible in ((27, True), (28, False)):
        outcomes = Outcomes.of(project.with_settings(as_of=date(2025, 1, day)))
        assert outcomes.completions["A"].eligibility.answer is eligible


@pytest.mark.parametrize(("heading", "mark"), [("MU", "1"), ("Make-up for", "2025-01-21")])
def test_other_ways_to_mark_a_make_up(tmp_path, heading, mark):
    text = (RECORDS / "make-up-as-1.0.csv").read_text()
    (path := tmp_path / "log.csv").write_text(
        text.replace("make_up", heading).replace(",1.0\n", f",{mark}\n")
    )
    assert Outcomes.of(read(path)).everyone.people[0].make_ups == (date(2025, 1, 23),)
