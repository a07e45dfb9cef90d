"""The judge of steps: its power, its false alarms, and what traces and their judging cost."""

from itertools import cycle, islice, product

import negweights as nw
from benchmarks.common import Setup, header, row, seconds
from benchmarks.wrong_chains import FAULTS, ForeignChain
from negweights._law import LawLike

SMALL, LARGE = "gnp:n=100,d=5", "gnp:n=2000,d=10"
STEPS, LONG_RUN = 10**4, 10**6
WRONG_TRACES, RIGHT_TRACES = 20, 1000
DOMAINS: list[LawLike] = [(-100, 100), (-1, 1), (-1.0, 1.0), {-7, -2, 0, 1, 9}]


def run_power(setup: Setup) -> None:
    """`audit_steps` judges traces of 10,000 steps at alpha 0.01. The faults are planted in a chain
    in plain Python, on `gnp:n=100,d=5` and -100..100, and half of its traces refuse proposals. The
    right traces are our own, on three graphs and four domains, with and without odds.
    """
    power()
    false_alarms()


def power() -> None:
    graph = nw.generate(SMALL, rng=1)
    header("Fault", f"Traces that fail, of {WRONG_TRACES}")
    for fault, meaning in FAULTS.items():
        failed = 0
        for seed in range(WRONG_TRACES):
            chain = ForeignChain(graph, -100, 100, seed, fault)
            start, steps = list(chain.weights), chain.steps(STEPS, rejects=seed % 2 == 1)
            failed += nw.audit_steps(graph, (-100, 100), start, steps, rng=seed).verdict == "fail"
        row(meaning, failed)


def false_alarms() -> None:
    graphs = [nw.generate(name, rng=1) for name in (SMALL, "cycle:n=3", "grid:rows=6,cols=6")]
    cases = product(graphs, DOMAINS, ("reject", "resample"), (1, 3))
    failed = 0
    for seed, (graph, domain, method, odds) in enumerate(islice(cycle(cases), RIGHT_TRACES)):
        chain = nw.Chain(graph, domain, method=method, negative_odds=odds, rng=seed)
        start, steps = chain.weights, chain.trace(STEPS)
        failed += not nw.audit_steps(graph, domain, start, steps, negative_odds=odds, rng=seed)
    print(f"\nOf {RIGHT_TRACES} right traces, {failed} did not pass.")


def run_cost(setup: Setup) -> None:
    """`min-cycle` makes 10^6 steps on `gnp:n=2000,d=10`. The times to trace the same steps, and
    to judge them, are given as multiples of its time.
    """
    graph = nw.generate(LARGE, rng=1)
    plain, timed, judged = (nw.Chain(graph, method="min-cycle", rng=1) for _ in range(3))
    making, tracing = seconds(plain.run, LONG_RUN), seconds(timed.trace, LONG_RUN)
    judging = seconds(nw.audit_steps, graph, (-100, 100), judged.weights, judged.trace(LONG_RUN))
    header("`min-cycle`, s", "`trace`, ratio", "`audit_steps`, ratio")
    row(f"{making:.1f}", f"{tracing / making:.2f}", f"{judging / making:.2f}")
