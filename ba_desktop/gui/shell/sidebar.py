"""The left of the window: the switch between workspaces, and the pages of the current one."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QIcon, QKeySequence
from PySide6.QtWidgets import QFrame, QLabel, QPushButton

from ba_desktop.gui.shell.page_list import GROUPS, PageGroup, Workspace
from ba_desktop.gui.widgets.basic import STRETCH, Button, column, label, row
from ba_desktop.gui.widgets.icons import icon
from ba_desktop.gui.widgets.theme import DARK

SWITCH_KEY = "F6"


class Sidebar(QFrame):
    page_chosen = Signal(str)
    workspace_chosen = Signal(Workspace)

    def __init__(self, logo: QIcon) -> None:
        super().__init__()
        self.switches = {workspace: self._switch(workspace) for workspace in Workspace}
        self.buttons = {group.title: self._page_button(group) for group in GROUPS}
        for button in (*self.switches.values(), *self.buttons.values()):
            button.setCheckable(True)
        badge = QLabel(pixmap=logo.pixmap(QSize(26, 26), self.devicePixelRatioF()))
        brand = row(badge, label("BA Desktop", 1.12, bold=True, wrap=False), STRETCH)
        brand.setContentsMargins(4, 0, 0, 0)
        own = [self.buttons[group.title] for group in GROUPS if group.workspace]
        shared = [self.buttons[group.title] for group in GROUPS if not group.workspace]
        pages = column(*own, STRETCH, *shared, gap=2)
        self.setLayout(layout := column(brand, row(*self.switches.values(), gap=0), pages, gap=14))
        layout.setContentsMargins(8, 15, 8, 10)
        self.setFixedWidth(self.sizeHint().width())

    def show_place(self, workspace: Workspace, current: PageGroup) -> None:
        for other, switch in self.switches.items():
            switch.setChecked(other is workspace)
        for group in GROUPS:
            self.buttons[group.title].setVisible(group.workspace in (workspace, None))
            self.buttons[group.title].setChecked(group is current)

    def _switch(self, workspace: Workspace) -> QPushButton:
        button = Button(workspace, partial(self.workspace_chosen.emit, workspace), "switch")
        button.setAccessibleName(f"{workspace}'s workspace")
        button.setToolTip(f"Show the {workspace.lower()}'s pages ({SWITCH_KEY})")
        return button

    def _page_button(self, group: PageGroup) -> QPushButton:
        button = Button(group.title, partial(self.page_chosen.emit, group.pages[0]), "page")
        button.setIcon(icon(group.icon, DARK.text, 18, space=6))
        button.setIconSize(QSize(24, 18))
        button.setToolTip(QKeySequence(group.keys).toString(QKeySequence.SequenceFormat.NativeText))
        return button
