"""The budget's formulas, worked out by a small evaluator here and by LibreOffice."""

import re
import shutil
import subprocess
from datetime import date
from functools import cache
from pathlib import Path

import openpyxl
import pytest

from ba_desktop.files.exports.excel.grant_budget import BY_MONTH, BY_YEAR
from ba_desktop.files.exports.grant_files import write_grant_report
from ba_desktop.files.grant_file import read_grant
from ba_desktop.grant.forecast import forecast_grant
from ba_desktop.grant.terms import FixedCost

GRANT, PROGRAMME = read_grant(Path(__file__).parent / "files" / "grant.toml")
REFERENCE = re.compile(r"(?:'([^']+)'!)?([A-Z]+\d+(?::[A-Z]+\d+)?)")
FUNCTIONS = {"SUM": sum, "MIN": min, "MAX": max, "IF": lambda test, yes, no: yes if test else no}
NEEDED = "Funding needed (largest shortfall)"


def written(path, grant=GRANT, programme=PROGRAMME):
    write_grant_report(forecast_grant(grant, programme), path, date(2026, 11, 2))
    return openpyxl.load_workbook(path)


def evaluator(book):
    @cache
    def value(sheet, address):
        if ":" in address:
            cells = (value(sheet, cell.coordinate) for row in book[sheet][address] for cell in row)
            return [number for number in cells if number is not None]
        cell = book[sheet][address]
        if cell.data_type != "f":
            return cell.value
        text = cell.value[1:].replace("$", "").replace("=", "==")
        code = REFERENCE.sub(lambda found: f"value({found[1] or sheet!r}, {found[2]!r})", text)
        return eval(code, FUNCTIONS | {"value": value})

    return value


def cell_of(sheet, item, heading):
    column = next(cell.column for cell in sheet[4] if cell.value == heading)
    return sheet.cell(next(cell.row for cell in sheet["A"] if cell.value == item), column)


def with_new_inputs(book):
    """Change three inputs, and return the money that the product forecasts with them."""
    changes = {"Coordinator": 1900, "Indirect costs": 0.25, "Medicare: sessions": 220}
    for item, value in changes.items():
        cell_of(book[BY_YEAR], item, "Each").value = value
    grant = GRANT.changed(
        fixed_costs=[FixedCost(name="Coordinator", per_month=1900)],
        indirect_percent=25,
        payers=[GRANT.payers[0].changed(per_session=220)],
    )
    return forecast_grant(grant, PROGRAMME).money


def check_totals(book, value, money):
    def shown(item, heading="Total"):
        return value(BY_YEAR, cell_of(book[BY_YEAR], item, heading).coordinate)

    assert shown("Total cost") == pytest.approx(money.cost.sum())
    assert shown("Total cost", "Year 2") == pytest.approx(money.cost[12:24].sum())
    assert shown("Total income") == pytest.approx(money.income.sum())
    assert shown("Balance so far", "Year 1") == pytest.approx(money.balance[11])
    assert shown(NEEDED) == pytest.approx(-money.balance.min())


@pytest.mark.parametrize(
    "grant", [GRANT, GRANT.changed(months=13, payers=(), fixed_costs=(), indirect_percent=0)]
)
def test_every_formula_stores_the_value_that_it_gives(tmp_path, grant):
    book = written(path := tmp_path / "budget.xlsx", grant)
    stored, value = openpyxl.load_workbook(path, data_only=True), evaluator(book)
    cells = [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert len(cells) > 7 * grant.months
    for sheet, address in ((cell.parent.title, cell.coordinate) for cell in cells):
        assert stored[sheet][address].value == pytest.approx(value(sheet, address), abs=1e-6)
    amounts = book[BY_MONTH].iter_rows(min_row=5, min_col=2)
    assert all(cell.data_type == "f" or cell.value is None for row in amounts for cell in row)


def test_the_totals_follow_the_inputs(tmp_path):
    book = written(tmp_path / "budget.xlsx")
    money = with_new_inputs(book)
    assert money.balance.min() < min(money.balance[-1], 0)
    check_totals(book, evaluator(book), money)


def test_names_stay_text_and_an_example_is_marked_until_it_is_replaced(tmp_path):
    costs = [FixedCost(name="=1+1 {0}", per_month=5)]
    book = written(tmp_path / "budget.xlsx", GRANT.changed(organisation="=A1", fixed_costs=costs))
    sheet = book[BY_YEAR]
    assert sheet["A2"].value.startswith("=A1")
    assert sheet["A2"].value.endswith("Prepared 2 Nov 2026")
    assert {cell.data_type for own in book for cell in own["A"]} <= {"s", "n"}

    def mark(item):
        return evaluator(book)(BY_YEAR, cell_of(sheet, item, "Total").offset(0, 1).coordinate)

    assert (mark("Enrolling"), mark("=1+1 {0}")) == ("Example", None)
    cell_of(sheet, "Enrolling", "Each").value += 1
    assert mark("Enrolling") == ""


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed.")
def test_libreoffice_recalculates_to_the_same_totals(tmp_path):
    book = written(tmp_path / "budget.xlsx")
    book.save(tmp_path / "same.xlsx")  # This drops the stored values.
    expected = {"same": forecast_grant(GRANT, PROGRAMME).money, "changed": with_new_inputs(book)}
    book.save(tmp_path / "changed.xlsx")
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", "out", "same.xlsx", "changed.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=180)
    for name, money in expected.items():
        values = openpyxl.load_workbook(tmp_path / "out" / f"{name}.xlsx", data_only=True)
        check_totals(values, evaluator(values), money)
