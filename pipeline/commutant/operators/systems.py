"""From linear systems over a differential field to linear systems over its constants."""

from collections import defaultdict
from collections.abc import Sequence

from flint import fmpq
from msgspec import Struct

from commutant.fields.field import Element, Field
from commutant.fields.linear import Vector, first_dependency
from commutant.operators.ring import Operator, combination
from commutant.polynomials.rings import Polynomial, lcm, polynomial_ring

Monomial = tuple[int, ...]


class Row(Struct, frozen=True):
    """The coefficient of one monomial in the functions, in one equation of a system."""

    equation: int
    monomial: Monomial
    entries: tuple[Polynomial, ...]

    def over(self, field: Field) -> Vector:
        """The entries that are not zero in the field."""
        entries = ((j, field(e)) for j, e in enumerate(self.entries) if not e.is_zero())
        return {j: entry for j, entry in entries if entry}


def collect(polynomial: Polynomial, field: Field) -> dict[Monomial, Polynomial]:
    """The coefficients, in ℚ[constants], of the monomials in the field's functions."""
    ring, cut = polynomial_ring(field.constants), len(field.functions) + 1
    terms: dict[Monomial, dict[Monomial, fmpq]] = defaultdict(dict)
    for exponents, coefficient in polynomial.terms():
        terms[tuple(map(int, exponents[1:cut]))][exponents[cut:]] = coefficient
    return {monomial: ring.from_dict(part) for monomial, part in terms.items()}


def constant_ratio(first: Element, second: Element) -> Element:
    """The constant c with first = c·second, if there is one, found by dividing constants."""
    if second.numerator.is_one() and second.denominator.is_one() and first.is_constant():
        return first
    field, cut = first.field, len(first.field.functions) + 1
    ours, theirs = first.numerator * second.denominator, second.numerator * first.denominator
    highest = field.ring.term(1, (*theirs.monomial(0)[:cut], *[0] * len(field.constants)))
    above = ours // highest
    above = above.subs({i: 0 for i, degree in enumerate(above.degrees()[:cut]) if degree > 0})
    return field(above) / field(theirs // highest)


def extend_system(system: Sequence[Sequence[Element]], field: Field) -> list[Row]:
    """The paper's Extend_system: the rows whose solutions are the constant solutions of `system`.

    Once denominators are cleared, the reduced monomials are independent over the constants.
    """
    zero, rows = polynomial_ring(field.constants).constant(0), []
    for index, equation in enumerate(system):
        common = lcm((entry.denominator for entry in equation), field.ring)
        columns = [collect(entry.over(common), field) for entry in equation]
        for monomial in sorted({monomial for column in columns for monomial in column}):
            rows.append(Row(index, monomial, tuple(c.get(monomial, zero) for c in columns)))
    return rows


def build_system(commutators: Sequence[Operator], field: Field) -> list[Row]:
    """The paper's Build_system: Σ cⱼ·[Bⱼ, L] = 0 over the constants, with one column for each j."""
    orders = range(max(commutator.order for commutator in commutators) + 1)
    return extend_system([[c.coefficient(k) for c in commutators] for k in orders], field)


def constant_solution(operators: Sequence[Operator], field: Field) -> list[Element] | None:
    """The constants with Σ cⱼAⱼ = 0 whose last non-zero one is 1 and comes as early as it can.

    For commutators the highest coefficient has the shortest equation, and it is usually enough.
    """
    rows: list[Vector] = []
    for k in reversed(range(max(0, *(operator.order for operator in operators)) + 1)):
        equation = [operator.coefficient(k) for operator in operators]
        rows += (row.over(field) for row in extend_system([equation], field))
        found = first_dependency(rows, len(operators), field)
        if found is None or not combination(zip(found, operators, strict=True), field):
            break
    return found
