"""Operators Dᵐ + Σ bₖxᵏ⁻ᵐDᵏ, as in the rational family, which equal x⁻ᵐq(θ) with θ = xD."""

from flint import fmpq_poly

from commutant.operators.ring import Operator
from commutant.polynomials.rings import variables


def scales(operator: Operator) -> bool:
    """Whether it has that shape. If L has, then so has Bₘ, and no other Bⱼ."""
    symbol = operator.symbol
    if operator.field.functions != ("x",) or len(symbol.denominator) > 1:
        return False
    weights = {m[0] - m[1] for m in symbol.numerator.monoms()}
    weight = operator.order - symbol.denominator.degrees()[1]
    return weights == {weight} and operator.leading_coefficient == 1


def indicial(operator: Operator) -> fmpq_poly | None:
    """The q of an operator that scales, if its bₖ are rational numbers."""
    numerator = operator.symbol.numerator
    if max(variables(numerator), default=0) > 1:
        return None
    terms, q = {int(m[0]): number for m, number in numerator.terms()}, fmpq_poly()
    for k in range(operator.order, -1, -1):
        q = q.left_shift(1) - k * q + terms.get(k, 0)
    return q


def commute(p: fmpq_poly, q: fmpq_poly) -> bool:
    """Moving x⁻ᵐ to the left of p(θ) makes it p(θ − m)."""
    return bool(p(fmpq_poly([-q.degree(), 1])) * q == q(fmpq_poly([-p.degree(), 1])) * p)


def is_least_in_class(p: fmpq_poly, q: fmpq_poly) -> bool:
    """Whether no lower order in the class of G modulo n occurs, for L and G that commute.

    At most one operator of each order scales and commutes with L. So a lower one would make G a
    multiple of L, and q a multiple of p.
    """
    return bool(q % p)
