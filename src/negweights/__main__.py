"""Starts the command. Importing it takes long enough for a Ctrl-C to arrive meanwhile."""

import gc
import os
import signal
import sys

from negweights._base.extras import name_and_version


def _stop(number: int, _: object) -> None:
    # No exception, which a library that is half imported might turn into another.
    if number == signal.SIGINT:
        os.write(2, b"interrupted\n")
    os._exit(128 + number)


def main() -> None:
    # These handlers serve until a command, which must tidy up, takes over.
    signal.signal(signal.SIGPIPE, _stop)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _stop)
    # After a failure, which has its one line, half-made objects complain as they are collected.
    sys.unraisablehook = lambda _: None
    gc.disable()  # until the command is loaded: imports make many objects, and no garbage
    try:
        if sys.argv[1:] == ["--version"]:  # Typer alone takes longer to load than NumPy
            print(name_and_version(), flush=True)
        else:
            from negweights._cli import app

            app(prog_name="negweights")
    except Exception as error:  # outside any command; Python's exit code, 1, would claim a finding
        os.write(2, f"error: {error}\n".encode(errors="replace"))
        os._exit(2)
    finally:
        gc.freeze()  # or Python searches them all once more as it exits


if __name__ == "__main__":
    main()
