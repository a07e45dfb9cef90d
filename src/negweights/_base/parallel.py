"""Runs one job on many items, on threads or on any executor, and yields the results in order."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import nullcontext
from itertools import islice
from numbers import Integral
from typing import TypeAlias, TypeVar

from negweights._base.remote import RemoteJob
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
    count, stopped = worker_count(workers), threading.Event()
    if executor is None and count == 1:
        yield from (job(item, None) for item in items)
        return
    if not isinstance(executor, Executor | None):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}; "
            "for a Dask client, pass client.get_executor()"
        )

    # Only the main thread hears Ctrl-C, so the others have to be told.
    def poll(done: int) -> None:
        if stopped.is_set():
            raise CancelledError

    with DaemonPool(count) if executor is None else nullcontext(executor) as pool:
        is_local = isinstance(pool, DaemonPool | ThreadPoolExecutor)
        remote = None if is_local else RemoteJob(job, pool, 2 * count)
        tasks = ((x, remote.submit(x) if remote else pool.submit(job, x, poll)) for x in items)
        pending: deque[tuple[Item, Future[Result]]] = deque()
        try:
            pending.extend(islice(tasks, 2 * count))
            while pending:
                item, future = pending[0]
                yield remote.result(item, future) if remote else future.result()
                pending.popleft()
                pending.extend(islice(tasks, 1))
        finally:
            stopped.set()
            for _, future in pending:
                future.cancel()
