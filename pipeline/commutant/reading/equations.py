"""A linear homogeneous equation, as the operator that it applies to its unknown."""

import itertools
import re
from collections.abc import Collection, Iterable

from commutant.coefficients.evaluation import order_of
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.names import RESERVED
from commutant.formulas.parser import wrap
from commutant.formulas.tree import Node
from commutant.reading.unsupported import DIFFERENCE, PARTIAL

_USUAL = ("y", "psi", "Psi", "phi", "varphi", "Phi", "f", "u", "w", "z")

_OPERANDS = re.compile(r"y|(?:psi|Psi|phi|varphi|Phi)(?:_\w+|\d+)?")
"""Names that are the unknown when each term ends in them, with no equation or label to say so."""


def with_indices(tree: Node, generator: str | None) -> Node:
    """z[3] and z_3 as derivatives, if the text has no other; else a[3] as the name a_3."""
    has_derivation = tree.has("D") or bool(_differentiated(tree, generator))
    indexed = {node.value for node in tree.walk() if _index(node) is not None}
    jets = {
        m[1] for n in tree.walk() if n.kind == "name" and (m := re.fullmatch(r"(z)_\d+", n.value))
    }
    candidates = [name for name in ("z", "y") if name in indexed | jets] or sorted(indexed)[
        : len(indexed) == 1
    ]
    unknown = None if has_derivation else next(iter(candidates), None)

    def rewritten(node: Node) -> Node:
        if (index := _index(node)) is not None:
            node = node.like(
                "name", {"g_2": "g2", "g_3": "g3"}.get(name := f"{node.value}_{index}", name)
            )
        stem, _, suffix = node.value.rpartition("_") if node.kind == "name" else ("", "", "")
        if stem == unknown and suffix.isdecimal():
            order = node.like("number", suffix)
            function = node.like("name", stem)
            return (
                function
                if not suffix.strip("0")
                else node.like("call", "diff", function, node.like("name", "x"), order)
            )
        return node._replace(children=tuple(map(rewritten, node.children)))

    return rewritten(tree) if indexed or jets else tree


def _index(node: Node) -> str | None:
    """The 3 of a[3]."""
    is_indexed = node.kind == "call" and node.value not in FUNCTIONS and len(node.children) == 1
    if is_indexed and (index := node.children[0]).kind == "number" and index.value.isdecimal():
        return index.value if node.place.text[: index.place.offset].rstrip().endswith("[") else None
    return None


def _differentiated(tree: Node, generator: str | None) -> list[Node]:
    """The names that have no meaning, yet are differentiated."""
    found: dict[str, Node] = {}
    for node in tree.walk():
        if node.kind == "call" and node.value in ("diff", "prime"):
            function = node.children[0]
            is_named = function.kind in ("name", "call")
            if is_named and function.value not in (*FUNCTIONS, *RESERVED, "prime", generator):
                found.setdefault(function.value, function)
    return list(found.values())


def unknown_of(
    tree: Node, generator: str | None, labelled: Collection[str], *, is_equation: bool
) -> str | None:
    """The function that the text is an equation for, if it is one. A label may name some."""
    found = _differentiated(tree, generator)
    last = _last_in_each_term(tree) - {generator}
    is_plain = is_equation or {function.value for function in found} <= last
    for name in sorted(last) if tree.has("D") and is_plain else ():
        is_likely = is_usual(name) or (name == "f" and "*" not in tree.place.text)
        if is_equation or name in labelled or is_likely:
            return name
    if tree.has("D") and not is_equation:
        ends = [term.children[-1] for term in tree.walk() if term.kind == "product"]
        applied = [
            n.value for n in ends if n.kind == "call" and n.value in _USUAL and n.value != generator
        ]
        applied += [function.value for function in found]
        terms = tree.children if tree.kind == "sum" else [tree]
        found_in_all = (name for name in applied if all(mentions(term, name) for term in terms))
        return next((name for name in found_in_all if not _is_coefficient(name, terms)), None)
    if len(found) > 1:
        raise found[1].place.error(
            f"both {found[0].value} and {found[1].value} are unknown functions; "
            "only one scalar equation with known coefficients is supported"
        )
    if found:
        return found[0].value
    if not is_equation and not any(node.value == "diff" for node in tree.walk()):
        return None
    names = {node.value for node in tree.walk() if node.kind == "call" or is_equation} - {generator}
    return next((name for name in _USUAL if name in names), None)


