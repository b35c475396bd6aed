"""From approximate solutions to exact ones. A guess counts only once substitution confirms it."""

import itertools
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from commutant.solvers.finite import Orbit, System, orbits_of, rational_point
from commutant.solvers.numerical.refinement import FIRST_BITS, Approximation, Point, coincide

PRECISIONS = (FIRST_BITS, 1024, 4096)
"""Bits to try. A third of them is the most that a denominator may have."""


def recognize(system: System, approximations: Sequence[Approximation]) -> list[Orbit]:
    """The orbits among distinct approximations.

    A set of points is defined over ℚ when it is a union of orbits. Single points are tried, then
    all the others at once, then pairs, in case a conjugate is missing.
    """
    orbits: list[Orbit] = []
    left = dict(enumerate(approximations))
    for bits in PRECISIONS:
        with ctx.workprec(2 * bits):
            points = {index: approximation.refined(bits) for index, approximation in left.items()}
            for group in _groups(left.keys(), pairs=bits == FIRST_BITS):
                guess = _interpolate([points[index] for index in group], bits)
                if guess and all(map(system.is_solved_by, guess)):
                    orbits += guess
                    for index in group:
                        del left[index]
    return orbits


def _groups(left: Collection[int], *, pairs: bool) -> Iterator[tuple[int, ...]]:
    """The sets of points to try. The caller takes those that it recognises out of `left`."""
    yield from itertools.combinations(tuple(left), 1)
    if len(left) > 1:
        yield tuple(left)
    for first, second in itertools.combinations(tuple(left) if pairs else (), 2):
        if first in left and second in left:
            yield first, second


def _interpolate(points: Sequence[Point], bits: int) -> list[Orbit] | None:
    """The points as orbits, if they seem to be defined over ℚ.

    With f vanishing at the values t of a linear form, a coordinate x is g(t)/f′(t), where
    g = Σ x·f/(T − t). The coefficients of f and g are symmetric in the points, so rational.
    """
    roots = _separating_values(points)
    product = acb_poly.from_roots(roots)
    eliminant = _rational_polynomial(product, bits)
    if eliminant is None or eliminant.gcd(eliminant.derivative()).degree() > 0:
        return None
    cofactors = [acb_poly.from_roots(roots[:k] + roots[k + 1 :]) for k in range(len(roots))]
    numerators = []
    for values in zip(*points, strict=True):
        total = sum((f * x for f, x in zip(cofactors, values, strict=True)), acb_poly([]))
        if (numerator := _rational_polynomial(total, bits)) is None:
            return None
        numerators.append(numerator)
    orbits = orbits_of(eliminant, numerators, eliminant.derivative())
    return [o if o.degree > 1 else rational_point([c[0] for c in o.coordinates]) for o in orbits]


def _separating_values(points: Sequence[Point]) -> list[acb]:
    """The values of the first form x₀ + k·x₁ + k²·x₂ + … that tells the points apart."""
    for k in itertools.count():
        values = [acb_poly(list(point))(acb(k)) for point in points]
        if not any(coincide([a], [b]) for a, b in itertools.combinations(values, 2)):
            break
    return values


def _rational_polynomial(polynomial: acb_poly, bits: int) -> fmpq_poly | None:
    """The polynomial whose coefficients are far closer to these than chance would allow."""
    coefficients = []
    for value in reversed(polynomial.coeffs()):
        mantissa, exponent = value.real.mid().man_exp()
        near = (int(mantissa) * Fraction(2) ** int(exponent)).limit_denominator(2 ** (bits // 3))
        coefficients.append(fmpq(near.numerator, near.denominator))
        if not abs(value - coefficients[-1]) < arb(2) ** (-3 * bits // 4):
            return None
    return fmpq_poly(coefficients[::-1])
