import re
from dataclasses import replace
from datetime import timedelta

import pytest

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.explanations.reasons import contact_reason
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.safety import Flag
from ba_desktop.clinic.summary.totals import Totals
from ba_desktop.core.errors import Cancelled, InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import long_date
from ba_desktop.files.exports.pdf import pages as pdf
from ba_desktop.files.exports.pdf.plots import round_ticks
from ba_desktop.files.exports.printouts import (
    write_call_lists,
    write_handout_files,
    write_handouts,
    write_report,
    write_sign_in_sheets,
)
from tests.people import MONDAY, project, project_of
from tests.printing import pages
from tests.two_classes import CALL, VISIT, two_classes

pytestmark = pytest.mark.usefixtures("printed")


def test_a_handout_has_the_plan_and_no_odds(sample_schedule, tmp_path, printed):
    outlook = max(sample_schedule.outlooks, key=lambda outlook: len(outlook.visits))
    write_handouts(sample_schedule, tmp_path / "h.pdf", Task(), [outlook.id])
    page = " ".join(printed)
    assert pages(tmp_path / "h.pdf") == 1
    assert all(long_date(day) in page for day in outlook.visits)
    assert f"{outlook.goals[0].steps:,} steps" in page
    assert f"{outlook.baseline_kg * 0.95:.1f} kg" in page
    assert set(re.findall(r"\d+%", page)) == {"5%"}
    assert not re.search("chance|likely|risk|forecast", page, re.IGNORECASE)
    assert "synthetic" in page
    assert "not been clinically validated" in page


@pytest.mark.parametrize("size", ["A4", "Letter"])
def test_everyone_gets_exactly_one_page(tmp_path, monkeypatch, size):
    countries = (pdf.QLocale().territory(),) if size == "Letter" else ()
    monkeypatch.setattr(pdf, "_LETTER_COUNTRIES", countries)
    odd = project_of(("one reading", 0, 90), ("no weight", 3, None, 5000), ("gone", 0, 80)).log
    people = person_edits.withdraw(project(2, 20).with_import(odd), "gone")
    weekly = tuple(MONDAY + timedelta(weeks=week) for week in range(3, 15))
    people = people.with_participant("P000", name="Featherstonehaugh " * 20, pinned=weekly)
    people = people.with_participant("later", name="王秀英 فاطمة", start=MONDAY + timedelta(40))
    schedule = plan(people.with_settings(visit_budget=20, most_visits=13, weight_unit="st"))
    write_handouts(schedule, tmp_path / "h.pdf", Task())
    assert pages(tmp_path / "h.pdf") == 5


@pytest.mark.parametrize("details", [{"age_years": 16}, {"height_cm": 214}])
def test_nobody_is_urged_to_lose_weight_unsafely(tmp_path, printed, details):
    losing = project_of(*[("A", day, 88 - day / 10) for day in range(20)]).with_settings(days=21)
    write_handouts(forecast(losing), tmp_path / "h.pdf", Task())
    assert re.search("Well done.*milestone", " ".join(printed))
    printed.clear()
    write_handouts(forecast(losing.with_participant("A", **details)), tmp_path / "h.pdf", Task())
    assert not re.search("Well done|milestone", " ".join(printed))


def test_each_id_gets_its_own_file_inside_the_folder(tmp_path):
    ids = ["../up", "a", "A", "CON", "a/b", "x" * 300]
    (folder := tmp_path / "handouts").mkdir()
    write_handout_files(forecast(project_of(*[(id, 0, 90) for id in ids])), folder, Task())
    assert [(path.parent, pages(path)) for path in tmp_path.rglob("*.pdf")] == [(folder, 1)] * 6


