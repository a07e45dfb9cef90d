import random
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

import negweights as nw
from benchmarks.wrong_chains import ForeignChain
from negweights.testing import assert_steps

TRIANGLE = [("a", "b"), ("b", "c"), ("c", "a")]
MIXED = [(0, 1), (1, 2), (2, 0), (1, 0), (2, 3), (3, 3)]
SMALL = nw.generate("gnp:n=40,d=4", rng=1)
LAWS = {
    "interval": {"domain": (-9, 9)},
    "gaps": {"domain": {-7, -2, 0, 1, 9}},
    "even": {"domain": range(-10, 11, 2)},
    "odds": {"domain": (-9, 9), "negative_odds": 3},
    "wide": {"domain": (-(2**57), 2**57)},
    "real": {"domain": (-0.3, 0.1)},
    "real gaps": {"domain": nw.Domain((-1.0, -0.5), (0.25, 2.0)), "negative_odds": 0.5},
    "bounds": {"domain": nw.Bounds([-9, -3, 2, -5, -1, -1], [9, 1, 2, 5, 1, 7])},
    "real bounds": {"domain": nw.Bounds([-9, -0.3, 0.1, -5, -1, -1], [9, 0.001, 0.1, 5, 1, 7])},
}


def findings(report):
    return " ".join(finding for test in report.tests for finding in test.findings)


def failed(report):
    return {test.name for test in report.tests if test.p_value <= report.alpha}


@pytest.mark.parametrize("method", ["reject", "resample"])
@pytest.mark.parametrize("law", LAWS)
def test_a_trace_passes_under_its_law_and_fails_under_other_odds(law, method):
    chain = nw.Chain(MIXED, method=method, rng=1, **LAWS[law])
    given = {"start": chain.weights, "steps": chain.trace(3000)} | LAWS[law]
    assert assert_steps(MIXED, **given).first_wrong_step is None
    with pytest.raises(AssertionError, match="FAIL: 3,000 steps of 6 arcs"):
        assert_steps(MIXED, **given | {"negative_odds": 1.7})


@pytest.mark.parametrize("rejects", [False, True])
@pytest.mark.parametrize("ends", [(-20, 20), (-0.7, 0.1)])
def test_a_right_foreign_chain_passes(ends, rejects):
    chain = ForeignChain(SMALL, *ends, seed=1)
    assert_steps(SMALL, ends, list(chain.weights), chain.steps(4000, rejects))


@pytest.mark.parametrize(
    ("fault", "rejects", "said"),
    [
        ("high", False, "the least value allowed in 0 steps"),
        ("high on long paths", False, "in 0 steps whose limit is set by a path of 8 arcs or more"),
        ("high on long paths", True, "which must then take"),
        ("low on long paths", False, "makes a negative cycle"),
        ("stale", True, "makes a negative cycle"),
        ("clamped", False, "Look for a clamped draw"),
        ("clamped", True, "which must then keep"),
        ("unpicked", True, "is picked 0 times"),
    ],
)
def test_a_planted_fault_is_named(fault, rejects, said):
    chain = ForeignChain(SMALL, -20, 20, seed=1, fault=fault)
    report = nw.audit_steps(
        SMALL, (-20, 20), list(chain.weights), chain.steps(5000, rejects), rng=1
    )
    assert report.verdict == "fail"
    assert said in findings(report)


def test_a_draw_that_is_cast_to_an_integer_fails():
    generator = random.Random(1)
    steps = [(0, int(generator.uniform(-51, 51))) for _ in range(10_000)]
    report = nw.audit_steps([(0, 1)], (-50, 50), [0], steps, rng=1)
    assert "The new weight is 0 in" in findings(report)


def test_a_clamped_real_draw_fails():
    chain = ForeignChain(SMALL, -1.0, 1.0, seed=1, fault="clamped")
    report = nw.audit_steps(SMALL, (-1.0, 1.0), list(chain.weights), chain.steps(500), rng=1)
    assert (report.first_wrong_step, failed(report)) == (None, {"ranks"})


def free_steps(arc_of, weight_of):
    """On a path, every weight is allowed."""
    generator = random.Random(1)
    numbers = [generator.random() for _ in range(6002)]
    steps = [(int(50 * arc_of(numbers, 2 * t)), weight_of(numbers, 2 * t + 1)) for t in range(3000)]
    path = [(node, node + 1) for node in range(50)]
    return nw.audit_steps(path, (0.0, 1.0), [0] * 50, steps, rng=1)


