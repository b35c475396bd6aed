"""Small helpers over FLINT's polynomials in several variables over ℚ."""

import contextlib
import itertools
import math
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import cache, reduce
from operator import mul
from typing import Any, TypeVar, cast

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly
from flint.utils.flint_exceptions import DomainError

Polynomial = fmpq_mpoly
Ring = fmpq_mpoly_ctx
V = TypeVar("V", bound=Any)
"""A value in any ring."""


def polynomial_ring(names: Iterable[str]) -> Ring:
    """ℚ[names] in the degree reverse lexicographic order, which every Gröbner basis here uses."""
    return fmpq_mpoly_ctx.get(tuple(names), "degrevlex")


def numbered_ring(count: int) -> Ring:
    """ℚ[v0, v1, …]: names that are safe in any solver's script."""
    return polynomial_ring(f"v{index}" for index in range(count))


def fresh_name(stem: str, taken: Container[str]) -> str:
    """The first of stem, stem1, stem2, … that is not taken."""
    return next(name for k in itertools.count() if (name := f"{stem}{k or ''}") not in taken)


def renamed(polynomial: Polynomial, ring: Ring) -> Polynomial:
    """The same polynomial in the variables of `ring`, matched by position."""
    if ring is polynomial.context():
        return polynomial
    if is_number(polynomial):
        return ring.constant(constant_value(polynomial))
    shared = min(ring.nvars(), polynomial.context().nvars())
    return moved(polynomial, ring, {index: index for index in range(shared)})


def moved(polynomial: Polynomial, ring: Ring, places: Mapping[int, int]) -> Polynomial:
    """The same polynomial in `ring`, with each variable at the index that `places` gives it.

    >>> a, b = (ring := polynomial_ring("ab")).gens()
    >>> moved(a + 2 * b, ring, {0: 1, 1: 0})
    2*a + b
    """
    if ring is polynomial.context():  # FLINT would ignore the places.
        return polynomial.compose(*(ring.gen(places.get(i, i)) for i in range(ring.nvars())))
    mapping: dict[str | int, str | int] = dict(places.items())
    return polynomial.project_to_context(ring, mapping)


def numbered_text(polynomial: Polynomial) -> str:
    """FLINT's text for the polynomial, with its variables called v0, v1, …."""
    return str(renamed(polynomial, numbered_ring(polynomial.context().nvars())))


def from_numbered_text(text: str, ring: Ring) -> Polynomial:
    return renamed(Polynomial(text, numbered_ring(ring.nvars())), ring)


def in_variable(polynomial: fmpq_poly, ring: Ring, index: int) -> Polynomial:
    """A polynomial in one variable, as one in the variable of `ring` at this index."""
    before, after = (0,) * index, (0,) * (ring.nvars() - index - 1)
    return ring.from_dict({(*before, k, *after): c for k, c in enumerate(polynomial.coeffs())})


def univariate(polynomial: Polynomial, index: int) -> fmpq_poly:
    """A polynomial that has no variable but the one at this index."""
    return fmpq_poly([constant_value(c) for c in coefficients_in(polynomial, index)])


def is_number(polynomial: Polynomial) -> bool:
    """As FLINT's `is_constant`, which reads every term."""
    return len(polynomial) <= 1 and polynomial.is_constant()


def variables(*polynomials: Polynomial) -> list[int]:
    """The indices of the variables that occur."""
    return sorted({i for p in polynomials for i, degree in enumerate(p.degrees()) if degree > 0})


def monic(polynomial: Polynomial) -> Polynomial:
    return polynomial / polynomial.leading_coefficient()


def primitive(polynomial: Polynomial) -> Polynomial:
    """The multiple with coprime integer coefficients, the leading one positive.

    >>> a, b = polynomial_ring("ab").gens()
    >>> primitive(-a / 2 + b / 3)
    3*a - 2*b
    """
    if polynomial.is_zero():
        return polynomial
    scaled = monic(polynomial)
    return scaled * math.lcm(*(int(c.q) for c in scaled.coeffs()))


def irreducible_factors(polynomial: Polynomial) -> list[Polynomial]:
    """The distinct irreducible factors, monic."""
    if polynomial.total_degree() == 1:
        return [monic(polynomial)]
    return [monic(factor) for factor, _ in polynomial.factor()[1]]