def test_each_clinic_day_has_a_sheet_of_those_who_are_due(sample_schedule, tmp_path, printed):
    write_sign_in_sheets(sample_schedule, tmp_path / "s.pdf", Task())
    listed, title = set(), ""
    for text in printed:
        title = text if text.startswith("Sign-in") else title
        if text in sample_schedule.by_id:
            listed.add((title.partition(", page")[0], text))
    assert listed == {
        (f"Sign-in: {day:%A} {long_date(day)}", outlook.id)
        for outlook in sample_schedule.outlooks
        for day in outlook.visits
    }
    assert "kg" not in " ".join(printed)


def test_no_visits_make_no_sign_in_sheets(tmp_path):
    with pytest.raises(InputError, match="No visits are planned"):
        write_sign_in_sheets(forecast(project_of(("A", 0, 90))), tmp_path / "s.pdf", Task())


def test_the_report_lists_everyone_over_as_many_pages_as_it_takes(
    sample_schedule, tmp_path, printed
):
    write_report(sample_schedule, tmp_path / "r.pdf", Task())
    assert set(sample_schedule.by_id) <= set(printed)
    assert f"{sample_schedule.expected_successes:.1f} of 30" in printed
    assert printed.count(sample_schedule.project.name) == pages(tmp_path / "r.pdf") > 1


@pytest.mark.parametrize("days", [7, 23, 1100])
def test_programmes_that_are_over_or_very_long_can_be_drawn(tmp_path, days):
    schedule = forecast(project(3, 22, stagger_days=9).with_settings(days=days))
    write_handouts(schedule, tmp_path / "h.pdf", Task())
    write_report(schedule, tmp_path / "r.pdf", Task())
    assert pages(tmp_path / "h.pdf") == 3
    assert pages(tmp_path / "r.pdf") <= 2


def test_the_report_copes_with_no_forecasts(tmp_path, printed):
    write_report(forecast(project_of(("A", 0, None, 5000))), tmp_path / "r.pdf", Task())
    assert "0.0 of 1" in printed


def test_a_cancelled_pdf_is_not_saved(sample_schedule, tmp_path):
    task = Task(on_progress=lambda stage, done, total: done == 2 and task.cancel())
    with pytest.raises(Cancelled):
        write_handouts(sample_schedule, tmp_path / "h.pdf", task)
    assert not list(tmp_path.glob("*.pdf"))


@pytest.fixture(scope="module")
def classes():
    return plan(two_classes().with_participant("B", age_years=17))


def by_title(printed, opening):
    """The texts after each title."""
    starts = [at for at, text in enumerate(printed) if text.startswith(opening)]
    return [printed[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True)]


@pytest.mark.parametrize(("id", "title"), [("A", "Ann"), ("B", "B")])
def test_a_handout_is_titled_with_the_name_alone(classes, tmp_path, printed, id, title):
    write_handouts(classes, tmp_path / "h.pdf", Task(), [id])
    assert printed[:2] == [
        title,
        "Your progress and plan, up to 23 Jan 2025  ·  Tuesday  ·  Coach: Dana",
    ]


def test_someone_with_few_appointments_gets_boxes_for_their_own_notes(classes, tmp_path, printed):
    write_handouts(classes, tmp_path / "h.pdf", Task(), ["E"])
    assert printed[-5:] == ["Your own notes", "Date", "Weight (kg)", "Activity", "How it went"]


def test_two_people_of_one_name_can_be_told_apart(tmp_path, printed):
    write_handouts(
        forecast(two_classes().with_participant("C", name="Ann")), tmp_path / "h.pdf", Task()
    )
    assert [texts[1].split("  ·  ")[1] for texts in by_title(printed, "Ann")] == ["A", "C"]


def test_a_handout_tells_a_session_from_a_call_in_the_same_week(classes, tmp_path, printed):
    write_handouts(classes, tmp_path / "h.pdf", Task(), ["A"])
    assert "Tue 28 Jan 2025|Session|10:00 am|Thu 30 Jan 2025|Call|Tue 4 Feb" in "|".join(printed)
    assert printed[printed.index("Sessions attended") + 4] == "3"


