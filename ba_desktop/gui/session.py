"""The open project, its edits and its schedule. Pages show the session and ask it for changes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ba_desktop.clinic import plan as planning
from ba_desktop.clinic.appointments import staleness
from ba_desktop.clinic.attendance.class_register import current_timetable, stray_class_warning
from ba_desktop.clinic.constraints.accounts import charged_to_budget, commitments
from ba_desktop.clinic.constraints.limits import RuleConflict
from ba_desktop.clinic.explanations.calls import calls_due
from ba_desktop.clinic.progress.triage import triage
from ba_desktop.clinic.promise.kept_money import KeptMoney
from ba_desktop.clinic.records.as_of import as_it_stood
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.totals import unused_budget_reason
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.gui.worker import Worker

_SUGGESTED_EXTRAS_EACH = 3


def calendar_date() -> date:
    return date.today()


class Session(QObject):
    changed = Signal()
    """The project, its path or the schedule is different."""
    replaced = Signal()
    """Another project has taken this one's place."""
    selection_changed = Signal()
    refused = Signal(str)
    """A plan or an edit could not be made, for this reason."""

    def __init__(self, parent: QObject | None = None, project: Project | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.planner = Worker(self)
        self.planner.finished.connect(self.show_schedule)
        self.planner.refused.connect(self._refuse)
        self._start_on(project or Project(), path=None)

    def _start_on(self, project: Project, path: Path | None) -> None:
        self.project, self.path = project, path
        self.as_of = project.as_of
        """The project's, which takes a walk through the whole roster to work out."""
        self.schedule: Schedule | None = None
        self.earlier_visits: dict[str, tuple[date, ...]] | None = None
        """The extras of the plan before this one."""
        self.changed_since_plan: list[str] = []
        self.is_accepted = False
        self.keeps_appointments = True
        self.selected_id: str | None = None
        self._on_trial: Project | None = None
        self._only_forecasting = False
        self._committed: float | None = None
        """What is spent or due whatever is planned, once a suggested budget has needed it."""
        self._discarded: Schedule | None = None
        """One that can no longer be shown, though the next plan may reuse its work."""

    @property
    def today(self) -> date:
        """The calendar's date, unless Settings looks back at an earlier one."""
        return self.project.settings.as_of or calendar_date()

    @property
    def has_plan(self) -> bool:
        """Until there is a plan, the schedule only forecasts things as they are."""
        return self.schedule is not None and self.schedule.allocation is not None

    @property
    def is_stale(self) -> bool:
        """Whether the schedule is anything less than a plan for the project as it now is."""
        return self.schedule is not None and (bool(self.changed_since_plan) or not self.has_plan)

    @property
    def budget(self) -> float:
        """The project's, or else a suggestion."""
        if (budget := self.project.settings.budget) is not None:
            return budget
        if self._committed is None:
            is_current = self.schedule is not None and not self.changed_since_plan
            if is_current or self.project.programme.counts_visits:
                ledger = self.schedule.commitments if self.schedule else None
            else:
                ledger = commitments(self.project)
            self._committed = charged_to_budget(ledger, self.project.settings) if ledger else 0
        return _suggested_budget(self.project, self._committed)

    def budget_for_extras(self, is_for_extras: bool) -> None:
        """Say what the budget covers. Its amount follows, so that as much is left for extras."""
        project, budget = self.project, self.project.settings.budget
        if budget is not None and is_for_extras != project.settings.budget_is_for_extras:
            ledger = commitments(project)
            kept = KeptMoney.of(project, ledger, current_timetable(as_it_stood(project)))
            sessions = ledger.committed - ledger.committed_to_extras + kept.sessions
            budget = round(max(budget - sessions, 0) if is_for_extras else budget + sessions, 2)
        changed = project.with_settings(budget=budget, budget_is_for_extras=is_for_extras)
        self.record("change what the budget covers", changed)

    def replace(self, project: Project, path: Path | None) -> None:
        """Start on another project, with no edits to undo."""
        self.planner.cancel()
        self._start_on(project, path)
        self.undo_stack.clear()
        self.replaced.emit()
        self.changed.emit()

    def edit(self, description: str, project: Project, merge: bool = False) -> None:
        """Make `project` the current one, as a step that can be undone.

        With `merge`, a run of edits of one description is one step.
        """
        self.undo_stack.push(_Edit(self, description, project, merges=merge))

    def record(self, description: str, project: Project) -> None:
        """Edit, and bring the plan up to date. What happened stands, even if it breaks a rule."""
        self.undo_stack.push(_Edit(self, description, project, replans=True))

    def try_to_record(self, description: str, edit: Callable[[Project], Project]) -> None:
        """Record an edit that may raise `InputError`. If it does, the user is told why."""
        with self.explaining_refusals():
            if (edited := edit(self.project)) != self.project:
                self.record(description, edited)

    @contextmanager
    def explaining_refusals(self) -> Iterator[None]:
        """On `InputError`, put the fields back to what the project holds, and tell the user why."""
        try:
            yield
        except InputError as error:
            self.changed.emit()
            self.refused.emit(str(error))

    def adjust(self, description: str, project: Project) -> None:
        """Edit, and plan around the edit. If it alone makes planning impossible, it is undone."""
        was_sound = self.has_plan and not self.is_stale
        self.record(description, project)
        self._on_trial = project if was_sound else None

    def select(self, id: str) -> None:
        if id != self.selected_id:
            self.selected_id = id
            self.selection_changed.emit()

    def plan(self) -> None:
        if self.project.settings.budget is None:
            self.edit("set the budget", self.project.with_settings(budget=self.budget))
        project, previous = self.project, self.schedule or self._discarded
        bound, today = self.as_planned(project), self.today

        def job(task: Task) -> Schedule:
            schedule = replace(planning.plan(bound, task, previous, today), project=project)
            # Each is cached, so it is worked out here and not on the window's thread.
            _ = schedule.by_id, schedule.load, triage(schedule), unused_budget_reason(schedule)
            calls_due(schedule)
            return schedule

        self._on_trial, self._only_forecasting = None, False
        self.planner.start(job)

    def as_planned(self, project: Project) -> Project:
        """What the planner is given: without kept appointments, if staff have let them move."""
        return project if self.keeps_appointments else project.with_settings(keep_days=0)

    def update(self) -> None:
        """Plan if there is a budget, and otherwise forecast things as they are."""
        if self.as_of is None:
            return
        if self.project.settings.budget is None:
            self._forecast()
        else:
            self.plan()

    def keep_appointments(self, keep: bool) -> None:
        """Whether plans leave the coming appointments alone, until the next is accepted."""
        self.keeps_appointments = keep
        self.plan()

    def accept(self) -> None:
        assert self.schedule is not None
        self.keeps_appointments = True
        self.edit("accept the plan", staleness.accept(self.schedule, self.project, date.today()))

    def show_schedule(self, schedule: Schedule) -> None:
        if self.schedule and self.has_plan:
            self.earlier_visits = {
                id: tuple(outlook.extras) for id, outlook in self.schedule.by_id.items()
            }
        self.schedule, self._discarded = schedule, None
        self._set(self.project)

    def _forecast(self) -> None:
        project, previous = self.project, self.schedule or self._discarded
        self._only_forecasting = True
        self.planner.start(lambda task: planning.forecast(project, task, previous))

    def _refuse(self, error: InputError) -> None:
        message, project = str(error), self.project
        is_conflict = isinstance(error, RuleConflict)
        if is_conflict and (stray := stray_class_warning(project, current_timetable(project))):
            message += f"\n\n{stray}"
        if self._on_trial is project:
            self.undo_stack.undo()
            message += "\n\nYour change has been undone."
        elif not self._only_forecasting and (
            self.schedule is None or self.schedule.project.log != project.log
        ):
            self._forecast()  # So that the pages show the new logs, and the pin to be mended.
        self.refused.emit(message)

    def _set(self, project: Project, replans: bool = False, restores: bool = False) -> None:
        """`restores` is for undo and redo."""
        before, had_no_data = self.project, self.as_of is None
        self.project, self.as_of = project, project.as_of
        self._committed = None
        was_showing = self.schedule is not None or self.planner.busy
        is_void = _loses_records(before, project) or (restores and before.log != project.log)
        if self.as_of is None or is_void:
            self.planner.cancel()
            self._discarded = self.schedule or self._discarded
            self.schedule = self.earlier_visits = None
        if is_void and self.selected_id not in _ids(project):
            self.selected_id = None
        self.changed_since_plan, self.is_accepted = [], False
        if self.schedule:
            self.changed_since_plan = staleness.changed_since(self.schedule, project)
            self.is_accepted = self.has_plan and staleness.is_accepted(self.schedule, project)
            if not self.changed_since_plan and self.schedule.project is not project:
                self.schedule = replace(self.schedule, project=project)
        if (replans and (self.is_stale or had_no_data)) or (is_void and (was_showing or restores)):
            self.update()
        elif replans and self.schedule:
            self.planner.cancel()
        self.changed.emit()


def _ids(project: Project) -> set[str]:
    return {*project.log.by_participant, *project.roster}


def _loses_records(before: Project, after: Project) -> bool:
    """Whether a schedule of `before` would show people, imports, kinds or a unit that are gone."""
    old, new = before.programme, after.programme
    kinds_kept = (
        old.contacts.keys() <= new.contacts.keys() and old.counts_visits == new.counts_visits
    )
    imports_kept = len(before.imports) <= len(after.imports)
    return not (kinds_kept and imports_kept and _ids(before) <= _ids(after))


def _suggested_budget(project: Project, committed: float) -> int:
    """What is spent or due anyway, and a few extras for each person."""
    programme, people = project.programme, len(_ids(project))
    each = max(_SUGGESTED_EXTRAS_EACH, programme.extras.least_per_person)
    if programme.counts_visits:
        return max(each * people, int(committed) + people)
    cheapest = min((programme.contacts[kind].cost for kind in programme.extra_kinds), default=0)
    return math.ceil(committed + min(each, programme.extras.most_per_person) * cheapest * people)


class _Edit(QUndoCommand):
    """Projects are immutable and share what they have in common, so an edit keeps both whole."""

    def __init__(
        self,
        session: Session,
        description: str,
        after: Project,
        merges: bool = False,
        replans: bool = False,
    ) -> None:
        super().__init__(description)
        self._session, self._before, self._after = session, session.project, after
        self._merges, self._replans, self._was_done = merges, replans, False

    def id(self) -> int:
        return 1 if self._merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.text() != self.text():
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._session._set(self._after, self._replans, restores=self._was_done)
        self._was_done = True

    def undo(self) -> None:
        self._session._set(self._before, self._replans, restores=True)
