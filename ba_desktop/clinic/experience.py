"""What a clinic's own logs say about its people and its programme, for designing the next one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from ba_desktop.clinic.attendance.meetings import (
    FEWEST_FOR_A_SESSION,
    SessionRecords,
    session_counts,
)
from ba_desktop.clinic.attendance.project_registers import is_weighed_at_sessions
from ba_desktop.clinic.attendance.timetable import week_start
from ba_desktop.clinic.cases import Case, cases
from ba_desktop.clinic.records.as_of import as_it_stood
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.design.brief import ClinicExperience
from ba_desktop.models.calibrated.dynamics import LAST_DAY
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.calibrated.population import STRENGTHS
from ba_desktop.programme.contact import WEEK, days_of, on_days
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.programme import PAPER_TRIAL
from ba_desktop.programme.weeks import read_weeks

_FEWEST_DAYS = 2 * WEEK
_TYPICAL_WEEKS = read_weeks("0-15, 26-46/4")
"""The National Diabetes Prevention Program's, for logs that show no sessions."""
_SOME_CAME = 0.15
"""People of no named class had a session on a day when this share of them have a record."""
_SOME_MET = 1 / 3
"""A week is in the curriculum if this share of the classes met in it."""


def learn_from(project: Project, source: str, task: Task) -> ClinicExperience:
    """Learn from a project's records. Without a programme, they must show what was offered."""
    if not (as_of := project.as_of):
        raise InputError(f"There are no logs in {source} to learn from. Choose other files.")
    project = as_it_stood(project)
    # The sessions that the withdrawn went on to miss are what shows that they left.
    roster = {id: person.changed(withdrawn=False) for id, person in project.roster.items()}
    project = project.model_copy(update={"roster": roster})
    has_programme = project.programme != PAPER_TRIAL
    if not has_programme:
        project = project.with_settings(days=_days_covered(project))
    everyone = [case for case in cases(project, as_of, task) if case.modelled_history]
    histories = [case.history for case in everyone if case.history]
    if not any(np.ptp(history.weighed_days) >= _FEWEST_DAYS for history in histories):
        raise InputError(
            f"Nobody in {source} has weigh-ins two weeks apart, so there is nothing to learn yet. "
            "Choose logs that cover more time."
        )
    if not has_programme and not any(history.attendance.missed for history in histories):
        histories = _with_sessions_shown(project, everyone)
    if not has_programme and not any(history.attendance.held for history in histories):
        histories = list(map(_with_typical_sessions, histories))
        source += ", taken to have been offered 16 weekly sessions and then monthly ones"

    posterior = CalibratedModel().infer(histories, project.programme, task)
    cohort, logs = posterior.cohort, np.log(STRENGTHS)
    has_absences = any(history.attendance.missed for history in histories)
    return ClinicExperience(
        source=source,
        people=len(histories),
        mean_kg=float(np.mean([history.baseline_kg for history in histories])),
        strength=cohort.strength,
        strength_sd=np.sqrt(cohort.strength_shares @ (logs - cohort.strength_shares @ logs) ** 2),
        balance_kcal=cohort.parameters.balance_kcal,
        balance_sd_kcal=cohort.parameters.balance_sd_kcal,
        drift_shares=cohort.parameters.drift_shares,
        noise_shares=cohort.parameters.noise_shares,
        attendance=posterior.transitions.attendance if has_absences else None,
        weekly_dropout=posterior.transitions.weekly_dropout,
    )


def _days_covered(project: Project) -> int:
    """The length of the longest record, which stands for that of the programme."""
    spans = ((project.first_record(p), project.last_record(p)) for p in project.participants)
    longest = max(((last - first).days for first, last in spans if first and last), default=0)
    return min(max(longest + 1, WEEK), LAST_DAY)


def _with_sessions_shown(project: Project, everyone: Sequence[Case]) -> list[History]:
    """Registers often list only who came, so anyone with no record at a meeting missed it."""
    classes: dict[str | date, list[Case]] = {}
    for case in everyone:
        classes.setdefault(case.class_name or week_start(case.date_of(0)), []).append(case)
    records = {case: SessionRecords.of(project, case.participant) for case in everyone}
    meetings = [_meetings(members, records) for members in classes.values()]
    days_in = Counter((day - met[0]).days for met in meetings for day in met)
    curriculum = [day for day, times in days_in.items() if times >= _SOME_MET * len(meetings)]
    histories = []
    for members, met in zip(classes.values(), meetings, strict=True):
        # A class's last sessions leave no row if nobody came, but the other classes show them.
        unseen = [when for day in curriculum if met and (when := met[0] + timedelta(day)) > met[-1]]
        for case in members:
            history, own = case.history, records[case]
            assert history is not None
            offered = set(map(case.day_of, met + unseen))
            came = set(days_of(history.attendance.held))
            # A weigh-in at home on a session's day does not show that they came to it.
            if not came or is_weighed_at_sessions(own.weighed, met):
                came |= set(map(case.day_of, own.marked | own.weighed)) & offered
            attendance = Attendance(on_days(came), on_days(offered - came))
            histories.append(replace(history, attendance=attendance.between(0, history.today)))
    return histories


def _meetings(members: Sequence[Case], records: Mapping[Case, SessionRecords]) -> list[date]:
    """The days on which these people met, in order, or none if they are too few to be a class."""
    if len(members) < FEWEST_FOR_A_SESSION:
        return []
    fewest = 1 if members[0].class_name else max(2, _SOME_CAME * len(members))
    counts = session_counts([records[case] for case in members])
    return sorted(day for day, people in counts.items() if people >= fewest)


def _with_typical_sessions(history: History) -> History:
    offered = Attendance(unmarked=on_days(WEEK * week for week in _TYPICAL_WEEKS))
    return replace(history, attendance=offered.between(0, history.today))
