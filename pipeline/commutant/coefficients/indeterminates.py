"""Undefined functions such as u(x), whose derivatives are independent generators.

A field holds finitely many of them. Its maker says how many derivatives will be taken.
"""

from collections.abc import Iterable

from commutant.coefficients.evaluation import order_of
from commutant.coefficients.tower import Tower
from commutant.formulas.tree import Node


def adjoin_indeterminates(tower: Tower, names: Iterable[str], depth: int) -> None:
    for name in sorted(names, reverse=True):
        jets = [f"{name}(x)", *(f"diff({name}(x), x, {k})" for k in range(1, depth + 1))]
        tower.adjoin(jets[::-1], tower.field.generator("x"))
        tower.derive({jets[k]: tower.field.generator(jets[k + 1]) for k in range(depth)})


def depth_of(tree: Node) -> int:
    """The most derivatives that the text takes of one thing, but for compositions."""
    own = order_of(tree) if tree.kind == "call" and tree.value == "diff" else 0
    return own + max(map(depth_of, tree.children), default=0)
