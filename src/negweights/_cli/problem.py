"""Options that describe a program's input and its answers."""

from dataclasses import dataclass
from typing import Annotated

from negweights._cli.flags import panel
from negweights._io import FORMS

PANEL = "A solver's input and answer"
option = panel(PANEL)

INPUT_HELP = f'Its lines, as in "cases; n m q s; u v w; t" or "n; matrix"; or {", ".join(FORMS)}.'
_RETURNS_HELP = "distances or matrix; for stress also verdict, cycle or potential."

FirstNode = Annotated[
    int | None, option("--first-node 0|1", "Number the nodes in order from this.", min=0, max=1)
]
Unreached = Annotated[str | None, option("--unreached WORD", "Its word for no path, if not inf.")]
CycleText = Annotated[str | None, option("--cycle-text LINE", "Its line for a negative cycle.")]
IgnoreLines = Annotated[
    str | None, option("--ignore-lines REGEX", "Skip lines of its answer that hold a match.")
]
Tolerance = Annotated[
    float, option("--tolerance X", "The error allowed in a distance, and in each arc of a cycle.")
]


@dataclass(frozen=True)
class Conventions:
    """The fields are arguments of `JudgeFormat` and `stress`."""

    last_line: Annotated[str | None, option("--last-line LINE", "Ends several graphs.")] = None
    first_node: FirstNode = None
    returns: Annotated[str, option("--returns WHAT", _RETURNS_HELP)] = "distances"
    target: Annotated[str | None, option("--target last", "Answer for the last node alone.")] = None
    skip_source: Annotated[bool, option("--skip-source", "Answer without the source.")] = False
    maximise: Annotated[bool, option("--maximise", "Longest paths and positive cycles.")] = False
    unreached: Unreached = None
    unbounded: Annotated[
        str | None, option("--unbounded WORD", "Its word for each node behind a negative cycle.")
    ] = None
    cycle_text: CycleText = None
