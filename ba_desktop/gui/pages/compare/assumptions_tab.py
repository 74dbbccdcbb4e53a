"""What the forecasts assume, how much each assumption matters, and the clinic's own logs."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGridLayout, QWidget

from ba_desktop.clinic.experience import learn_from
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import Cancelled, InputError
from ba_desktop.core.words import listing, signed, strength_words
from ba_desktop.design import wording as words
from ba_desktop.design.brief import Assumptions, ClinicExperience
from ba_desktop.design.scenarios import typical_scenario
from ba_desktop.design.sensitivity import Swing, swings
from ba_desktop.files.project.store import is_project
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.shared.editors import Number, Percentage, ShortNumberField
from ba_desktop.gui.saving.reading import read
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import (
    GAP,
    STRETCH,
    Button,
    Card,
    Grow,
    column,
    hint,
    label,
    row,
    scrolling,
)
from ba_desktop.gui.widgets.progress import JobProgress
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Colours
from ba_desktop.gui.worker import Worker
from ba_desktop.report.columns import Cell, Column

_FIELDS = {
    "strength": (20, 300, 0, 5, "%"),
    "attendance": (5, 100, 0, 1, "%"),
    "weekly_dropout": (0, 20, 1, 0.1, "%"),
    "half_life_weeks": (1, 26, 1, 0.5, ""),
    "lasting_share": (0, 100, 0, 1, "%"),
}
"""The least, the most, the decimals, the step and the unit of each, as shown."""
_NO_LOGS = "Last year's project or logs show how much your own people lose, attend and leave."
_BY_TYPE = "To set these for one type of session, call or visit, go to Programme, Costs."
_BAR_LABEL = 44


class AssumptionsTab(QWidget):
    def __init__(self, drafts: DesignDrafts, session: Session) -> None:
        super().__init__()
        self._drafts, self._session = drafts, session
        self.editors: dict[str, Number] = {}
        self._usual = {name: hint(wrap=False) for name in _FIELDS}
        grid = QGridLayout()
        for line, (name, (low, high, decimals, step, unit)) in enumerate(_FIELDS.items()):
            field = Assumptions.model_fields[name]
            number = ShortNumberField(field.title or name, low, high, decimals, step, "As usual")
            self.editors[name] = editor = Percentage(number) if unit else Number(number)
            editor.set_letters(13)
            editor.setToolTip(field.description or "")
            editor.edited.connect(partial(self._assume, name))
            title = label(field.title or name)
            for place, widget in enumerate((title, editor, self._usual[name])):
                grid.addWidget(widget, line, place)
        grid.setColumnStretch(0, 1)
        self.strength = label()
        self.reset_button = Button("Reset", self._reset, "quiet", "undo")
        assumed = Card(
            "Assumptions", grid, self.strength, hint(_BY_TYPE), tools=[self.reset_button]
        )

        self.worker = Worker(self)
        self.worker.finished.connect(self._keep)
        self.worker.refused.connect(drafts.refuse)
        self.learned = label()
        self.own_button = Button("Use this project's logs", self._learn_from_project)
        self.files_button = Button("Choose files…", self._choose_files, icon="folder")
        self.forget_button = Button("Stop using them", partial(self._keep, None), "quiet")
        buttons = row(self.own_button, self.files_button, self.forget_button, STRETCH)
        last_year = Card(
            "Learn from last year", self.learned, buttons, JobProgress(self.worker), STRETCH
        )

        self.table = Table("What moves the answer", sortable=False)
        moves = Card(
            "What moves the answer most",
            hint("How many more or fewer in 100 are recorded at the target, with sessions alone."),
            self.table,
        )
        limits = Card("Limits", scrolling(column(*map(hint, words.LIMITS), gap=4)))
        left = column(assumed, Grow(last_year), gap=GAP)
        right = column(Grow(moves, 5), Grow(limits, 3), gap=GAP)
        self.setLayout(row(Grow(left, 2), Grow(right, 3), gap=GAP))

    def refresh(self) -> None:
        brief, programme = self._drafts.brief, self._drafts.programme
        typical = typical_scenario(brief.changed(assumptions=Assumptions()), programme.setting)
        for name, (_, _, decimals, _, unit) in _FIELDS.items():
            scale, assumed = 100 if unit else 1, getattr(brief.assumptions, name)
            usual = scale * getattr(typical if name == "strength" else typical.parameters, name)
            self.editors[name].show_value(assumed)
            self.editors[name].field.starts_at = usual
            self._usual[name].setText(f"Usually {usual:.{decimals}f}{unit}")
        strength = strength_words(brief.assumptions.strength or typical.strength)
        self.strength.setText(f"The forecast assumes {strength}.")
        self.reset_button.setEnabled(brief.assumptions != Assumptions())
        self.own_button.setVisible(self._session.as_of is not None)
        self.forget_button.setVisible(brief.experience is not None)
        self.learned.setText(words.experience_summary(programme, brief) or _NO_LOGS)

    def show_results(self) -> None:
        found = swings(self._drafts.programme, self._drafts.brief)
        widest = max(abs(change) for swing in found for change in swing.changes) or 1

        def bars(swing: Swing) -> Cell:
            pairs = zip(swing.values, swing.changes, strict=True)
            text = "; ".join(f"{signed(100 * change)} points at {value}" for value, change in pairs)
            return Cell(text, drawing=partial(_draw_swing, swing, widest))

        columns = [
            Column("Assumption", lambda swing: Cell(swing.assumption), 30),
            Column("From, to", lambda swing: Cell(" to ".join(swing.values)), 12),
            Column("Fewer, or more, reach the target", bars),
        ]
        self.table.fill(columns, found)

    def learn_from_files(self, paths: list[Path]) -> None:
        """Logs go through the usual preview, into a project that is then thrown away."""
        from ba_desktop.gui.importing import import_files

        projects = [path for path in paths if is_project(path)]
        logs, holder = [path for path in paths if path not in projects], Session(self)
        with self._session.explaining_refusals():
            if len(projects) > 1:
                raise InputError("Those are several projects. Choose one.")
            with suppress(Cancelled), ThreadPoolExecutor(1) as thread:
                for path in projects:
                    holder.replace(read(self, thread, path, path.name).project, None)
                if paths and (not logs or import_files(self, holder, logs)):
                    self._learn(holder.project, listing([path.name for path in paths], most=2))
        holder.deleteLater()

    def _assume(self, name: str, value: float | None) -> None:
        assumptions = self._drafts.brief.assumptions.changed(**{name: value})
        title = Assumptions.model_fields[name].title
        self._drafts.edit_brief(f"change “{title}”", assumptions=assumptions)

    def _reset(self) -> None:
        self._drafts.edit_brief("reset the assumptions", assumptions=Assumptions())

    def _choose_files(self) -> None:
        self.learn_from_files(
            dialogs.files_to_open(self, "Choose a project or logs", "All files (*)")
        )

    def _learn_from_project(self) -> None:
        self._learn(self._session.project, "this clinic's logs")

    def _learn(self, project: Project, source: str) -> None:
        self.worker.start(partial(learn_from, project, source))

    def _keep(self, experience: ClinicExperience | None) -> None:
        description = "learn from logs" if experience else "stop using the logs"
        self._drafts.edit_brief(description, experience=experience)


def _draw_swing(
    swing: Swing, widest: float, painter: QPainter, box: QRectF, theme: Colours
) -> None:
    middle, half = box.center().x(), box.width() / 2 - _BAR_LABEL
    for change in swing.changes:
        length = half * change / widest
        bar = QRectF(middle, box.center().y() - 7, length, 14).normalized()
        painter.fillRect(bar, QColor(theme.blue if change > 0 else theme.orange))
        left = bar.right() if change > 0 else bar.left() - _BAR_LABEL
        painter.setPen(theme.text)
        place = QRectF(left, box.top(), _BAR_LABEL, box.height())
        painter.drawText(place, Qt.AlignmentFlag.AlignCenter, signed(100 * change))
