"""The two workspaces, and the pages that each of them shows."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple


class Workspace(StrEnum):
    COORDINATOR = "Coordinator"
    DESIGNER = "Designer"


class PageEntry(NamedTuple):
    title: str
    package: str
    """The package in `gui.pages` that exports it. The class for `this_week` is `ThisWeekPage`."""
    shows_plan_controls: bool = False
    """Whether a coordinator sees the buttons that import, plan and export above the page."""


class PageGroup(NamedTuple):
    """One line of the sidebar. If it has several pages, they are tabs in the bar at the top."""

    title: str
    icon: str
    keys: str
    workspace: Workspace | None
    """None for a group that both workspaces show."""
    pages: tuple[PageEntry, ...]


_COORDINATOR, _DESIGNER = Workspace
_PEOPLE = (
    PageEntry("People", "people", True),
    PageEntry("Participant", "participant", True),
    PageEntry("Classes", "classes", True),
)
_SCHEDULE = PageEntry("Schedule", "schedule", True), PageEntry("Budget", "budget", True)
_METHOD = PageEntry("Accuracy", "accuracy", True), PageEntry("Paper's study", "study")

GROUPS = (
    PageGroup(
        "This week", "done", "Ctrl+1", _COORDINATOR, (PageEntry("This week", "this_week", True),)
    ),
    PageGroup("People", "people", "Ctrl+2", _COORDINATOR, _PEOPLE),
    PageGroup("Schedule", "calendar", "Ctrl+3", _COORDINATOR, _SCHEDULE),
    PageGroup("Outcomes", "target", "Ctrl+4", _COORDINATOR, (PageEntry("Outcomes", "outcomes"),)),
    PageGroup("Programme", "pencil", "Ctrl+5", _DESIGNER, (PageEntry("Programme", "programme"),)),
    PageGroup("Compare", "curve", "Ctrl+6", _DESIGNER, (PageEntry("Compare", "compare"),)),
    PageGroup("Welcome", "home", "Ctrl+0", None, (PageEntry("Welcome", "welcome"),)),
    PageGroup("Method", "flask", "Ctrl+9", None, _METHOD),
    PageGroup("Settings", "sliders", "Ctrl+,", None, (PageEntry("Settings", "settings", True),)),
)
PAGES = {page.title: page for group in GROUPS for page in group.pages}
GROUP_OF = {page.title: group for group in GROUPS for page in group.pages}


def first_page(workspace: Workspace) -> str:
    return next(group.pages[0].title for group in GROUPS if group.workspace is workspace)
