"""The page that holds the open programme's sessions, costs and rules."""

from __future__ import annotations

from ba_desktop.clinic.records.project import Project
from ba_desktop.gui.file_actions import FileActions
from ba_desktop.gui.pages.design.designer_page import DesignerPage
from ba_desktop.gui.pages.programme.costs_tab import CostsTab
from ba_desktop.gui.pages.programme.follow_up_tab import FollowUpTab
from ba_desktop.gui.pages.programme.rules_tab import RulesTab
from ba_desktop.gui.pages.programme.sessions_tab import SessionsTab
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import Button
from ba_desktop.programme.programme import Programme


class ProgrammePage(DesignerPage):
    title = "Programme"
    question = "What will we offer, and what should it achieve? Every result here is simulated."

    def __init__(self, session: Session, files: FileActions) -> None:
        super().__init__(session, files)
        self.sessions, self.costs = SessionsTab(self.drafts), CostsTab(self.drafts)
        self.rules, self.follow_up = RulesTab(self.drafts), FollowUpTab(self.drafts)
        self.replace_button = Button("Replace with", kind="menu")
        self.replace_button.setToolTip("Start this programme again from a template or a file")
        self.replace_button.setMenu(self.programmes_menu(self._replace))
        self.lay_out_tabs(
            {
                "Sessions": self.sessions,
                "Costs": self.costs,
                "Follow-up": self.follow_up,
                "Limits": self.rules,
            },
            self.replace_button,
        )
        self.drafts.chosen.connect(lambda: self.tabs.setCurrentIndex(0))

    def _replace(self, programme: Programme) -> None:
        def replace(project: Project) -> Project:
            return project.with_programme(programme)

        note = f"The programme is now “{programme.name}”." if programme.name else ""
        self.drafts.edit("replace the programme", replace, note=note)
