"""`ba design`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from ba_desktop.cli.output import check_destination, with_ends
from ba_desktop.cli.reading import AsJson, load
from ba_desktop.cli.terminal import progress, warn
from ba_desktop.cli.text import sections_text
from ba_desktop.clinic.experience import learn_from
from ba_desktop.core.errors import InputError
from ba_desktop.core.processes import processes
from ba_desktop.core.words import listing
from ba_desktop.design import wording as words
from ba_desktop.design.brief import DesignBrief, Milestone, Payments
from ba_desktop.design.evaluate import appraise, compare
from ba_desktop.design.evidence import precedents
from ba_desktop.design.reports.details import overview
from ba_desktop.design.reports.findings import DesignFindings
from ba_desktop.design.results import NEAR_SHARE, Appraisal
from ba_desktop.design.search import search as search_designs
from ba_desktop.files.exports.design_files import write_designs
from ba_desktop.files.exports.report_files import say_where_kept
from ba_desktop.files.programme_file import read_programme, write_programme
from ba_desktop.planning.resources import TOLERANCE

Like = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE...", help="A project or logs, whose people to learn from."),
]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]


def apart_from_logs(files: list[Path], like: list[Path] | None) -> tuple[list[Path], list[Path]]:
    """An option takes one value, so the further files of --like arrive among the arguments."""
    logs = [*like, *(file for file in files if file.suffix.lower() != ".toml")] if like else []
    return [path for path in files if path not in logs], logs


def design(
    files: Annotated[list[Path], typer.Argument(metavar="P.toml...", help="Programmes to try.")],
    people: Annotated[int, typer.Option(metavar="N", help="How many will enrol.")],
    budget: Annotated[
        float | None,
        typer.Option(metavar="MONEY", help="For everything. What sessions leave buys extra calls."),
    ] = None,
    extras_budget: Annotated[
        float | None,
        typer.Option(metavar="MONEY", help="For extras alone, on top of what the sessions cost."),
    ] = None,
    like: Like = None,
    search: Annotated[
        bool, typer.Option("--search", help="Search with the first programme's types and costs.")
    ] = False,
    cdc: Annotated[
        bool, typer.Option("--cdc", help="Search only designs that can earn CDC recognition.")
    ] = False,
    save: Annotated[
        Path | None, typer.Option(metavar="BEST.toml", help="Write the search's best design.")
    ] = None,
    pay_per_session: Annotated[
        float, typer.Option(metavar="MONEY", help="A payment for each session attended.")
    ] = 0,
    pay_at: Annotated[
        list[str] | None,
        typer.Option(metavar="PERCENT=MONEY", help="A payment for each who ends with this loss."),
    ] = None,
    seed: Seed = 0,
    out: Annotated[
        Path | None,
        typer.Option(help="A .pdf or .docx for a funder, or an .xlsx with every figure."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Forecast the results and cost of programmes, on simulated people. No logs are needed."""
    paths, logs = apart_from_logs(files, like)
    if not paths:
        raise InputError("There is no programme to try. Name a .toml file before --like.")
    programmes = [read_programme(path) for path in paths]
    payments = Payments().changed(
        per_contact=pay_per_session, milestones=list(map(_milestone, pay_at or ()))
    )
    if budget is not None and extras_budget is not None:
        raise InputError("--extras-budget takes the place of --budget. Give only one of them.")
    brief = DesignBrief().changed(
        people=people,
        budget=budget,
        extras_budget=extras_budget,
        payments=payments,
        needs_recognition=cdc,
        seed=seed,
    )
    if save and not search:
        raise InputError("--save writes the best design of a search. Add --search.")
    if cdc and not search:
        raise InputError("--cdc limits the designs that a search tries. Add --search.")
    check_destination(out, ".pdf", ".docx", ".xlsx", inputs=logs)
    check_destination(save, ".toml", option="--save")
    project = load(logs) if logs else None

    with progress() as task:
        if project:
            source = listing([path.name for path in logs], most=2)
            brief = brief.changed(experience=learn_from(project, source, task))
        if note := words.one_target_note(programmes, programmes[0]):
            warn(note)
        for path, programme in zip(paths, programmes, strict=True):
            core = appraise(programme, brief).result
            cautions = words.cautions(core, brief)
            if budget is not None and core.cost > budget + TOLERANCE and not search:
                over = cautions[bool(core.outside_evidence)]
                raise InputError(
                    f"{path}: {over} Raise --budget, offer fewer sessions, "
                    "or add --search to find a design that fits."
                )
            unlike = "" if core.outside_evidence else precedents(core).caution
            for caution in filter(None, [*cautions, unlike]):
                warn(f"{path}: {caution}")
        with processes() as pool:
            found = search_designs(programmes[0], brief, pool, task) if search else None
            findings = DesignFindings(compare(programmes, brief, pool, task), found)
    try:
        if save:
            write_programme(findings.chosen.result.programme, save)
        if out:
            say_where_kept(write_designs(findings, out), warn)
    finally:
        print(
            json.dumps(_as_document(findings), indent=2)
            if as_json
            else sections_text(overview(findings))
        )
    if not as_json:
        for what, written in (("The best design", save), ("The report", out)):
            if written:
                print(f"{what} is in {written}")


