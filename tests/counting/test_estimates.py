"""Estimated counts against exact ones. The default tests' false-alarm rate is below 1e-3 in all."""

import json
import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from commands import invoke
from negweights._estimating import estimate_count, exact_parts, integration, quadrature
from negweights._sampling.engine import Engine, Moves

K4, K8 = nw.generate("complete:n=4"), nw.generate("complete:n=8")
TRIANGLE = [(0, 1), (1, 2), (2, 0)]
RISES = np.array([0, 40, -25, 300])[K4.heads] - np.array([0, 40, -25, 300])[K4.tails]
SLACK, WIDTHS = np.arange(12) % 3 + 1, np.arange(12) * 5 % 7  # two arcs are pinned
FAR = nw.Bounds(RISES + SLACK - WIDTHS, RISES + SLACK)  # half the arcs are always negative
FAR_AND_REAL = nw.Bounds(FAR.low / 4, FAR.high / 4)


@pytest.fixture
def by_chains(monkeypatch):
    monkeypatch.setattr(exact_parts, "FREE_WORK_AN_ARC", 1e-9)


def exact_log(graph, domain):
    is_real = (domain if isinstance(domain, nw.Bounds) else nw.Domain(domain)).is_real
    number = Fraction((nw.volume if is_real else nw.count)(graph, domain))
    return math.log(number.numerator) - math.log(number.denominator) if number else -math.inf


def random_case(seed):
    """A multigraph with loops, and bounds of which some pin an arc and some leave no weighting."""
    rng = np.random.default_rng(seed)
    tails, heads = rng.integers(0, 4, (2, 8))
    heights = rng.integers(-9, 10, 4)
    highs = heights[heads] - heights[tails] + rng.choice([-1, 0, 1, 2, 3, 3], 8)
    lows, unit = highs - rng.choice([0, 2, 5, 6], 8), [1, 0.5][seed % 2]
    return nw.Graph(tails, heads), nw.Bounds(lows * unit, highs * unit)


def test_small_parts_are_counted_exactly():
    graphs = [[], [(0, 0)], [(0, 1)], [*TRIANGLE, (2, 3), (3, 2), (3, 3), (3, 4), (0, 5), (5, 0)]]
    domains = [(-2, 3), (1, 4), (-2, 0), (-3, -1), {-5, 1}, (-1.0, 0.5), (-1.0, 0.0), (0.5, 1.0)]
    cases = [(graph, domain) for graph in graphs for domain in [*domains, nw.Bounds(0.5, 0.5)]]
    logs = []
    for graph, domain in cases + [random_case(seed) for seed in range(100)]:
        found = estimate_count(graph, domain)
        assert found.log == pytest.approx(exact_log(graph, domain), abs=1e-9)
        assert (found.standard_error, found.converged, found.rounds) == (0, True, 0)
        logs.append(found.log)
    assert 10 < logs.count(-math.inf) < len(logs) - 50


@pytest.mark.parametrize(
    ("graph", "domain"),
    [
        (K4, (-3, 3)),
        (K4, (-1.0, 1.0)),
        (K4, {-4, -1, 0, 2}),
        (K4, (-(10**18), 1)),
        (K4, {-2, 1}),  # no arc can be negative, which no chain can know
        (K4, FAR),
        (K4, FAR_AND_REAL),
        (TRIANGLE, nw.Bounds(-1e300, [1e-6, -3.0, 3.0])),
        (nw.generate("cycle:n=20"), (-100, 1)),
        ([*TRIANGLE, (0, 3), (3, 0), (3, 4), (4, 4)], (-2, 1)),
    ],
)
def test_chains_agree_with_exact_counts(graph, domain, by_chains):
    found = estimate_count(graph, domain, precision=0.1, rng=1)
    assert found.converged
    assert 0 < found.standard_error < 0.125
    assert abs(found.log - exact_log(graph, domain)) < 4.5 * found.standard_error


def test_chains_agree_on_random_bounds(by_chains):
    scores = []
    for seed in range(20):
        graph, bounds = random_case(seed)
        found, true = estimate_count(graph, bounds, precision=1, rng=1), exact_log(graph, bounds)
        if found.rounds:
            scores.append((found.log - true) / found.standard_error)
        else:
            assert found.log == pytest.approx(true, abs=1e-9)
    assert len(scores) >= 6
    assert np.abs(scores).max() < 5


def test_chains_that_have_other_odds_fail(by_chains, monkeypatch):
    with_odds = Engine.with_odds
    monkeypatch.setattr(Engine, "with_odds", lambda engine, odds: with_odds(engine, 1.3 * odds))
    found = estimate_count(K4, (-3, 3), precision=0.1, rng=1)
    assert abs(found.log - exact_log(K4, (-3, 3))) > 4.5 * found.standard_error


def test_it_says_when_the_rule_is_too_coarse(by_chains, monkeypatch):
    with_odds = Engine.with_odds
    monkeypatch.setattr(Engine, "with_odds", lambda engine, _: with_odds(engine, 1))
    monkeypatch.setattr(integration, "_FINENESSES", (1, 2))
    with pytest.warns(nw.ConvergenceWarning, match="too abruptly"):
        found = estimate_count(K4, (-3, 3), precision=0.5, rng=1, strict=False)
    assert not found.converged


@pytest.mark.parametrize(
    ("graph", "domain", "steepness", "degree"),
    [(K4, (-1, 1), 1 / 2, 3), (nw.generate("cycle:n=7"), (-6, 1), 3, 1)],
)
def test_the_rule_is_exact_on_true_expectations(graph, domain, steepness, degree):
    counts = Counter(sum(w < 0 for w in ws) for ws in nw.enumerate_weights(graph, domain))
    total = np.polynomial.Polynomial([counts[k] for k in range(max(counts) + 1)])
    rule = quadrature.QuadratureRule.of(steepness, graph.num_nodes, degree)
    means = np.array([x * total.deriv()(x) / total(x) for x in rule.odds])
    error = abs(rule.weights @ means - math.log(total(1) / total(0)))
    assert error < 1e-6
    assert error < rule.roughness(means, 0 * means) < 0.01


