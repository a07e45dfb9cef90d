"""The oracle: the algorithms of negweights in plain Python, written to be read.

It uses the standard library alone and shares no code with the package that it judges.

Start with the folder `paper`, which holds the model and the paper's chains. The files beside it
are our additions:
- sweeps without searches: dissection;
- the height sampler: tie_breakers, tree_state, lift, window, spacing, node_moves, districts,
  set_moves, emit, heights;
- choosing a length: valley, regions, memory;
- counting: blocks, counting, exact_sampling;
- auditing: thresholds.
"""
