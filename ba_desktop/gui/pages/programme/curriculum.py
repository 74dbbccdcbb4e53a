"""The core curriculum as a picture and as a sentence, to check the typed weeks against."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ba_desktop.core.words import listing
from ba_desktop.gui.widgets.basic import plain_tip
from ba_desktop.gui.widgets.table import paint_words
from ba_desktop.gui.widgets.theme import colours
from ba_desktop.programme.contact_words import counted_kinds
from ba_desktop.programme.programme import PAPER_TRIAL, Programme
from ba_desktop.report.columns import Cell

_NAMES_WIDTH, _LABEL_WIDTH = 90, 40


def core_summary(programme: Programme) -> str:
    core, seats = programme.core_contacts, programme.seats
    if not core:
        budget = " The budget counts visits until you give a currency or a cost."
        return "There is no core: every contact is an extra." + budget * programme.counts_visits
    shared = programme.cost_of(one for one in core if programme.is_group(one.kind))
    own = programme.cost_of(core) - shared + programme.cost_per_person
    each = programme.amount_text(round(own + shared / (seats or 1), 2))
    text = f"The core is {counted_kinds(programme, (one.kind for one in core))}. With enrolment, "
    if not seats:
        return f"{text}it costs {each} a person if all are held."
    whole = programme.amount_text(shared + own * seats)
    return f"{text}a full class of {seats:,} costs {whole}, which is {each} a person."


class CurriculumStrip(QWidget):
    """A line of weeks for each kind in the core, with a dot where it is offered."""

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setAccessibleName("The core, week by week")
        self._programme = PAPER_TRIAL
        self._weeks: dict[str, tuple[int, ...]] = {}

    def show_programme(self, programme: Programme) -> None:
        self._programme = programme
        self._weeks = {k: weeks for k in programme.contacts if (weeks := programme.core_weeks(k))}
        self.setFixedHeight((len(self._weeks) + 1) * self._line)
        self.setVisible(bool(self._weeks))
        self.update()

    @property
    def _line(self) -> int:
        return self.fontMetrics().height() + 2

    @property
    def _week_width(self) -> float:
        return (self.width() - _NAMES_WIDTH - 8) / (self._programme.last_week + 1)

    def _x(self, week: int) -> float:
        return _NAMES_WIDTH + (week + 0.5) * self._week_width

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        week = int((event.position().x() - _NAMES_WIDTH) // self._week_width)
        kinds = listing([kind for kind, weeks in self._weeks.items() if week in weeks])
        inside = 0 <= week <= self._programme.last_week
        self.setToolTip(plain_tip(f"Week {week}: {kinds or 'no core contact'}" * inside))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, line, every_week = colours(), self._line, range(self._programme.last_week + 1)
        radius = min(self._week_width / 2 - 0.5, 5)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for place, (kind, weeks) in enumerate(self._weeks.items()):
                paint_words(painter, QRectF(0, place * line, _NAMES_WIDTH, line), Cell(kind), theme)
                painter.setPen(Qt.PenStyle.NoPen)
                for week in every_week:
                    size = radius if week in weeks else 1.5
                    painter.setBrush(QColor(theme.blue if week in weeks else theme.control_border))
                    painter.drawEllipse(QPointF(self._x(week), (place + 0.5) * line), size, size)
            top = len(self._weeks) * line
            painter.setPen(theme.muted)
            painter.drawText(QRectF(0, top, _NAMES_WIDTH, line), "Week")
            step = next(
                n for n in (1, 2, 4, 13, 26) if n * self._week_width >= _LABEL_WIDTH or n == 26
            )
            for week in every_week[::step]:
                place_of = QRectF(self._x(week) - _LABEL_WIDTH / 2, top, _LABEL_WIDTH, line)
                painter.drawText(place_of, Qt.AlignmentFlag.AlignHCenter, str(week))
