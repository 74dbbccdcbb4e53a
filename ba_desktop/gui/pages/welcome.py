"""How do I start?"""

from __future__ import annotations

from PySide6.QtWidgets import QCommandLinkButton, QVBoxLayout

from ba_desktop.gui.file_actions import FileActions
from ba_desktop.gui.pages.page import Page, text_label
from ba_desktop.gui.session import Session


class WelcomePage(Page):
    title = "Welcome"

    def __init__(self, session: Session, files: FileActions) -> None:
        super().__init__(session)
        column = QVBoxLayout(self)
        column.addWidget(text_label("Plan visits where they help most", scale=2))
        for title, description, action in (
            ("Import logs", "Weights and steps, from Excel or CSV.", files.import_logs),
            ("Open a project", "Carry on with a saved programme.", files.open),
            ("Open the sample", "30 invented people in their sixth week.", files.open_sample),
            ("Save a blank template", "A workbook to type logs into.", files.save_template),
        ):
            button = QCommandLinkButton(title, description)
            button.clicked.connect(action)
            column.addWidget(button)
        column.addStretch()
        column.addWidget(
            text_label(
                "BA Desktop supports a clinician's decision. It is not clinically validated."
            )
        )
