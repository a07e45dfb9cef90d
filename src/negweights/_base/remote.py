"""Runs a job in other processes, such as the workers of a Dask cluster."""

import pickle
import sys
import threading
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from itertools import repeat
from pkgutil import resolve_name
from typing import Any

from negweights._base.extras import installed_version

_JOBS_KEPT = 2
_received_jobs: dict[str, Callable[..., Any]] = {}
_received_jobs_lock = threading.Lock()


def check_installations(pool: Executor) -> None:
    """Dask shuts down a worker that cannot load a task, and another version gives other samples."""
    if (client := getattr(pool, "_client", None)) is None:  # only Dask's executor has one
        return
    # This call needs nothing of ours to be loaded.
    probe, ours = (resolve_name, "negweights:__version__"), installed_version()
    pool.submit(int).result()  # a cluster that grows on demand now has a worker
    found = {f"worker {at}": each for at, each in client.run(*probe, on_error="return").items()}
    try:
        found["scheduler"] = client.run_on_scheduler(*probe)
    except ImportError as error:
        found["scheduler"] = error
    for who, version in found.items():
        if version != ours:
            fault = f"has negweights {version}" if isinstance(version, str) else "lacks negweights"
            raise ImportError(f"the Dask {who} {fault}; install negweights {ours} there")


class RemoteJob:
    """The first tasks carry the job. Later ones name it, and go again if a worker lacks it.

    That needs nothing of the executor but `submit`, and copes with workers that come and go.
    """

    def __init__(self, job: Callable[..., Any], pool: Executor, copies: int) -> None:
        check_installations(pool)
        self._pool, self._name, self._pickled = pool, uuid.uuid4().hex, pickle.dumps(job)
        self._copies = repeat(self._pickled, copies)

    def submit(self, item: object) -> Future[Any]:
        return self._pool.submit(_run_named_job, self._name, next(self._copies, None), item)

    def result(self, item: object, future: Future[Any]) -> Any:
        if outcome := future.result():
            return outcome[0]
        again = self._pool.submit(_run_named_job, self._name, self._pickled, item)
        try:
            return again.result()[0]
        finally:
            again.cancel()


def _run_named_job(name: str, pickled: bytes | None, item: object) -> list[Any]:
    """The result in a list, or an empty list if this process has not been sent the job."""
    with _received_jobs_lock:
        if name not in _received_jobs and pickled is not None:
            if len(_received_jobs) == _JOBS_KEPT:
                del _received_jobs[next(iter(_received_jobs))]
            _received_jobs[name] = pickle.loads(pickled)
        job = _received_jobs.get(name)
    return [] if job is None else [job(item, _dask_poll())]


def _dask_poll() -> Callable[[int], None] | None:
    """Dask cannot stop a running task. It marks one that nobody waits for, which then can stop."""
    if (distributed := sys.modules.get("distributed")) is None:
        return None
    try:
        worker = distributed.get_worker()
        task = worker.state.tasks[worker.get_current_task()]
    except (ValueError, KeyError, AttributeError):  # this is no task of Dask's
        return None

    def poll(done: int) -> None:
        if task.state == "cancelled" or worker.status.name in ("closing", "closed"):
            raise CancelledError

    return poll
