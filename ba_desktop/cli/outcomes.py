"""`ba outcomes`."""

from __future__ import annotations

import json
from datetime import date, datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ba_desktop.cli.output import check_destination, rounded, with_ends
from ba_desktop.cli.reading import AsJson, AsOf, Files, ProgrammeFile, load
from ba_desktop.cli.terminal import warn
from ba_desktop.cli.text import report_text
from ba_desktop.clinic.outcomes.against_plan import PlanFigures
from ba_desktop.clinic.outcomes.groups import Grouping, GroupResult
from ba_desktop.clinic.outcomes.person_records import PersonRecord
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.outcomes.recognition import NOT_OFFICIAL
from ba_desktop.clinic.reports.outcomes_report import outcomes_report
from ba_desktop.files.exports.report_files import save_report, say_where_kept
from ba_desktop.programme.standard import Standard


class StandardName(StrEnum):
    CDC_DPRP = "cdc-dprp"


def outcomes(
    files: Files,
    programme: ProgrammeFile = None,
    standard: Annotated[
        StandardName | None, typer.Option(help="Judge completers and successes by this standard.")
    ] = None,
    submission: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m"],
            metavar="YYYY-MM",
            help="Judge only the classes that the submission due in this month covers.",
        ),
    ] = None,
    as_of: AsOf = None,
    out: Annotated[
        Path | None, typer.Option(help="Write the report to this .xlsx or .pdf.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Report what the scale and the register show, with no model."""
    check_destination(out, ".xlsx", ".pdf", inputs=files)
    project = load(files, programme)
    if as_of:
        project = project.with_settings(as_of=as_of.date())
    if standard or (submission and not project.standard):
        project = project.model_copy(update={"standard": Standard()})
    if submission:
        due = project.submission.changed(due=submission.date())
        project = project.model_copy(update={"submission": due})
    result = Outcomes.of(project, today=date.today())
    for message in result.warnings():
        warn(message)
    if out:
        say_where_kept(save_report(outcomes_report(result), out), warn)
    if as_json:
        print(json.dumps(_document(result), indent=2))
    else:
        print(report_text(outcomes_report(result, is_shared=False)))
    if out and not as_json:
        print(f"\nThe report is in {out}")


def _document(result: Outcomes) -> dict[str, Any]:
    everyone = result.everyone
    groupings = {"classes": Grouping.CLASS, "coaches": Grouping.COACH, "periods": Grouping.PERIOD}
    groupings["medication"] = Grouping.MEDICATION
    document = _figures(result, everyone) | {
        "as_of": everyone.as_of.isoformat(),
        "target_percent": everyone.target_percent,
        "warnings": list(result.warnings()),
        "months": [month._asdict() for month in result.months(everyone)],
    }
    for key, grouping in groupings.items():
        document[key] = [{"name": g.name} | _figures(result, g) for g in everyone.split(grouping)]
    if result.against_plan:
        parts = result.against_plan._asdict().items()
        document["against_plan"] = {name: _plan_figures(own) for name, own in parts}
    if standard := result.standard:
        judgement = result.judgement(everyone)
        document["standard"] = {
            "name": standard.name,
            "thresholds": standard.model_dump(),
            "submission": result.due and f"{result.due:%Y-%m}",
            "classes": sorted({judged.record.class_name for judged in result.covered(everyone)}),
            "eligible": judgement.eligible,
            "completers": judgement.completers,
            "successes": judgement.successes,
            "recognition": {key: level.state for key, level in judgement.levels.items()},
            "criteria": [criterion._asdict() for criterion in judgement.criteria],
            "note": f"{result.unused_routes()} {NOT_OFFICIAL}".strip(),
        }
    return document | {"participants": [_participant(result, record) for record in everyone.people]}


def _plan_figures(own: PlanFigures) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for name, value in (own._asdict() | {"cost": own.cost}).items():
        figures |= with_ends(name, value) if isinstance(value, tuple) else {name: rounded(value)}
    return figures


def _figures(result: Outcomes, group: GroupResult) -> dict[str, Any]:
    figures = {
        "enrolled": group.enrolled,
        "withdrawn": group.withdrawn,
        "reached_target": group.reached,
        "mean_loss_percent": rounded(group.mean_loss_percent),
        "mean_sessions_attended": rounded(group.mean_sessions),
    }
    if judged := result.completions_of(group):
        figures["completers"] = sum(person.completer for person in judged)
        figures["successes"] = sum(person.success for person in judged)
    return figures


def _participant(result: Outcomes, record: PersonRecord) -> dict[str, Any]:
    measured = {
        "id": record.person.id,
        "class": record.class_name,
        "coach": record.coach,
        "withdrawn": record.person.withdrawn,
        "sessions_attended": len(record.sessions),
        "make_ups": len(record.make_ups),
        "extras_held": len(record.extras),
        "loss_percent": rounded(record.loss_percent()),
    }
    if (judged := result.completions.get(record.person.id)) is None:
        return measured
    return measured | {
        "eligible": judged.eligibility.answer,
        "session_loss_percent": rounded(judged.loss_percent),
        "obstacle": "" if judged.success else judged.obstacle,
        "completer": judged.completer,
        "success": judged.success,
        "can_complete": judged.can_complete,
        "can_succeed": judged.can_succeed,
        "needs": judged.needs(result.project.settings.weight_unit),
    }
