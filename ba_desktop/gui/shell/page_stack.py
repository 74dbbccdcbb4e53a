"""The window's pages by title. Each is built when first wanted, so that the window opens sooner."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QSplitter, QStackedWidget

from ba_desktop.gui.pages.shared.page import Page
from ba_desktop.gui.preferences import preferences


class PageStack(QStackedWidget):
    def __init__(self, titles: list[str], make_page: Callable[[str], Page]) -> None:
        super().__init__()
        self.titles, self._make_page = titles, make_page
        self._pages: dict[str, Page] = {}

    def __getitem__(self, title: str) -> Page:
        if title not in self._pages:
            self._pages[title] = page = self._make_page(title)
            for key, splitter in _splitters(page).items():
                if isinstance(state := preferences().value(key), QByteArray):
                    splitter.restoreState(state)
            self.addWidget(page)
        return self._pages[title]

    def remember_layout(self) -> None:
        saved = preferences()
        for page in self._pages.values():
            for key, splitter in _splitters(page).items():
                saved.setValue(key, splitter.saveState())

    def stop(self) -> None:
        for page in self._pages.values():
            page.stop()


def _splitters(page: Page) -> dict[str, QSplitter]:
    splitters = enumerate(page.findChildren(QSplitter))
    return {f"window/{page.title}/splitter{place}": splitter for place, splitter in splitters}
