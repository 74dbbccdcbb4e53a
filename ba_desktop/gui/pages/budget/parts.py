"""Where this plan's budget goes, and why any of it is left unused."""

from __future__ import annotations

from PySide6.QtGui import QBrush, QColor
from PySide6.QtWidgets import QCheckBox

from ba_desktop.clinic.attendance.class_register import stray_class_warning
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.budget_parts import bar_caption, budget_lines
from ba_desktop.gui.pages.shared.budget_bar import BudgetBar, colour_of
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import Card, Grow, hint, row
from ba_desktop.gui.widgets.legend import Legend, LegendEntry


class PartsCard(Card):
    def __init__(self, session: Session) -> None:
        self.bar, self.key, self.reason = BudgetBar(12), Legend(), hint()
        self._session, self.enrolment_is_over = session, QCheckBox("Enrolment is over")
        self.enrolment_is_over.setToolTip("Releases what is kept for people who are not enrolled")
        self.enrolment_is_over.clicked.connect(self._end_enrolment)
        super().__init__("", self.bar, self.key, row(Grow(self.reason), self.enrolment_is_over))
        self.body.setSpacing(4)
        self.body.setContentsMargins(14, 10, 14, 8)

    def show_plan(self, schedule: Schedule) -> None:
        self.bar.show_plan(schedule)
        lines = budget_lines(schedule).items()
        self.key.show_entries(
            [LegendEntry(line, brush=QBrush(QColor(colour_of(part)))) for part, line in lines]
        )
        stray = stray_class_warning(schedule.project, schedule.timetable)
        reasons = bar_caption(schedule), self.bar.unused_reason, stray
        self.reason.setText(" ".join(filter(None, reasons)))
        self.reason.setVisible(any(reasons))
        promise = self._session.project.promise
        self.enrolment_is_over.setVisible(promise is not None)
        self.enrolment_is_over.setChecked(bool(promise and promise.enrolment_is_over))

    def _end_enrolment(self, is_over: bool) -> None:
        project = self._session.project
        assert project.promise is not None
        changes = {"promise": project.promise.changed(enrolment_is_over=is_over)}
        self._session.adjust("say whether enrolment is over", project.model_copy(update=changes))
