"""The eigenfunction of an operator of rank 1 whose curve is rational."""

from collections.abc import Sequence
from typing import NamedTuple

from commutant.centralizers.filtered_basis import FilteredBasis
from commutant.errors import CheckError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.operators.ring import Operator
from commutant.spectral.right_factor import right_factor


class Eigenfunction(NamedTuple):
    """ψ = amplitude·exp(∫rate), where the amplitude is a monic polynomial in z."""

    amplitude: Element
    rate: Element


def eigenfunction(basis: FilteredBasis, eigenvalues: Sequence[Element], z: str) -> Eigenfunction:
    """ψ′/ψ is rational in z, and its poles are the zeros of the amplitude.

    For D² − 2/x², with L = z² and G1 = z³, it is (z − 1/x)·exp(zx).

    >>> basis = basis_of("D^2 - 2/x^2")
    >>> z = basis.operator.field.extended(constants=["z"]).generator("z")
    >>> eigenfunction(basis, [z**2, z**3], "z")
    Eigenfunction(amplitude=(x*z - 1)/(x), rate=z)
    """
    field = eigenvalues[0].field
    slope = -right_factor(basis, field, eigenvalues)[0]
    amplitude = univariate.monic(field(slope.denominator), z)
    if field.relations:  # Then a fraction in lowest terms can still have a common factor.
        common = univariate.gcd(amplitude, field(slope.numerator), z)
        amplitude = univariate.divide(amplitude, common, z)[0]
    rate = slope - amplitude.derivative() / amplitude
    operator = Operator(field.convert(basis.operator.symbol))
    if applied(operator, amplitude, rate) != eigenvalues[0] * amplitude:
        raise CheckError("the eigenfunction does not solve its equation")
    return Eigenfunction(amplitude, rate)


def applied(operator: Operator, amplitude: Element, rate: Element) -> Element:
    """The operator at amplitude·exp(∫rate), over that exponential."""
    total = operator.coefficients[0] * amplitude
    for coefficient in operator.coefficients[1:]:
        amplitude = amplitude.derivative() + rate * amplitude
        total += coefficient * amplitude
    return total
