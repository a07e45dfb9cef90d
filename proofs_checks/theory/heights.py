"""Ours: the height representation, and the steps of the height sampler."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from math import prod
from typing import Any, NamedTuple

from negweights_reference.emit import emit
from negweights_reference.lift import lift
from negweights_reference.node_moves import move_node
from negweights_reference.paper.components import cyclic_arcs, reachable
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import least_weight
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.streams import Stream
from negweights_reference.placement import Placer, at_random, spanning
from negweights_reference.set_moves import move_set, move_subtree
from negweights_reference.tree_state import Lifted, Sourced
from proofs_checks.claim import Findings, claim, false_variant
from proofs_checks.markov import MarkovChain
from proofs_checks.small_graphs import SIGNS, Weighting, show, small_graphs, states
from proofs_checks.step_laws import exact_law

MODELS = (
    "exhaustive: strongly connected graphs of up to {} arcs, rooted, and pinned if of two nodes; "
    "W = -1..1, and {{-2, 1}} with odds 3"
)
# Lags between these are multiples of 1/2, and lie on both sides of 0 and of 1.
TIMES = (Fraction(1, 2), Fraction(2), Fraction(3, 2), Fraction(5, 2))
PLACERS = {"spacing 1": at_random(1), "spacing 3": at_random(3), "spanning": spanning}

Weigh = Callable[[Sourced, Lifted], Fraction]
Step = Callable[[Sourced, Lifted, Any, Placer, Stream], Lifted]


class Model(NamedTuple):
    graph: Graph
    values: tuple[int, ...]
    sourced: Sourced

    def __str__(self) -> str:
        return f"{show(self.graph)}, W = {self.values}, source {self.sourced.source}"

    def weightings(self) -> Iterator[Weighting]:
        virtual = product(*(own.domain for own in self.sourced.values[len(self.graph.arcs) :]))
        return ((*w, *v) for v, w in product(virtual, states(self.graph, self.values)))

    def mass(self, weights: Sequence[int]) -> Fraction:
        return Fraction(prod(map(Values.mass_at, self.sourced.values, weights)))

    def lifted_states(self) -> Iterator[Lifted]:
        """At fixed times, all trees with all heights that their arcs allow."""
        sourced, nodes = self.sourced, self.sourced.movable_nodes
        times = [Fraction(0)] * sourced.graph.num_nodes
        for node, time in zip(nodes, TIMES, strict=False):
            times[node] = time
        blank = Lifted((0,) * len(times), tuple(times), frozenset())
        options = [[a for a in sourced.arcs_into(x) if sourced.lag(blank, a) > 0] for x in nodes]
        for tree in product(*options):
            downwards = sorted(tree, key=lambda arc: times[sourced.graph.arcs[arc][1]])
            for rises in product(*(sourced.values[arc].domain for arc in downwards)):
                heights = [0] * len(times)
                for arc, rise in zip(downwards, rises, strict=True):
                    tail, head = sourced.graph.arcs[arc]
                    heights[head] = heights[tail] + rise
                yield Lifted(tuple(heights), blank.times, frozenset(tree))


def models(max_arcs: int) -> Iterator[Model]:
    for graph, (values, odds) in product(small_graphs(max_arcs), [(SIGNS, 1), ((-2, 1), 3)]):
        is_strong = len(cyclic_arcs(graph)) == len(graph.arcs)
        if is_strong and len(reachable(graph, 0)) == graph.num_nodes:
            own = [Values(Domain.of(values), Fraction(odds))] * len(graph.arcs)
            for root in range(graph.num_nodes):
                yield Model(graph, values, Sourced.rooted(graph, own, root))
            if graph.num_nodes == 2:
                yield Model(graph, values, Sourced.pinned(graph, own, 1))


def _lifting_to(model: Model, state: Lifted) -> Counter[Weighting]:
    """The density of each weighting that lifts to the state, found by running the lift.

    A tree arc's tie-breaker must be its lag. For any other arc, all that matters is on which side
    of its lag it lies, so one value on each side stands for all of them.
    """
    sourced, cells = model.sourced, []
    for arc in range(len(sourced.graph.arcs)):
        lag = sourced.lag(state, arc)
        # The law of a tie-breaker, half a unit at a time.
        halves = [Fraction(1, 2 ** (i // 2 + 2)) for i in range(int(2 * lag))]
        if arc in state.tree:
            cells.append([(lag, 2 * halves[-1])])
        else:
            below = [(lag / 2, sum(halves, Fraction(0)))] if halves else []
            cells.append([*below, (abs(lag) + 1, 1 - sum(halves, Fraction(0)))])
    found: Counter[Weighting] = Counter()
    for weights, chosen in product(model.weightings(), product(*cells)):
        fits = all(weights[arc] == sourced.rise(state, arc) for arc in state.tree)
        if fits and lift(sourced, weights, [breaker for breaker, _ in chosen]) == state:
            chance = model.mass(weights) * prod(share for _, share in chosen)
            found[weights[: sourced.num_real_arcs]] += chance  # type: ignore[assignment]
    return found


def _with_free_ties(sourced: Sourced, state: Lifted) -> Fraction:
    def factor(arc: int) -> Fraction:
        if arc in state.tree:
            return sourced.factor(state, arc)
        return sourced.values[arc].at_least(sourced.rise(state, arc)).mass

    return Fraction(prod(map(factor, range(len(sourced.graph.arcs)))))


@claim(
    "ours: the density of given heights, times and tree is a product over the arcs",
    MODELS,
    false_variant("an arc off the tree may tie at its full mass", weigh=_with_free_ties),
    sizes=(4, 5),
)
def height_representation(size: int, weigh: Weigh = Sourced.weight_of) -> Findings:
    for model in models(size):
        for state in model.lifted_states():
            density = sum(_lifting_to(model, state).values())
            yield weigh(model.sourced, state) == density or f"{model}, {state}"


def _emit_at_least(sourced: Sourced, state: Lifted, stream: Stream) -> list[int]:
    rises = [sourced.rise(state, arc) for arc in range(sourced.num_real_arcs)]
    return [
        rise if arc in state.tree else sourced.values[arc].at_least(rise).draw(stream)
        for arc, rise in enumerate(rises)
    ]


Emitter = Callable[[Sourced, Lifted, Stream], list[int]]


def _emitted(emitter: Emitter, sourced: Sourced, state: Lifted, stream: Stream) -> Weighting:
    return tuple(emitter(sourced, state, stream))


@claim(
    "ours: emitting gives each weighting its share of that density",
    MODELS,
    false_variant("also if ties are not thinned", emitter=_emit_at_least),
    sizes=(3, 4),
)
def height_emit(size: int, emitter: Emitter = emit) -> Findings:
    for model in models(size):
        for state in model.lifted_states():
            if total := model.sourced.weight_of(state):
                shares = {w: mass / total for w, mass in _lifting_to(model, state).items()}
                law = exact_law(partial(_emitted, emitter, model.sourced, state))
                yield law == shares or f"{model}, {state}"


def _nodes(sourced: Sourced) -> Iterable[int]:
    return sourced.movable_nodes


def _sets(sourced: Sourced) -> Iterable[set[int]]:
    nodes = range(sourced.graph.num_nodes)
    return (set(some) for size in nodes[1:] for some in combinations(nodes, size))


def _are_reversible(
    size: int, step: Step, weigh: Weigh, movers: Callable[[Sourced], Iterable[Any]] = _nodes
) -> Findings:
    for model in models(size):
        sourced = model.sourced
        possible = [state for state in model.lifted_states() if sourced.weight_of(state)]
        weight = {state: weigh(sourced, state) for state in possible}
        for mover, name in product(movers(sourced) if possible else [], PLACERS):
            laws = {
                s: exact_law(partial(step, sourced, s, mover, PLACERS[name])).items()
                for s in possible
            }
            chain = MarkovChain(possible, laws.__getitem__)
            balanced = all(weight[x] * p == weight[y] * chain(y, x) for x, y, p in chain.steps())
            yield balanced or f"{model}, moving {mover}, {name}"


@claim(
    "ours: the move of one node's height and parent is reversible for that density",
    MODELS,
    false_variant("it is reversible for equal weights", weigh=lambda sourced, state: 1),
    sizes=(2, 4),
)
def node_step(size: int, weigh: Weigh = Sourced.weight_of) -> Findings:
    return _are_reversible(size, move_node, weigh)


@claim(
    "ours: so is the shift of a subtree",
    MODELS,
    false_variant("it is reversible for equal weights", weigh=lambda sourced, state: 1),
    sizes=(3, 4),
)
def subtree_step(size: int, weigh: Weigh = Sourced.weight_of) -> Findings:
    return _are_reversible(size, move_subtree, weigh)


@claim(
    "ours: and that of any fixed set of nodes, such as a district",
    MODELS,
    false_variant("it is reversible for equal weights", weigh=lambda sourced, state: 1),
    sizes=(3, 4),
)
def district_step(size: int, weigh: Weigh = Sourced.weight_of) -> Findings:
    return _are_reversible(size, move_set, weigh, _sets)


@claim(
    "ours: a rooted round can make any step of the paper's chain on an arc into its root, "
    "so it is irreducible on every domain",
    MODELS,
    false_variant("it can do so on any arc", into_root_only=False),
    sizes=(3, 4),
)
def height_irreducible(size: int, into_root_only: bool = True) -> Findings:
    for model in models(size):
        sourced, graph = model.sourced, model.graph
        if sourced.source == graph.num_nodes:
            continue
        arcs = sourced.arcs_into(sourced.source) if into_root_only else range(len(graph.arcs))
        for weights in model.weightings():
            state = lift(sourced, weights, [1 + Fraction(1, 2**a) for a in range(len(weights))])
            reached = exact_law(partial(_emitted, emit, sourced, state))
            for arc, value in product(arcs, model.values):
                if value >= least_weight(graph, weights, arc):
                    changed = (*weights[:arc], value, *weights[arc + 1 :])
                    yield changed in reached or f"{model}, {weights}, arc {arc} to {value}"


CLAIMS = [
    height_representation,
    height_emit,
    node_step,
    subtree_step,
    district_step,
    height_irreducible,
]
