"""Ctrl-C, a full disk, a closed pipe and a missing extra, through the real command."""

import gc
import itertools
import os
import resource
import signal
import subprocess
import sys
import time
from inspect import CO_GENERATOR

import pytest
from typer.testing import CliRunner

import negweights as nw
from negweights._cli import app

COMMAND = [sys.executable, "-m", "negweights"]
SAMPLE = ["sample", "cycle:n=50000", "--method", "resample", "--start", "max", "--steps", "9"]
EARLIER = b"the result of an earlier run\n"


def start(*arguments, **options):
    options.setdefault("stdout", subprocess.DEVNULL)
    return subprocess.Popen([*COMMAND, *arguments], stderr=subprocess.PIPE, text=True, **options)


def finish(process):
    try:
        _, messages = process.communicate(timeout=120)
    finally:
        process.kill()
    return process.returncode, messages


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("name", "earlier", "number", "expected"),
    [
        ("out.npz", "out.npz", signal.SIGINT, (130, "interrupted\n")),
        ("out.gr", "out-000.gr", signal.SIGINT, (130, "interrupted\n")),
        ("out.npz", "out.npz", signal.SIGTERM, (143, "terminated\n")),
    ],
)
def test_a_signal_while_samples_are_written(tmp_path, name, earlier, number, expected):
    (tmp_path / earlier).write_bytes(EARLIER)
    process = start(
        *[
            "sample",
            "gnp:n=1000,d=5",
            "--method",
            "resample",
            "--steps",
            "9m",
            "--force",
            "--samples",
            "1000",
            "-o",
            tmp_path / name,
        ],
        # A shell starts its background jobs with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    deadline = time.monotonic() + 120
    while len(os.listdir(tmp_path)) == 1 and process.poll() is None and time.monotonic() < deadline:
        time.sleep(0.01)
    process.send_signal(number)
    assert finish(process) == expected
    assert files_in(tmp_path) == {earlier: EARLIER}


def write_with_ctrl_c_at(moment, path):
    """Python looks for signals as it enters a function. False if the write ends before that one."""
    calls = itertools.count()

    def interrupt(frame, event, _):
        # Python ignores a signal in a finaliser, and a generator is also entered to be closed.
        may_stop = frame.f_code.co_name != "__del__" and not frame.f_code.co_flags & CO_GENERATOR
        if event == "call" and may_stop and next(calls) == moment:
            raise KeyboardInterrupt

    try:
        sys.setprofile(interrupt)
        nw.write([(0, 1, 3), (1, 0, -1)], path)
    except KeyboardInterrupt:
        return True
    finally:
        sys.setprofile(None)
    return False


@pytest.mark.filterwarnings("ignore::ResourceWarning")
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("name", ["o.npz", "o.csv.gz"])
def test_ctrl_c_at_any_moment_of_a_write_stays_ctrl_c(tmp_path, name):
    path = tmp_path / name
    assert not write_with_ctrl_c_at(-1, path)
    whole = path.read_bytes()
    for moment in itertools.count():
        path.write_bytes(EARLIER)
        if not write_with_ctrl_c_at(moment, path):
            break
        assert path.read_bytes() in (EARLIER, whole)
    gc.collect()
    assert moment > 20
    assert path.read_bytes() == whole


FAILING_TO_TIDY_UP = """
import runpy, signal
from negweights._cli import source
signal.signal(signal.SIGINT, signal.default_int_handler)
class HalfMade:
    def __del__(self):
        raise ValueError("cannot be collected")
def load(*args, **kwargs):
    left = HalfMade()
    try:
        signal.raise_signal(signal.{})
    finally:
        raise ValueError("cannot be closed")
source.Input.load = load
runpy.run_module("negweights", run_name="__main__")
"""


@pytest.mark.parametrize(
    ("name", "expected"), [("SIGINT", (130, "interrupted\n")), ("SIGTERM", (143, "terminated\n"))]
)
def test_a_library_that_fails_as_a_signal_stops_it(name, expected):
    command = [sys.executable, "-c", FAILING_TO_TIDY_UP.format(name), "solve", "g.gr"]
    assert finish(subprocess.Popen(command, stderr=subprocess.PIPE, text=True)) == expected


@pytest.mark.parametrize(("name", "samples"), [("o.gr", "1"), ("o.csv.gz", "1"), ("o.npz", "3")])
def test_a_disk_that_fills_up(tmp_path, name, samples):
    """A limit on the size of files makes a write fail midway, as a full disk does."""
    path = tmp_path / name
    path.write_bytes(EARLIER)
    process = start(
        *[*SAMPLE, "--samples", samples, "-o", path],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100000, 100000)),
        # Under the limit, Python 3.11 would leave truncated bytecode behind.
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert finish(process) == (2, f"error: {path}: File too large\n")
    assert files_in(tmp_path) == {name: EARLIER}


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_standard_output_on_a_full_disk():
    with open("/dev/full", "w") as full:
        result = finish(start(*SAMPLE, stdout=full))
    assert result == (2, "error: standard output: No space left on device\n")


