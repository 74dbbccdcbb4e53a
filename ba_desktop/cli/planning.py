"""`ba plan` and `ba forecast`."""

from __future__ import annotations

import json
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from ba_desktop.cli.output import check_destination
from ba_desktop.cli.reading import AsJson, AsOf, Files, ModelChoice, ProgrammeFile, load
from ba_desktop.cli.schedule_output import as_document, as_table
from ba_desktop.cli.terminal import progress, warn
from ba_desktop.clinic import plan as planning
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.settings import Method, ModelName
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.files.exports.report_files import say_where_kept
from ba_desktop.files.exports.workbook import write_schedule
from ba_desktop.framework.noise import Noise
from ba_desktop.planning.budget_curve import BudgetCurve
from ba_desktop.programme.aim import Loss

Days = Annotated[int | None, typer.Option(help="The programme's length.  [default: 150]")]
Seed = Annotated[int | None, typer.Option(help="The same input and seed give the same result.")]


def plan(
    files: Files,
    visits: Annotated[
        int | None, typer.Option(min=0, help="The whole budget, visits already attended included.")
    ] = None,
    budget: Annotated[
        float | None,
        typer.Option(
            min=0, metavar="MONEY", help="The whole budget: enrolment, sessions and calls."
        ),
    ] = None,
    extras_budget: Annotated[
        float | None,
        typer.Option(
            min=0, metavar="MONEY", help="For extra calls and visits alone, on top of the sessions."
        ),
    ] = None,
    as_of: AsOf = None,
    today: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="DATE", help="Add no call or visit before this day."
        ),
    ] = None,
    days: Days = None,
    model: ModelChoice = None,
    programme: ProgrammeFile = None,
    method: Annotated[Method | None, typer.Option(help="abma is the paper's method.")] = None,
    loss: Annotated[
        Loss | None,
        typer.Option(help="step is the most people reaching the target; weight, the most lost."),
    ] = None,
    noise: Annotated[Noise | None, typer.Option(help="The noise that fits assume.")] = None,
    exact: Annotated[
        bool, typer.Option("--exact", help="Solve the full MILPs, and report the proven gap.")
    ] = False,
    time_limit: Annotated[float | None, typer.Option(help="Seconds for each solve.")] = None,
    seed: Seed = None,
    out: Annotated[Path | None, typer.Option(help="Write the schedule to this .xlsx.")] = None,
    as_json: AsJson = False,
) -> None:
    """Plan visits and step goals. What a flag leaves unsaid comes from the project."""
    check_destination(out, ".xlsx", inputs=files)
    amounts = [amount for amount in (visits, budget, extras_budget) if amount is not None]
    if extras_budget is not None and len(amounts) > 1:
        raise InputError("--extras-budget takes the place of --budget or --visits. Give only one.")
    project = _with_flags(
        load(files, programme),
        budget=amounts[0] if amounts else None,
        budget_is_for_extras=extras_budget is not None if amounts else None,
        model=model,
        as_of=as_of and as_of.date(),
        days=days,
        method=method,
        loss=loss,
        noise=noise,
        exact=exact or None,
        solver_seconds=time_limit,
        seed=seed,
    )
    _check_flags(project, visits, budget, model)
    with progress() as task:
        schedule = planning.plan(project, task, today=today and today.date())
        curve = schedule.budget_curve(task) if as_json else None
    if out:
        say_where_kept(write_schedule(schedule, out), warn)
    _print(schedule, as_json, curve)
    if out and not as_json:
        print(f"The schedule is in {out}")


def forecast(
    files: Files,
    as_of: AsOf = None,
    days: Days = None,
    model: ModelChoice = None,
    programme: ProgrammeFile = None,
    seed: Seed = None,
    as_json: AsJson = False,
) -> None:
    """Forecast everyone, for the sessions alone and goals as they are."""
    project = load(files, programme)
    project = _with_flags(project, as_of=as_of and as_of.date(), days=days, model=model, seed=seed)
    with progress() as task:
        schedule = planning.forecast(project, task)
    _print(schedule, as_json)


def _check_flags(
    project: Project, visits: int | None, budget: float | None, model: ModelName | None
) -> None:
    counts_visits = project.programme.counts_visits
    if visits is not None and (budget is not None or not counts_visits):
        cure = (
            "Give only one of them."
            if counts_visits
            else "This programme has costs, so use --budget."
        )
        raise InputError(f"--visits counts visits, and --budget counts money. {cure}")
    if project.settings.budget is None:
        missing = (
            "visit budget. Give one with --visits"
            if counts_visits
            else "budget. Give one with --budget or --extras-budget"
        )
        raise InputError(f"There is no {missing}.")
    if model and project.settings.model is not model:
        raise InputError(
            "--method abma, --exact and --noise gaussian belong to the paper's model. "
            "Leave them out, or use --model paper."
        )


def _with_flags(project: Project, **flags: Any) -> Project:
    return project.with_settings(**{name: v for name, v in flags.items() if v is not None})


def _print(schedule: Schedule, as_json: bool, curve: BudgetCurve | None = None) -> None:
    for message in schedule.warnings:
        warn(message)
    print(json.dumps(as_document(schedule, curve), indent=2) if as_json else as_table(schedule))
