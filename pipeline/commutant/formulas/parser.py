"""A recursive descent parser for formulas. Nothing is evaluated here, or anywhere, as Python.

sum     = term {("+" | "-") term}
term    = signed {("*" | "/") signed | power}
signed  = {"+" | "-"} power
power   = atom {"'"} ["^" signed]
atom    = number | name | function {"'"} ["^" atom] "(" sum {"," sum} ")" | "(" sum ")"
"""

import re
from functools import lru_cache

from commutant import limits
from commutant.errors import InputError
from commutant.formulas.names import FUNCTIONS, RESERVED
from commutant.formulas.tokens import Token, tokenize
from commutant.formulas.tree import Kind, Node

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_STARTS = {"number", "name", *_CLOSERS}


def parse(text: str) -> Node:
    """The tree of one formula, as in a result."""
    parser = _Parser(text)
    return parser.finish(parser.sum())


parse_once = lru_cache(maxsize=4096)(parse)
"""For the many short texts that the components of a result share."""


def parse_operator(text: str) -> Node:
    """The tree of a typed operator, which may be written `L = …;`."""
    parser = _Parser(_within_limit(text))
    if parser.tokens[0].kind == "end":
        raise InputError("the operator is empty")
    is_named = [token.kind for token in parser.tokens[:2]] == ["name", "="]
    if is_named and parser.tokens[0].value not in RESERVED:
        parser.position = 2
    tree = parser.sum()
    parser.take(";")
    return parser.finish(tree)


def parse_equation(text: str) -> Node:
    """The tree of the left side less the right; without "=", the right side is 0."""
    parser = _Parser(_within_limit(text))
    tree = parser.sum()
    if parser.take("="):
        tree = _wrap("sum", tree, _wrap("negative", parser.sum()))
    return parser.finish(tree)


def _within_limit(text: str) -> str:
    if len(text) > limits.CHARACTERS:
        raise InputError(f"the text is longer than {limits.CHARACTERS:,} characters")
    return text


def _wrap(kind: Kind, *children: Node) -> Node:
    return Node(kind, "", children, children[0].place)


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = tokenize(text)
        self.position = 0
        self._depth = 0

    @property
    def _next(self) -> Token:
        return self.tokens[self.position]

    def take(self, kind: str) -> bool:
        found = self.tokens[self.position].kind == kind
        self.position += found
        return found

    def finish(self, tree: Node) -> Node:
        if self._next.kind != "end":
            raise self._next.place.error(f'"{self._next.value}" is not expected here')
        return tree

    def sum(self) -> Node:
        terms = [self._term()]
        while self._next.kind in ("+", "-"):
            terms.append(self._term())
        return _wrap("sum", *terms) if len(terms) > 1 else terms[0]

    def _term(self) -> Node:
        factors = [self._signed()]
        while True:
            if self.take("*"):
                factors.append(self._signed())
            elif self.take("/"):
                factors.append(_wrap("inverse", self._signed()))
            elif (token := self._next).kind in _STARTS:
                if "\n" in token.gap.replace("\\\n", ""):
                    raise token.place.error("a sign is missing between this line and the last")
                if token.kind == "number" == self.tokens[self.position - 1].kind:
                    raise token.place.error("a sign is missing between two numbers")
                factors.append(self._signed())
            else:
                return _wrap("product", *factors) if len(factors) > 1 else factors[0]

    def _signed(self) -> Node:
        negative = False
        while (sign := self._next.kind) in ("+", "-"):
            negative ^= sign == "-"
            self.position += 1
        self._descend()
        depth, node = self._depth, self._atom()
        while self.take("'"):
            node = self._derivative(node)
        if self.take("^"):
            node = _wrap("power", node, self._signed())
        self._depth = depth - 1
        return _wrap("negative", node) if negative else node

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self._next.place.error(f"the formula is nested more than {limits.NESTING} deep")

    def _derivative(self, node: Node) -> Node:
        self._descend()
        return Node("call", "diff", (node, Node("name", "x", (), node.place)), node.place)

    def _atom(self) -> Node:
        token = self._next
        if token.kind not in _STARTS:
            found = "the text ends" if token.kind == "end" else f'"{token.value}" stands'
            raise token.place.error(f"{found} where a number, a name or a bracket should be")
        if token.kind in _CLOSERS:
            return self._brackets(most=1)[0]
        self.position += 1
        if token.kind == "number":
            return Node("number", token.value, (), token.place)
        if token.value == "frac" and self._next.kind == "{":
            above = self._brackets(most=1)[0]
            return _wrap("product", _wrap("inverse", self._atom()), above)
        if token.value in FUNCTIONS or self._is_call(token.value):
            return self._call(token)
        return Node("name", token.value, (), token.place)

    def _is_call(self, name: str) -> bool:
        """Whether a name is applied: f(x) and eta'(x) are, but n(n + 1) is a product."""
        index = self.position
        while self.tokens[index].kind == "'":
            index += 1
        opener = self.tokens[index]
        if name in RESERVED or opener.kind not in ("(", "["):
            return False
        inside = [token.value for token in self.tokens[index + 1 : index + 3]]
        if index > self.position or inside in (["x", ")"], ["x", "]"]):
            return True
        if opener.gap:
            return False
        return not (re.fullmatch(r"[A-Za-z][\d_]*", name) and self._holds_a_sum(index))

    def _holds_a_sum(self, index: int) -> bool:
        depth = 0
        for position in range(index, len(self.tokens)):
            kind = self.tokens[position].kind
            depth += (kind in _CLOSERS) - (kind in _CLOSERS.values())
            if depth == 0 or (depth == 1 and kind in ("+", "-") and position > index + 1):
                return depth == 1
        return False

    def _call(self, name: Token) -> Node:
        primes, exponent = 0, None
        while self.take("'"):
            primes += 1
        if self.take("^"):
            if self._next.kind not in ("number", *_CLOSERS):
                raise self._next.place.error(f"write this power as {name.value}(x)^(…)")
            exponent = self._atom()
            if exponent.kind != "number":
                raise exponent.place.error(f"write this power as {name.value}(x)^(…)")
        if name.value == "wp" and not self._has_arguments():
            arguments = [Node("name", "x", (), name.place)]
        elif self._next.kind in _CLOSERS:
            arguments = self._brackets(most=3)
        else:
            raise name.place.error(f"{name.value} needs its argument in brackets")
        node = Node("call", name.value, tuple(arguments), name.place)
        for _ in range(primes):
            node = self._derivative(node)
        return node if exponent is None else _wrap("power", node, exponent)

    def _has_arguments(self) -> bool:
        """℘ may stand alone, as in `wp (D + 1)`."""
        return self._next.kind in _CLOSERS and (
            not self._next.gap or self.tokens[self.position + 1].value == "x"
        )

    def _brackets(self, most: int) -> list[Node]:
        opener = self._next
        self.position += 1
        items = [self.sum()]
        while len(items) < most and (self.take(",") or self.take(";")):
            items.append(self.sum())
        if not self.take(_CLOSERS[opener.kind]):
            if self._next.kind == "end":
                raise opener.place.error("this bracket is never closed")
            raise self._next.place.error(f'"{_CLOSERS[opener.kind]}" is expected here')
        return items
