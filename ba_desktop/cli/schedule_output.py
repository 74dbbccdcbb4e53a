"""A schedule as JSON for scripts, or as a table for people."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ba_desktop.cli.output import with_ends
from ba_desktop.cli.text import sections_text
from ba_desktop.clinic.explanations.calls import Call, calls_due, calls_left_out
from ba_desktop.clinic.reports.calls_table import calls_section
from ba_desktop.clinic.reports.outlook_columns import FLAG_MARK, OutlookColumns
from ba_desktop.clinic.reports.plan_summary import summary_sections
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import long_date
from ba_desktop.models.paper.solving import Proof
from ba_desktop.planning.budget_curve import BudgetCurve
from ba_desktop.report.columns import Column
from ba_desktop.report.document import ReportTable, Section
from ba_desktop.report.formats import WHOLE

_NO_RANGES = (None, None), (None, None)


def as_document(schedule: Schedule, curve: BudgetCurve | None = None) -> dict[str, Any]:
    document = {
        "expected_successes": round(schedule.expected_successes, 4),
        "as_of": schedule.as_of.isoformat(),
        "visits_held": schedule.visits_held,
        "visits_planned": schedule.visits_planned,
        "cost_spent": round(schedule.cost_spent, 6),
        "cost_planned": round(schedule.cost_planned, 6),
        "cost_reserved": schedule.cost_reserved,
        "cost_kept": round(schedule.cost_kept, 6),
        "people_to_come": schedule.kept.people,
        "due": [_call(call) for call in calls_due(schedule)],
        "left_out": [_call(call) for call in calls_left_out(schedule)],
        "model": schedule.project.settings.model,
        **_ranges(schedule),
        "warnings": list(schedule.warnings),
        "participants": [_participant(outlook) for outlook in schedule.outlooks],
    }
    return document | ({"budget_curve": _curve(curve)} if curve else {})


def _call(call: Call) -> dict[str, str]:
    when = {"date": call.day.isoformat()} if call.day else {"because": call.left_out_because}
    return {"id": call.id, **when, "kind": call.kind, "rule": call.rule, "reason": call.reason}


def _curve(curve: BudgetCurve) -> dict[str, Any]:
    figures = ("expected_successes", "mean_loss_percent", "missed_loss_percent")
    rounded = {name: getattr(curve, name).round(4).tolist() for name in figures}
    budgets = [int(budget) if budget.is_integer() else budget for budget in curve.budgets.tolist()]
    return {"budget": budgets, "visits": budgets} | rounded


def _ranges(schedule: Schedule) -> dict[str, float | None]:
    successes, loss = schedule.ranges or _NO_RANGES
    final = with_ends("expected_successes", (schedule.expected_successes, *successes))
    final |= with_ends("mean_loss_percent", (schedule.mean_loss_percent, *loss))
    recorded, recorded_loss, (successes, loss) = schedule.recorded or (None, None, _NO_RANGES)
    return (
        final
        | with_ends("recorded_successes", (recorded, *successes))
        | with_ends("recorded_mean_loss_percent", (recorded_loss, *loss))
    )


def _participant(outlook: Outlook) -> dict[str, Any]:
    ahead, belief, attending = outlook.forecast, outlook.belief, outlook.chance_still_attending
    return {
        "id": outlook.id,
        "baseline_kg": outlook.baseline_kg and round(outlook.baseline_kg, 3),
        "final_kg": ahead and round(ahead.kg[-1], 3),
        "final_low_kg": ahead and round(ahead.low_kg[-1], 3),
        "final_high_kg": ahead and round(ahead.high_kg[-1], 3),
        "success_probability": ahead and round(ahead.chance, 6),
        "recorded_success_probability": ahead and round(ahead.recorded.expected_chance, 6),
        "visits": [day.isoformat() for day in outlook.visits],
        "contacts": [
            contact._asdict() | {"date": contact.date.isoformat()} for contact in outlook.contacts
        ],
        "chance_still_attending": attending and round(attending, 4),
        "class": outlook.case.class_name or None,
        "goals": [{"from": goal.start.isoformat(), "steps": goal.steps} for goal in outlook.goals],
        "reason": outlook.reason or None,
        "flags": list(outlook.flags),
        "rests_on_prior": belief and belief.rests_on_prior,
        "chance_by_visits": {n: round(p, 4) for n, p in sorted(outlook.chance_by_visits.items())},
        "fit_solver": outlook.fit_proof and _proof(outlook.fit_proof),
        "plan_solver": belief and _proof(outlook.proof),
    }


def _proof(proof: Proof) -> dict[str, Any]:
    return {"route": proof.route, "status": proof.status, "gap": proof.gap}


def as_table(schedule: Schedule) -> str:
    own = OutlookColumns(schedule)
    columns = [
        Column("Participant", lambda outlook: outlook.id),
        *(own.starting_weight, own.final_weight, own.chance),
        Column("Planned", lambda outlook: len(outlook.visits), format=WHOLE),
        own.note,
    ]
    people = Section(
        f"With data up to {long_date(schedule.as_of)}",
        ReportTable(columns, schedule.outlooks),
        f"Brackets hold likely ranges (80%). {FLAG_MARK} marks a flagged forecast.",
    )
    return sections_text(
        [
            people,
            calls_section(schedule),
            *summary_sections(schedule),
            Section("", *_gaps(schedule)),
        ]
    )


def _gaps(schedule: Schedule) -> Iterator[str]:
    if schedule.project.settings.exact:
        fits = [outlook.fit_proof for outlook in schedule.outlooks if outlook.fit_proof]
        yield f"Largest proven gap in a fit: {_largest_gap(fits)} in log-likelihood."
        if plans := [outlook.proof for outlook in schedule.outlooks if outlook.proof.status]:
            yield f"Largest proven gap in a plan: {_largest_gap(plans)} kg."


def _largest_gap(proofs: Sequence[Proof]) -> str:
    gaps = [proof.gap for proof in proofs if proof.gap is not None]
    return f"{max(gaps, default=0):.3f}" if len(gaps) == len(proofs) else "unknown"