def linear_names(node: Node) -> set[str]:
    """The names in which a formula is linear and homogeneous, with no D to their right."""
    if node.kind == "name" or (node.kind == "call" and node.value not in (*FUNCTIONS, "prime")):
        return {node.value} - RESERVED
    if node.kind == "sum":
        terms = [linear_names(child) for child in node.children if not _is_zero(child)]
        return set.intersection(*terms) if terms else set()
    if node.kind == "negative" or node.is_call("diff"):
        return linear_names(node.children[0])
    factors = node.children if node.kind == "product" else ()
    return {
        name
        for index, factor in enumerate(factors)
        if not any(other.has("D") for other in factors[index + 1 :])
        for name in linear_names(factor)
        if sum(mentions(other, name) for other in factors) == 1
    }


def likeliest(names: Iterable[str]) -> str | None:
    """The one that papers use most often for an operand."""
    places = {name: place for place, name in enumerate(_USUAL)}
    return min(names, key=lambda n: (not is_usual(n), places.get(n, len(places)), n), default=None)


def is_usual(operand: str) -> bool:
    return bool(_OPERANDS.fullmatch(operand))


def _last_in_each_term(node: Node) -> set[str]:
    """The name that each term ends in, if there is one: the ψ of (∂² + u)ψ − λψ/x."""
    if node.kind == "name" or (node.kind == "call" and node.value not in (*FUNCTIONS, "prime")):
        return {node.value} - RESERVED
    if node.kind == "sum":
        terms = [_last_in_each_term(child) for child in node.children if not _is_zero(child)]
        return set.intersection(*terms) if terms else set()
    if node.kind in ("product", "negative") or node.is_call("diff"):
        above = [child for child in node.children if child.kind != "inverse"]
        return _last_in_each_term(above[0 if node.is_call("diff") else -1]) if above else set()
    return set()


def _is_coefficient(name: str, terms: Iterable[Node]) -> bool:
    """Whether it stands in front of D, where no unknown can."""
    pairs = (
        pair
        for term in terms
        for pair in itertools.combinations(term.children, 2)
        if term.kind == "product"
    )
    return any(mentions(a, name) and b.has("D") for a, b in pairs)


def as_operator(node: Node, unknown: str) -> Node:
    """The tree of the operator, in which the unknown has become 1."""
    if node.value == unknown and node.kind in ("name", "call"):
        _require_function_of_x(node)
        return node.like("number", "1")
    inside = [index for index, child in enumerate(node.children) if mentions(child, unknown)]
    if node.kind in ("sum", "negative"):
        terms = [child for child in node.children if not _is_zero(child)]
        for term in terms:
            if not mentions(term, unknown):
                raise term.place.error(
                    f"the equation is not homogeneous: this term has no {unknown}"
                )
        return node._replace(children=tuple(as_operator(term, unknown) for term in terms))
    if node.kind == "product" and len(inside) == 1:
        return _product_as_operator(node, inside[0], unknown)
    if node.value == "diff" and inside == [0]:
        derivation = wrap("power", node.like("name", "D"), node.like("number", str(order_of(node))))
        return node.like("product", "∘", derivation, as_operator(node.children[0], unknown))
    if node.value == "prime":
        return as_operator(node.children[0], unknown)  # It is refused for its argument.
    raise node.place.error(f"the equation is not linear in {unknown}")


def _require_function_of_x(unknown: Node) -> None:
    if unknown.kind == "name" or [child.is_name("x") for child in unknown.children] == [True]:
        return
    if sum(child.kind == "name" for child in unknown.children) > 1:
        raise unknown.place.error(f"there are two variables: {PARTIAL}")
    raise unknown.place.error(
        f"the unknown {unknown.value} must be a function of the variable alone: {DIFFERENCE}"
    )


def _product_as_operator(product: Node, index: int, unknown: str) -> Node:
    """The factor at this index has the unknown. Those to its right are coefficients too."""
    left, right = product.children[:index], product.children[index + 1 :]
    if any(factor.has("D") for factor in right):
        raise product.place.error(f"a derivation stands to the right of {unknown}")
    if any(factor.has("D") for factor in left) and any(map(depends_on_x, right)):
        raise right[0].place.error("is this differentiated too? Use brackets, or put it in front")
    inner = as_operator(product.children[index], unknown)
    return product.like("product", "∘", *right, *left, inner)


def depends_on_x(node: Node, generator: str | None = None) -> bool:
    return any(part.is_name("x") or part.is_name(generator or "x") for part in node.walk())


def mentions(node: Node, unknown: str) -> bool:
    return any(part.value == unknown and part.kind in ("name", "call") for part in node.walk())


def _is_zero(node: Node) -> bool:
    return (
        _is_zero(node.children[0])
        if node.kind == "negative"
        else node.kind == "number" and not node.value.strip("0.")
    )
