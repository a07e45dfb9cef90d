"""`python -m benchmarks.programs LIST` runs `stress` on other people's programs.

LIST is a JSON file. Each entry has a program's name and command, and the options of each run.
"""

import inspect
import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

import negweights as nw
from benchmarks import results
from benchmarks.common import header, row


def run(programs: list[dict[str, Any]]) -> None:
    """These public programs from GitHub were built outside the project, and run unchanged.

    None of them was known when the reader of answers was written. The options of a program's first
    run were taken from its code. Each further run adds the option that the one before asked for.
    The seed is 1. For a finding, the last column has what the program prints when it is run alone
    on the shrunk input. If that varies in ten runs, it shows two of the outputs.
    """
    header("Program", "Options", "Outcome", "Input, and its output")
    for program in programs:
        name, command = program["name"], program["command"]
        options: dict[str, Any] = {}
        for added in program["runs"]:
            options |= added
            shown = ", ".join(f"`{key}={value!r}`" for key, value in added.items())
            row(name, shown, *_outcome(command, options))
            name = ""


def _outcome(command: str, options: dict[str, Any]) -> tuple[str, str]:
    try:
        report = nw.stress(command, rng=1, **options)
    except ValueError as refusal:
        return f"not understood: {str(refusal).split('; ')[0].partition('), ')[2]}", ""
    if report.passed:
        return f"passes on {sum(report.covered.values())} instances", ""
    given = report.findings[0].file
    words = shlex.split(command)
    printed = {subprocess.check_output(words, input=given, text=True) for _ in range(10)}
    outputs = " or ".join(map(_on_one_line, sorted(printed)[:2]))
    return f"**{report.kind}**: {report.fault}", f"{_on_one_line(given)} gives {outputs}"


def _on_one_line(text: str) -> str:
    return f"`{' / '.join(map(str.strip, text.splitlines()))}`"


if __name__ == "__main__":
    with results.page("programs", inspect.getdoc(run) or "", "python -m benchmarks.programs LIST"):
        run(json.loads(Path(sys.argv[1]).read_text()))
