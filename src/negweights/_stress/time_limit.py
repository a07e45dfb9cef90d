"""Stops a Python function that runs too long. Compiled code is stopped when it returns."""

import ctypes
import signal
import threading
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


class TimedOut(BaseException):
    """Not an Exception, which a solver might catch."""


def call_within(seconds: float, function: Callable[[], T]) -> T:
    if hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread():
        return _with_alarm(seconds, function)
    return _with_watcher(seconds, function)


def _with_alarm(seconds: float, function: Callable[[], T]) -> T:
    """A signal also ends a sleep. An alarm that the caller had set waits until the call ends."""
    outer_left, outer_interval = signal.setitimer(signal.ITIMER_REAL, 0)
    start, is_running = time.monotonic(), True

    def ring(*_: object) -> None:
        if is_running:
            raise TimedOut

    handler = signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds, 0.05)  # again, in case the solver catches it
        return function()
    finally:
        is_running = False
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL if handler is None else handler)
        if outer_left:
            left = max(1e-6, outer_left - (time.monotonic() - start))
            signal.setitimer(signal.ITIMER_REAL, left, outer_interval)


def _with_watcher(seconds: float, function: Callable[[], T]) -> T:
    thread, error = ctypes.c_ulong(threading.get_ident()), ctypes.py_object(TimedOut)
    watcher = threading.Timer(seconds, ctypes.pythonapi.PyThreadState_SetAsyncExc, [thread, error])
    watcher.start()
    try:
        return function()
    finally:
        watcher.cancel()
        watcher.join()
