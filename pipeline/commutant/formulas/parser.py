"""A recursive descent parser for formulas. Nothing is evaluated here, or anywhere, as Python.

sum     = term {("+" | "-") term}
term    = signed {("*" | "∘" | "/") signed | power}
signed  = {"+" | "-"} power
power   = atom {"'" | ".diff" list} ["^" signed]
atom    = number | name | "frac" atom atom | function {"'"} ["^" signed] (list | bare) | list
        | ("∑" | "∏") atom atom atom term, where the atoms are the index and its bounds
list    = "(" sum {"," sum} ")", in brackets of any shape
bare    = the factors up to the first that has x in it, as in cosh 2x
"""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from commutant import limits
from commutant.formulas.functions import FUNCTIONS
from commutant.formulas.names import RESERVED, is_letter
from commutant.formulas.tokens import CLOSERS, Token, after_exponent, partners, tokenize, top_level
from commutant.formulas.tree import AT_X, BRACKET, Kind, Node

_STARTS = {"number", "name", "frac", "∑", "∏", *CLOSERS}


class Defined(NamedTuple):
    """The names that a text defines: with arguments, without, and those that depend on x."""

    functions: Collection[str] = ()
    factors: Collection[str] = ()
    moving: Collection[str] = ()


NOTHING = Defined()


def parse(text: str) -> Node:
    """The tree of one formula in canonical text."""
    return parse_tokens(tokenize(text))


parse_once = lru_cache(maxsize=4096)(parse)
"""For the many short texts that the components of a result share."""


def parse_tokens(tokens: list[Token], defined: Defined = NOTHING) -> Node:
    """The tree of some tokens, the last of which is the end."""
    parser = _Parser(tokens, defined)
    tree = parser.sum()
    if (token := tokens[parser.position]).kind != "end":
        raise token.place.error(f'"{token.value}" is not expected here')
    return tree


def wrap(kind: Kind, *children: Node) -> Node:
    return Node(kind, "", children, children[0].place)


