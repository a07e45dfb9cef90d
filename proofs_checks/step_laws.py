"""The exact law of the reference's own code, found by following every random choice."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from negweights_reference.paper.components import reachable
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import Rule, least_weight
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.streams import Stream
from proofs_checks.markov import Law, MarkovChain, State, law_of
from proofs_checks.small_graphs import Weighting, states, updated


class _ScriptedStream(Stream):
    """Replays given draws, then takes each first branch and notes the others."""

    def __init__(self, script: tuple[int, ...]) -> None:
        self.script = script
        self.drawn: tuple[int, ...] = ()
        # Kept apart, since a fraction would be reduced after each draw.
        self.numerator: int | Fraction = 1
        self.denominator: int | Fraction = 1
        self.untaken: list[tuple[int, ...]] = []

    def below(self, bound: int) -> int:
        return self.choose([1] * bound)

    def choose(self, weights: Sequence[int | Fraction]) -> int:
        if len(self.drawn) < len(self.script):
            draw = self.script[len(self.drawn)]
        else:
            draw, *others = (index for index, weight in enumerate(weights) if weight)
            self.untaken += [(*self.drawn, other) for other in others]
        self.drawn += (draw,)
        self.numerator *= weights[draw]
        self.denominator *= sum(weights)
        return draw

    def happens(self, chance: Fraction) -> bool:
        return bool(self.choose([1 - chance, chance]))


def exact_law(procedure: Callable[[Stream], State]) -> Law[State]:
    """`procedure` must make a bounded number of draws, all through `below` and `choose`."""
    outcomes = []
    scripts: list[tuple[int, ...]] = [()]
    while scripts:
        stream = _ScriptedStream(scripts.pop())
        outcome = procedure(stream)
        outcomes.append((outcome, Fraction(stream.numerator, stream.denominator)))
        scripts += stream.untaken
    return law_of(outcomes)


def proposals(
    graph: Graph, values: Sequence[int], rule: Rule, weights: Weighting
) -> Iterator[tuple[Weighting, Fraction]]:
    """The accepted outcomes of one step. As in the paper, the step may pick any arc."""
    domain = Domain.of(values)

    def step(stream: Stream) -> Weighting | None:
        arc = stream.below(len(graph.arcs))
        weight = rule(domain, least[arc], stream)
        return None if weight is None else updated(weights, arc, weight)

    least = [
        least_weight(graph, weights, arc) if tail in reachable(graph, head) else domain.min
        for arc, (tail, head) in enumerate(graph.arcs)
    ]
    return ((after, p) for after, p in exact_law(step).items() if after is not None)


def edge_chain(graph: Graph, values: Sequence[int], rule: Rule) -> MarkovChain[Weighting]:
    return MarkovChain(states(graph, values), lambda w: proposals(graph, values, rule, w))
