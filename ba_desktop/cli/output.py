"""What the commands that write files and JSON have in common."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path

from ba_desktop.core.errors import InputError
from ba_desktop.core.words import listing


def check_destination(
    path: Path | None, *endings: str, option: str = "--out", inputs: Sequence[Path] = ()
) -> None:
    """Refuse a file that cannot be written now, and not after minutes of work."""
    if path is None:
        return
    if path.suffix.lower() not in endings:
        allowed = listing(endings).replace(" and ", " or ")
        raise InputError(f"{option} {path}: end its name in {allowed}.")
    if not path.parent.is_dir():
        raise InputError(f"{option} {path}: there is no folder {path.parent}. Choose another.")
    if path.resolve() in [file.resolve() for file in inputs]:
        raise InputError(
            f"{option} {path} would replace one of the input files. Choose another name."
        )


def rounded(value: float | None) -> float | None:
    """JSON has no infinity, so that is null."""
    return None if value is None or not math.isfinite(value) else round(value, 4)


def with_ends(key: str, values: Sequence[float | None] | None) -> dict[str, float | None]:
    """A mean, a low and a high, under `key` and with _low and _high after it."""
    keys = key, f"{key}_low", f"{key}_high"
    return dict(zip(keys, map(rounded, values or [None] * 3), strict=True))
