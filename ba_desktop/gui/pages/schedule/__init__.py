"""Who comes when?"""

from ba_desktop.gui.pages.schedule.page import SchedulePage

__all__ = ["SchedulePage"]
