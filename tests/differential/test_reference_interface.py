"""The names that the reference exports take what the library takes."""

import pytest

import negweights as nw
import negweights_reference as reference
from goodness import p_value_of_law
from negweights_reference.seeds import seed_of

ARCS = [(0, 1), (1, 2), (2, 0), (1, 0), (2, 3)]


def test_an_rng_gives_the_seed_of_the_library():
    for rng in [*range(100), 2**32, 2**64 - 1, 2**128 - 1, 2**128, 3**200]:
        assert seed_of(rng) == nw.Chain([], rng=rng).seed


@pytest.mark.parametrize("domain", [(), [(-3, 3)], [{-3, 3}], [range(-4, 5, 2)]])
def test_equal_arguments_give_equal_weights(domain):
    ours, theirs = nw.Chain(ARCS, *domain, rng=1), reference.EdgeChain(ARCS, *domain, rng=1)
    assert ours.run(50).weights.tolist() == theirs.run(50).weights


def test_a_pair_is_an_interval_and_a_set_is_its_members():
    for domain in [(-1, 1), {-1, 1}]:
        assert len(list(reference.consistent_weightings(ARCS, domain))) == nw.count(ARCS, domain)
    assert len(list(reference.consistent_cycle_weightings(3, (-1, 1)))) == 17


def test_the_rejection_sampler_is_uniform_over_its_seeds():
    states = dict.fromkeys(reference.consistent_cycle_weightings(3, (-1, 1)), 1)
    rows = (tuple(reference.rejection_sample(ARCS[:3], (-1, 1), rng=rng)) for rng in range(1000))
    assert p_value_of_law(rows, states) > 1e-4


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: reference.EdgeChain(ARCS, (-1.0, 1.0)), "hold integers"),
        (lambda: reference.EdgeChain(ARCS, (1, -1)), "above its maximum"),
        (lambda: reference.EdgeChain(ARCS, seed=1, rng=1), "not both"),
        (lambda: reference.is_consistent([("a", "b")], [1]), "whole numbers from 0"),
        (lambda: reference.least_weight(ARCS, [1] * 5, 4), "on no cycle"),
    ],
)
def test_what_the_reference_cannot_do_is_refused(call, said):
    with pytest.raises((TypeError, ValueError), match=said):
        call()
