"""Who needs me this week?"""

from ba_desktop.gui.pages.cohort.page import CohortPage

__all__ = ["CohortPage"]
