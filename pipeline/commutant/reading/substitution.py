"""Giving values to the names in an operator.

A value changes the generators, as k = 0 does in exp(k*x), so no map between fields does this. The
values go into the tree of the operator, which is then evaluated in a field of its own.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from commutant import limits
from commutant.coefficients.extension import Extension, read_extension
from commutant.coefficients.field import Symbols
from commutant.coefficients.joins import field_of, shared_definitions, shared_symbols
from commutant.coefficients.occurrences import undefined_function
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.formulas.definitions import BESIDE_HALF_PERIODS, INVARIANTS_BY_ROOTS, Definitions
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.names import RESERVED, exchange
from commutant.formulas.parser import parse, parse_once, wrap
from commutant.formulas.tree import Node
from commutant.operators.ring import Operator
from commutant.reading.inputs import Input, context_of, evaluated
from commutant.reading.trees import OperatorTree, tokens_of
from commutant.reading.where import tower_of


def substituted(
    operator: OperatorText,
    values: Mapping[Any, Any],
    read: Callable[[Any], Operator],
    variable: str,
    symbols: Symbols,
) -> Input:
    """The operator with values for its free constants and undefined functions, all at once.

    A key that the operator does not depend on changes nothing. Any other is used, or refused.
    `read` gives a value as an operator.
    """
    change = _Substitution(operator, variable)
    keys = [(_tree_of_key(key, variable, symbols), value) for key, value in values.items()]
    given = [(key, read(value)) for key, value in keys if change.takes(key)]
    texts = [change.add(key, value) for key, value in given]
    symbols = shared_symbols([symbols, *(field_of(value.symbol).symbols for _, value in given)])
    old = shared_definitions(text.definitions for text in (operator, *texts))

    tree, invariants = change(change.tree), old.invariants
    curve = [parse_once(text) for text in invariants or ()]
    new_curve = list(map(change, curve))
    if new_curve != curve:
        tree, invariants = _on_curve(tree, new_curve), None
    own = read_extension(old.extension) if old.extension else None
    extension = Extension(own.name, change(own.relation)) if own else None
    where = tower_of(change(parse_once(polynomial)) for _, polynomial in old.tower)

    found = OperatorTree(tree, variable, symbols=symbols, numbers=old.numbers)
    definitions = Definitions(invariants=invariants, where=where)
    return evaluated(found, definitions, extension, jets=limits.ORDER)


def _tree_of_key(key: object, variable: str, symbols: Symbols) -> Node:
    """A name, or a call such as u(x), in our spelling."""
    spelled = "".join(token.gap + token.value for token in tokens_of(str(key), [])).strip()
    is_name = spelled.isidentifier() and spelled not in FUNCTIONS
    if is_name or spelled.endswith(")"):
        tree = parse(exchange(spelled, variable))
        is_euler = spelled == "E" and getattr(key, "is_number", False) and symbols.get("E") != key
        is_function = tree.kind == "call" and undefined_function(tree)
        if (is_name or is_function) and not is_euler and tree.value not in RESERVED:
            return tree
    raise InputError(f"{str(key)[:40]} is no free constant or undefined function")


def _on_curve(tree: Node, invariants: Sequence[Node]) -> Node:
    """The tree with these invariants in each ℘."""
    return tree.mapped(
        lambda n: n.like("call", "wp", n.children[0], *invariants) if n.is_call("wp") else n
    )


class _Substitution:
    """A map of trees, which is given its values one by one."""

    def __init__(self, operator: OperatorText, variable: str) -> None:
        self._operator, self._variable = operator, variable
        self._generator = context_of(operator.definitions, variable).generator
        self.tree = operator.tree()
        self._functions = {
            node.value: text
            for node in self.tree.walk()
            if node.kind == "call" and (text := undefined_function(node))
        }
        self._values: dict[tuple[str, str], Node] = {}

    def takes(self, key: Node) -> bool:
        """Not a function that the operator lacks, whose value may be on another curve."""
        self._require_free(key)
        return key.kind == "name" or key.value in self._functions

    def add(self, key: Node, value: Operator) -> OperatorText:
        """Let the key stand for the value. The text that this gives has the value's definitions."""
        if (variable := field_of(value.symbol).variable) != self._variable:
            raise InputError(f"the operator is in {variable}, not in {self._variable}")
        name, text = key.value, OperatorText.of(value)
        tree = parse_once(text.coefficients[0])
        if value.order > 0:
            raise InputError("a value cannot have D in it")
        if name in self._functions:
            # As a sum, a constant value may stand under diff.
            self._values["call", name] = wrap("sum", tree, parse_once("0"))
        elif value.symbol.is_constant():
            self._values["name", name] = tree
        else:
            raise self._error(f"{name} is a constant, and {text.coefficients[0][:40]} is not")
        return text

    def _require_free(self, key: Node) -> None:
        name, definitions = key.value, self._operator.definitions
        if name == self._generator or name in dict(definitions.tower):
            raise self._error(f"{name} is no free constant or undefined function")
        if name in BESIDE_HALF_PERIODS and definitions.invariants == INVARIANTS_BY_ROOTS:
            raise self._error(f"{name} is {BESIDE_HALF_PERIODS[name]} here; give e1 and e2")
        for short, meaning in definitions.meanings:
            if parse_once(meaning).has(name) and name not in self._operator.constants():
                raise self._error(
                    f"{name} stands only in {short} = {meaning}; give {short} a value"
                )
        if key.kind == "call" and self.tree.has(name):
            raise self._error(f"{name} is a constant here, not a function")
        function = self._functions.get(name)
        if key.kind == "call" and function and function != undefined_function(key):
            raise self._error(f"the function here is {function.text}")

    def __call__(self, node: Node) -> Node:
        if (node.kind, node.value) in self._values:
            return self._values[node.kind, node.value]
        new = node._replace(children=tuple(map(self, node.children)))
        if node.kind == "call" and node.value in self._functions and not undefined_function(new):
            function = self._functions[node.value]
            raise self._error(f"the arguments of {function} must stay names; give it a value first")
        return new

    def _error(self, message: str) -> InputError:
        return InputError(exchange(message, self._variable))
