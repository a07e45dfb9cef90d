"""The height sampler, whose rounds take one strong component. See docs/heights.md.

It has the core's law but not its trajectories, since it draws in exact fractions, and since it
moves all subtrees where the core picks some.
"""

from collections.abc import Sequence

from negweights_reference.districts import district_turns
from negweights_reference.emit import emit
from negweights_reference.lift import lift
from negweights_reference.node_moves import move_node
from negweights_reference.paper.bellman_ford import shortest_paths
from negweights_reference.paper.components import reachable
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.starts import chain_arcs, starting_weights
from negweights_reference.paper.streams import Stream, numbered_stream
from negweights_reference.placement import mixed
from negweights_reference.plays import cycle_plays
from negweights_reference.set_moves import move_set, move_subtree
from negweights_reference.tie_breakers import draw_tie_breaker
from negweights_reference.tied_groups import tied_groups
from negweights_reference.tree_state import Lifted, Sourced


def _lift(sourced: Sourced, weights: Sequence[int], stream: Stream) -> Lifted:
    virtual = [values.draw(stream) for values in sourced.values[sourced.num_real_arcs :]]
    tie_breakers = [draw_tie_breaker(stream) for _ in sourced.graph.arcs]
    return lift(sourced, [*weights, *virtual], tie_breakers)


def _move_nodes(sourced: Sourced, state: Lifted, stream: Stream) -> Lifted:
    for node in sourced.movable_nodes:
        state = move_node(sourced, state, node, mixed, stream)
    return state


def pinned_round(
    graph: Graph, values: Sequence[Values], weights: Sequence[int], stream: Stream
) -> list[int]:
    """The source has an arc to each node, which holds it in place."""
    sourced = Sourced.pinned(graph, values, max(1, *(own.domain.max for own in values)))
    return emit(sourced, _move_nodes(sourced, _lift(sourced, weights, stream), stream), stream)


def rooted_round(
    graph: Graph, values: Sequence[Values], weights: Sequence[int], stream: Stream
) -> list[int]:
    """The source is a random node, so whole regions are free to shift."""
    graph = graph.reverse() if stream.below(2) else graph  # the cycles stay the same
    sourced = Sourced.rooted(graph, values, stream.below(graph.num_nodes))
    state = _move_nodes(sourced, _lift(sourced, weights, stream), stream)
    for top in sourced.movable_nodes:
        state = move_subtree(sourced, state, top, mixed, stream)
    highs, everywhere = [own.domain.max for own in values], range(graph.num_nodes)
    potential = shortest_paths(graph, highs, everywhere).distance
    plays = cycle_plays(graph, values, [potential[node] for node in everywhere])
    for nodes in [*tied_groups(graph, values, plays, state.tree), *map(set, district_turns(graph))]:
        state = move_set(sourced, state, nodes, mixed, stream)
    return emit(sourced, state, stream)


def height_sample(
    graph: Graph,
    domain: Domain,
    start: str | Sequence[int],
    rounds: int,
    seed: int,
    values: Sequence[Values] | None = None,
) -> list[int]:
    """The weights after that many rounds. The other arguments are those of an `EdgeChain`."""
    values = values or [Values(domain)] * len(graph.arcs)
    weights, moving = (
        starting_weights(graph, domain, start, seed, values),
        chain_arcs(graph, domain),
    )
    components = {frozenset(_component(graph, graph.arcs[arc][0])) for arc in moving}
    for number in range(rounds):
        stream = numbered_stream(seed, number)
        make_round = rooted_round if number % 2 else pinned_round
        for nodes in sorted(map(sorted, components)):
            arcs = [arc for arc in moving if graph.arcs[arc][0] in nodes]
            ends = [(nodes.index(graph.arcs[a][0]), nodes.index(graph.arcs[a][1])) for a in arcs]
            own = [values[arc] for arc in arcs], [weights[arc] for arc in arcs]
            for arc, weight in zip(
                arcs, make_round(Graph(len(nodes), ends), *own, stream), strict=True
            ):
                weights[arc] = weight
    return weights


def _component(graph: Graph, node: int) -> set[int]:
    return reachable(graph, node) & reachable(graph.reverse(), node)
