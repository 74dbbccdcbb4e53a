"""The Help menu's windows: the user guide, About and the licences. All work offline."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QLabel, QPlainTextEdit, QTextBrowser, QWidget

from ba_desktop import __version__
from ba_desktop.clinic.summary.totals import LIMITS
from ba_desktop.core.bundled import DOCS
from ba_desktop.files.licences import third_party_licences
from ba_desktop.gui.widgets.basic import STRETCH, Button, Grow, column, hint, label, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.report.columns import Cell, Column

GUIDE = DOCS / "user-guide.md"
_PICTURE_WIDTH = 860
_LIBRARIES = (
    Column("Library", lambda library: Cell(f"{library.name} {library.version}")),
    Column("Licence", lambda library: Cell(library.terms)),
)


class _Pages(QTextBrowser):
    """Follows links to other pages of the manual, and to nothing else."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Manual")
        self.document().setDocumentMargin(24)
        self.zoomIn(1)
        self.anchorClicked.connect(self._follow)
        self.sourceChanged.connect(self._space_out)

    def open(self, page: Path) -> None:
        self.setSource(QUrl.fromLocalFile(page), QTextDocument.ResourceType.MarkdownResource)

    def loadResource(self, type: int, name: QUrl | str) -> Any:
        if type != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(type, name)
        picture, ratio = QImage(str(DOCS / QUrl(name).path())), self.devicePixelRatioF()
        if picture.width() > _PICTURE_WIDTH:
            smooth = Qt.TransformationMode.SmoothTransformation
            picture = picture.scaledToWidth(round(_PICTURE_WIDTH * ratio), smooth)
            picture.setDevicePixelRatio(ratio)
        return picture

    def _follow(self, link: QUrl) -> None:
        page = DOCS / link.path()
        if link.isRelative() and page.suffix == ".md" and page.is_file():
            self.open(page)

    def _space_out(self) -> None:
        block = self.document().begin()
        while block.isValid():
            cursor, shape = QTextCursor(block), block.blockFormat()
            if shape.headingLevel():
                shape.setTopMargin(22)
                shape.setBottomMargin(8)
                cursor.setBlockFormat(shape)
            block = block.next()


class Guide(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual")
        self.pages = _Pages()
        back = Button("Back", self.pages.backward, icon="left")
        back.setEnabled(False)
        self.pages.backwardAvailable.connect(back.setEnabled)
        self.setLayout(
            layout := column(self.pages, row(back, STRETCH, Button("Close", self.close)))
        )
        layout.setContentsMargins(10, 10, 10, 10)
        self.resize(_PICTURE_WIDTH + 96, 640)
        self.pages.open(GUIDE)


class About(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About BA Desktop")
        self.libraries = Table("Libraries", sortable=False)
        self.terms = QPlainTextEdit(readOnly=True)
        self.terms.setAccessibleName("Text of the licence")
        self.libraries.selectionModel().currentRowChanged.connect(self._show_terms)
        self.libraries.fill(_LIBRARIES, third_party_licences())
        self.libraries.selectRow(0)
        name = column(label("BA Desktop", 1.6, bold=True), hint(f"Version {__version__}"), gap=0)
        licences = row(Grow(self.libraries, 2), Grow(self.terms, 3))
        layout = column(
            row(QLabel(pixmap=parent.windowIcon().pixmap(52)), name, STRETCH, gap=12),
            label(
                "Plans a weight-loss programme's counselling visits and step goals within a "
                "budget, after Mintz, Aswani, Kaminsky, Flowers and Fukuoka, “Behavioral "
                "Analytics for Myopic Agents” (2023). Your data stays on this computer."
            ),
            label(LIMITS),
            label("Third-party licences", bold=True),
            licences,
            row(STRETCH, Button("Close", self.close)),
            gap=10,
        )
        layout.setContentsMargins(18, 18, 18, 14)
        self.setLayout(layout)
        self.resize(1000, 560)

    def _show_terms(self) -> None:
        if licence := self.libraries.current_item:
            self.terms.setPlainText(licence.text)
