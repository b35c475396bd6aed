"""An operator at a point of a family, read in a field that other points share."""

from dataclasses import replace
from functools import lru_cache

from commutant.coefficients.field import DifferentialField
from commutant.coefficients.occurrences import is_root
from commutant.formulas.definitions import Definitions
from commutant.formulas.parser import parse_once
from commutant.operators.ring import Operator


def read_at_point(
    coefficients: tuple[str, ...], definitions: Definitions
) -> tuple[Operator, DifferentialField] | None:
    """None if the value of a parameter is not rational in the generators.

    A field is built on some names, such as g2 or a wave number. The other names are parameters, and
    such values of them change no generator. So the field is built once, with each of them as 0.
    """
    # For a point of elliptic (7, 10) this takes 0.6 ms, and a field of its own 1.9 ms.
    family = _field(coefficients, replace(definitions, values=(), algebraic=None))
    parameters = set(family.constant_names) - family.fixed
    trees = {name: parse_once(text) for name, text in definitions.values if text != name}
    nodes = [node for tree in trees.values() for node in tree.walk()]
    if any(node.kind == "call" or is_root(node) for node in nodes):
        return None
    zeros = {name: "0" for name in trees if name in parameters}
    field = _field(coefficients, definitions.at(dict(definitions.values) | zeros))
    if not {node.value for node in nodes if node.kind == "name"} <= field.names.keys() - zeros:
        return None
    values = {name: field.element(trees[name]) for name in zeros}
    elements = [field.element(parse_once(text), values) for text in coefficients]
    return Operator.from_coefficients(elements), field


@lru_cache(maxsize=32)
def _field(coefficients: tuple[str, ...], definitions: Definitions) -> DifferentialField:
    return DifferentialField(map(parse_once, dict.fromkeys(coefficients)), definitions)
