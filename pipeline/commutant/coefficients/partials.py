"""The derivative of a formula by a constant such as t, or by one derivative of a function."""

from commutant.coefficients.evaluation import exponent_of
from commutant.coefficients.field import DifferentialField
from commutant.fields.field import Element
from commutant.formulas.functions import TRANSCENDENTAL
from commutant.formulas.parser import parse_once
from commutant.formulas.tree import Node


def partial(field: DifferentialField, tree: Node, by: str) -> Element:
    """The derivative of a canonical formula by one generator of its field.

    The others are independent of that one, unless it stands in their formulas.

    >>> from commutant.formulas.definitions import Definitions
    >>> tree = parse_once("tanh(x + 4*t)")
    >>> field = DifferentialField([tree], Definitions())
    >>> field.print(partial(field, tree, "t"))
    '4*sech(x + 4*t)**2'
    """
    target, jets = (
        parse_once(by).signature(),
        {parse_once(jet).signature() for jet in field.tower.jets},
    )

    def slope(node: Node) -> Element:
        if node.kind in ("name", "call") and node.signature() in (target, *jets):
            return field(int(node.signature() == target))
        if node.kind in ("name", "number") or node.is_call("diff"):
            return field.zero
        inner = node.children[0].children if node.is_call("prime") else node.children
        slopes = [slope(child) for child in inner]
        if not any(slopes):
            return field.zero
        if node.kind in ("sum", "negative"):
            return sum(slopes, field.zero) * (1 if node.kind == "sum" else -1)
        if node.kind == "product":
            others = (
                node._replace(children=(*inner[:i], *inner[i + 1 :], parse_once("1")))
                for i in range(len(inner))
            )
            return sum(
                (s * field.element(rest) for s, rest in zip(slopes, others, strict=True) if s),
                field.zero,
            )
        if node.kind != "call" or node.value == "sqrt":
            exponent = -1 if node.kind == "inverse" else exponent_of(node)
            return field.element(node) * field(exponent) * slopes[0] / field.element(inner[0])
        if any(slopes[1:]):
            raise node.place.error(f"the modulus cannot depend on {by}")
        return slopes[0] * _outer(field, node)

    return slope(tree)


def _outer(field: DifferentialField, call: Node) -> Element:
    if call.value == "prime":
        return field.element(call.children[0]) ** 2 * 6 - field.invariants[0] / 2
    values = dict(zip("AK", call.children, strict=False))
    slope = TRANSCENDENTAL[call.value].slope
    assert slope is not None, "the text is canonical"
    return field.element(parse_once(slope).mapped(lambda n: values.get(n.value, n)))
