"""How often the audit catches wrong samplers, and what it costs next to making a sample."""

import time

import negweights as nw
from benchmarks.common import Setup, header, row
from benchmarks.wrong_samplers import WRONG, BatchSampler, uniform

WIDE = nw.Domain((-100, 100))
CASES = [
    ("cycle:n=3", nw.Domain((-1, 1)), 1000),
    ("complete:n=3", WIDE, 1000),
    ("gnp:n=150,d=15", nw.Domain((-10, 10)), 1),
    ("gnp:n=150,d=15", WIDE, 1),
]
DENSE = "gnp:n=2000,d=50"
TRIALS = 5


def run_power(_: Setup) -> None:
    print(f"Failed audits in {TRIALS} trials, at alpha 0.01\n")
    titles = [f"{description}, {domain}, size {size}" for description, domain, size in CASES]
    header("Sampler", *titles, "Smallest case of the battery that fails")
    for name, sampler in {"uniform": uniform, **WRONG}.items():
        row(name, *_failures(sampler))


def _failures(sampler: BatchSampler) -> list[str]:
    cells = []
    for description, domain, size in CASES:
        graph = nw.generate(description, rng=1)
        runs = sampler(graph, domain, 1, TRIALS * size).reshape(TRIALS, size, -1)
        verdicts = [
            nw.audit(graph, domain, samples, rng=trial, workers=1).verdict
            for trial, samples in enumerate(runs)
        ]
        undecided = verdicts.count("inconclusive")
        cells.append(f"{verdicts.count('fail')}" + f" ({undecided} inconclusive)" * bool(undecided))
    report = nw.audit_battery(
        lambda graph, domain, seed: sampler(graph, domain, seed, 2000), rng=1, workers=1
    )
    if report.graph is None:
        cells.append(f"none: {report.verdict}")
    else:
        cells.append(f"m = {report.graph.num_arcs}, {report.domain}")
    return cells


def run_cost(setup: Setup) -> None:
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
