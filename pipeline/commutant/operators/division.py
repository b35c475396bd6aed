"""Division of operators on the right, and what follows from it."""

import itertools

from commutant.fields.field import Element
from commutant.fields.linear import determinant, first_dependency
from commutant.operators.ring import Operator, combination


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


def _remainders(operator: Operator, divisor: Operator, count: int) -> list[Operator]:
    """Those of operator, D·operator, D²·operator, …."""
    found = [right_divide(operator, divisor)[1]]
    while len(found) < count:
        found.append(right_divide(Operator.derivation(operator.field) * found[-1], divisor)[1])
    return found


def lclm(first: Operator, second: Operator) -> Operator:
    """The first combination of the Dᵏ·first that leaves no remainder."""
    field = first.field
    if not (first and second):
        return Operator(field.zero)
    columns = _remainders(first, second, second.order + 1)
    rows = (
        {j: entry for j, column in enumerate(columns) if (entry := column.coefficient(k))}
        for k in range(second.order)
    )
    relation = first_dependency(rows, len(columns), field)
    assert relation is not None, "there are more columns than rows"
    return monic(Operator.from_coefficients(relation) * first)


def adjoint(operator: Operator) -> Operator:
    """Σ (−D)ᵏ·aₖ."""
    field, total = operator.field, Operator(operator.field.zero)
    for coefficient in reversed(operator.coefficients):
        total = Operator(coefficient) - Operator.derivation(field) * total
    return total


def subresultant(first: Operator, second: Operator, k: int) -> Operator:
    """The determinant polynomial of the rows Dᵐ⁻ᵏ⁻¹·first, …, first, Dⁿ⁻ᵏ⁻¹·second, …, second.

    n and m are their orders. Dividing by the lower one takes out its rows. k = 0 is the resultant.
    """
    field, n, m = first.field, first.order, second.order
    if n > m:
        return subresultant(second, first, k).scaled(field((-1) ** ((n - k) * (m - k))))
    rows = _remainders(second, first, n - k)[::-1]

    def minor(last: int) -> Element:
        columns = [*range(n - 1, k, -1), last]
        return determinant([[row.coefficient(j) for j in columns] for row in rows])

    powers = (Operator(field.generator("D") ** j) for j in itertools.count())
    total = combination(zip(map(minor, range(k + 1)), powers, strict=False), field)
    return total.scaled(first.leading_coefficient ** (m - k))
