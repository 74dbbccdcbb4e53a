"""What a reader of a schedule should know before they rely on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import inf
from operator import attrgetter

from ba_desktop.clinic.attendance.class_register import stray_class_warning
from ba_desktop.clinic.attendance.timetable import core_sessions
from ba_desktop.clinic.records.measurements.counted_weights import QUERIED_WEIGHTS
from ba_desktop.clinic.records.settings import ModelName
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import count, listing, long_date
from ba_desktop.planning.resources import TOLERANCE
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.ledger import Stage
from ba_desktop.programme.programme import Programme

_PAPER_VISITS, _PAPER_DAYS = 7, 183
_EVIDENCE_DAYS = 730
_BEST_MEAN_LOSS_PERCENT = 10
"""Above that of any published counselling programme that the model was calibrated on."""


def warnings_about(schedule: Schedule) -> Iterator[str]:
    programme = schedule.project.programme
    if schedule.project.settings.as_of and not any(o.case.start for o in schedule.outlooks):
        yield f"There are no records up to {long_date(schedule.as_of)}. Choose a later date."
    yield from _overspending(schedule)
    yield from _beyond_evidence(schedule)
    if kinds := sorted(
        {kind for outlook in schedule.outlooks for kind in outlook.case.unknown_kinds}
    ):
        yield (
            f"The records name types that the programme lacks: {listing(kinds)}. "
            "Calls and messages count as calls, and the rest as having no type. "
            "Add them to the programme, or correct the logs."
        )
    yield from _about_classes(schedule)
    concerns: dict[str, Callable[[Outlook], bool]] = {
        QUERIED_WEIGHTS: _has_implausible_weights,
        "The solver stopped early for {}; the best answer known was kept.": attrgetter(
            "solver_stopped_early"
        ),
        "Past appointments are marked neither attended nor missed for {}. Please mark them; until "
        "then they keep their place in the budget.": _has_unmarked_extras,
    }
    for text, holds in concerns.items():
        if ids := [outlook.id for outlook in schedule.outlooks if holds(outlook)]:
            yield text.format(listing(ids))
    if allocation := schedule.allocation:
        menus = allocation.menus.items()
        if ids := [id for id, menu in menus if menu.limits.long_gaps()]:
            yield (
                f"The longest gap of {programme.extras.longest_gap_days} days cannot be kept for "
                f"{listing(ids)}: no open day comes soon enough, or they have had their maximum."
            )
        if allocation.needed_for_follow_ups >= allocation.reserved + _dearest_follow_up(programme):
            yield (
                "The follow-ups still to come are expected to cost "
                f"{programme.amount_text(round(allocation.needed_for_follow_ups))}, and only "
                f"{programme.amount_text(allocation.reserved)} is left for them. Raise the budget, "
                "or remove a rule."
            )
        if not allocation.solved:
            yield "The solver failed to fill the weeks, so only required visits are planned."


def _overspending(schedule: Schedule) -> Iterator[str]:
    programme, settings = schedule.project.programme, schedule.project.settings
    spent, name = schedule.cost_spent, "budget"
    if settings.budget_is_for_extras:
        ledger, name = schedule.commitments, "allowance for extras"
        held = (entry for entry in ledger.staffed if entry.stage is Stage.HELD and not entry.core)
        spent = sum(map(ledger.cost_of, held))
    if (budget := settings.budget) is not None and spent > budget + TOLERANCE:
        verb = "used" if programme.counts_visits else "spent"
        yield f"With {programme.amount_text(spent)} {verb}, the {name} of {budget:,g} is overspent."


def _dearest_follow_up(programme: Programme) -> float:
    costs = (programme.contacts[rule.contact].cost for rule in programme.rules_in_force)
    return max(costs, default=0) or inf


def _about_classes(schedule: Schedule) -> Iterator[str]:
    project, programme = schedule.known, schedule.project.programme
    if stray := stray_class_warning(project, schedule.timetable):
        yield stray
    for name, group in schedule.timetable.classes.items():
        seats = group.details.seats or programme.seats
        taken = sum(not schedule.by_id[id].case.participant.withdrawn for id in group.members)
        if seats and taken > seats:
            yield f"The class “{name}” has {taken} people for {seats} seats."
        if group.began_with_transfer and group.members and not group.details.start:
            yield (
                f"The class “{name}” has only people who transferred to it: "
                f"{listing(group.members)}. Its sessions are paid for. "
                "If its name is a typing mistake, move them back."
            )
        whole = core_sessions(programme, group.start, group.days_off, {})
        kept = {session.week for session in whole} | group.details.moved.keys()
        if late := {contact.day // WEEK for contact in programme.core_contacts} - kept:
            yield (
                f"Days off push {count(len(late), 'session')} of the class “{name}” past the "
                "end of its programme. Move them earlier, or lengthen the programme."
            )


def _beyond_evidence(schedule: Schedule) -> Iterator[str]:
    days = schedule.project.programme.days
    most = max(
        (len(outlook.case.held) + len(outlook.visits) for outlook in schedule.outlooks), default=0
    )
    if schedule.project.settings.model is ModelName.PAPER:
        if most > _PAPER_VISITS or days > _PAPER_DAYS:
            yield (
                "The paper's model is being used beyond seven visits or six months. In it every "
                "visit works for ever, visits add up without limit, and nobody misses one or "
                "leaves, so it forecasts far more loss than real programmes achieve. "
                "Use the calibrated model instead."
            )
    elif days > _EVIDENCE_DAYS:
        yield "No published result behind these forecasts goes beyond two years."
    if (schedule.mean_loss_percent or 0) > _BEST_MEAN_LOSS_PERCENT:
        yield (
            f"The forecast mean loss of {schedule.mean_loss_percent:.0f}% is beyond what "
            "published counselling programmes achieve. Treat it with caution."
        )


def _has_implausible_weights(outlook: Outlook) -> bool:
    return bool(outlook.case.left_out_kg or outlook.case.queried_baseline_kg)


def _has_unmarked_extras(outlook: Outlook) -> bool:
    return any(not contact.core for contact in outlook.case.attendance.unmarked)
