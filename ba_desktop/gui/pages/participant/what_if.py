"""Try another number of visits or another goal, and see the forecast move."""

from __future__ import annotations

from math import ceil

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.explanations.what_if import WhatIf, most_visits, what_if
from ba_desktop.clinic.safety import caution_text, safety_text
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import listing, percent, points, short_date
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import (
    STRETCH,
    Button,
    column,
    equal_row,
    hint,
    holder,
    label,
    row,
    set_tone,
)
from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.forms import NumberField
from ba_desktop.gui.widgets.theme import Tone, colours, faded
from ba_desktop.programme.contact_words import counted_kinds, plural_words
from ba_desktop.programme.programme import Programme

_GOAL_STEP = 500
_MOST_BARS = 12


class WhatIfPanel(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: tuple[Schedule, Outlook] | None = None
        self._is_running = False
        self.tried: WhatIf | None = None
        self.visits = NumberField("More visits", 0, 0)
        self.goal = NumberField("Daily step goal", 1000, 50_000, step=_GOAL_STEP, none="As planned")
        self.goal.setGroupSeparatorShown(True)
        self.result, self.detail = label(bold=True), hint()
        self.pin_button = Button("Book these", self._pin, icon="pin")
        self.reset_button = Button("Back to the plan", self._reset, "quiet")
        self.chances = Chart("Chance with each number of visits", dated=False)
        self.chances.getAxis("left").setWidth(48)
        self.chances.setMinimumHeight(60)
        self._caption = hint()
        self._goal_part = holder(column(hint(self.goal.accessibleName()), self.goal, gap=2))
        form = equal_row(holder(column(self._caption, self.visits, gap=2)), self._goal_part)
        buttons = row(self.pin_button, self.reset_button, STRETCH)
        self.setLayout(column(form, self.result, self.detail, self.chances, buttons, gap=6))
        self.visits.valueChanged.connect(self._try)
        self.goal.valueChanged.connect(self._try)
        self.chances.pressed.connect(self.visits.setValue)

    def show_person(self, schedule: Schedule, outlook: Outlook) -> None:
        if self._shown and self._shown[1] is outlook:
            self._shown = schedule, outlook
            self._work_out()
            return
        self._shown = schedule, outlook
        settings, history = schedule.project.settings, outlook.case.history
        self._is_running = running = bool(
            outlook.forecast and history and history.today < settings.programme.days
        )
        self.setEnabled(running)
        self._goal_part.setVisible(bool(history and history.has_steps))
        self._caption.setText(f"Extra {_extras_words(settings.programme)}")
        self.visits.setAccessibleName(self._caption.text())
        with QSignalBlocker(self.visits), QSignalBlocker(self.goal):
            self.visits.setMaximum(most_visits(schedule, outlook.id) if running else 0)
            self.goal.setMaximum(settings.programme.goal_cap_steps)
        self.goal.starts_at = next(iter(outlook.plan.weekly_goal_steps), 6000)
        self._show_plan(outlook)

    def _show_plan(self, outlook: Outlook) -> None:
        self.visits.show_number(len(outlook.extras))
        self.goal.show_number(None)
        self._work_out()

    def _reset(self) -> None:
        if self._shown:
            self._show_plan(self._shown[1])
            self.changed.emit()

    def _try(self) -> None:
        self._work_out()
        self.changed.emit()

    def _work_out(self) -> None:
        assert self._shown is not None
        schedule, outlook = self._shown
        visits, goal, planned = round(self.visits.value()), self.goal.number, outlook.forecast
        differs = planned is not None and (visits != len(outlook.extras) or goal is not None)
        steps = None if goal is None else round(goal)
        self.tried = what_if(schedule, outlook.id, visits, steps) if differs else None
        self.reset_button.setEnabled(differs)
        self.pin_button.setEnabled(visits > len(outlook.extras) and not self._session.is_stale)
        self.result.setVisible(differs)
        self._draw_chances(schedule, outlook, visits, steps)
        if self.tried is None or planned is None:
            set_tone(self.detail, Tone.NEUTRAL)
            self.detail.setText(
                "Try a change to see the forecast move. The plan stays."
                if self._is_running
                else "There is no forecast to try changes on."
            )
            return
        ahead, unit = self.tried.forecast, schedule.project.settings.weight_unit
        direction = "up" if ahead.chance >= planned.chance else "down"
        moved = f"{direction} {points(ahead.chance, planned.chance)}"
        self.result.setText(f"Chance {percent(ahead.chance)}: {moved}")
        programme, flags = schedule.project.programme, self.tried.flags
        kinds = counted_kinds(programme, (contact.kind for contact in self.tried.plan.extras))
        dates = listing([short_date(day) for day in self.tried.visits], most=3)
        said = [
            f"Ends at about {unit.text(ahead.kg[-1])}.",
            safety_text(flags),
            caution_text(flags),
        ]
        self.detail.setText(" ".join(filter(None, [*said, dates and f"{kinds}: {dates}."])))
        set_tone(self.detail, Tone.WARNING if flags else Tone.NEUTRAL)

    def _draw_chances(
        self, schedule: Schedule, outlook: Outlook, visits: int, goal_steps: int | None
    ) -> None:
        theme, chart = colours(), self.chances
        if not self._is_running:
            chart.say("")
            return
        most = round(self.visits.maximum())
        stride = max(ceil(most / _MOST_BARS), 1)  # Each bar takes a forecast.
        counts = sorted({*range(most, 0, -stride), 0})
        chances = {
            n: what_if(schedule, outlook.id, n, goal_steps).forecast.chance
            for n in {*counts, visits}
        }
        chart.reset("Chance (%)")
        chart.bars(counts, [100 * chances[n] for n in counts], faded(theme.blue, 0.3))
        chart.bars([visits], [100 * chances[visits]], theme.purple if self.tried else theme.blue)
        chart.getAxis("bottom").setTicks([[(n, str(n)) for n in counts]])
        chart.setRange(xRange=(-0.6 * stride, most + 0.6 * stride), yRange=(0, 108), padding=0)

        def describe(x: float, y: float) -> str:
            nearest = min(chances, key=lambda n: abs(n - x))
            return f"With {nearest} more: {percent(chances[nearest])}"

        chart.read_out = describe

    def _pin(self) -> None:
        assert self._shown is not None
        assert self.tried is not None
        project = self._session.project
        for day, contact in zip(self.tried.visits, self.tried.plan.extras, strict=True):
            project = person_edits.pin_visit(project, self._shown[1].id, day, contact.kind)
        self._session.adjust(f"book {_extras_words(project.programme)}", project)


def _extras_words(programme: Programme) -> str:
    return plural_words(programme, programme.extra_kinds)
