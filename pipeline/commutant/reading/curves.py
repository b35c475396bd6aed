"""A curve as polynomials in z, or as one equation in λ and μ."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from commutant import limits
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.guard import require_value
from commutant.errors import InputError
from commutant.formulas.definitions import Definitions
from commutant.formulas.names import replaced
from commutant.formulas.tree import Node
from commutant.reading.inputs import within_the_stack
from commutant.reading.trees import typed_relation
from commutant.reading.where import Where, read_where

COORDINATES = ("lamda", "mu")
_WHAT = 'give polynomials in z, as "z^2" "z^3 - z", or one equation in lambda and mu'


@dataclass(frozen=True)
class CurveText:
    """One of the first two is empty. All is canonical text."""

    polynomials: tuple[str, ...]
    equation: str | None
    definitions: Definitions


def read_curve(sources: Sequence[object], where: Where) -> CurveText:
    """
    >>> read_curve(["μ^2 = λ^3"], None).equation
    '-lamda**3 + mu**2'
    """
    if not 1 <= len(sources) <= limits.NAMES:
        raise InputError(_WHAT)
    definitions = Definitions(where=read_where(where))
    trees = list(map(tree_of, sources))
    if not any(tree.has("z") for tree in trees):
        if trees[1:] or not all(map(trees[0].has, COORDINATES)):
            raise InputError(_WHAT)
        (equation,) = polynomials_in(COORDINATES, trees, definitions, is_moving=True)
        return CurveText((), equation, definitions)
    if any("=" in _text(source) for source in sources):
        raise InputError(_WHAT)
    return CurveText(polynomials_in(("z",), trees, definitions, is_moving=True), None, definitions)


def _text(source: object) -> str:
    """SymPy's objects are read as they print. The curve of a centralizer is in L and G1."""
    if hasattr(source, "lhs") and hasattr(source, "rhs"):
        return _text(f"{source.lhs} = {source.rhs}")
    text = str(source.as_expr() if hasattr(source, "as_expr") else source)
    is_printed = {"L", "G1"} <= set(re.findall(r"\w+", text))
    return replaced(text, {"L": "lamda", "G1": "mu"}) if is_printed else text


@within_the_stack()
def tree_of(source: object) -> Node:
    tree = typed_relation(_text(source), "x")
    for node in tree.walk():
        if node.kind == "name" and node.value in ("x", "D", "L"):
            raise node.place.error(f"{node.value} belongs to the operator; {_WHAT}")
    return tree


def polynomials_in(
    names: Sequence[str], trees: Sequence[Node], definitions: Definitions, *, is_moving: bool
) -> tuple[str, ...]:
    """With `is_moving`, the first must have each of the names."""
    field = DifferentialField(trees, definitions, typed=True, eigenvalues=names)
    if not set(names).isdisjoint({*field.inner, *field.fixed}):
        raise InputError(f"this is no polynomial in {' and '.join(names)}")
    if field.curve or field.invariants:
        raise InputError("put a name in the place of the elliptic function")
    values = list(map(field.element, trees))
    for tree, value in zip(trees, values, strict=True):
        require_value(tree, value)
        if not field(value.denominator).names().isdisjoint(names):
            raise tree.place.error(f"this is no polynomial in {' and '.join(names)}")
        if max(value.numerator.degrees()[field.index(name)] for name in names) > limits.ORDER:
            raise tree.place.error(f"the degree is above the limit of {limits.ORDER}")
    if is_moving and not values[0].names().issuperset(names):
        raise trees[0].place.error(f"this must have {' and '.join(names)} in it")
    return tuple(map(field.print, values))


def symbols_of(sources: Sequence[object]) -> dict[str, Any]:
    return {str(s): s for source in sources for s in getattr(source, "free_symbols", ())}
