"""The dissection sweep of the core, driven directly."""

import math

from negweights._core import dissection
from negweights._sampling.team import lanes_for


def tree_of(engine, limit=math.inf):
    return dissection.Dissection.of(engine.layout, limit)


def lanes_of(engine, tree=None, chains=8):
    return lanes_for(engine, tree or tree_of(engine), chains)


def chains_at(engine, starts):
    chains = [engine.new_chain() for _ in starts]
    for seed, (chain, start) in enumerate(zip(chains, starts, strict=True)):
        chain.restart(start, seed)
    return chains
