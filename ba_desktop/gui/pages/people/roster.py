"""The roster. Each of its columns makes a cell from a person's `Standing`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from textwrap import shorten

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ba_desktop.clinic.explanations.reasons import without_extras
from ba_desktop.clinic.progress.triage import Standing
from ba_desktop.clinic.progress.weight_change import last_weigh_in, lost_percent
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.safety import caution_text, safety_text
from ba_desktop.clinic.schedule import Outlook
from ba_desktop.core.words import long_date, percent, plural_of, short_date, signed
from ba_desktop.gui.pages.shared.looks import STATUS_LOOKS
from ba_desktop.gui.widgets.table import Table, paint_words
from ba_desktop.gui.widgets.theme import Colours, Tone
from ba_desktop.programme.contact import extras_of
from ba_desktop.programme.contact_words import core_word, counted_kinds, kind_word, plural_words
from ba_desktop.programme.programme import Programme
from ba_desktop.report.columns import Cell, Column

_TREND_POINTS = 24
_LONGEST_NAME, _LONGEST_NOTE = 20, 70


class RosterTable(Table):
    """Rows grow to hold their remarks, so that a safety flag is never cut short."""

    def __init__(self) -> None:
        super().__init__("Participants")
        self.wrap_rows()

    def show_people(self, project: Project, people: Sequence[Standing]) -> None:
        longest = max(
            (len(standing.outlook.case.participant.label) for standing in people), default=0
        )
        self.fill(_columns(project, min(longest + 1, _LONGEST_NAME)), people)


def _columns(project: Project, name_width: int) -> list[Column]:
    programme, target = project.programme, project.programme.target_percent
    if programme.core:
        contacts = Column(
            "Attended", _attended, 7, f"Of the {plural_of(core_word(programme))} so far"
        )
    else:
        title = plural_words(programme, programme.extra_kinds).capitalize()
        contacts = Column(title, _extras, 3, f"{title} still to come in this plan")
    return [
        Column(
            "Participant",
            lambda standing: Cell(standing.outlook.case.participant.label),
            name_width,
        ),
        Column("Status", _status, 14, "From the scale and the register. No plan changes it."),
        Column(
            "Trend", partial(_trend, target), 7, f"Weigh-ins so far, above the {target:g}% line"
        ),
        Column("So far", partial(_change, project), 6, "From the start to the last weigh-in"),
        contacts,
        Column(
            "Chance",
            partial(_chance, programme),
            10,
            f"The forecast chance of reaching {target:g}%",
        ),
        Column("Next", partial(_next_contact, programme), 13),
        Column("Remarks", partial(_remark, project)),
    ]


def _status(standing: Standing) -> Cell:
    icon, tone = STATUS_LOOKS[standing.status]
    cell = Cell(standing.status, standing.rank, tone, icon)
    return cell._replace(drawing=lambda painter, box, theme: paint_words(painter, box, cell, theme))


def _trend(target_percent: float, standing: Standing) -> Cell:
    lost = lost_percent(standing.outlook)
    if lost is None:
        return Cell()
    drawing = partial(_draw_trend, standing.outlook, target_percent)
    return Cell("Down" if lost > 0 else "Up" if lost else "Level", -lost, drawing=drawing)


def _change(project: Project, standing: Standing) -> Cell:
    lost, last = lost_percent(standing.outlook), last_weigh_in(standing.outlook)
    if lost is None or last is None:
        return Cell()
    tip = f"Last weighed {project.settings.weight_unit.text(last[1])} on {long_date(last[0])}"
    return Cell(f"{signed(-lost)}%", -lost, tip=tip)


def _chance(programme: Programme, standing: Standing) -> Cell:
    ahead, unaided = standing.outlook.forecast, standing.outlook.as_things_are
    if ahead is None or unaided is None:
        return Cell()
    alone = f"{percent(unaided.chance)} with {without_extras(programme)}"
    tip = f"{percent(ahead.chance)} as planned; {alone}"
    drawing = partial(_draw_chance, ahead.chance)
    return Cell(percent(ahead.chance), ahead.chance, tip=tip, drawing=drawing)


def _attended(standing: Standing) -> Cell:
    came, offered = standing.outlook.case.core_attendance
    return Cell(f"{came} of {offered}", came / offered) if offered else Cell()


def _extras(standing: Standing) -> Cell:
    extras = len(standing.outlook.extras)
    return Cell(str(extras), extras, None if extras else Tone.NEUTRAL)


def _next_contact(programme: Programme, standing: Standing) -> Cell:
    if not standing.outlook.contacts:
        return Cell()
    day, kind, _ = standing.outlook.contacts[0]
    return Cell(f"{short_date(day)}, {kind_word(programme, kind)}", day, tip=long_date(day))


def _remark(project: Project, standing: Standing) -> Cell:
    """Everything that is wrong, in the tone of the worst of it, or else the latest note."""
    outlook, case = standing.outlook, standing.outlook.case
    concerns = [
        f"{concern.text}." for concern in standing.concerns if concern.text != standing.status
    ]
    unmarked = extras_of(case.attendance.unmarked)
    words = counted_kinds(project.programme, (contact.kind for contact in unmarked))
    if unmarked:
        concerns.append(f"{words} not marked.")
    parts = {
        Tone.DANGER: safety_text(outlook.flags),
        Tone.WARNING: " ".join(concerns),
        Tone.INFO: caution_text(outlook.flags),
    }
    notes = project.roster.get(outlook.id, case.participant).notes
    note = notes[-1].text if notes else ""
    for rank, (tone, text) in enumerate(parts.items()):
        if text:
            said = " ".join(filter(None, parts.values()))
            return Cell(said, rank, tone, tip=f"{said}\n{note}".strip())
    text = note or case.reason
    return Cell(shorten(text, _LONGEST_NOTE, placeholder="…"), len(parts), Tone.NEUTRAL, tip=text)


def _draw_trend(
    outlook: Outlook, target_percent: float, painter: QPainter, box: QRectF, theme: Colours
) -> None:
    history = outlook.case.history
    assert history is not None
    days = history.weighed_days
    days = days[np.unique(np.linspace(0, len(days) - 1, _TREND_POINTS).astype(int))]
    change = np.append(100 * (history.weights_kg[days] / history.baseline_kg - 1), -target_percent)
    top, box = max(change.max(), 0), QRectF(box.left(), box.center().y() - 10, box.width() - 4, 20)
    *ys, target_y = (box.top() + box.height() * (top - change) / (top - change.min())).tolist()
    xs = (box.left() + box.width() * days / max(history.today - 1, 1)).tolist()
    painter.setPen(QPen(QColor(theme.green), 1, Qt.PenStyle.DotLine))
    if not outlook.case.is_pregnant:
        painter.drawLine(QLineF(box.left(), target_y, box.right(), target_y))
    painter.setPen(QPen(QColor(theme.blue), 1.3))
    painter.drawPolyline([QPointF(x, y) for x, y in zip(xs, ys, strict=True)])
    painter.setBrush(QColor(theme.blue))
    painter.drawEllipse(QPointF(xs[-1], ys[-1]), 1.4, 1.4)


def _draw_chance(chance: float, painter: QPainter, box: QRectF, theme: Colours) -> None:
    words = QRectF(
        box.left(), box.top(), painter.fontMetrics().horizontalAdvance(">99%"), box.height()
    )
    painter.setPen(theme.text)
    painter.drawText(
        words, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, percent(chance)
    )
    track = QRectF(words.right() + 6, box.center().y() - 3, box.right() - words.right() - 8, 6)
    painter.setPen(Qt.PenStyle.NoPen)
    for colour, share in ((theme.border, 1.0), (theme.blue, chance)):
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(track.adjusted(0, 0, (share - 1) * track.width(), 0), 3, 3)
