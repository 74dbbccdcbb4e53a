"""The main window: the sidebar, the bar at the top, the current page and the notices above it."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtGui import QCloseEvent, QGuiApplication, QIcon
from PySide6.QtWidgets import QMainWindow

from ba_desktop.clinic.records.designs import SavedDesigns
from ba_desktop.core.bundled import RESOURCES
from ba_desktop.core.words import count, listing, long_date
from ba_desktop.gui.exporting import ExportActions
from ba_desktop.gui.file_actions import FileActions, new_project
from ba_desktop.gui.pages.shared.page import Page
from ba_desktop.gui.preferences import preferences, remembered_choice
from ba_desktop.gui.session import Session
from ba_desktop.gui.shell import page_list
from ba_desktop.gui.shell.help import GUIDE, Guide
from ba_desktop.gui.shell.menus import add_menus
from ba_desktop.gui.shell.page_list import GROUP_OF, Workspace, first_page, page_class
from ba_desktop.gui.shell.page_stack import PageStack
from ba_desktop.gui.shell.plan_bar import PlanBar
from ba_desktop.gui.shell.sidebar import Sidebar
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import Banner, Button, Grow, column, hint, holder, row
from ba_desktop.gui.widgets.theme import Appearance, Tone, apply_theme
from ba_desktop.gui.worker import Worker

_FIRST_SIZE, _TITLE_BAR = QSize(1366, 800), QSize(0, 32)
_APPEARANCE, _WORKSPACE = "window/appearance", "window/workspace"


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.appearance = remembered_choice(_APPEARANCE, Appearance.SYSTEM)
        self.workspace = remembered_choice(_WORKSPACE, Workspace.COORDINATOR)
        self._last_pages = {workspace: first_page(workspace) for workspace in Workspace}
        apply_theme(self.appearance)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.session = session = Session(self, new_project())
        self.files = FileActions(self, session)
        self.exports = ExportActions(self, session)
        self.plan_bar = PlanBar(session, self.files.import_logs, self.exports.exports)
        self.guide: Guide | None = None
        self.pages = PageStack(list(GROUP_OF), self._make_page)
        self.sidebar = Sidebar(self.windowIcon())

        self.stale = Banner(Button("Plan now", self.plan_bar.plan, "quiet"))
        self.read_only = Banner(Button("Save a copy…", self.files.save_as, "quiet"))
        self._notices = holder(notices := column(self.read_only, self.stale, gap=6))
        notices.setContentsMargins(16, 10, 16, 0)
        main = column(self.plan_bar, self._notices, Grow(self.pages), gap=0)
        self.setCentralWidget(holder(row(self.sidebar, main, gap=0)))
        self.summary = hint(wrap=False)
        self.summary.setContentsMargins(10, 0, 0, 0)
        self.statusBar().addWidget(self.summary)
        self.statusBar().setSizeGripEnabled(False)
        add_menus(self.menuBar(), self)

        self.sidebar.workspace_chosen.connect(self.show_workspace)
        self.sidebar.page_chosen.connect(self.go_to)
        self.plan_bar.page_chosen.connect(self.go_to)
        self.files.loaded.connect(self._show_loaded)
        session.refused.connect(lambda message: dialogs.tell(self, message))
        for signal in (session.changed, session.planner.busy_changed, self.files.changed):
            signal.connect(self._refresh)
        session.undo_stack.cleanChanged.connect(self._refresh)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)
        self._restore_geometry()
        self.go_to("Welcome")
        self.pages.setFocus()

    @property
    def _shows_plan_controls(self) -> bool:
        is_coordinating = self.workspace is Workspace.COORDINATOR
        return is_coordinating and self.page.title not in page_list.WITHOUT_PLAN_CONTROLS

    def go_to(self, title: str) -> None:
        """Show a page, and switch to its workspace if it belongs to the other one."""
        group = GROUP_OF[title]
        if group.workspace:
            self._last_pages[group.workspace] = title
            if group.workspace is not self.workspace:
                self.workspace = group.workspace
                preferences().setValue(_WORKSPACE, self.workspace.name)
        self.page = self.pages[title]
        self.pages.setCurrentWidget(self.page)
        self.sidebar.show_place(self.workspace, group)
        self.plan_bar.show_page(title, self.page.question, self._shows_plan_controls)
        self._refresh()

    def show_workspace(self, workspace: Workspace) -> None:
        """Return to the page that was last open in it."""
        self.go_to(self._last_pages[workspace])

    def switch_workspace(self) -> None:
        self.show_workspace(next(other for other in Workspace if other is not self.workspace))

    def find_participant(self) -> None:
        if self.page.search is None:
            self.go_to("People")
        if search := self.page.search:
            search.setFocus()
            search.selectAll()

    def show_guide(self, page: Path = GUIDE) -> None:
        self.guide = self.guide or Guide(self)
        if Path(self.guide.pages.source().toLocalFile()) != page:
            self.guide.pages.open(page)
        self.guide.show()
        self.guide.raise_()

    def set_appearance(self, appearance: Appearance) -> None:
        self.appearance = appearance
        preferences().setValue(_APPEARANCE, appearance.name)
        apply_theme(appearance)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.close())
        if event.isAccepted():
            if self.isVisible():
                preferences().setValue("window/geometry", self.saveGeometry())
                self.pages.remember_layout()
            self.exports.stop()
            self.pages.stop()
            for worker in self.session.findChildren(Worker):
                worker.stop()

    def _follow_system(self) -> None:
        apply_theme(self.appearance)

    def _make_page(self, title: str) -> Page:
        arguments: list[object] = [self.session]
        if title == "Welcome":
            arguments += [self.files, self.show_guide]
        elif GROUP_OF[title].workspace is Workspace.DESIGNER:
            arguments.append(self.files)
        page: Page = page_class(title)(*arguments)
        page.wants_page.connect(self.go_to)
        page.wants_import.connect(self.files.import_logs)
        page.wants_plan.connect(self.plan_bar.plan)
        return page

    def _show_loaded(self, was_import: bool) -> None:
        project = self.session.project
        if was_import:
            self.go_to("People")
        elif project.designs != SavedDesigns() and not project.participants:
            self.go_to(first_page(Workspace.DESIGNER))
        else:
            self.go_to(first_page(self.workspace))
        self.session.update()

    def _refresh(self) -> None:
        session = self.session
        self.setWindowTitle(f"{self.files.title}[*] - BA Desktop")
        self.setWindowModified(not session.undo_stack.isClean())
        self.summary.setText(_summary(session))
        self.read_only.say(self.files.read_only_reason, Tone.WARNING)
        if session.planner.busy or not (session.is_stale and self._shows_plan_controls):
            self.stale.say("")
        elif session.has_plan:
            changed = listing(session.changed_since_plan)
            self.stale.say(f"This plan is out of date after changes to {changed}.", Tone.WARNING)
        else:
            self.stale.say(
                "There is no plan yet, so these forecasts assume no extra calls or visits. Check "
                "the programme in the designer's workspace, set the budget above, then plan."
            )
        self._notices.setVisible(not (self.stale.isHidden() and self.read_only.isHidden()))

    def _restore_geometry(self) -> None:
        geometry = preferences().value("window/geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() - _TITLE_BAR))


def _summary(session: Session) -> str:
    schedule = session.schedule
    if schedule is None:
        return ""
    if not session.has_plan:
        state = "No plan yet"
    elif session.is_stale:
        state = "Plan out of date"
    else:
        state = "Plan accepted" if session.is_accepted else "Draft plan"
    people = count(len(schedule.outlooks), "participant")
    return f"{state}  ·  {people}  ·  Data up to {long_date(schedule.as_of)}"
