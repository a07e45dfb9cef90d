"""Output files that appear whole or not at all, and replace only what the user meant."""

import errno
import io
import os
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from importlib import import_module
from itertools import count, takewhile
from typing import IO

from negweights._io.files import PathLike, split_name

_DRAFT = ".negweights-"


class Outputs:
    """Files are written under other names, and take their places when all are complete.

    Without `force`, none replaces one of the `inputs`, or a file that the user did not name.
    """

    def __init__(self, inputs: Iterable[PathLike | None] = (), force: bool = False) -> None:
        self.force = force
        self._inputs = {_identity(path) for path in inputs if path is not None} - {None}
        self._claimed: set[str] = set()
        self._stale: set[str] = set()
        self._drafts: dict[str, str] = {}

    def __enter__(self) -> "Outputs":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        try:
            if kind is None:
                self._publish()
        except KeyboardInterrupt:
            self._publish()  # a mixture of two runs would mislead
            raise
        finally:
            for draft in self._drafts.values():
                with suppress(OSError):
                    os.unlink(draft)

    def claim(self, path: PathLike, named: bool = True) -> None:
        """Refuse now what `open` would refuse after the work."""
        if os.path.realpath(path) in self._claimed:
            raise ValueError(f"{path} would be written twice; give each output its own name")
        self._reserve(path, named)

    def claim_samples(self, path: PathLike, size: int, answers: bool, space: float) -> list[str]:
        """The names of the files, which take at least `space` bytes in all.

        One is `path`, and twenty at out.gr are out-00.gr to out-19.gr. Files of an earlier run
        must not seem to belong to them.
        """
        if is_stream(path):
            if size > 1:
                raise ValueError("several samples need an output file, such as -o samples.npz")
            return [os.fspath(path)]
        digits = len(str(size - 1))
        check_place(path if size == 1 or os.path.isdir(path) else _numbered(path, 0, digits))
        if space > (free := shutil.disk_usage(os.path.dirname(os.path.realpath(path))).free):
            cause = f"the samples take at least {space / 1e9:,.1f} GB"
            raise ValueError(f"{cause}, and the disk has {free / 1e9:,.1f} GB free")
        names = [_numbered(path, at, digits) if size > 1 else os.fspath(path) for at in range(size)]
        for name in names:
            self._reserve(name, named=size == 1)
            if answers:
                self._reserve(answer_path(name), named=False)
        earlier = [*filter(os.path.isfile, names), *(_series_at(path) if size > 1 else ())]
        for name in filter(os.path.isfile, [*earlier, *map(answer_path, earlier)]):
            if os.path.realpath(name) not in self._claimed and _identity(name) not in self._inputs:
                self._need_force(f"{name} is left from an earlier run", "removes")
                self._stale.add(name)
        return names

    @contextmanager
    def open(self, path: PathLike) -> Iterator[IO[bytes]]:
        self._reserve(path, named=True)
        packing = split_name(path)[2].lower()[1:]
        try:
            with self._open_file(path) as file, _packed(file, packing) as stream:
                yield stream
        except OSError as error:  # a failed write names no file, and a failed open the draft
            if error.errno and (error.filename is None or _DRAFT in str(error.filename)):
                error.filename = "standard output" if path == "-" else os.fspath(path)
            raise

    @contextmanager
    def _open_file(self, path: PathLike) -> Iterator[IO[bytes]]:
        if is_stream(path):
            with _standard_output() if path == "-" else open(path, "ab") as stream:
                yield stream
            return
        target = os.path.realpath(path)  # a link stays, and what it points to is replaced
        if target in self._drafts:
            raise ValueError(f"{path} would be written twice; give each output its own name")
        draft = os.path.join(os.path.dirname(target), f"{_DRAFT}{os.urandom(8).hex()}.tmp")
        self._drafts[target] = draft
        with open(draft, "xb") as file:
            with suppress(OSError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file

    def _reserve(self, path: PathLike, named: bool) -> None:
        if is_stream(path) or (target := os.path.realpath(path)) in self._claimed:
            return
        check_place(path)
        if _identity(path) in self._inputs:
            self._need_force(f"{path} is an input too", "replaces")
        if not named and os.path.exists(path):
            self._need_force(f"{path} exists, and you did not name it", "replaces")
        self._claimed.add(target)

    def _need_force(self, cause: str, verb: str) -> None:
        if not self.force:
            raise ValueError(f"{cause}; choose another output, or say --force, which {verb} it")

    def _publish(self) -> None:
        for target, draft in self._drafts.items():
            if os.path.exists(draft):
                os.replace(draft, target)
        for name in self._stale if self._drafts else ():
            if os.path.realpath(name) not in self._drafts and os.path.lexists(name):
                os.unlink(name)


def answer_path(path: PathLike) -> str:
    return f"{split_name(path)[0]}.ans"


def is_stream(path: PathLike) -> bool:
    """Whether `path` is a pipe or a device, which must be written to and not replaced."""
    name = os.fspath(path)
    if path == "-" or name in ("/dev/stdout", "/dev/stderr") or name.startswith("/dev/fd/"):
        return True
    return os.path.exists(name) and not os.path.isfile(name) and not os.path.isdir(name)


def check_place(path: PathLike) -> None:
    """Refuse a path at which no file can be made."""
    if is_stream(path):
        return
    name, target = os.fspath(path), os.path.realpath(path)
    folder = os.path.dirname(target)
    if os.path.isdir(target) or not os.path.basename(name):
        raise IsADirectoryError(errno.EISDIR, "this is a folder; name a file in it", name)
    if not os.path.isdir(folder):
        cause = f"there is no folder {os.path.dirname(name) or folder}"
        raise FileNotFoundError(errno.ENOENT, cause, name)
    with suppress(FileNotFoundError):
        os.stat(target)  # fails on a name that is too long
        if not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "the file is read-only", name)
    if not os.access(folder, os.W_OK | os.X_OK):
        raise PermissionError(errno.EACCES, "the folder is read-only", name)


def _numbered(path: PathLike, index: int, digits: int) -> str:
    stem, suffix, packing = split_name(path)
    return f"{stem}-{index:0{digits}}{suffix}{packing}"


def _series_at(path: PathLike) -> Iterator[str]:
    """The samples of earlier runs. They count from 0, unlike a file such as out-2024.gr."""
    for digits in range(1, 10):
        yield from takewhile(os.path.isfile, (_numbered(path, at, digits) for at in count()))


def _identity(path: PathLike) -> tuple[int, int] | None:
    """The same for all names of one file, and for standard input if it comes from that file."""
    with suppress(OSError, ValueError):
        status = os.stat(0 if path == "-" else path)
        return status.st_dev, status.st_ino
    return None


def _packed(file: IO[bytes], packing: str) -> AbstractContextManager[IO[bytes]]:
    if packing:
        return closing(import_module("xopen").xopen(file, "wb", 6, threads=0, format=packing))
    return nullcontext(file)


@contextmanager
def _standard_output() -> Iterator[IO[bytes]]:
    if sys.stdout is None:
        raise OSError(errno.EBADF, "it is closed")
    sys.stdout.flush()
    if hasattr(sys.stdout, "buffer"):
        yield sys.stdout.buffer
    else:  # as in a notebook
        yield (buffer := io.BytesIO())
        sys.stdout.write(buffer.getvalue().decode())
    sys.stdout.flush()
