"""`stress` on faulty solvers, right ones and libraries."""

import time
from importlib.metadata import version
from statistics import median

from benchmarks.common import Setup, header, row
from benchmarks.solvers import FAULTY, RIGHT, arcs_of
from negweights._stress import stress


def run(setup: Setup) -> None:
    """`stress` runs with its defaults, but for the options that describe each solver.

    The first table has solvers with one planted mistake each, from `benchmarks/solvers.py`. They
    were written beside the families of instances, so that table is not blind. The second has the
    right solvers of that file, and routines of four libraries. An arc is `tail head weight`.
    """
    from benchmarks.libraries import LIBRARIES

    seeds = range(1, setup.repeats + 1)
    names = "networkx", "scipy", "igraph", "rustworkx"
    print(f"The libraries are {', '.join(f'{name} {version(name)}' for name in names)}.\n")
    header("Mistake", "Caught", "Median instance", "Family, with seed 1", "Median arcs, shrunk")
    for name, (solver, options) in FAULTY.items():
        reports = [stress(solver, rng=seed, **options) for seed in seeds]
        arcs = [report.graph.num_arcs for report in reports if report.graph]
        place = median(sum(report.covered.values()) + 1 for report in reports)
        size = f"{median(arcs):,.0f}" if arcs else "-"
        row(name, f"{len(arcs)} of {len(seeds)}", f"{place:,.0f}", reports[0].family, size)
    print()
    header("Solver, with seed 1", "CPU s", "Result", "Arcs", "Source")
    for name, (solver, options) in (RIGHT | LIBRARIES).items():
        start = time.process_time()
        report = stress(solver, rng=1, **options)
        seconds = f"{time.process_time() - start:.1f}"
        if report.passed:
            row(name, seconds, "passes", "", "")
        for finding in report.findings:
            arcs_text = ", ".join(" ".join(map(str, arc)) for arc in arcs_of(finding.graph))
            row(name, seconds, finding.fault, f"`{arcs_text}`", finding.source)
