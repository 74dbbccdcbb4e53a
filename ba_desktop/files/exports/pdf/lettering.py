"""The font and colours of printed pages, and single lines of text. Sizes are in points."""

from __future__ import annotations

from functools import cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from ba_desktop.files.text import printable
from ba_desktop.report.colours import MUTED

Align = Qt.AlignmentFlag

# One that ships with each system. Qt finds others for the scripts that these lack.
_FAMILIES = ["Segoe UI", "Helvetica Neue", "Liberation Sans", "Arial"]


@cache
def font(size: int, bold: bool = False) -> QFont:
    """A page has one pixel to the point, so sizes do not depend on the computer's screen."""
    result = QFont(_FAMILIES)
    result.setPixelSize(size)
    result.setBold(bold)
    result.setStyleHint(QFont.StyleHint.SansSerif)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return result


def width_of(painter: QPainter, text: str) -> float:
    return QFontMetricsF(painter.font()).horizontalAdvance(text)


def write_line(
    painter: QPainter, box: QRectF, text: str, size: int, colour: str = MUTED, bold: bool = False
) -> None:
    """A line that is too long for `box` is made smaller, and only then cut in the middle."""
    text = printable(text)
    for smaller in range(size, min(size // 2, 7), -1):
        painter.setFont(font(max(smaller, 7), bold))
        if width_of(painter, text) <= box.width():
            break
    else:
        text = painter.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideMiddle, int(box.width())
        )
    painter.setPen(QColor(colour))
    painter.drawText(box, Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)
