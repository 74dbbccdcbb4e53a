"""One person's charts, the reasons for their plan, and their records."""

from __future__ import annotations

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.explanations.reasons import reasons
from ba_desktop.clinic.progress.concerns import concerns
from ba_desktop.clinic.progress.status import status
from ba_desktop.clinic.progress.weight_change import last_weigh_in, lost_percent
from ba_desktop.clinic.safety import caution_text, safety_text
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import count, long_date, percent, short_date, signed
from ba_desktop.gui.pages.participant.details import ask_details
from ba_desktop.gui.pages.participant.merging import ask_to_merge
from ba_desktop.gui.pages.participant.person_charts import draw_steps, draw_weight
from ba_desktop.gui.pages.participant.records import ContactsPanel, NotesPanel, WeighInsPanel
from ba_desktop.gui.pages.participant.statuses import ask_statuses, status_text
from ba_desktop.gui.pages.participant.what_if import WhatIfPanel
from ba_desktop.gui.pages.shared.looks import STATUS_LOOKS
from ba_desktop.gui.pages.shared.page import ResultsPage, side_by_side
from ba_desktop.gui.pages.shared.person_chooser import PersonChooser
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import (
    GAP,
    Banner,
    Button,
    Card,
    Glyph,
    Grow,
    column,
    hint,
    holder,
    label,
    row,
    set_tone,
)
from ba_desktop.gui.widgets.chart import Chart, chart_card
from ba_desktop.gui.widgets.tabs import tabbed
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.contact_words import core_word


