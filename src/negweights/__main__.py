"""Starts the command. Importing it takes long enough for a Ctrl-C to arrive meanwhile."""

import os
import signal


def _stop(*_: object) -> None:
    # No exception, which a library that is half imported might turn into another.
    os.write(2, b"interrupted\n")
    os._exit(128 + signal.SIGINT)


def main() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _stop)  # until a command, which must tidy up, takes over
    from negweights import _cli

    _cli.main()


if __name__ == "__main__":
    main()
