"""The main window: a list of pages, the plan bar and the menus."""

from __future__ import annotations

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent, QIcon, QKeySequence
from PySide6.QtWidgets import QGridLayout, QListWidget, QMainWindow, QStackedWidget, QWidget

from ba_desktop.files.bundled import RESOURCES
from ba_desktop.gui import dialogs
from ba_desktop.gui.file_actions import FileActions
from ba_desktop.gui.pages.cohort import CohortPage
from ba_desktop.gui.pages.page import Page
from ba_desktop.gui.pages.participant import ParticipantPage
from ba_desktop.gui.pages.schedule import SchedulePage
from ba_desktop.gui.pages.welcome import WelcomePage
from ba_desktop.gui.plan_bar import PlanBar
from ba_desktop.gui.session import Session
from ba_desktop.gui.theme import apply_theme

Keys = QKeySequence.StandardKey


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        apply_theme()
        self.session = session = Session(self)
        self.files = FileActions(self, session)
        self.plan_bar = PlanBar(session)
        pages = [
            WelcomePage(session, self.files),
            CohortPage(session),
            ParticipantPage(session),
            SchedulePage(session),
        ]
        self.pages: dict[str, Page] = {page.title: page for page in pages}
        self._navigation, self._stack = QListWidget(), QStackedWidget()
        self._navigation.setAccessibleName("Pages")
        self._navigation.setFixedWidth(130)
        for row, page in enumerate(pages):
            self._navigation.addItem(page.title)
            self._navigation.item(row).setSizeHint(QSize(100, 38))
            self._stack.addWidget(page)
            page.wants_page.connect(self.go_to)
        self._navigation.currentRowChanged.connect(self._stack.setCurrentIndex)

        self.setCentralWidget(QWidget())
        grid = QGridLayout(self.centralWidget())
        grid.addWidget(self._navigation, 0, 0, 2, 1)
        grid.addWidget(self.plan_bar, 0, 1)
        grid.addWidget(self._stack, 1, 1)
        self._add_menus()

        self.plan_bar.export_button.clicked.connect(self.files.export_schedule)
        self.files.loaded.connect(self._show_loaded)
        session.planner.refused.connect(lambda error: dialogs.tell(self, str(error)))
        session.changed.connect(self._show_title)
        session.undo_stack.cleanChanged.connect(self._show_title)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.resize(1280, 700)
        self._show_title()
        self.go_to("Welcome")

    def go_to(self, title: str) -> None:
        self._navigation.setCurrentRow(list(self.pages).index(title))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_discard())
        if event.isAccepted():
            self.session.planner.stop()

    def _add_menus(self) -> None:
        files, undo_stack = self.files, self.session.undo_stack
        menu = self.menuBar().addMenu("&File")
        menu.addAction("&New", Keys.New, files.new)
        menu.addAction("&Open…", Keys.Open, files.open)
        menu.addAction("&Save", Keys.Save, files.save)
        menu.addAction("Save &as…", Keys.SaveAs, files.save_as)
        menu.addSeparator()
        menu.addAction("&Import logs…", QKeySequence("Ctrl+I"), files.import_logs)
        menu.addAction("Save a blank &template…", files.save_template)
        menu.addAction("&Export to Excel…", QKeySequence("Ctrl+E"), files.export_schedule)
        menu.addSeparator()
        menu.addAction("&Quit", Keys.Quit, self.close)
        menu = self.menuBar().addMenu("&Edit")
        for action, keys in (
            (undo_stack.createUndoAction(self), Keys.Undo),
            (undo_stack.createRedoAction(self), Keys.Redo),
        ):
            action.setShortcuts(keys)
            menu.addAction(action)

    def _show_loaded(self) -> None:
        self.go_to("Cohort")
        if self.session.project.settings.visit_budget is not None:
            self.session.plan()

    def _show_title(self) -> None:
        session = self.session
        name = session.path.stem if session.path else session.project.name or "New project"
        self.setWindowTitle(f"{name}[*] - BA Desktop")
        self.setWindowModified(not session.undo_stack.isClean())
