"""The diagnostic log, which is safe to send to anyone.

An error's message may quote an id, a weight or a file's name, so none is ever kept: only the kind
of error and the places in the code. Events are fixed words.
"""

from __future__ import annotations

import contextlib
import faulthandler
import platform
import traceback
from datetime import datetime
from pathlib import Path
from typing import LiteralString

from ba_desktop import __version__
from ba_desktop.files.folders import private_folder, user_folder

_FOLDER = "logs"
_MOST_BYTES = 500_000


def log_file() -> Path:
    return user_folder() / _FOLDER / "diagnostics.log"


def record_event(event: LiteralString) -> None:
    _append(event)


def record_error(error: BaseException) -> str:
    """Log an error, and return what was logged."""
    system = f"{platform.system()} {platform.release()}, Python {platform.python_version()}"
    report = "\n".join(
        [f"Unexpected error in BA Desktop {__version__} on {system}", *_trace(error)]
    )
    _append(report)
    return report


def record_crashes() -> None:
    """Have Python note where it was if a library brings the process down. It writes no values."""
    with contextlib.suppress(OSError):
        faulthandler.enable(_with_room(private_folder(_FOLDER) / "crashes.log").open("a"))


def _trace(error: BaseException) -> list[str]:
    lines: list[str] = []
    seen: list[BaseException] = []
    cause: BaseException | None = error
    while cause is not None and cause not in seen:
        code = cause.errno if isinstance(cause, OSError) else None
        kind = type(cause).__qualname__ + (f" {code}" if isinstance(code, int) else "")
        lines.append(f"  after {kind}" if seen else f"  {kind}")
        for frame, line in list(traceback.walk_tb(cause.__traceback__))[-40:]:
            module = frame.f_globals.get("__name__")
            lines.append(f"    {module}, line {line}, in {frame.f_code.co_name}")
        seen.append(cause)
        cause = cause.__cause__ or cause.__context__
    return lines


def _append(text: str) -> None:
    """The file is not kept open, since several copies of the product may share it."""
    with contextlib.suppress(OSError):
        private_folder(_FOLDER)
        with _with_room(log_file()).open("a", encoding="utf-8") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {text}\n")


def _with_room(file: Path) -> Path:
    with contextlib.suppress(OSError):
        if file.stat().st_size > _MOST_BYTES:
            file.replace(file.with_suffix(".old.log"))
    return file
