"""The page that holds the comparison, the search and the assumptions."""

from __future__ import annotations

from ba_desktop.gui.file_actions import FileActions
from ba_desktop.gui.pages.compare.assumptions_tab import AssumptionsTab
from ba_desktop.gui.pages.compare.compare_tab import CompareTab
from ba_desktop.gui.pages.compare.search_tab import SearchTab
from ba_desktop.gui.pages.design.designer_page import DesignerPage
from ba_desktop.gui.session import Session


class ComparePage(DesignerPage):
    title = "Compare"
    question = "Which design does most for the money? Every result here is simulated."

    def __init__(self, session: Session, files: FileActions) -> None:
        super().__init__(session, files)
        self.compare, self.searching = CompareTab(self.drafts), SearchTab(self.drafts)
        self.assumptions = AssumptionsTab(self.drafts, session)
        self.lay_out_tabs(
            {
                "Side by side": self.compare,
                "Search": self.searching,
                "Assumptions": self.assumptions,
            }
        )
        self.compare.opened.connect(self.drafts.chosen)
        self.drafts.chosen.connect(lambda: self.wants_page.emit("Programme"))
        session.replaced.connect(self.searching.worker.cancel)
        session.replaced.connect(self.assumptions.worker.cancel)
