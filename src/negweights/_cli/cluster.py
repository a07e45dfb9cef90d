"""The options that spread a command over cores or a Dask cluster."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import ExitStack, contextmanager
from typing import Annotated

from negweights._base.extras import require
from negweights._base.remote import check_installations
from negweights._cli.console import say
from negweights._cli.flags import panel

_option = panel("Scale")

Workers = Annotated[
    int | None, _option("--workers N", "Threads. Default: all of this machine or cluster.", min=1)
]
Scheduler = Annotated[str | None, _option("--scheduler ADDRESS", "Run on this Dask cluster.")]


@contextmanager
def workers_at(
    address: str | None, workers: int | None
) -> Iterator[tuple[int | None, Executor | None]]:
    if address is None:
        yield workers, None
        return
    distributed = require("distributed", extra="dask", purpose="--scheduler")
    with ExitStack() as stack:
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable()  # Dask logs a traceback for each thing that it tries in vain
        try:
            # Closing the client releases its tasks, which the workers notice as they poll.
            client = stack.enter_context(distributed.Client(address, set_as_default=False))
        except (OSError, ValueError) as error:
            raise ConnectionError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            if not (threads := sum(client.nthreads().values())):
                say(f"waiting for workers to join the Dask scheduler at {address}")
            check_installations(executor := client.get_executor(pure=False))
            yield workers or threads or None, executor
        except distributed.KilledWorker:
            raise OSError(f"the workers of {address} keep dying; do they lack memory?") from None
        except Exception as error:
            is_lost = isinstance(error, CancelledError | distributed.comm.CommClosedError)
            if not is_lost and client.status == "running":
                raise
            raise ConnectionError(f"lost the Dask scheduler at {address}") from None
