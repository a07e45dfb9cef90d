"""The steps of an edge chain, as a caller gives them and as a file holds them."""

from collections.abc import Iterable
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from negweights._base.arguments import whole_number
from negweights._base.exact_numbers import as_weights
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._io import PathLike, parse_number, read_table
from negweights._io.spelling import spelled_rows, weight_texts
from negweights._sampling.chain import TRACE_COLUMNS, Chain

_COLUMNS = {2: ("arc", "weight"), 3: ("arc", "proposal", "weight"), 4: TRACE_COLUMNS}
_START, _WEIGHTS_A_LINE = "start weights:", 16
_STEPS_AT_ONCE = 2**16


class Steps(NamedTuple):
    arcs: NDArray[np.int64]
    proposals: NDArray[Any] | None
    weights: NDArray[Any]


class Trace(NamedTuple):
    steps: dict[str, NDArray[Any]]
    comments: list[str]
    start: list[Any] | None


def write_trace(
    chain: Chain,
    count: float,
    stream: IO[bytes],
    comments: Iterable[str] = (),
    progress: Progress | None = None,
) -> None:
    """Runs a new chain, and writes all that another program needs to follow it or to repeat it."""
    count, start = whole_number(count, "steps"), weight_texts(chain.run(0).weights)
    lines = [*comments, f"64-bit seed of the streams: {chain.seed}"]
    for first in range(0, len(start), _WEIGHTS_A_LINE):
        lines.append(" ".join([_START, *start[first : first + _WEIGHTS_A_LINE]]))
    stream.write("".join(f"# {line}\n" for line in lines).encode())
    stream.write(f"{' '.join(TRACE_COLUMNS)}\n".encode())
    for done in range(0, count, _STEPS_AT_ONCE):
        rows = chain.trace(min(count - done, _STEPS_AT_ONCE))
        stream.write(spelled_rows([np.ascontiguousarray(rows[name]) for name in TRACE_COLUMNS]))
        if progress:
            progress("tracing", done + len(rows), count)


def read_trace(path: PathLike, encoding: str | None = None) -> Trace:
    table = read_table(path, encoding=encoding)
    first = table.values[:1].ravel().tolist()
    if first and not table.header and first == list(range(len(first))):
        raise ValueError(
            f"the first row of {path} may be a step, or the column numbers that pandas writes; "
            "begin the file with a row of names, such as arc,weight"
        )
    stated = [line.removeprefix(_START) for line in table.comments if line.startswith(_START)]
    start = [parse_number(word) for line in stated for word in line.split()]
    return Trace(_by_name(table.values, table.header), table.comments, start or None)


def as_steps(steps: Any, num_arcs: int) -> Steps:
    columns = {str(name).lower(): np.asarray(column) for name, column in _columns(steps).items()}
    if not {"arc", "weight"} <= columns.keys() <= {"step", *TRACE_COLUMNS}:
        raise ValueError(
            f"the columns of these steps are {', '.join(columns)}; name them arc and weight, "
            "or arc, proposal and weight"
        )
    arcs, weights, proposals = (_numbers(columns.get(x)) for x in ("arc", "weight", "proposal"))
    if not (is_arc := np.isin(arcs, np.arange(num_arcs))).all():
        step = int(is_arc.argmin())
        raise ValueError(
            f"step {step} names the arc {arcs[step]}, but the graph has "
            f"{counted(num_arcs, 'arc')}, which count from 0"
        )
    # Our own chains that refuse nothing give their new weight as the proposal.
    if "proposal" not in columns or ("least" in columns and (proposals == weights).all()):
        return Steps(arcs.astype(np.int64), None, weights)
    return Steps(arcs.astype(np.int64), proposals, weights)


def _columns(steps: Any) -> Any:
    if hasattr(steps, "items"):  # a dict of columns, or a DataFrame
        return steps
    if isinstance(steps, np.ndarray) and steps.dtype.names:
        return {name: steps[name] for name in steps.dtype.names}
    # As objects, large integers keep every digit beside floats, and ragged rows show.
    return _by_name(steps if isinstance(steps, np.ndarray) else np.array(list(steps), object), [])


def _by_name(rows: NDArray[Any], header: list[str]) -> dict[str, NDArray[Any]]:
    if not len(rows):
        rows = np.empty((0, len(header) or 2), np.int64)
    if rows.ndim != 2 or not (header or rows.shape[1] in _COLUMNS):
        raise ValueError("the steps must all be rows (arc, weight), or all (arc, proposal, weight)")
    return dict(zip(header or _COLUMNS[rows.shape[1]], rows.T, strict=True))


def _numbers(column: Any) -> NDArray[Any]:
    """In the plainest type that holds them exactly. NaN and infinities stay."""
    if column is None:
        return np.empty(0)
    if column.dtype.kind == "f":
        return np.asarray(column, np.float64)
    try:
        return as_weights(column, len(column))
    except ValueError:
        return np.asarray(column, object)
    except TypeError:
        raise TypeError("each step must be a row of numbers") from None
