import json
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

import networkx as nx
import numpy as np
import pytest

import negweights as nw
from commands import negweights
from negweights._base import remote
from negweights._cli.cluster import workers_at

GRAPH = nw.generate("gnp:n=300,d=4", rng=1)
OPTIONS = {"size": 200, "rounds": 8, "rng": 1}


@pytest.fixture(scope="module")
def on_one_thread():
    return nw.sample_many(GRAPH, workers=1, **OPTIONS)


@pytest.mark.parametrize("workers", [None, 2, 5])
def test_threads(on_one_thread, workers):
    assert np.array_equal(nw.sample_many(GRAPH, workers=workers, **OPTIONS), on_one_thread)


def test_a_thread_pool_of_the_callers(on_one_thread):
    with ThreadPoolExecutor(3) as pool:
        assert np.array_equal(nw.sample_many(GRAPH, executor=pool, **OPTIONS), on_one_thread)


def test_processes_get_the_graph_a_few_times_only(on_one_thread):
    sizes = []

    class Measuring(ProcessPoolExecutor):
        def submit(self, function, *arguments):
            sizes.append(len(pickle.dumps(arguments)))
            return super().submit(function, *arguments)

    with Measuring(1, multiprocessing.get_context("spawn")) as pool:
        samples = nw.sample_many(GRAPH, executor=pool, workers=2, **OPTIONS)
    assert np.array_equal(samples, on_one_thread)
    assert len(sizes) > 30
    assert 1 <= sum(size > GRAPH.num_arcs for size in sizes) <= 4


def test_a_worker_that_joins_late_is_sent_the_graph(on_one_thread):
    class Forgetful(Executor):
        def submit(self, function, *arguments):
            remote._received_jobs.clear()
            future = Future()
            future.set_result(function(*arguments))
            return future

    samples = nw.sample_many(GRAPH, executor=Forgetful(), workers=1, **OPTIONS)
    assert np.array_equal(samples, on_one_thread)


def test_processes_rebuild_the_components_and_their_starts():
    tails = np.concatenate([GRAPH.tails, GRAPH.tails + 300])
    graph = nw.Graph(tails, np.concatenate([GRAPH.heads, GRAPH.heads + 300]))
    start = nw.sample(graph, rounds=3, rng=1)
    assert len(start.diagnostics.parts) == 3
    options = {"size": 3, "start": start.weights, "rounds": 1, "rng": 2}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        samples = nw.sample_many(graph, executor=pool, **options)
    assert np.array_equal(samples, nw.sample_many(graph, workers=1, **options))


@pytest.mark.parametrize("method", ["auto", "resample"])
def test_attributes_that_cannot_be_pickled_stay_behind(method):
    graph = nx.cycle_graph(4, nx.DiGraph)
    graph.nodes[0]["callback"] = lambda: None
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        samples = nw.sample_many(graph, size=3, method=method, executor=pool, rng=1)
    assert np.array_equal(samples, nw.sample_many(graph, size=3, method=method, rng=1))


@pytest.mark.parametrize(
    ("options", "error"), [({"workers": 0}, ValueError), ({"executor": "dask"}, TypeError)]
)
def test_bad_workers(options, error):
    with pytest.raises(error, match=next(iter(options))):
        nw.sample_many(GRAPH, **options, **OPTIONS)


# Dask leaves sockets and deprecations of its own behind.
@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_dask_cluster_that_loses_a_worker(on_one_thread, tmp_path):
    from distributed import Client, LocalCluster

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=3,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=tmp_path,
        ) as cluster,
        Client(cluster) as client,
    ):
        command = ["sample", "gnp:n=200,d=5", "--samples", "9", "--seed", "1", "-o"]
        negweights(*command, tmp_path / "far.npz", "--scheduler", cluster.scheduler_address)
        negweights(*command, tmp_path / "near.npz", "--workers", "1")
        with np.load(tmp_path / "far.npz") as far, np.load(tmp_path / "near.npz") as near:
            assert np.array_equal(far["weights"], near["weights"])

        with workers_at(cluster.scheduler_address, None) as (workers, _):
            assert workers == 6

        victims, killed_at = list(client.run(os.getpid).values())[:1], []

        def kill_midway(stage, done, total):
            if done > total / 4 and victims:
                os.kill(victims.pop(), signal.SIGKILL)
                killed_at.append(done / total)

        samples = nw.sample_many(
            GRAPH, executor=client.get_executor(), workers=2, progress=kill_midway, **OPTIONS
        )
    assert killed_at[0] < 0.5
    assert np.array_equal(samples, on_one_thread)


@contextmanager
def dask_process(*arguments, folder, package):
    """`package` is the text of a module that hides the real negweights, if there is to be one."""
    folder.mkdir()
    if package:
        (folder / "negweights.py").write_text(package)
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    command = [sys.executable, "-m", "dask", *arguments, *local]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


MISSING, OLDER = "raise ModuleNotFoundError('negweights')", "__version__ = '0.3.0'"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("on_scheduler", "on_worker", "fault"),
    [
        (None, MISSING, r"worker tcp://\S+ lacks negweights"),
        (None, OLDER, r"worker tcp://\S+ has negweights 0\.3\.0"),
        (MISSING, None, "scheduler lacks negweights"),
        (OLDER, None, r"scheduler has negweights 0\.3\.0"),
    ],
)
def test_a_cluster_with_another_installation_is_refused(tmp_path, on_scheduler, on_worker, fault):
    meeting = "--scheduler-file", tmp_path / "address.json"
    scheduler = "scheduler", *meeting, "--port", "0"
    worker = "worker", *meeting, "--no-nanny", "--nthreads", "1", "--local-directory", tmp_path
    with (
        dask_process(*scheduler, folder=tmp_path / "s", package=on_scheduler) as leader,
        dask_process(*worker, folder=tmp_path / "w", package=on_worker) as follower,
    ):
        while leader.poll() is None and not (meeting[1].exists() and meeting[1].read_text()):
            time.sleep(0.1)
        address = json.loads(meeting[1].read_text())["address"]
        command = "sample", "gnp:n=50,d=5", "--samples", 3, "-o", tmp_path / "s.npz"
        said = negweights(*command, "--scheduler", address, expect=2, timeout=120).stderr
        assert re.fullmatch(rf"error: the Dask {fault}; install .*", said.splitlines()[-1])
        assert leader.poll() is follower.poll() is None
    assert not (tmp_path / "s.npz").exists()


DAEMON = """
import sys, threading, time
import negweights as nw

class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)  # meanwhile the thread wants the GIL back

graph, busy = nw.generate("gnp:n=2000,d=8", rng=1), threading.Event()
options = dict(method="reject", steps=1e15, workers=2, progress=lambda *_: busy.set())
threading.Thread(target=lambda: {}, daemon=True).start()
busy.wait(0.5)
sys.modules["slow"] = SlowToGo()
"""


@pytest.mark.parametrize(
    "work",
    [
        "nw.Chain(graph).run(1e15)",
        "nw.sample(graph, **options)",
        "nw.sample_many(graph, size=9, **options)",
    ],
)
def test_python_exits_while_a_daemon_thread_samples(work):
    command = [sys.executable, "-c", DAEMON.format(work)]
    result = subprocess.run(command, capture_output=True, timeout=120)
    assert (result.returncode, result.stderr) == (0, b"")


@pytest.mark.parametrize(
    ("bits", "seed"),
    [(np.random.PCG64, 9441442522235856127), (np.random.MT19937, 4439680025270488274)],
)
def test_a_seed_is_the_first_64_raw_bits(bits, seed):
    assert nw.Chain(GRAPH, rng=bits(1)).seed == seed
