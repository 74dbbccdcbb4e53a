"""The two workspaces, and the pages that each of them shows."""

from __future__ import annotations

from enum import StrEnum
from importlib import import_module
from typing import Any, NamedTuple


class Workspace(StrEnum):
    COORDINATOR = "Coordinator"
    DESIGNER = "Designer"


class PageGroup(NamedTuple):
    """One line of the sidebar. If it has several pages, they are tabs in the bar at the top."""

    title: str
    icon: str
    keys: str
    workspace: Workspace | None
    """None for a group that both workspaces show."""
    pages: tuple[str, ...]
    """Their titles."""


_COORDINATOR, _DESIGNER = Workspace
GROUPS = (
    PageGroup("This week", "done", "Ctrl+1", _COORDINATOR, ("This week",)),
    PageGroup("People", "people", "Ctrl+2", _COORDINATOR, ("People", "Participant", "Classes")),
    PageGroup("Schedule", "calendar", "Ctrl+3", _COORDINATOR, ("Schedule", "Budget")),
    PageGroup("Outcomes", "target", "Ctrl+4", _COORDINATOR, ("Outcomes",)),
    PageGroup("Programme", "pencil", "Ctrl+5", _DESIGNER, ("Programme",)),
    PageGroup("Compare", "curve", "Ctrl+6", _DESIGNER, ("Compare",)),
    PageGroup("Grant", "document", "Ctrl+7", _DESIGNER, ("Grant",)),
    PageGroup("Welcome", "home", "Ctrl+0", None, ("Welcome",)),
    PageGroup("Accuracy", "search", "Ctrl+8", None, ("Accuracy",)),
    PageGroup("Paper's study", "flask", "Ctrl+9", None, ("Paper's study",)),
    PageGroup("Settings", "sliders", "Ctrl+,", None, ("Settings",)),
)
GROUP_OF = {title: group for group in GROUPS for title in group.pages}
WITHOUT_PLAN_CONTROLS = "Outcomes", "Welcome", "Accuracy", "Paper's study"
"""A coordinator has the buttons that import, plan and export above every other page."""


def first_page(workspace: Workspace) -> str:
    return next(group.pages[0] for group in GROUPS if group.workspace is workspace)


def page_class(title: str) -> Any:
    """Import a page only when it is wanted, so that the window opens without the charts' library.

    "This week" is the class `ThisWeekPage` in `gui.pages.this_week.page`.
    """
    words = title.removeprefix("Paper's ").split()
    module = import_module(f"ba_desktop.gui.pages.{'_'.join(words).lower()}.page")
    return getattr(module, f"{''.join(map(str.capitalize, words))}Page")
