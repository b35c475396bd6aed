"""Division of operators on the right, and what follows from it."""

from collections.abc import Sequence

from commutant.fields.field import Element
from commutant.fields.linear import determinant, first_relation
from commutant.operators.ring import Operator
from commutant.polynomials.rings import horner


def right_divide(operator: Operator, divisor: Operator) -> tuple[Operator, Operator]:
    """Q and R with operator = Q·divisor + R, where R has a lower order than the divisor."""
    derivation, quotient = Operator.derivation(operator.field), operator.field.zero
    multiples = [divisor]
    while multiples[-1].order < operator.order:
        multiples.append(derivation * multiples[-1])
    while (excess := operator.order - divisor.order) >= 0:
        factor = operator.leading_coefficient / divisor.leading_coefficient
        operator -= multiples[excess].scaled(factor)
        quotient += factor * derivation.symbol**excess
    return Operator(quotient), operator


def monic(operator: Operator) -> Operator:
    return operator.scaled(1 / operator.leading_coefficient) if operator else operator


def gcrd(first: Operator, second: Operator) -> Operator:
    while second:
        first, second = second, monic(right_divide(first, second)[1])
    return monic(first)


def remainders(operator: Operator, divisor: Operator, count: int) -> list[Operator]:
    """Those of operator, D·operator, D²·operator, …."""
    found = [right_divide(operator, divisor)[1]]
    while len(found) < count:
        found.append(right_divide(Operator.derivation(operator.field) * found[-1], divisor)[1])
    return found


def lclm(first: Operator, second: Operator) -> Operator:
    """The first combination of the Dᵏ·first that leaves no remainder."""
    if not (first and second):
        return Operator(first.field.zero)
    relation = linear_relation(remainders(first, second, second.order + 1))
    return monic(Operator.from_coefficients(relation) * first)


def linear_relation(operators: Sequence[Operator]) -> list[Element]:
    """The first relation over the field among more than k operators of order below k."""
    return first_relation([dict(enumerate(a.coefficients)) for a in operators], operators[0].field)


def adjoint(operator: Operator) -> Operator:
    """Σ (−D)ᵏ·aₖ."""
    minus_d = Operator(-Operator.derivation(operator.field).symbol)
    return horner([*map(Operator, operator.coefficients)] or [operator], minus_d)


def subresultant(first: Operator, second: Operator, k: int) -> Operator:
    """The determinant polynomial of the rows Dᵐ⁻ᵏ⁻¹·first, …, first, Dⁿ⁻ᵏ⁻¹·second, …, second.

    n and m are their orders. Dividing by the lower one takes out its rows. k = 0 is the resultant.
    """
    field, n, m = first.field, first.order, second.order
    if n > m:
        return subresultant(second, first, k).scaled(field((-1) ** ((n - k) * (m - k))))
    rows = remainders(second, first, n - k)[::-1]

    def minor(last: int) -> Element:
        columns = [*range(n - 1, k, -1), last]
        return determinant([[row.coefficient(j) for j in columns] for row in rows])

    total = Operator.from_coefficients([minor(j) for j in range(k + 1)])
    return total.scaled(first.leading_coefficient ** (m - k))
