"""Estimated counts, in CPU time of one thread."""

import time
from collections.abc import Callable

import negweights as nw
from benchmarks.common import header, row

WIDE = (-100, 100)


def time_estimates() -> None:
    small, large = nw.generate("complete:n=7"), nw.generate("gnp:n=10000,d=10", rng=1)
    yardsticks: dict[str, Callable[[], object]] = {
        "the exact K7 on -20..20": lambda: nw.count(small, (-20, 20)),
        "one sample": lambda: nw.sample(large, WIDE, rng=1, workers=1),
    }
    print()
    header("Graph", "Domain", "Precision", "Logarithm", "Rounds", "Seconds", "In times that of")
    for name, domain, precision, task in [
        ("complete:n=8", "-1.0..1.0", 0.03, "the exact K7 on -20..20"),
        ("gnp:n=10000,d=10", "-100..100", 48, "one sample"),  # 10^-4 of the logarithm
    ]:
        graph, values = nw.generate(name, rng=1), nw.Domain.parse(domain)
        start = time.process_time()
        yardsticks[task]()
        between = time.process_time()
        found = nw.estimate_count(graph, values, precision=precision, rng=1, workers=1)
        seconds = time.process_time() - between
        row(
            f"`{name}`",
            domain,
            precision,
            f"{found.log:.3f} ± {found.standard_error:.3f}",
            found.rounds,
            f"{seconds:.1f}",
            f"{task}: {seconds / (between - start):.1f}",
        )
