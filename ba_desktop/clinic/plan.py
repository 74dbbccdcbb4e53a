"""Planning a project, from dates to days and back. The window and `ba` both come through here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from weakref import WeakKeyDictionary

from ba_desktop.clinic.assessment import Assessment, assess, forecast_plans
from ba_desktop.clinic.attendance.timetable import Timetable
from ba_desktop.clinic.cases import Case, case_of, cases
from ba_desktop.clinic.constraints.accounts import clinic_ledger
from ba_desktop.clinic.constraints.limits import ClinicLimits, RuleConflict
from ba_desktop.clinic.constraints.resources import shared_resources
from ba_desktop.clinic.records.as_of import as_it_stood
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import DESCRIPTIVE_FIELDS
from ba_desktop.clinic.safety import flags, forecast_flags
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.warnings import warnings_about
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.models.forecast import Forecast
from ba_desktop.planning.cache import PlanCache
from ba_desktop.planning.placing import PlacedFollowUp
from ba_desktop.planning.policy import (
    ModelPolicy,
    PlanningProblem,
    while_attending,
    with_follow_ups,
)
from ba_desktop.programme.plan import Plan

_CACHES: WeakKeyDictionary[Assessment, PlanCache] = WeakKeyDictionary()
"""What each schedule's successor may reuse, for as long as someone keeps the schedule."""
_OWN_FIELDS = "pinned", "forbidden", "kinds", "attempts", *DESCRIPTIVE_FIELDS
"""Those of a participant that nobody else's case depends on."""


def forecast(
    project: Project, task: Task | None = None, previous: Schedule | None = None
) -> Schedule:
    """Forecast everyone, for the core alone and goals as they are."""
    schedule, _ = _as_things_are(project, task or Task(), previous)
    outlooks = [_with_forecast(outlook, outlook.forecast) for outlook in schedule.outlooks]
    return _with_warnings(schedule, outlooks)


def plan(
    project: Project,
    task: Task | None = None,
    previous: Schedule | None = None,
    today: date | None = None,
) -> Schedule:
    """Plan extras and step goals within the project's budget and rules.

    Given the `previous` schedule, only what has changed since is worked out again.
    Given `today`, no extra is added before it, unless everyone's programme is over by then.
    """
    task, programme = task or Task(), project.programme
    if project.settings.budget is None:
        raise InputError("There is no budget yet. Set one, then plan.")
    schedule, policy = _as_things_are(project, task, previous, today)
    try:
        problem, follow_ups = _problem(schedule, task, spread=True)
    except RuleConflict:
        problem, follow_ups = _problem(schedule, task, spread=False)
    allocation = policy.plan(problem, task)

    beliefs, menus = schedule.assessment.beliefs, allocation.menus
    unchanged = schedule.assessment.unchanged
    active = [outlook.id for outlook in schedule.outlooks if outlook.forecast]
    planned = {id: allocation.plans[id] for id in active}
    # Where step goals do not change a forecast, the one for things as they are serves again.
    core_alone = {
        id: unchanged[id] if beliefs[id].includes_step_goals else menus[id].by_visits[0].plan
        for id in active
    }
    aided, unaided = (
        forecast_plans(beliefs, p, programme, policy.cache, task) for p in (planned, core_alone)
    )
    outlooks = []
    for outlook in task.each(schedule.outlooks):
        option = allocation.chosen[id := outlook.id]
        outlook = replace(outlook, plan=option.plan)
        if id in aided:
            chances = {visits: other.chance for visits, other in menus[id].by_visits.items()}
            outlook = replace(
                _with_forecast(outlook, aided[id]),
                without_visits=unaided[id],
                chance_by_visits=chances | {option.visits: aided[id].chance},
                proof=option.proof,
            )
        outlooks.append(outlook)
    return _with_warnings(replace(schedule, allocation=allocation, follow_ups=follow_ups), outlooks)


def check_limits(project: Project, previous: Schedule | None, today: date) -> None:
    """Raise the `RuleConflict` that planning would, without planning."""
    task = Task()
    _problem(_as_things_are(project, task, previous, today)[0], task, spread=False)


