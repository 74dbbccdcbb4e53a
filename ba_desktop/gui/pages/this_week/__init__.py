"""The coordinator's first page: what has to be done this week."""

from ba_desktop.gui.pages.this_week.page import ThisWeekPage

__all__ = ["ThisWeekPage"]