class _Parser:
    def __init__(self, tokens: list[Token], defined: Defined) -> None:
        self._tokens, self._defined = tokens, defined
        self.position = 0
        self._depth = 0

    @property
    def _next(self) -> Token:
        return self._tokens[self.position]

    def _take(self, kind: str) -> bool:
        found = self._tokens[self.position].kind == kind
        self.position += found
        return found

    def sum(self) -> Node:
        terms = [self._term()]
        while self._next.kind in ("+", "-"):
            terms.append(self._term())
        return wrap("sum", *terms) if len(terms) > 1 else terms[0]

    def _term(self) -> Node:
        product = self._product()
        return product if product.children[1:] else product.children[0]

    def _product(self) -> Node:
        """A product whose text has the sign of composition has that sign as its value."""
        factors, sign = [self._signed()], ""
        while True:
            if self._take("*"):
                factors.append(self._signed())
            elif self._take("∘"):
                factors.append(self._signed())
                sign = "∘"
            elif self._take("/"):
                factors.append(wrap("inverse", self._signed()))
            elif (token := self._next).kind in _STARTS:
                if "\n" in token.gap:
                    raise token.place.error("a sign is missing between this line and the last")
                if token.kind == "number" == self._tokens[self.position - 1].kind:
                    raise token.place.error("a sign is missing between two numbers")
                factors.append(self._juxtaposed())
            else:
                return factors[0].like("product", sign, *factors)

    def _juxtaposed(self) -> Node:
        """A factor with no sign before it. A bracket could also be the argument of the last one."""
        opener, *inside = self._tokens[self.position : self.position + 3]
        factor = self._signed()
        if opener.kind not in ("(", "["):
            return factor
        is_at_x = [token.value for token in inside] in (["x", ")"], ["x", "]"])
        return Node("call", AT_X if is_at_x else BRACKET, (factor,), opener.place)

    def _signed(self) -> Node:
        negative = False
        while (sign := self._next.kind) in ("+", "-"):
            negative ^= sign == "-"
            self.position += 1
        self._descend()
        depth, node = self._depth, self._atom()
        while self._next.kind in ("'", ".diff"):
            self._descend()
            if self._take("'"):
                node = node.like("call", "diff", node, node.like("name", "x"))
            elif self._take(".diff"):
                node = node.like("call", "diff", node, *self._list())
        if self._take("^"):
            node = wrap("power", node, self._signed())
        self._depth = depth - 1
        return wrap("negative", node) if negative else node

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self._next.place.error(f"the formula is nested more than {limits.NESTING} deep")

    def _atom(self) -> Node:
        token = self._next
        if token.kind not in _STARTS:
            found = "the text ends" if token.kind == "end" else f'"{token.value}" stands'
            raise token.place.error(f"{found} where a number, a name or a bracket should be")
        if token.kind in CLOSERS:
            items = self._list()
            return items[0] if len(items) == 1 else Node("list", "", tuple(items), token.place)
        self.position += 1
        if token.kind == "number":
            return Node("number", token.value, (), token.place)
        if token.kind == "frac":
            above = self._atom()
            return Node("product", "", (wrap("inverse", self._atom()), above), token.place)
        if token.kind in "∑∏":
            parts = (self._atom(), self._atom(), self._atom(), self._product())
            return Node("call", token.kind, parts, token.place)
        if token.value in self._defined.factors:
            return Node("name", token.value, (), token.place)
        if token.value in FUNCTIONS or self._is_call(token.value):
            return self._call(token)
        return Node("name", token.value, (), token.place)

    def _is_call(self, name: str) -> bool:
        """Whether a name is applied: f(x) and eta'(x) are, but n(n + 1) is a product."""
        index = self.position
        while self._tokens[index].kind == "'":
            index += 1
        opener = self._tokens[index]
        if name in self._defined.functions:
            after = after_exponent(self._tokens, self.position, self._partners)
            return after < len(self._tokens) and self._has_arguments_at(after)
        if name in RESERVED or opener.kind not in ("(", "["):
            return False
        inside = [token.value for token in self._tokens[index + 1 : index + 3]]
        if index > self.position or (inside[0] == "x" and inside[1] in (")", "]", ",")):
            return True
        if opener.gap:
            return False
        return not (is_letter(name) and self._holds_a_sum(index))

    def _has_arguments_at(self, index: int) -> bool:
        inside = self._tokens[index + 1 : self._partners.get(index, index)]
        return self._tokens[index].kind in "([" and all(token.value != "D" for token in inside)

    def _holds_a_sum(self, opener: int) -> bool:
        inside = top_level(self._tokens, opener + 1)
        return any(i > opener + 1 and self._tokens[i].kind in ("+", "-") for i in inside)

    def _call(self, name: Token) -> Node:
        primes, exponent = 0, None
        while self._take("'"):
            primes += 1
        if self._take("^"):
            exponent = self._exponent(name.value)
        if name.value == "wp" and not self._has_arguments():
            arguments = [Node("name", "x", (), name.place)]
        elif self._next.kind in CLOSERS:
            arguments = self._list()
        else:
            arguments = [self._bare_argument(name)]
        node, x = Node("call", name.value, tuple(arguments), name.place), arguments[0]
        for _ in range(primes):
            self._descend()
            node = (
                node.like("call", "diff", node, x)
                if x.is_name("x")
                else node.like("call", "prime", node)
            )
        return node if exponent is None else wrap("power", node, exponent)

    def _exponent(self, name: str) -> Node:
        """The 2 in cosh^2(x). The exponent −1 could mean the inverse function."""
        start, exponent = self._next, None
        if self._take("-"):
            exponent = wrap("negative", self._atom())
        elif start.kind in ("number", *CLOSERS):
            exponent = self._atom()
        number = exponent.children[0] if exponent and exponent.kind == "negative" else exponent
        is_inverse = number is not exponent and number and re.fullmatch(r"0*1\.?0*", number.value)
        if exponent is None or number is None or number.kind != "number" or is_inverse:
            raise start.place.error(f"write this power as {name}(x)^(…)")
        return exponent

    def _has_arguments(self) -> bool:
        """℘ may stand alone, as in `wp (D + 1)`."""
        opener = self._next
        if opener.kind not in CLOSERS:
            return False
        last = self._partners.get(self.position, self.position)
        inside = [token.value for token in self._tokens[self.position + 1 : last]]
        if "D" in inside or not inside:
            return not inside
        if opener.gap and inside[0] != "x" and "x" in inside:
            raise opener.place.error("write wp(…) with no space for an argument, or wp*(…)")
        return not opener.gap or inside[0] == "x"

    @cached_property
    def _partners(self) -> dict[int, int]:
        return partners(self._tokens)

    def _bare_argument(self, name: Token) -> Node:
        factors = [self._signed()] if self._next.value in FUNCTIONS else []
        while (
            not (factors and self._is_moving(factors[-1]))
            and self._next.kind in _STARTS
            and self._next.value not in (*FUNCTIONS, "D")
        ):
            factors.append(self._signed())
        following = [token.kind for token in self._tokens[self.position : self.position + 2]]
        is_open = following == ["/", "number"] or (
            following[0] == "name"
            and not self._next.gap
            and self._next.value not in (*FUNCTIONS, "D")
        )
        if not factors or not self._is_moving(factors[-1]) or is_open:
            raise name.place.error(f"{name.value} needs its argument in brackets")
        return wrap("product", *factors) if factors[1:] else factors[0]

    def _is_moving(self, factor: Node) -> bool:
        return any(n.is_name("x") or n.value in self._defined.moving for n in factor.walk())

    def _list(self) -> list[Node]:
        opener = self._next
        self.position += 1
        items = [self.sum()]
        while self._take(",") or self._take(";"):
            items.append(self.sum())
        if not self._take(CLOSERS[opener.kind]):
            if self._next.kind == "end":
                raise opener.place.error("this bracket is never closed")
            raise self._next.place.error(f'"{CLOSERS[opener.kind]}" is expected here')
        return items


def names_pi(texts: Iterable[str]) -> bool:
    """Whether pi stands in the argument of a function, which makes it the number throughout."""
    calls = (n for text in texts if "pi" in text for n in parse(text).walk() if n.kind == "call")
    return any(call.value != "sqrt" and call.children[0].has("pi") for call in calls)


def with_coefficients(coefficients: Sequence[Node]) -> Node:
    """Σ aₖ·Dᵏ."""
    terms = list(coefficients[:1])
    for k, a in enumerate(coefficients[1:], start=1):
        power = wrap("power", a.like("name", "D"), a.like("number", str(k)))
        terms.append(a.like("product", "∘", a, power))
    return wrap("sum", *terms)


def names_in(*texts: str) -> set[str]:
    """The names in some formulas, but for those of functions."""
    return {node.value for text in texts for node in parse_once(text).walk() if node.kind == "name"}
