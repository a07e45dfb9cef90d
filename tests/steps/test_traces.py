import pickle

import numpy as np
import pytest

import negweights as nw
from negweights._law import with_decimals
from negweights._sampling.trace import read_trace, write_trace
from negweights_reference import EdgeChain

MIXED = [(0, 1), (1, 2), (2, 0), (1, 0), (2, 3), (3, 3)]
DOMAINS = [
    (-9, 9),
    range(-10, 11, 2),
    (-1.0, 1.0),
    with_decimals((-1, 1), 2),
    nw.Bounds([-9, -0.3, 0.1, -5, -1, -1], [9, 0.001, 0.1, 5, 1, 7]),
]


@pytest.mark.parametrize("method", ["reject", "resample"])
@pytest.mark.parametrize("domain", DOMAINS, ids=str)
def test_a_trace_leads_to_the_weights_of_a_run(domain, method):
    traced, plain = (nw.Chain(MIXED, domain, method=method, rng=1) for _ in range(2))
    weights = traced.weights.tolist()
    for arc, proposal, least, weight in traced.trace(200).tolist():
        assert weight == (proposal if proposal >= least else weights[arc])
        weights[arc] = weight
    assert weights == traced.weights.tolist() == plain.run(200).weights.tolist()
    assert traced.trace(0).dtype.names == ("arc", "proposal", "least", "weight")


@pytest.mark.parametrize("domain", DOMAINS, ids=str)
def test_a_trace_file_holds_its_start_and_steps(domain, tmp_path):
    written, twin = (nw.Chain(MIXED, domain, method="reject", start="max", rng=1) for _ in range(2))
    with (tmp_path / "steps.txt").open("wb") as stream:
        write_trace(written, 500, stream)
    from_file = nw.audit_steps(MIXED, domain, None, tmp_path / "steps.txt", rng=1)
    assert from_file.passed
    direct = nw.audit_steps(MIXED, domain, twin.weights, twin.trace(500), rng=1)
    assert str(from_file) == str(direct)


def test_the_seed_in_a_file_makes_its_steps_again(tmp_path):
    with (tmp_path / "steps.txt").open("wb") as stream:
        write_trace(nw.Chain(MIXED, (-9, 9), rng=5), 50, stream)
    trace = read_trace(tmp_path / "steps.txt")
    oracle = EdgeChain(MIXED, (-9, 9), seed=int(trace.comments[0].split()[-1]))
    assert oracle.weights == trace.start
    assert [oracle.run(1).weights[arc] for arc in trace.steps["arc"]] == list(trace.steps["weight"])


def test_the_law_that_a_file_states_is_the_default(tmp_path):
    path, law = tmp_path / "steps.txt", "seed 1, domain -9..9 with negative odds 3, method reject"
    with path.open("wb") as stream:
        write_trace(nw.Chain(MIXED, (-9, 9), negative_odds=3, rng=1), 2000, stream, [law])
    assert nw.audit_steps(MIXED, None, None, path, rng=1).passed
    assert nw.audit_steps(MIXED, (-9, 9), None, path, rng=1).verdict == "fail"


@pytest.mark.parametrize("rows", ["0,1\n3,5\n", "0,1,2\n3,5,5\n"])
def test_a_first_row_that_may_be_column_numbers_is_refused(rows, tmp_path):
    (path := tmp_path / "steps.csv").write_text(rows)
    with pytest.raises(ValueError, match="column numbers"):
        read_trace(path)
    path.write_text(("arc,weight\n" if len(rows) < 9 else "arc,proposal,weight\n") + rows)
    assert read_trace(path).steps["arc"].tolist() == [0, 3]


def test_only_edge_steps_are_traced():
    assert len(nw.Chain([(0, 1)]).trace(5)) == 0
    with pytest.raises(ValueError, match="a trace is for the methods"):
        nw.Chain(MIXED, method="heights").trace(5)


@pytest.mark.parametrize("domain", [(-9, 8), range(-8, 9, 2), (-1.0, 8.0), nw.Bounds(-9, [8] * 6)])
@pytest.mark.parametrize(
    ("start", "shown"),
    [([2, 4, 6, 0, 2, 4], [2, 4, 6, 0, 2, 4]), ("max", [8] * 6), ("zero", [0] * 6)],
)
def test_the_weights_are_the_start_until_the_chain_runs(start, shown, domain):
    chain = nw.Chain(MIXED, domain, start=start, rng=1)
    chain.weights[:] = 1
    copy = pickle.loads(pickle.dumps(chain))
    assert chain.weights.tolist() == copy.weights.tolist() == shown
    sample = nw.sample(MIXED, domain, method="resample", start=start, steps=9, rng=1)
    assert sample.weights[4:].tolist() != shown[4:]
    for each in (chain, copy):
        np.testing.assert_array_equal(each.run(9).weights, sample.weights)


def test_a_pickle_keeps_the_finer_grid_of_a_lopsided_real_domain():
    chain = nw.Chain([(0, 1), (1, 0)], (-1.0, 1e-9), rng=1).run(9)
    copy = pickle.loads(pickle.dumps(chain))
    assert copy.weights.tolist() == chain.weights.tolist()
    assert copy.trace(9).tolist() == chain.trace(9).tolist()
