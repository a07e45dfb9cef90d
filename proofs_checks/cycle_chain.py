"""The appendix's chain M on the n-cycle, and the parts that its proof splits it into."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, cached_property
from itertools import count, product, takewhile

from negweights_reference.paper.enumeration import consistent_cycle_weightings
from proofs_checks.markov import MarkovChain
from proofs_checks.small_graphs import Weighting, updated


class CycleChain:
    """M for the weights a..b. Level i holds the states whose weights add up to i."""

    def __init__(self, n: int, a: int, b: int) -> None:
        self.n, self.a, self.b = n, a, b
        self.states = list(consistent_cycle_weightings(n, range(a, b + 1)))
        self.level_sizes = Counter(map(sum, self.states))

    def __str__(self) -> str:
        return f"n = {self.n}, W = {self.a}..{self.b}"

    def _moves(self, w: Weighting) -> Iterator[tuple[Weighting, Fraction]]:
        arcs = range(self.n)
        for arc, change in product(arcs, (-1, 1)):
            yield updated(w, arc, w[arc] + change), Fraction(1, 4 * 2 * self.n)
        for up, down in product(arcs, arcs):
            raised = updated(w, up, w[up] + 1)
            yield updated(raised, down, raised[down] - 1), Fraction(1, 4 * self.n**2)

    def _within(self, states: list[Weighting]) -> MarkovChain[Weighting]:
        inside = set(states)
        return MarkovChain(states, lambda x: [(y, p) for y, p in self._moves(x) if y in inside])

    @cached_property
    def whole(self) -> MarkovChain[Weighting]:
        """The paper's P."""
        return self._within(self.states)

    @cached_property
    def restrictions(self) -> dict[int, MarkovChain[Weighting]]:
        """The paper's P_i, for the levels with more than one state: the others have no gap."""
        levels = [level for level, size in sorted(self.level_sizes.items()) if size > 1]
        return {i: self._within([w for w in self.states if sum(w) == i]) for i in levels}

    def level_chain(self, *, normalised: bool) -> MarkovChain[int]:
        def moves(level: int) -> Iterator[tuple[int, Fraction]]:
            divisor = self.level_sizes[level] if normalised else 1
            return ((sum(y), p / divisor) for x, y, p in self.whole.steps() if sum(x) == level)

        return MarkovChain(sorted(self.level_sizes), moves)

    @cached_property
    def projection(self) -> MarkovChain[int]:
        """The paper's P', with row i divided by the size of level i."""
        return self.level_chain(normalised=True)

    @property
    def beta(self) -> Fraction:
        return min(p for _, _, p in self.whole.steps())

    @property
    def gamma(self) -> Fraction:
        """The least ratio of the states one step from level i in another level, to level i."""
        borders = {(sum(x), y) for x, y, _ in self.whole.steps() if sum(x) != sum(y)}
        sizes = Counter((level, sum(y)) for level, y in borders)
        return min(Fraction(size, self.level_sizes[i]) for (i, _), size in sizes.items())


_cycle_chain = cache(CycleChain)


@cache
def cycle_chains(max_states: int, max_a: int = -1) -> list[CycleChain]:
    """All chains with n >= 2, a <= max_a, b > 0 and few enough states, the smallest first.

    No consistent weighting has a value below -(n - 1) b, so a stops there.
    """

    def fits(n: int, a: int, b: int) -> bool:
        return len(_cycle_chain(n, a, b).states) <= max_states

    found = []
    for n in count(2):
        if not fits(n, max_a, 1):
            break
        for b in count(1):
            if not fits(n, max_a, b):
                break
            family = (_cycle_chain(n, a, b) for a in range(max_a, -(n - 1) * b - 1, -1))
            found += list(takewhile(lambda chain: len(chain.states) <= max_states, family))
    return sorted(found, key=lambda chain: len(chain.states))
