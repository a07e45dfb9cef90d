"""Other programs, named by a command with placeholders and run without a shell."""

import difflib
import os
import re
import shlex
import signal
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

_MAX_OUTPUT = 1 << 26
_BYTES_A_NUMBER = 200  # a double in full, and a line of GraphML around it
_SHOWN = 300


class Template:
    """A command in which each of `names`, in braces, stands for a value."""

    def __init__(self, text: str, names: Sequence[str]) -> None:
        try:
            self.words = shlex.split(text)
        except ValueError as error:
            raise ValueError(f"cannot split the command into words: {error}") from None
        if not self.words:
            raise ValueError("the command is empty")
        self._pattern = re.compile(rf"\{{({'|'.join(names)})\}}")
        self.placeholders = set(self._pattern.findall(text))
        for word in self.words:
            # Braces in a script are left alone unless they look like a placeholder. A shell's
            # `${variable}` and awk's shortest program never do.
            for name in set(re.findall(r"(?<!\$)\{(\w+)\}", word)) - {*names, "print"}:
                is_close = difflib.get_close_matches(name.lower(), names, cutoff=0.8)
                if is_close or re.fullmatch(r"([\w-]+=|-\w)?\{\w+\}", word):
                    known = " ".join(f"{{{known}}}" for known in names)
                    raise ValueError(
                        f"the command has the unknown placeholder {{{name}}}; use {known}"
                    )

    def filled(self, values: Mapping[str, object]) -> list[str]:
        return [self._pattern.sub(lambda name: str(values[name[1]]), word) for word in self.words]


class Overran(TimeoutError):
    """The program was stopped at its time limit."""


class Flooded(ChildProcessError):
    """The program wrote more than any answer needs."""


class Finished(NamedTuple):
    code: int  # minus the signal's number, if one ended it
    said: str  # its standard error

    @property
    def ending(self) -> str:
        try:
            return f"exit code {self.code}" if self.code >= 0 else signal.Signals(-self.code).name
        except ValueError:
            return f"signal {-self.code}"

    @property
    def last_words(self) -> str:
        words = " ".join(self.said[-_SHOWN:].split())
        return "".join(letter if letter.isprintable() else "?" for letter in words)


def run(
    words: Sequence[str],
    output: Path,
    *,
    to_stdout: bool,
    seconds: float,
    stdin: Path | None = None,
    numbers: int = 0,
) -> Finished:
    """Runs a program that writes the file `output`, or whose standard output goes there.

    `numbers` is how many it may have to write, which raises the cap if they are very many.
    Raises `Overran` or `Flooded`. No process that the program started is left behind.
    """
    printed = output if to_stdout else output.with_suffix(".printed")
    said = output.with_suffix(".said")
    cap, end = max(_MAX_OUTPUT, _BYTES_A_NUMBER * numbers), time.monotonic() + seconds
    with _started(words, stdin, printed, said) as process:
        while True:
            # Short waits also keep `wait` from sleeping ever longer between its looks.
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.01)
            if sum(map(_size_of, {output, printed, said})) > cap:
                raise Flooded(f"wrote over {cap >> 20} MB, and was stopped")
            if process.returncode is not None:
                return Finished(process.returncode, text_of(said))
            if time.monotonic() > end:
                raise Overran(f"ran over {seconds:g} s")


def text_of(path: Path) -> str:
    return path.read_bytes().decode(errors="replace") if path.is_file() else ""


def _size_of(path: Path) -> int:
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return 0


@contextmanager
def _started(
    words: Sequence[str], stdin: Path | None, stdout: Path, stderr: Path
) -> Iterator["subprocess.Popen[bytes]"]:
    with (
        open(stdin or os.devnull, "rb") as given,
        open(stdout, "wb") as printed,
        open(stderr, "wb") as said,
        _process_group() as group,
    ):
        try:
            process = subprocess.Popen(
                words, stdin=given, stdout=printed, stderr=said, process_group=group
            )
        except OSError as error:
            raise OSError(f"cannot run {words[0]}: {error.strerror}") from None
        try:
            yield process
        finally:
            process.kill()
            process.wait()


@contextmanager
def _process_group() -> Iterator[int | None]:
    """A group whose processes all end with the block, or with us however we are ended.

    Its leader waits for the end of a pipe that only we hold open, and then kills the group.
    """
    if os.name != "posix":
        yield None
        return
    leader = ["/bin/sh", "-c", "trap '' HUP INT TERM; read _; kill -s KILL 0"]
    with subprocess.Popen(leader, stdin=subprocess.PIPE, process_group=0) as guard:
        try:
            yield guard.pid
        finally:
            with suppress(OSError):  # a forked copy of us may hold the pipe too
                os.killpg(guard.pid, signal.SIGKILL)
