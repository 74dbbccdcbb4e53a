"""Moving a call to a day that has been agreed with the participant."""

from __future__ import annotations

from dataclasses import replace
from datetime import date, timedelta

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.constraints.limits import ClinicLimits, RuleConflict
from ba_desktop.clinic.plan import check_limits
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError


def suggested_day(schedule: Schedule, case: Case, today: date) -> date:
    """The first open day after today or, if none is left, tomorrow."""
    tomorrow = max(today, schedule.as_of) + timedelta(1)
    unmarked = tuple(
        contact for contact in case.attendance.unmarked if contact != case.overdue_call
    )
    case = replace(case, attendance=case.attendance._replace(unmarked=unmarked))
    days = ClinicLimits.of(schedule.known, schedule.as_of, [case]).days_to_call(
        case, range(case.day_of(tomorrow), schedule.project.programme.days)
    )
    return case.date_of(days[0]) if days else tomorrow


def check_rebooking(project: Project, id: str, previous: Schedule, today: date) -> None:
    """Raise `InputError` if the project, with their new booking, could not be planned."""
    try:
        check_limits(project, previous, today)
    except RuleConflict as conflict:
        label = project.participant(id).label
        raise InputError(f"{label} has not been rebooked. {conflict}") from conflict
