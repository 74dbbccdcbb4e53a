"""The grid of contacts, the buttons that change it, and what the latest plan changed."""

from __future__ import annotations

from datetime import date

from PySide6.QtCore import QModelIndex, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from ba_desktop.clinic.appointments.plan_changes import changed_goals, visit_changes
from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.summary.staff_load import StaffLoad, staff_loads
from ba_desktop.core.words import count, long_date
from ba_desktop.gui.pages.schedule.grid import Grid, paint_visit
from ba_desktop.gui.pages.shared.group_chooser import GroupChooser
from ba_desktop.gui.pages.shared.looks import VISIT_LOOKS
from ba_desktop.gui.pages.shared.page import ResultsPage, search_box, side_by_side
from ba_desktop.gui.pages.shared.visit_actions import VisitActions
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import STRETCH, Card, Grow, column, hint, holder, row
from ba_desktop.gui.widgets.forms import drop_down
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.tabs import tabbed
from ba_desktop.gui.widgets.theme import colours
from ba_desktop.programme.contact_words import plural_words
from ba_desktop.report.columns import Cell, Column
from ba_desktop.report.formats import TENTHS, WHOLE

_PAST_WEEKS_SHOWN = 2
_HISTORY = (
    Column(
        "Accepted",
        lambda plan: Cell(
            long_date(plan.accepted_on), tip=f"On data up to {long_date(plan.as_of)}"
        ),
    ),
    Column("Extra", lambda plan: sum(map(len, plan.visits.values())), 4, "Calls and visits", WHOLE),
    Column("At target", lambda plan: plan.expected_successes, 4, "As then forecast", TENTHS),
)


