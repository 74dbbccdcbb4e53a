"""The commands that book, move and mark the chosen sessions, calls and visits, on any page."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial, reduce
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.appointments.states import Visit, state_word
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.editing.class_edits import mark_contact
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.words import weekday_date
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import Button, key_action
from ba_desktop.programme.contact_words import common_word
from ba_desktop.programme.programme import Programme

PLANNED = Visit.PROPOSED, Visit.BOOKED, Visit.PINNED
_KIND = "Type…"


@dataclass(frozen=True)
class Slot:
    """A session, call or visit, or a free place for one."""

    id: str
    day: date
    visit: Visit | None
    span: tuple[date, ...] = ()
    """The other days that forbidding or clearing it covers."""
    kind: str = ""
    """Empty for a free place."""
    core: bool = False


class _Command(NamedTuple):
    key: str
    icon: str
    tip: str
    applies: Callable[[Slot], bool]
    run: Callable[[Sequence[Slot]], None]


class VisitActions(QObject):
    """Their shortcuts and context menu belong to `view`."""

    def __init__(self, view: QWidget, session: Session) -> None:
        super().__init__(view)
        self._view, self._session = view, session
        self._slots: Sequence[Slot] = ()
        held, missed = partial(self._mark, True), partial(self._mark, False)
        self._commands = {
            "Book": _Command("B", "pin", "Keep it in every plan", self._may_pin, self._pin),
            "Move…": _Command("V", "right", "Choose another day", self._may_move, self._move),
            "Not available": _Command(
                "N", "barred", "They cannot come", self._may_forbid, self._forbid
            ),
            "Attended": _Command("A", "tick", "It took place", self._may_hold, held),
            "Missed": _Command("M", "cross", "They did not come", self._may_miss, missed),
            "Clear": _Command("Del", "undo", "Take your mark off", self._is_by_hand, self._clear),
            _KIND: _Command(
                "T", "pencil", "Book it as another type", self._may_retype, self._retype
            ),
        }
        self.actions: dict[str, QAction] = {}
        self.buttons: dict[str, Button] = {}
        for text, command in self._commands.items():
            self._add(text, command)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def aim_at(self, slots: Sequence[Slot]) -> None:
        """Free places are ignored if any slot is taken, so that a whole week can be chosen."""
        taken = [slot for slot in slots if slot.visit not in (None, Visit.FORBIDDEN)]
        self._slots = taken or slots
        words = {state_word(Visit.HELD, self._programme, slot.kind) for slot in self._slots}
        for control in (self.actions["Attended"], self.buttons["Attended"]):
            control.setText("Reached" if words == {"Reached"} else "Attended")
        for control in (self.actions[_KIND], self.buttons[_KIND]):
            control.setVisible(len(self._programme.extra_kinds) > 1)
        for text, command in self._commands.items():
            self.actions[text].setEnabled(any(map(command.applies, self._slots)))

    def move(self, slot: Slot, day: date) -> None:
        moved = person_edits.move_visit(
            self._session.project, slot.id, slot.day, day, slot.kind or None
        )
        self._session.adjust(f"move a {self._word([slot])}", moved)

    def _add(self, text: str, command: _Command) -> None:
        def run() -> None:
            command.run(list(filter(command.applies, self._slots)))

        self.actions[text] = action = key_action(self._view, text, command.key, run)
        self.buttons[text] = button = Button(text, action.trigger, icon=command.icon)
        button.setToolTip(f"{command.tip} ({command.key})")
        action.enabledChanged.connect(button.setEnabled)
        action.setEnabled(False)

    @property
    def _as_of(self) -> date:
        return self._session.as_of or date.min

    @property
    def _programme(self) -> Programme:
        return self._session.project.programme

    def _word(self, slots: Sequence[Slot]) -> str:
        programme = self._programme
        kinds = {slot.kind for slot in slots} & programme.contacts.keys()
        return common_word(programme, kinds or programme.extra_kinds)

    def _may_pin(self, slot: Slot) -> bool:
        is_open = slot.visit not in (Visit.PINNED, Visit.HELD, Visit.MISSED)
        return slot.day > self._as_of and is_open and self._may_be_extra(slot)

    def _may_be_extra(self, slot: Slot) -> bool:
        return not slot.core and bool(self._programme.extra_kinds)

    def _may_retype(self, slot: Slot) -> bool:
        return slot.visit in PLANNED and self._may_be_extra(slot)

    def _may_move(self, slot: Slot) -> bool:
        """A class's session is moved for everyone, on This week or Classes."""
        is_shared = slot.core and self._programme.is_group(slot.kind)
        return len(self._slots) == 1 and slot.visit in (*PLANNED, Visit.UNMARKED) and not is_shared

    def _may_forbid(self, slot: Slot) -> bool:
        return slot.day > self._as_of and slot.visit in (None, *PLANNED)

    def _may_hold(self, slot: Slot) -> bool:
        return self._may_mark(slot) and slot.visit is not Visit.HELD

    def _may_miss(self, slot: Slot) -> bool:
        return self._may_mark(slot) and slot.visit not in (None, Visit.MISSED, Visit.FORBIDDEN)

    def _may_mark(self, slot: Slot) -> bool:
        """Marking several at once leaves alone those that are already marked."""
        today = max(self._as_of, self._session.today)
        is_open = slot.visit in (*PLANNED, Visit.UNMARKED)
        return slot.day <= today and (is_open or len(self._slots) == 1)

    def _is_by_hand(self, slot: Slot) -> bool:
        person = self._session.project.roster.get(slot.id)
        return bool(person and slot.day in (*person.pinned, *person.forbidden, *person.attendance))

    def _edited(self, edit: Callable[[Project, Slot], Project], slots: Sequence[Slot]) -> Project:
        return reduce(edit, slots, self._session.project)

    def _filled_in(self, slots: Sequence[Slot], kinds: Sequence[str], title: str) -> Sequence[Slot]:
        """Ask for the kind of those that have none, if there is a choice. Empty if cancelled."""
        if len(kinds) < 2 or all(slot.kind for slot in slots):
            return slots
        first = slots[0]
        is_future = first.day > self._as_of
        days = sorted(
            {first.day, *(other for other in first.span if (other > self._as_of) == is_future)}
        )
        kind, day = forms.drop_down("Type", kinds), forms.drop_down("Day", map(weekday_date, days))
        day.setCurrentIndex(days.index(first.day))
        form = forms.labelled({"Type": kind, "Day": day} if len(slots) == 1 else {"Type": kind})
        if not forms.confirm(self._view, title, form):
            return ()
        if len(slots) == 1:
            slots = [replace(first, day=days[day.currentIndex()])]
        return [replace(slot, kind=slot.kind or kind.currentText()) for slot in slots]

    def _pin(self, slots: Sequence[Slot]) -> None:
        def pin(project: Project, slot: Slot) -> Project:
            return person_edits.pin_visit(project, slot.id, slot.day, slot.kind or None)

        if slots := self._filled_in(slots, self._programme.extra_kinds, "Book a call or visit"):
            self._session.adjust(f"book a {self._word(slots)}", self._edited(pin, slots))

    def _retype(self, slots: Sequence[Slot]) -> None:
        self._pin([replace(slot, kind="", span=()) for slot in slots])

    def _move(self, slots: Sequence[Slot]) -> None:
        (slot,), word = slots, self._word(slots)
        question = f"Move the {word} of {weekday_date(slot.day)} to:"
        suggested, earliest = slot.day + timedelta(7), self._as_of + timedelta(1)
        if day := forms.ask_date(self._view, f"Move a {word}", question, suggested, earliest):
            self.move(slot, day)

    def _forbid(self, slots: Sequence[Slot]) -> None:
        def forbid(project: Project, slot: Slot) -> Project:
            ahead = (day for day in slot.span if day > self._as_of)
            return person_edits.forbid_visit(project, slot.id, slot.day, *ahead)

        self._session.adjust("mark someone as not available", self._edited(forbid, slots))

    def _mark(self, held: bool, slots: Sequence[Slot]) -> None:
        schedule, kinds = self._session.schedule, list(self._programme.contacts)

        def mark(project: Project, slot: Slot) -> Project:
            if schedule is None or len(kinds) == 1:
                return person_edits.mark_visit(project, slot.id, slot.day, held)
            return mark_contact(project, schedule.by_id[slot.id].case, slot.day, slot.kind, held)

        if slots := self._filled_in(slots, kinds, "Record what took place"):
            description = f"mark a {self._word(slots)} {'attended' if held else 'missed'}"
            self._session.record(description, self._edited(mark, slots))

    def _clear(self, slots: Sequence[Slot]) -> None:
        def clear(project: Project, slot: Slot) -> Project:
            if slot.day in project.participant(slot.id).attendance:
                return person_edits.mark_visit(project, slot.id, slot.day, held=None)
            return person_edits.release_visit(project, slot.id, slot.day, *slot.span)

        self._session.record("clear a mark", self._edited(clear, slots))
