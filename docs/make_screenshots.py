"""Remake the pictures in docs/images by following the guides: `python docs/make_screenshots.py`.

No display is needed. The pictures use the Inter typeface where it is installed.
"""

from __future__ import annotations

import os
import tempfile
from datetime import timedelta
from pathlib import Path
from unittest.mock import patch

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QFont, QImage
from PySide6.QtTest import QTest

from ba_desktop.files.folders import HOME_VARIABLE
from ba_desktop.grant.terms import Payer
from ba_desktop.gui.app import make_application
from ba_desktop.gui.pages.budget.page import BudgetPage
from ba_desktop.gui.pages.compare.page import ComparePage
from ba_desktop.gui.pages.design.designer_page import DesignerPage
from ba_desktop.gui.pages.grant.page import GrantPage
from ba_desktop.gui.session import Session
from ba_desktop.gui.shell.window import Window
from ba_desktop.gui.widgets.theme import Appearance
from ba_desktop.gui.worker import Worker
from ba_desktop.programme.payments import Milestone

IMAGES = Path(__file__).parent / "images"


def wait(window: Window) -> None:
    while True:
        loop = QEventLoop()
        QTimer.singleShot(150, loop.quit)
        loop.exec()
        if not any(worker.busy for worker in window.findChildren(Worker)):
            return


def save(window: Window, name: str) -> None:
    wait(window)
    wait(window)  # The first may end just as results arrive, before they are laid out.
    in_256_colours(window.grab().toImage()).save(str(IMAGES / f"{name}.png"), quality=0)


def in_256_colours(picture: QImage) -> QImage:
    """Shrink the file to a third. Each colour added is the one that the palette serves worst."""
    picture = picture.convertToFormat(QImage.Format.Format_ARGB32)
    used, uses = np.unique(np.frombuffer(picture.constBits(), np.uint32), return_counts=True)
    channels = used.view(np.uint8).reshape(-1, 4).astype(float)
    palette, error = [], np.full(len(used), 1e9)
    for _ in range(256):
        worst = (error * uses).argmax()
        palette.append(int(used[worst]))
        error = np.minimum(error, ((channels - channels[worst]) ** 2).sum(axis=1))
    return picture.convertToFormat(QImage.Format.Format_Indexed8, palette)


def coordinate(window: Window) -> None:
    session = window.session
    window.files.open_sample()
    wait(window)
    assert session.schedule is not None
    outlooks = session.schedule.outlooks
    session.select(next(outlook.id for outlook in outlooks if 2 <= len(outlook.extras) <= 6))
    days = [day for outlook in outlooks for day, _, is_session in outlook.contacts if is_session]
    # The pictures are of the day after the sample's next session, whenever they are made.
    with patch.object(Session, "today", min(days) + timedelta(1)):
        session.plan()
        wait(window)
        for title in ("This week", "People", "Participant", "Classes", "Schedule"):
            window.go_to(title)
            save(window, title.lower().replace(" ", "-"))
    window.go_to("Budget")
    assert isinstance(window.page, BudgetPage)
    wait(window)
    window.page.slider.move_near(session.budget + 500)
    save(window, "budget")


def design(window: Window) -> None:
    def show(title: str, tab: str) -> DesignerPage:
        window.go_to(title)
        assert isinstance(window.page, DesignerPage)
        window.page.tabs.setCurrentIndex(list(window.page.parts).index(tab))
        return window.page

    page = show("Programme", "Costs")
    for field, text in ((page.people.field, "150"), (page.budget.field, "60000")):
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)
    save(window, "design-costs")
    page = show("Compare", "Search")
    assert isinstance(page, ComparePage)
    page.searching.start_button.click()
    save(window, "design-search")
    page.searching.use_button.click()
    save(window, "design-sessions")
    show("Compare", "Side by side")
    save(window, "design-compare")


def grant(window: Window) -> None:
    window.go_to("Grant")
    page = window.page
    assert isinstance(page, GrantPage)
    page.start_button.click()
    page.draft.change("set the hours", ("coach_hours_per_week",), 20)
    save(window, "grant-delivery")
    paid = (Milestone(loss_percent=5, amount=100),)
    payer = Payer(name="An invented health plan", share=0.6, per_session=25, milestones=paid)
    page.draft.change("add a payer", ("payers",), (payer,))
    page.tabs.setCurrentIndex(list(page.parts).index("Payers"))
    save(window, "grant-money")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    IMAGES.mkdir(exist_ok=True)
    application = make_application()
    font = QFont("Inter", 9)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    application.setFont(font)
    for follow_guide in (coordinate, design, grant):
        with tempfile.TemporaryDirectory() as home:
            os.environ[HOME_VARIABLE] = home
            window = Window()
            window.set_appearance(Appearance.LIGHT)
            window.resize(1280, 720)
            window.show()
            follow_guide(window)
            window.session.undo_stack.setClean()
            window.close()


if __name__ == "__main__":
    main()
