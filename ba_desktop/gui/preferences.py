"""What the window remembers from one day to the next."""

from __future__ import annotations

from PySide6.QtCore import QSettings

from ba_desktop.files.folders import user_folder


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)
