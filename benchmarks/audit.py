"""How often the audit catches wrong samplers and blames right ones, and what it costs."""

import time
from collections import Counter
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

import negweights as nw
from benchmarks import boundary_samplers as boundary
from benchmarks.boundary_samplers import Polytope, cycle_margin, settled_ball_walk, top_margin
from benchmarks.common import Setup, header, row
from benchmarks.wrong_samplers import HELD_OUT, WRONG, too_high_on_long_paths

NARROW, WIDE, REAL = nw.Domain((-1, 1)), nw.Domain((-100, 100)), nw.Domain((-1.0, 1.0))
TRIALS, LARGE_TRIALS = 20, 10
CASES = [
    ("cycle:n=3", NARROW, 1000, TRIALS),
    ("complete:n=4", WIDE, 1000, TRIALS),
    ("gnp:n=150,d=15", WIDE, 1, LARGE_TRIALS),
]
LARGE_CASES = [
    ("every weight 0.006 below the top", top_margin, "gnp:n=400,d=50", REAL, 0.006),
    ("every cycle at 0.006 or more", cycle_margin, "gnp:n=400,d=50", REAL, 0.006),
    ("every cycle at 0.006 or more", cycle_margin, "gnp:n=2000,d=10", REAL, 0.006),
    ("every cycle at 1 or more", cycle_margin, "gnp:n=2000,d=10", WIDE, 1),
]
DENSE = "gnp:n=2000,d=50"


