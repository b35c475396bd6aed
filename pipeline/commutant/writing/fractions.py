"""Partial fractions, in the one function that a denominator holds."""

from commutant.fields import univariate
from commutant.fields.field import Element

MOST_STEPS = 2
"""Of Euclid's algorithm, whose numbers swell at each step if the poles hold constants."""


def partial_fractions(element: Element) -> list[Element]:
    """Terms that add up to the element: its polynomial part, then those at each pole.

    With several functions or several large factors in its denominator, it is its own only term.

    >>> from commutant.fields.field import Field
    >>> x = Field(["x"], []).generator("x")
    >>> partial_fractions(x**3 / (x**2 - x))
    [x + 1, (1)/(x - 1)]
    """
    field = element.field
    top, bottom = field(element.numerator), field(element.denominator)
    functions = bottom.names() & set(field.functions)
    if len(functions) != 1:
        return [element]
    (name,) = functions
    terms = []
    factors = ((field(factor), power) for factor, power in element.denominator.factor()[1])
    primes = [(univariate.monic(f, name), power) for f, power in factors if not f.is_constant()]
    degrees = sorted(univariate.degree(prime, name) for prime, _ in primes)
    if bottom.names() != functions and sum(degree - 1 for degree in degrees[:-1]) > MOST_STEPS:
        return [element]
    for prime, multiplicity in primes:
        bottom = univariate.divide(bottom, prime**multiplicity, name)[0]
        inverse = _inverse(bottom, prime, name)
        for power in range(multiplicity, 0, -1):
            part = univariate.divide(top * inverse, prime, name)[1]
            terms.append(part / prime**power)
            top = univariate.divide(top - part * bottom, prime, name)[0]
    return [term for term in (top / bottom, *terms) if term]


def _inverse(polynomial: Element, prime: Element, name: str) -> Element:
    """The inverse modulo an irreducible polynomial, by Euclid's algorithm."""
    field = prime.field
    previous, remainder = prime, univariate.divide(polynomial, prime, name)[1]
    before, multiplier = field.zero, field.one
    while univariate.degree(remainder, name) > 0:
        leading = univariate.coefficients(remainder, name)[-1]
        quotient, rest = univariate.divide(previous, remainder / leading, name)
        previous, remainder = remainder, rest
        before, multiplier = multiplier, before - quotient / leading * multiplier
    return multiplier / remainder
