"""Working the import preview as a user would, without a modal loop to get stuck in."""

import time

from PySide6.QtWidgets import QApplication


def settle(preview):
    """Wait until the preview shows the result of all that was typed and chosen."""
    deadline = time.monotonic() + 60
    while preview.reading:
        assert time.monotonic() < deadline
        QApplication.processEvents()
        time.sleep(0.005)


def accept(preview):
    """In place of `ImportPreview.exec`: press Import, if it can be pressed."""
    settle(preview)
    preview.import_button.click()
    return preview.result()