def distinct_factors(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """The monic irreducible factors of any of them."""
    return distinct(f for p in polynomials if not is_number(p) for f in irreducible_factors(p))


def distinct(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    kept: list[Polynomial] = []
    for polynomial in polynomials:
        if polynomial not in kept:
            kept.append(polynomial)
    return kept


def without_units(polynomial: Polynomial, units: Iterable[Polynomial]) -> Polynomial:
    """The polynomial, divided by these as often as that is possible."""
    for unit in units:
        # An exact division gives up at the first term that fails, long before `divmod` ends.
        with contextlib.suppress(DomainError):
            while not is_number(polynomial):
                polynomial = polynomial / unit
    return polynomial


def radical(polynomial: Polynomial) -> Polynomial:
    """The product of the distinct irreducible factors."""
    one = polynomial.context().constant(1)
    return math.prod((factor for factor, _ in polynomial.factor_squarefree()[1]), start=one)


def lcm(polynomials: Iterable[Polynomial], ring: Ring) -> Polynomial:
    """A least common multiple."""
    return reduce(lambda a, b: a * (b / a.gcd(b)), polynomials, ring.constant(1))


def coefficients_in(polynomial: Polynomial, variable: int) -> list[Polynomial]:
    """The coefficients of the powers of one variable, the lowest first."""
    generator = polynomial.context().gen(variable)
    coefficients = []
    while not polynomial.is_zero():
        polynomial, remainder = divmod(polynomial, generator)
        coefficients.append(remainder)
    return coefficients


def pseudo_remainder(dividend: Polynomial, divisor: Polynomial, index: int) -> Polynomial:
    """A combination of the two that is of lower degree than the divisor in one variable.

    >>> a, b = polynomial_ring("ab").gens()
    >>> pseudo_remainder(a**3, b * a**2 - 1, 0)
    a
    """
    *lower, leading = coefficients_in(divisor, index)
    while (excess := int(dividend.degrees()[index]) - len(lower)) >= 0:
        top = coefficients_in(dividend, index)[-1]
        common, power = top.gcd(leading), divisor.context().gen(index) ** excess
        dividend = dividend * (leading / common) - divisor * power * (top / common)
    return dividend


def horner(coefficients: Sequence[V | None], x: V, times: Callable[[V, V], V] = mul) -> V:
    """Σ xᵏ·cₖ by Horner's rule, with x on the left. None stands for an absent lower term.

    >>> horner([1, None, 3], 10)
    301
    """
    total = cast(V, coefficients[-1])
    for coefficient in reversed(coefficients[:-1]):
        total = times(x, total) if coefficient is None else times(x, total) + coefficient
    return total


def evaluate(
    polynomial: Polynomial,
    values: Mapping[int, V],
    convert: Callable[[Polynomial], V],
    times: Callable[[V, V], V] = mul,
) -> V:
    """The polynomial at values in another ring, by Horner's rule in one variable after another.

    `values` are by the index of their variable. `convert` takes a polynomial that is free of
    those variables into the other ring, and `times` is the product there.

    >>> a, b = polynomial_ring("ab").gens()
    >>> evaluate(a**2 * b + 3, {0: fmpq(1, 2), 1: fmpq(8)}, constant_value)
    5
    """
    degrees = polynomial.degrees()
    for index, value in values.items():
        if degrees[index] > 0:
            parts = coefficients_in(polynomial, index)
            images = [evaluate(part, values, convert, times) if part else None for part in parts]
            return horner(images, value, times)
    return convert(polynomial)


def substitution(values: Mapping[int, Polynomial]) -> Callable[[Polynomial], Polynomial]:
    """The map that replaces variables, given by index, with polynomials, all at once.

    Where v is the leading term of v − value, the remainder by that is the substitution. FLINT finds
    it two or three times as fast.
    """
    if not values:
        return lambda polynomial: polynomial
    generators = _generators(next(iter(values.values())).context())
    divisors, moving = {}, {}
    for index, value in values.items():
        divisor = generators[index] - value
        if is_number(value) or (
            values.keys().isdisjoint(variables(value)) and generators[index] % divisor == value
        ):
            divisors[index] = divisor
        else:
            moving[index] = value
    images = [moving.get(index, generator) for index, generator in enumerate(generators)]

    def image(polynomial: Polynomial) -> Polynomial:
        if is_number(polynomial):
            return polynomial
        degrees = polynomial.degrees()
        for index, divisor in divisors.items():
            if degrees[index]:
                polynomial = polynomial % divisor
        is_moved = any(degrees[index] for index in moving) and not is_number(polynomial)
        return polynomial.compose(*images) if is_moved else polynomial

    return image


@cache
def _generators(ring: Ring) -> tuple[Polynomial, ...]:
    return ring.gens()


def substitute(polynomial: Polynomial, values: Mapping[int, Polynomial]) -> Polynomial:
    return substitution(values)(polynomial)


def constant_value(polynomial: Polynomial) -> fmpq:
    """The rational number that a constant polynomial is."""
    return fmpq(0) if polynomial.is_zero() else polynomial.leading_coefficient()


def inverse_modulo(polynomial: Polynomial, minimal: Polynomial) -> Polynomial:
    """The inverse modulo an irreducible polynomial in the same single variable.

    >>> a, _ = polynomial_ring("ab").gens()
    >>> inverse_modulo(a + 1, a**2 - 2)
    a - 1
    """
    (index,), ring = variables(minimal), minimal.context()
    inverse = univariate(polynomial, index).xgcd(univariate(minimal, index))[1]
    return in_variable(inverse, ring, index)