def _milestone(text: str) -> Milestone:
    try:
        percent, amount = map(float, text.replace("%", "").split("="))
    except ValueError:
        raise InputError(f"--pay-at {text}: write PERCENT=MONEY, such as 5=100.") from None
    return Milestone(loss_percent=5, amount=0).changed(loss_percent=percent, amount=amount)


def _as_document(findings: DesignFindings) -> dict[str, Any]:
    comparison, brief = findings.comparison, findings.comparison.brief
    pairs = zip(comparison.designs, comparison.chances_of_being_best, strict=True)
    without = comparison.designs[0].without
    document = {
        "results": [_result(own) | {"chance_of_being_best": round(p, 3)} for own, p in pairs],
        "no_programme": with_ends("share_reaching_target", without.share_reaching_target)
        | with_ends("mean_loss_percent", without.mean_loss_percent),
        "target_percent": without.programme.target_percent,
        "ties": findings.ties,
        "people": brief.people,
        "budget": brief.budget,
        "seed": brief.seed,
    }
    if brief.experience:
        document["like"] = brief.experience.model_dump() | {"summary": findings.experience}
    if findings.search:
        document["frontier"] = list(map(_result, findings.search.frontier))
        document["best"] = _result(findings.chosen) | {"reason": findings.reason}
        document["cheapest_near_best"] = _result(findings.search.cheapest_within(NEAR_SHARE))
    return document


def _result(design: Appraisal) -> dict[str, Any]:
    result, (nearest, caution) = design.result, precedents(design.result)
    figures = {
        "cost": result.cost,
        "cost_per_success": result.cost_per_success,
        "cost_per_additional_success": design.cost_per_additional_success,
        "cost_if_all_attend_core": result.committed_cost,
        "net_cost": result.net_cost,
        "staff_hours": result.staff_hours,
    }
    core = result.programme.core
    return {
        "name": result.name,
        **{key: None if value is None else round(value, 2) for key, value in figures.items()},
        "contacts_attended": round(result.contacts_attended, 4),
        "retained_share": round(result.retained_share, 4),
        **with_ends("recorded_share_reaching_target", result.recorded_share_reaching_target),
        **with_ends("recorded_mean_loss_percent", result.recorded_mean_loss_percent),
        **with_ends("share_reaching_target", result.share_reaching_target),
        **with_ends("mean_loss_percent", result.mean_loss_percent),
        **with_ends("later_loss_percent", result.later_loss_percent),
        **with_ends("additional_successes", design.additional_successes),
        "core": [series.model_dump() for series in core],
        "extras": result.extras
        and {
            "held_per_person": round(result.extras.held_per_person, 4),
            "cost": round(result.extras.cost, 2),
            **with_ends("share_over_core", result.extras.over_core),
            **with_ends("share_over_equal", result.extras.over_equal),
        },
        "chance_of_recognition": design.chance_of_recognition,
        "outside_evidence": result.outside_evidence or None,
        "unlike_published": bool(caution),
        "nearest_published": [
            {"trial": arm.trial, "arm": arm.arm, "day": arm.day, "source": arm.first_source}
            | {"mean_loss_percent": arm.loss_percent}
            for arm in nearest
        ],
    }
