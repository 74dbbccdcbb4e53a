"""Remake the pictures in docs/images from the synthetic sample: `python docs/make_screenshots.py`.

No display is needed. The pictures use the Inter typeface where it is installed.
"""

from __future__ import annotations

import os
import tempfile
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QFont, QImage

from ba_desktop.files.folders import HOME_VARIABLE
from ba_desktop.gui.app import make_application
from ba_desktop.gui.pages.budget import BudgetPage
from ba_desktop.gui.shell.window import Window
from ba_desktop.gui.widgets.theme import Appearance
from ba_desktop.gui.worker import Worker

IMAGES = Path(__file__).parent / "images"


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
    in_256_colours(window.grab().toImage()).save(str(IMAGES / f"{title.lower()}.png"), quality=0)


def in_256_colours(picture: QImage) -> QImage:
    """A third of the size. Each next colour is the one that the palette so far serves worst."""
    picture = picture.convertToFormat(QImage.Format.Format_ARGB32)
    used, uses = np.unique(np.frombuffer(picture.constBits(), np.uint32), return_counts=True)
    channels = used.view(np.uint8).reshape(-1, 4).astype(float)
    palette, error = [], np.full(len(used), 1e9)
    for _ in range(256):
        worst = (error * uses).argmax()
        palette.append(int(used[worst]))
        error = np.minimum(error, ((channels - channels[worst]) ** 2).sum(axis=1))
    return picture.convertToFormat(QImage.Format.Format_Indexed8, palette)


def walk_through(window: Window) -> None:
    session = window.session
    window.files.open_sample()
    wait(session.planner)
    assert session.schedule is not None
    save(window, "People")
    session.select(next(one.id for one in session.schedule.outlooks if 2 <= len(one.extras) <= 6))
    for title in ("Participant", "Schedule", "Settings"):
        save(window, title)
    window.go_to("Budget")
    assert isinstance(window.page, BudgetPage)
    wait(window.page.worker)
    window.page.slider.move_near(session.budget + 500)
    save(window, "Budget")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    IMAGES.mkdir(exist_ok=True)
    application = make_application()
    font = QFont("Inter", 9)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    application.setFont(font)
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
