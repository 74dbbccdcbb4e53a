"""Running an export on a thread of its own: its progress, and then the way to what it saved."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from ba_desktop.core.task import Task
from ba_desktop.files.exports.report_files import say_where_kept
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import Button, Glyph, holder, label, plain_tip, row
from ba_desktop.gui.widgets.progress import JobProgress
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.gui.worker import Worker

_NAME_WIDTH = 260
_KINDS = {
    ".xlsx": "Excel workbook",
    ".pdf": "PDF document",
    ".docx": "Word document",
    ".csv": "CSV file",
    ".ics": "Calendar",
}


class Exporter(QWidget):
    exported = Signal(Path)

    def __init__(self, owner: QWidget) -> None:
        """Dialogs open over `owner`."""
        super().__init__()
        self._owner, self._path, self._reminder = owner, Path(), ""
        self.worker = worker = Worker(self)
        worker.finished.connect(self._finish)
        worker.refused.connect(lambda error: dialogs.tell(owner, str(error)))
        self.progress, self.message = JobProgress(worker), label(wrap=False)
        self.open_button = Button("Open", lambda: _open(self._path), "quiet")
        self._folder_button = Button("Show the folder", lambda: _open(self._path.parent), "quiet")
        dismiss = Button("", lambda: self._saved.hide(), "quiet", "cross")
        dismiss.setAccessibleName("Dismiss")
        parts = Glyph("done", Tone.GOOD), self.message, self.open_button, self._folder_button
        self._saved = holder(row(*parts, dismiss))
        self.setLayout(row(self.progress, self._saved))
        self._saved.hide()
        worker.busy_changed.connect(self._saved.hide)

    def ask_path(self, suggested: str) -> Path | None:
        return dialogs.file_to_save(
            self._owner, "Export", suggested, _KINDS[Path(suggested).suffix]
        )

    def start(
        self, path: Path, write: Callable[[Path, Task], Path | None], reminder: str = ""
    ) -> None:
        """`write` returns where it kept a copy of the file that it replaced, if it did."""
        self._path, self._reminder = path, reminder
        self.worker.start(partial(write, path))

    def _finish(self, copy: Path | None) -> None:
        path, saved = self._path, "Saved in" if self._path.is_dir() else "Saved"
        name = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, _NAME_WIDTH)
        self.message.setText(f"{saved} {name}. {self._reminder}".strip())
        self.message.setToolTip(plain_tip(str(path)))
        self._folder_button.setVisible(not path.is_dir())
        self._saved.show()
        say_where_kept(copy, partial(dialogs.tell, self._owner))
        self.exported.emit(path)


def _open(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(path.absolute()))
