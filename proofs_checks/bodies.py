"""The two bodies of docs/mixing.md, and exact integrals of polynomials over them.

A point holds the drops z = b - w. A monomial is the tuple of its exponents, and a quadratic form
is its matrix on a list of monomials.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import factorial, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import ConvexHull, HalfspaceIntersection

from negweights_reference.paper.graph import Graph
from proofs_checks.markov import total
from proofs_checks.small_graphs import show, simple_cycles, states, updated

Monomial = tuple[int, ...]
Form = NDArray[Any]


def monomials(dimension: int, degree: int) -> list[Monomial]:
    """In an order in which each comes after its divisors."""
    return [x for x in product(range(degree + 1), repeat=dimension) if sum(x) <= degree]


def form_of(integral: Callable[[Monomial], Fraction], basis: Sequence[Monomial]) -> Form:
    """The integral of f^2."""
    return np.array([[integral(_times(x, y)) for y in basis] for x in basis])


def centred(form: Form) -> Form:
    """The integral of (f - its mean)^2, from that of f^2. The basis must begin with 1."""
    squared_mean: Form = np.outer(form[0], form[0]) / form[0, 0]
    return form - squared_mean


def scaled(form: Form, factors: Sequence[Fraction | int]) -> Form:
    """The same form after an operator that multiplies each monomial by its factor."""
    return form * np.outer(np.array(factors, object), np.array(factors, object))


def _times(x: Monomial, y: Monomial) -> Monomial:
    return tuple(i + j for i, j in zip(x, y, strict=True))


def _over_cell(corner: Sequence[int], x: Monomial) -> Fraction:
    rises = ((z + 1) ** (i + 1) - z ** (i + 1) for z, i in zip(corner, x, strict=True))
    return Fraction(prod(rises), prod(i + 1 for i in x))


def simplex_integrals(corners: Sequence[Sequence[int]], degree: int) -> dict[Monomial, Fraction]:
    """Of each monomial, over the simplex between the origin and these corners."""
    m = len(corners)
    # The coefficients of the product of 1 / (1 - <corner, t>), a power series in t.
    series = {x: int(not any(x)) for x in monomials(m, degree)}
    for corner, x in product(corners, series):
        series[x] += sum(corner[i] * series[updated(x, i, x[i] - 1)] for i in range(m) if x[i])
    determinant = abs(round(np.linalg.det(np.array(corners))))
    return {
        x: Fraction(determinant * coefficient * prod(map(factorial, x)), factorial(m + sum(x)))
        for x, coefficient in series.items()
    }


@dataclass(frozen=True)
class Bodies:
    """U is the union of the states' unit cells, and C is the convex body inside it."""

    graph: Graph
    a: int
    b: int

    def __str__(self) -> str:
        return f"{show(self.graph)}, W = {self.a}..{self.b}"

    @property
    def m(self) -> int:
        return len(self.graph.arcs)

    @cached_property
    def cells(self) -> set[tuple[int, ...]]:
        """The least corner of each cell of U."""
        weightings = states(self.graph, range(self.a, self.b + 1))
        return {tuple(self.b - weight for weight in weights) for weights in weightings}

    @cached_property
    def limits(self) -> list[tuple[frozenset[int], int]]:
        """In the closure of C, the drops of each of these sets add up to at most its limit."""
        sides = [(frozenset([arc]), self.b - self.a + 1) for arc in range(self.m)]
        return sides + [(cycle, self.b * len(cycle)) for cycle in simple_cycles(self.graph)]

    def convex_form(self, degree: int) -> Form:
        """The integral of f^2 over C. Qhull needs two arcs or more."""
        rows = [[*(arc in arcs for arc in range(self.m)), -limit] for arcs, limit in self.limits]
        rows += [[*-unit, 0] for unit in np.eye(self.m)]
        found = HalfspaceIntersection(np.array(rows, float), np.full(self.m, 0.5)).intersections
        if not np.allclose(found, found.round()):
            raise ArithmeticError(f"{self} has a corner that is not whole")
        corners = np.unique(found.round().astype(int), axis=0)
        facets = corners[ConvexHull(corners).simplices].tolist()
        cones = [simplex_integrals(facet, 2 * degree) for facet in facets]
        integrals = {x: total(cone[x] for cone in cones) for x in cones[0]}
        return form_of(integrals.__getitem__, monomials(self.m, degree))

    def cell_form(self, degree: int) -> Form:
        """The integral of f^2 over U."""
        integrals = {
            x: total(_over_cell(cell, x) for cell in self.cells)
            for x in monomials(self.m, 2 * degree)
        }
        return form_of(integrals.__getitem__, monomials(self.m, degree))

    def line_form(self, degree: int, arc: int) -> Form:
        """D_i: the integral over U of (f - its mean on the line along this arc)^2."""
        lengths = Counter(updated(cell, arc, 0) for cell in self.cells)

        def entry(x: Monomial, y: Monomial) -> Fraction:
            i, j, others = x[arc], y[arc], updated(_times(x, y), arc, 0)
            covariance = Fraction(1, i + j + 1) - Fraction(1, (i + 1) * (j + 1))
            return covariance * total(
                length ** (i + j + 1) * _over_cell(foot, others) for foot, length in lengths.items()
            )

        basis = monomials(self.m, degree)
        return np.array([[entry(x, y) for y in basis] for x in basis])
