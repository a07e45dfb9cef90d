"""Turns what can go wrong in a command into one line and an exit code."""

import functools
import io
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

import typer

import negweights as nw
from negweights._cli.console import say

BAD_INPUT, INCONCLUSIVE = 2, 3
_STOPS = {signal.SIGINT: "interrupted", signal.SIGTERM: "terminated", signal.SIGHUP: "hung up"}


def reporting_faults(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**given: Any) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):  # its code page may lack a label's letters
            sys.stdout.reconfigure(errors="backslashreplace")
        with _stopping_on_signals() as received, warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            try:
                try:
                    command(**given)
                finally:
                    _flush_output()
            except (typer.Exit, typer.BadParameter):
                raise
            except (Exception, KeyboardInterrupt) as error:
                # A library that is stopped midway may fail as it tidies up. The signal came first.
                line, code = received[0] if received else _explained(error)
                say(line)
                raise typer.Exit(code) from None

    return guarded


def _explained(error: BaseException) -> tuple[str, int]:
    """A line and an exit code. That is never Python's own, 1, which would claim a finding."""
    if isinstance(error, BrokenPipeError):
        line = "error: the pipe was closed before all of the output was written"
        return line, 128 + signal.SIGPIPE
    if isinstance(error, MemoryError):
        return "error: there is not enough memory for this graph and these options", BAD_INPUT
    if isinstance(error, OSError | ValueError | ImportError | Warning):
        is_unsettled = isinstance(error, Warning) and isinstance(error, nw.ConvergenceError)
        return error_line(error), INCONCLUSIVE if is_unsettled else BAD_INPUT
    return f"error: {type(error).__name__}: {error}; please report this as a bug", BAD_INPUT


def error_line(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror and error.filename:
        return f"error: {error.filename}: {error.strerror}"
    return " ".join("; ".join([f"error: {error}", *getattr(error, "__notes__", [])]).splitlines())


def _flush_output() -> None:
    try:
        print(end="", flush=True)
    except OSError as error:
        error.filename = "standard output"
        # Python would flush again as it exits, and report that with a second message.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
        raise


@contextmanager
def _stopping_on_signals() -> Iterator[list[tuple[str, int]]]:
    """All stop the work as Ctrl-C does. The list gains a line and a shell's exit code for each."""
    received = []

    def stop(number: int, _: object) -> NoReturn:
        received.append((_STOPS[signal.Signals(number)], 128 + number))
        raise KeyboardInterrupt

    # A shell's background job ignores SIGINT, and nohup ignores SIGHUP.
    heeded = [number for number in _STOPS if signal.getsignal(number) != signal.SIG_IGN]
    previous = {number: signal.signal(number, stop) for number in heeded}
    previous[signal.SIGPIPE] = signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    try:
        yield received
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
