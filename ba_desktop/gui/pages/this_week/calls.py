"""The calls that are due, and the buttons and keys that record how each went."""

from __future__ import annotations

from datetime import timedelta
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit

from ba_desktop.clinic.explanations.calls import Call, calls_due, calls_left_out
from ba_desktop.clinic.records import edits, programme_edits
from ba_desktop.clinic.records.attempts import Attempt, AttemptResult
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.reports.calls_table import NO_CALLS, call_columns, week_text
from ba_desktop.core.words import count, long_date
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, Banner, Button, Card, hint, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone

_RESULTS = {
    AttemptResult.REACHED: ("Reached", "R"),
    AttemptResult.VOICEMAIL: ("Voicemail", "V"),
    AttemptResult.NO_ANSWER: ("No answer", "N"),
    AttemptResult.REBOOKED: ("Rebook…", "B"),
    AttemptResult.WANTS_TO_STOP: ("Wants to stop", "S"),
}
"""The button and the key for each."""


class CallsCard(Card):
    def __init__(self, session: Session) -> None:
        self._session = session
        self.table = Table("Calls and visits due", sortable=False)
        self.table.wrap_rows()
        self.add_rules_button = Button("Add the usual rules", self._add_rules)
        self.plan_button = Button("Plan", session.plan, "primary", "play")
        self.notice = Banner(self.add_rules_button, self.plan_button)
        self.note = QLineEdit(placeholderText="A note to keep with the result (optional)")
        self.note.setAccessibleName("Note")
        self.phone_button = Button("Phone number…", self._edit_phone, "quiet")
        self.buttons = {result: self._result_button(result) for result in _RESULTS}
        self.recorded = hint(wrap=False)
        self.undo_button = Button("Undo", session.undo_stack.undo, "quiet", "undo")
        super().__init__(
            "Calls due",
            self.notice,
            self.table,
            row(self.note, self.phone_button),
            row(*self.buttons.values(), STRETCH, self.undo_button, gap=6),
        )
        self.coach = QComboBox()
        self.coach.setAccessibleName("Coach")
        self.coach.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.header.addWidget(self.recorded)
        self.header.addWidget(self.coach)
        self._last_recorded: tuple[Project, str] | None = None
        self.coach.currentIndexChanged.connect(self.refresh)
        self.table.selectionModel().currentRowChanged.connect(self._follow_choice)

    def _result_button(self, result: AttemptResult) -> Button:
        words, key = _RESULTS[result]
        button = Button(words, partial(self._record, result))
        button.setToolTip(f"Or press {key} in the list")
        shortcut = QShortcut(QKeySequence(key), self.table, autoRepeat=False)
        shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
        shortcut.activated.connect(button.click)
        return button

    def refresh(self) -> None:
        """The chosen person stays chosen. If they have left the list, the next one is."""
        session, schedule = self._session, self._session.schedule
        chosen, place = self.table.current_item, self.table.currentIndex().row()
        self._show_coaches()
        calls, coach = self._calls(), self.coach.currentData()
        calls = [call for call in calls if coach in (None, call.case.coach)]
        self.table.fill(call_columns(schedule, session.project) if schedule else [], calls)
        ids = [call.id for call in calls]
        is_same = chosen is not None and chosen.id in ids
        if calls:
            self.table.selectRow(
                ids.index(chosen.id) if is_same else min(max(place, 0), len(ids) - 1)
            )
        self.table.placeholder = NO_CALLS if session.has_plan else ""
        self._show_notice()
        is_recorded = self._last_recorded and self._last_recorded[0] is session.project
        span = (
            f"{count(len(calls), 'person', 'people')}, {week_text(schedule)}"
            if schedule and calls
            else ""
        )
        self.recorded.setText(
            self._last_recorded[1] if self._last_recorded and is_recorded else span
        )
        self.undo_button.setVisible(bool(is_recorded))
        self._follow_choice()

    def _calls(self) -> list[Call]:
        """Without anyone who has been tried since the plan was made, so that they leave at once."""
        schedule, project = self._session.schedule, self._session.project
        if schedule is None:
            return []
        return [
            call
            for call in (*calls_due(schedule), *calls_left_out(schedule))
            if len(project.participant(call.id).attempts)
            <= len(schedule.project.participant(call.id).attempts)
        ]

    def _show_coaches(self) -> None:
        schedule, chosen = self._session.schedule, self.coach.currentData()
        coaches = sorted({outlook.case.coach for outlook in schedule.outlooks}) if schedule else []
        with QSignalBlocker(self.coach):
            self.coach.clear()
            self.coach.addItem("All coaches", None)
            for coach in coaches:
                self.coach.addItem(coach or "No coach", coach)
            self.coach.setCurrentIndex(coaches.index(chosen) + 1 if chosen in coaches else 0)
        self.coach.setVisible(len(coaches) > 1)

    def _show_notice(self) -> None:
        session, schedule = self._session, self._session.schedule
        programme, is_idle = session.project.programme, not session.planner.busy
        needs_plan = is_idle and session.as_of is not None and (not schedule or session.is_stale)
        lacks_rules = bool(programme.core and programme.extra_kinds) and not programme.follow_up
        text, tone = "", Tone.INFO
        if session.as_of is None:
            text = (
                "Take a register or import your logs, and the people to call will be listed here."
            )
        elif needs_plan and session.has_plan:
            text, tone = "This list is older than your last changes.", Tone.WARNING
        elif needs_plan:
            text = "Check the budget above, and press Plan to see who to call."
        elif lacks_rules:
            text = (
                "This programme has no follow-up rules. The usual ones call anyone who misses two "
                "sessions in a row, starts slowly or regains weight."
            )
        elif schedule and not schedule.is_running_on(session.today):
            text = f"The programme is over. These calls were due after {long_date(schedule.as_of)}."
        self.notice.say(text, tone)
        self.plan_button.setVisible(needs_plan)
        self.add_rules_button.setVisible(
            lacks_rules and session.as_of is not None and not needs_plan
        )

    def _follow_choice(self) -> None:
        for widget in (*self.buttons.values(), self.note, self.phone_button):
            widget.setEnabled(self.table.current_item is not None)

    def _record(self, result: AttemptResult) -> None:
        session, call, today = self._session, self.table.current_item, self._session.today
        person, rebooked_for = session.project.participant(call.id), None
        if result is AttemptResult.REBOOKED:
            tomorrow, question = today + timedelta(1), f"Try {person.label} again on:"
            rebooked_for = forms.ask_date(self, "Rebook", question, tomorrow, tomorrow)
            if rebooked_for is None:
                return
        note, before = self.note.text().strip(), session.project
        attempt = Attempt(day=today, kind=call.kind, result=result, note=note, planned_for=call.day)
        session.try_to_record(
            f"record “{result}” for {person.label}",
            partial(edits.record_attempt, id=call.id, attempt=attempt, rebooked_for=rebooked_for),
        )
        if session.project is not before:
            self._last_recorded = session.project, f"{person.name or person.id}: {result.lower()}"
            self.note.clear()
            self.refresh()
        self.table.setFocus()

    def _edit_phone(self) -> None:
        person = self._session.project.participant(self.table.current_item.id)
        phone, best_time, form = QLineEdit(person.phone), QLineEdit(person.best_time), QFormLayout()
        form.addRow("&Phone", phone)
        form.addRow("&Best time to call", best_time)
        if forms.confirm(self, person.label, form):
            details = {"phone": phone.text().strip(), "best_time": best_time.text().strip()}
            self._session.try_to_record(
                "change a phone number", lambda old: old.with_participant(person.id, **details)
            )

    def _add_rules(self) -> None:
        self._session.try_to_record("add follow-up rules", programme_edits.add_usual_rules)
