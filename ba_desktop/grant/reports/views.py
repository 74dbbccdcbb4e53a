"""What the window shows beside each part of a grant, while it is edited."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ba_desktop.design import wording as words
from ba_desktop.grant.forecast import GrantForecast
from ba_desktop.grant.reports import charts, proposal, sentences, tables
from ba_desktop.programme.programme import Programme
from ba_desktop.report.document import Section

_MONEY_COLUMNS = 3
"""The last of the table of months."""


def delivery(forecast: GrantForecast) -> list[Section]:
    months = tables.month_table(forecast)
    return [
        Section("People", sentences.openings(forecast), charts.people_chart(forecast)),
        Section("Staffing", sentences.staffing(forecast), charts.hours_chart(forecast)),
        Section("By year", tables.people_table(forecast), tables.staffing_table(forecast)),
        Section("By month", replace(months, columns=months.columns[:-_MONEY_COLUMNS])),
    ]


def costs(forecast: GrantForecast, examples: Sequence[Programme]) -> list[Section]:
    return [
        proposal.budget(forecast, examples),
        Section("Extra calls and visits", sentences.follow_up(forecast)),
    ]


def income(forecast: GrantForecast, examples: Sequence[Programme]) -> list[Section]:
    months = tables.month_table(forecast)
    columns = [*months.columns[:2], *months.columns[-_MONEY_COLUMNS:]]
    return [
        proposal.cash_flow(forecast),
        Section("By year", tables.budget_table(forecast, examples)),
        Section("By month", replace(months, columns=columns)),
    ]


def health(forecast: GrantForecast) -> list[Section]:
    if reason := forecast.outside_evidence:
        return [Section("Diabetes prevented", f"{reason} {words.NOT_FORECAST}")]
    if not forecast.health:
        return [Section("Diabetes prevented", "The proposal says nothing about diabetes.")]
    return [
        proposal.health(forecast),
        proposal.health_checks(forecast.health, forecast.has_savings),
    ]


def summary(forecast: GrantForecast) -> list[Section]:
    return [Section("Summary", sentences.summary(forecast)), proposal.results(forecast)]
