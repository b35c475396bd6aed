"""The tree of a formula, and errors that point into its text."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from commutant.errors import InputError

Kind = Literal["number", "name", "call", "sum", "product", "negative", "inverse", "power", "list"]
COMMUTING = "·"
"""The value of a product or a power in which D commutes with everything, as in SymPy."""


class Place(NamedTuple):
    text: str
    offset: int

    def error(self, message: str) -> InputError:
        """The message, over the nearby text and a caret. A tree from SymPy has no text."""
        if not self.text:
            return InputError(message)
        start = self.text.rfind("\n", 0, self.offset) + 1
        line, column = self.text[start:].partition("\n")[0], self.offset - start
        where = f"column {column + 1}"
        if "\n" in self.text.strip():
            where = f"line {self.text.count(chr(10), 0, start) + 1}, {where}"
        left = max(column - 40, 0)
        shown = "".join(c if c.isprintable() else " " for c in line[left : column + 30])
        return InputError(f"{message} ({where})\n  {shown}\n  {' ' * (column - left)}^")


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

    def is_name(self, name: str) -> bool:
        return self.kind == "name" and self.value == name
