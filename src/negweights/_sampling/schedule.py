"""Which moves a chain makes on a graph, and for how long."""

from dataclasses import replace

from negweights._parallel import worker_count
from negweights._sampling.diagnostics import Counters, Part
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.options import RULES, Options
from negweights._sampling.pilot import FOR_HEIGHTS, FOR_STEPS
from negweights._sampling.starts import CoreStart
from negweights._sampling.witnesses import Record, Witnesses

_DEEP_GRAPH_HOPS = 24
# The arcs that an edge step may look at, on a deep graph and under an irregular law.
_CHEAP_SEARCH, _BEARABLE_SEARCH = 90, 200
_PROBE_STEPS = 1000


def choose_moves(engine: Engine) -> Moves:
    """Heights, with sweeps of edge steps where those add something and their searches are cheap.

    They wipe out slopes across a deep graph, which heights only wear down, and they do not mind
    gaps or pinned arcs. The choice depends on the graph and the law alone, as the audit needs.
    """
    law = engine.law
    irregular = len(law.grid.intervals) > 1 or law.highs is not None
    if not engine.num_moving_arcs:
        return Moves(heights=True)
    depth = engine.regions.depth
    cheap = _BEARABLE_SEARCH if irregular else min(_CHEAP_SEARCH, 2 * depth)
    if engine.degree > cheap or not (irregular or depth >= _DEEP_GRAPH_HOPS):
        return Moves(heights=True)
    probe = engine.new_chain()
    probe.restart("uniform", 0)
    probe.run(Moves(heights=True).to_core(), 3, False, None)
    steps = min(_PROBE_STEPS, 8 * engine.num_moving_arcs)
    probe.run(Moves(steps=steps).to_core(), 1, False, None)
    scanned_arcs = Counters(*probe.counters).scanned * engine.degree
    return Moves(heights=True, sweep=scanned_arcs <= cheap * steps)


def schedule(
    engine: Engine, start: CoreStart, options: Options, seed: int, rider: Record | None = None
) -> tuple[Moves, int, Part]:
    """The moves of a round, the number of rounds, and the account of both."""
    if engine.num_moving_arcs == 0:
        return Moves(), 0, Part("exact", engine.num_arcs, converged=True)
    if options.method in RULES:
        moves, pilot = Moves(rule=options.method, steps=engine.num_moving_arcs), FOR_STEPS
    else:
        moves = choose_moves(engine) if options.method == "auto" else Moves(heights=True)
        pilot = FOR_HEIGHTS

    if options.length is not None:
        part = Part(moves.name, engine.num_arcs, options.length)
    else:
        starts, workers = pilot.starts(engine, start), worker_count(options.workers)
        witnesses = Witnesses(engine, moves, starts, seed, workers, options.progress, rider)
        part = pilot.run(witnesses, options.max_work)
    if moves.steps:
        return replace(moves, steps=part.length), 1, part
    return moves, part.length, part