def _as_things_are(
    project: Project, task: Task, previous: Schedule | None, today: date | None = None
) -> tuple[Schedule, ModelPolicy]:
    as_of = project.as_of
    if as_of is None:
        raise InputError("There are no logs yet. Import some, then plan.")
    known = as_it_stood(project)
    timetable = Timetable.of(known, as_of)
    everyone = _cases(known, as_of, timetable, previous, task)
    policy = project.policy(PlanCache(_CACHES.get(previous.assessment) if previous else None))
    assessment = assess(everyone, project.programme, policy, task)
    _CACHES[assessment] = policy.cache
    outlooks = tuple(_unplanned(case, assessment) for case in task.each(everyone))
    commitments = clinic_ledger(project.programme, as_of, everyone, timetable, project.promise)
    first_day = project.first_day_to_plan()
    schedule = Schedule(project, as_of, outlooks, (), assessment, timetable, commitments, first_day)
    if today and schedule.is_running_on(today):
        schedule = replace(schedule, first_day=project.first_day_to_plan(today))
    return schedule, policy


def _cases(
    project: Project, as_of: date, timetable: Timetable, previous: Schedule | None, task: Task
) -> list[Case]:
    """Where only the budget, the method or some pins have changed, the other cases still stand."""
    if (
        previous is None
        or previous.timetable != timetable
        or not _same_records(previous.known, project)
    ):
        return cases(project, as_of, task, timetable)
    earlier = ((person, previous.by_id[person.id].case) for person in project.participants)
    return [
        case if case.participant == person else case_of(project, person, as_of, timetable)
        for person, case in earlier
    ]


def _same_records(first: Project, other: Project) -> bool:
    def records(project: Project) -> object:
        people = [dict(person) | dict.fromkeys(_OWN_FIELDS) for person in project.participants]
        calendar = (
            project.as_of,
            project.settings.closed_dates,
            project.classes,
            project.coaches_away,
        )
        return project.programme, calendar, project.accepted, people

    return first.log is other.log and records(first) == records(other)


def _unplanned(case: Case, assessment: Assessment) -> Outlook:
    id = case.participant.id
    if case.participant.withdrawn or case.history is None:
        return Outlook(case)
    if case.outside_model:
        to_come = Plan(case.core_after(case.date_of(case.history.today - 1)))
        return Outlook(
            case, to_come, flags=flags(case.participant, case.history, case.history.last_kg)
        )
    ahead = assessment.as_things_are[id]
    raised = flags(case.participant, case.history, ahead.kg[case.history.today - 1 :].min())
    return Outlook(
        case,
        plan=assessment.unchanged[id],
        belief=assessment.beliefs[id],
        forecast=ahead,
        without_visits=ahead,
        as_things_are=ahead,
        flags=raised,
    )


def _problem(
    schedule: Schedule, task: Task, spread: bool
) -> tuple[PlanningProblem, dict[str, PlacedFollowUp]]:
    """Spreading people over the week's visit days is a preference, which yields to any rule."""
    project, everyone = schedule.known, [outlook.case for outlook in schedule.outlooks]
    clinic = ClinicLimits.of(project, schedule.as_of, everyone, schedule.first_day)
    limits = {}
    for turn, outlook in enumerate(task.each(schedule.outlooks)):
        own = clinic.limits(outlook.case, bool(outlook.flags), turn * spread)
        limits[outlook.id] = while_attending(own, outlook.belief)
    problem = PlanningProblem(
        project.programme,
        {case.participant.id: past for case in everyone if (past := case.modelled_history)},
        limits,
        shared_resources(
            clinic, everyone, limits, schedule.commitments, task, schedule.kept.charged
        ),
        project.settings.review_days,
    )
    weeks = {
        case.participant.id: week
        for case in everyone
        if (week := clinic.follow_up_week(case, schedule.last_day_due))
    }
    return with_follow_ups(problem, weeks)


def _with_forecast(outlook: Outlook, ahead: Forecast | None) -> Outlook:
    case = outlook.case
    if ahead is None or case.history is None:
        return outlook
    raised = outlook.flags + forecast_flags(case.participant, case.history, ahead)
    return replace(outlook, forecast=ahead, flags=tuple(dict.fromkeys(raised)))


def _with_warnings(schedule: Schedule, outlooks: Sequence[Outlook]) -> Schedule:
    schedule = replace(schedule, outlooks=tuple(outlooks))
    return replace(schedule, warnings=tuple(warnings_about(schedule)))
