"""The oracle: the algorithms of negweights in plain Python, written to be read.

It uses the standard library alone and shares no code with the package that it judges.

Start with the folder `paper`, which holds the model and the paper's chains. The files beside it
are our additions:
- sweeps without searches: dissection; steps on long paths: link_steps;
- the height sampler: tie_breakers, tree_state, lift, placement, window, node_moves, districts,
  plays, tied_groups, set_moves, emit, heights;
- choosing a length: valley, regions, memory;
- counting: blocks, counting, exact_sampling;
- auditing: thresholds, replay;
- the library's `rng` argument: seeds.
"""

from negweights_reference.paper.bellman_ford import bellman_ford, is_consistent
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import EdgeChain, least_weight
from negweights_reference.paper.enumeration import (
    consistent_cycle_weightings,
    consistent_weightings,
)
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.rejection import rejection_sample

__all__ = [
    "Domain",
    "EdgeChain",
    "Graph",
    "bellman_ford",
    "consistent_cycle_weightings",
    "consistent_weightings",
    "is_consistent",
    "least_weight",
    "rejection_sample",
]
