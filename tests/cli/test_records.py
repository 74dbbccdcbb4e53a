from pathlib import Path

from openpyxl import load_workbook

from ba_desktop.core.bundled import RESOURCES

TRACKER = Path(__file__).parents[1] / "fixtures" / "records" / "coach-tracker.xlsx"
YEAR = RESOURCES / "programmes" / "1-year-long-class.toml"


def test_the_records_are_written_in_the_logs_unit_and_read_back_as_the_same_log(ba, tmp_path):
    assert (
        ba("records", TRACKER, "--programme", YEAR, "--out", out := tmp_path / "r.xlsx").code == 0
    )
    assert load_workbook(out)["History"]["D2"].value == 198.4
    assert ba("read", out).out == ba("read", TRACKER).out
