"""The designs side by side, the search for a better one, and what the forecasts assume."""

from ba_desktop.gui.pages.compare.page import ComparePage

__all__ = ["ComparePage"]
