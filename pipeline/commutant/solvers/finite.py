"""What every solver of finite systems takes and gives, and the exact checks on its answer."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from flint import fmpq, fmpq_mat, fmpq_poly
from msgspec import Struct

from commutant.polynomials.rings import Polynomial, Ring, constant_value, evaluate


class Orbit(Struct, frozen=True):
    """Conjugate points: polynomials in t, at each root of an irreducible polynomial in t."""

    minimal_polynomial: fmpq_poly
    coordinates: tuple[fmpq_poly, ...]

    @property
    def degree(self) -> int:
        """How many points there are."""
        return self.minimal_polynomial.degree()

    def evaluate(self, polynomial: Polynomial) -> fmpq_poly:
        """The value of a polynomial at the points, as a polynomial in t of low degree."""
        if self.degree == 1:
            return fmpq_poly([polynomial(*(c[0] for c in self.coordinates))])
        values, minimal = dict(enumerate(self.coordinates)), self.minimal_polynomial
        return evaluate(
            polynomial,
            values,
            lambda c: fmpq_poly([constant_value(c)]),
            lambda a, b: a * b % minimal,
        )


def rational_point(coordinates: Sequence[fmpq]) -> Orbit:
    """The orbit of one rational point."""
    return Orbit(fmpq_poly([0, 1]), tuple(fmpq_poly([c]) for c in coordinates))


def orbits_of(
    eliminant: fmpq_poly, numerators: Sequence[fmpq_poly], denominator: fmpq_poly
) -> Iterator[Orbit]:
    """The points numerators/denominator at the roots of the eliminant, by irreducible factor."""
    for factor, _ in eliminant.factor()[1]:
        minimal = factor / factor.leading_coefficient()
        inverse = (denominator % minimal).xgcd(minimal)[1]
        yield Orbit(minimal, tuple(numerator * inverse % minimal for numerator in numerators))


class System(Struct, frozen=True, dict=True):
    """Non-zero equations in v0, v1, …, each of which occurs and has a positive weight.

    A solution's coordinates are expected to grow like one number to the power of their weights.
    """

    equations: tuple[Polynomial, ...]
    weights: tuple[int, ...]

    @property
    def ring(self) -> Ring:
        return self.equations[0].context()

    @cached_property
    def jacobian(self) -> list[list[Polynomial]]:
        return [[e.derivative(i) for i in range(len(self.weights))] for e in self.equations]

    def bezout_bound(self) -> int | None:
        """The weighted Bézout bound of a square system.

        If this many simple solutions are found there is no other, not even a curve of them.
        """
        if len(self.equations) != len(self.weights):
            return None
        degrees = (
            max(sum(int(e) * w for e, w in zip(m, self.weights, strict=True)) for m in p.monoms())
            for p in self.equations
        )
        return math.prod(degrees) // math.prod(self.weights)

    def is_solved_by(self, orbit: Orbit) -> bool:
        return all(orbit.evaluate(equation).is_zero() for equation in self.equations)

    def is_simple_at(self, orbit: Orbit) -> bool:
        """Whether the Jacobian has full rank, over ℚ[t] modulo the minimal polynomial."""
        size, rows = orbit.degree, []
        for gradient in self.jacobian:
            values = [orbit.evaluate(entry) for entry in gradient]
            for power in range(size):
                shifted = [v.left_shift(power) % orbit.minimal_polynomial for v in values]
                rows.append([value[k] for value in shifted for k in range(size)])
        return fmpq_mat(rows).rank() == size * len(self.weights)


class Points(Struct, frozen=True):
    """Distinct orbits that solve a system. `complete` says that none is missing."""

    orbits: tuple[Orbit, ...]
    complete: bool = True


FiniteSolver = Callable[[System], Points | None]
"""A solver answers None when the variety is not finite, which hands the system to Singular."""
