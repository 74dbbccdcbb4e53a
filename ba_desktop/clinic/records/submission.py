"""What a project remembers about its submissions to the CDC."""

from __future__ import annotations

from datetime import date

from pydantic import Field

from ba_desktop.core.record import Record


class Submission(Record):
    due: date | None = Field(
        default=None, ge=date(2000, 1, 1), le=date(2200, 1, 1), title="Month of the submission"
    )
    """The first day of the month of the next one. Without it, all classes are judged together."""
    columns: tuple[str, ...] = ()
    """The headings of the CDC's template, in its order, if the user has given one."""
    shared_values: dict[str, str] = Field(default={})
    """By heading, the value for everyone who has none of their own, such as `ORGCODE`."""
