"""A grant's tables, for the window, the terminal, the proposal and the budget."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.design import wording as words
from ba_desktop.design.results import Likely
from ba_desktop.grant.forecast import GrantForecast
from ba_desktop.grant.health import HealthForecast, HealthGain
from ba_desktop.grant.health_checks import health_checks
from ba_desktop.grant.money import BudgetLine
from ba_desktop.grant.terms import SHARES, HealthInputs
from ba_desktop.programme.programme import Programme
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column, Tone, columns_in_order
from ba_desktop.report.document import ReportTable
from ba_desktop.report.formats import Format

_MOST_PERIODS = 5
"""A longer grant is shown in periods of several years, so that its tables fit a page."""


class MonthRow(NamedTuple):
    month: int
    """Counted from 1."""
    begins: date
    starters: float
    attending: float
    waiting: float
    finishing: float
    staff_hours: float
    cost: float
    income: float
    balance: float


def month_rows(forecast: GrantForecast) -> list[MonthRow]:
    delivery, money = forecast.delivery, forecast.money
    people = delivery.starters, delivery.attending, delivery.waiting, delivery.finishing
    figures = np.column_stack(
        [*people, delivery.staff_hours, money.cost, money.income, money.balance]
    )
    months = zip(forecast.intake.month_starts, figures.tolist(), strict=False)
    return [MonthRow._make([number, first, *own]) for number, (first, own) in enumerate(months, 1)]


def month_table(forecast: GrantForecast) -> ReportTable:
    people = ("Starting", "Attending", "Waiting", "Finishing", "Staff hours")
    columns = columns_in_order(
        ("Month", formats.WHOLE),
        ("Begins", formats.DATE),
        *((title, formats.AMOUNT) for title in (*people, "Cost", "Income", "Balance so far")),
    )
    return ReportTable(columns, month_rows(forecast))


def periods(months: int) -> dict[str, slice]:
    """The months of each year of a grant, by its heading."""
    years = -(-months // 12)
    step, found = -(-years // _MOST_PERIODS), {}
    for first in range(0, years, step):
        last = min(first + step, years)
        title = f"Year {last}" if last == first + 1 else f"Years {first + 1} to {last}"
        found[title] = slice(12 * first, min(12 * last, months))
    return found


class YearlyRow(NamedTuple):
    title: str
    monthly: Floats
    tone: Tone | None = None
    basis: str = ""


def _by_year(heading: str, rows: Sequence[YearlyRow], *between: Column) -> ReportTable:
    def total(title: str, months: slice) -> Column:
        def cell(row: YearlyRow) -> Cell:
            return Cell.of(float(row.monthly[months].sum()), formats.AMOUNT, row.tone)

        return Column(title, cell, format=formats.AMOUNT)

    spans = periods(len(rows[0].monthly))
    yearly = [total(*span) for span in spans.items()] if len(spans) > 1 else []
    first = Column(heading, lambda row: Cell(row.title, tone=row.tone))
    columns = [first, *between, *yearly, total("Total", slice(None))]
    return ReportTable(columns, rows, total_rows=[at for at, row in enumerate(rows) if row.tone])


def people_table(forecast: GrantForecast) -> ReportTable:
    intake, delivery = forecast.intake, forecast.delivery
    rows = [
        YearlyRow("People who start", delivery.starters),
        YearlyRow("People who finish", delivery.finishing),
        YearlyRow("Attendances at sessions", delivery.attendances),
    ]
    if intake.classes:
        opened = intake.monthly(intake.daily([0], [intake.classes_at_once]))
        rows.insert(0, YearlyRow("Classes that open", opened))
    return _by_year("Expected", rows)


def staffing_table(forecast: GrantForecast) -> ReportTable:
    intake, delivery = forecast.intake, forecast.delivery
    uses = delivery.daily_hours.items()
    rows = [YearlyRow(use, intake.monthly(hours)) for use, hours in uses if hours.any()]
    rows.append(YearlyRow("Hours needed", delivery.staff_hours, Tone.INFO))
    if delivery.available_hours is not None:
        available = delivery.available_hours * np.diff(intake.month_days) / 7
        rows.append(YearlyRow("Hours available", available))
    return _by_year("Coaches' hours", rows)


def is_example(line: BudgetLine, programme: Programme, examples: Sequence[Programme]) -> bool:
    """Whether the line's cost is still that of one of the `examples`, which are the templates."""
    examples = [example for example in examples if example.currency == programme.currency]
    if line.unit == "person":
        return any(line.each == example.cost_per_person for example in examples)
    return bool(line.kind) and any(
        (kind.mode, kind.cost) == (programme.contacts[line.kind].mode, line.each)
        for example in examples
        for kind in example.contacts.values()
    )


