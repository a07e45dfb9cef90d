"""The members of the series whose weights are uniform samples."""

import math
from contextlib import suppress
from functools import partial

from negweights._domain import Domain
from negweights._instances.building import GraphBuilder
from negweights._instances.generators import generate
from negweights._instances.planting import plant_negative_cycle
from negweights._instances.recipes import BARELY, RECIPES, Recipe
from negweights._sampling import sample

_ROUNDS = 30
_SPARSE = "gnm:n={n},m={m},rooted=1"


def sampled(builder: GraphBuilder, n: int, shape: str = _SPARSE, planted: bool = False) -> None:
    """`shape` is a description for `generate`. A grid leaves some of the `n` nodes alone."""
    random, width = builder.random, math.isqrt(n)
    sizes = {"n": n, "m": min(2 * n, n * (n - 1)), "rows": n // width, "cols": width}
    graph = generate(shape.format(**sizes), rng=random.getrandbits(32))
    builder.add_nodes(n - 1)
    domain, seed = Domain(*builder.values.grid.intervals), random.getrandbits(32)
    # Some domains have no consistent weighting, are too wide to sample, or allow no planting.
    with suppress(ValueError):
        graph = sample(graph, domain, method="heights", rounds=_ROUNDS, rng=seed).graph
        if planted and domain.low < 0:
            graph = plant_negative_cycle(graph, domain=domain, rng=seed)
    if graph.weights is not None:
        columns = graph.tails.tolist(), graph.heads.tolist(), graph.weights.tolist()
        builder.arcs += zip(*columns, strict=True)


ALL_RECIPES = (
    *RECIPES,
    Recipe("uniform samples", sampled, largest=("shuffled",), share=0),
    Recipe("uniform samples", partial(sampled, shape="grid:rows={rows},cols={cols}"), share=0),
    Recipe("uniform samples", partial(sampled, shape="complete:n={n}"), max_nodes=110, share=0),
    Recipe(BARELY, partial(sampled, planted=True), negative=True, share=0),
)
