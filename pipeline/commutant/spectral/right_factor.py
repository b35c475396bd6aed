"""The common right factor of L − λ and every G − μ, over the spectral curve."""

import math

from commutant.centralizers.filtered_basis import FilteredBasis
from commutant.fields.field import Element, Field
from commutant.operators.division import linear_relation, right_divide
from commutant.operators.ring import Operator
from commutant.spectral.curve import eigenvalue_names


def right_factor(basis: FilteredBasis, field: Field) -> list[Element]:
    """The coefficients of the monic factor, in the constants L, G1, G2, ….

    With r the rank, the Dᵏ·Gᵢ for k < r have distinct orders modulo n. So they are a basis of the
    operators modulo L − λ. Write Dʳ in it, and replace each Gᵢ by its eigenvalue.

    >>> basis = basis_of("D^2 - 2/x^2")
    >>> right_factor(basis, basis.operator.field.extended(constants=["L", "G1"]))
    [(-x^3*G1 - 1)/(x^3*L - x), 1]
    """
    derivation, rank = Operator.derivation(field), math.gcd(basis.operator.order, *basis.orders)
    values = [field.generator(n) for n in eigenvalue_names(len(basis.elements))]
    spectral = Operator(field.convert(basis.operator.symbol) - values[0])
    pairs = [(Operator(field.one), field.one)] + [
        (Operator(field.convert(element.operator.symbol)), values[i + 1])
        for i, element in enumerate(basis.elements)
    ]
    columns = [derivation**k * g for k in range(rank) for g, _ in pairs] + [derivation**rank]
    weights = iter(linear_relation([right_divide(column, spectral)[1] for column in columns]))
    lower = [sum((next(weights) * mu for _, mu in pairs), field.zero) for _ in range(rank)]
    return [*lower, field.one]
