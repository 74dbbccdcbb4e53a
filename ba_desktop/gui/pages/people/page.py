"""The headline figures, the list of people and the chart of their weights."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QButtonGroup

from ba_desktop.clinic.assessment import FirstForecast
from ba_desktop.clinic.progress.status import Status
from ba_desktop.clinic.progress.triage import Standing, triage
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.gui.pages.people.headline import Headline
from ba_desktop.gui.pages.people.notices import ProjectNotices
from ba_desktop.gui.pages.people.paths import MOST_LINES, PathsChart, WeightPath
from ba_desktop.gui.pages.people.roster import RosterTable
from ba_desktop.gui.pages.shared.group_chooser import GroupChooser
from ba_desktop.gui.pages.shared.looks import STATUS_LOOKS
from ba_desktop.gui.pages.shared.page import ResultsPage, search_box, side_by_side
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import STRETCH, Button, Card, Grow, hint, row
from ba_desktop.gui.widgets.chart import chart_card
from ba_desktop.gui.widgets.theme import Tone


class _Filter(NamedTuple):
    lets_through: Callable[[Standing], bool]
    icon: str = ""
    tone: Tone = Tone.NEUTRAL


def _with_status(wanted: Status) -> _Filter:
    return _Filter(lambda standing: standing.status is wanted, *STATUS_LOOKS[wanted])


_FILTERS = {
    "All": _Filter(lambda standing: True),
    "Safety flag": _Filter(lambda standing: standing.is_flagged, "flag", Tone.DANGER),
    **{
        str(status): _with_status(status)
        for status in (Status.AT_RISK, Status.NO_RECENT_DATA, Status.LEFT, Status.ON_TRACK)
    },
    str(Status.REACHED): _Filter(
        lambda standing: standing.has_reached, *STATUS_LOOKS[Status.REACHED]
    ),
}


class PeoplePage(ResultsPage):
    title = "People"
    question = "How is everyone doing, and who needs attention?"

    def __init__(self, session: Session) -> None:
        super().__init__(session, "people", "You will see here who is on track and who needs you.")
        self.headline, self.warnings = Headline(), ProjectNotices(session)
        self.group = GroupChooser()
        self.search = self._search = search_box()
        for field in (self.group, self._search):  # They give way when every filter is on show.
            field.setMinimumWidth(100)
        self.table, self.chart = RosterTable(), PathsChart()
        self._standings: tuple[Standing, ...] = ()
        self._triaged: Schedule | None = None
        self._arriving: dict[str, WeightPath] = {}
        self._redraw = QTimer(self, singleShot=True, interval=200)

        self.filters, self._group = dict[str, Button](), QButtonGroup(self)
        for name, (_, icon, tone) in _FILTERS.items():
            self.filters[name] = chip = Button(name, self._list, "chip", icon, tone)
            chip.setCheckable(True)
            self._group.addButton(chip)
        self.filters["All"].setChecked(True)

        self._plot = chart_card("Weight", self.chart)
        self._shown = hint()
        self._plot.body.addWidget(self._shown)
        roster = Card("", self.table)
        roster.body.setContentsMargins(8, 4, 4, 6)
        tools = row(*self.filters.values(), STRETCH, self.group, Grow(self._search, 100), gap=6)
        self.lay_out(self.headline, self.warnings, tools, side_by_side(roster, self._plot, 0.24))

        self.group.activated.connect(self._list)
        session.replaced.connect(self.group.show_everyone)
        self._search.textChanged.connect(self._list)
        self._search.returnPressed.connect(self._open_first)
        self._redraw.timeout.connect(self._draw_arrivals)
        self._listed: list[Standing] = []
        self._chart_due = QTimer(self, singleShot=True, interval=120)
        self._chart_due.timeout.connect(self._draw_listed)
        self.table.opened.connect(lambda standing: self.open_participant(standing.outlook.id))
        self.table.selectionModel().currentRowChanged.connect(self._select)
        self.chart.picked.connect(session.select)
        session.selection_changed.connect(self._follow_selection)
        session.replaced.connect(self._search.clear)
        session.replaced.connect(self.filters["All"].click)
        session.planner.partial.connect(self._add_trajectory)
        after_any_result = Qt.ConnectionType.QueuedConnection
        session.planner.busy_changed.connect(self._forget_arrivals, after_any_result)

    def show_results(self, schedule: Schedule) -> None:
        if schedule is not self._triaged:
            if self._arriving:  # The chart shows those, and can wait until the list is painted.
                self._chart_due.start()
            self._arriving = {}
            self._standings, self._triaged = triage(schedule), schedule
        self.headline.show_schedule(schedule, self._standings)
        self.warnings.show_schedule(schedule)
        self.group.show_groups(outlook.case for outlook in schedule.outlooks)
        self._list()

    def _list(self) -> None:
        if self.session.schedule is None:
            return
        members = [
            standing for standing in self._standings if self.group.includes(standing.outlook.case)
        ]
        for name, chip in self.filters.items():
            number = sum(map(_FILTERS[name].lets_through, members))
            chip.setText(f"{name}  {number:,}")
            chip.setVisible(number > 0 or chip.isChecked())
        wanted = next(_FILTERS[name] for name, chip in self.filters.items() if chip.isChecked())
        listed = list(filter(wanted.lets_through, members))
        if words := self._search.text():
            listed = [
                standing for standing in listed if standing.outlook.case.participant.matches(words)
            ]
        self.table.placeholder = "Nobody matches."
        self.table.show_people(self.session.project, listed)
        self._listed = listed
        if not self._chart_due.isActive():
            self._draw_listed()

    def _draw_listed(self) -> None:
        drawable = [standing.outlook for standing in self._listed if standing.outlook.forecast]
        drawn = drawable[:: max(ceil(len(drawable) / MOST_LINES), 1)]
        self._draw([path for outlook in drawn if (path := _path(outlook))], len(drawable))
        self._follow_selection()

    def _draw(self, paths: list[WeightPath], out_of: int) -> None:
        self.chart.show_paths(paths, self.session.project.programme.target_percent)
        self._count_shown(out_of)

    def _count_shown(self, out_of: int) -> None:
        shown = len(self.chart.paths)
        self._shown.setText(f"Showing {shown:,} of {out_of:,} people.")
        self._shown.setVisible(shown < out_of)

    def _select(self) -> None:
        if standing := self.table.current_item:
            self.session.select(standing.outlook.id)

    def _follow_selection(self) -> None:
        schedule, id = self.session.schedule, self.session.selected_id
        if not self.isVisible():
            self.invalidate()
        elif schedule and id in schedule.by_id:
            self.chart.highlight(_path(schedule.by_id[id]))
            self.table.choose(lambda standing: standing.outlook.id == id)

    def _open_first(self) -> None:
        if self.table.rows.items:
            self.open_participant(self.table.rows.items[0].outlook.id)

    def _add_trajectory(self, arrived: FirstForecast) -> None:
        self._arriving[arrived.case.participant.id] = WeightPath(
            arrived.case, arrived.share_of_baseline
        )
        if not self._redraw.isActive():
            self._redraw.start()

    def _draw_arrivals(self) -> None:
        if not (self._arriving and self.isVisible()):
            return
        first = list(islice(self._arriving.values(), MOST_LINES))
        if self.empty.isVisible():
            self._show_waiting()
            self._redraw.start()  # Both at once would stall the window.
        elif first == self.chart.paths:  # The chart is full, and drawing competes with planning.
            self._count_shown(len(self._arriving))
        else:
            self._draw(first, len(self._arriving))

    def _show_waiting(self) -> None:
        """The first forecasts are in, and nothing else yet."""
        self._draw([], 0)
        self.show_content()
        self.warnings.say("")
        self.headline.show_nothing()
        for name, chip in self.filters.items():
            chip.setText(name)
        self.table.placeholder = "The roster appears once everyone has a forecast."
        self.table.show_people(self.session.project, [])

    def _forget_arrivals(self) -> None:
        """If the run was cancelled, the chart goes back to the schedule that still stands."""
        if self._arriving:
            self._arriving = {}
            self.invalidate()


def _path(outlook: Outlook) -> WeightPath | None:
    if outlook.forecast and outlook.baseline_kg:
        return WeightPath(outlook.case, outlook.forecast.kg / outlook.baseline_kg)
    return None
