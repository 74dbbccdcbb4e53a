"""The classes, with their sessions, registers and members."""

from ba_desktop.gui.pages.classes.page import ClassesPage

__all__ = ["ClassesPage"]
