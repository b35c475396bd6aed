"""The logarithmic derivative of a seed, which need not lie in any of our fields itself."""

from dataclasses import replace

from commutant import limits
from commutant.errors import InputError
from commutant.formulas.definitions import Definitions
from commutant.formulas.parser import parse_once, wrap
from commutant.formulas.tree import Node
from commutant.reading.conventions import factors_of
from commutant.reading.inputs import Input, context_of, evaluated, tree_of


def require_seeds(order: int, count: int) -> None:
    """For an operator of this `order`."""
    if order < 1 or not 1 <= count <= limits.ORDER:
        raise InputError(f"give an operator with D in it, and from 1 to {limits.ORDER} seeds")


def logarithmic_derivative(seed: object, definitions: Definitions, variable: str) -> Input:
    """f′/f, where the names mean what they mean in an operator.

    >>> logarithmic_derivative("x^n*exp(-x^2/2)", Definitions(), "x").text.coefficients
    ('-x + n/x',)
    """
    context = replace(context_of(definitions, variable), functions=frozenset())
    try:
        is_text = isinstance(seed, str) or type(seed) is int
        found = tree_of(str(seed) if is_text else [seed], context)
        if found.tree.has("D"):
            raise InputError("it is a function, so it cannot have D in it")
        return evaluated(replace(found, tree=_slope(found.tree)), definitions, jets=limits.ORDER)
    except InputError as error:
        raise InputError(f"the seed {name_of_seed(seed)[:80]}: {error}") from None


def name_of_seed(seed: object) -> str:
    return str(seed).strip()


def _slope(node: Node) -> Node:
    """The rules for products, powers and exponentials need no value of the function itself."""
    children, x = node.children, node.like("name", "x")
    if node.kind == "negative" or (node.kind == "sum" and not children[1:]):
        return _slope(children[0])
    if node.kind == "inverse":
        return wrap("negative", _slope(children[0]))
    if node.kind == "product":
        return wrap("sum", *map(_slope, children))
    if node.kind == "power" and not children[1].has("x"):
        return wrap("product", children[1], _slope(children[0]))
    if node.is_call("sqrt") and not children[1:]:
        return wrap("product", parse_once("1/2"), _slope(children[0]))
    if node.is_call("exp") and not children[1:]:
        return node.like("call", "diff", wrap("sum", children[0], parse_once("0")), x)
    if node.kind == "sum" and (factor := _common_factor(node)):
        rest = node._replace(children=tuple(_without(term, factor) for term in children))
        return wrap("sum", _slope(factor), _slope(rest))
    return node.like(
        "call", "diff", node.like("call", "log", wrap("sum", node, parse_once("0"))), x
    )


def _common_factor(total: Node) -> Node | None:
    """An exponential or a power that each term has once, as an expanded Hermite function does."""
    for factor in factors_of(total.children[0]):
        counts = {
            [f.signature() for f in factors_of(t)].count(factor.signature()) for t in total.children
        }
        if counts == {1} and (factor.is_call("exp") or factor.kind == "power"):
            return factor
    return None


def _without(term: Node, factor: Node) -> Node:
    if term.kind in ("product", "negative"):
        return term._replace(children=tuple(_without(child, factor) for child in term.children))
    return term.like("number", "1") if term.signature() == factor.signature() else term
