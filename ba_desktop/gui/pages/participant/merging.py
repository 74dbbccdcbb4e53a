"""The dialog that merges another record into the one on show."""

from __future__ import annotations

from difflib import SequenceMatcher

from PySide6.QtWidgets import QComboBox, QWidget

from ba_desktop.clinic.editing.merging import merge_conflicts, merge_participants
from ba_desktop.clinic.records.measurements.readings import weights_kg
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.words import count, long_date
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, column, hint, label


class MergeForm(QWidget):
    def __init__(self, project: Project, id: str) -> None:
        super().__init__()
        self._project, self._id = project, id
        self.other, self.kept = QComboBox(maxVisibleItems=16), QComboBox()
        person = project.participant(id)
        others = [other for other in project.participants if other.id != id]
        for other in sorted(others, key=lambda other: -_likeness(person, other)):
            self.other.addItem(other.label, other.id)
        self.records, self.conflicts = hint(), label()
        form = forms.labelled({"The same person as": self.other, "Keep the id": self.kept})
        self.setLayout(
            column(label(person.label, bold=True), form, self.records, self.conflicts, STRETCH)
        )
        self.setMinimumSize(520, 300)
        self.other.currentIndexChanged.connect(self._offer_ids)
        self.kept.currentIndexChanged.connect(self._explain)
        self._offer_ids()

    @property
    def ids(self) -> tuple[str, str]:
        """The one that is kept, and the other."""
        this, other = self._id, self.other.currentData()
        return (this, other) if self.kept.currentData() == this else (other, this)

    def _offer_ids(self) -> None:
        project, ids = self._project, (self._id, self.other.currentData())
        self.kept.clear()
        for id in sorted(ids, key=lambda id: _standing(project, id), reverse=True):
            self.kept.addItem(id, id)
        self.records.setText("\n".join(_summary(project, id) for id in ids))
        self._explain()

    def _explain(self) -> None:
        if not self.kept.count():
            return
        conflicts = merge_conflicts(self._project, *self.ids) or ["Nothing conflicts."]
        joined = "Their logs, marks, notes and appointments are joined. Undo parts them again."
        self.conflicts.setText("\n".join([joined, *conflicts]))


def ask_to_merge(parent: QWidget, session: Session, id: str) -> None:
    form = MergeForm(session.project, id)
    if forms.confirm(parent, "Merge two records", form):
        session.record("merge two records", merge_participants(session.project, *form.ids))
        session.select(form.ids[0])


def _likeness(first: Participant, other: Participant) -> float:
    pairs = [(first.id, other.id), (first.name or first.id, other.name or other.id)]
    return max(SequenceMatcher(None, a.casefold(), b.casefold()).ratio() for a, b in pairs)


def _standing(project: Project, id: str) -> tuple[int, float]:
    """A misspelt id is in fewer accepted plans, and looks less like everyone else's."""
    plans = sum(id in plan.visits or id in plan.goals for plan in project.accepted)
    return plans, sum(
        SequenceMatcher(None, id, person.id).ratio() for person in project.participants
    )


def _summary(project: Project, id: str) -> str:
    if not (weights := weights_kg(project, id)):
        return f"{id} has no weigh-ins."
    day, text = max(weights), project.settings.weight_unit.text
    number = count(len(weights), "weigh-in")
    return f"{id} has {number}, the last {text(weights[day])} on {long_date(day)}."
