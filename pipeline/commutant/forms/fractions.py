"""Partial fractions, in the one function that a denominator holds."""

from collections.abc import Iterator
from typing import NamedTuple

from commutant.fields import univariate
from commutant.fields.field import Element

MOST_STEPS = 2
"""Of Euclid's algorithm, whose numbers swell at each step if the poles hold constants."""


class Term(NamedTuple):
    """top / prime ** power"""

    top: Element
    prime: Element
    power: int


def partial_fractions(element: Element) -> list[Term]:
    """Terms that add up to the element: its polynomial part, then those at each pole.

    There are none if its denominator has several functions, or several large factors.

    >>> from commutant.fields.field import Field
    >>> x = Field(["x"], []).generator("x")
    >>> [tuple(term) for term in partial_fractions(x**3 / (x**2 - x))]
    [(x + 1, 1, 0), (1, x - 1, 1)]
    """
    field = element.field
    top, bottom = field(element.numerator), field(element.denominator)
    functions = bottom.names() & set(field.functions)
    if len(functions) != 1:
        return []
    (name,) = functions
    terms = []
    factors = ((field(factor), power) for factor, power in element.denominator.factor()[1])
    monic = ((univariate.monic(f, name), power) for f, power in factors if not f.is_constant())
    primes = [(prime, power) for factor, power in monic for prime in _split(factor, name)]
    degrees = sorted(univariate.degree(prime, name) for prime, _ in primes)
    if bottom.names() != functions and sum(degree - 1 for degree in degrees[:-1]) > MOST_STEPS:
        return []
    for prime, multiplicity in primes:
        bottom = univariate.divide(bottom, prime**multiplicity, name)[0]
        inverse = _inverse(bottom, prime, name)
        for power in range(multiplicity, 0, -1):
            part = univariate.divide(top * inverse, prime, name)[1]
            terms.append(Term(part, prime, power))
            top = univariate.divide(top - part * bottom, prime, name)[0]
    return [term for term in (Term(top / bottom, field.one, 0), *terms) if term.top]


def _split(factor: Element, name: str) -> Iterator[Element]:
    """A denominator has x² − 2 where x − √2 was typed. So try each algebraic constant as a root."""
    field = factor.field
    constants = (field.ring.name(index) for index in field.relations)
    numbers = [field.generator(constant) for constant in constants if constant in field.constants]
    for root in (*numbers, *(-number for number in numbers)):
        if univariate.degree(factor, name) > 1 and not univariate.at(factor, name, root):
            yield (linear := field.generator(name) - root)
            factor = univariate.divide(factor, linear, name)[0]
    yield factor


def _inverse(polynomial: Element, prime: Element, name: str) -> Element:
    """The inverse modulo a polynomial that is coprime to it, by Euclid's algorithm."""
    field = prime.field
    previous, remainder = prime, univariate.divide(polynomial, prime, name)[1]
    before, multiplier = field.zero, field.one
    while univariate.degree(remainder, name) > 0:
        leading = univariate.coefficients(remainder, name)[-1]
        quotient, rest = univariate.divide(previous, remainder / leading, name)
        previous, remainder = remainder, rest
        before, multiplier = multiplier, before - quotient / leading * multiplier
    return multiplier / remainder
