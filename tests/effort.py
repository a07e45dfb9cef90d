"""What `make test` leaves to `make test-slow`, so that it stays under ten minutes."""

import pytest
from hypothesis import settings

THOROUGH, QUICK = 100, 40  # Hypothesis examples, for a test that does not say


def examples(if_thorough, **others):
    return settings(max_examples=if_thorough * settings().max_examples // THOROUGH, **others)


def some_slow(cases, *slow):
    assert set(slow) <= set(cases)
    return [pytest.param(case, marks=[pytest.mark.slow] * (case in slow)) for case in cases]
