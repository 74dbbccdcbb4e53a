"""What every page has in common."""

from __future__ import annotations

from typing import ClassVar

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QSplitter, QStackedLayout, QVBoxLayout, QWidget

from ba_desktop.clinic.schedule import Schedule
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import GAP, Button, EmptyState, Part, column, holder
from ba_desktop.gui.widgets.icons import icon
from ba_desktop.gui.widgets.theme import LIGHT, colours
from ba_desktop.gui.worker import Worker


class Page(QWidget):
    """A view of the session. A hidden page is not redrawn until it is next shown.

    The window shows the page's `title` and `question` above it.
    """

    title: ClassVar[str]
    question: ClassVar[str] = ""
    search: QLineEdit | None = None
    """Where Find goes."""
    wants_page = Signal(str)
    wants_import = Signal()
    wants_plan = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._outdated, self._theme = True, colours()
        session.changed.connect(self.invalidate)

    def lay_out(self, *parts: Part) -> None:
        """From top to bottom, within the page's margins. The last part takes the spare room."""
        self.setLayout(layout := _last_growing(*parts))
        layout.setContentsMargins(16, GAP, 16, 14)

    def refresh(self) -> None:
        """Show the session as it is now, in the theme as it is now."""

    def stop(self) -> None:
        """End any work of the page's own, because the window is closing."""
        for worker in self.findChildren(Worker):
            worker.stop()

    def invalidate(self) -> None:
        self._outdated = not self.isVisible()
        if not self._outdated:
            self.refresh()

    def open_participant(self, id: str) -> None:
        self.session.select(id)
        self.wants_page.emit("Participant")

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._outdated:
            self._outdated = False
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self._theme is not colours():
            self._theme = colours()
            QTimer.singleShot(0, self, self.invalidate)


class ResultsPage(Page):
    """A page that shows a schedule, or else says how to get one."""

    needs_plan: ClassVar[bool] = False
    """Whether a forecast alone leaves the page empty."""

    def __init__(self, session: Session, icon: str, promise: str) -> None:
        """`promise` is a sentence on what the page will show."""
        super().__init__(session)
        self._promise = promise
        self._import = Button("Import logs…", self.wants_import.emit, "primary", "import")
        self._plan = Button("Plan", self.wants_plan.emit, "primary", "play")
        self.empty = EmptyState(icon, "", "", self._import, self._plan)
        self.empty.setParent(self)  # The layout shows it at once, and it would flash as a window.
        self._faces = QStackedLayout()
        self._faces.addWidget(self.empty)
        # Queued, so that a result arrives first and the page is drawn only once.
        session.planner.busy_changed.connect(self._show_busy, Qt.ConnectionType.QueuedConnection)

    def lay_out(self, *parts: Part) -> None:
        self._faces.addWidget(holder(_last_growing(*parts)))
        super().lay_out(self._faces)

    def show_results(self, schedule: Schedule) -> None:
        raise NotImplementedError

    def show_content(self) -> None:
        self._faces.setCurrentIndex(1)

    def refresh(self) -> None:
        session, schedule = self.session, self.session.schedule
        if schedule and schedule.outlooks and (session.has_plan or not self.needs_plan):
            self.show_content()
            self.show_results(schedule)
            return
        if session.as_of is None:
            self.show_empty("No logs yet", f"Import your participants' logs. {self._promise}")
        elif session.planner.busy:
            self.show_empty("Working on it", self._promise)
        else:
            self.show_empty("No plan yet", f"Set the budget and press Plan. {self._promise}")
            self._plan.show()

    def show_empty(self, title: str, text: str) -> None:
        self._import.setVisible(self.session.as_of is None)
        self._plan.hide()
        self.empty.say(title, text)
        self._faces.setCurrentIndex(0)

    def _show_busy(self) -> None:
        if self._faces.currentIndex() == 0 or self.session.schedule is None:
            self.invalidate()


def _last_growing(*parts: Part) -> QVBoxLayout:
    layout = column(*parts, gap=GAP)
    layout.setStretch(len(parts) - 1, 1)
    return layout


def side_by_side(main: QWidget, aside: QWidget, aside_share: float) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=GAP)
    splitter.addWidget(main)
    splitter.addWidget(aside)
    splitter.setSizes([round(10_000 * share) for share in (1 - aside_share, aside_share)])
    return splitter


def search_box() -> QLineEdit:
    box = QLineEdit(placeholderText="Search by name or id", clearButtonEnabled=True)
    box.setAccessibleName("Search participants")
    box.addAction(icon("search", LIGHT.grey), QLineEdit.ActionPosition.LeadingPosition)
    box.setFixedWidth(box.fontMetrics().horizontalAdvance(box.placeholderText()) + 76)
    return box
