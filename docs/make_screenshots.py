"""Remake the pictures in docs/images from the synthetic sample: `python docs/make_screenshots.py`.

No display is needed. The pictures use the Inter typeface where it is installed.
"""

from __future__ import annotations

import os
import tempfile
from datetime import timedelta
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QFont

from ba_desktop.clinic import edits
from ba_desktop.files.folders import HOME_VARIABLE
from ba_desktop.gui.app import make_application
from ba_desktop.gui.pages.budget import BudgetPage
from ba_desktop.gui.pages.participant import ParticipantPage
from ba_desktop.gui.theme import Appearance
from ba_desktop.gui.window import Window
from ba_desktop.gui.worker import Worker

IMAGES = Path(__file__).parent / "images"
WEEKLY_CAPACITY = 18


def wait(*workers: Worker) -> None:
    while True:
        loop = QEventLoop()
        QTimer.singleShot(150, loop.quit)
        loop.exec()
        if not any(worker.busy for worker in workers):
            return


def save(window: Window, title: str) -> None:
    window.go_to(title)
    wait(window.session.planner)
    window.grab().save(str(IMAGES / f"{title.lower()}.png"), quality=0)


def walk_through(window: Window) -> None:
    session = window.session
    window.files.open_sample()
    wait(session.planner)
    session.adjust("capacity", session.project.with_settings(weekly_capacity=WEEKLY_CAPACITY))
    wait(session.planner)
    assert session.schedule is not None
    first, second, *_ = (one for one in session.schedule.outlooks if 2 <= len(one.visits) <= 3)
    session.select(first.id)
    save(window, "Cohort")

    window.go_to("Participant")
    assert isinstance(window.page, ParticipantPage)
    window.page.what_if.visits.stepUp()
    save(window, "Participant")

    window.go_to("Budget")
    assert isinstance(window.page, BudgetPage)
    wait(window.page.worker)
    window.page.slider.move_near(session.visit_budget + 10)
    save(window, "Budget")

    session.accept()
    last = second.visits[-1]
    moved = edits.move_visit(session.project, second.id, last, last + timedelta(weeks=3))
    session.adjust("move", edits.forbid_visit(moved, first.id, first.visits[0]))
    save(window, "Schedule")
    save(window, "Settings")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    IMAGES.mkdir(exist_ok=True)
    application = make_application()
    application.setFont(QFont("Inter", 9))
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        window = Window()
        window.set_appearance(Appearance.LIGHT)
        window.resize(1280, 720)
        window.show()
        walk_through(window)
        window.session.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