@pytest.mark.parametrize(
    ("arc_of", "weight_of", "test"),
    [
        (lambda x, at: x[at], lambda x, at: x[at], None),
        (lambda x, at: (at / 100 + 0.001) % 1, lambda x, at: x[at], "arcs"),
        (lambda x, at: x[at] ** 1.2, lambda x, at: x[at], "arcs"),
        (lambda x, at: x[at], lambda x, at: round(x[at] * 20 + 0.5) / 21, "ranks"),
        (lambda x, at: x[at], lambda x, at: x[at - 1], "independence"),
        (lambda x, at: x[at], lambda x, at: x[at + 1], "independence"),
        (lambda x, at: x[at], lambda x, at: (x[at // 4 * 4 + 1] + at % 4 / 8) % 1, "independence"),
        (lambda x, at: (x[at // 4 * 4] + at % 4 / 4) % 1, lambda x, at: x[at], "independence"),
    ],
)
def test_each_misuse_of_random_numbers_fails_its_test(arc_of, weight_of, test):
    assert failed(free_steps(arc_of, weight_of)) == {test} - {None}


def test_false_alarms_stay_within_alpha():
    alpha, failures = 0.2, 0
    for seed, law in enumerate([*LAWS.values()] * 15):
        chain = nw.Chain(MIXED, method=["reject", "resample"][seed % 2], rng=seed, **law)
        given = {"start": chain.weights, "steps": chain.trace(500)}
        failures += not nw.audit_steps(MIXED, alpha=alpha, rng=seed, **given, **law)
    assert 0 < failures <= binom.isf(1e-4, 15 * len(LAWS), alpha)


@pytest.mark.parametrize(
    ("steps", "cycle", "said"),
    [
        (
            [(1, -1), (0, -4)],
            [0, 1, 2],
            "Step 1 gives arc 0 (a -> b) the weight -4, which makes a negative cycle. "
            "Its least weight is -3, set by the path b -(-1)-> c -(4)-> a.",
        ),
        ([(1, -1, -1), (0, -3, 2)], None, "proposes -3 for arc 0 (a -> b), which must then take"),
        ([(1, -1, -1), (0, -4, -3)], None, "which must then keep 2, but it weighs -3"),
        ([(0, 1, 1), (0, -5, 1)], None, "least weight is -5, since no cycle holds it higher"),
        ([(1, -1), (0, 6), (0, -5)], None, "the weight 6, outside the domain -5..5"),
        ([(1, -1), (0, 0.5)], None, "the weight 0.5, outside"),
        ([(1, -1), (0, float("nan"))], None, "the weight nan, outside"),
        ([(1, -1), (0, 10**30)], None, "outside"),
        ([(1, -1, -1), (0, -6, 2)], None, "proposes -6 for arc 0 (a -> b), outside"),
    ],
)
def test_an_impossible_step_is_explained(steps, cycle, said):
    report = nw.audit_steps(TRIANGLE, (-5, 5), [2, 3, 4], steps)
    assert (report.verdict, report.first_wrong_step, report.cycle) == ("fail", 1, cycle)
    assert said in findings(report)
    assert report.to_dict()["first_wrong_step"] == 1


def test_a_loop_may_not_be_negative():
    report = nw.audit_steps([(0, 0)], (-5, 5), [1], [(0, -1)])
    assert (report.first_wrong_step, report.cycle) == (0, [0])
    assert "least weight is 0, since it is a loop" in findings(report)


@pytest.mark.parametrize("domain", [(-1.0, 1.0), nw.Bounds([-1.0] * 3, [1.0, 0.5, 0.25])])
@pytest.mark.parametrize(
    ("step", "is_wrong"),
    [
        ((0, -0.3 - 1e-13), False),
        ((0, -0.3 - 1e-8), True),
        ((0, 1 + 1e-15), False),
        ((0, 1 + 1e-8), True),
        ((0, -0.3 + 1e-13, 0.5), False),
        ((0, -0.3 + 1e-8, 0.5), True),
    ],
)
def test_only_the_rounding_of_doubles_is_forgiven(step, is_wrong, domain):
    report = nw.audit_steps(TRIANGLE, domain, [0.5, 0.1, 0.2], [step])
    assert report.first_wrong_step == (0 if is_wrong else None)
    assert ("print 17 digits" in findings(report)) == (is_wrong and step[1] < 0)


def test_decimals_are_exact():
    start, law = [0.5, 0.1, 0.2], {"domain": (-1, 1), "decimals": 2}
    for weight, wrong in [(-0.3, None), (Decimal("-0.30"), None), (-0.31, 0), (0.005, 0)]:
        report = nw.audit_steps(TRIANGLE, start=start, steps=[(0, weight)], **law)
        assert report.first_wrong_step == wrong


def test_every_form_of_the_steps_gives_one_report(tmp_path):
    chain = nw.Chain(MIXED, (-9, 9), method="reject", rng=1)
    start, trace = chain.weights, chain.trace(500)
    frame = pd.DataFrame(trace)[["weight", "arc", "proposal"]]
    rows = trace[["arc", "proposal", "weight"]].tolist()
    frame.rename(columns=str.title).to_csv(tmp_path / "named.csv", index=False)
    np.savetxt(tmp_path / "bare.txt", rows, fmt="%d")
    forms = [trace, frame, rows, iter(rows), np.array(rows, float), *tmp_path.iterdir()]
    assert len({str(nw.audit_steps(MIXED, (-9, 9), start, x, rng=1)) for x in forms}) == 1


@pytest.mark.parametrize(
    ("start", "steps", "said"),
    [
        ([1, 1, -3], [(0, 1)], "the start has a negative cycle"),
        ([1, 1, 6], [(0, 1)], "the start gives arc 2 the weight 6"),
        ([1, 1, 1], [(1, 1), (3, 1)], "step 1 names the arc 3, .* which count from 0"),
        ([1, 1, 1], [(0.5, 1)], "step 0 names the arc 0.5"),
        ([1, 1, 1], [(0, 1), (0, 1, 1)], "must all be rows"),
        ([1, 1, 1], [0, 1], "must all be rows"),
        ([1, 1, 1], {"arc": [0], "proposed": [1], "weight": [1]}, "name them"),
    ],
)
def test_what_is_no_trace_is_refused(start, steps, said):
    with pytest.raises(ValueError, match=said):
        nw.audit_steps(TRIANGLE, (-5, 5), start, steps)


def test_too_little_is_no_pass():
    generator = np.random.default_rng(1)
    aside = [(4, weight) for weight in generator.integers(-9, 10, 300)]
    for steps in ([], [(0, 1)], aside):
        assert nw.audit_steps(MIXED, (-9, 9), [1] * 6, steps, rng=1).verdict == "inconclusive"