def test_a_jump_in_the_integrand_is_seen():
    rule = quadrature.QuadratureRule.of(1, 100, 10)
    for jump in np.linspace(0.05, 0.95, 19):
        means = 100.0 * (np.array(rule.odds) > jump)
        error = abs(rule.weights @ means + 100 * math.log(jump))
        assert error < rule.roughness(means, 0 * means)


def test_the_seed_alone_fixes_the_result():
    stages = set()
    one = estimate_count(K8, (-9, 9), precision=0.3, rng=1, workers=1)
    three = estimate_count(
        K8, (-9, 9), precision=0.3, rng=1, workers=3, progress=lambda name, *_: stages.add(name)
    )
    assert one == three != estimate_count(K8, (-9, 9), precision=0.3, rng=2)
    assert {"pilots", "estimating"} <= stages


def test_progress_can_stop_it():
    def stop(stage, done, total):
        if stage == "estimating":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        estimate_count(K8, (-9, 9), precision=0.05, rng=1, progress=stop)


def test_it_says_when_chains_do_not_mix(monkeypatch):
    monkeypatch.setattr(integration, "choose_moves", lambda _: Moves(steps=1))
    with pytest.warns(nw.ConvergenceWarning, match="still differ") as caught:
        found = estimate_count(K8, (-9, 9), rng=1, max_work=1, strict=False)
    assert not found.converged
    assert caught[0].filename == __file__


def test_it_says_when_the_work_limit_cuts_the_precision():
    with pytest.warns(nw.ConvergenceWarning, match="allowed a standard error"):
        found = estimate_count(K8, (-9, 9), precision=1e-200, rng=1, max_work=5e7)
    assert found.converged


def test_bad_arguments_are_named(by_chains):
    for precision in [0, -1, math.nan, math.inf]:
        with pytest.raises(ValueError, match="precision"):
            estimate_count(K4, (-1, 1), precision=precision)
    with pytest.raises(TypeError, match="precision"):
        estimate_count(K4, (-1, 1), precision="3%")
    with pytest.raises(ValueError, match="too narrow"):
        estimate_count(TRIANGLE, nw.Bounds(-1.0, [0.1, 0.2, -0.3]))


def test_a_refused_count_points_to_the_estimate():
    for measure in (nw.count, nw.volume):
        with pytest.raises(nw.TooCostly, match="estimate_count"):
            measure(K8, (-100, 100))


def count(arguments, expect=0):
    return invoke("count", *arguments.split(), expect=expect)


def test_the_command():
    arguments = "complete:n=8 --min -9 --max 9 --estimate --precision 0.5 --seed 7"
    fields = json.loads(count(f"{arguments} --json").stdout)
    found = estimate_count(K8, (-9, 9), precision=0.5, rng=7)
    assert (fields["log_count"], fields["standard_error"]) == (found.log, found.standard_error)
    assert (fields["log_total"], fields["seed"]) == (pytest.approx(56 * math.log(19)), 7)
    assert f"{found.log:.2f} +- {found.standard_error:.2f}" in count(arguments).stdout

    exact = "cycle:n=3 --estimate --min -1 --max"
    assert "count     about 17.0000000" in count(f"{exact} 1").stdout
    assert "ln count  -inf" in count(f"{exact} -1").stdout
    assert json.loads(count(f"{exact} 0 --real --json").stdout)["log_volume"] is None
    assert "need --estimate" in count("cycle:n=3 --min -1 --max 1 --precision 1", 2).stderr


HONESTY_CASES = {
    "dense": (nw.generate("complete:n=6"), (-20, 20), 0.15),
    "sparse": (nw.generate("grid:rows=3,cols=4"), (-5, 5), 0.1),
    "narrow": (nw.generate("complete:n=8"), (-1, 1), 1),
    "real": (nw.generate("complete:n=5"), (-1.0, 1.0), 0.05),
    "bounds": (K4, FAR, 0.05),
}


def scores_of(name, runs):
    graph, domain, precision = HONESTY_CASES[name]
    true = exact_log(graph, domain)
    found = [estimate_count(graph, domain, precision=precision, rng=k) for k in range(runs)]
    return np.array([(own.log - true) / own.standard_error for own in found])


def are_honest(scores):
    """The errors have 20 degrees of freedom or more, so 94% to 95.4% lie within two."""
    misses = int(np.count_nonzero(np.abs(scores) > 2))
    covered = stats.binom.sf(misses - 1, len(scores), 0.06) > 1e-4
    return covered and abs(scores.mean()) < 4 / math.sqrt(len(scores)) and 0.8 < scores.std() < 1.3


@pytest.mark.slow
@pytest.mark.parametrize("name", HONESTY_CASES)
def test_errors_are_honest(name, by_chains):
    scores = scores_of(name, 200)
    print(f"{name}: {np.mean(np.abs(scores) <= 2):.1%}, {scores.mean():.2f} +- {scores.std():.2f}")
    assert are_honest(scores)
    assert not are_honest(1.5 * scores)
    assert not are_honest(scores + 0.6)


def test_an_estimate_takes_decimals():
    triangle = [(0, 1), (1, 2), (2, 0)]
    found = nw.estimate_count(triangle, (-1, 1), decimals=1, rng=1)
    assert round(math.exp(found.log)) == nw.count(triangle, (-10, 10))
