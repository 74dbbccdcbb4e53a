"""Filling the pages of a PDF with reports. Lengths are in points."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, zip_longest
from pathlib import Path

from PySide6.QtCore import QBuffer, QLineF, QLocale, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QImage,
    QImageWriter,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
    QTextDocument,
    QTextOption,
)
from PySide6.QtWidgets import QApplication

from ba_desktop.core.task import Task
from ba_desktop.files.atomic import write_atomically
from ba_desktop.files.exports.pdf.lettering import font, write_line
from ba_desktop.files.exports.pdf.markup import block_html, heading_html, table_html
from ba_desktop.files.exports.pdf.plots import paint_chart
from ba_desktop.report.charts import ReportChart
from ba_desktop.report.colours import INK, NAVY, RULE
from ba_desktop.report.document import Block, Report, ReportTable, SideBySide, SmallPrint

_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)
_MARGIN, _FOOTER_HEIGHT = 46, 24
_BLOCK_GAP, _HEADING_GAP, _COLUMN_GAP = 5, 14, 20
_LEAST_ROW_HEIGHT, _LEAST_FORM_ROW_HEIGHT = 15, 27
_PIXELS_PER_POINT, _LABEL_OVERHANG = 4, 16
_MOST_ROWS = 45
"""More than a page holds."""
_FEWEST_ROWS, _FEWEST_BLANK_ROWS = 7, 3
"""A table starts on a new page if fewer of its rows would fit on this one."""
_SMALLEST_CHART = 0.4
"""Charts shrink, down to this share of their height, if that keeps a report to one page."""


def write_pdf(reports: Iterable[Report], path: Path, task: Task, title: str = "") -> None:
    """Each report starts a new page. The file is saved only once it is whole."""
    _start_qt()
    reports = iter(reports)
    first, content = next(reports), QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setPageSize(local_page_size())
    writer.setPageMargins(QMarginsF())
    writer.setResolution(72)
    writer.setTitle(title or first.title)
    writer.setCreator("BA Desktop")
    with QPainter(writer) as painter:
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        pages = _PageFlow(writer, painter, task)
        for report in chain([first], reports):
            pages.draw(report)
    write_atomically(path, bytes(content.data().data()))


def local_page_size() -> QPageSize:
    is_letter = QLocale().territory() in _LETTER_COUNTRIES
    return QPageSize(QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4)


def chart_picture(chart: ReportChart, width: float) -> bytes:
    """The chart as a PNG, with enough pixels to print well."""
    _start_qt()
    box, content = QRectF(0, 0, width, chart.height), QBuffer()
    picture = QImage((box.size() * _PIXELS_PER_POINT).toSize(), QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.white)
    with QPainter(picture) as painter:
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_PIXELS_PER_POINT, _PIXELS_PER_POINT)
        paint_chart(painter, chart, box.adjusted(0, 0, -_LABEL_OVERHANG, 0))
    QImageWriter(content, b"png").write(picture)
    return bytes(content.data().data())


def _start_qt() -> None:
    """`ba` has no window, and on Linux perhaps no display. Qt needs starting to find the fonts."""
    if QApplication.instance() is None:
        if sys.platform == "linux":
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QApplication(sys.argv[:1])


def _lay_out(html: str, width: float) -> QTextDocument:
    option = QTextOption()
    option.setUseDesignMetrics(True)
    option.setWrapMode(QTextOption.WrapMode.WordWrap)
    option.setTextDirection(Qt.LayoutDirection.LeftToRight)
    document = QTextDocument(undoRedoEnabled=False, documentMargin=0, defaultFont=font(10))
    document.setDefaultTextOption(option)
    # Without a colour of its own, text would take that of the window's theme.
    document.setHtml(f'<body style="color: {INK}">{html}</body>')
    document.setTextWidth(width)
    return document


class _PageFlow:
    """Content flows down from `_y`, and onto a new page when it would pass `_bottom`."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, task: Task) -> None:
        self._writer, self._painter, self._task = writer, painter, task
        self._width = writer.width() - 2.0 * _MARGIN
        self._bottom = float(writer.height() - _MARGIN - _FOOTER_HEIGHT)
        self._y = self._top = 0.0
        self._report, self._page = Report("", "", []), 0
        # Text is measured before it is painted, and footers and headings come again and again.
        self._laid_out = lru_cache(maxsize=64)(_lay_out)

    def draw(self, report: Report) -> None:
        self._report, self._page = report, 0
        self._start_page()
        # A heading is laid out together with its first block, so that it never ends a page.
        blocks = [
            (heading_html(section.title) if place == 0 else "", block)
            for section in report.sections
            for place, block in enumerate(section.blocks)
        ]
        chart_scale = self._chart_scale(blocks)
        for (heading, block), following in zip_longest(blocks, blocks[1:]):
            self._y += _gap_above(heading, block)
            if isinstance(block, ReportTable):
                self._draw_table(heading, block)
            elif isinstance(block, ReportChart):
                self._draw_text(self._documents(heading, block), chart_scale * block.height)
                paint_chart(self._painter, block, self._take(chart_scale * block.height))
            else:
                room_below = self._start_of_table(*following) if heading and following else 0
                self._draw_text(self._documents(heading, block), room_below)

    def _start_of_table(self, heading: str, block: Block) -> float:
        """The height of a table's first rows, which stay with the paragraph that leads to them."""
        if heading or not isinstance(block, ReportTable):
            return 0
        rows = [block.texts(row, stacked=True) for row in block.rows[:_FEWEST_ROWS]]
        return _BLOCK_GAP + _height([self._laid_out(table_html(block, rows), self._width)])

    def _documents(self, heading: str, block: Block) -> list[QTextDocument]:
        """The text of a block, in one column or more. That of a chart is its heading."""
        if isinstance(block, SideBySide):
            width = (self._width + _COLUMN_GAP) / len(block.sections) - _COLUMN_GAP
            columns = (
                heading_html(section.title) + "".join(block_html(b, width) for b in section.blocks)
                for section in block.sections
            )
            return [self._laid_out(html, width) for html in columns]
        html = (
            heading if isinstance(block, ReportChart) else heading + block_html(block, self._width)
        )
        return [self._laid_out(html, self._width)] if html else []

    def _chart_scale(self, blocks: list[tuple[str, Block]]) -> float:
        charts = sum(block.height for _, block in blocks if isinstance(block, ReportChart))
        tables = [block for _, block in blocks if isinstance(block, ReportTable)]
        if not charts or any(len(table.rows) > _MOST_ROWS for table in tables):
            return 1
        room = self._room - 1
        for heading, block in blocks:
            if not (isinstance(block, ReportTable) and not block.rows):
                room -= _gap_above(heading, block) + _height(self._documents(heading, block))
        return min(room / charts, 1) if room >= _SMALLEST_CHART * charts else 1

    def _draw_table(self, heading: str, table: ReportTable) -> None:
        """Rows are never split, and each page repeats the header."""
        waiting = [table.texts(row, stacked=True) for row in table.rows]
        blanks = [[""] * len(table.columns)] * table.blank_rows
        while True:
            rows = (waiting + blanks)[:_MOST_ROWS]
            fitting = self._fitting_rows(heading, table, rows)
            if (
                fitting >= (min(_FEWEST_ROWS, len(waiting)) or _FEWEST_BLANK_ROWS)
                or self._y <= self._top
            ):
                first = len(table.rows) - len(waiting)
                html = heading + table_html(table, rows[: fitting or 1], first)
                self._draw_text([self._laid_out(html, self._width)])
                heading, waiting = "", waiting[fitting or 1 :]
            if not waiting:
                return
            self._start_page()

    def _fitting_rows(self, heading: str, table: ReportTable, rows: list[list[str]]) -> int:
        """How many of the rows fit on this page."""
        least = _LEAST_FORM_ROW_HEIGHT if table.is_form else _LEAST_ROW_HEIGHT
        fitting = min(len(rows), max(int(self._room // least) - 1, 1))
        while fitting:
            html = heading + table_html(table, rows[:fitting])
            if (height := _height([self._laid_out(html, self._width)])) <= self._room:
                break
            fitting = min(fitting - 1, int(fitting * self._room / height) + 1)
        return fitting

    def _draw_text(self, columns: list[QTextDocument], room_below: float = 0) -> None:
        if _height(columns) + room_below > self._room and self._y > self._top:
            self._start_page()
        strip = self._take(_height(columns))
        for document in columns:
            self._paint(document, strip.topLeft())
            strip.translate(document.textWidth() + _COLUMN_GAP, 0)

    def _start_page(self) -> None:
        self._task.check()
        if self._y:
            self._writer.newPage()
        report, painter = self._report, self._painter
        self._page, self._y = self._page + 1, _MARGIN - 8
        write_line(painter, self._take(14), report.header, 9, bold=True)
        if self._page == 1:
            write_line(painter, self._take(32), report.title, 22, NAVY, bold=True)
            write_line(painter, self._take(18), report.subtitle, 11)
        else:
            write_line(
                painter, self._take(24), f"{report.title}, page {self._page}", 13, NAVY, True
            )
        self._y += _BLOCK_GAP
        self._top = self._y + _HEADING_GAP
        rule = self._bottom + 10
        painter.setPen(QPen(QColor(RULE), 0.6))
        painter.drawLine(QLineF(_MARGIN, rule, _MARGIN + self._width, rule))
        for footer in self._documents("", SmallPrint(report.footer)):
            self._paint(footer, QPointF(_MARGIN, rule + 3))

    @property
    def _room(self) -> float:
        return self._bottom - self._y

    def _take(self, height: float) -> QRectF:
        """The next strip of the page."""
        self._y += height
        return QRectF(_MARGIN, self._y - height, self._width, height)

    def _paint(self, document: QTextDocument, corner: QPointF) -> None:
        self._painter.translate(corner)
        document.drawContents(self._painter)
        self._painter.resetTransform()


def _height(columns: list[QTextDocument]) -> float:
    return max((document.size().height() for document in columns), default=0)


def _gap_above(heading: str, block: Block) -> float:
    return _HEADING_GAP if heading or isinstance(block, SideBySide) else _BLOCK_GAP
