"""Small helpers over FLINT's polynomials in several variables over ℚ."""

import itertools
import math
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import reduce
from operator import mul
from typing import Any, TypeVar, cast

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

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
    return [monic(factor) for factor, _ in polynomial.factor()[1]]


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


def substitute(polynomial: Polynomial, values: Mapping[int, Polynomial]) -> Polynomial:
    """Replace variables, given by index, with polynomials, all at once."""
    if is_number(polynomial):
        return polynomial
    degrees = polynomial.degrees()
    used = {index: value for index, value in values.items() if degrees[index] > 0}
    numbers = {i: constant_value(value) for i, value in used.items() if is_number(value)}
    polynomial = polynomial.subs(dict(numbers.items())) if numbers else polynomial
    if len(numbers) == len(used) or is_number(polynomial):
        return polynomial
    generators = polynomial.context().gens()
    return polynomial.compose(*(values.get(i, g) for i, g in enumerate(generators)))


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
