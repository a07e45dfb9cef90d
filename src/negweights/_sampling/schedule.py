"""Which moves a chain makes on a graph, and for how long."""

from dataclasses import replace

from negweights import _core
from negweights._domain import grid_of
from negweights._progress import Progress
from negweights._sampling.diagnostics import Counters, Part
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.pilot import Pilot
from negweights._sampling.starts import CoreStart

_ALL_MOVES = Moves(heights=True, sweep=True)
_SPARSE_DEGREE = 5
_CHEAP_SEARCH_ARCS = 40
_ROUNDS_BEFORE_ALL_MOVES = 256
_PROBE_STEPS = 2000
_SMALL_GRAPH_ARCS = 4096


def default_max_work(num_arcs: int) -> float:
    return min(1e10, 2e5 * num_arcs)


def choose_moves(engine: Engine) -> Moves:
    """Sweeps where searches stay local, as on roads; heights where degrees are high; or both.

    The choice depends on the graph and the domain alone, which the audit relies on.
    """
    if engine.degree > _CHEAP_SEARCH_ARCS:
        return engine.height_moves()
    probe = engine.new_chain()
    probe.restart("steep", 0)
    steps = min(_PROBE_STEPS, 8 * engine.num_moving_arcs)
    probe.run(Moves(heights=True, steps=steps).to_core(), 1, False, None)
    if Counters(*probe.counters).scanned * engine.degree > _CHEAP_SEARCH_ARCS * steps:
        return engine.height_moves()
    return Moves(sweep=True) if engine.degree < _SPARSE_DEGREE else _ALL_MOVES


def schedule(
    engine: Engine,
    method: str,
    start: CoreStart,
    length: int | None,
    max_work: float,
    seed: int,
    progress: Progress | None,
) -> tuple[Moves, int, Part]:
    """The moves of a round, the number of rounds, and the account of both."""
    num_arcs = engine.num_arcs
    if engine.num_moving_arcs == 0:
        return Moves(), 0, Part("exact", num_arcs, converged=True)
    if method == "auto":
        moves = choose_moves(engine)
    elif method == "heights":
        moves = engine.height_moves()
    else:
        moves = Moves(rule=method, steps=engine.num_moving_arcs)

    if length is not None:
        part = Part(moves.name, num_arcs, length)
    else:

        def pilot(moves: Moves, seed: int) -> Pilot:
            return Pilot(engine, moves, _pilot_starts(engine, moves, start), seed, progress)

        if method != "auto" or moves == _ALL_MOVES:
            part = pilot(moves, seed).run(max_work)
        else:
            part = pilot(moves, seed).run(max_work / 2, _ROUNDS_BEFORE_ALL_MOVES)
            if not part.converged and (spent := part.pilot_work) < max_work:
                moves = _ALL_MOVES
                part = pilot(moves, _core.splitmix64(seed, 2**32)).run(max_work - spent)
                part = replace(part, pilot_work=spent + part.pilot_work)
    if moves.steps:
        return replace(moves, steps=part.length), 1, part
    return moves, part.length, part


def _pilot_starts(engine: Engine, moves: Moves, start: CoreStart) -> dict[str, CoreStart]:
    """A flat start, one far from flat, and the sample's own."""
    largest = grid_of(engine.domain).intervals[-1][1]
    starts: dict[str, CoreStart] = {"uniform": "uniform"}
    small = engine.num_moving_arcs <= _SMALL_GRAPH_ARCS
    if not moves.steps or small:
        starts["steep"] = "steep"
    if moves.steps or small:
        starts["max"] = largest
    if start not in starts.values():
        starts["max" if start == largest else "given"] = start
    return starts
