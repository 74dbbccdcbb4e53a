"""Wording that the workbook and the printed pages share."""

from __future__ import annotations

from ba_desktop.core.words import signed


def loss_text(percent: float | None) -> str:
    """A gain has a minus sign."""
    return "–" if percent is None else signed(percent).removeprefix("+") + "%"


def percent_range(ends: tuple[float, float] | None) -> str:
    return f"Likely range {loss_text(ends[0])} to {loss_text(ends[1])}" if ends else ""
