"""From an exact system to a square one whose solutions and coefficients are of modest size."""

import random
from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from commutant.polynomials.rings import Polynomial
from commutant.solvers.finite import System
from commutant.solvers.numerical.tracking import Target


def balancing_units(system: System) -> list[fmpq]:
    """Powers of two to measure the variables in, so that each equation's terms are alike in size.

    Their logarithms minimise the variance of the terms' logarithms. A slight pull towards zero
    settles the directions in which the system is homogeneous.

    >>> from commutant.polynomials.rings import numbered_ring
    >>> x, y = numbered_ring(2).gens()
    >>> balancing_units(System((x**2 - 2**20, 8 * x * y - 1), (1, 1)))
    [1024, 1/8192]
    """
    size = len(system.weights)
    rows = [[fmpq(i == j, 1024) for j in range(size + 1)] for i in range(size)]
    for equation in system.equations:
        terms = [[*m, c.q.bit_length() - c.p.bit_length()] for m, c in equation.terms()]
        mean = [fmpq(sum(column), len(terms)) for column in zip(*terms, strict=True)]
        rows += [[a - b for a, b in zip(term, mean, strict=True)] for term in terms]
    exponents = fmpq_mat([row[:-1] for row in rows])
    logarithms = fmpq_mat([row[-1:] for row in rows])
    best = (exponents.transpose() * exponents).solve(exponents.transpose() * logarithms)
    return [fmpq(2) ** int((logarithm + fmpq(1, 2)).floor()) for logarithm in best.entries()]


def in_units(system: System, units: Sequence[fmpq]) -> System:
    """The system that x/unit solves when x solves this one."""
    images = [unit * x for unit, x in zip(units, system.ring.gens(), strict=True)]
    return System(tuple(normalized(e.compose(*images)) for e in system.equations), system.weights)


def normalized(equation: Polynomial) -> Polynomial:
    """The multiple whose largest coefficient is ±1."""
    return equation / max(map(abs, equation.coeffs()))


def square_target(system: System, seed: int) -> Target:
    """As many equations as variables, among whose isolated solutions are all of the system's.

    Random multiples of the spare equations, those of least degree, are added to the others.
    """
    generator, size = random.Random(seed), len(system.weights)
    equations = sorted(system.equations, key=lambda equation: -equation.total_degree())
    square = [
        sum((e * fmpq(generator.randrange(2**19, 2**21), 2**20) for e in equations[size:]), kept)
        for kept in equations[:size]
    ]
    return Target(
        tuple(tuple(tuple(map(int, m)) for m in equation.monoms()) for equation in square),
        tuple(tuple(map(float, equation.coeffs())) for equation in square),
        seed,
    )
