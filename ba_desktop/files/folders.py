"""Where each user's own files go: settings, autosaves and the diagnostic log."""

from __future__ import annotations

import os
from pathlib import Path

import platformdirs

HOME_VARIABLE = "BA_DESKTOP_HOME"


def user_folder() -> Path:
    """It may not exist yet. It stays on this computer, even where the user's profile roams."""
    if home := os.environ.get(HOME_VARIABLE):
        return Path(home).absolute()
    return platformdirs.user_data_path("BA Desktop", appauthor=False, roaming=False)


def private_folder(name: str) -> Path:
    """A folder in the user's, made if need be, that other users cannot look into."""
    folder = user_folder() / name
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder
