"""`ba-desktop`: starting the application."""

from __future__ import annotations

import argparse
import gc
import os
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from ba_desktop import __version__
from ba_desktop.files.bundled import RESOURCES

NAME = "BA Desktop"


def make_application() -> QApplication:
    application = QApplication(sys.argv[:1])
    application.setOrganizationName(NAME)
    application.setApplicationName(NAME)
    application.setApplicationVersion(__version__)
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    application.setStyle("Fusion")
    _collect_garbage_on_this_thread(application)
    return application


def _collect_garbage_on_this_thread(application: QApplication) -> None:
    """Python may otherwise collect on a worker's thread, where destroying a widget crashes Qt."""

    def collect() -> None:
        counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
        due = [generation for generation, (count, limit) in enumerate(counts) if count > limit]
        if due:
            gc.collect(max(due))

    gc.disable()
    timer = QTimer(application, interval=1000)
    timer.timeout.connect(collect)
    timer.start()


def main() -> None:
    parser = argparse.ArgumentParser(prog="ba-desktop", description="Open BA Desktop's window.")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a project, or logs")
    parser.add_argument("--sample", action="store_true", help="open the sample programme")
    parser.add_argument("--self-check", action="store_true", help="test this installation and exit")
    parser.add_argument("--version", action="version", version=f"{NAME} {__version__}")
    arguments = parser.parse_args()

    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        if not arguments.self_check:
            parser.error("there is no display to open a window on. The ba command needs none.")
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = make_application()
    if arguments.self_check:
        from ba_desktop.gui.self_check import self_check

        sys.exit(0 if self_check() else 1)

    from ba_desktop.gui.window import Window

    window = Window()
    window.show()
    if arguments.sample:
        QTimer.singleShot(0, window.files.open_sample)
    elif arguments.files:
        QTimer.singleShot(0, lambda: window.files.open_paths(arguments.files))
    sys.exit(application.exec())
