"""Whether a schedule still answers to its project, and whether staff have accepted it."""

from __future__ import annotations

from datetime import date

from ba_desktop.clinic.records.accepted import AcceptedPlan
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import DESCRIPTIVE_FIELDS, Participant
from ba_desktop.clinic.records.settings import Settings
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import listing

_FIELD_WORDS = {
    "entered_weights_kg": "weigh-ins",
    "attendance": "attendance",
    "entered_activity_minutes": "activity minutes",
    "attempts": "the calls made",
    "kinds": "visits set by hand",
    "pinned": "visits set by hand",
    "forbidden": "visits set by hand",
}


def changed_since(schedule: Schedule, project: Project) -> list[str]:
    """What has changed that a plan depends on. Notes, designs and a standard do not count."""
    planned = schedule.project
    if planned is project:
        return []
    changed = ["the logs"] if planned.log != project.log else []
    for id in sorted({*planned.roster, *project.roster}):
        if planned.roster.get(id) is not project.roster.get(id):
            old, new = planned.participant(id), project.participant(id)
            fields = _differing(old, new, "recorded_on", *DESCRIPTIVE_FIELDS)
            changed += [_FIELD_WORDS.get(name, "participants' details") for name in fields]
            if id not in schedule.by_id or not (id in project.roster or _logged(project, id)):
                changed.append("the roster")
    for name in _differing(planned.settings, project.settings, "weight_unit"):
        changed.append(f"the {name}" if name in ("budget", "programme") else "the settings")
    if (planned.classes, planned.coaches_away) != (project.classes, project.coaches_away):
        changed.append("the classes")
    if planned.promise != project.promise:
        changed.append("the people to come")
    if planned.accepted != project.accepted:
        old_plans, new_plans = (
            [plan for plan in version.accepted if not _is_record_of(plan, schedule)]
            for version in (planned, project)
        )
        if old_plans != new_plans:
            changed.append("the accepted plans")
    return list(dict.fromkeys(changed))


def is_accepted(schedule: Schedule, project: Project) -> bool:
    return bool(project.accepted) and _is_record_of(project.accepted[-1], schedule)


def accept(schedule: Schedule, project: Project, today: date) -> Project:
    """Keep the plan in the history. Its visits become appointments, and its goals those given."""
    if changed := changed_since(schedule, project):
        raise InputError(
            f"This plan is older than changes to {listing(changed)}. Plan again first."
        )
    return project.with_accepted(schedule.accept(today))


def _logged(project: Project, id: str) -> bool:
    return id in project.log.by_participant


def _differing(
    old: Participant | Settings, new: Participant | Settings, *ignored: str
) -> list[str]:
    return [name for name, value in old if name not in ignored and value != getattr(new, name)]


def _is_record_of(plan: AcceptedPlan, schedule: Schedule) -> bool:
    return (
        plan.as_of == schedule.as_of
        and all(
            plan.visits.get(outlook.id, ()) == tuple(outlook.extras)
            for outlook in schedule.outlooks
        )
        and all(
            tuple(goal.steps for goal in plan.goals.get(outlook.id, ()))
            == outlook.plan.weekly_goal_steps
            for outlook in schedule.outlooks
        )
    )
