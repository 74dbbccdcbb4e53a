"""`ba simulate`."""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from ba_desktop.cli.output import check_destination, with_ends
from ba_desktop.cli.reading import AsJson
from ba_desktop.cli.terminal import progress, warn
from ba_desktop.cli.text import sections_text
from ba_desktop.core.errors import InputError
from ba_desktop.design.reports.study_report import results_table
from ba_desktop.design.study import wording as words
from ba_desktop.design.study.baselines import FixedDesign
from ba_desktop.design.study.goal_rules import GoalKind, GoalRule
from ba_desktop.design.study.matching import matches
from ba_desktop.design.study.results import Study, Summary
from ba_desktop.design.study.run import run_study
from ba_desktop.design.study.setup import Arm, Setup, StudyDesign
from ba_desktop.files.exports.design_files import write_study
from ba_desktop.files.exports.report_files import say_where_kept
from ba_desktop.models.paper.worlds import World
from ba_desktop.programme.programme import PAPER_TRIAL
from ba_desktop.report.document import Section

_GOALS = "none, steady=STEPS, rising=PERCENT or above-last-week=PERCENT"


def simulate(
    people: Annotated[int, typer.Option(help="People in each cohort.")] = Setup.people,
    cohorts: Annotated[int, typer.Option(help="More give narrower intervals.")] = Setup.cohorts,
    visits: Annotated[
        str, typer.Option(metavar="N,...", help="The budgets to try, in visits per person.")
    ] = ",".join(map(str, Setup.visits_per_person)),
    designs: Annotated[
        str | None,
        typer.Option(metavar="NAME,...", help=f"Of {', '.join(StudyDesign)}.  [default: all]"),
    ] = None,
    own_design: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME:WEEKS:GOALS",
            help=f"Add a fixed design, such as Monthly:2,6,10,14:rising=10. GOALS is {_GOALS}.",
        ),
    ] = None,
    world: Annotated[
        World, typer.Option(help="noisy adds drift, lapses, fading and missed visits.")
    ] = Setup.world,
    replan_every: Annotated[
        int | None,
        typer.Option(metavar="DAYS", help="Otherwise plans are made on the paper's five days."),
    ] = None,
    compare_replanning: Annotated[
        bool,
        typer.Option(
            "--compare-replanning", help="Also replan every 2, 4 and 8 weeks, at the middle budget."
        ),
    ] = False,
    cost_per_visit: Annotated[
        float | None, typer.Option(metavar="COST", help="Gives the cost per success.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same result.")] = Setup.seed,
    out: Annotated[Path | None, typer.Option(help="Write the study to this .xlsx.")] = None,
    as_json: AsJson = False,
) -> None:
    """Run the paper's experiment: 150 days, on simulated people like those of its trial."""
    setup = Setup(
        people=people,
        cohorts=cohorts,
        visits_per_person=words.numbers(visits, "--visits"),
        designs=Setup.designs if designs is None else _designs(designs),
        own_designs=tuple(map(_own_design, own_design or ())),
        world=world,
        replan_every_days=replan_every,
        compare_replanning=compare_replanning,
        seed=seed,
    )
    # Whatever can be refused is refused now, not after minutes of work.
    Study(setup, cost_per_visit=cost_per_visit)
    check_destination(out, ".xlsx")
    with progress() as task:
        study = replace(run_study(setup, task=task), cost_per_visit=cost_per_visit)
    try:
        if out:
            say_where_kept(write_study(study, out), warn)
    finally:
        print(json.dumps(_as_document(study), indent=2) if as_json else _as_table(study))
    if out and not as_json:
        print(f"The study is in {out}")


def _designs(text: str) -> tuple[StudyDesign, ...]:
    names = text.lower().replace(",", " ").split()
    for name in names:
        if name not in list(StudyDesign):
            raise InputError(
                f"--designs: there is no '{name}'. Choose from {', '.join(StudyDesign)}."
            )
    return tuple(map(StudyDesign, names))


def _own_design(text: str) -> FixedDesign:
    parts = text.rsplit(":", 2)
    kind, _, amount = parts[-1].strip().partition("=")
    complete = kind == GoalKind.NONE or (amount.isdecimal() and len(amount) < 7)
    if len(parts) < 3 or kind not in list(GoalKind) or not complete or (amount and kind == "none"):
        raise InputError(
            f"--own-design {text}: write NAME:WEEKS:GOALS, such as Monthly:2,6,10,14:rising=10. "
            f"GOALS is {_GOALS}."
        )
    weeks = words.whole_numbers(parts[1], "The weeks of --own-design")
    return FixedDesign(parts[0].strip(), weeks, GoalRule(GoalKind(kind), int(amount or 0)))


def _as_document(study: Study) -> dict[str, Any]:
    setup = study.setup

    def results(arms: list[Arm]) -> list[dict[str, Any]]:
        return [_result(study, summary) for summary in study.summaries(arms)]

    return {
        "results": results([a for name in setup.design_names for a in setup.curve(name)]),
        "replanning": results([a for n in setup.design_names for a in setup.replanning_curve(n)]),
        "matches_mdpp": [
            {"design": match.design}
            | with_ends("share_of_visits", (match.share, match.low, match.high))
            for match in matches(study)
        ],
        "finding": words.finding(study)[0],
        "days": PAPER_TRIAL.days,
        "people": setup.people,
        "cohorts": setup.cohorts,
        "world": setup.world,
        "seed": setup.seed,
    }


def _result(study: Study, summary: Summary) -> dict[str, Any]:
    return {
        "design": summary.arm.design,
        "visits_per_person": summary.arm.visits_per_person,
        **with_ends("successes", summary.successes),
        **with_ends("mean_loss_percent", summary.mean_loss_percent),
        **with_ends("unsuccessful_loss_percent", summary.unsuccessful_loss_percent),
        **with_ends("cost_per_success", study.cost_per_success(summary)),
        "visits_held_per_person": round(summary.visits_held_per_person, 4),
        "replan_every_days": summary.arm.replan_every_days,
        "promised_successes": [round(promise, 4) for promise in summary.promised_successes],
        "successes_by_cohort": [outcome.successes for outcome in summary.outcomes],
    }


def _as_table(study: Study) -> str:
    """Designs go by the names that --designs takes."""
    basis = f"{words.basis(study)} Brackets hold 95% intervals."
    finding = Section("", *words.finding(study, name=str), basis)
    return sections_text([Section("", results_table(study, name=str)), finding])
