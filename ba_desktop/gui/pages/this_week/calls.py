"""The calls that are due, and the buttons and keys that record how each went."""

from __future__ import annotations

from datetime import timedelta
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit

from ba_desktop.clinic.appointments.rebooking import check_rebooking, suggested_day
from ba_desktop.clinic.editing import person_edits, programme_edits
from ba_desktop.clinic.explanations.calls import Call, listed_calls
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.attempts import Attempt, AttemptResult
from ba_desktop.clinic.reports.calls_table import NO_CALLS, call_columns, week_text
from ba_desktop.core.words import count, long_date
from ba_desktop.gui.pages.this_week.call_fields import LetterKeys, NoteField
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs, forms
from ba_desktop.gui.widgets.basic import STRETCH, Banner, Button, Card, hint, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.planning.placing import Shortage

_RESULTS = {
    AttemptResult.REACHED: ("Reached", "R"),
    AttemptResult.VOICEMAIL: ("Voicemail", "V"),
    AttemptResult.NO_ANSWER: ("No answer", "N"),
    AttemptResult.REBOOKED: ("Rebook…", "B"),
    AttemptResult.WANTS_TO_STOP: ("Wants to stop", "S"),
}
"""The button and the key for each."""


class _Recorded(NamedTuple):
    before: Project
    after: Project
    id: str
    text: str


class CallsCard(Card):
    def __init__(self, session: Session) -> None:
        self._session = session
        self.table = Table("Calls and visits due", sortable=False)
        self.table.wrap_rows()
        self.add_rules_button = Button("Add the usual rules", self._add_rules)
        self.plan_button = Button("Plan", session.plan, "primary", "play")
        self.notice = Banner(self.add_rules_button, self.plan_button)
        self.note = NoteField()
        session.replaced.connect(self.note.forget)
        self.phone_button = Button("Phone number…", self._edit_phone, "quiet")
        self._keys = LetterKeys(self.table)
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
        self._last_recorded: _Recorded | None = None
        self.coach.currentIndexChanged.connect(self.refresh)
        self.table.selectionModel().currentRowChanged.connect(self._follow_choice)

    def _result_button(self, result: AttemptResult) -> Button:
        words, key = _RESULTS[result]
        button = Button(words, partial(self._record, result))
        button.setToolTip(f"Or press {key} in the list")
        self._keys.buttons[key] = button
        return button

    def refresh(self) -> None:
        """The chosen person stays chosen. If they have left the list, the next one is.

        Someone whose result has been undone is chosen again.
        """
        session, schedule = self._session, self._session.schedule
        chosen, place = self.table.current_item, self.table.currentIndex().row()
        self._show_coaches()
        calls, coach = self._calls(), self.coach.currentData()
        calls = [call for call in calls if coach in (None, call.case.coach)]
        self.table.fill(call_columns(schedule, session.project) if schedule else [], calls)
        ids = [call.id for call in calls]
        is_same = chosen is not None and chosen.id in ids
        last = self._last_recorded
        if last and last.before is session.project and last.id in ids:
            self._last_recorded = None
            self.table.selectRow(ids.index(last.id))
        elif calls:
            self.table.selectRow(
                ids.index(chosen.id) if is_same else min(max(place, 0), len(ids) - 1)
            )
        self.table.placeholder = NO_CALLS if session.has_plan else ""
        self._show_notice()
        is_recorded = last is not None and last.after is session.project
        span = (
            f"{count(len(calls), 'person', 'people')}, {week_text(schedule)}"
            if schedule and calls
            else ""
        )
        self.recorded.setText(last.text if last and is_recorded else span)
        self.undo_button.setVisible(is_recorded)
        self._follow_choice()

    def _calls(self) -> list[Call]:
        """Without anyone who has been tried since the plan was made, so that they leave at once."""
        schedule, project = self._session.schedule, self._session.project
        if schedule is None:
            return []
        return [
            call
            for call in listed_calls(schedule)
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
        call = self.table.current_item
        for widget in (*self.buttons.values(), self.note, self.phone_button):
            widget.setEnabled(call is not None)
        self.note.show_for(call and self._session.project.participant(call.id))

    def _record(self, result: AttemptResult) -> None:
        session, call, today = self._session, self.table.current_item, self._session.today
        schedule, person = session.schedule, session.project.participant(call.id)
        assert schedule is not None
        note = self.note.text().strip()
        attempt = Attempt(day=today, kind=call.kind, result=result, note=note, planned_for=call.day)
        if result is AttemptResult.REBOOKED:
            question, day = (
                f"Try {person.label} again on:",
                suggested_day(schedule, call.case, today),
            )
            if not (agreed := forms.ask_date(self, "Rebook", question, day, today + timedelta(1))):
                return
            attempt = attempt.changed(rebooked_for=agreed)
        elif result is AttemptResult.WANTS_TO_STOP:
            question = f"Withdraw {person.label} from the programme?"
            if not dialogs.choose(self, question, "Cancel", "Withdraw"):  # Enter presses the first.
                return
        more_money = self._ask_for_money(call) if attempt.was_held else 0
        if more_money is None:
            return

        def edit(project: Project) -> Project:
            project = person_edits.record_attempt(project, call.id, attempt)
            if more_money:
                project = project.with_settings(budget=session.budget + more_money)
            if attempt.rebooked_for:
                check_rebooking(session.as_planned(project), call.id, schedule, today)
            return project

        before = session.project
        session.try_to_record(f"record “{result}” for {person.label}", edit)
        if session.project is not before:
            text = f"{person.name or person.id}: {result.lower()}"
            self._last_recorded = _Recorded(before, session.project, call.id, text)
            self.refresh()
        self.table.setFocus()

    def _ask_for_money(self, call: Call) -> float | None:
        """What to add to the budget for a call that it had no room for. None if they cancel."""
        if call.shortage is not Shortage.MONEY:
            return 0
        programme, agree = self._session.project.programme, "Raise the budget"
        cost = programme.contacts[call.kind].cost
        question = (
            f"There is no money left for this. Raise the budget by {programme.amount_text(cost)}? "
            "If you do not, planning may stop until you free some money."
        )
        answer = dialogs.choose(self, question, agree, "Only record it")
        return None if answer is None else cost if answer == agree else 0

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
