"""Plants faults in a copy of the project, one at a time, and lists those that the tests miss."""

import argparse
import os
import re
import sys

import pytest

from mutants.building import build_copy, copy_with_installed_core
from mutants.hunt import Hunt
from mutants.planting import ROOT, all_faults, planted_files

# None of these compares with a stored result, which any change of the random numbers would fail.
TESTS = [
    "tests/independence",
    "tests/oracles",
    "tests/differential",
    "tests/basics/test_streams.py",
    "tests/counting/test_uniformity.py",
    "tests/uniformity/test_small_graphs.py",
    "tests/uniformity/test_other_laws.py",
]


def main():
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to pytest.")
    parser.add_argument(
        "--only", default="", help="a pattern for the faults' files or descriptions"
    )
    options, tests = parser.parse_known_args()
    faults, folder = all_faults(), ROOT / "build" / "mutants"
    chosen = [fault for fault in faults if re.search(options.only, str(fault))]
    if not chosen:
        parser.error(f"no fault matches {options.only!r}")

    if all(fault.is_python for fault in chosen):
        site = copy_with_installed_core(folder, planted_files(chosen))
    else:
        # With all faults, so that one build serves every choice of them.
        site = build_copy(folder, planted_files(faults), "-O1")
    sys.path.insert(0, str(site))
    os.environ["PYTHONPATH"] = str(site)
    hunt = Hunt(chosen, folder / "catchers.json")
    quiet = ["-qq", "-p", "no:faulthandler", "--capture=sys"]
    if status := pytest.main([*quiet, *(tests or TESTS)], plugins=[hunt]):
        return status

    print(f"The tests caught {len(chosen) - len(hunt.missed)} of {len(chosen)} faults.")
    for fault in hunt.missed:
        print(
            f"{fault}\n    {fault.harmless or 'It needs a test, or a reason why it is harmless.'}"
        )
    return int(not all(fault.harmless for fault in hunt.missed))


sys.exit(main())
