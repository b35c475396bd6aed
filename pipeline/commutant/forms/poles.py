"""A periodic function as a sum over its poles, in ℘(x − c), 1/cosh(x)² and their like."""

from collections.abc import Sequence
from typing import NamedTuple

from commutant.coefficients.field import DifferentialField
from commutant.fields.field import Element
from commutant.fields.linear import kernel
from commutant.forms.factors import product_text
from commutant.formulas.definitions import INVARIANTS_BY_ROOTS, Definitions
from commutant.formulas.functions import AT_HALF_PERIODS, TRANSCENDENTAL
from commutant.formulas.parser import parse_once
from commutant.formulas.text import power_text, sum_text
from commutant.formulas.tree import Node
from commutant.operators.systems import extend_system

_PARTNERS = {"cosh": "sinh", "sinh": "cosh", "cos": "sin", "sin": "cos"}


class Monomial(NamedTuple):
    above: list[str]
    below: list[str]

    @property
    def tree(self) -> Node:
        return parse_once("/".join(["*".join(self.above) or "1", *self.below]))


class Pole(NamedTuple):
    function: str
    arguments: str

    def of_order(self, order: int) -> Monomial:
        """The simplest function that has this pole to an order of at least 2, and no other."""
        call, is_odd = f"{self.function}({self.arguments})", order % 2
        if self.function in _PARTNERS:
            partner = f"{_PARTNERS[self.function]}({self.arguments})"
            return Monomial([partner] * is_odd, [power_text(call, order)])
        if self.function in AT_HALF_PERIODS:
            slope = [f"{name}({self.arguments})" for name in AT_HALF_PERIODS[self.function]]
            return Monomial([power_text(call, order - 2 * is_odd), *slope * is_odd], [])
        exponent = order // 2 - is_odd
        powers = [power_text(call, exponent)] if exponent else []
        return Monomial([*powers, *[f"wp_prime({self.arguments})"] * is_odd], [])


def likely_poles(tree: Node, definitions: Definitions) -> list[Pole]:
    """Each argument in the formula, also doubled or halved, and shifted by each constant one."""
    periodic = [name for name, function in TRANSCENDENTAL.items() if function.double_poles]
    calls = {node.signature(): node for node in tree.walk() if node.is_call(*periodic)}.values()
    field = DifferentialField([part for call in calls for part in call.children], definitions)
    constants = [field.element(call.children[0]) for call in calls if not call.has("x")]
    if any(call.has("I") for call in calls):  # In a family, sin(x - c) is written with exp(I*c).
        unit = field.element(parse_once("I"))
        constants = [c / unit if "I" in c.names() else c for c in constants]
    shifts = [field.zero, *(-c for c in constants), *constants]
    poles = list[Pole]()
    moving = [call for call in calls if call.has("x")]
    rates = [field.element(call.children[0]).derivative() for call in moving]
    if any((rate / rates[0]).rational() is None for rate in rates):  # There is no period.
        return []
    for call in moving:
        argument, relatives = (
            field.element(call.children[0]),
            TRANSCENDENTAL[call.value].double_poles,
        )
        scaled = [argument, argument / 2] if relatives[0] in _PARTNERS else [argument]
        texts = [field.print(a + shift) for a in scaled for shift in shifts]
        if call.value == "wp" and definitions.invariants == INVARIANTS_BY_ROOTS:
            texts += [f"{texts[0]} + omega_{i}" for i in (1, 2, 3)]
        else:
            texts.append(field.print(argument * 2))
        if relatives[0] in AT_HALF_PERIODS:
            texts = [f"{text}, {_modulus(call.children[1], field)}" for text in texts]
        poles += (Pole(function, text) for text in texts for function in relatives)
    return list(dict.fromkeys(poles))


def _modulus(tree: Node, field: DifferentialField) -> str:
    """As the canonical text spells it."""
    if tree.is_call("sqrt"):
        return f"sqrt({field.print(field.element(tree.children[0]))})"
    return field.print(field.element(tree))


def over_poles(
    element: Element, poles: Sequence[Pole], highest: int, field: DifferentialField
) -> str | None:
    """A constant and terms of order 2 to `highest` at these poles; None if that will not do."""
    monomials = [
        pole.of_order(order)
        for pole in poles
        if _can_have(element, field.element(pole.of_order(2).tree))
        for order in range(highest, 1, -1)
    ]
    monomials.insert(0, Monomial([], []))  # Of dependent columns, the first are used.
    functions = [field.element(monomial.tree) for monomial in monomials]
    rows = extend_system([[*functions, -element]], field)
    solutions = kernel((row.over(field) for row in rows), [len(functions)], field)
    if not solutions:
        return None
    found = [
        (solutions[0][j], monomial) for j, monomial in enumerate(monomials) if j in solutions[0]
    ]
    found.sort(key=lambda pair: pair[1] is monomials[0])
    # A new denominator would leave the sum undefined at constants where the element is defined.
    if any(element.denominator % weight.denominator for weight, _ in found):
        return None
    return sum_text([product_text(weight, field, *monomial) for weight, monomial in found])


def _can_have(element: Element, function: Element) -> bool:
    """Whether the element's denominator has each factor that gives the function a pole."""
    factors = (element.field(factor) for factor, _ in function.denominator.factor()[1])
    return not any(element.denominator % f.numerator for f in factors if not f.is_constant())
