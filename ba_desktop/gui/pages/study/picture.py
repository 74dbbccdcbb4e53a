"""A study's charts as a PNG or an SVG for a report: on white, whatever the window's theme."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QBuffer, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from ba_desktop.design.reports.study_charts import View, study_charts
from ba_desktop.design.study import wording as words
from ba_desktop.design.study.results import Study
from ba_desktop.files.atomic import write_atomically
from ba_desktop.files.exports.pdf.lettering import font, write_line
from ba_desktop.files.exports.pdf.plots import paint_chart
from ba_desktop.report.colours import INK, MUTED

_SIZE = QSize(720, 420)
"""In points, as the places below are."""
_MARGIN, _CHARTS_TOP, _CHARTS_HEIGHT = 18, 84, 300
_SVG_SCALE, _PNG_SCALE = 1.5, 3


def write_picture(study: Study, view: View, path: Path) -> None:
    """The kind of picture follows the ending of `path`."""
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        drawing, size = QSvgGenerator(), _SIZE * _SVG_SCALE
        drawing.setOutputDevice(content)
        drawing.setResolution(96)
        drawing.setSize(size)
        drawing.setViewBox(QRect(0, 0, size.width(), size.height()))
        drawing.setTitle("The paper's study")
        _draw(drawing, _SVG_SCALE, study, view)
    else:
        image = QImage(_SIZE * _PNG_SCALE, QImage.Format.Format_RGB32)
        _draw(image, _PNG_SCALE, study, view)
        QImageWriter(content, b"png").write(image)
    write_atomically(path, bytes(content.data().data()))


def _draw(device: QPaintDevice, scale: float, study: Study, view: View) -> None:
    width, (headline, notes) = _SIZE.width() - 2 * _MARGIN, words.finding(study)
    footer = f"{words.basis(study)} Bars are 95% intervals. {words.SIMULATED}"
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        painter.fillRect(0, 0, _SIZE.width(), _SIZE.height(), QColor("white"))
        write_line(painter, QRectF(_MARGIN, 12, width, 20), headline, 12, INK, bold=True)
        painter.setFont(font(9))
        painter.setPen(QColor(MUTED))
        for text, top in ((notes, 34), (footer, _CHARTS_TOP + _CHARTS_HEIGHT + 4)):
            painter.drawText(QRectF(_MARGIN, top, width, 28), Qt.TextFlag.TextWordWrap, text)
        for place, (title, chart) in enumerate(study_charts(study, view)):
            left, across = _MARGIN + place * (width + _MARGIN) / 2, (width - _MARGIN) / 2
            write_line(painter, QRectF(left, _CHARTS_TOP - 18, across, 16), title, 10, INK, True)
            paint_chart(painter, chart, QRectF(left, _CHARTS_TOP, across, _CHARTS_HEIGHT))
