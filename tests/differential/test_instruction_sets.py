import numpy as np
import pytest

import negweights as nw
from twins import instructions


@pytest.mark.parametrize("method", ["auto", "heights", "reject", "resample"])
@pytest.mark.parametrize("domain", [(-100, 100), (-1.0, 1.0), {-9, -4, 0, 1, 2, 3, 7, 8, 9}])
@pytest.mark.parametrize("description", ["gnp:n=120,d=9", "gnp:n=300,d=3", "complete:n=75"])
@pytest.mark.parametrize("odds", [1, 2.5])
def test_vector_and_scalar_code_give_one_result(description, domain, method, odds):
    graph = nw.generate(description, rng=1)
    length = {"rounds": 4} if method in ("auto", "heights") else {"steps": 20_000}
    results = []
    for avx2 in (True, False):
        with instructions(avx2=avx2) as vectorised:
            if vectorised != avx2:
                pytest.skip("this CPU has no AVX2")
            results.append(
                nw.sample(
                    graph, domain, method=method, start="max", negative_odds=odds, rng=1, **length
                ).weights
            )
    assert np.array_equal(*results)
    assert results[0].std() > 0
