"""What the installer's test sees of Windows: the registry, shell folders and open windows."""

from __future__ import annotations

import ctypes
import os
import subprocess
import sys
import time
import winreg
from collections.abc import Callable
from ctypes import wintypes
from pathlib import Path
from typing import TypeVar

from workshop import Failure

assert sys.platform == "win32"

Found = TypeVar("Found")

_WM_CLOSE = 0x10
_CSIDL_PROGRAMS = 2
_user32 = ctypes.windll.user32


def setting(key: str, name: str = "", root: int = winreg.HKEY_CURRENT_USER) -> str | None:
    try:
        with winreg.OpenKey(root, key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except FileNotFoundError:
        return None


def start_menu() -> Path:
    folder = ctypes.create_unicode_buffer(wintypes.MAX_PATH)
    ctypes.windll.shell32.SHGetFolderPathW(None, _CSIDL_PROGRAMS, None, 0, folder)
    return Path(folder.value)


def double_click(file: Path) -> None:
    """Wine's shell ignores a user's own file types, so there their command is run directly."""
    if setting(file.suffix, root=winreg.HKEY_CLASSES_ROOT):
        os.startfile(file)
    else:
        kind = setting(rf"Software\Classes\{file.suffix}")
        command = setting(rf"Software\Classes\{kind}\shell\open\command")
        if not command:
            raise Failure(f"No program opens {file.suffix} files.")
        subprocess.Popen(command.replace("%1", str(file)))


def window_titled(words: str) -> wintypes.HWND | None:
    found = []

    @ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)
    def visit(handle: int, _: int) -> bool:
        window, title = wintypes.HWND(handle), ctypes.create_unicode_buffer(512)
        _user32.GetWindowTextW(window, title, len(title))
        if _user32.IsWindowVisible(window) and words in title.value:
            found.append(window)
        return True

    _user32.EnumWindows(visit, 0)
    return next(iter(found), None)


def close(window: wintypes.HWND) -> None:
    _user32.PostMessageW(window, _WM_CLOSE, 0, 0)


def is_loaded(library: Path) -> bool:
    try:
        library.open("r+b").close()
    except PermissionError:
        return True
    return False


def wait_for(look: Callable[[], Found], seconds: float = 180) -> Found:
    """What `look` returns as soon as that is true, or when the time is up."""
    deadline = time.monotonic() + seconds
    while not (found := look()) and time.monotonic() < deadline:
        time.sleep(0.5)
    return found
