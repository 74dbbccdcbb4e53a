"""Pin, move, forbid and mark: what can be done to the chosen visits, on whichever page."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from ba_desktop.clinic import edits
from ba_desktop.clinic.project import Project
from ba_desktop.clinic.visits import Visit
from ba_desktop.clinic.words import weekday_date
from ba_desktop.framework.errors import InputError
from ba_desktop.gui import dialogs, forms
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import Button

PLANNED = Visit.PROPOSED, Visit.BOOKED, Visit.PINNED


@dataclass(frozen=True)
class Slot:
    """A visit, or a place for one."""

    id: str
    day: date
    visit: Visit | None
    span: tuple[date, ...] = ()
    """The other days that forbidding or releasing it covers."""


@dataclass(frozen=True)
class _Command:
    applies: Callable[[Slot], bool]
    icon: str


class VisitActions(QObject):
    """Their shortcuts and context menu belong to `view`."""

    def __init__(self, view: QWidget, session: Session) -> None:
        super().__init__(view)
        self._view, self._session = view, session
        self._slots: Sequence[Slot] = ()
        self._as_of = date.min
        self._commands: dict[QAction, _Command] = {}
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.pin = self._add(
            "Pin", "P", "pin", "Keep this visit in every plan",
            lambda slot: self._is_ahead(slot) and slot.visit not in (Visit.PINNED, Visit.HELD),
            lambda project, slot: edits.pin_visit(project, slot.id, slot.day),
        )  # fmt: skip
        self.move = self._add(
            "Move…", "V", "right", "Move this visit to another day",
            lambda slot: len(self._slots) == 1 and slot.visit in PLANNED,
            self._moved,
        )  # fmt: skip
        self.forbid = self._add(
            "Forbid", "F", "barred", "They cannot come then",
            lambda slot: self._is_ahead(slot) and slot.visit in (None, *PLANNED),
            lambda project, slot: edits.forbid_visit(project, slot.id, slot.day, *slot.span),
        )  # fmt: skip
        self.held = self._add(
            "Held", "H", "tick", "The visit took place",
            lambda slot: self._has_come(slot) and slot.visit is not Visit.HELD,
            lambda project, slot: edits.mark_visit(project, slot.id, slot.day, held=True),
        )  # fmt: skip
        self.missed = self._add(
            "Missed", "M", "cross", "They did not come",
            lambda slot: self._has_come(slot) and slot.visit not in (None, Visit.MISSED),
            lambda project, slot: edits.mark_visit(project, slot.id, slot.day, held=False),
        )  # fmt: skip
        self.clear = self._add(
            "Clear", "Del", "undo", "Take back what was set by hand",
            self._is_by_hand,
            _cleared,
        )  # fmt: skip

    def aim_at(self, slots: Sequence[Slot]) -> None:
        """Among several, empty slots are passed over: a whole week can be chosen at once."""
        self._as_of = self._session.project.as_of or date.min
        self._slots = [slot for slot in slots if slot.visit] or slots
        for action, command in self._commands.items():
            action.setEnabled(any(map(command.applies, self._slots)))

    def buttons(self) -> list[Button]:
        return [self._button(action, command.icon) for action, command in self._commands.items()]

    def adjust(self, description: str, edit: Callable[[Project], Project]) -> None:
        try:
            project = edit(self._session.project)
        except InputError as error:
            dialogs.tell(self._view, str(error))
            return
        if project is not self._session.project:
            self._session.adjust(description, project)

    def _add(
        self,
        text: str,
        key: str,
        icon: str,
        tip: str,
        applies: Callable[[Slot], bool],
        edit: Callable[[Project, Slot], Project],
    ) -> QAction:
        def edit_all(project: Project) -> Project:
            for slot in filter(applies, self._slots):
                project = edit(project, slot)
            return project

        action = QAction(text, self, enabled=False, toolTip=f"{tip} ({key})")
        action.setShortcut(QKeySequence(key))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: self.adjust(f"“{text.rstrip('…')}”", edit_all))
        self._view.addAction(action)
        self._commands[action] = _Command(applies, icon)
        return action

    def _button(self, action: QAction, icon: str) -> Button:
        button = Button(action.text(), action.trigger, icon=icon)
        button.setToolTip(action.toolTip())
        button.setEnabled(action.isEnabled())
        action.enabledChanged.connect(button.setEnabled)
        return button

    def _is_ahead(self, slot: Slot) -> bool:
        return slot.day > self._as_of

    def _has_come(self, slot: Slot) -> bool:
        return slot.day <= max(self._as_of, date.today())

    def _is_by_hand(self, slot: Slot) -> bool:
        person = self._session.project.roster.get(slot.id)
        return bool(person and slot.day in (*person.pinned, *person.forbidden, *person.attendance))

    def _moved(self, project: Project, slot: Slot) -> Project:
        question = f"Move the visit of {weekday_date(slot.day)} to:"
        suggested, earliest = slot.day + timedelta(7), self._as_of + timedelta(1)
        day = forms.ask_date(self._view, "Move a visit", question, suggested, earliest)
        return edits.move_visit(project, slot.id, slot.day, day) if day else project


def _cleared(project: Project, slot: Slot) -> Project:
    if slot.day in project.participant(slot.id).attendance:
        return edits.mark_visit(project, slot.id, slot.day, held=None)
    return edits.release_visit(project, slot.id, slot.day, *slot.span)
