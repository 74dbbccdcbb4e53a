"""One handle for a long computation's progress, partial results and cancellation."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from typing import TypeVar

from ba_desktop.core.errors import Cancelled

Item = TypeVar("Item")
Result = TypeVar("Result")


def cores() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Task:
    """The computation calls `report`, `publish` and `check`; any thread may call `cancel`."""

    on_progress: Callable[[str, int, int], None] = lambda stage, done, total: None
    on_partial: Callable[[object], None] = lambda result: None
    _cancelled: threading.Event = field(default_factory=threading.Event, repr=False)

    def cancel(self) -> None:
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def check(self) -> None:
        """Raise `Cancelled` if the task has been cancelled."""
        if self.cancelled:
            raise Cancelled

    def each(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, with a `check` before each."""
        for item in items:
            self.check()
            yield item

    def counting(self, stage: str, items: Collection[Item]) -> Iterator[Item]:
        """The items, with a `report` before each."""
        for done, item in enumerate(items):
            self.report(stage, done, len(items))
            yield item

    def report(self, stage: str, done: int, total: int) -> None:
        self.check()
        self.on_progress(stage, done, total)

    def publish(self, result: object) -> None:
        self.on_partial(result)

    def map(
        self, stage: str, work: Callable[[Item], Result], items: Sequence[Item]
    ) -> list[Result]:
        """Do `work` on each item, a thread per core: the solvers and NumPy release the GIL."""

        def checked(item: Item) -> Result:
            self.check()
            return work(item)

        self.report(stage, 0, len(items))
        pool = ThreadPoolExecutor(cores())
        try:
            futures = [pool.submit(checked, item) for item in items]
            for done, future in enumerate(as_completed(futures), start=1):
                future.result()
                self.report(stage, done, len(items))
        except KeyboardInterrupt:
            self.cancel()
            raise
        finally:
            pool.shutdown(cancel_futures=True)
        return [future.result() for future in futures]


class OneThread(Task):
    """For work that runs beside other work on every core, as a study's cohorts do."""

    def map(
        self, stage: str, work: Callable[[Item], Result], items: Sequence[Item]
    ) -> list[Result]:
        return [work(item) for item in items]
