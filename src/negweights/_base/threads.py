"""A pool of threads that never keeps Python from exiting."""

import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import partial
from queue import SimpleQueue
from typing import Any


class DaemonPool(Executor):
    """At exit, the standard pool waits for the work of a daemon thread, and refuses any other's."""

    def __init__(self, size: int) -> None:
        self._size, self._tasks = size, SimpleQueue[Any]()
        self._threads: list[threading.Thread] = []

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future = Future[Any]()
        self._tasks.put((future, partial(function, *args, **kwargs)))
        if len(self._threads) < self._size:
            thread = threading.Thread(target=self._work, daemon=True)
            thread.start()
            self._threads.append(thread)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._tasks.put(None)
        for thread in self._threads:
            thread.join()

    def _work(self) -> None:
        for future, task in iter(self._tasks.get, None):
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(task())
                except BaseException as error:
                    future.set_exception(error)
        self._tasks.put(None)  # for the next thread
