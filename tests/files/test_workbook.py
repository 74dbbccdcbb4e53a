import zipfile
from datetime import datetime, timedelta

import pytest
from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.core.bundled import SAMPLE_LOGS
from ba_desktop.core.errors import Cancelled, InputError
from ba_desktop.core.task import Task
from ba_desktop.files.exports.workbook import is_schedule_workbook, write_schedule
from ba_desktop.files.exports.workbook.assembly import write_workbook
from tests.people import MONDAY, project, project_of
from tests.workbooks import table


@pytest.fixture(scope="module")
def exported(sample_schedule, tmp_path_factory):
    path = tmp_path_factory.mktemp("exported") / "schedule.xlsx"
    write_schedule(sample_schedule, path)
    return path


def test_visits_are_listed_by_their_real_dates(exported, sample_schedule):
    listed = [(row["Date"].date(), row["Participant"]) for row in table(exported, "Visits")]
    assert listed == sorted(
        (day, outlook.id) for outlook in sample_schedule.outlooks for day in outlook.visits
    )


def test_the_summary_agrees_with_the_other_sheets(exported):
    book = load_workbook(exported)
    summary = {row[0]: row[1] for row in book["Summary"].values}
    chances = [row["Chance of reaching 5%"] for row in table(exported, "Forecasts")]
    weeks = [row for row in book["Summary"].values if isinstance(row[0], datetime)]
    assert "synthetic" in book["Summary"]["A1"].value
    assert summary["Expected to reach 5%, final"] == pytest.approx(sum(chances), abs=0.01)
    assert summary["Planned"] == len(table(exported, "Visits")) == sum(w[2] for w in weeks)
    assert summary["Spent"] == sum(row["Attended"] for row in table(exported, "Weeks")) == 30
    assert {row["Setting"]: row["Value"] for row in table(exported, "Settings")}["Budget"] == 90


def test_tables_keep_their_headers_and_only_yellow_cells_are_for_typing(exported):
    book = load_workbook(exported)
    for title in ("Visits", "Weigh-ins", "Weeks", "Goals", "Forecasts"):
        sheet = book[title]
        assert sheet.freeze_panes.endswith("2")
        assert (sheet.print_title_rows, sheet.auto_filter.ref) == ("$1:$1", sheet.dimensions)
        assert "synthetic" in sheet.oddFooter.left.text
    visits = book["Visits"]
    yellow = [visits.cell(1, c.column).value for c in visits[2] if c.fill.fgColor.rgb == "FFFFF8DC"]
    assert yellow == ["Date", "Status", "Weight (kg)", "New note"]
    kinds = {str(check.sqref)[0]: check.type for check in visits.data_validations.dataValidation}
    assert kinds == {"A": "date", "B": "list", "D": "list", "E": "decimal"}


def test_each_goal_and_visit_stands_under_its_week_whenever_people_start(tmp_path):
    schedule = plan(project(5, 20, stagger_days=4).with_settings(visit_budget=15))
    write_schedule(schedule, tmp_path / "s.xlsx")
    for row in table(tmp_path / "s.xlsx", "Goals"):
        shown = [(day.date(), n) for day, n in row.items() if isinstance(day, datetime) and n]
        for (week, steps), goal in zip(
            shown, schedule.by_id[row["Participant"]].goals, strict=True
        ):
            assert steps == goal.steps
            assert week <= goal.start < week + timedelta(7)
    for row in table(tmp_path / "s.xlsx", "Weeks"):
        shown = {week: day for week, day in row.items() if isinstance(day, datetime)}
        assert (
            tuple(day.date() for day in shown.values()) == schedule.by_id[row["Participant"]].visits
        )
        assert all(week <= day < week + timedelta(7) for week, day in shown.items())


@pytest.mark.parametrize(("unit", "shown"), [("kg", 90), ("lb", 198.42), ("st", 14.17)])
def test_weights_are_numbers_in_the_chosen_unit(tmp_path, unit, shown):
    schedule = forecast(project_of(("A", 0, 90)).with_settings(weight_unit=unit))
    write_schedule(schedule, tmp_path / "s.xlsx")
    assert table(tmp_path / "s.xlsx", "Forecasts")[0][f"Starting weight ({unit})"] == shown


def test_text_stays_text(tmp_path):
    ids = ["#N/A", "007", "1E5", "=1+1", "@SUM(1)", "_x0041_", "bell\x07", "王"]
    people = project_of(*[(id, 0, 90, 5000) for id in ids]).with_settings(visit_budget=8)
    named = people.model_copy(update={"name": "=A1 & \x00"}).with_participant("007", name="=2+2")
    write_schedule(plan(named), path := tmp_path / "s.xlsx")
    rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Forecasts").to_python()
    assert [row[0] for row in rows[1:]] == [id.replace("\x07", " ") for id in ids]
    with zipfile.ZipFile(path) as archive:
        sheets = b"".join(archive.read(name) for name in archive.namelist() if "sheets/" in name)
    assert b"<f>" not in sheets
    assert b't="e"' not in sheets


def test_people_without_a_forecast_are_listed_with_the_reason(tmp_path):
    people = person_edits.withdraw(project_of(("A", 0, 90), ("B", 0, None, 4000)), "A")
    later = people.with_participant("C", start=MONDAY + timedelta(30))
    write_schedule(plan(later.with_settings(visit_budget=0)), tmp_path / "s.xlsx")
    notes = [row["Note"].split()[0] for row in table(tmp_path / "s.xlsx", "Forecasts")]
    assert notes == ["Withdrawn.", "No", "Starts"]


def test_only_schedules_are_recognised(exported, tmp_path):
    (cut := tmp_path / "cut.xlsx").write_bytes(exported.read_bytes()[:900])
    assert is_schedule_workbook(exported)
    assert not any(map(is_schedule_workbook, [SAMPLE_LOGS, cut, tmp_path, tmp_path / "no.xlsx"]))


def test_a_workbook_that_windows_has_locked_gets_a_clear_message(
    sample_schedule, tmp_path, monkeypatch
):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr("pathlib.Path.replace", refuse)
    with pytest.raises(InputError, match="open in Excel"):
        write_schedule(sample_schedule, tmp_path / "s.xlsx")


def test_a_cancelled_export_leaves_no_file(sample_schedule, tmp_path):
    task = Task(on_progress=lambda stage, done, total: done == total - 1 and task.cancel())
    with pytest.raises(Cancelled):
        write_workbook(sample_schedule, tmp_path / "s.xlsx", task)
    assert not list(tmp_path.glob("*.xlsx"))
