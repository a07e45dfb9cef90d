"""Which moves a chain makes on a graph."""

from bisect import bisect
from dataclasses import replace

from negweights._core.dissection import longest_row
from negweights._law import Law
from negweights._sampling.diagnostics import Counters
from negweights._sampling.engine import TRIAL_ROUNDS, Engine, Moves

# Height rounds wear a slope down slowly on a graph this deep, and sooner where it has hubs.
_DEEP_WITH_SHORT_ROWS, _DEEP_WITH_HUBS = 12, 32
_DEPTHS_OF_MORE_PASSES = 48, 192, 768
# The arcs that an edge step may look at, on a deep graph and under an irregular law.
_CHEAP_SEARCH, _BEARABLE_SEARCH = 90, 200
_FINE_GAP, _SEARCH_FOR_A_VALUE = 1 / 16, 10
_PROBE_STEPS = 1000
_ARCS_WORTH_LANES = 4096
_SHORT_ROW = 8
_MOSTLY_PATHS, _MANY_ROUTES = 1.2, 1.9  # in arcs per node


def choose_moves(engine: Engine, *, for_teams: bool = False) -> Moves:
    """Heights, with sweeps over the arcs where those add something and are cheap.

    They wipe out slopes across a deep graph, which heights only wear down, and they do not mind
    gaps or pinned arcs. The choice depends on the graph and the law alone, as the audit needs.
    A caller that runs its chains in teams may get dissection sweeps.
    """
    has_short_rows = longest_row(engine.layout) <= _SHORT_ROW
    is_deep = engine.layout.depth >= (_DEEP_WITH_SHORT_ROWS if has_short_rows else _DEEP_WITH_HUBS)
    is_mostly_paths = is_deep and has_short_rows and engine.degree < _MOSTLY_PATHS
    suits_links = is_mostly_paths or _has_long_links(engine)
    if suits_links and not _has_slack_to_spare(engine.law):
        return Moves(heights=True, links=True)
    if not engine.num_moving_arcs or not (engine.is_irregular or is_deep or suits_links):
        return heights_alone(engine)
    # Many tight arcs would hold a node in place, and only height rounds move it then.
    is_loose = not engine.is_irregular and engine.law.odds <= 1 and has_short_rows
    if for_teams and _suits_lanes(engine):
        plain_rounds = TRIAL_ROUNDS if is_loose else 0
        return replace(heights_alone(engine), lanes=True, plain_rounds=plain_rounds)
    if suits_links:
        return Moves(heights=True, links=True)
    if _searches_are_cheap(engine):
        return Moves(heights=True, sweep=True)
    return replace(heights_alone(engine), gentle=is_loose)


def heights_alone(engine: Engine) -> Moves:
    """Without sweeps the districts must level every slope, which takes more of a deeper graph."""
    return Moves(heights=True, passes=1 + bisect(_DEPTHS_OF_MORE_PASSES, engine.layout.depth))


def _suits_lanes(engine: Engine) -> bool:
    """Where arcs flow one way along many routes, a sweep hardly flattens a slope."""
    if engine.num_moving_arcs < _ARCS_WORTH_LANES:
        return False
    gains = engine.is_irregular or engine.degree < _MANY_ROUTES or not engine.layout.flows
    return gains and engine.tree is not None


def _searches_are_cheap(engine: Engine) -> bool:
    cheap = _bearable_search(engine)
    if engine.degree > cheap:
        return False
    probe = engine.new_chain()
    probe.restart("uniform", 0)
    probe.run(Moves(heights=True).to_core(), 3, False, None)
    steps = min(_PROBE_STEPS, 8 * engine.num_moving_arcs)
    probe.run(Moves(steps=steps).to_core(), 1, False, None)
    return Counters(*probe.counters).scanned * engine.degree <= cheap * steps


def _bearable_search(engine: Engine) -> float:
    """The arcs that an edge step may look at, to be worth the height rounds that it saves."""
    for_slopes = min(_CHEAP_SEARCH, engine.layout.depth)
    if not engine.is_irregular:
        return for_slopes
    widest_gap, all_gaps = engine.gaps
    if engine.law.highs is not None or widest_gap > _FINE_GAP:
        return _BEARABLE_SEARCH
    # Among finely scattered values, heights slow down in proportion to how thinly those lie.
    return max(for_slopes, min(float(_SEARCH_FOR_A_VALUE / (1 - all_gaps)), _BEARABLE_SEARCH))


def _has_slack_to_spare(law: Law) -> bool:
    """On a long cycle."""
    (low, high), *others = law.grid.intervals
    return bool(law.domain) and not others and law.odds <= 1 and low + high >= 0


def _has_long_links(engine: Engine) -> bool:
    """Other moves need about length^2 rounds on them, and a link step scans many of the links."""
    arcs = engine.num_moving_arcs
    links = 3 * max(arcs - engine.layout.num_nodes, 1)  # at most
    return (arcs / links) ** 2 >= max(links / 4, 64)
