"""The named styles of a Word document, through which a user can restyle all of it at once."""

from __future__ import annotations

from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from ba_desktop.report.colours import INK, MUTED, NAVY, RULE, WASH

NAMESPACE = nsdecls("w")
"""Declares the prefix of Word's XML, for the few things that python-docx has no method for."""

_PARAGRAPH_STYLES = {
    # The size, colour and boldness of the letters, and the points above and below a paragraph.
    "Normal": (10, INK, False, 0, 6),
    "Title": (22, NAVY, True, 0, 2),
    "Subtitle": (12, MUTED, False, 0, 12),
    "Heading 1": (13, NAVY, True, 14, 5),
    "Header": (9, MUTED, True, 0, 0),
    "Footer": (8, MUTED, False, 6, 0),
    "Small Print": (9, MUTED, False, 0, 6),
    "Chart": (10, INK, False, 0, 6),
    "Table Text": (9, INK, False, 2, 2),
    "Table Heading": (9, NAVY, True, 2, 2),
    "Figure Label": (9, MUTED, False, 5, 0),
    "Figure Value": (15, NAVY, True, 2, 3),
    "Figure Note": (9, MUTED, False, 0, 4),
    "After Table": (6, INK, False, 0, 0),
}
_TABLE_STYLES = {
    # Which sides have a line, its width in eighths of a point, its colour, and what is shaded.
    "Report Table": ("bottom insideH", 4, RULE, "firstRow"),
    "Report Form": ("top left bottom right insideH insideV", 4, RULE, "firstRow"),
    "Key Figures": ("insideV", 48, "#FFFFFF", ""),
}


def styled_document(title: str) -> Document:
    """An empty document, without the look and the properties of python-docx's template."""
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.comments = title[:255], ""
    properties.author = properties.last_modified_by = "BA Desktop"
    properties.created = properties.modified = datetime.now(UTC)
    for mode in document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")  # Or Word opens it in Compatibility Mode.
    for name, look in _PARAGRAPH_STYLES.items():
        _set_paragraph_style(document, name, *look)
    for name, lines in _TABLE_STYLES.items():
        _add_table_style(document, name, *lines)
    return document


def _set_paragraph_style(
    document: Document, name: str, size: float, colour: str, bold: bool, above: int, below: int
) -> None:
    if name not in document.styles:
        added = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        added.base_style = document.styles["Normal"]
    style = document.styles[name]
    for look in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs"):
        look.getparent().remove(look)
    style.font.name, style.font.size, style.font.bold = "Arial", Pt(size), bold
    style.font.color.rgb = RGBColor.from_string(colour[1:])
    spacing = style.paragraph_format
    spacing.space_before, spacing.space_after = Pt(above), Pt(below)
    spacing.line_spacing, spacing.widow_control = 1.1, True


def _add_table_style(
    document: Document, name: str, sides: str, width: int, colour: str, shaded: str
) -> None:
    """If `shaded` names no part of the table, all of it is shaded."""
    line = f'w:val="single" w:sz="{width}" w:color="{colour[1:]}"'
    borders = "".join(f"<w:{side} {line}/>" for side in sides.split())
    shade = f'<w:tcPr {NAMESPACE}><w:shd w:val="clear" w:fill="{WASH[1:]}"/></w:tcPr>'
    if shaded:
        shade = f'<w:tblStylePr {NAMESPACE} w:type="{shaded}">{shade}</w:tblStylePr>'
    style = document.styles.add_style(name, WD_STYLE_TYPE.TABLE)
    style.base_style = document.styles["Normal Table"]
    style.element.append(
        parse_xml(f"<w:tblPr {NAMESPACE}><w:tblBorders>{borders}</w:tblBorders></w:tblPr>")
    )
    style.element.append(parse_xml(shade))
