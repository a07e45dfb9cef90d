"""Goodness of fit, shared by the statistical tests of the samplers.

Each assertion has the false-alarm rate ALPHA. There are under 500, so a correct build fails any
of them with probability under 0.5%. A broken sampler must fail the very same assertion.
"""

from collections import Counter

import numpy as np
from scipy import stats

from negweights_reference.paper.enumeration import consistent_weightings

ALPHA = 1e-5
MIN_EXPECTED = 10


def p_value_of_law(outcomes, law):
    """Chi-square against `law`, a map from outcome to weight. An impossible outcome gives 0."""
    seen = Counter(outcomes)
    if any(not law.get(outcome) for outcome in seen):
        return 0.0
    total = sum(law.values())
    return p_value_of_counts([seen[x] for x in law], [float(law[x] / total) for x in law])


def p_value_of_counts(counts, chances):
    """Chi-square. The rarest outcomes are pooled until each cell expects MIN_EXPECTED."""
    cells, total = [[0, 0.0]], np.sum(counts)
    for outcome in np.argsort(chances, kind="stable"):
        if cells[-1][1] >= MIN_EXPECTED:
            cells.append([0, 0.0])
        cells[-1][0] += counts[outcome]
        cells[-1][1] += chances[outcome] * total
    assert len(cells) > 1, "too few outcomes to test"
    return stats.chisquare(*zip(*cells, strict=True)).pvalue


def p_value_of_uniformity(samples, graph, values):
    rows = samples.tolist() if hasattr(samples, "tolist") else samples
    states = consistent_weightings(graph, set(values))
    return p_value_of_law(map(tuple, rows), dict.fromkeys(states, 1))
