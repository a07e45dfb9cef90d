"""The whole default call on one core, against a run of RejSampler long enough to be right."""

from statistics import median

import numpy as np

import negweights as nw
from benchmarks.common import Setup, header, row, seconds
from benchmarks.peer import Run

GRAPHS = ["gnp:n=2000,d=50", "gnp:n=10000,d=10"]
SEEDS = range(9)
MANY = 32
SPREADS = 3
LENGTHS = [4, 6, 8, 10, 12, 16, 24, 32, 48, 64, 100, 150, 200, 300, 450]
SHORT_RUN_SECONDS = 5
ROAD_LENGTH = 10  # the ladder gives 10 or 16 by chance, so the baseline gets the shorter


def run(setup: Setup) -> None:
    """The whole of `sample(graph)` on one core, pilots included, as the median of nine seeds.

    The baseline is RejSampler, and is not charged for finding its length. That length is the first
    on a fixed ladder at which runs from `max` and from `zero` both have a mean weight and a share
    of negative arcs within three standard deviations of the true values. On the roads the ladder
    gives 10 or 16 steps per arc by chance, so the baseline always gets 10. A run of under 5 s is
    repeated in turns with ours.
    """
    baseline = "The authors' program" if setup.peer else "Our `reject`"
    ours_titles = "Default call, s (range)", "Ratio", f"Each of {MANY}, s", "Ratio"
    header("Graph", f"{baseline} needs", "Its time, s", *ours_titles)
    for name, graph in sorted(setup.graphs(*GRAPHS), key=lambda named: named[1].num_arcs):
        if name in GRAPHS:
            length, theirs, is_right = _runs_until_right(setup, graph)
        else:
            length, is_right = ROAD_LENGTH, True
            theirs = [_baseline(setup, graph, length, "max").seconds]
        ours, many = [], []
        for seed in SEEDS:
            ours.append(seconds(nw.sample, graph, rng=seed, workers=1))
            if seed < setup.repeats:
                many.append(seconds(nw.sample_many, graph, size=MANY, rng=seed, workers=1) / MANY)
            if theirs[0] < SHORT_RUN_SECONDS:  # one such run could fall into a slow spell
                theirs.append(_baseline(setup, graph, length, "max").seconds)
        over = "" if is_right else "over "
        row(
            name,
            f"{over}{length} steps per arc",
            f"{over}{median(theirs):.2f}",
            f"{median(ours):.2f} ({min(ours):.2f} to {max(ours):.2f})",
            f"{over}{median(theirs) / median(ours):.3g}",
            f"{median(many):.3f}",
            f"{over}{median(theirs) / median(many):.3g}",
        )


def _runs_until_right(setup: Setup, graph: nw.Graph) -> tuple[int, list[float], bool]:
    """The first length at which both starts lie within three spreads of the long-run values.

    Also the times of its runs, and whether there is such a length; if not, it is the last one.
    """
    samples = nw.sample_many(graph, size=40, rng=0)
    statistics = np.column_stack([samples.mean(axis=1), (samples < 0).mean(axis=1)])
    centre, spread = statistics.mean(axis=0), statistics.std(axis=0)

    def distance(mean_weight: float, negative_fraction: float) -> float:
        return float((np.abs([mean_weight, negative_fraction] - centre) / spread).max())

    # Our own `reject` has the same law, and rules out the hopeless lengths far sooner.
    scout = nw.Chain(graph, method="reject", start="max", rng=0)
    for length in LENGTHS:
        scout.run(length * graph.num_arcs - scout.counters.steps)
        if distance(*scout.statistics[:2]) > 1.5 * SPREADS and length != LENGTHS[-1]:
            continue
        times = []
        for start in ("max", "zero"):
            result = _baseline(setup, graph, length, start)
            times.append(result.seconds)
            if distance(result.mean_weight, result.negative_fraction) > SPREADS:
                break
        else:
            return length, times, True
    return length, times, False


def _baseline(setup: Setup, graph: nw.Graph, length: int, start: str) -> Run:
    if setup.peer:
        return setup.peer.run(graph, length, start, 1)
    chain = nw.Chain(graph, method="reject", start=start, rng=1)
    return Run(seconds(chain.run, length * graph.num_arcs), *chain.statistics[:2])
