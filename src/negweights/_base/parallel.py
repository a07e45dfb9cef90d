"""Runs one job on many items, on threads or on any executor, and yields the results in order."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from itertools import islice
from numbers import Integral
from typing import TypeAlias, TypeVar

from negweights._base.remote import map_on_processes
from negweights._base.threads import DaemonPool

Item = TypeVar("Item")
Result = TypeVar("Result")

# The core calls a poll now and then with the work done so far. It stops the job by raising.
Poll: TypeAlias = Callable[[int], object]


def worker_count(workers: int | None) -> int:
    if workers is None:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if not isinstance(workers, Integral) or workers < 1:
        raise ValueError(f"workers must be a whole number from 1, not {workers!r}")
    return int(workers)


def map_in_order(
    job: Callable[[Item, Poll | None], Result],
    items: Iterable[Item],
    *,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Generator[Result, None, None]:
    """Yield `job(item, poll)` for each item. Closing the generator cancels what is left.

    Two items for each worker are under way at a time, so results never pile up in memory.
    """
    count = worker_count(workers)
    if executor is None and count == 1:
        yield from (job(item, None) for item in items)
    elif executor is None:
        with DaemonPool(count) as pool:
            yield from _on_threads(job, items, pool, 2 * count)
    elif isinstance(executor, ThreadPoolExecutor):
        yield from _on_threads(job, items, executor, 2 * count)
    elif isinstance(executor, Executor):
        yield from map_on_processes(job, items, executor, 2 * count)
    else:
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}; "
            "for a Dask client, pass client.get_executor()"
        )


def _on_threads(
    job: Callable[[Item, Poll | None], Result], items: Iterable[Item], pool: Executor, window: int
) -> Generator[Result, None, None]:
    stopped = threading.Event()

    # Only the main thread hears Ctrl-C, so the others have to be told.
    def poll(done: int) -> None:
        if stopped.is_set():
            raise CancelledError

    futures = (pool.submit(job, item, poll) for item in items)
    pending: deque[Future[Result]] = deque()
    try:
        pending.extend(islice(futures, window))
        while pending:
            yield pending.popleft().result()
            pending.extend(islice(futures, 1))
    finally:
        stopped.set()
        for future in pending:
            future.cancel()
