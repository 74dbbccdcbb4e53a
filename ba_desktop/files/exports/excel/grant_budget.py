"""A grant's budget as a workbook, in which every amount follows from the input cells."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name, xl_range_abs

from ba_desktop.core.arrays import Floats
from ba_desktop.core.words import dotted, long_date
from ba_desktop.files.exports.excel.spreadsheet import (
    EDITABLE,
    HEADER,
    RULED,
    TONES,
    Formula,
    Spreadsheet,
    put,
    row_height,
)
from ba_desktop.grant.forecast import GrantForecast
from ba_desktop.grant.money import BudgetLine
from ba_desktop.grant.reports import proposal, sentences, tables
from ba_desktop.programme.programme import MOST_MONEY, Programme
from ba_desktop.report import formats
from ba_desktop.report.colours import NAVY
from ba_desktop.report.columns import Tone

BY_YEAR, BY_MONTH, NUMBERS = "Budget by year", "Budget by month", "Numbers by month"
_ITEM_WIDTH = 34
_TOP = 5
"""The row of the costs' heading, counted from 1. An item has the same row on every sheet."""
_UNIT, _NUMBER, _EACH, _FIRST_YEAR = 1, 2, 3, 4
_TOTAL = TONES[Tone.INFO] | {"bold": True}
_NOTES = (
    "The yellow cells under Each are inputs. Change one, and every amount and total follows.",
    "Each month's amount is a number times its unit cost. The numbers are those expected for "
    "simulated people, so they may not be reached and need not be whole. They do not change with "
    "the inputs. Amounts are shown rounded.",
)
_FEES_NOTE = "Fees are counted in the month in which they are earned, and may be paid later."


class _Row(NamedTuple):
    """A row of the budget. One with no amounts is a heading."""

    title: str
    amounts: Floats | None = None
    formula: str = ""
    """For a month, where {0} is its column and {1} is the first month's."""
    line: BudgetLine | None = None
    rate: float | None = None
    is_running_total: bool = False

    @property
    def look(self) -> dict[str, Any]:
        if self.amounts is None:
            return RULED | {"bold": True, "font_color": NAVY}
        return RULED if self.line or self.rate is not None else RULED | _TOTAL


def budget_workbook(
    forecast: GrantForecast, today: date, examples: Sequence[Programme]
) -> Spreadsheet:
    """Costs that are still those of one of the `examples` are marked as examples."""
    book = Spreadsheet(forecast.grant.organisation or proposal.title(forecast), long_date(today))
    budget = _BudgetSheets(book, forecast)
    budget.add_years(today, examples)
    budget.add_months()
    budget.add_numbers()
    months = tables.month_table(forecast)
    people = replace(months, columns=months.columns[: tables.MonthRow._fields.index("cost")])
    book.add_table("People by month", people, "Expected, for simulated people")
    return book


def _rows(forecast: GrantForecast) -> Iterator[_Row]:
    """Each sum begins at its heading, so that it is valid with no lines."""
    money = forecast.money

    def lines(own: Sequence[BudgetLine], first: int) -> Iterator[_Row]:
        for at, line in enumerate(own, first):
            formula = f"'{NUMBERS}'!{{0}}{at}*'{BY_YEAR}'!$D${at}"
            yield _Row(line.item, line.amounts, formula, line)

    direct = _TOP + len(money.cost_lines) + 1
    cost = direct + 2
    income = cost + len(money.income_lines) + 2
    yield _Row("Costs")
    yield from lines(money.cost_lines, _TOP + 1)
    yield _Row("Direct costs", money.direct, f"SUM({{0}}{_TOP}:{{0}}{direct - 1})")
    formula = f"{{0}}{direct}*'{BY_YEAR}'!$D${direct + 1}"
    yield _Row(
        "Indirect costs", money.indirect, formula, rate=forecast.grant.indirect_percent / 100
    )
    yield _Row("Total cost", money.cost, f"{{0}}{direct}+{{0}}{direct + 1}")
    yield _Row("Income from fees")
    yield from lines(money.income_lines, cost + 2)
    yield _Row("Total income", money.income, f"SUM({{0}}{cost + 1}:{{0}}{income - 1})")
    yield _Row("Cash flow, before any grant")
    yield _Row("Income less cost", money.income - money.cost, f"{{0}}{income}-{{0}}{cost}")
    formula = f"SUM(${{1}}{income + 2}:{{0}}{income + 2})"
    yield _Row("Balance so far", money.balance, formula, is_running_total=True)


