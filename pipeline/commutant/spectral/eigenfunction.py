"""The eigenfunction of an operator of rank 1 whose curve is rational."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from commutant.centralizers.filtered_basis import FilteredBasis
from commutant.errors import CheckError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.linear import first_relation
from commutant.local.semigroups import genus
from commutant.operators.darboux import Seed
from commutant.operators.ring import Operator
from commutant.polynomials.rings import horner


class Eigenfunction(NamedTuple):
    """ψ = amplitude·exp(∫rate), where the amplitude is a monic polynomial in z."""

    amplitude: Element
    rate: Element


def eigenfunction(basis: FilteredBasis, eigenvalues: Sequence[Element], z: str) -> Eigenfunction:
    """ψ′/ψ − rate is amplitude′/amplitude, so the amplitude is a Padé denominator of its series.

    For D² − 2/x², with L = z² and G1 = z³, it is (z − 1/x)·exp(zx).

    >>> basis = basis_of("D^2 - 2/x^2")
    >>> z = basis.operator.field.extended(constants=["z"]).generator("z")
    >>> eigenfunction(basis, [z**2, z**3], "z")
    Eigenfunction(amplitude=(x*z - 1)/(x), rate=z)
    """
    field = eigenvalues[0].field
    operator, variable = Operator(field.convert(basis.operator.symbol)), field.generator(z)
    values = [univariate.coefficients(value, z) for value in eigenvalues]
    leading = [basis.operator, *(element.operator for element in basis.elements)]
    powers = {
        len(value) - 1: value[-1] / field.convert(each.leading_coefficient)
        for value, each in zip(values, leading, strict=True)
    }
    size = genus(operator.order, basis.orders)
    first, second, *tail = _slope(operator, values[0][::-1], _root(powers), 2 * size + 2)
    hankel = [dict(enumerate(tail[j : j + size])) for j in range(size + 1)]
    amplitude = horner(first_relation(hankel, field), variable)
    rate = first * variable + second
    if applied(operator, amplitude, rate) != eigenvalues[0] * amplitude:
        raise CheckError("the eigenfunction does not solve its equation")
    return Eigenfunction(amplitude, rate)


def _root(powers: dict[int, Element]) -> Element:
    """The r with these powers, by Euclid's algorithm on their exponents."""
    (a, first), *others = powers.items()
    for b, second in others:
        while b:
            a, first, b, second = b, second, a % b, first / second ** (a // b)
    return first


def _slope(operator: Operator, value: list[Element], root: Element, count: int) -> list[Element]:
    """The coefficients of z, 1, 1/z, … in ψ′/ψ, from those of the eigenvalue by falling powers.

    Row m holds those of ψ⁽ᵐ⁾/ψ, and the next row is its derivative plus ψ′/ψ times it.
    """
    n, zero = operator.order, root.field.zero
    slope, rows = [root], [[root**m] for m in range(n + 1)]
    pivot = 1 / (operator.leading_coefficient * rows[n - 1][0] * n)
    for i in range(1, count):
        rows[0].append(zero)
        for row, following in itertools.pairwise(rows):
            terms = (slope[j] * row[i - j] for j in range(i))
            following.append(sum(terms, row[i - 1].derivative()))
        terms = (a * rows[m][i - n + m] for m, a in enumerate(operator.coefficients) if i >= n - m)
        slope.append(((value[i] if i <= n else zero) - sum(terms, zero)) * pivot)
        for m in range(1, n + 1):
            rows[m][i] += rows[m - 1][0] * slope[i] * m
    return slope


def applied(operator: Operator, amplitude: Element, rate: Element) -> Element:
    """The operator at amplitude·exp(∫rate), over that exponential."""
    return Seed(amplitude, rate).under(operator).amplitude
