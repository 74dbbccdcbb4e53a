"""Progress and warnings, on standard error."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ba_desktop.framework.task import Task


def warn(message: str) -> None:
    print(f"ba: warning: {message}", file=sys.stderr)


@contextmanager
def progress() -> Iterator[Task]:
    """A task that shows a progress bar when standard error is a terminal."""
    if not sys.stderr.isatty():
        yield Task()
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        bar = bars.add_task("Starting", total=None)
        yield Task(
            lambda stage, done, total: bars.update(
                bar, description=stage, completed=done, total=total
            )
        )
