"""The window's menus and their shortcuts."""

from __future__ import annotations

from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QDialog, QMenu, QMenuBar

from ba_desktop.core.bundled import DOCS
from ba_desktop.gui.exporting import ExportActions
from ba_desktop.gui.file_actions import FileActions
from ba_desktop.gui.session import Session
from ba_desktop.gui.shell.help import About
from ba_desktop.gui.shell.page_list import GROUPS
from ba_desktop.gui.shell.plan_bar import PlanBar
from ba_desktop.gui.shell.sidebar import SWITCH_KEY
from ba_desktop.gui.shell.unexpected import show_log_folder
from ba_desktop.gui.widgets.basic import commit_typing
from ba_desktop.gui.widgets.theme import Appearance

Keys = QKeySequence.StandardKey
DESIGNERS_GUIDE = DOCS / "designing.md"


class Commands(Protocol):
    """What the menus need of the main window."""

    session: Session
    files: FileActions
    exports: ExportActions
    plan_bar: PlanBar
    appearance: Appearance

    def close(self) -> bool: ...
    def go_to(self, title: str) -> None: ...
    def switch_workspace(self) -> None: ...
    def find_participant(self) -> None: ...
    def set_appearance(self, appearance: Appearance) -> None: ...
    def show_guide(self, page: Path = ...) -> None: ...


def add_menus(bar: QMenuBar, window: Commands) -> None:
    typing_first = _TypingFirst(bar)
    for action in window.exports.exports:
        action.installEventFilter(typing_first)
    for title, fill in (
        ("&File", _file),
        ("&Edit", _edit),
        ("&View", _view),
        ("&Plan", _plan),
        ("&Help", _help),
    ):
        fill(menu := bar.addMenu(title), window)
        menu.aboutToShow.connect(commit_typing)
        for action in menu.actions():
            action.installEventFilter(typing_first)


class _TypingFirst(QObject):
    """Ctrl+S must save the number that is still being typed."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Shortcut:
            commit_typing()
        return False


def _file(menu: QMenu, window: Commands) -> None:
    window.files.fill_menu(menu)
    menu.addAction(window.exports.import_workbook)
    menu.addSeparator()
    menu.addMenu("&Export").addActions(window.exports.exports)
    menu.addSeparator()
    leave = menu.addAction("&Quit", QKeySequence("Ctrl+Q"), window.close)
    leave.setMenuRole(QAction.MenuRole.QuitRole)


def _edit(menu: QMenu, window: Commands) -> None:
    edits = window.session.undo_stack
    for action, keys in (
        (edits.createUndoAction(menu, "&Undo"), Keys.Undo),
        (edits.createRedoAction(menu, "&Redo"), Keys.Redo),
    ):
        action.setShortcuts(keys)
        menu.addAction(action)
    menu.addSeparator()
    menu.addAction("&Find a participant", Keys.Find, window.find_participant)


def _view(menu: QMenu, window: Commands) -> None:
    roles = QAction.MenuRole
    menu.addAction("Switch &workspace", QKeySequence(SWITCH_KEY), window.switch_workspace)
    menu.addAction("&Next tab", QKeySequence("Ctrl+PgDown"), window.plan_bar.show_next_tab)
    for _, groups in groupby(GROUPS, lambda group: group.workspace):
        menu.addSeparator()
        for group in groups:
            go = partial(window.go_to, group.pages[0])
            action = menu.addAction(group.title, QKeySequence(group.keys), go)
            action.setMenuRole(roles.PreferencesRole if group.title == "Settings" else roles.NoRole)
    menu.addSeparator()
    choices, appearances = menu.addMenu("&Appearance"), QActionGroup(menu)
    for appearance in Appearance:
        action = choices.addAction(appearance, partial(window.set_appearance, appearance))
        action.setCheckable(True)
        action.setChecked(appearance is window.appearance)
        appearances.addAction(action)


def _plan(menu: QMenu, window: Commands) -> None:
    bar, planner = window.plan_bar, window.session.planner
    mirrored: dict[QAction, QAbstractButton] = {
        menu.addAction("&Plan", QKeySequence("F5"), bar.plan_button.click): bar.plan_button,
        menu.addAction("&Accept plan", bar.accept_button.click): bar.accept_button,
    }
    cancel = menu.addAction("&Cancel planning", QKeySequence("Ctrl+."), planner.cancel)

    def refresh() -> None:
        cancel.setEnabled(planner.busy)
        for action, button in mirrored.items():
            action.setEnabled(button.isEnabled())

    window.session.changed.connect(refresh)
    planner.busy_changed.connect(refresh)
    refresh()


def _help(menu: QMenu, window: Commands) -> None:
    menu.addAction("&Coordinator's guide", QKeySequence("F1"), lambda: window.show_guide())
    menu.addAction("&Designer's guide", lambda: window.show_guide(DESIGNERS_GUIDE))
    menu.addAction("Show the diagnostic &log", show_log_folder)
    menu.addSeparator()
    about = menu.addAction("&About BA Desktop", lambda: _show_once(About(window.plan_bar.window())))
    about.setMenuRole(QAction.MenuRole.AboutRole)


def _show_once(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.show()
