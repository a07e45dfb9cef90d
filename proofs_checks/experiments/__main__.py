"""`python -m proofs_checks.experiments NAME`: run one experiment and print its table."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from proofs_checks.experiments import (
    acceptance,
    asymmetry,
    convergence,
    coverage,
    mixing,
    speed,
    wasserstein,
)
from proofs_checks.experiments.experiment import SIZES, Experiment
from proofs_checks.experiments.graphs import read_roads

EXPERIMENTS: dict[str, Experiment[Any, Any]] = {
    module.EXPERIMENT.name: module.EXPERIMENT
    for module in (acceptance, speed, convergence, coverage, wasserstein, mixing, asymmetry)
}


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m proofs_checks.experiments",
        description="Run an experiment. Writes NAME.csv, NAME.md and NAME.png.",
    )
    parser.add_argument("name", choices=EXPERIMENTS)
    parser.add_argument(
        "--size",
        choices=SIZES,
        default="quick",
        help="tiny only shows that it runs; the default, quick, takes a minute or two",
    )
    parser.add_argument("--roads", type=Path, metavar="FILE", help="a road network, in any format")
    parser.add_argument(
        "--out", type=Path, default="results", metavar="DIR", help="default results"
    )
    options = parser.parse_args(arguments)
    experiment = EXPERIMENTS[options.name]
    if options.size not in experiment.sizes:
        parser.error(f"{options.name} has the sizes {', '.join(experiment.sizes)}")
    if options.roads and not experiment.uses_roads:
        parser.error(f"{options.name} runs on no road network; leave out --roads")
    if not options.roads and experiment.uses_roads:
        print("without --roads FILE, the road network is left out", file=sys.stderr)
    try:
        roads = read_roads(options.roads) if options.roads else None
        command = f"{parser.prog} {options.name}"
        print(experiment.run(options.size, roads, options.out, command), end="")
    except (ValueError, OSError, ImportError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print(f"wrote {options.out / options.name}.csv, .md and .png", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
