"""Puts `ba` on the user's PATH, or takes it off. The setup program runs this.

NSIS cannot do it safely: it reads at most 1,023 characters, and would lose a longer PATH.
"""

from __future__ import annotations

import ntpath
import sys


def without(path: str, folder: str) -> str:
    def spelling(entry: str) -> str:
        return ntpath.normcase(entry.strip('"')).rstrip("\\")

    return ";".join(entry for entry in path.split(";") if spelling(entry) != spelling(folder))


def including(path: str, folder: str) -> str:
    others = without(path, folder)
    return f"{others};{folder}" if others else folder


if sys.platform == "win32" and __name__ == "__main__":
    import winreg

    action, folder = sys.argv[1:]
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            path, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            path, kind = "", winreg.REG_EXPAND_SZ
        change = {"add": including, "remove": without}[action]
        winreg.SetValueEx(key, "Path", 0, kind, change(path, folder))
