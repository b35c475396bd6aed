"""The eigenvalue in Lψ = λ·w·ψ."""

import re
from collections.abc import Iterator, Sequence

from commutant.formulas.parser import wrap
from commutant.formulas.tree import Node
from commutant.reading.conventions import factors_of
from commutant.reading.equations import depends_on_x, mentions

_USUAL = re.compile(r"(?:lamda|Lambda|E)(?:_?\d+|_[a-z])?")
_POSSIBLE = re.compile(r"mu|z|k|omega|(?:var)?epsilon")


def without_eigenvalue(
    sides: Sequence[Node], unknown: str, *, always: bool
) -> tuple[Node | None, Sequence[Node]]:
    """The weight w that the equation is to be divided by, if any, and the sides that count.

    Where one side is an operator in brackets on the unknown, that is L, and λ is left out.
    It is so `always` where L goes on into a Lax pair, to which a constant term is not indifferent.
    """
    for side, other in (sides, sides[::-1]) if len(sides) == 2 else ():
        if not (found := _eigenvalue(side, other, unknown)):
            continue
        name, weight = found
        is_written_out = other.has("D") and not any(
            n.is_call("diff") and mentions(n, unknown) for n in other.walk()
        )
        counted = [other] if always or (is_written_out and _is_one_term(other)) else sides
        if weight and _USUAL.fullmatch(name):
            return wrap("product", *weight), counted
        if not weight and (_USUAL.fullmatch(name) or _POSSIBLE.fullmatch(name)):
            return None, counted
    return None, sides


def _is_one_term(node: Node) -> bool:
    return _is_one_term(node.children[0]) if node.kind == "negative" else node.kind == "product"


def _eigenvalue(side: Node, other: Node, unknown: str) -> tuple[str, list[Node]] | None:
    """The name and the factors of the weight, if the side is such a product with the unknown."""
    factors = list(factors_of(side))
    rest = [factor for factor in factors if factor.value != unknown]
    if len(rest) != len(factors) - 1 or side.has("D") or any(mentions(f, unknown) for f in rest):
        return None
    for factor in rest:
        base = factor.children[0] if factor.kind == "power" else factor
        is_alone = sum(n.is_name(base.value) for tree in (side, other) for n in tree.walk()) == 1
        if (
            base.kind == "name"
            and is_alone
            and (_USUAL.fullmatch(base.value) or _POSSIBLE.fullmatch(base.value))
        ):
            return base.value, [f for f in rest if depends_on_x(f)]
    return None


def weighted(sides: Sequence[Node], unknown: str) -> Iterator[str]:
    """The notes on names that may be an eigenvalue with a weight, but are read as constants."""
    names = [node.value for side in sides for node in side.walk() if node.kind == "name"]
    found = [
        name
        for a, b in zip(sides, sides[::-1], strict=True)
        if (e := _eigenvalue(a, b, unknown)) and e[1]
        for name in e[:1]
    ]
    for product in (node for side in sides for node in side.walk() if node.kind == "product"):
        factors = [factor for factor in factors_of(product) if not mentions(factor, unknown)]
        if any(map(depends_on_x, factors)):
            found += [
                f.value for f in factors if _USUAL.fullmatch(f.value) and names.count(f.value) == 1
            ]
    for name in dict.fromkeys(found):
        yield f"{name} is read as a constant; if it is the eigenvalue, divide by its weight"
