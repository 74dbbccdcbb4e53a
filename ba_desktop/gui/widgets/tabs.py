"""Widgets that show one of several things at a time. `name` is for screen readers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from PySide6.QtWidgets import QStackedWidget, QTabBar, QTabWidget, QWidget


def tabbed(name: str, pages: Mapping[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget(usesScrollButtons=False)
    tabs.setAccessibleName(name)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def tab_bar(name: str, titles: Iterable[str] = ()) -> QTabBar:
    bar = QTabBar(expanding=False, usesScrollButtons=False)
    bar.setAccessibleName(name)
    for title in titles:
        bar.addTab(title)
    return bar


def stacked(*widgets: QWidget) -> QStackedWidget:
    stack = QStackedWidget()
    for widget in widgets:
        stack.addWidget(widget)
    return stack
