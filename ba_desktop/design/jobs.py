"""Independent jobs on an executor, with progress and cancellation."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager, nullcontext
from itertools import islice
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from ba_desktop.core.errors import InputError
from ba_desktop.core.processes import processes
from ba_desktop.core.task import Task

Result = TypeVar("Result")
_QUEUED_JOBS = 256
_POLL_SECONDS = 0.1


class Jobs:
    """A job's result rests on its arguments alone, so no executor changes it."""

    def __init__(self, executor: Executor, task: Task) -> None:
        self._executor, self.task = executor, task
        self.queued: dict[Future[Any], int] = {}

    def as_done(
        self, stage: str, work: Callable[..., Result], jobs: Sequence[tuple[Any, ...]]
    ) -> Iterator[dict[int, Result]]:
        """The results of the jobs that have just ended, by their places in `jobs`."""
        waiting, finished = enumerate(jobs), 0
        self.task.report(stage, 0, len(jobs))
        while finished < len(jobs):
            for place, arguments in islice(waiting, _QUEUED_JOBS - len(self.queued)):
                self.queued[self._executor.submit(_on_one_core, work, *arguments)] = place
            while not (done := wait(self.queued, _POLL_SECONDS, FIRST_COMPLETED).done):
                self.task.check()
            yield {self.queued.pop(future): future.result() for future in done}
            finished += len(done)
            self.task.report(stage, finished, len(jobs))

    def results(
        self, stage: str, work: Callable[..., Result], jobs: Sequence[tuple[Any, ...]]
    ) -> list[Result]:
        found = dict(pair for done in self.as_done(stage, work, jobs) for pair in done.items())
        return [found[place] for place in range(len(jobs))]


@contextmanager
def jobs_on(executor: Executor | None, task: Task | None) -> Iterator[Jobs]:
    """Without an executor, on every core. No process starts before the first job."""
    jobs = None
    try:
        with nullcontext(executor) if executor else processes() as pool:
            yield (jobs := Jobs(pool, task or Task()))
    except BrokenExecutor as error:
        raise InputError(
            "The simulation lost one of its workers, perhaps for lack of memory. "
            "Close other programs or choose smaller cohorts, then run it again."
        ) from error
    finally:
        # Not sooner: on Python 3.11, a pool whose workers end trips over a cancelled future.
        for future in jobs.queued if jobs else ():
            future.cancel()


def _on_one_core(work: Callable[..., Result], *arguments: Any) -> Result:
    with threadpool_limits(1):
        return work(*arguments)