def budget_table(forecast: GrantForecast, examples: Sequence[Programme]) -> ReportTable:
    money, programme, percent = forecast.money, forecast.programme, forecast.grant.indirect_percent

    def row(line: BudgetLine, mark: str = "") -> YearlyRow:
        basis = f"{line.numbers.sum():,.0f} × {formats.cost().text(line.each)}{mark}"
        return YearlyRow(line.item, line.amounts, basis=basis)

    rows = [
        row(line, " (example)" if is_example(line, programme, examples) else "")
        for line in money.cost_lines
    ]
    if percent:
        rows.append(YearlyRow("Indirect costs", money.indirect, basis=f"{percent:g}% of the above"))
    rows.append(YearlyRow("Total cost", money.cost, Tone.INFO))
    if money.income_lines:
        rows += [*map(row, money.income_lines), YearlyRow("Total income", money.income, Tone.INFO)]
        net = money.cost - money.income
        title, net = ("Cost less income", net) if net.sum() >= 0 else ("Surplus", -net)
        rows.append(YearlyRow(title, net, Tone.INFO))
    heading = f"Item, in {programme.currency}" if programme.currency else "Item"
    return _by_year(heading, rows, Column("Number × each", lambda row: row.basis))


def results_table(forecast: GrantForecast) -> ReportTable:
    design, target = forecast.appraisal, words.target(forecast.programme)
    result, share, percent, whole = design.result, formats.SHARE, formats.PERCENT, formats.WHOLE
    rows: list[tuple[str, Any, Format]] = [
        (f"People who record a loss of {target}", result.recorded_successes, whole),
        ("Their share of those who start", result.recorded_share_reaching_target, share),
        ("Mean recorded loss", result.recorded_mean_loss_percent, percent),
        ("Sessions attended by the average person", forecast.sessions_attended, whole),
        ("Share who stay to the end", result.retained_share, share),
        (f"People at {target} if all were weighed at the end", result.successes, whole),
        (
            "Of those, people who get there only with the programme",
            design.additional_successes,
            whole,
        ),
        (f"Mean loss, {words.later(result).lower()}", result.later_loss_percent, percent),
    ]

    def expected(row: tuple[str, Any, Format]) -> Cell:
        return Cell.of(row[1].mean if isinstance(row[1], Likely) else row[1], row[2])

    def likely_range(row: tuple[str, Any, Format]) -> str | None:
        return words.span(row[1], row[2].text) if isinstance(row[1], Likely) else None

    columns = [
        Column("Result", lambda row: row[0]),
        Column("Expected", expected, format=whole),
        Column("Likely range", likely_range, format=whole),
    ]
    return ReportTable(columns, rows)


def health_horizons(health: HealthForecast) -> list[int]:
    return sorted({3, 5, 10, health.inputs.years})


def health_table(health: HealthForecast, currency: str, with_savings: bool) -> ReportTable:
    def per_qaly(gain: HealthGain) -> float | str | None:
        saves = gain.cost_per_qaly is not None and gain.cost_per_qaly < 0
        return "Savings are larger" if saves else gain.cost_per_qaly

    unit, rough = f" ({currency})" if currency else "", formats.ROUGH
    rows: list[tuple[str, Callable[[HealthGain], Any], Format]] = [
        ("Cases of diabetes with no programme", lambda gain: gain.cases_without, formats.WHOLE),
        ("Cases averted", lambda gain: gain.cases_averted, formats.TENTHS),
        ("QALYs gained", lambda gain: gain.qalys_gained, formats.TENTHS),
        (f"Cost for each case averted{unit}", lambda gain: gain.cost_per_case, rough),
    ]
    if with_savings:
        rows.append((f"Medical savings{unit}", lambda gain: gain.medical_savings, rough))
        rows.append((f"Cost for each QALY, after savings{unit}", per_qaly, rough))

    def horizon(years: int) -> Column:
        gain = health.over(years)
        return Column(f"By year {years}", lambda row: Cell.of(row[1](gain), row[2]), format=rough)

    first = Column("Modelled", lambda row: row[0])
    return ReportTable([first, *map(horizon, health_horizons(health))], rows)


def health_inputs_table(inputs: HealthInputs) -> ReportTable:
    def row(name: str, value: float) -> tuple[str, str, str]:
        field = HealthInputs.model_fields[name]
        source = field.description if value == field.default else "Set by the applicant."
        text = f"{100 * value:g}%" if name in SHARES else f"{value:,g}"
        return field.title or name, text, source or ""

    columns = columns_in_order(*((title, formats.TEXT) for title in ("Input", "Value", "Source")))
    return ReportTable(columns, [row(name, value) for name, value in inputs if name != "years"])


def health_checks_table(health: HealthForecast, with_savings: bool) -> ReportTable:
    titles = "Figure", "Published", "This model", "Source"
    return ReportTable(
        columns_in_order(*((t, formats.TEXT) for t in titles)), health_checks(health, with_savings)
    )
