"""The proposal for a funder, and the shorter overview for the terminal."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from ba_desktop.core.words import dotted, listing, long_date
from ba_desktop.design import wording as words
from ba_desktop.design.evidence import routine_precedents
from ba_desktop.design.reports import precedent_columns
from ba_desktop.grant.forecast import GrantForecast
from ba_desktop.grant.health import HealthForecast
from ba_desktop.grant.reports import charts, sentences, tables
from ba_desktop.programme.programme import Programme
from ba_desktop.report import formats
from ba_desktop.report.document import (
    KeyFigure,
    KeyFigures,
    Report,
    ReportTable,
    Section,
    SmallPrint,
)

EXAMPLE_COSTS = (
    "Costs marked as examples come from BA Desktop's templates. They are not quotations, and "
    "should be replaced before this is sent."
)


def grant_proposal(
    forecast: GrantForecast, today: date, examples: Sequence[Programme] = ()
) -> Report:
    """Costs that are still those of one of the `examples` are marked as examples."""
    grant = forecast.grant
    own_words = [line.strip() for line in grant.need.splitlines()]
    sections = [
        Section("Summary", key_figures(forecast), sentences.summary(forecast)),
        Section("The need", *own_words, sentences.need(forecast)),
        Section(
            "The programme",
            sentences.curriculum(forecast),
            sentences.follow_up(forecast),
            sentences.openings(forecast),
            tables.people_table(forecast),
            charts.people_chart(forecast),
        ),
        Section("Staffing", sentences.staffing(forecast), tables.staffing_table(forecast)),
        budget(forecast, examples),
        cash_flow(forecast),
        results(forecast),
        health(forecast),
        _limits(forecast),
        *evidence(forecast),
    ]
    subtitle = dotted(
        grant.organisation, sentences.period(forecast), f"Prepared {long_date(today)}"
    )
    footer = "Results are forecasts for simulated people. Made with BA Desktop."
    return Report(title(forecast), subtitle, sections, grant.organisation, footer)


def overview(forecast: GrantForecast) -> list[Section]:
    money = sentences.cash_flow(forecast), sentences.break_even(forecast)
    return [
        Section("", sentences.summary(forecast), sentences.staffing(forecast)),
        Section("By month", tables.month_table(forecast)),
        Section("Budget", tables.budget_table(forecast, ()), *money),
        results(forecast),
        health(forecast),
        Section("", words.SIMULATED),
    ]


def title(forecast: GrantForecast) -> str:
    return (
        forecast.grant.title or f"Proposal: {forecast.programme.name or 'a weight-loss programme'}"
    )


def key_figures(forecast: GrantForecast) -> KeyFigures:
    ranges, money = forecast.money.ranges, formats.cost(forecast.programme.currency)
    figures = [
        KeyFigure("Funding needed", ranges.largest_shortfall.mean, money),
        KeyFigure("People who start", ranges.starters.mean),
    ]
    if not forecast.outside_evidence:
        successes = forecast.appraisal.result.recorded_successes.mean
        figures.append(KeyFigure(f"Expected to lose {words.target(forecast.programme)}", successes))
        if model := forecast.health:
            years = model.inputs.years
            averted = model.over(years).cases_averted.mean
            figures.append(KeyFigure(f"Cases averted by year {years}", averted))
    return KeyFigures(figures)


def budget(forecast: GrantForecast, examples: Sequence[Programme]) -> Section:
    lines = forecast.money.cost_lines
    has_examples = any(tables.is_example(line, forecast.programme, examples) for line in lines)
    return Section(
        "Budget",
        f"{sentences.costs(forecast)} {sentences.payers(forecast)}".strip(),
        tables.budget_table(forecast, examples),
        SmallPrint(
            "Numbers are those expected, and are shown rounded. "
            + ("Payers' fees are the applicant's estimates. " if forecast.grant.payers else "")
            + (EXAMPLE_COSTS if has_examples else "")
        ),
    )


def cash_flow(forecast: GrantForecast) -> Section:
    return Section(
        "Cash flow",
        sentences.cash_flow(forecast),
        sentences.break_even(forecast),
        charts.cash_chart(forecast),
    )


def results(forecast: GrantForecast) -> Section:
    if reason := forecast.outside_evidence:
        return Section("Expected results", f"{reason} {words.NOT_FORECAST}")
    return Section(
        "Expected results",
        "Everyone who starts is counted, including those who leave. A recorded loss runs from a "
        "person's first weight to their last at a session, as the programme will report it.",
        tables.results_table(forecast),
        SmallPrint(sentences.RANGES),
        sentences.recognition(forecast) if forecast.is_in_dollars else None,
    )


def health(forecast: GrantForecast) -> Section:
    if not (model := forecast.health):
        return Section("")
    savings = f"{sentences.payback(model)} {sentences.SAVINGS_ARE_MODELLED}"
    return Section(
        "Diabetes prevented",
        sentences.health_method(model),
        tables.health_table(model, forecast.programme.currency, forecast.has_savings),
        savings if forecast.has_savings else None,
    )


def evidence(forecast: GrantForecast) -> list[Section]:
    if forecast.outside_evidence:
        return []
    nearest = routine_precedents(forecast.appraisal.result)
    sections = [
        Section(
            "Evidence: what similar programmes measured",
            f"{words.evidence_base()} These are the nearest that were run outside a university and "
            "report the share who lost 5%. Their figures are from real people. "
            f"{sentences.beside_published(forecast)}",
            ReportTable(precedent_columns.FOR_A_FUNDER, nearest),
            SmallPrint(f"Sources: {'; '.join(arm.first_source for arm in nearest)}"),
            words.experience_summary(forecast.programme, forecast.brief),
        )
    ]
    if model := forecast.health:
        sections += [
            Section(
                "Evidence: the diabetes model's inputs", tables.health_inputs_table(model.inputs)
            ),
            health_checks(model, forecast.has_savings),
        ]
    return sections


def health_checks(model: HealthForecast, with_savings: bool) -> Section:
    return Section(
        "Evidence: the diabetes model beside published figures",
        tables.health_checks_table(model, with_savings),
        SmallPrint(
            "The DPP is the Diabetes Prevention Program. McManus is doi 10.1007/s41669-024-00487-6."
        ),
    )


def _limits(forecast: GrantForecast) -> Section:
    assumed = listing(words.changed_assumptions(forecast.programme, forecast.brief), most=12)
    return Section(
        "Limits",
        "These results are forecasts for simulated people, from a model that is not clinically "
        "validated. They are not a promise. Programmes with the same schedule differ widely, "
        "and the ranges allow for that, but not for other rates of referrals or other costs.",
        forecast.appraisal.result.extras and words.CALLS_ARE_ASSUMED,
        assumed and f"Set by the applicant, not taken from the evidence: {assumed}.",
        *(caution.fact for caution in forecast.cautions),
    )
