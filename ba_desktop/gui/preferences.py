"""What the window remembers from one day to the next."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QSettings

from ba_desktop.files.folders import user_folder

_RECENT, _MOST_RECENT = "files/recent", 8
_Member = TypeVar("_Member", bound=Enum)


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)


def remembered_choice(key: str, default: _Member) -> _Member:
    """The member of an enumeration whose name was saved under `key`."""
    return type(default).__members__.get(str(preferences().value(key)), default)


def recent_projects() -> list[Path]:
    """Newest first. They are not looked for, since a drive that is away can take a minute."""
    names = preferences().value(_RECENT) or []
    return [Path(str(name)) for name in (names if isinstance(names, list) else [names])]


def set_recent_projects(paths: Sequence[Path]) -> None:
    preferences().setValue(_RECENT, [str(path) for path in dict.fromkeys(paths)][:_MOST_RECENT])