@pytest.mark.parametrize("arguments", [SAMPLE, ["check", "g.gr"]])
def test_a_closed_pipe(tmp_path, arguments):
    nw.write([(1, 1, -1)], tmp_path / "g.gr")
    reading, writing = os.pipe()
    os.close(reading)
    process = start(*arguments, stdout=writing, cwd=tmp_path)
    os.close(writing)
    assert finish(process) == (
        141,
        "error: the pipe was closed before all of the output was written\n",
    )


def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        nw.write([(1, 2, 3)], path)
        assert pipe.read() == b"p sp 2 1\na 1 2 3\n"
    assert path.is_fifo()


@pytest.mark.parametrize(
    ("arguments", "module", "extra"),
    [
        (["cycle:n=3", "--plot", "p.png"], "matplotlib", "plot"),
        (["rhg:n=100,d=5"], "networkit", "hyperbolic"),
    ],
)
def test_a_missing_extra(tmp_path, monkeypatch, arguments, module, extra):
    monkeypatch.chdir(tmp_path)
    for name in [module, *(name for name in sys.modules if name.startswith(f"{module}."))]:
        monkeypatch.setitem(sys.modules, name, None)
    result = CliRunner().invoke(app, ["sample", *arguments, "-o", "out.gr"])
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert "pip install" in result.stderr
    assert f"[{extra}]" in result.stderr
    assert not files_in(tmp_path)


@pytest.mark.filterwarnings("default")
def test_errors_and_warnings_of_the_readers_are_one_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(app, ["check", "no.gr"])
    assert (result.exit_code, result.stderr) == (2, "error: no.gr: No such file or directory\n")
    result = CliRunner().invoke(app, ["check", "-"], input="b B -1\n")
    assert (result.exit_code, result.stderr.count("\n")) == (0, 2)  # with the summary
    assert result.stderr.startswith("warning: standard input: ")


INTERRUPTED_AT_NUMPY = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def hook(event, args):
    if event == "import" and args[0] == "numpy":
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(hook)
runpy.run_module("negweights", run_name="__main__")
"""


def test_ctrl_c_during_start_up():
    process = subprocess.Popen(
        [sys.executable, "-c", INTERRUPTED_AT_NUMPY], stderr=subprocess.PIPE, text=True
    )
    assert finish(process) == (130, "interrupted\n")


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_cluster_without_workers_then_ctrl_c_then_a_lost_scheduler(tmp_path):
    from distributed import LocalCluster

    endless = ["sample", "cycle:n=999", "--method", "reject", "--steps", "1e13", "--samples", "2"]
    with LocalCluster(
        n_workers=0,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path,
    ) as cluster:
        address = cluster.scheduler_address
        arguments = [*endless, "-o", tmp_path / "out.npz", "--scheduler", address]
        process = start(
            *arguments, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        assert process.stderr.readline().startswith("waiting for workers")
        cluster.scale(1)
        wait_until(lambda: any(worker.active_threads for worker in cluster.workers.values()))
        (worker,) = cluster.workers.values()
        time.sleep(1)  # the first tasks only ask for the job
        assert worker.active_threads
        process.send_signal(signal.SIGINT)
        assert finish(process) == (130, "interrupted\n")
        wait_until(lambda: not worker.active_threads)

        process = start(*arguments)
        wait_until(lambda: worker.active_threads)
        cluster.sync(cluster.scheduler.close)
        assert finish(process) == (2, f"error: lost the Dask scheduler at {address}\n")
    assert not (tmp_path / "out.npz").exists()
