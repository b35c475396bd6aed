"""Defined names, sums and products, written out."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from commutant import limits
from commutant.coefficients.evaluation import rational_value
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.parser import Defined, parse, parse_tokens, wrap
from commutant.formulas.tokens import Token
from commutant.formulas.tree import Node
from commutant.reading.brackets import Brackets
from commutant.reading.roles import Role, Roles
from commutant.reading.statements import Definition, Statements, sides

Bindings = Mapping[str, Node]
"""The values of the parameters and indices that are in force."""
_SIMPLE_INDEX = re.compile(r"(?:[-+]?(?:\d*[A-Za-z]|\d+)(?=[-+]|$))+")


class Formula(NamedTuple):
    """What a name is defined as. `head` is that name, in its place."""

    head: Node
    parameters: Sequence[str]
    body: Node


def written_out(document: Sequence[Statements], roles: Sequence[Roles]) -> list[list[Node]]:
    """The trees of each formula's sides, with no defined name, sum or product left in them.

    A definition that nothing uses is refused, since its name may be misspelt.
    """
    used, found = set[str](), []
    for statements, own in zip(document, roles, strict=True):
        definitions = _visible(statements, document, own)
        found.append(_sides(statements.formula, definitions, own, used))
    for name in (d.name for each in document for d in each.definitions if d.name.value not in used):
        raise name.place.error(
            f"{roles[0].shown(name.value)} is defined, but the operator does not use it"
        )
    return found


def _visible(own: Statements, document: Sequence[Statements], roles: Roles) -> list[Definition]:
    """Those of all the texts. Of two that differ, each holds in its own text, with a note."""
    found = {d.name.value: d for d in own.definitions}
    borrowed = []
    for other in (d for each in document if each is not own for d in each.definitions):
        first = found.setdefault(other.name.value, other)
        if first is other:
            borrowed.append(other)
        elif [t.value for t in first.body] != [t.value for t in other.body]:
            roles.notes.append(
                f"{roles.shown(other.name.value)} is defined twice, and each holds in its own text"
            )
    return [*own.definitions, *borrowed]


def _sides(
    formula: list[Token], definitions: Sequence[Definition], roles: Roles, used: set[str]
) -> list[Node]:
    functions = {each.name.value for each in definitions if each.parameters}
    moving = functions | _using("x", definitions)
    defined = Defined(functions, {each.name.value for each in definitions} - functions, moving)
    trees = [parse_tokens(side, defined) for side in sides(formula)]
    bare = {*moving - _using("D", definitions), *filter(None, [roles.generator])}
    brackets = Brackets(trees, bare, roles.notes)
    trees = list(map(brackets.resolved, trees))
    formulas = []
    for name, parameters, body in definitions:
        own = [token.value for token in parameters]
        tree = parse_tokens(body, defined._replace(moving={*moving, *own[:1]}))
        formulas.append(
            Formula(Node("name", name.value, (), name.place), own, brackets.resolved(tree))
        )
    has_range = any(token.kind in ("∑", "∏") for token in formula)
    return _Expansion(formulas, roles, used).of(trees) if formulas or has_range else trees


def _using(name: str, definitions: Sequence[Definition]) -> set[str]:
    """The defined names that have this name in them, or one of each other."""
    found = {name}
    for _ in definitions:
        found |= {d.name.value for d in definitions if any(t.value in found for t in d.body)}
    return found - {name}


class _Expansion:
    def __init__(self, formulas: Sequence[Formula], roles: Roles, used: set[str]) -> None:
        self._formulas, self._roles = dict[str, Formula](), roles
        self._used = used
        self._room = limits.CHARACTERS
        for formula in formulas:
            name, place = formula.head.value, formula.head.place
            if name in ("x", "I"):
                role = "the variable" if name == "x" else "the imaginary unit"
                raise place.error(f"{roles.shown(name)} is {role}, and cannot be defined")
            roles.claim(name, Role.DEFINED, place)
            if (first := self._formulas.setdefault(name, formula)) is not formula:
                at = first.head.place.position
                raise place.error(f"{roles.shown(name)} is defined at {at}, and again here")

    def of(self, trees: Sequence[Node]) -> list[Node]:
        return [self._expand(tree, {}, 0) for tree in trees]

    def _expand(self, node: Node, bound: Bindings, depth: int) -> Node:
        self._room -= 1
        if depth > 2 * limits.NESTING or self._room < 0:
            raise node.place.error("written out, this is too large, nested too deep or circular")
        if node.is_call("∑", "∏"):
            return self._range(node, bound, depth + 1)
        if node.kind == "name" and node.value in bound:
            self._room -= sum(1 for _ in bound[node.value].walk())
            return bound[node.value]
        if node.is_call("wp") and not node.children[1:] and self._formulas.keys() & {"g2", "g3"}:
            invariants = (node.like("name", name) for name in ("g2", "g3"))
            node = node._replace(children=(*node.children, *invariants))
        if node.is_call("prime") and (derivative := self._prime(node, bound, depth + 1)):
            return derivative
        children = tuple(self._expand(child, bound, depth + 1) for child in node.children)
        node = node._replace(children=children)
        if node.kind in ("name", "call") and node.value not in FUNCTIONS:
            return self._named(self._indexed(node, bound), depth + 1)
        return node

    def _named(self, node: Node, depth: int) -> Node:
        """The value of a defined name, or of its derivative u_xx. Any other node stays."""
        name, letters = node.value, ""
        if name not in self._formulas:
            name, letters = self._roles.derivative(name) or ("", "")
        if name not in self._formulas or not set(letters) <= {self._roles.variable}:
            return node
        self._used.add(name)
        formula = self._formulas[name]
        if node.children and len(node.children) != max(len(formula.parameters), 1):
            raise node.place.error(f"{name} has the wrong number of arguments")
        bound = dict(zip(formula.parameters or ["x"], node.children, strict=False))
        is_moved = any(not value.is_name(name) for name, value in bound.items() if name == "x")
        has_derivative = any(n.is_name("D") or n.is_call("diff") for n in formula.body.walk())
        if is_moved and (letters or has_derivative):
            raise node.place.error(
                f"{name} has a derivative, so it can be taken only at the variable"
            )
        value = self._expand(formula.body, bound, depth)
        return (
            node.like("call", "diff", value, *[node.like("name", "x")] * len(letters))
            if letters
            else value
        )

    def _prime(self, node: Node, bound: Bindings, depth: int) -> Node | None:
        """u′(A) is the derivative of u(A) over that of A."""
        call = node
        while call.is_call("prime"):
            call = call.children[0]
        if call.value not in self._formulas:
            return None
        inner = (self._expand(part, bound, depth) for part in (node.children[0], call.children[0]))
        above, below = (node.like("call", "diff", part, node.like("name", "x")) for part in inner)
        return node.like("product", "", wrap("inverse", below), above)

    def _range(self, node: Node, bound: Bindings, depth: int) -> Node:
        index, *bounds, term = node.children
        if index.kind != "name" or index.value in bound:
            raise index.place.error("the index of a sum or a product must be a new name")
        self._roles.claim(index.value, Role.INDEX, index.place)
        first, last = (self._whole(part, bound, depth) for part in bounds)
        if last - first >= limits.NAMES:
            raise node.place.error(f"a sum or a product has at most {limits.NAMES} terms")
        after: Sequence[Node] = ()
        if node.value == "∏" and term.kind == "product":
            term, after = self._scope(term, index.value)
        numbers = (_number(index, k) for k in range(first, last + 1))
        terms = [self._expand(term, {**bound, index.value: k}, depth) for k in numbers]
        if node.value == "∑":
            return node.like("sum", "", *terms) if terms else _number(node, 0)
        rest = (self._expand(factor, bound, depth) for factor in after)
        return node.like("product", "∘", *(terms or [_number(node, 1)]), *rest)

    def _scope(self, term: Node, index: str) -> tuple[Node, Sequence[Node]]:
        """∏ ends with the last factor that has its index, and with what divides that."""
        factors, pattern = (
            term.children,
            re.compile(rf"{re.escape(index)}|.*_.*(?<![A-Za-z]){re.escape(index)}\b.*"),
        )
        has_index = [any(pattern.fullmatch(n.value) for n in f.walk()) for f in factors]
        end = len(factors) - has_index[::-1].index(True) if any(has_index) else len(factors)
        while end < len(factors) and factors[end].kind == "inverse":
            end += 1
        if any(factor.has("x") and not factor.has("D") for factor in factors[end:]):
            self._roles.notes.append(
                f"the product ends with the last factor that has {index}; use brackets for more"
            )
        return term._replace(children=factors[:end]), factors[end:]

    def _whole(self, node: Node, bound: Bindings, depth: int) -> int:
        value = rational_value(self._expand(node, bound, depth))
        if value is None or value.q != 1 or abs(value) > limits.CHARACTERS:
            raise node.place.error('this must be a whole number; define its names, as in ", N = 3"')
        return int(value)

    def _indexed(self, node: Node, bound: Bindings) -> Node:
        """a_j, a_{2j+1} and a[j], with the value of j."""
        if node.place.starts(r"\w+\[") and len(node.children) == 1 and bound:
            value = rational_value(node.children[0])
            if value is not None and value.q == 1 and value >= 0:
                return node.like("name", f"{node.value}_{value}")
        stem, *indices = node.value.split("_")
        changed = [self._index(text, node, bound) for text in indices]
        if changed == indices:
            return node
        name = "_".join([stem, *changed])
        return node._replace(value={"g_2": "g2", "g_3": "g3"}.get(name, name))

    def _index(self, text: str, node: Node, bound: Bindings) -> str:
        indices = bound.keys() - {"x"}
        if text in indices and rational_value(bound[text]) is not None:
            tree = bound[text]
        elif indices & set(text) and _SIMPLE_INDEX.fullmatch(text) and len(text) < limits.NESTING:
            tree = parse(text).mapped(lambda part: part._replace(place=node.place))
        else:
            return text
        value = rational_value(self._expand(tree, bound, 0))
        return text if value is None else str(value)


def _number(node: Node, value: int) -> Node:
    size = node.like("number", str(abs(value)))
    return wrap("negative", size) if value < 0 else size
