"""Partial fractions, in the one function that a denominator holds."""

from commutant.fields import univariate
from commutant.fields.field import Element


def partial_fractions(element: Element) -> list[Element]:
    """Terms that add up to the element: its polynomial part, then those at each pole.

    An element whose denominator has several functions is its own only term.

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
    for prime, multiplicity in univariate.factor(bottom, name):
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
