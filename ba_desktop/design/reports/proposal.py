"""Two pages for a funder: the design, its results and costs; then the evidence and the limits."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ba_desktop.core.errors import InputError
from ba_desktop.core.words import BY_FINAL_WEIGHT, BY_RECORDED_WEIGHT, count, listing, signed
from ba_desktop.design import wording as words
from ba_desktop.design.evidence import precedents, routine_precedents
from ba_desktop.design.reports import comparison, precedent_columns
from ba_desktop.design.reports.details import cost_columns
from ba_desktop.design.reports.findings import DesignFindings
from ba_desktop.design.results import Appraisal, CostLine, DesignResult
from ba_desktop.design.sensitivity import swings
from ba_desktop.design.staffing import MONTH_DAYS
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.programme import Programme
from ba_desktop.report import formats
from ba_desktop.report.charts import ChartSeries, Hue, ReportChart, SeriesStyle
from ba_desktop.report.document import KeyFigure, KeyFigures, Report, ReportTable, Section

_MOST_TYPES, _MOST_DESIGNS, _LONGEST_NAME = 4, 4, 64
"""What two pages hold. The workbook has everything."""


def proposal(findings: DesignFindings) -> list[Report]:
    design, brief = findings.chosen, findings.brief
    result, programme = design.result, design.result.programme
    if result.outside_evidence:
        raise InputError(
            f"{result.outside_evidence} Its results are not forecast, so there is no proposal to "
            "write. Choose another design."
        )
    header, footer = _short(result.name), f"{words.SIMULATED} Made with BA Desktop."
    offered = [
        words.core_summary(programme, result.people),
        *words.schedules(programme)[:_MOST_TYPES],
    ]
    offered += [words.extras_summary(result), *words.cautions(result, brief)]
    first = [
        _results(design),
        Section("The design", " ".join(filter(None, offered)), _timeline(programme)),
        _costs(findings),
        Section("Expected change in weight, for everyone who enrols", weight_chart(design)),
    ]
    second = [_compared(findings), _published(result), _limits(findings)]
    people, basis = count(result.people, "person", "people"), words.evidence_base()
    return [
        Report(
            "Programme proposal", f"A weight-loss programme for {people}", first, header, footer
        ),
        Report("Evidence and limits", basis, second, header, footer),
    ]


def _results(design: Appraisal) -> Section:
    result, without = design.result, design.without
    target, money = words.target(result.programme), formats.cost(result.programme.currency)
    figures = [
        KeyFigure(
            f"Expected to record {target}",
            result.recorded_successes.mean,
            formats.out_of(result.people),
        ),
        KeyFigure(
            comparison.RECORDED_LOSS.heading,
            result.recorded_mean_loss_percent.mean,
            formats.PERCENT,
        ),
        KeyFigure(comparison.COST.heading, result.cost, money),
        KeyFigure(comparison.ADDITIONAL_COST.heading, design.cost_per_additional_success, money),
    ]
    return Section(
        "",
        KeyFigures(figures),
        f"These forecasts are {BY_RECORDED_WEIGHT}, as the programme will report its results. The "
        f"likely range is {words.span(result.recorded_successes, words.whole)} people, and a mean "
        f"loss of {words.span(result.recorded_mean_loss_percent, words.loss)}. "
        f"{BY_FINAL_WEIGHT.capitalize()}, {words.with_range(result.successes, words.whole)} would "
        f"have lost {target}, with a mean loss of "
        f"{words.with_range(result.mean_loss_percent, words.loss)}. With no programme about "
        f"{words.whole(without.successes.mean)} would lose {target} anyway, so it adds "
        f"{words.with_range(design.additional_successes, words.whole)}. "
        f"{words.share(result.retained_share)} are expected to stay to the end. "
        f"{words.later(result)}, mean loss is "
        f"{words.with_range(result.later_loss_percent, words.loss)}.",
    )


def _timeline(programme: Programme) -> ReportChart | None:
    """A row of squares for each type of session, under which the weeks count from 1."""
    weeks: dict[str, list[float]] = {}
    for contact in programme.core_contacts:
        weeks.setdefault(contact.kind, []).append(contact.day // WEEK + 1)
    series = [
        ChartSeries(kind, SeriesStyle.DOTS, hue, own, [len(weeks) - row] * len(own), symbol="s")
        for row, ((kind, own), hue) in enumerate(zip(weeks.items(), Hue, strict=False))
    ][:_MOST_TYPES]
    if not series:
        return None
    last = (programme.days - 1) // WEEK + 1
    labels: dict[float, str] = {week: f"Week {week}" for week in range(1, last + 1)}
    y_range, height = (len(weeks) - len(series), len(weeks)), 44 + 10 * len(series)
    return ReportChart(series, (0, last + 1), labels, y_range, has_y_axis=False, height=height)


def _costs(findings: DesignFindings) -> Section:
    result, brief = findings.chosen.result, findings.brief
    programme, lines = result.programme, result.cost_lines
    if len(lines) > _MOST_TYPES + 1:
        lines, rest = lines[:_MOST_TYPES], lines[_MOST_TYPES:]
        cost, hours = sum(line.cost for line in rest), sum(line.staff_hours for line in rest)
        lines.append(CostLine("Other sessions, calls and visits", 0, 0, cost, hours))
    lines = [line._replace(item=_short(line.item)) for line in lines]
    lines.append(CostLine("Total", 0, 0, result.cost, result.staff_hours))
    payments = ""
    if brief.payments.are_set:
        balance = "net cost" if result.net_cost >= 0 else "surplus"
        payments = (
            f"Payments of {words.payments_summary(programme, brief)} are expected to bring "
            f"{words.money(programme, result.payments)}, for a {balance} of "
            f"{words.money(programme, abs(result.net_cost))}."
        )
    return Section("Costs", ReportTable(cost_columns(programme.currency), lines), payments)


def weight_chart(design: Appraisal) -> ReportChart:
    """The change in weight to a year after the end. The window shows it too."""
    result, without = design.result, design.without
    last = result.daily_loss_percent.shape[1] - 1
    days = np.append(np.arange(0, last, WEEK), last)
    mean, best, worst = -result.daily_loss_percent[:, days]
    months, alone = days / MONTH_DAYS, -without.daily_loss_percent[0, days]
    captions = [
        f"Week {day // WEEK}: {signed(mean[at])}%\n"
        f"Likely range: {signed(worst[at])}% to {signed(best[at])}%\n"
        f"{without.name}: {signed(alone[at])}%"
        for at, day in enumerate(days)
    ]
    end = result.programme.days / MONTH_DAYS
    series = [
        ChartSeries("Likely range (80%)", SeriesStyle.BAND, Hue.BLUE, months, ends=(worst, best)),
        ChartSeries("This design", SeriesStyle.LINE, Hue.BLUE, months, mean, captions=captions),
        ChartSeries(without.name, SeriesStyle.DASHED, Hue.GREY, months, alone),
        ChartSeries("Ends", SeriesStyle.DIVIDER, Hue.GREY, [end]),
    ]
    labels: dict[float, str] = {month: str(month) for month in range(0, int(months[-1]) + 1, 3)}
    y_range = min(worst.min(), alone.min()), max(best.max(), alone.max(), 0) + 1
    return ReportChart(series, (0, months[-1]), labels, y_range, "%", x_title="Months", height=230)


def _compared(findings: DesignFindings) -> Section:
    designs = list(dict.fromkeys([findings.chosen, *findings.designs]))[:_MOST_DESIGNS]
    name = replace(comparison.DESIGN, value=lambda row: _short(comparison.DESIGN.cell(row).text))
    table = findings.table([name, *comparison.PAGE_COLUMNS[1:]], designs)
    return Section("Forecasts for each design", findings.reason or findings.ties, table)


def _published(result: DesignResult) -> Section:
    table = ReportTable(precedent_columns.FOR_A_FUNDER, routine_precedents(result, most=3))
    return Section("What the nearest routine programmes measured", table)


def _limits(findings: DesignFindings) -> Section:
    result, brief = findings.chosen.result, findings.brief
    caution = precedents(result).caution
    largest = [f"“{swing.assumption}”" for swing in swings(result.programme, brief)[:3]]
    assumed = listing(words.changed_assumptions(result.programme, brief), most=12)
    return Section(
        "Limits",
        caution and f"This design is unlike any published one. {caution}",
        f"The assumptions that move the result most are {listing(largest)}.",
        findings.experience,
        assumed and f"Set by the designer, not taken from the evidence: {assumed}.",
        *words.LIMITS,
    )


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