def run_power(_: Setup) -> None:
    """How often audits fail wrong samplers, at alpha 0.01 and with a seed for each trial.

    The samplers are in `benchmarks/wrong_samplers.py`, and all give consistent weights. Those
    marked with a star were written after the audit, to try it on faults that it was not built for.
    A fault that concerns several samples cannot show in one.
    """
    header("Sampler", *(f"{size:,} of `{name}` on {law}" for name, law, size, _ in CASES))
    held_out = {f"{name} *": sampler for name, sampler in HELD_OUT.items()}
    for name, sampler in (WRONG | held_out).items():
        cells = []
        for description, domain, size, trials in CASES:
            graph = nw.generate(description, rng=1)
            runs = (sampler(graph, domain, seed, size) for seed in range(trials))
            cells.append(_failures(graph, domain, runs))
        row(name, *cells)
    print()
    header("Sampler", "Audit, at the default size", "Failed")
    graph = nw.generate("gnp:n=300,d=10", rng=1)
    for domain in WIDE, NARROW:
        failures = _failures(graph, domain, [_one_arc_stuck] * (LARGE_TRIALS // 2))
        row("one arc always at the maximum", f"`gnp:n=300,d=10` on {domain}", failures)
    sampler = partial(too_high_on_long_paths, size=2000)
    reports = (nw.audit_battery(sampler, rng=k, workers=1) for k in range(LARGE_TRIALS))
    row("least weight one too high on paths of 8 arcs or more", "battery", _tally(reports))


def _one_arc_stuck(graph: nw.Graph, domain: nw.Domain, seed: int) -> Any:
    weights = nw.sample(graph, domain, rounds=48, rng=seed, workers=1).weights.copy()
    weights[0] = domain.high
    return weights


def run_boundary(_: Setup) -> None:
    """How often audits fail samplers that avoid the boundary, at alpha 0.01.

    The samplers are in `benchmarks/boundary_samplers.py`, and are otherwise uniform or nearly so.
    """
    header("The sampler keeps", "Samples", "Failed")
    body = Polytope(4)
    for name, draw in {
        "every cycle at 0.02 or more": partial(body.by_rejection, gap=0.02),
        "every cycle at 0.005 or more": partial(body.by_rejection, gap=0.005),
        "every weight 0.005 below the top": partial(top_margin, body.graph, REAL, gap=0.005),
        "drawing again where a ball walk should stand still": partial(settled_ball_walk, body),
    }.items():
        runs = (draw(seed, 1000) for seed in range(TRIALS))
        row(name, f"1,000 of `complete:n=4` on {REAL}", _failures(body.graph, REAL, runs))
    for name, sampler, description, domain, gap in LARGE_CASES:
        graph = nw.generate(description, rng=1)
        failures = _failures(graph, domain, sampler(graph, domain, 1, LARGE_TRIALS, gap))
        row(name, f"1 of `{description}` on {domain}", failures)


def run_false_alarms(_: Setup) -> None:
    """How often audits fail right samples, at alpha 0.01 and with a seed for each trial.

    Rejection shares no code with the audit's twins. With `rounds=2`, the twins come from short
    chains. The draws of polytope samplers are audited with `chains=True`.
    """
    header("Samples", "Failed")
    small, body = Polytope(3), Polytope(4)
    for size, trials, rounds in (1, 1000, 0), (8, 1000, 0), (8, 300, 2), (1000, 300, 0):
        runs = np.split(body.by_rejection(size + rounds, size * trials), trials)
        name = f"{size:,} of `complete:n=4` on {REAL}, by rejection"
        failures = _failures(body.graph, REAL, runs, rounds=rounds or None)
        row(f"{name}, `rounds={rounds}`" if rounds else name, failures)
    graph = nw.generate("cycle:n=500")
    for domain in NARROW, WIDE:
        runs = np.split(_cycles_by_rejection(domain, 500, 16 * 200), 200)
        name = f"16 of `cycle:n=500` on {domain}, by rejection"
        row(name, _failures(graph, domain, runs))
    graph = nw.generate("gnp:n=150,d=15", rng=1)
    runs = np.split(nw.sample_many(graph, WIDE, size=300, rng=1, workers=1, negative_odds=2), 300)
    name = f"1 of `gnp:n=150,d=15` on {WIDE} with odds 2, by `sample_many`"
    row(name, _failures(graph, WIDE, runs, negative_odds=2))
    for step in boundary.coordinate_hit_and_run, boundary.hit_and_run, boundary.ball_walk:
        for chains, draws in (1, 2000), (4, 1500):
            walks = np.split(small.run(step, chains, 100 * chains, draws, 2), 100)
            name = f"{chains} x {draws:,} draws of {step.__name__.replace('_', ' ')}"
            failures = _failures(small.graph, REAL, walks, chains=True)
            row(f"{name} on `complete:n=3`", failures)


def _cycles_by_rejection(domain: nw.Domain, num_arcs: int, size: int) -> Any:
    generator, (low, high) = np.random.default_rng(1), map(int, (domain.low, domain.high))
    rows = generator.integers(low, high + 1, (3 * size, num_arcs))
    return rows[rows.sum(axis=1) >= 0][:size]


def _failures(graph: nw.Graph, domain: nw.Domain, runs: Iterable[Any], **options: Any) -> str:
    return _tally(
        nw.audit(graph, domain, samples, rng=trial, workers=1, **options)
        for trial, samples in enumerate(runs)
    )


def _tally(reports: Iterable[nw.Report]) -> str:
    """An audit whose samples were too few to be tested could not have failed."""
    counts = Counter(
        "fail" if report.verdict == "fail" else "tested" if report.tests[1:] else "untested"
        for report in reports
    )
    untested = f" ({counts['untested']} too short to test)" if counts["untested"] else ""
    return f"{counts['fail']} of {counts.total():,}{untested}"


def run_cost(setup: Setup) -> None:
    """The time to audit one large sample on one thread, beside the time that it took to make."""
    header(f"One sample of {DENSE}", "Verdict", "p", "Making, s", "Audit, s", "Ratio")
    graph, start = nw.generate(DENSE, rng=1), time.perf_counter()
    sample = nw.sample(graph, WIDE, rng=1)
    _cost_row("the default call", graph, sample, time.perf_counter() - start)
    if setup.peer:
        for steps, seed in [(30, 1), *((1000, 1 + k) for k in range(setup.repeats))]:
            result = setup.peer.run(graph, steps, "max", seed)
            _cost_row(f"the peer, {steps}m steps, seed {seed}", graph, result.arcs, result.seconds)


def _cost_row(name: str, graph: nw.Graph, sample: object, making: float) -> None:
    start = time.perf_counter()
    report = nw.audit(graph, WIDE, sample, rng=1, workers=1)
    auditing = time.perf_counter() - start
    times = f"{making:.2f}", f"{auditing:.2f}", f"{auditing / making:.3g}"
    row(name, report.verdict, f"{report.p_value:.2g}", *times)
