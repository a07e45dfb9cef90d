"""The exact law of a randomised function of the reference, by trying every outcome of its draws."""

from proofs_checks.step_laws import exact_law


def law_of(function):
    law = exact_law(function)
    assert sum(law.values()) == 1
    return law
