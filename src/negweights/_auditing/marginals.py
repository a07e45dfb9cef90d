"""Does some single arc have the wrong law, or hardly vary?"""

import math
from typing import Any, NamedTuple

import numpy as np

from negweights._auditing.comparison import Comparison
from negweights._auditing.findings import SIMULATED, Exhibit, Test, shown
from negweights._auditing.p_values import Floats, bennett, binomial_cdf
from negweights._auditing.ranges import Ranges
from negweights._auditing.support import Points, arc_name
from negweights._base.plurals import counted
from negweights._graph import Graph

LEAST_SAMPLES = 6
_NEAR = 16  # a weight is near another within this part of its range


class ArcSums(NamedTuple):
    """Sums over groups, each a sample and its twins, so that no twin need be kept.

    There is a column for each arc. The first three have a row for each of four scores: the weight,
    its distance from the group's mean, and both negated.
    """

    excess: Floats  # of the sample's score over the group's mean
    variance: Floats  # of the group's scores
    reach: Floats  # the largest excess of any member; a maximum, not a sum
    moments: Floats  # the twins' mean weight, and their mean square
    # With a row for "equal to" and one for "near" the first sample, whose own group is left out:
    alike: Floats  # whether the sample is
    alike_share: Floats  # the share of the group that is

    @classmethod
    def of(cls, members: list[Points], ranges: Ranges, first: Points, has_first: bool) -> "ArcSums":
        """`members` holds some samples, perhaps from the `first` on, and then each set of twins."""
        levels = np.stack([ranges.levels(points) for points in members]).astype(np.int16)
        # Scaled by the group's size, a centred score is an integer, and a tie is an exact tie.
        centred = len(members) * levels - levels.sum(axis=0, dtype=np.int16)
        distance = np.abs(centred, dtype=np.int32)
        scores = centred, len(members) * distance - distance.sum(axis=0, dtype=np.int32)
        excess = np.array([score[0].sum(axis=0, dtype=float) for score in scores])
        squares = [np.einsum("jka,jka->a", score, score, dtype=float) for score in scores]
        reach = [score.max(axis=(0, 1)) for score in scores]
        reach += [-score.min(axis=(0, 1)) for score in scores]
        moments = [
            sum((twins.astype(float) ** power).sum(axis=0) for twins in members[1:])
            for power in (1, 2)
        ]
        apart = np.abs(levels[:, int(has_first) :] - ranges.levels(first))
        alike = np.array([apart == 0, apart <= ranges.num_levels // _NEAR])
        return cls(
            np.concatenate([excess, -excess]),
            np.array(squares * 2) / len(members),
            np.array(reach, float),
            np.array(moments) / (len(members) - 1),
            alike[:, 0].sum(axis=1, dtype=float),
            alike.sum(axis=(1, 2)) / len(members),
        )

    def joined(self, other: "ArcSums") -> "ArcSums":
        total = ArcSums(*map(np.add, self, other))
        return total._replace(reach=np.maximum(self.reach, other.reach))


def samples_needed(ranges: Ranges, alpha: float) -> int:
    """To show one arc that is stuck, even if it is the narrowest."""
    fewest = ranges.sizes[ranges.sizes > 1].min(initial=ranges.num_values)
    # About the share of a group that has the sample's weight: itself, and some of its twins.
    chance = min(1 / 16 + 2 / fewest, 3 / 4)
    level = alpha / (64 * max(len(ranges.sizes), 1))  # of one bound among those of all tests
    return max(1 + math.ceil(math.log(level) / math.log(chance)), LEAST_SAMPLES)


def marginals(graph: Graph, points: Points, sums: ArcSums | None, comparison: Comparison) -> Test:
    assert sums is not None
    unit, twins_are = comparison.statistics.unit, comparison.twins_are
    # A sum of unequal chances has a thinner tail than the binomial, from one above its mean on.
    later = len(points) - 1
    tails = binomial_cdf(later - sums.alike, later, (1 - sums.alike_share / later).clip(min=0))
    stuck = np.where(sums.alike >= sums.alike_share + 1, tails, 1)
    bounds = np.concatenate([stuck, bennett(sums.excess, sums.variance, sums.reach)])
    row, arc = map(int, np.unravel_index(bounds.argmin(), bounds.shape))

    name, weights = arc_name(graph, arc), unit * points[:, arc]
    mean, square = sums.moments[:, arc] / len(points)
    mean, spread = unit * mean, unit * math.sqrt(max(square - mean**2, 0))
    scale = max(weights.std(), spread, unit) / 10
    finding = (
        f"The weight of {name} has mean {shown(weights.mean(), scale)} and spread "
        f"{shown(weights.std(), scale)}, where {twins_are} have mean {shown(mean, scale)} and "
        f"spread {shown(spread, scale)}. If other arcs are right, look at their order, and at "
        "whether each one is updated."
    )
    chance = np.random.default_rng(0)
    if row < len(stuck):
        quantity = f"samples in which {name} weighs {'about ' if row else ''}{weights[0]:.6g}"
        share = min(sums.alike_share[row, arc] / later, 1)
        usual: Any = 1 + chance.binomial(later, share, SIMULATED)
        exhibit = Exhibit(quantity, 1 + sums.alike[row, arc], usual, twins_are)
        due = f"where about {usual.mean():,.0f} are due"
        finding = f"There are {exhibit.observed:,.0f} {quantity}, {due}. {finding}"
    else:
        score = row - len(stuck)
        ours, theirs = (weights.std(), spread) if score % 2 else (weights.mean(), mean)
        deviations = sums.excess[score, arc] / math.sqrt(sums.variance[score, arc])
        usual = chance.normal(theirs, abs((ours - theirs) / deviations), SIMULATED)
        quantity = f"{'spread' if score % 2 else 'mean'} of the weight of {name}"
        exhibit = Exhibit(quantity, ours, usual, twins_are)
    evidence = f"the mean, spread and repeated weights of each of {counted(graph.num_arcs, 'arc')}"
    p_value = min(1.0, float(bounds.min()) * bounds.size)
    return Test("marginals", p_value, evidence, (finding,), exhibit)
