"""A seed, which need not lie in any of our fields if its logarithmic derivative does."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from commutant import limits
from commutant.coefficients.occurrences import undefined_function
from commutant.errors import InputError
from commutant.formulas.definitions import Definitions
from commutant.formulas.names import RESERVED, exchange
from commutant.formulas.parser import parse_once, wrap
from commutant.formulas.tree import Node
from commutant.operators.darboux import BadSeed
from commutant.reading.conventions import factors_of
from commutant.reading.inputs import Input, context_of, evaluated
from commutant.reading.trees import OperatorTree

_ZERO, _ONE = parse_once("0"), parse_once("1")


def require_seeds(order: int, count: int) -> None:
    """For an operator of this `order`."""
    if order < 1 or not 1 <= count <= limits.ORDER:
        raise InputError(f"give an operator with D in it, and from 1 to {limits.ORDER} seeds")


class Seed(NamedTuple):
    """A `text` that means the seed by itself, and how that was read.

    It is a constant times the `amplitude` and some `others`, whose f′/f add up to the `rate`.
    """

    text: str
    reading: str
    amplitude: Input
    rate: Input
    others: tuple[str, ...] = ()


def seed_of(
    source: object,
    read: OperatorTree,
    definitions: Definitions,
    functions: Collection[str],
    alone: Node | None,
) -> Seed:
    """The operator has these undefined `functions`. Without it, the source would be `alone`."""
    reading = exchange(_written(read.tree), read.variable)
    generator = context_of(definitions, read.variable).generator
    with named(source):
        if read.tree.has("D"):
            raise InputError("it is a function, so it cannot have D in it")
        for call in (n for n in read.tree.walk() if n.kind == "call" and undefined_function(n)):
            if call.value not in (*functions, generator):
                raise InputError(
                    f'{call.value} needs its formula, as in ", {call.value}({read.variable}) = …"'
                )
        inside, outside = _factors(read.tree)
        trees = (wrap("product", _ONE, *inside), wrap("sum", _ZERO, *map(_slope, outside)))
        amplitude, rate = (
            evaluated(replace(read, tree=tree), definitions, jets=limits.ORDER) for tree in trees
        )
        if not amplitude.operator:
            raise InputError("it is zero")
    is_whole = alone is not None and alone.signature() == read.tree.signature()
    text = name_of_seed(source) if is_whole else reading
    if not rate.operator and amplitude.operator.symbol.is_constant():
        constants = sorted({n.value for n in read.tree.walk() if n.kind == "name"} - RESERVED)
        note = f"the seed {text[:80]} does not depend on {read.variable}"
        advice = f", as {', '.join(constants)} is read as constant; write *, or give --variable"
        rate = replace(rate, notes=(*rate.notes, note + advice * bool(constants)))
    others = tuple(_written(node, 1).replace("^", "**") for node in outside)
    return Seed(text, reading, amplitude, rate, others)


def source_of(seed: object) -> object:
    return str(seed) if isinstance(seed, str) or type(seed) is int else [seed]


@contextmanager
def named(seed: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"the seed {name_of_seed(seed)[:80]}: {error}") from None


@contextmanager
def as_read(readings: Sequence[str], variable: str) -> Iterator[None]:
    """A seed that is no eigenfunction has often been misread."""
    try:
        yield
    except BadSeed as error:
        reading = readings[error.seed][:200]
        raise InputError(f"{error}; it was read as {reading}, in the variable {variable}") from None


def name_of_seed(seed: object) -> str:
    return str(seed).strip()


def _written(node: Node, context: int = 0) -> str:
    """Plain text for any tree. The kinds are listed from the loosest binding to the tightest."""
    strength = {"sum": 0, "negative": 0, "product": 1, "inverse": 1, "power": 2}.get(node.kind, 3)
    children = node.children
    match node.kind:
        case "sum":
            text = " + ".join(map(_written, children)).replace("+ -", "- ")
        case "negative":
            text = "-" + _written(children[0], 1)
        case "product":
            text = "*".join(_written(child, 1) for child in children).replace("*1/", "/")
        case "inverse":
            text = "1/" + _written(children[0], 2)
        case "power":
            text = "^".join(_written(child, 3) for child in children)
        case "call" if node.value == "prime":
            text = _written(children[0]).replace("(", "'(", 1)
        case "call":
            text = f"{node.value}({', '.join(map(_written, children))})"
        case _:
            text = node.value
    return text if strength >= context else f"({text})"


def _factors(node: Node) -> tuple[list[Node], list[Node]]:
    """Those that are kept as values, and the exponentials, powers and divisors."""
    children = node.children
    if not node.has("x"):
        return [node] * (node.kind == "number" and node.value == "0"), []
    if node.kind in ("negative", "product") or (node.kind == "sum" and not children[1:]):
        parts = list(map(_factors, children))
    elif node.kind == "sum" and (factor := _common_factor(node)):
        rest = node._replace(children=tuple(_without(term, factor) for term in children))
        parts = [_factors(factor), _factors(rest)]
    elif node.kind in ("power", "inverse") or node.is_call("exp", "sqrt"):
        return [], [node]
    else:
        return [node], []
    return [f for inside, _ in parts for f in inside], [f for _, outside in parts for f in outside]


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