@pytest.mark.parametrize("flag", Flag)
def test_a_handout_draws_nothing_from_a_flagged_forecast(classes, tmp_path, printed, flag):
    write_handouts(classes, tmp_path / "h.pdf", Task(), ["A"])
    assert "Your trend" in printed
    printed.clear()
    flagged = replace(classes, outlooks=(replace(classes.by_id["A"], flags=(flag,)),))
    write_handouts(flagged, tmp_path / "h.pdf", Task())
    assert not re.search("trend|milestone", " ".join(printed))


def test_each_session_has_a_sheet_and_a_call_has_none(classes, tmp_path, printed):
    write_sign_in_sheets(classes, tmp_path / "s.pdf", Task(), until=VISIT)
    sheets = by_title(printed, "Sign-in: ")
    assert [(sheet[0], "".join(t for t in sheet if t in classes.by_id)) for sheet in sheets] == [
        ("Sign-in: Tuesday", "ABC"),
        ("Sign-in: Thursday", "DEF"),
        ("Sign-in: Monday 3 Feb 2025", "D"),
    ]
    assert sheets[0][1] == "Tuesday 28 Jan 2025, 10:00 am  ·  Session 4  ·  Coach: Dana"
    write_sign_in_sheets(classes, tmp_path / "s.pdf", Task())
    assert pages(tmp_path / "s.pdf") == 5 + 5 + 1


@pytest.mark.parametrize(("today", "luis_has_one"), [(None, False), (CALL, True)])
def test_each_coach_gets_this_weeks_calls_and_why(classes, tmp_path, printed, today, luis_has_one):
    schedule = plan(classes.project.with_participant("A", phone="555 0100"), today=today)
    write_call_lists(schedule, tmp_path / "c.pdf", Task())
    dana, luis = by_title(printed, "Call list")
    assert (dana[0], luis[0]) == ("Call list: Dana", "Call list: Luis")
    assert pages(tmp_path / "c.pdf") == 2
    reason, text = contact_reason(schedule, "A", CALL), "|".join(dana).replace("\u2028", " ")
    assert (
        f"Thu 30 Jan Call, Dana|Ann (A) Tuesday|555 0100|{reason}.|89.2 kg on 21 Jan, −0.9%" in text
    )
    assert "B Tuesday|Safety: Under 18" in text
    assert any(cell.startswith("Mon 3 Feb") for cell in luis) == luis_has_one


def test_a_call_that_nobody_marked_is_asked_about(tmp_path, printed):
    later = person_edits.enter_weight(two_classes(), "B", CALL + timedelta(1), 89)
    write_call_lists(plan(later), tmp_path / "c.pdf", Task())
    assert printed.index("Appointments to mark") < printed.index("Did it take place?")


def test_the_report_gives_the_totals_money_flags_and_warnings(tmp_path, printed):
    project = person_edits.withdraw(two_classes(), "F").with_participant("B", age_years=17)
    schedule = plan(project.with_class("Tuesday", seats=2))
    write_report(schedule, tmp_path / "r.pdf", Task())
    totals, page = Totals.of(schedule), "|".join(printed)
    assert "Participants|Still attending|Reached 5%|Mean loss so far|6|5 of 6|" in page
    assert f"{schedule.expected_successes:.1f} of 6" in printed
    assert {totals.successes_range_text, *schedule.warnings, "Under 18"} <= set(printed)
    assert "Budget|Spent|Sessions to come|Extra calls and visits|Unused|1,745 GBP|" in page
    assert "|1,745 GBP|660 GBP|1,000 GBP|80 GBP|5 GBP|" in page
    assert "less than one call costs" in page
    assert schedule.warnings
    assert sum(text.endswith("%*") for text in printed) == 2


def test_ticks_are_round_and_cover_the_range():
    assert round_ticks(55.2, 60.3, 7) == [55, 56, 57, 58, 59, 60, 61]
    assert round_ticks(0, 0, 5, least_step=1) == [0, 1]
