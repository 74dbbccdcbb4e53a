"""The programme, the clinic's rules and the method."""

from ba_desktop.gui.pages.settings.page import SettingsPage

__all__ = ["SettingsPage"]
