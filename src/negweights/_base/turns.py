"""Lets a few long jobs take turns on fewer threads, so that all end at about the same time."""

import threading
from bisect import insort
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue
from typing import NamedTuple, TypeAlias, TypeVar

from negweights._base.parallel import Poll
from negweights._base.threads import DaemonPool

T = TypeVar("T")

# Tells whether a job may go on. Only another job's turn can make it so.
Pause: TypeAlias = Callable[[], bool]
# Takes the poll for its calls to the core, and yields where another job may have a turn.
Job: TypeAlias = Callable[[Poll], Iterator[Pause | None]]

_SECONDS_BETWEEN_POLLS = 0.05


class _Turn(NamedTuple):
    taken: int
    place: int
    job: Iterator[Pause | None]
    is_ready: Pause | None = None


class _Line:
    """The job with the fewest turns is next, so that a slow one never waits for those ahead of it.

    It has no Condition, since Ctrl-C could leave the lock of one taken.
    """

    def __init__(self, turns: list[_Turn]) -> None:
        self._turns, self._lock, self._changes = turns, threading.Lock(), SimpleQueue[None]()
        self._idle = 0

    def next(self, poll: Poll) -> _Turn | None:
        while True:
            with self._lock:
                for index, turn in enumerate(self._turns):
                    if turn.is_ready is None or turn.is_ready():
                        return self._turns.pop(index)
                if not self._turns:
                    return None
                self._idle += 1
            with suppress(Empty):
                self._changes.get(timeout=_SECONDS_BETWEEN_POLLS)
            poll(0)

    def run(self, turn: _Turn) -> None:
        pauses = list(islice(turn.job, 1))  # none if the job has ended
        with self._lock:
            for pause in pauses:
                insort(self._turns, _Turn(turn.taken + 1, turn.place, turn.job, pause))
            for _ in range(self._idle):
                self._changes.put(None)
            self._idle = 0


def take_turns(jobs: Iterable[Job], workers: int, report: Callable[[], object]) -> None:
    """Runs all jobs to their ends.

    The first begins on the caller's thread, and `report` is called there now and then.
    """
    stopped, caller = threading.Event(), threading.current_thread()

    # A class for each call, since a job may itself hand out turns.
    class StoppedError(Exception):
        """Another thread has failed, and its exception is the one to raise."""

    # Only the caller's thread hears Ctrl-C, so the others have to be told.
    def poll(done: int) -> None:
        if stopped.is_set():
            raise StoppedError
        if threading.current_thread() is caller:
            report()

    turns = [_Turn(0, place, job(poll)) for place, job in enumerate(jobs)]
    helpers, line = min(workers, len(turns)) - 1, _Line(turns)

    def work(turn: _Turn | None = None) -> None:
        try:
            with suppress(StoppedError):
                while turn := turn or line.next(poll):
                    line.run(turn)
                    turn = None
                    poll(0)
        except BaseException:
            stopped.set()
            raise

    if helpers < 1:
        return work()
    with DaemonPool(helpers) as pool:
        try:
            first = line.next(poll)
            futures = [pool.submit(work) for _ in range(helpers)]
            work(first)
            for future in futures:
                future.result()
        finally:
            stopped.set()


def side_by_side(
    jobs: Sequence[Callable[[Poll], T]],
    costs: Sequence[float],
    workers: int,
    report: Callable[[set[int]], object] = lambda done: None,
) -> list[T]:
    """The results of jobs that need no turns. The dearest go first; `report` hears who is done."""
    results: dict[int, T] = {}

    def run(index: int, poll: Poll) -> Iterator[None]:
        results[index] = jobs[index](poll)
        yield from ()

    order = sorted(range(len(jobs)), key=lambda index: -costs[index])
    take_turns([partial(run, index) for index in order], workers, lambda: report(set(results)))
    return [results[index] for index in range(len(jobs))]