class ParticipantPage(ResultsPage):
    title = "Participant"
    question = "Where is this person heading, and why this plan?"

    def __init__(self, session: Session) -> None:
        super().__init__(session, "person", "You will see here where each person is heading.")
        self.chooser = PersonChooser(session)
        self._glyph, self.status = Glyph("info", size=16), label(bold=True, wrap=False)
        self.facts = hint()
        self.details_button = Button("Details…", self._edit_details, icon="pencil")
        self.status_button = Button("Status…", self._edit_statuses)
        self.status_button.setToolTip("Away, pregnant, on weight-loss medication or withdrawn")
        self.withdraw_button = Button("Withdraw", self._withdraw)
        self.merge_button = Button("Merge…", self._merge)
        self.merge_button.setToolTip("Join this record with another of the same person")
        self.flags = Banner()
        self.caution = label(tone=Tone.WARNING)
        self.weight_chart, self.step_chart = Chart("Weight"), Chart("Steps and goals")
        self.chance, self.outcome = label("", 2.2, bold=True, wrap=False), hint()
        self.reasons = label()
        self.what_if = WhatIfPanel(session)
        self.visits, self.weigh_ins = ContactsPanel(session), WeighInsPanel(session)
        self.notes = NotesPanel(session)
        panels = {
            "What if": self.what_if,
            "Attendance": self.visits,
            "Weigh-ins": self.weigh_ins,
            "Notes": self.notes,
        }
        for panel in panels.values():
            panel.setContentsMargins(0, 8, 0, 0)
        self.tabs = tabbed("What if, and records", panels)

        standing = row(self._glyph, self.status, gap=5)
        buttons = row(
            self.details_button, self.status_button, self.merge_button, self.withdraw_button
        )
        top = row(self.chooser, standing, Grow(self.facts), buttons, gap=14)
        self._steps = chart_card("Steps", self.step_chart)
        self.next_goal = hint(wrap=False)
        self._steps.header.addWidget(self.next_goal)
        charts = column(
            Grow(chart_card("Weight", self.weight_chart), 9), Grow(self._steps, 5), gap=GAP
        )
        headline = row(self.chance, Grow(self.outcome), gap=12)
        records = Card("", self.tabs)
        records.body.setContentsMargins(12, 4, 12, 8)
        aside = column(Card("", headline, self.caution, self.reasons), Grow(records), gap=GAP)
        self.lay_out(top, self.flags, side_by_side(holder(charts), holder(aside), 0.32))
        session.selection_changed.connect(self.invalidate)
        self.what_if.changed.connect(self._draw)

    @property
    def outlook(self) -> Outlook:
        assert self.session.schedule is not None
        return self.session.schedule.by_id[self.chooser.id]

    def show_results(self, schedule: Schedule) -> None:
        self.chooser.show_people(schedule)
        outlook = self.outlook
        standing = status(outlook, schedule)
        icon, tone = STATUS_LOOKS[standing]
        self._glyph.show_icon(icon, tone)
        self.status.setText(standing)
        set_tone(self.status, tone)
        self.facts.setText(_facts(schedule, outlook))
        withdrawn = self.session.project.participant(outlook.id).withdrawn
        self.withdraw_button.setText("Bring back" if withdrawn else "Withdraw")
        self.merge_button.setEnabled(len(schedule.outlooks) > 1)
        self._show_flags(schedule, outlook)
        self.chance.setText(percent(outlook.forecast.chance) if outlook.forecast else "–")
        self.outcome.setText(_outcome(schedule, outlook))
        self.reasons.setText(" ".join(reasons(schedule, outlook.id)))
        goals = (f"Goal from {short_date(g.start)}: {g.steps:,} a day" for g in outlook.goals)
        self.next_goal.setText(next(goals, ""))
        self.what_if.show_person(schedule, outlook)
        for panel in (self.visits, self.weigh_ins, self.notes):
            panel.show_person(outlook)
        self._draw()

    def _show_flags(self, schedule: Schedule, outlook: Outlook) -> None:
        said = [f"{concern.text}." for concern in concerns(outlook, schedule)]
        if unsafe := safety_text(outlook.flags):
            said.insert(0, f"{unsafe} Please have a clinician look.")
        if outlook.case.left_out_kg or outlook.case.queried_baseline_kg:
            said.append("A weight is queried. Correct or confirm it under Weigh-ins.")
        tone = Tone.DANGER if unsafe else Tone.WARNING if said else Tone.INFO
        self.flags.say(" ".join([*said, status_text(outlook.case.participant)]).strip(), tone)
        self.caution.setText(caution_text(outlook.flags))
        self.caution.setVisible(bool(self.caution.text()))

    def _merge(self) -> None:
        ask_to_merge(self, self.session, self.outlook.id)

    def _draw(self) -> None:
        schedule, outlook = self.session.schedule, self.outlook
        assert schedule is not None
        draw_weight(self.weight_chart, schedule, outlook, self.what_if.tried)
        draw_steps(self.step_chart, schedule, outlook, self.what_if.tried)
        self._steps.setVisible(bool(outlook.case.history and outlook.case.history.has_steps))

    def _edit_details(self) -> None:
        outlook = self.outlook
        if changes := ask_details(self, self.session.project, outlook.case):
            own_fields = changes.pop("own_fields", {})
            changed = self.session.project.with_participant(outlook.id, **changes)
            changed = person_edits.set_own_fields(changed, outlook.id, own_fields)
            self.session.record("change a participant's details", changed)

    def _edit_statuses(self) -> None:
        ask_statuses(self, self.session, self.outlook.id)

    def _withdraw(self) -> None:
        project, id = self.session.project, self.outlook.id
        leaving = not project.participant(id).withdrawn
        description = "withdraw a participant" if leaving else "bring a participant back"
        self.session.record(description, person_edits.withdraw(project, id, leaving))


def _facts(schedule: Schedule, outlook: Outlook) -> str:
    case, last, lost = outlook.case, last_weigh_in(outlook), lost_percent(outlook)
    group = ", ".join(filter(None, (case.class_name, case.coach and f"with {case.coach}")))
    if not (case.start and last and outlook.baseline_kg and lost is not None):
        return group
    programme, text = schedule.project.programme, schedule.project.settings.weight_unit.text
    came, offered = case.core_attendance
    attended = f"Came to {came} of {count(offered, core_word(programme))}" if offered else ""
    weights = (
        f"{text(outlook.baseline_kg)} on {long_date(case.start)}, "
        f"{text(last[1])} on {short_date(last[0])} ({signed(-lost)}%)"
    )
    return "\n".join(filter(None, (weights, ". ".join(filter(None, (group, attended))))))


def _outcome(schedule: Schedule, outlook: Outlook) -> str:
    settings, ahead = schedule.project.settings, outlook.forecast
    if ahead is None:
        return "No forecast"
    unit, end = settings.weight_unit, long_date(outlook.case.date_of(settings.programme.days))
    return (
        f"chance of reaching {settings.programme.target_percent:g}% by {end}\n"
        f"Likely range {unit.from_kg(ahead.low_kg[-1]):.1f} to {unit.text(ahead.high_kg[-1])}"
    )
