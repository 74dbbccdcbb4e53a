"""Everyone in the project, with those who need attention first."""

from ba_desktop.gui.pages.people.page import PeoplePage

__all__ = ["PeoplePage"]
