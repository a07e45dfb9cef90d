"""RejSampler and NoRejSampler on finite domains, by their exact transition matrices."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import product

from scipy import stats

from negweights_reference.paper.bellman_ford import is_consistent
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import (
    RULES,
    EdgeChain,
    Rule,
    min_cycle,
    reject,
    resample,
)
from negweights_reference.paper.graph import Graph, complete_graph, cycle_graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.streams import Stream
from proofs_checks.claim import Findings, as_printed, claim, false_variant
from proofs_checks.markov import Law, MarkovChain, total, uniform
from proofs_checks.small_graphs import (
    EXHAUSTIVE,
    SIGNS,
    Weighting,
    show,
    small_graphs,
    states,
    updated,
)
from proofs_checks.step_laws import edge_chain, exact_law, proposals

MATRICES = EXHAUSTIVE + " and K3, W = {{-1, 1}}, -1..1 and {{-2, 1, 3}}"
FALSE_ALARM_RATE = 1e-6

Instance = tuple[Graph, tuple[int, ...]]
_matrix = cache(edge_chain)


def instances(max_arcs: int) -> Iterator[Instance]:
    triangle = Graph(3, tuple(complete_graph(3).arcs))
    return product([*small_graphs(max_arcs), triangle], [(-1, 1), SIGNS, (-2, 1, 3)])


def clamp(domain: Domain | Values, least: int, stream: Stream) -> int:
    """A wrong rule: a rejected candidate becomes the least acceptable value."""
    assert isinstance(domain, Domain)
    return max(domain.draw(stream), domain.at_least(least).min)


def stay(domain: Domain | Values, least: int, stream: Stream) -> None:
    """A wrong rule, though a symmetric one."""


def _ergodic_and_uniform(size: int, rules: Sequence[Rule]) -> Findings:
    for (graph, values), rule in product(instances(size), rules):
        chain, where = _matrix(graph, values, rule), f"{show(graph)}, W = {values}"
        flat = uniform(chain.states)
        yield chain.is_symmetric or f"not symmetric on {where}"
        yield chain.is_irreducible or f"reducible on {where}"
        yield chain.is_aperiodic or f"periodic on {where}"
        yield chain.advance(flat) == flat or f"not uniform on {where}"


@claim(
    "the reference's `reject` has the transition matrix of the paper's Algorithm 1",
    MATRICES,
    false_variant("so has `resample`", rule=resample),
    sizes=(3, 4),
)
def algorithm_one(size: int, rule: Rule = reject) -> Findings:
    for graph, values in instances(size):
        chain = _matrix(graph, values, rule)
        printed = MarkovChain(chain.states, partial(_algorithm_one_moves, graph, values))
        yield chain.rows == printed.rows or f"{show(graph)}, W = {values}"


def _algorithm_one_moves(
    graph: Graph, values: Sequence[int], weights: Weighting
) -> list[tuple[Weighting, Fraction]]:
    tried = [updated(weights, arc, c) for arc in range(len(weights)) for c in values]
    return [(after, Fraction(1, len(tried))) for after in tried if is_consistent(graph, after)]


@claim(
    "RejSampler is symmetric, irreducible and aperiodic, with the uniform stationary law",
    MATRICES,
    false_variant("also if it clamps a rejected weight", rule=clamp),
    false_variant("also if it rejects everything", rule=stay),
    sizes=(3, 4),
)
def rej_sampler(size: int, rule: Rule = reject) -> Findings:
    return _ergodic_and_uniform(size, [rule])


@claim(
    "so is NoRejSampler, both as MinCycle and as Resamp",
    MATRICES,
    false_variant("also if it resamples by clamping", rules=[clamp]),
    sizes=(3, 4),
)
def no_rej_sampler(size: int, rules: Sequence[Rule] = (min_cycle, resample)) -> Findings:
    return _ergodic_and_uniform(size, rules)


@claim(
    "Resamp is uniform on the acceptable weights, whichever bounds its search reports",
    "exhaustive: domains of up to {} values, every threshold, every map from candidate to bound",
    false_variant("also if a bound may exceed the true one", overshoot=1),
    sizes=(5, 7),
)
def any_bounds(size: int, overshoot: int = 0) -> Findings:
    def resample_with(values: int, bounds: Sequence[int], stream: Stream) -> int:
        candidate = stream.below(values)
        while candidate < len(bounds):
            candidate = Domain((bounds[candidate], values - 1)).draw(stream)
        return candidate

    for values in range(1, size + 1):
        for least in range(values - overshoot):
            options = [range(candidate + 1, least + overshoot + 1) for candidate in range(least)]
            for bounds in product(*options):
                law = exact_law(partial(resample_with, values, bounds))
                yield law == uniform(range(least, values)) or f"{values} values, bounds {bounds}"


def _acceptance(graph: Graph, values: Sequence[int], weights: Weighting) -> Fraction:
    return total(p for _, p in proposals(graph, values, reject, weights))


@claim(
    "seen only at accepted steps, RejSampler favours a state in proportion to its acceptance rate",
    MATRICES,
    as_printed("it then has NoRejSampler's limit", favour=lambda rate: Fraction(1)),
    sizes=(3, 4),
)
def accepted_steps(
    size: int, favour: Callable[[Fraction], Fraction] = lambda rate: rate
) -> Findings:
    for graph, values in instances(size):
        chain, rates = _accepted_steps_chain(graph, values)
        mass = total(map(favour, rates.values()))
        law = {w: favour(rate) / mass for w, rate in rates.items()}
        yield chain.advance(law) == law or (
            f"{show(graph)}, W = {values}: the limit is "
            + ", ".join(f"{p} for {w}" for w, p in chain.stationary.items())
        )


def _accepted_steps_chain(
    graph: Graph, values: Sequence[int]
) -> tuple[MarkovChain[Weighting], Law[Weighting]]:
    rates = {w: _acceptance(graph, values, w) for w in states(graph, values)}
    chain = MarkovChain(
        rates, lambda w: [(y, p / rates[w]) for y, p in proposals(graph, values, reject, w)]
    )
    return chain, rates


@claim(
    "ours: in equilibrium on a..b, RejSampler accepts at the rate (2 (b - mean weight) + 1) / |W|",
    EXHAUSTIVE + ", W = -1..1 and -2..1",
    false_variant("without the + 1", extra=0),
    sizes=(3, 4),
)
def acceptance_rate(size: int, extra: int = 1) -> Findings:
    for graph, values in product(small_graphs(size), [SIGNS, (-2, -1, 0, 1)]):
        consistent = states(graph, values)
        rate = total(_acceptance(graph, values, w) for w in consistent) / len(consistent)
        mean = Fraction(sum(map(sum, consistent)), len(consistent) * len(graph.arcs))
        yield rate == (2 * (max(values) - mean) + extra) / len(values) or show(graph)


@claim(
    "seeded runs of the reference's three chains follow these matrices",
    f"statistical: chi-square, {{}} runs of 4 steps on the 3-cycle, level {FALSE_ALARM_RATE:g}",
    false_variant("they follow the matrix of the clamping rule", model=clamp),
    sizes=(2000, 20_000),
)
def seeded_runs(size: int, model: Rule | None = None) -> Findings:
    graph, steps = cycle_graph(3), 4
    for name, rule in RULES.items():
        law = edge_chain(graph, SIGNS, model or rule).advance({(0, 0, 0): Fraction(1)}, steps)
        runs = (EdgeChain(graph, Domain.of(SIGNS), rule, "zero", seed) for seed in range(size))
        seen = Counter(tuple(run.run(steps).weights) for run in runs)
        test = stats.chisquare([seen[w] for w in law], [float(size * p) for p in law.values()])
        yield bool(test.pvalue > FALSE_ALARM_RATE / len(RULES)) or f"{name}: p = {test.pvalue:.1e}"


CLAIMS = [
    algorithm_one,
    rej_sampler,
    no_rej_sampler,
    any_bounds,
    accepted_steps,
    acceptance_rate,
    seeded_runs,
]
