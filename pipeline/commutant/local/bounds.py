"""How high a pole can be, for the solutions and the eigenring of a monic operator.

The proofs are under "Eigenrings" in docs/mathematics.md.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

from commutant.errors import TooLarge
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.series import T
from commutant.local import places
from commutant.local.indicial import dispersion, integer_roots
from commutant.local.places import Place
from commutant.local.polygons import Edge, LocalOperator, step_at
from commutant.operators.ring import Operator
from commutant.polynomials.rings import distinct_factors

Fibre = tuple[Element | None, list[Place]]
"""An irreducible polynomial in the free generator, or None for infinity, and the places over it."""


def fibres(monic: Operator) -> list[Fibre]:
    """Outside these, the operator and the derivation are ordinary, and each radical is a unit."""
    field = monic.field
    (base,) = places.free_generators(field)
    radicands = (places.as_radical(field, i)[2] for i in places.algebraic_generators(field))
    vanishing = [*map(field, radicands), field.generator(field.ring.name(base)).derivative()]
    polynomials = [monic.symbol.denominator, field.derivation_denominator]
    polynomials += map(univariate.norm, vanishing)
    zeros = [p for p in distinct_factors(polynomials) if p.degrees()[base] > 0]
    if any(places.is_too_large(field, zero) for zero in zeros):
        raise TooLarge("the poles are the roots of a polynomial whose degree is above the limit")
    finite: list[Fibre] = [(field(p), list(places.on_zeros(field, p))) for p in zeros]
    return [(None, list(places.at_infinity(field, base))), *finite]


def is_ordinary(monic: Operator, place: Place) -> bool:
    return step_at(place) == -1 and all(place.term(a)[0] >= 0 for a in monic.coefficients if a)


def of_solutions(monic: Operator, place: Place) -> int | None:
    """The least valuation of a solution that is a Laurent series; None if there is none."""
    if is_ordinary(monic, place):
        return 0
    return min(integer_roots(LocalOperator.at(monic, place).indicial), default=None)


def of_eigenring(monic: Operator, place: Place) -> list[int]:
    """For each j, the least valuation of the coefficient of Dʲ in an element of the eigenring."""
    n = monic.order
    if is_ordinary(monic, place):
        return [0] * n
    local = LocalOperator.at(monic, place)
    products = [(Fraction(0), least) for least in _without_exponential(local)]
    products += [(edge.slope, least) for edge in local.edges() for least in _along(local, edge)]
    terms = local.valuations.items()
    in_theta = [
        min(least + v - (i - k - 1) * slope for slope, least in products for i, v in terms if i > k)
        for k in range(n)
    ]
    return [math.ceil(min(in_theta[j:])) - j * step_at(place) for j in range(n)]


def _without_exponential(local: LocalOperator) -> Iterator[Fraction]:
    """The least valuation of y·z, for such solutions y of the operator and z of its adjoint."""
    if univariate.degree(indicial := local.indicial, T) > 0:
        yield Fraction(-local.height - dispersion(indicial), local.ramification)


def _along(local: LocalOperator, edge: Edge, depth: int = 0) -> Iterator[Fraction]:
    """The same for each exponential that starts on an edge. A simple root needs no twist."""
    for roots, multiplicity in univariate.squarefree_parts(edge.polynomial, T):
        if multiplicity == 1:
            yield -(edge.height + edge.slope) / local.ramification
            continue
        for prime, _ in univariate.factor(roots, T):
            twisted = local.twisted(univariate.root_of(prime, T, f"(root {depth})"), edge.slope)
            yield from _without_exponential(twisted)
            for lower in twisted.edges(below=edge.slope.numerator):
                yield from _along(twisted, lower, depth + 1)
