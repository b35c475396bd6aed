"""The answers of lax and pair, checked by putting them back into what they claim.

Operators are composed here term by term, which shares no code with the product that made them.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from commutant import limits
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText, read_all
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.formulas.parser import parse
from commutant.operators.pseudo import Terms
from commutant.operators.ring import Operator
from commutant.operators.systems import collect
from commutant.polynomials.ideals import groebner_basis, interreduce, remainder
from commutant.polynomials.rings import Polynomial, horner, polynomial_ring
from commutant.records.base import BaseField, Texts
from commutant.records.integrable import Pair
from commutant.records.variable import exchanged
from commutant.spectral.pairs import EIGENVALUES
from commutant.stages.conditions import true_conditions
from commutant.verification.formulas import Findings, Request, claims_about, require

R = TypeVar("R", bound=BaseField)


def checked(shown: R, check: Callable[[R], DifferentialField], proved: str) -> Findings:
    """The check gives the field of what was asked."""
    record = exchanged(shown, shown.variable)
    with claims_about("this result"):
        constants = check(record).general
        require(set(record.constants) == set(constants), f"the `constants` are {constants}")
    unchecked = {"notes": "how the input was read"} if record.notes else {}
    return Findings([f"Proved exactly: {proved}."], unchecked)


def operators_of(
    record: BaseField, several: Sequence[Texts], jets: int, others: Iterable[str] = (), *names: str
) -> tuple[list[Operator], DifferentialField]:
    """In one field, which also holds the `others`, and has some more `names`."""
    for texts in several:
        require(0 < len(texts) <= 2 * limits.LEVEL, "an operator has no or too many coefficients")
    given = [OperatorText(texts, record.definitions) for texts in several]
    operators, field = read_all(given, jets, names, map(parse, others))
    for operator, texts in zip(operators, several, strict=True):
        require(operator.order < len(texts), "a coefficient has D in it")
    return operators, field


def product(first: Operator, second: Operator) -> Operator:
    terms = Terms.of(first).times(Terms.of(second), 0)
    return Operator.from_coefficients(
        [terms[k] for k in range(max(terms.coefficients, default=0) + 1)]
    )


def are_multiples(given: Sequence[Element], right: Sequence[Element]) -> bool:
    """Whether they are the same equations, in any order and each up to a rational factor."""

    def is_multiple(first: Element, second: Element) -> bool:
        return bool(first and second) and (first / second).rational() is not None

    def within(first: Sequence[Element], second: Sequence[Element]) -> bool:
        return all(any(is_multiple(a, b) for b in second) for a in first)

    return within(given, right) and within(right, given)


# Two operators


def check_pair(record: Pair, _: Request) -> Findings:
    proved = "the commutator, with the conditions for it to vanish, or the rank and the curve"
    return checked(record, _check_pair, proved)


def _check_pair(record: Pair) -> DifferentialField:
    jets = 2 * (len(record.A) + len(record.B))
    (A, B, C), field = operators_of(
        record, [record.A, record.B, record.commutator], jets, record.conditions
    )
    asked = operators_of(record, [record.A, record.B], 1)[1]
    require(max(A.order, B.order) > 0, "neither operator has D in it")
    require(product(A, B) - product(B, A) == C, "`commutator` is wrong")
    require(record.commutes == (not C), f"`commutes` is {not C}")
    has_functions = bool(C.symbol.names() & field.tower.jets.keys())
    general = asked.inner if C and not has_functions else []
    require(set(record.general) == set(general), f"`general` is {general}")
    stated = [field.element(parse(text)) for text in record.conditions]
    if has_functions or not C:
        is_right = are_multiples(stated, [field(c.numerator) for c in C.coefficients if c])
    else:
        is_right = _vanish_together(stated, C, field)
    require(is_right, "`conditions` is wrong")
    if C:
        require(record.curve is None and record.rank is None, "they have no `curve` and no `rank`")
    else:
        _check_curve(record, jets=2 * len(record.A) * len(record.B))
    return asked


def _vanish_together(stated: Sequence[Element], C: Operator, field: DifferentialField) -> bool:
    """Whether they generate the ideal of the constant coefficients of C, or its possible part."""
    ring = polynomial_ring(field.constants)
    relations = [
        r.project_to_context(ring) for i, r in field.relations.items() if i > len(field.functions)
    ]

    def is_within(first: Sequence[Polynomial], second: Sequence[Polynomial]) -> bool:
        basis = groebner_basis([*second, *relations]) or interreduce([*second, *relations])
        return not any(remainder(equation, basis) for equation in first)

    def equations(elements: Iterable[Element]) -> list[Polynomial]:
        return [e for element in elements for e in collect(element.numerator, field).values()]

    if not all(value.is_constant() for value in stated):
        return False
    given, right = equations(stated), equations(C.coefficients)
    if is_within(given, right) and is_within(right, given):
        return True
    basis = groebner_basis([*right, *relations]) or interreduce(right)
    possible = true_conditions(tuple(map(field.print, filter(None, map(field, basis)))), field)
    right = equations(field.element(parse(text)) for text in possible)
    return is_within(given, right) and is_within(right, given)


def _check_curve(record: Pair, jets: int) -> None:
    """The irreducible f with f(A, B) = 0 has the degree ord A/rank in μ. Horner's rule tests it."""
    require(record.curve is not None, "they commute, so they have a `curve`")
    text = record.curve or ""
    (A, B), field = operators_of(record, [record.A, record.B], jets, [text], *EIGENVALUES)
    curve, zero = field.element(parse(text)), Operator(field.zero)
    is_polynomial = field(curve.denominator).names().isdisjoint(EIGENVALUES)
    require(curve and curve.is_constant() and is_polynomial, "`curve` is wrong")
    rows = (univariate.coefficients(row, "lamda") for row in univariate.coefficients(curve, "mu"))
    value = horner([horner(list(map(Operator, row)) or [zero], A) for row in rows], B)
    require(not value, "the `curve` does not vanish at A and B")
    name, order = ("mu", A.order) if A.order > 0 else ("lamda", B.order)
    is_monic = univariate.coefficients(curve, name)[-1].rational() is not None
    plane = field.with_functions(EIGENVALUES).convert(curve)
    require(is_monic and univariate.is_irreducible(plane, name), "`curve` is wrong: it factors")
    rank = order // univariate.degree(curve, name)
    require(record.rank == rank, f"`rank` is {rank}")
