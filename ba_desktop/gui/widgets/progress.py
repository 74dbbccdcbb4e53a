"""A worker's progress, and the button that cancels it."""

from __future__ import annotations

from PySide6.QtWidgets import QLabel, QProgressBar, QWidget

from ba_desktop.gui.widgets.basic import Button, Grow, column, hint, row
from ba_desktop.gui.worker import Worker


class JobProgress(QWidget):
    """Shown only while the worker is busy."""

    def __init__(self, worker: Worker, stage: QLabel | None = None) -> None:
        """The stage is named above the bar, unless it is given a label elsewhere."""
        super().__init__()
        self.stage = stage or hint(wrap=False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedHeight(6)
        self.bar.setAccessibleName("Progress")
        self.cancel_button = Button("Cancel", worker.cancel)
        if stage is None:
            self.stage.setMinimumWidth(240)
        meter = self.bar if stage else column(self.stage, self.bar, gap=3)
        self.setLayout(row(Grow(meter), self.cancel_button, gap=12))
        worker.progressed.connect(self._show_progress)
        worker.busy_changed.connect(self._show_busy)
        self.hide()

    def _show_busy(self, busy: bool) -> None:
        self._show_progress("Starting", 0, 1)
        self.setVisible(busy)

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self.stage.setText(f"{stage}… {done:,} of {total:,}" if total > 1 else f"{stage}…")
        self.bar.setRange(0, total)
        self.bar.setValue(done)
