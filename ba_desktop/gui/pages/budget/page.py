"""The curve of successes against the budget, with a slider under it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QHideEvent

from ba_desktop.clinic.explanations.other_aim import (
    MOST_PEOPLE,
    MOST_WEIGHT,
    compare_aims,
    other_aim_curve,
)
from ba_desktop.clinic.plan import plan
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.gui.pages.budget.aims import Aims
from ba_desktop.gui.pages.budget.curves import CurveChart
from ba_desktop.gui.pages.budget.figures import Figures
from ba_desktop.gui.pages.budget.movers import mover_columns, movers
from ba_desktop.gui.pages.budget.parts import PartsCard
from ba_desktop.gui.pages.budget.slider import BudgetSlider
from ba_desktop.gui.pages.shared.page import ResultsPage, side_by_side
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import (
    GAP,
    STRETCH,
    Button,
    Card,
    Grow,
    column,
    equal_row,
    holder,
    row,
)
from ba_desktop.gui.widgets.chart import AXIS_WIDTH
from ba_desktop.gui.widgets.progress import JobProgress
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.tabs import tab_bar
from ba_desktop.gui.worker import Worker
from ba_desktop.planning.budget_curve import BudgetCurve
from ba_desktop.programme.aim import Loss

_MOVERS = "Who would get more, or fewer"


class BudgetPage(ResultsPage):
    title = "Budget"
    question = "Where does it go, and what would more buy?"
    needs_plan = True

    def __init__(self, session: Session) -> None:
        super().__init__(session, "curve", "You will see here what each budget would buy.")
        self.worker = Worker(self)
        self.curve: BudgetCurve | None = None
        self._other: BudgetCurve | None = None
        self._schedule: Schedule | None = None
        self._was_accepted = False
        self.figures, self.parts = Figures(), PartsCard(session)
        self.successes = self.figures.successes
        self.views = tab_bar("What the chart shows", ["People at the target", "Weight lost"])
        self.chart = CurveChart()
        self.slider = BudgetSlider()
        self.use_button = Button("Use this budget", self._use, "primary")
        self.movers, self.aims = Table(_MOVERS), Aims(session)

        self._progress = JobProgress(self.worker)

        under = row(self.slider)
        under.setContentsMargins(AXIS_WIDTH, 0, 0, 0)
        tools = row(self.views, STRETCH, self.use_button)
        curves = Card("", tools, self.chart.key, self.chart, under, self._progress)
        aside = column(Grow(Card(_MOVERS, self.movers)), self.aims, gap=GAP)
        main = column(self.parts, Grow(curves), gap=GAP)
        self.lay_out(
            equal_row(*self.figures.cards), side_by_side(holder(main), holder(aside), 0.36)
        )

        self.views.currentChanged.connect(self._draw)
        self.slider.valueChanged.connect(self._show_budget)
        self.chart.pressed.connect(self.slider.move_near)
        self.movers.opened.connect(lambda mover: self.open_participant(mover[0].id))
        self.worker.partial.connect(self._show_curve)
        self.worker.finished.connect(self._show_other)
        self.worker.refused.connect(self._show_refusal)
        self.worker.busy_changed.connect(self._show_cost)
        self._progress.cancel_button.clicked.connect(self._give_up)

    def hideEvent(self, event: QHideEvent) -> None:
        if self.worker.busy and not event.spontaneous():
            self.worker.cancel()
            self._schedule = None
            self.invalidate()

    def show_results(self, schedule: Schedule) -> None:
        self.aims.refresh()
        self.parts.show_plan(schedule)
        self.chart.settings = schedule.project.settings
        accepted = self.session.is_accepted
        same = self._schedule and schedule.allocation is self._schedule.allocation
        if not same or accepted != self._was_accepted:
            self._schedule, self._was_accepted = schedule, accepted
            self.curve = self._other = None
            bound = replace(schedule, project=self.session.as_planned(schedule.project))
            self.worker.start(partial(_both_curves, bound, accepted))
        self._draw()

    def _give_up(self) -> None:
        if self.curve is None:
            self._schedule = None
            self.chart.say("Cancelled. Press Plan to work the curve out again.")

    def _show_refusal(self, error: InputError) -> None:
        if self.curve is None:
            self.chart.say(str(error))

    def _show_curve(self, curve: object) -> None:
        if isinstance(curve, BudgetCurve):
            self.slider.offer(curve.budgets, curve.index(self._planned_budget))
            self.curve = curve
            self._draw()

    def _show_other(self, curve: BudgetCurve) -> None:
        self._other = curve
        self._draw()

    @property
    def _planned_budget(self) -> float:
        return (self._schedule.project.settings.budget or 0) if self._schedule else 0

    @property
    def _aims_at_line(self) -> bool:
        return self._schedule is not None and self._schedule.project.settings.loss is Loss.STEP

    def _draw(self) -> None:
        self.slider.setEnabled(self.curve is not None)
        other_aim = MOST_WEIGHT if self._aims_at_line else MOST_PEOPLE
        if self.curve is None:
            self.chart.say("Working out what each budget would buy…")
            self.use_button.setEnabled(False)
            self.movers.fill(mover_columns(self.chart.settings.programme), [])
            if self._schedule:
                self.figures.show_plan(self._schedule, None)
            return
        draw = self.chart.show_losses if self.views.currentIndex() else self.chart.show_successes
        draw(self.curve, self._other, other_aim)
        self.chart.mark_plan(self._planned_budget)
        if len(self.curve.budgets) == 1:
            self.slider.setEnabled(False)
            self.chart.say("No budget would change this plan: the rules leave nothing to add.")
        self._show_budget()

    def _show_budget(self) -> None:
        curve, schedule = self.curve, self._schedule
        if curve is None or schedule is None:
            return
        at, now = curve.index(self.slider.budget), curve.index(self._planned_budget)
        self.chart.point_at(at)
        if at == now:
            self.figures.show_plan(schedule, curve)
        else:
            self.figures.show_other_budget(schedule, curve, self.slider.budget)
        self.use_button.setEnabled(at != now)
        self.movers.placeholder = "Move the slider to see who would." if at == now else "Nobody."
        moving = [] if at == now else movers(schedule, curve.visits_at(self.slider.budget))
        self.movers.fill(mover_columns(schedule.project.programme), moving)
        self._show_cost()

    def _show_cost(self) -> None:
        if self.curve and self._other:
            pair = (self.curve, self._other) if self._aims_at_line else (self._other, self.curve)
            self.aims.cost.setText(compare_aims(*pair, self.slider.budget))
        else:
            self.aims.cost.setText("Comparing the two aims…" if self.worker.busy else "")

    def _use(self) -> None:
        changed = self.session.project.with_settings(budget=self.slider.budget)
        self.session.adjust("change the budget", changed)


def _both_curves(schedule: Schedule, accepted: bool, task: Task) -> BudgetCurve:
    """The plan's own curve is published first, so that the slider need not wait for the other."""
    if accepted:  # Its nearest visits are now booked, and no other budget may drop them.
        schedule = plan(schedule.project, task, schedule, schedule.first_day)
    task.publish(schedule.budget_curve(task))
    return other_aim_curve(schedule, task)
