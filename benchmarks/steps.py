"""The time of one step of the edge chains: one core, -100..100, from `max`."""

from statistics import geometric_mean, median
from typing import Any

import negweights as nw
from benchmarks.common import Setup, header, row, seconds
from benchmarks.fresh_process import SETTLED_STEPS, usage_of

STEPS_AN_ARC = 20
LARGE = "gnp:n=100000,d=10"
DENSE = "gnp:n=2000,d=50"
GRAPHS = ["gnp:n=10000,d=10", "rhg:n=10000,d=10", DENSE, LARGE]
BASELINE_STEPS = 20_000
TURNS = 10


def run(setup: Setup) -> None:
    """The time of one step on one core, on -100..100. Each chain starts from `max` and makes 20
    steps per arc, or 1 on the largest graph. The dense and the largest graph get one run, and the
    others the median of several. The gain of `resample` is over our `reject`, per accepted step.
    The last column is the time of `reject` on real weights over that on integers.
    """
    baseline = "the authors' program" if setup.peer else "our `dijkstra`"
    header("Graph", f"{baseline}, ns", "`reject`, ns", "Ratio", "`resample` gain", "Real / integer")
    ratios = []
    for name, graph in setup.graphs(*GRAPHS):
        steps_an_arc = 1 if name == LARGE else STEPS_AN_ARC
        seeds = range(1 if name in (DENSE, LARGE) else setup.repeats)
        runs = [_measure(setup, graph, steps_an_arc, seed) for seed in seeds]
        theirs, ours, ratio, gain, real = map(median, zip(*runs, strict=True))
        ratios.append(ratio)
        row(name, f"{theirs:.0f}", f"{ours:.0f}", f"{ratio:.1f}", f"{gain:.2f}", f"{real:.2f}")
    print(f"\nGeometric mean of the ratios: {geometric_mean(ratios):.1f}")


def run_settled(setup: Setup) -> None:
    """Steps of `resample` from a sample of the large graph, in turns with an earlier release."""
    graph = nw.generate(LARGE, rng=1)
    start = nw.sample(graph, rounds=12, rng=1).weights
    header("Seed", "Earlier, ns", "Now, ns", "Ratio", "Same weights")
    for seed in range(setup.repeats if setup.release else 0):
        earlier, now = (
            usage_of("steps", graph.with_weights(start), python, rng=seed)
            for python in (setup.release, None)
        )
        times = (f"{1e9 * own.seconds / SETTLED_STEPS:.0f}" for own in (earlier, now))
        row(seed, *times, f"{earlier.seconds / now.seconds:.2f}", earlier.digest == now.digest)


def _measure(setup: Setup, graph: nw.Graph, steps_an_arc: int, seed: int) -> tuple[float, ...]:
    steps = steps_an_arc * graph.num_arcs // TURNS * TURNS
    variants: list[tuple[str, tuple[Any, Any]]] = [
        ("reject", (-100, 100)),
        ("resample", (-100, 100)),
        ("reject", (-100.0, 100.0)),
    ]
    chains = [nw.Chain(graph, domain, method=m, start="max", rng=seed) for m, domain in variants]
    # Taking turns, our chains meet the machine's slow spells alike.
    turns = [[seconds(chain.run, steps // TURNS) for chain in chains] for _ in range(TURNS)]
    ours, resample, real = (1e9 * sum(times) / steps for times in zip(*turns, strict=True))
    if setup.peer:
        theirs = 1e9 * setup.peer.run(graph, steps_an_arc, "max", seed).seconds / steps
    else:
        # A whole run would take hours, so Dijkstra goes on from where ours ended.
        start = chains[0].weights
        slow = nw.Chain(graph, method="reject", search="dijkstra", start=start, rng=seed)
        theirs = 1e9 * seconds(slow.run, BASELINE_STEPS) / BASELINE_STEPS
    accepted_step = ours * steps / chains[0].counters.accepted
    return theirs, ours, theirs / ours, accepted_step / resample, real / ours