class SchedulePage(ResultsPage):
    title = "Schedule"
    question = "Who comes when?"

    def __init__(self, session: Session) -> None:
        super().__init__(session, "calendar", "You will see here who comes in which week.")
        self.grid = Grid()
        self.commands = VisitActions(self.grid, session)
        self.search = self._search = search_box()
        self.classes, self.kinds_key = GroupChooser(), hint()
        self.loads = drop_down("Staff time to show above each week", letters=26)
        self.keep = QCheckBox()
        self.keep.setToolTip(
            "Untick to let this plan move them too. It is ticked again on accepting."
        )
        self.summary, self.changes = hint(), Table("What changed", sortable=False)
        self.changes.horizontalHeader().hide()
        self.changes.wrap_rows()
        self.history = Table("Accepted plans", sortable=False)
        self.history.placeholder = "Each plan that you accept is kept here."
        self._scrolled_for: date | None = None

        changed = holder(column(self.summary, self.changes))
        changed.setContentsMargins(0, 8, 0, 0)
        tabs = tabbed("Changes and history", {"What changed": changed, "History": self.history})
        aside = Card("", tabs, self.keep)
        aside.body.setContentsMargins(12, 4, 12, 12)
        key = row(
            *(row(_Swatch(visit), hint(visit, wrap=False), gap=5) for visit in VISIT_LOOKS),
            STRETCH,
            gap=14,
        )
        self.kinds_key.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        above = row(
            self.classes, hint("Above each week:", wrap=False), self.loads, Grow(self.kinds_key)
        )
        main = Card("", above, self.grid, key)
        main.body.setContentsMargins(10, 10, 8, 10)
        advice = hint("Choose a week, or drag a call or visit.")
        tools = row(*self.commands.buttons.values(), Grow(advice), self._search, gap=6)
        advice.setContentsMargins(8, 0, 0, 0)
        self.lay_out(tools, side_by_side(main, aside, 0.24))

        self._search.textChanged.connect(self.invalidate)
        session.replaced.connect(self._search.clear)
        self.keep.clicked.connect(session.keep_appointments)
        self.grid.selectionModel().selectionChanged.connect(self._aim)
        self.classes.activated.connect(self.invalidate)
        self.loads.activated.connect(self.invalidate)
        self.grid.dragged.connect(self.commands.move)
        self.grid.doubleClicked.connect(self._toggle_pin)
        self.grid.verticalHeader().sectionDoubleClicked.connect(
            lambda place: self.open_participant(self.grid.weeks.people[place].id)
        )
        self.changes.opened.connect(lambda change: self.open_participant(change.id))

    def show_results(self, schedule: Schedule) -> None:
        session, weeks = self.session, self.grid.weeks
        scrolled = self.grid.horizontalScrollBar().value()
        weeks.fill(schedule, session.project, self._listed(schedule), self._chosen_load(schedule))
        self.grid.fit_columns()
        initials = dict.fromkeys(f"{text}: {kind}" for (_, kind), text in weeks.initials.items())
        self.kinds_key.setText("   ".join(initials))
        if self._scrolled_for != schedule.as_of:
            self._scrolled_for = schedule.as_of
            past = sum(map(weeks.is_past, range(len(weeks.mondays))))
            scrolled = past - _PAST_WEEKS_SHOWN * (1 + weeks.has_core)
        self.grid.scroll_to_week(scrolled)
        self._aim()
        keep_days = session.project.settings.keep_days
        self.keep.setText(f"Keep the next {count(keep_days, 'day')} as booked")
        self.keep.setChecked(session.keeps_appointments)
        self.keep.setVisible(bool(session.project.accepted and keep_days))
        self.history.fill(_HISTORY, session.project.accepted[::-1])
        self._show_changes(schedule)

    def _listed(self, schedule: Schedule) -> list[Outlook]:
        """Those who match the chosen group and the search, with the earliest class first."""
        self.classes.show_groups(outlook.case for outlook in schedule.outlooks)
        order = {name: (group.start, name) for name, group in schedule.timetable.classes.items()}
        people = (
            outlook
            for outlook in schedule.outlooks
            if self.classes.includes(outlook.case)
            and outlook.case.participant.matches(self._search.text())
        )
        return sorted(people, key=lambda outlook: order.get(outlook.case.class_name, (date.max,)))

    def _chosen_load(self, schedule: Schedule) -> StaffLoad:
        loads = staff_loads(schedule)
        titles = [load.title for load in loads]
        if titles != [self.loads.itemText(place) for place in range(self.loads.count())]:
            chosen = self.loads.currentText() if self.loads.currentIndex() > 0 else ""
            self.loads.clear()
            self.loads.addItems(titles)
            self.loads.setCurrentText(chosen)
        return loads[self.loads.currentIndex()]

    def _show_changes(self, schedule: Schedule) -> None:
        session = self.session
        accepted = session.project.accepted[-1] if session.project.accepted else None
        before = accepted.visits if accepted else session.earlier_visits
        changes = visit_changes(before, schedule) if before is not None and session.has_plan else []
        programme = schedule.project.programme
        extras = plural_words(programme, programme.extra_kinds)
        moved = f"{extras} change for {count(len(changes), 'person', 'people')}"
        moved = moved if changes else f"the {extras} do not change"
        if not session.has_plan:
            summary = "There is no plan yet."
        elif accepted and session.is_accepted:
            summary = f"Nothing. This is the plan accepted on {long_date(accepted.accepted_on)}."
        elif accepted:
            goals = len(changed_goals(accepted, schedule))
            summary = f"Since the plan accepted on {long_date(accepted.accepted_on)}, {moved}"
            summary += f", and the next step goal changes for {goals:,}." if goals else "."
        elif before is not None:
            summary = f"Since the last draft, {moved}."
        else:
            summary = "This is a first draft. What later plans change will be listed here."
        self.summary.setText(summary)
        who = Column("Who", lambda change: schedule.by_id[change.id].case.participant.label, 9)
        self.changes.fill([who, Column("Change", str)], changes)

    def _aim(self) -> None:
        slots = self.grid.slots
        self.commands.aim_at(slots)
        if len(slots) == 1 and self.grid.hasFocus():
            self.session.select(slots[0].id)

    def _toggle_pin(self, index: QModelIndex) -> None:
        slot = self.grid.weeks.slot(index.row(), index.column())
        pinned = slot is not None and slot.visit is Visit.PINNED
        self.commands.actions["Clear" if pinned else "Book"].trigger()


class _Swatch(QWidget):
    def __init__(self, visit: Visit) -> None:
        super().__init__()
        self._visit = visit
        self.setFixedSize(21, 19)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            chip = QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
            paint_visit(painter, chip, self._visit, "", colours())
