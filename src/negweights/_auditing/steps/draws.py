"""Are the arcs and the ranks of a trace independent and uniform?

Which steps have a long path, and the chance of an end, depend on the steps before. So counts of
such steps are judged by a likelihood ratio, whose mean stays at most 1 however they were chosen.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._auditing.findings import Test
from negweights._auditing.p_values import Floats, chi_square, two_sided
from negweights._auditing.steps.replay import Replay
from negweights._auditing.support import arc_name
from negweights._base.plurals import counted
from negweights._graph import Graph
from negweights._law.law import Points

NUM_TESTS = 4

# How much likelier an event may be than it should. "Never" is the usual fault, and weighs most.
_FACTORS = [1 + sign / 2**power for sign in (-1, 1) for power in range(1, 8)] + [0.2, 2, 4, 16, 256]
_SHARE_OF_NEVER = 0.5
_PATH_ARCS = (0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128)  # where each group of steps begins
_GROUPS = {
    "": slice(None),
    " that no cycle limits": slice(1),
    " whose limit is set by one arc": slice(1, 2),
    " that a cycle limits": slice(1, None),
} | {
    f" whose limit is set by a path of {counted(arcs, 'arc')} or more": slice(index, None)
    for index, arcs in enumerate(_PATH_ARCS)
    if arcs > 1
}
_END_PARTS = (2, 8, 64, 512, 4096)
_BINS, _PAIR_BINS = 32, 6


class Finding(NamedTuple):
    p_value: float
    text: str


class Draws:
    """The steps of a trace in which all were possible. Ties in ranks are broken at random."""

    def __init__(self, graph: Graph, replay: Replay, generator: np.random.Generator) -> None:
        self._graph, self._generator = graph, generator
        ruler, self._arcs = replay.ruler, replay.steps.arcs
        arcs, self._are_proposed = self._arcs, replay.steps.proposals is not None
        least = ruler.lows[arcs] if self._are_proposed else replay.least
        allowed, reached = ruler.count_from(least, arcs), ruler.count_from(replay.drawn, arcs)

        def share_of_top(count: Points) -> Floats:
            return ruler.mass_of_top(count, arcs) / ruler.mass_of_top(allowed, arcs)

        self.has_choice = allowed >= ruler.fewest_to_rank
        self._groups = np.searchsorted(_PATH_ARCS, replay.path_arcs, side="right") - 1
        self._at_ends = {
            "the least value allowed": (reached == allowed, 1 - share_of_top(allowed - 1)),
            "the greatest value": (reached == 1, share_of_top(np.ones_like(allowed))),
        }
        from_zero, from_one = (ruler.count_from(np.maximum(least, x), arcs) for x in (0, 1))
        # Rounding towards zero, as a cast does, draws it twice as often.
        self._at_zero = replay.drawn == 0, share_of_top(from_zero) - share_of_top(from_one)
        within = generator.random(len(arcs))
        ranks = 1 - (1 - within) * share_of_top(reached) - within * share_of_top(reached - 1)
        self._ranks = np.where(self.has_choice, ranks, within)

        # A chain may leave out the arcs on no cycle, the loops, or those with one value.
        component = _core.strong_components(graph.num_nodes, graph.tails, graph.heads)
        apart, loops = component[graph.tails] != component[graph.heads], graph.tails == graph.heads
        pinned = ruler.highs - ruler.lows + 1 < ruler.fewest_to_rank
        kinds = apart + 2 * loops + 4 * pinned
        self.moving = np.flatnonzero(kinds == 0)
        self._kinds = [np.flatnonzero(kinds == kind) for kind in np.unique(kinds[arcs])]
        self.picks = np.bincount(arcs, minlength=graph.num_arcs)
        places, sizes = np.zeros(graph.num_arcs), np.bincount(kinds)[kinds[arcs]]
        for members in self._kinds:
            places[members] = np.arange(len(members))
        self._arc_ranks = (places[arcs] + generator.random(len(arcs))) / sizes

    def tests(self, alpha: float) -> list[Test]:
        at_ends = self._often(self._at_ends)
        ends = _test("ends", "draws of the least and the greatest value", at_ends)
        tests = [self._test_arcs(), ends, self._test_ranks()]
        # Pairs are uneven if single draws are, and would then only mislead.
        if all(test.p_value > alpha / NUM_TESTS for test in tests):
            tests.append(self._test_pairs())
        return tests

    def _test_arcs(self) -> Test:
        due = np.zeros(len(self.picks))
        for members in self._kinds:
            due[members] = self.picks[members].mean()
        p_value, arc = _oddest(self.picks, due)
        picked = f"is picked {counted(self.picks[arc], 'time')}, where {due[arc]:,.1f} are due."
        one = Finding(p_value, f"The {arc_name(self._graph, arc)} {picked}")
        text = "The arcs are not picked uniformly at random: their counts are too {}."
        each = self._evenness([self.picks[members] for members in self._kinds], text)
        runs = self._evenness([_histogram(_BINS, self._arc_ranks)], text)
        return _test("arcs", "how often each arc is picked", one, _least_of(each, runs))

    def _test_ranks(self) -> Test:
        name, events = "proposals" if self._are_proposed else "ranks", {"0": self._at_zero}
        for parts in _END_PARTS:
            chance = np.full(len(self._ranks), 1 / parts)
            events[f"in the lowest 1/{parts} of the values"] = self._ranks < chance, chance
            events[f"in the highest 1/{parts} of the values"] = self._ranks > 1 - chance, chance
        text = f"The {name} are not drawn uniformly at random: their histogram is too {{}}."
        bins = self._evenness([_histogram(_BINS, self._ranks)], text)
        return _test(name, "where each draw lies among its values", self._often(events), bins)

    def _test_pairs(self) -> Test:
        arcs, ranks = self._arc_ranks, self._ranks
        pairs = {
            "An arc and its draw": (arcs, ranks),
            "A draw and the next arc": (ranks[:-1], arcs[1:]),
            "Successive arcs": (arcs[:-1:2], arcs[1::2]),
            "Successive draws": (ranks[:-1:2], ranks[1::2]),
        }
        advice = "Look for a random number that is used twice."
        findings = [
            self._evenness([_histogram(_PAIR_BINS, *pair)], f"{name} are dependent. {advice}")
            for name, pair in pairs.items()
        ]
        return _test("independence", "pairs of neighbouring arcs and draws", *findings)

    def _often(self, events: dict[str, tuple[NDArray[np.bool_], Floats]]) -> Finding:
        """Each event has the steps at which it happened, and its chance at each step."""
        names, sums = [], []
        for event, terms in events.items():
            chosen = (term * self.has_choice for term in terms)
            by_group = np.array([np.bincount(self._groups, x, len(_PATH_ARCS)) for x in chosen])
            names += [(event, group) for group in _GROUPS]
            sums += [by_group[:, groups].sum(axis=1) for groups in _GROUPS.values()]
        seen, due = np.transpose(sums)
        p_value, oddest = _oddest(seen, due)
        (event, group), noun = names[oddest], "proposal" if self._are_proposed else "new weight"
        advice = "a limit that is off by one" if seen[oddest] < due[oddest] else "a clamped draw"
        return Finding(
            p_value,
            f"The {noun} is {event} in {counted(round(seen[oddest]), 'step')}{group}, "
            f"where {due[oddest]:,.1f} are due. Look for {advice}, a wrong range or rounding.",
        )

    def _evenness(self, tables: list[Points], text: str) -> Finding:
        """The cells of each table are equally likely."""
        from scipy.special import chdtr, chdtrc

        if not (freedom := sum(len(counts) - 1 for counts in tables)):
            return Finding(1, "")
        statistic = sum(chi_square(x, np.ones(len(x)), self._generator) for x in tables)
        p_value = two_sided(chdtrc(freedom, statistic), chdtr(freedom, statistic))
        return Finding(p_value, text.format("uneven" if statistic > freedom else "even"))


def _oddest(seen: NDArray[Any], due: Floats) -> tuple[float, int]:
    """A p-value for all these counts, and the index of the oddest.

    An event of chance p multiplies the ratio for a factor f by f if it happens, and each chance
    by exp((1 - f) p). That has a mean of at most 1, as has any mixture: Markov's inequality.
    """
    log_ratios = np.where(seen == 0, due + np.log(_SHARE_OF_NEVER), -np.inf)
    log_share = np.log((1 - _SHARE_OF_NEVER) / len(_FACTORS))
    for factor in _FACTORS:
        log_ratio = seen * np.log(factor) + (1 - factor) * due
        log_ratios = np.logaddexp(log_ratios, log_share + log_ratio)
    log_mean = np.logaddexp.reduce(log_ratios) - np.log(len(seen))
    return float(np.exp(-max(log_mean, 0))), int(log_ratios.argmax())


def _histogram(bins: int, *uniforms: Floats) -> Points:
    cells = [np.clip(x * bins, 0, bins - 1).astype(np.int64) for x in uniforms]
    shape = (bins,) * len(cells)
    return np.bincount(np.ravel_multi_index(cells, shape), minlength=bins ** len(cells))


def _least_of(*findings: Finding) -> Finding:
    p_value, text = min(findings)
    return Finding(min(p_value * len(findings), 1), text)


def _test(name: str, evidence: str, *findings: Finding) -> Test:
    p_value, text = _least_of(*findings)
    return Test(name, max(p_value, 1e-300), evidence, (text,))  # 0 is left to what is impossible
