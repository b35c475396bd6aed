"""Two operators: the curve on which they commute, or what their constants lack for that."""

from commutant.errors import CheckError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.operators.division import subresultant
from commutant.operators.ring import Operator
from commutant.operators.systems import collect
from commutant.polynomials.ideals import groebner_basis, interreduce
from commutant.polynomials.rings import polynomial_ring, primitive

EIGENVALUES = ("lamda", "mu")


def burchnall_chaundy(first: Operator, second: Operator) -> tuple[Element, int]:
    """The irreducible f with f(first, second) = 0, and the rank, for operators that commute.

    On the solutions of (first − λ)ψ = 0 the second operator has its eigenvalues each r times, where
    r is the rank. So the resultant, which is its characteristic polynomial, is a multiple of fʳ.

    >>> from commutant.fields.field import Field
    >>> D = Operator.derivation(Field([], EIGENVALUES))
    >>> burchnall_chaundy(D**4, D**6)
    (-lamda^3 + mu^2, 2)
    """
    lamda, mu = map(first.field.generator, EIGENVALUES)
    if min(first.order, second.order) < 1:  # One is a constant.
        curve = lamda - first.symbol if first.order < 1 else mu - second.symbol
        return curve, max(first.order, second.order)
    resultant = subresultant(first - Operator(lamda), second - Operator(mu), 0).symbol
    power = univariate.monic(resultant, "mu")
    curve = univariate.squarefree(power, "mu")
    rank = first.order // univariate.degree(curve, "mu")
    if not curve.is_constant() or curve**rank != power:
        raise CheckError("the resultant of commuting operators is no power of a constant curve")
    return curve, rank


def conditions_on_constants(commutator: Operator) -> list[Element]:
    """Generators of the ideal on whose zeros the commutator vanishes; 1 if there are none."""
    field, ring = commutator.field, polynomial_ring(commutator.field.constants)
    equations = [e for c in commutator.coefficients for e in collect(c.numerator, field).values()]
    relations = (r for index, r in field.relations.items() if index > len(field.functions))
    equations += [relation.project_to_context(ring) for relation in relations]
    basis = groebner_basis(equations) or interreduce(equations)
    return list(filter(None, (field(primitive(equation)) for equation in basis)))
