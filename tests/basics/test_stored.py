"""What each release stored opens whole. Add files for a new release; never replace old ones."""

import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import negweights as nw
from negweights._io import read_file
from negweights.testing import assert_shortest_paths

STORED = Path(__file__).parent / "stored"


@pytest.mark.parametrize("release", ["0.1.0"])
def test_pickles(release):
    stored = pickle.loads((STORED / f"{release}.pickle").read_bytes())
    graph = stored["graph"].to_networkx()
    assert graph.nodes["a"] == {"colour": "red"}
    assert graph["a"]["b"] == {"lanes": 2, "weight": 3}
    assert list(stored["graph"].edge_ids) == list(range(stored["graph"].num_arcs))
    assert list(stored["sparse_labels"].labels) == [10, 70]
    assert stored["integers"] == nw.Domain((-3, -1), 2)
    assert stored["reals"] == nw.Domain((-0.5, 2.0))
    unbroken = nw.Chain(graph, (-9, 9), method="reject", rng=1).run(80)
    assert np.array_equal(stored["chain"].run(30).weights, unbroken.weights)


@pytest.mark.parametrize("release", ["0.1.0"])
def test_samples(release):
    reading = read_file(STORED / f"{release}.npz")
    graph, samples = reading.graph, reading.samples
    assert (graph.tails.tolist(), graph.heads.tolist()) == ([0, 1, 2], [1, 2, 0])
    assert samples.tolist() == [[1, 2, -2], [2, 1, -1], [2, 0, 0], [1, 1, -1]]


def test_what_a_graph_holds_since_0_2_0(capsys):
    stored = pickle.loads((STORED / "0.2.0.pickle").read_bytes())
    assert stored["frame"].edge_ids == ("x", "y")
    assert stored["frame"].to_pandas()["cost"].tolist() == [3, -1]
    with pytest.raises(ValueError, match="arc 0 is inf"):
        nw.check(stored["unusable"])
    for name in ("flow", "source"):
        nw.write(stored[name], "-")
    assert (
        capsys.readouterr().out == "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 5 1\np sp 2 1\nn 2\na 1 2 3\n"
    )


def test_bounds_and_odds_since_0_2_0():
    stored = pickle.loads((STORED / "0.2.0-laws.pickle").read_bytes())
    bounds = nw.Bounds([-9, -4, 2, -7], [5, 8, 2, 9])
    assert stored["integers"] == bounds
    assert stored["reals"] == nw.Bounds(-0.5, [Decimal("0.1"), Fraction(1, 3), 2.0])
    assert stored["shared"] == nw.Bounds(-1, 1)
    arcs = [(0, 1), (1, 2), (2, 0), (1, 0)]
    unbroken = nw.Chain(arcs, bounds, method="resample", negative_odds=2.5, rng=1).run(50)
    for _ in range(30):
        assert np.array_equal(stored["chain"].weights, unbroken.weights)
        stored["chain"].run(4), unbroken.run(4)


def test_a_graph_that_0_2_0_read_without_weights_still_says_why():
    graph = pickle.loads((STORED / "0.2.0-no-weights.pickle").read_bytes())
    assert graph.to_pandas()["rating"].tolist() == [3]
    with pytest.raises(ValueError, match="no weight was chosen among 'rating', 'time'"):
        nw.check(graph)
    assert nw.check(graph.with_weights([1]))


@pytest.mark.parametrize("release", ["0.3.0", "0.4.0"])
def test_decimals_since_0_3_0(release):
    stored = pickle.loads((STORED / f"{release}.pickle").read_bytes())
    graph, domain = stored["graph"], stored["decimals"]
    assert graph.weights.tolist() == [Decimal("0.33"), Decimal("0.75"), Decimal("-0.62")]
    assert graph.to_pandas()["lanes"].tolist() == [2, 1, 3]
    assert nw.count(graph, domain) == nw.count(graph, (-100, 100))
    bounds = nw.Bounds([-9, -4, -7], [5, 8, 9])
    assert stored.get("bounds", bounds) == bounds
    unbroken = nw.Chain(graph, bounds, method="reject", rng=1).run(80)
    assert np.array_equal(stored["chain"].run(30).weights, unbroken.weights)


@pytest.mark.parametrize("release", ["0.2.0", "0.3.0", "0.4.0"])
@pytest.mark.parametrize(
    "suffix", ["gr", "edges", "mtx", "graphml", "csv", "xlsx", "parquet", "npz"]
)
def test_files(release, suffix):
    graph = nw.read(STORED / f"{release}-files" / f"g.{suffix}")
    assert graph.labels == ("Zoë", "007", "=1+1")
    assert (graph.tails.tolist(), graph.heads.tolist()) == ([0, 1, 2, 0], [1, 2, 0, 1])
    assert graph.weights.tolist() == [0.5, -2, 3, 7]
    assert_shortest_paths(graph, "Zoë", STORED / f"{release}-files" / "g.ans")
