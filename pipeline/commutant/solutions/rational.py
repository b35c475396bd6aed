"""The solutions of Ly = 0 that lie in the field of L."""

from commutant.errors import CheckError
from commutant.fields.field import Element
from commutant.local import bounds
from commutant.operators.division import monic
from commutant.operators.ring import Operator
from commutant.solutions.ansatz import Ansatz, spans


def rational_solutions(operator: Operator) -> list[Element]:
    """A basis over the constants. At each place a solution starts with an integral exponent.

    >>> rational_solutions(operator_of("D^2 - 2/x^2"))
    [(1)/(x), x^2]
    """
    operator = monic(operator)
    fibres = bounds.fibres(operator)
    found = [[bounds.of_solutions(operator, place) for place in over] for _, over in fibres]
    if any(None in own for own in found):
        return []
    least = [[bound for bound in own if bound is not None] for own in found]
    ansatz = Ansatz([operator.coefficients], [list(spans(fibres, least))])
    solutions = [function for (function,) in ansatz.solutions()]
    if any((operator * Operator(function)).coefficient(0) for function in solutions):
        raise CheckError("a rational solution does not solve its equation")
    return solutions
