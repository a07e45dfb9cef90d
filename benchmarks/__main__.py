"""`python -m benchmarks [--peer PATH] [NAME ...]` measures, and writes docs/results/NAME.md.

A benchmark prints its tables, and its docstring is the method on its page.
"""

import argparse
import inspect
import os
from pathlib import Path

from benchmarks import (
    audit,
    breadth,
    check,
    cliffs,
    counting,
    default_call,
    formats,
    memory,
    paths,
    release,
    results,
    scaling,
    step_audit,
    steps,
    stress,
    tiny,
)
from benchmarks.common import Setup
from benchmarks.peer import Peer

BENCHMARKS = {
    "steps": steps.run,
    "settled": steps.run_settled,
    "step-power": step_audit.run_power,
    "step-cost": step_audit.run_cost,
    "default": default_call.run,
    "release": release.run,
    "seeds": release.run_seeds,
    "breadth": breadth.run,
    "cliffs": cliffs.run,
    "scaling": scaling.run,
    "memory": memory.run,
    "check": check.run,
    "paths": paths.run,
    "stress": stress.run,
    "tiny": tiny.run,
    "counting": counting.run,
    "formats": formats.run,
    "power": audit.run_power,
    "boundary": audit.run_boundary,
    "alarms": audit.run_false_alarms,
    "audit": audit.run_cost,
}
# These compare releases, which the manual does not, so they only print.
WITHOUT_PAGE = "release", "settled"
WITH_PEER = "steps", "default", "memory", "audit"


def main() -> None:
    beside = Path(__file__).parents[2] / "shared" / "graphs"
    folder = Path(os.environ.get("NEGWEIGHTS_GRAPHS", beside))
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("--peer", type=Path, help="the executable of the paper's authors")
    parser.add_argument("--release", type=Path, help="a Python with an earlier negweights")
    parser.add_argument("--roads", type=Path, default=folder / "luxembourg-contracted.edges")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - BENCHMARKS.keys():
        parser.error(f"no benchmark is called {', '.join(unknown)}")
    if arguments.peer and not os.access(arguments.peer, os.X_OK):
        parser.error(f"{arguments.peer} is not an executable")
    if not arguments.roads.is_file():
        print(f"No road graph at {arguments.roads}: its rows are left out.")
    setup = Setup(
        Peer(arguments.peer) if arguments.peer else None,
        arguments.roads if arguments.roads.is_file() else None,
        arguments.repeats,
        arguments.release,
    )
    for name in arguments.names or BENCHMARKS:
        print(f"\n## {name}\n", flush=True)
        if name in WITHOUT_PAGE:
            BENCHMARKS[name](setup)
            continue
        command = f"make bench ONLY={name}" + " PEER=..." * (name in WITH_PEER and bool(setup.peer))
        with results.page(name, inspect.getdoc(BENCHMARKS[name]) or "", command):
            BENCHMARKS[name](setup)


if __name__ == "__main__":
    main()
