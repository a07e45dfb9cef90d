"""Ways to call the sampler that must all give the same law."""

import numpy as np

import negweights as nw

# From a number to the `rng` of two calls in a row, whose samples must be independent.
SEEDINGS = {
    "numbers": lambda seed: (seed, seed + 1),
    "generator": lambda seed: [np.random.default_rng(seed)] * 2,
    "twister": lambda seed: [np.random.Generator(np.random.MT19937(seed))] * 2,
    "spawned": lambda seed: np.random.SeedSequence(seed).spawn(2),
}


def _interval_as_bounds(case):
    if case.intervals is None or len(case.intervals) > 1:
        return {}
    return {"domain": nw.Bounds(*case.ranges[0])}


# From a case to further arguments.
HABITS = {
    "progress": lambda case: {"progress": lambda stage, done, total: None},
    "max_work": lambda case: {"max_work": 1e9},
    "given start": lambda case: {"start": case.ranges[:, 1]},
    "interval as bounds": _interval_as_bounds,
}
