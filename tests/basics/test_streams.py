import pytest
from hypothesis import given
from hypothesis import strategies as st

from negweights import _core
from negweights_reference.paper import streams

both = pytest.mark.parametrize("module", [_core, streams], ids=["core", "reference"])
words = st.integers(0, 2**64 - 1)


@both
def test_xoshiro256_plus_plus_vector(module):
    """From the test data of DSCF-1224/xoshiro-fortran."""
    stream = module.Stream([0, 0, 0, 1])
    outputs = [stream.next() for _ in range(10)]
    assert outputs[:4] == [0x800000, 0x800011, 0x0002200000800011, 0x0002200044000020]
    assert outputs[7:] == [0x0402896644A64095, 0x8A14A0A244ACC891, 0x8C88BA4680B20495]


@both
def test_splitmix64_vector(module):
    """The outputs of Vigna's splitmix64.c for this seed."""
    outputs = [module.splitmix64(1234567, index) for index in range(3)]
    assert outputs == [6457827717110365317, 3203168211198807973, 9817491932198370423]


@given(seed=words, bound=st.integers(1, 2**64 - 1) | st.integers(2**63, 2**63 + 9))
def test_bounded_draws_agree(seed, bound):
    theirs = streams.numbered_stream(seed, 0)
    ours = _core.Stream(theirs.state)
    assert [ours.below(bound) for _ in range(8)] == [theirs.below(bound) for _ in range(8)]


@both
def test_bounded_draws_have_no_bias(module):
    """Scaling a word without rejection would give multiples of three half the time."""
    stream = module.Stream(streams.numbered_stream(1, 0).state)
    draws = [stream.below(3 * 2**62) for _ in range(6000)]
    assert sum(draw % 3 == 0 for draw in draws) == pytest.approx(2000, abs=170)