class _BudgetSheets:
    def __init__(self, book: Spreadsheet, forecast: GrantForecast) -> None:
        self._book, self._forecast, self._months = book, forecast, forecast.grant.months
        self._years = [range(self._months)[at : at + 12] for at in range(0, self._months, 12)]
        self._rows = dict(enumerate(_rows(forecast), _TOP))
        largest = max(forecast.money.cost.sum(), forecast.money.income.sum())
        self._width = max(len(formats.WHOLE.text(largest)) + 4, 11)
        currency = forecast.programme.currency
        self._heading = f"Item, in {currency}" if currency else "Item"

    def add_years(self, today: date, examples: Sequence[Programme]) -> None:
        book, forecast, months = self._book, self._forecast, self._months
        years = self._years
        total = _FIRST_YEAR + len(years)
        widths = [_ITEM_WIDTH, 12, 10, *[self._width] * (len(years) + 2), 10]
        sheet = book.add_page(BY_YEAR, widths)
        sheet.set_landscape()
        book.add_line(sheet, 0, proposal.title(forecast), 18, font_color=NAVY, bold=True)
        about = forecast.grant.organisation, f"Budget for {sentences.period(forecast)}"
        book.add_line(sheet, 1, dotted(*about, f"Prepared {long_date(today)}"))
        titles = [f"Year {number}" for number in range(1, len(years) + 1)]
        self._add_header(sheet, _TOP - 1, [self._heading, "Unit", "Number", "Each", *titles])
        self._put(sheet, _TOP - 1, total, "Total", HEADER, align="right")
        self._put(sheet, _TOP - 1, _UNIT, "Unit", HEADER)
        for at, row in self._rows.items():
            self._add_item(sheet, at, row, total)
            if row.amounts is None:
                continue
            self._add_input(sheet, at, row)
            for place, year in enumerate(years, _FIRST_YEAR):
                self._put(sheet, at, place, _over(at, row, year), row.look)
            across = f"SUM({xl_col_to_name(_FIRST_YEAR)}{at}:{xl_col_to_name(total - 1)}{at})"
            whole = _over(at, row, range(months))
            whole = whole if row.is_running_total else whole._replace(text=across)
            self._put(sheet, at, total, whole, row.look, bold=True)

        last = max(self._rows)
        shortfall = Formula(
            f"MAX(0,-MIN({_span(BY_MONTH, last, range(months))}))",
            max(-float(forecast.money.balance.min()), 0),
        )
        needed = _Row("Funding needed (largest shortfall)", forecast.money.balance)
        self._add_item(sheet, last + 2, needed, total)
        self._put(sheet, last + 2, total, shortfall, needed.look)
        notes = [*_NOTES, _FEES_NOTE if forecast.money.income_lines else ""]
        if self._mark_examples(sheet, total + 1, examples):
            notes.append(proposal.EXAMPLE_COSTS)
        below = last + 3
        for note in notes:
            below = book.add_line(sheet, below, note, **TONES[Tone.NEUTRAL])

    def add_months(self) -> None:
        sheet = self._monthly_sheet(BY_MONTH, self._heading, "Amounts are shown rounded.")
        for at, row in self._rows.items():
            self._add_item(sheet, at, row, self._months)
            for place, amount in enumerate([] if row.amounts is None else row.amounts.tolist(), 1):
                formula = Formula(row.formula.format(xl_col_to_name(place), "B"), amount)
                self._put(sheet, at, place, formula, row.look)

    def add_numbers(self) -> None:
        sheet = self._monthly_sheet(NUMBERS, "Item", "Expected, for simulated people.")
        for at, row in self._rows.items():
            below = self._rows.get(at + 1)
            if not (row.line or (row.amounts is None and below and below.line)):
                sheet.set_row(at - 1, options={"hidden": True})
                continue
            unit = f" (by the {row.line.unit})" if row.line else ""
            self._add_item(sheet, at, row._replace(title=row.title + unit), self._months)
            for place, number in enumerate(row.line.numbers.tolist() if row.line else [], 1):
                self._put(sheet, at, place, number, RULED, num_format=formats.TENTHS.excel)

    def _monthly_sheet(self, name: str, heading: str, remark: str) -> Any:
        """Each year prints on a page of its own."""
        sheet = self._book.add_page(name, [_ITEM_WIDTH, *[self._width] * self._months])
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        # The first year's area begins with the column of items, which the later pages repeat.
        ends = ((year[0] + 1 if year[0] else 0, year[-1] + 1) for year in self._years)
        areas = (xl_range_abs(0, first, max(self._rows) - 1, last) for first, last in ends)
        printed = ",".join(f"'{name}'!{area}" for area in areas)
        self._book.book.define_name(f"'{name}'!_xlnm.Print_Area", f"={printed}")
        sheet.repeat_columns(0)
        sheet.repeat_rows(0, _TOP - 2)
        sheet.freeze_panes(_TOP - 1, 1)
        self._put(sheet, 1, 0, name, {}, font_size=18, font_color=NAVY, bold=True)
        self._put(sheet, 2, 0, remark, TONES[Tone.NEUTRAL], valign="top")
        numbers = [f"Month {number}" for number in range(1, self._months + 1)]
        self._add_header(sheet, _TOP - 2, [heading, *numbers])
        sheet.set_row(1, 24)
        self._add_header(
            sheet, _TOP - 1, ["Month begins", *self._forecast.intake.month_starts[:-1]]
        )
        return sheet

    def _add_header(self, sheet: Any, at: int, titles: Sequence[str | date]) -> None:
        for place, title in enumerate(titles):
            side = "right" if place else "left"
            self._put(sheet, at, place, title, HEADER, align=side, num_format="d mmm yy")

    def _add_item(self, sheet: Any, at: int, row: _Row, last_place: int) -> None:
        """Its title, and its rule or shading across the table."""
        for place in range(last_place + 1):
            self._put(sheet, at, place, "" if place else row.title, row.look, text_wrap=True)
        above = 8 * (row.amounts is None)
        sheet.set_row(at - 1, above + row_height([(row.title, _ITEM_WIDTH)]))

    def _add_input(self, sheet: Any, at: int, row: _Row) -> None:
        if line := row.line:
            numbers = f"SUM({_span(NUMBERS, at, range(self._months))})"
            number = Formula(numbers, float(line.numbers.sum()))
            self._put(sheet, at, _UNIT, line.unit, RULED, shrink=True)
            self._put(sheet, at, _NUMBER, number, RULED, num_format=formats.TENTHS.excel)
            value, format = line.each, formats.HUNDREDTHS
        elif row.rate is not None:
            value, format = row.rate, formats.FINE_SHARE
        else:
            return
        self._put(sheet, at, _EACH, value, RULED | EDITABLE, num_format=format.excel)
        rule = {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": MOST_MONEY}
        rule["error_message"] = "Type a number that is 0 or more."
        sheet.data_validation(at - 1, _EACH, at - 1, _EACH, rule)

    def _mark_examples(self, sheet: Any, place: int, examples: Sequence[Programme]) -> bool:
        """A mark goes when its cost is typed over. The result is whether there are any."""
        lines = enumerate(self._forecast.money.cost_lines, _TOP + 1)
        programme = self._forecast.programme
        marked = {at: line for at, line in lines if tables.is_example(line, programme, examples)}
        for at, line in marked.items():
            mark = Formula(f'IF(D{at}={line.each!r},"Example","")', "Example")
            self._put(sheet, at, place, mark, TONES[Tone.NEUTRAL], indent=1, valign="vcenter")
        return bool(marked)

    def _put(
        self, sheet: Any, at: int, place: int, value: Any, look: dict[str, Any], **more: Any
    ) -> None:
        style = self._book.style(**{"num_format": formats.AMOUNT.excel} | look | more)
        put(sheet, at - 1, place, value, style)


def _over(at: int, row: _Row, months: range) -> Formula:
    """A row's total for these months, or its balance at their end."""
    assert row.amounts is not None
    months = months[-1:] if row.is_running_total else months
    return Formula(f"SUM({_span(BY_MONTH, at, months)})", float(row.amounts[months].sum()))


def _span(sheet: str, at: int, months: range) -> str:
    first, last = (xl_col_to_name(months[end] + 1) for end in (0, -1))
    return f"'{sheet}'!{first}{at}:{last}{at}"
