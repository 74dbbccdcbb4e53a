from datetime import datetime

from openpyxl import load_workbook

from ba_desktop.clinic.planning import plan
from ba_desktop.files.workbook import write_schedule
from tests.people import project_of


def test_dates_and_numbers_are_real_and_text_stays_text(tmp_path):
    schedule = plan(project_of(("=1+1", 0, 90, 5000)).with_settings(visit_budget=1))
    write_schedule(schedule, tmp_path / "s.xlsx")
    book = load_workbook(tmp_path / "s.xlsx")
    when, who, *_ = book["Visits"][2]
    assert (when.value, who.value, who.data_type) == (datetime(2025, 1, 20), "=1+1", "s")
    assert book["Forecasts"]["B2"].value == 90
