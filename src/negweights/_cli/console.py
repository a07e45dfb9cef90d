"""Messages and progress, both on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from negweights._base.progress import Progress


def say(message: str) -> None:
    with suppress(OSError):  # the terminal may have hung up
        print(message, file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar that goes when the work ends or data is printed. None if nobody is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as display:
        tasks: dict[str, progress.TaskID] = {}

        def report(stage: str, done: float, total: float | None) -> None:
            if stage == "printing":
                display.stop()
            if stage not in tasks:
                while tasks:
                    display.remove_task(tasks.popitem()[1])
                tasks[stage] = display.add_task(stage, total=total)
            display.update(tasks[stage], completed=done, total=total)

        yield report
