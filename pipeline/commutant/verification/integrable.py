"""The answers of lax, pair and darboux, against what their operators give when composed."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from commutant import limits
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText, read_all
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.formulas.definitions import Definitions
from commutant.formulas.parser import parse, wrap
from commutant.formulas.tree import Node
from commutant.operators.ring import Operator
from commutant.polynomials.rings import horner
from commutant.reading.seeds import logarithmic_derivative
from commutant.reading.together import TIME
from commutant.records.base import BaseField, Texts
from commutant.records.integrable import Darboux, Lax, Pair
from commutant.records.variable import exchanged
from commutant.spectral.pairs import EIGENVALUES
from commutant.stages import integrable
from commutant.verification.formulas import Findings, Request, claims_about, require

R = TypeVar("R", bound=BaseField)


def check_lax(record: Lax, _: Request) -> Findings:
    proved = "P is as stated, and the equations and constraints say what L_t = [P, L] says"
    return _checked(record, _check_lax, proved)


def check_pair(record: Pair, _: Request) -> Findings:
    proved = "the commutator, with the conditions for it to vanish, or the rank and the curve"
    return _checked(record, _check_pair, proved)


def check_darboux(record: Darboux, _: Request) -> Findings:
    proved = "the seeds are eigenfunctions, W kills them, and it intertwines the two operators"
    return _checked(record, _check_darboux, proved)


def _checked(shown: R, check: Callable[[R], R], proved: str) -> Findings:
    record = exchanged(shown, shown.variable)
    with claims_about("this result"):
        constants = check(record).constants
        require(set(record.constants) == set(constants), f"the `constants` are {constants}")
    unchecked = {"notes": "how the input was read"} if record.notes else {}
    return Findings([f"Proved exactly: {proved}."], unchecked)


def _text(coefficients: Texts, definitions: Definitions) -> OperatorText:
    """The canonical text, however the file spells it."""
    require(
        0 < len(coefficients) <= limits.LEVEL + 1, "an operator has no or too many coefficients"
    )
    (operator,), field = read_all([OperatorText(coefficients, definitions)], 1)
    require(operator.order < len(coefficients), "a coefficient has D in it")
    return OperatorText(tuple(field.texts(operator)), definitions)


def _check_lax(record: Lax) -> Lax:
    definitions = record.definitions
    L = _text(record.L, definitions)
    if record.order is not None:
        require(0 < record.order == len(record.P) - 1 and L.order > 1, "P has another `order`")
        _require_equal("P", record.P, integrable.flow(L, record.order).P, definitions)
    found = integrable.lax_pair(L, _text(record.P, definitions))
    require(record.holds == found.holds, f"`holds` is {found.holds}")
    for key in ("equations", "constraints"):
        _require_same_equations(key, getattr(record, key), getattr(found, key), definitions)
    return found


def _check_pair(record: Pair) -> Pair:
    definitions = record.definitions
    A, B = _text(record.A, definitions), _text(record.B, definitions)
    require(max(A.order, B.order) > 0, "neither operator has D in it")
    found = integrable.pair(A, B)
    _require_equal("commutator", record.commutator, found.commutator, definitions)
    for key in ("commutes", "rank"):
        require(getattr(record, key) == getattr(found, key), f"`{key}` is {getattr(found, key)}")
    require(set(record.general) == set(found.general), f"`general` is {found.general}")
    _require_same_equations("conditions", record.conditions, found.conditions, definitions)
    curves = ([curve] if curve else [] for curve in (record.curve, found.curve))
    _require_same_equations("curve", next(curves), next(curves), definitions)
    if found.curve:
        require(not _at_operators(found.curve, A, B), "the `curve` does not vanish at A and B")
    return found


def _at_operators(curve: str, A: OperatorText, B: OperatorText) -> Operator:
    """f(A, B) by Horner's rule, which uses no resultant."""
    jets = 2 * (A.order + 1) * (B.order + 1)
    (first, second), field = read_all([A, B], jets, EIGENVALUES, [tree := parse(curve)])
    zero = Operator(field.zero)
    rows = univariate.coefficients(field.element(tree), "mu")
    inner = (list(map(Operator, univariate.coefficients(row, "lamda"))) for row in rows)
    return horner([horner(row or [zero], first) for row in inner] or [zero], second)


def _check_darboux(record: Darboux) -> Darboux:
    definitions = record.definitions
    require(0 < len(record.seeds) <= limits.ORDER, "there are no or too many `seeds`")
    given = (logarithmic_derivative(s, definitions, record.variable) for s in record.seeds)
    slopes = [OperatorText(each.text.coefficients, definitions) for each in given]
    found = integrable.darboux(_text(record.L, definitions), record.seeds, slopes)
    for key in ("logarithmic_derivatives", "eigenvalues", "operator", "W"):
        _require_equal(key, getattr(record, key), getattr(found, key), definitions)
    return found


def _values(texts: Sequence[str], definitions: Definitions) -> list[Element]:
    """An equation is the difference of its sides, and each derivative in t is a new function."""

    def plain(node: Node) -> Node:
        if node.is_call("Eq") and len(node.children) == 2:
            return wrap("sum", node.children[0], wrap("negative", node.children[1]))
        if not (node.is_call("diff") and node.children[1:] and node.children[1].is_name(TIME)):
            return node
        function, _, *in_x = node.children
        rate = function._replace(value=rates.setdefault(function.value, f"R{len(rates)}_0_0"))
        return node.like("call", "diff", rate, *in_x) if in_x else rate

    rates: dict[str, str] = {}
    trees = [parse(text).mapped(plain) for text in texts]
    field = DifferentialField(trees, definitions, jets=1)
    field.require_zero_test()
    return [field.element(tree) for tree in trees]


def _require_equal(key: str, given: Texts, right: Texts, definitions: Definitions) -> None:
    values = _values([*given, *right], definitions)
    require(values[: len(given)] == values[len(given) :], f"`{key}` is wrong")


def _require_same_equations(
    key: str, given: Sequence[str], right: Sequence[str], definitions: Definitions
) -> None:
    """In any order, and each up to a rational factor."""
    values = _values([*given, *right], definitions) if given or right else []
    ours, theirs = values[: len(given)], values[len(given) :]

    def within(first: list[Element], second: list[Element]) -> bool:
        return all(any(_is_multiple(a, b) for b in second) for a in first)

    require(within(ours, theirs) and within(theirs, ours), f"`{key}` is wrong")


def _is_multiple(first: Element, second: Element) -> bool:
    ours, theirs = (each.field(each.numerator.leading_coefficient()) for each in (first, second))
    return bool(first) and bool(second) and first * theirs == second * ours
