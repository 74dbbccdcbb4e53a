"""The one place where a programme is edited, whether it is running or only a design."""

from ba_desktop.gui.pages.programme.page import ProgrammePage

__all__ = ["ProgrammePage"]
