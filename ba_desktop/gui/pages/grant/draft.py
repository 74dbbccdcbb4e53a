"""The project's grant: its edits, and its forecast as that is worked out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from ba_desktop.core.task import Task
from ba_desktop.design.brief import DesignBrief
from ba_desktop.grant.forecast import GrantForecast, forecast_grant
from ba_desktop.grant.reports.proposal import key_figures
from ba_desktop.grant.terms import Grant
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.session import Session
from ba_desktop.gui.worker import Worker
from ba_desktop.programme.programme import Programme
from ba_desktop.report.document import KeyFigure, Section

Keys = tuple[str | int, ...]
"""The way to a value in a grant, such as ("payers", 0, "share")."""
Terms = tuple[Grant, Programme, DesignBrief]
View = Callable[[GrantForecast], Sequence[Section]]


class GrantResults(NamedTuple):
    figures: Sequence[KeyFigure]
    warnings: list[str]
    view: View
    sections: Sequence[Section]


class GrantDraft(QObject):
    results_changed = Signal()

    def __init__(self, session: Session, drafts: DesignDrafts) -> None:
        super().__init__(drafts)
        self._session, self._drafts = session, drafts
        self.results: GrantResults | None = None
        """The latest, which may be from just before the last edit."""
        self.problem = ""
        """Why the grant cannot be forecast."""
        self._asked: tuple[Terms | None, View] | None = None
        self.worker = Worker(self)
        self.worker.finished.connect(self._show)
        self.worker.refused.connect(lambda error: self._show(None, str(error)))
        session.replaced.connect(self._forget)

    @property
    def grant(self) -> Grant | None:
        return self._session.project.designs.grant

    @property
    def terms(self) -> Terms | None:
        """The arguments of `forecast_grant`."""
        return (self.grant, self._drafts.programme, self._drafts.brief) if self.grant else None

    def value(self, keys: Keys) -> Any:
        """None if the grant has no such part."""
        found: Any = self.grant
        for key in keys:
            if isinstance(key, str):
                found = getattr(found, key, None)
            else:
                found = found[key] if found and key < len(found) else None
        return found

    def change(self, description: str, keys: Keys, value: Any, merge: bool = False) -> None:
        """Set one value, as a step that can be undone, or say why it cannot be set."""
        if self.value(keys[:-1]) is None:  # A field that was being typed in has been removed.
            return
        with self._session.explaining_refusals():
            self._drafts.edit_grant(description, _changed(self.grant, keys, value), merge)

    def work_out(self, view: View) -> None:
        """Start on the forecast and this view of it, unless they were already asked for."""
        terms = self.terms
        if (terms, view) == self._asked:
            return
        if terms is None:
            self._forget()
            return
        self._asked, self.problem = (terms, view), ""

        def job(task: Task) -> GrantResults:
            task.check()
            forecast = forecast_grant(*terms)
            task.check()
            figures = key_figures(forecast).figures
            return GrantResults(figures, forecast.warnings, view, view(forecast))

        self.worker.start(job)

    def _forget(self) -> None:
        self._asked = None
        self.worker.cancel()
        self._show(None)

    def _show(self, results: GrantResults | None, problem: str = "") -> None:
        self.results, self.problem = results, problem
        self.results_changed.emit()


def _changed(part: Any, keys: Keys, value: Any) -> Any:
    if not keys:
        return value
    key, rest = keys[0], keys[1:]
    if isinstance(key, str):
        return part.changed(**{key: _changed(getattr(part, key), rest, value)})
    return (*part[:key], _changed(part[key], rest, value), *part[key + 1 :])
