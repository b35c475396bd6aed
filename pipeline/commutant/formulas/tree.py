"""The tree of a formula, and errors that point into its text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from commutant.errors import InputError

Kind = Literal["number", "name", "call", "sum", "product", "negative", "inverse", "power", "list"]
COMMUTING = "·"
"""The value of a product or a power in which D commutes with everything, as in SymPy."""


BRACKET, AT_X = "(…)", "(x)"
"""The calls that hold a bracket with no sign before it, until its role is known."""


class Place(NamedTuple):
    text: str
    offset: int

    @property
    def position(self) -> str:
        column = self.offset - self.text.rfind("\n", 0, self.offset)
        line = self.text.count("\n", 0, self.offset) + 1
        return f"line {line}, column {column}" if "\n" in self.text.strip() else f"column {column}"

    def starts(self, pattern: str) -> bool:
        """Whether the text here matches. That tells spellings apart which have the same tree."""
        return bool(re.compile(pattern).match(self.text, self.offset))

    def error(self, message: str) -> InputError:
        """The message, over the nearby text and a caret. A tree from SymPy has no text."""
        if not self.text:
            return InputError(message)
        start = self.text.rfind("\n", 0, self.offset) + 1
        line, column = self.text[start:].partition("\n")[0], self.offset - start
        left = max(column - 40, 0)
        shown = "".join(c if c.isprintable() else " " for c in line[left : column + 30])
        return InputError(f"{message} ({self.position})\n  {shown}\n  {' ' * (column - left)}^")


class Node(NamedTuple):
    """`value` is the digits of a number, or the name of a constant or a function."""

    kind: Kind
    value: str
    children: tuple[Node, ...]
    place: Place

    def walk(self) -> Iterator[Node]:
        stack = [self]
        while stack:
            yield (node := stack.pop())
            stack += reversed(node.children)

    def has(self, name: str) -> bool:
        return any(node.is_name(name) for node in self.walk())

    def signature(self) -> object:
        """Equal for trees that differ only in their places."""
        return self.kind, self.value, *(child.signature() for child in self.children)

    def like(self, kind: Kind, value: str = "", *children: Node) -> Node:
        """Another node, at this place."""
        return Node(kind, value, children, self.place)

    def mapped(self, change: Callable[[Node], Node]) -> Node:
        """The tree with a change made to each node, the children first."""
        return change(self._replace(children=tuple(c.mapped(change) for c in self.children)))

    def is_call(self, *names: str) -> bool:
        return self.kind == "call" and self.value in names

    def is_name(self, name: str) -> bool:
        return self.kind == "name" and self.value == name


def denominators(tree: Node) -> Iterator[Node]:
    """The factors of each denominator, without their exponents."""

    def bases(node: Node) -> list[Node]:
        if node.kind == "product":
            return [base for child in node.children for base in bases(child)]
        return [node.children[0] if node.kind == "power" else node]

    inverses = (node for node in tree.walk() if node.kind == "inverse")
    return (base for node in inverses for base in bases(node.children[0]))
