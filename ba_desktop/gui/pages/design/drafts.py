"""The project's designs, the one that is open, and their results as those are worked out."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal

from ba_desktop.clinic.records.designs import SavedDesigns
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import count
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.cache import DesignCache
from ba_desktop.design.evaluate import with_one_target
from ba_desktop.design.results import Appraisal, DesignComparison
from ba_desktop.design.search import DesignSearch
from ba_desktop.grant.terms import Grant
from ba_desktop.gui.session import Session
from ba_desktop.gui.worker import Worker
from ba_desktop.programme.programme import PAPER_TRIAL, Programme

_PAUSE_SECONDS, _POLL_SECONDS = 1.0, 0.01
"""Simulating extras takes every processor, so it waits for a pause in the editing."""
_UNNAMED = "This project's programme"


class DesignDrafts(QObject):
    """The first design is the project's own programme. Every edit can be undone."""

    changed = Signal()
    """Something other than the project is different, such as which design is open."""
    results_changed = Signal()
    chosen = Signal()
    """The designer has picked a design on another page, and wants to see its forecast."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._place = session, 0
        self.cache = DesignCache()
        self.comparison: DesignComparison | None = None
        self.problem = ""
        """Why some design's extras could not be simulated."""
        self.search: DesignSearch | None = None
        """The latest, which may be unfinished or out of date."""
        self._searched_for: object = None
        self._asked: tuple[list[Programme], DesignBrief, bool] | None = None
        self._notice: tuple[str, Project | None] = "", None
        self._long_jobs: list[Worker] = []
        self.worker = Worker(self)
        self.worker.partial.connect(self._show)
        self.worker.finished.connect(self._finish)
        self._grant_design = ""
        self._follow_grant()
        session.replaced.connect(self._forget)
        session.changed.connect(self._follow_grant)

    @staticmethod
    def of(session: Session) -> DesignDrafts:
        """The drafts that all of the designer's pages share."""
        return session.findChild(DesignDrafts) or DesignDrafts(session)

    @property
    def is_running(self) -> bool:
        """Whether the project has people or classes, who follow the first design."""
        project = self._session.project
        return bool(project.roster or project.log.by_participant or project.classes)

    @property
    def saved(self) -> SavedDesigns:
        """The project's programme, and then its other designs, each with a name of its own."""
        project = self._session.project
        own, stored = project.programme, project.designs
        if own == PAPER_TRIAL and stored.programmes and not self.is_running:
            return stored  # Earlier releases left this default beside the designs.
        designs = stored.changed(programmes=()).with_added(own.changed(name=own.name or _UNNAMED))
        for design in stored.programmes:
            if design != own:
                designs = designs.with_added(design)
        return designs

    @property
    def open_project(self) -> Project:
        """The project that an edit to the open design works on. Only the first has records."""
        if self.place:
            return Project().with_programme(self.programme)
        return self._holding(self.saved)

    @property
    def notice(self) -> str:
        """What the last edit did that the user may not expect, until the next edit."""
        text, project = self._notice
        return text if project is self._session.project else ""

    @property
    def is_waiting(self) -> bool:
        """Whether a search or an export is using every processor, so that extras must wait."""
        return any(worker.busy for worker in self._long_jobs)

    @property
    def current_search(self) -> DesignSearch | None:
        """The search, if it finished and is for the people, budget and costs as they now are."""
        is_finished = self.search and self.search.best
        return self.search if is_finished and self._searched_for == self._search_terms() else None

    @property
    def brief(self) -> DesignBrief:
        return self._session.project.designs.brief

    @property
    def place(self) -> int:
        return min(self._place, len(self.saved.programmes) - 1)

    @property
    def programme(self) -> Programme:
        return self.saved.programmes[self.place]

    @property
    def compared(self) -> list[Programme]:
        """The designs, each with the open one's target."""
        return with_one_target(self.saved.programmes, self.place)

    @property
    def appraisal(self) -> Appraisal | None:
        """The open design's latest, which may be from just before the last edit."""
        designs = self.comparison.designs if self.comparison else ()
        return designs[self.place] if self.place < len(designs) else None

    def awaits_extras(self, design: Appraisal) -> bool:
        result = design.result
        return not result.extras and self.cache.lacks_extras(result.programme, self.brief)

    def open(self, place: int) -> None:
        if place != self.place:
            self._place = place
            self.changed.emit()

    def edit(
        self,
        description: str,
        edit: Callable[[Project], Project],
        merge: bool = False,
        note: str = "",
    ) -> None:
        """Apply an edit of a project's programme to the open design, or say why it cannot be."""
        with self._session.explaining_refusals():
            after = edit(before := self.open_project)
            if after.programme == before.programme:
                self.changed.emit()
                return
            note = note or _lost_sessions(before.programme, after.programme)
            note = f"{note} {_new_unit(before, after)}".strip()
            if self.place:
                after = self._holding(self.saved.with_design(self.place, after.programme))
            self._notice = note, after
            self._session.edit(description, after, merge)

    def edit_brief(self, description: str, **changes: Any) -> None:
        with self._session.explaining_refusals():
            self._store(description, self.saved.changed(brief=self.brief.changed(**changes)), True)

    def edit_grant(self, description: str, grant: Grant | None, merge: bool = False) -> None:
        design = self.programme.name if grant else ""
        self._store(description, self.saved.changed(grant=grant, grant_design=design), merge)

    def add_grant(self, grant: Grant, programme: Programme) -> None:
        """It replaces any other grant, and its programme becomes the open design."""
        designs = self.saved
        if programme not in designs.programmes:
            designs = designs.with_added(programme)
            programme = designs.programmes[-1]
        self._store("open a grant", designs.changed(grant=grant, grant_design=programme.name))
        self.open(designs.programmes.index(programme))

    def refuse(self, error: InputError) -> None:
        self._session.refused.emit(str(error))

    def add(self, programme: Programme) -> None:
        """Add a design and open it. If it is already here, it is only opened."""
        if programme in self.saved.programmes:
            self.open(self.saved.programmes.index(programme))
        else:
            self.add_copy(programme)

    def add_copy(self, programme: Programme) -> None:
        self._place = len(self.saved.programmes)
        self._store("add a design", self.saved.with_added(programme))

    def remove(self) -> None:
        self._store("remove a design", self.saved.without(self.place))

    def wait_for(self, worker: Worker) -> None:
        """Put off simulating extras whenever this worker is busy."""
        self._long_jobs.append(worker)
        worker.busy_changed.connect(self.changed)
        worker.refused.connect(self.refuse)

    def begin_search(self) -> None:
        self.search, self._searched_for = None, self._search_terms()

    def work_out(self, again: bool = False) -> None:
        """Start on the results, unless those of the designs as they are were already asked for."""
        programmes, brief, with_extras = self.compared, self.brief, not self.is_waiting
        if (programmes, brief, with_extras) == self._asked and not again:
            return
        self._asked, self.problem = (programmes, brief, with_extras), ""
        place, known = self.place, self.cache

        def job(task: Task) -> str:
            task.publish(known.comparison(programmes, brief, task))
            problem = ""
            open_first = [programmes[place], *programmes[:place], *programmes[place + 1 :]]
            waiting = [
                design for design in open_first if with_extras and known.lacks_extras(design, brief)
            ]
            for _ in range(round(_PAUSE_SECONDS / _POLL_SECONDS) if waiting else 0):
                task.check()
                time.sleep(_POLL_SECONDS)
            for programme in waiting:
                try:
                    known.simulate(programme, brief, task)
                except InputError as error:
                    problem = str(error)
                task.publish(known.comparison(programmes, brief, task))
            return problem

        self.worker.start(job)

    def put_off(self) -> None:
        """Stop working out the results, until a page that shows them is next opened."""
        if self.worker.busy:
            self.worker.cancel()
            self._asked = None
            self.changed.emit()

    def _forget(self) -> None:
        self.worker.cancel()
        self._place, self.comparison, self.search, self._asked = 0, None, None, None
        self._grant_design = ""
        self._follow_grant()

    def _follow_grant(self) -> None:
        """Open the grant's design when that changes, as on opening a project or undoing."""
        if (name := self._session.project.designs.grant_design) != self._grant_design:
            self._grant_design, names = name, [design.name for design in self.saved.programmes]
            if name in names:
                self.open(names.index(name))

    def _search_terms(self) -> object:
        return self.brief, self.programme.model_dump(exclude={"name", "core", "extras"})

    def _holding(self, designs: SavedDesigns) -> Project:
        """The project with the first of `designs` as its programme, and the rest stored apart."""
        project, first = self._session.project, designs.programmes[0]
        if first.name == _UNNAMED:
            first = first.changed(name="")
        if first != project.programme:
            project = project.with_programme(first)
        return project.model_copy(update={"designs": designs.without(0)})

    def _store(self, description: str, designs: SavedDesigns, merge: bool = False) -> None:
        if designs != self.saved:
            self._session.edit(description, self._holding(designs), merge)

    def _show(self, comparison: DesignComparison) -> None:
        self.comparison = comparison
        self.results_changed.emit()

    def _finish(self, problem: str) -> None:
        if problem:
            self.problem = problem
            self.results_changed.emit()


def _lost_sessions(before: Programme, after: Programme) -> str:
    lost = len(before.core_contacts) - len(after.core_contacts)
    if lost > 0 and after.days < before.days:
        return f"Removed {count(lost, 'session')} that would come after the end."
    return ""


def _new_unit(before: Project, after: Project) -> str:
    if before.settings.budget is None or after.settings.budget is not None:
        return ""
    unit = "visits" if after.programme.counts_visits else "money"
    return f"The budget is now in {unit}, so set it again in the coordinator's workspace."
