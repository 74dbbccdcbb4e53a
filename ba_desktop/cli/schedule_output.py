"""A schedule as JSON for scripts, or as a table for people."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ba_desktop.clinic.explanations.calls import Call, calls_due, calls_left_out
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import BY_FINAL_WEIGHT, BY_RECORDED_WEIGHT, count, long_date, percent
from ba_desktop.models.cohort_ranges import CohortForecast
from ba_desktop.models.paper.solving import Proof
from ba_desktop.planning.budget_curve import BudgetCurve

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
    figures = {
        "expected_successes_low": successes[0],
        "expected_successes_high": successes[1],
        "mean_loss_percent": schedule.mean_loss_percent,
        "mean_loss_percent_low": loss[0],
        "mean_loss_percent_high": loss[1],
    }
    recorded, recorded_loss, (successes, loss) = schedule.recorded or (None, None, _NO_RANGES)
    figures |= {
        "recorded_successes": recorded,
        "recorded_successes_low": successes[0],
        "recorded_successes_high": successes[1],
        "recorded_mean_loss_percent": recorded_loss,
        "recorded_mean_loss_percent_low": loss[0],
        "recorded_mean_loss_percent_high": loss[1],
    }
    return {name: value and round(value, 4) for name, value in figures.items()}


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
        "contacts": [one._asdict() | {"date": one.date.isoformat()} for one in outlook.contacts],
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
    settings = schedule.project.settings
    unit = settings.weight_unit
    rows = [["Participant", "Start", "Final", "Likely range", "Chance", "Visits", "Notes"]]
    for one in schedule.outlooks:
        figures = [""] * 4
        if (ahead := one.forecast) and one.baseline_kg:
            likely = f"{unit.from_kg(ahead.low_kg[-1]):.1f} to {unit.text(ahead.high_kg[-1])}"
            weights = unit.text(one.baseline_kg), unit.text(ahead.kg[-1])
            figures = [*weights, likely, percent(ahead.chance)]
        notes = [one.reason, *one.flags]
        if one.belief and one.belief.rests_on_prior:
            notes.append("Little data: rests mostly on people in general")
        rows.append([one.id, *figures, str(len(one.visits)), "; ".join(filter(None, notes))])
    lines = [aligned(rows), "", f"With data up to {long_date(schedule.as_of)}:"]
    if (recorded := schedule.recorded) and (ranges := schedule.ranges):
        final = CohortForecast(schedule.expected_successes, schedule.mean_loss_percent or 0, ranges)
        lines.append(_forecast_line(schedule, BY_RECORDED_WEIGHT, recorded))
        lines.append(_forecast_line(schedule, BY_FINAL_WEIGHT, final))
    lines.append(f"{count(schedule.visits_planned, 'visit')} planned, {schedule.visits_held} held.")
    if not (programme := settings.programme).counts_visits:
        spent, planned = map(programme.amount_text, (schedule.cost_spent, schedule.cost_planned))
        lines.append(f"Spent so far: {spent}. Planned, if everything is held: {planned}.")
    if settings.exact:
        fits = [outlook.fit_proof for outlook in schedule.outlooks if outlook.fit_proof]
        plans = [one.proof for one in schedule.outlooks if one.proof.status]
        lines.append(f"Largest proven gap in a fit: {_largest_gap(fits)} in log-likelihood.")
        if plans:
            lines.append(f"Largest proven gap in a plan: {_largest_gap(plans)} kg.")
    return "\n".join(lines)


def _forecast_line(schedule: Schedule, measure: str, forecast: CohortForecast) -> str:
    (fewest, most), (least, greatest) = forecast.ranges
    return (
        f"{measure.capitalize()}, {forecast.successes:.1f} of {len(schedule.outlooks)} are "
        f"expected to lose {schedule.project.programme.target_percent:g}%. Likely range: "
        f"{fewest:.0f} to {most:.0f} people, and a mean loss of {least:z.1f}% to {greatest:z.1f}%."
    )


def _largest_gap(proofs: Sequence[Proof]) -> str:
    gaps = [proof.gap for proof in proofs if proof.gap is not None]
    return f"{max(gaps, default=0):.3f}" if len(gaps) == len(proofs) else "unknown"


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Rows of cells as lines of text, in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in rows
    )
