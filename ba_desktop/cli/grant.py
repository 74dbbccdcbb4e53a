"""`ba grant`."""

from __future__ import annotations

import json
from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

from ba_desktop.cli.design import Like, Seed, apart_from_logs
from ba_desktop.cli.output import check_destination, rounded, with_ends
from ba_desktop.cli.reading import AsJson, load
from ba_desktop.cli.terminal import progress, warn
from ba_desktop.cli.text import sections_text
from ba_desktop.clinic.experience import learn_from
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import listing
from ba_desktop.design.brief import DesignBrief
from ba_desktop.files.exports.grant_files import write_grant_report
from ba_desktop.files.exports.report_files import say_where_kept
from ba_desktop.files.grant_file import read_grant
from ba_desktop.grant.forecast import GrantForecast, forecast_grant
from ba_desktop.grant.health import HealthGain
from ba_desktop.grant.reports.proposal import overview
from ba_desktop.grant.reports.tables import health_horizons, month_rows


def grant(
    files: Annotated[list[Path], typer.Argument(metavar="GRANT.toml", help="The grant.")],
    like: Like = None,
    seed: Seed = 0,
    out: Annotated[
        Path | None, typer.Option(help="A .docx or .pdf for the proposal, or an .xlsx budget.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Forecast a grant's classes, staff hours, money and effect on diabetes."""
    paths, logs = apart_from_logs(files, like)
    if len(paths) != 1:
        raise InputError("Name one grant file, such as grant.toml, before any --like.")
    terms, programme = read_grant(paths[0])
    brief = DesignBrief().changed(seed=seed)
    check_destination(out, ".docx", ".pdf", ".xlsx", inputs=logs)
    if logs:
        project = load(logs)
        with progress() as task:
            source = listing([path.name for path in logs], most=2)
            brief = brief.changed(experience=learn_from(project, source, task))
    forecast = forecast_grant(terms, programme, brief)
    for warning in forecast.warnings:
        warn(warning)
    try:
        if out:
            say_where_kept(write_grant_report(forecast, out, date.today()), warn)
    finally:
        document = json.dumps(_as_document(forecast), indent=2) if as_json else None
        print(document or sections_text(overview(forecast)))
    if out and not as_json:
        print(f"The {'budget' if out.suffix.lower() == '.xlsx' else 'proposal'} is in {out}")


def _as_document(forecast: GrantForecast) -> dict[str, Any]:
    delivery, money, result = forecast.delivery, forecast.money, forecast.appraisal.result
    document: dict[str, Any] = {"classes": forecast.intake.classes}
    for name, likely in money.ranges._asdict().items():
        document |= with_ends(name, likely)
    document |= {
        "break_even_class_size": rounded(money.break_even_class_size),
        "break_even_fee": rounded(money.break_even_fee),
        "busiest_week_hours": rounded(delivery.weekly_hours.max()),
        "outside_evidence": forecast.outside_evidence or None,
        "warnings": forecast.warnings,
        "months": [
            {"month": month, "begins": begins.isoformat()}
            | dict(zip(row._fields[2:], map(rounded, figures), strict=True))
            for row in month_rows(forecast)
            for month, begins, *figures in [row]
        ],
        "seed": forecast.brief.seed,
    }
    if not forecast.outside_evidence:
        document |= {
            **with_ends("recorded_share_reaching_target", result.recorded_share_reaching_target),
            **with_ends("recorded_mean_loss_percent", result.recorded_mean_loss_percent),
            "chance_of_recognition": forecast.chance_of_recognition,
        }
    if health := forecast.health:
        document["health"] = _gain(health.over(health.inputs.years)) | {
            "payback_year": health.payback_year,
            "by_years": [_gain(health.over(years)) for years in health_horizons(health)],
        }
    if forecast.brief.experience:
        document["like"] = forecast.brief.experience.model_dump()
    return document


def _gain(gain: HealthGain) -> dict[str, Any]:
    return {
        "years": gain.years,
        "cases_without": rounded(gain.cases_without),
        **with_ends("cases_averted", gain.cases_averted),
        **with_ends("qalys_gained", gain.qalys_gained),
        **with_ends("medical_savings", gain.medical_savings),
        "cost_per_case_averted": rounded(gain.cost_per_case),
        "cost_per_qaly": rounded(gain.cost_per_qaly),
    }
