"""How do I start?"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.summary.totals import LIMITS
from ba_desktop.gui.file_actions import FileActions
from ba_desktop.gui.pages.shared.page import Page
from ba_desktop.gui.preferences import recent_projects
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import (
    GAP,
    STRETCH,
    Button,
    Card,
    Glyph,
    Grow,
    column,
    equal_row,
    hint,
    holder,
    label,
    row,
)
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.report.columns import Cell, Column

_EACH_WEEK = (
    ("Take the registers", "Do it on This week, or drop a register or logs on the window."),
    ("See who needs you", "People lists first those who are slipping."),
    ("Plan", "Extra calls and visits go where they help most, within the budget."),
    ("Adjust", "Book or move them, or say that someone is not available."),
    ("Accept and hand out", "Export the workbook, call lists, handouts and calendar."),
)
_RECENT = (
    Column("Project", lambda path: Cell(path.stem, icon="document")),
    Column("Folder", lambda path: Cell(str(path.parent), tone=Tone.NEUTRAL)),
)


class Tile(Button):
    def __init__(self, icon: str, title: str, text: str, action: Callable[[], object]) -> None:
        super().__init__("", action, "tile")
        self.setAccessibleName(title)
        self.setAccessibleDescription(text)
        parts = Glyph(icon, Tone.INFO, 28), label(title, 1.15, bold=True), hint(text), STRETCH
        self._content = column(*parts, gap=5)
        self._content.setContentsMargins(16, 16, 16, 12)
        self.setLayout(self._content)

    def sizeHint(self) -> QSize:
        return QSize(150, 64 + 4 * self.fontMetrics().height())


class WelcomePage(Page):
    title = "Welcome"
    question = "How do I start?"

    def __init__(self, session: Session, files: FileActions, guide: Callable[[], None]) -> None:
        super().__init__(session)
        self._files = files
        self.tiles = [
            Tile(
                "import",
                "Import logs",
                "A register or weights, from Excel, CSV or a tracker.",
                files.import_logs,
            ),
            Tile(
                "calendar",
                "Set up a class",
                "Its first session, its coach and its people.",
                lambda: self.wants_page.emit("Classes"),
            ),
            Tile(
                "play",
                "Try the sample",
                "Three invented classes, part of the way through a year.",
                self._open_sample,
            ),
            Tile(
                "pencil",
                "Design a programme",
                "Set its sessions and costs, and compare it with others.",
                lambda: self.wants_page.emit("Programme"),
            ),
        ]
        *running, designing = self.tiles
        ways_in = row(
            Grow(
                column(label("Running a programme?", bold=True), equal_row(*running), gap=5),
                len(running),
            ),
            Grow(column(label("Choosing what to run?", bold=True), designing, gap=5)),
            gap=2 * GAP,
        )
        self.recent = Table("Recent projects", sortable=False)
        self.recent.placeholder = "Projects that you save or open will be listed here."
        self.recent.horizontalHeader().hide()
        self.recent.opened.connect(self._open)
        self.recent.clicked.connect(lambda: self._open(self.recent.current_item))
        self.recent.setCursor(Qt.CursorShape.PointingHandCursor)
        files.recent_changed.connect(self.invalidate)

        blank = Button("Save a blank workbook for logs…", files.save_template, "quiet")
        each_week = (Grow(_step(number, *step)) for number, step in enumerate(_EACH_WEEK, start=1))
        links = row(Button("Read the guide", guide, "quiet"), blank, STRETCH)
        steps = Card("Each week", *each_week, links)
        heading = column(
            label("Put your staff's time where it helps most", 2.0, bold=True),
            label(
                "BA Desktop follows each person's weight and attendance, then shares out the "
                "calls and visits that you can afford.",
                1.1,
                tone=Tone.NEUTRAL,
            ),
            gap=2,
        )
        heading.setContentsMargins(2, 8, 0, 6)
        open_button = Button("Open a project…", files.open, "quiet", "folder")
        cards = equal_row(steps, Card("Recent projects", self.recent, tools=[open_button]))
        self.lay_out(heading, ways_in, column(Grow(cards), hint(LIMITS), gap=GAP))

    def refresh(self) -> None:
        self.recent.fill(_RECENT, recent_projects())

    def _open_sample(self) -> None:
        self.wants_page.emit("This week")
        self._files.open_sample()

    def _open(self, path: Path) -> None:
        self._files.open_paths([path])


def _step(number: int, title: str, text: str) -> QWidget:
    numeral = label(str(number), 1.5, bold=True, tone=Tone.INFO, wrap=False)
    words = column(STRETCH, label(title, bold=True), hint(text), STRETCH, gap=0)
    return holder(row(numeral, Grow(words), gap=14))
