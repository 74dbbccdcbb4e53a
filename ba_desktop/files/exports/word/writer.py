"""Filling a Word document with reports. Lengths are in points."""

from __future__ import annotations

import io
from collections.abc import Iterable

from docx.document import Document
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.section import Section as PageLayout
from docx.shared import Pt

from ba_desktop.core.task import Task
from ba_desktop.files.exports.word.styles import NAMESPACE, styled_document
from ba_desktop.files.exports.word.tables import add_table, add_tiles
from ba_desktop.files.text import as_written, printable
from ba_desktop.report.charts import ReportChart
from ba_desktop.report.document import (
    Block,
    KeyFigures,
    Report,
    ReportTable,
    SmallPrint,
    in_reading_order,
)

_MARGIN = 54
_LETTER = 612, 792
_NO_CHART = (
    "A chart is left out here, because Qt does not start on this computer. "
    "Run ba-desktop --self-check to see why."
)


def word_document(reports: Iterable[Report], task: Task, title: str = "") -> bytes:
    """Each report starts a new page, and has its own header and footer."""
    reports = list(reports)
    document = styled_document(printable(title or reports[0].title))
    for number, report in enumerate(reports):
        layout = document.add_section() if number else document.sections[0]
        room = _lay_out(layout, report)
        for text, style in ((report.title, "Title"), (report.subtitle, "Subtitle")):
            if text:
                document.add_paragraph(printable(text), style)
        for section in in_reading_order(report.sections):
            task.check()
            if section.title and section.blocks:
                document.add_heading(printable(section.title))
            for block in section.blocks:
                _add_block(document, block, room, section.title)
    document.save(content := io.BytesIO())
    return content.getvalue()


def _lay_out(layout: PageLayout, report: Report) -> float:
    """Set the page's size, header and footer, and return the width between its margins."""
    width, height = _page_size()
    room = width - 2 * _MARGIN
    layout.page_width, layout.page_height = Pt(width), Pt(height)
    layout.left_margin = layout.right_margin = Pt(_MARGIN)
    layout.top_margin = layout.bottom_margin = Pt(_MARGIN + 12)
    layout.header.is_linked_to_previous = layout.footer.is_linked_to_previous = False
    layout.header.paragraphs[0].text = printable(report.header)
    footer = layout.footer.paragraphs[0]
    footer.text = f"{printable(report.footer)}\t"
    footer.paragraph_format.tab_stops.add_tab_stop(Pt(room), WD_TAB_ALIGNMENT.RIGHT)
    for words, field in (("Page ", "PAGE"), (" of ", "NUMPAGES")):
        footer.add_run(words)
        xml = f'<w:fldSimple {NAMESPACE} w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
        footer._p.append(parse_xml(xml))
    return room


def _page_size() -> tuple[float, float]:
    try:
        from ba_desktop.files.exports.pdf.pages import local_page_size
    except ImportError:
        return _LETTER
    size = local_page_size().sizePoints()
    return size.width(), size.height()


def _add_block(document: Document, block: Block, room: float, heading: str) -> None:
    match block:
        case str():
            document.add_paragraph(as_written(block))
        case SmallPrint(text):
            document.add_paragraph(as_written(text), "Small Print")
        case KeyFigures():
            for figures in block.lines_of_tiles():
                add_tiles(document, figures, room)
        case ReportTable():
            if (lead := document.paragraphs[-1]).style == document.styles["Normal"]:
                lead.paragraph_format.keep_with_next = True
            add_table(document, block, room)
        case ReportChart():
            _add_chart(document, block, room, heading)


def _add_chart(document: Document, chart: ReportChart, room: float, heading: str) -> None:
    try:
        from ba_desktop.files.exports.pdf.pages import chart_picture
    except ImportError:
        document.add_paragraph(_NO_CHART, "Small Print")
        return
    run = document.add_paragraph(style="Chart").add_run()
    picture = run.add_picture(io.BytesIO(chart_picture(chart, room)), width=Pt(room))
    picture._inline.attrib.update({"distL": "0", "distR": "0"})  # Or LibreOffice indents it.
    picture._inline.docPr.set("descr", printable(f"Chart: {heading}"))  # For screen readers.
