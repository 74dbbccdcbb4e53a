"""What a PDF was given to show."""

import re

from PySide6.QtCore import QPointF, QRectF

from ba_desktop.files.exports.pdf import pages as pdf


def watch_printing(monkeypatch):
    """Each text put on a page. None may be drawn off it."""
    texts = []

    class Painter(pdf.QPainter):
        def drawText(self, box, *rest):
            assert self.window().toRectF().contains(box)
            texts.extend(part for part in rest if isinstance(part, str) and part)
            super().drawText(box, *rest)

    class Document(pdf.QTextDocument):
        def drawContents(self, painter):
            box = painter.transform().mapRect(QRectF(QPointF(), self.size()))
            assert painter.window().toRectF().contains(box)
            blocks = map(self.findBlockByNumber, range(self.blockCount()))
            shown = (block.text().replace("\xa0", " ") for block in blocks)
            texts.extend(text for text in shown if text.strip())
            super().drawContents(painter)

    monkeypatch.setattr(pdf, "QPainter", Painter)
    monkeypatch.setattr(pdf, "QTextDocument", Document)
    return texts


def pages(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))
