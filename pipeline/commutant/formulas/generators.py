"""A generator of a field, as a record. Its canonical text is its name."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from commutant.formulas.functions import TRANSCENDENTAL, Function, Kind, calls_of
from commutant.formulas.parser import names_in, parse_once
from commutant.formulas.text import arguments_of, root_text

_PLAIN = Function(Kind.USER)


class Generator(NamedTuple):
    """The derivative of some `order` of a function, or else the root of that order.

    The `arguments` are canonical text. Those after the first are a modulus, invariants or the time.

    >>> Generator(Kind.WEIERSTRASS, "wp", ("x - c",), order=1).text
    'wp_prime(x - c)'
    """

    kind: Kind
    function: str
    arguments: tuple[str, ...]
    order: int = 0
    is_undefined: bool = False
    scale: str | None = None
    """An abbreviation can stand for a multiple of the function, whose relation is then monic."""

    @classmethod
    def of(cls, function: str, *arguments: str, order: int = 0) -> Generator:
        return cls(TRANSCENDENTAL.get(function, _PLAIN).kind, function, arguments, order)

    @classmethod
    def root(cls, radicand: str, order: int) -> Generator:
        return cls(Kind.ROOT, "sqrt", (radicand,), order)

    @property
    def text(self) -> str:
        inside = ", ".join(self.arguments)
        if self.kind is Kind.ROOT:
            text = root_text(inside, self.order)
        elif self.is_undefined and self.order:
            text = f"diff({self.function}({inside}), x, {self.order})"
        else:
            text = f"{self.function}{'_prime' * self.order}({inside})"
        return text if self.scale is None else f"({self.scale})*{text}"

    @property
    def argument(self) -> str:
        return self.arguments[0]

    @property
    def underived(self) -> Generator:
        return self._replace(order=0)

    @property
    def has_poles(self) -> bool:
        return not self.order and TRANSCENDENTAL.get(self.function, _PLAIN).has_poles

    @property
    def is_never_zero(self) -> bool:
        return TRANSCENDENTAL.get(self.function, _PLAIN).is_never_zero

    def names(self) -> set[str]:
        return names_in(*self.arguments)

    def involves(self, kind: Kind) -> bool:
        nodes = (node for text in self.arguments for node in parse_once(text).walk())
        return self.kind is kind or bool(calls_of(kind, nodes))


@lru_cache(maxsize=256)
def read_generator(text: str) -> Generator | None:
    """The generator that a stored formula is, if it is one and no undefined function.

    >>> found = read_generator("(k + 1)*dn(2*c, sqrt(1/(k + 1)))")
    >>> found.kind.name, found.arguments, found.scale
    ('JACOBI', ('2*c', 'sqrt(1/(k + 1))'), 'k + 1')
    >>> read_generator("(a + 1)**(1/3)").order, read_generator("wp(x) - 1")
    (3, None)
    """
    tree, scale, rest = parse_once(text), None, text
    if tree.kind == "product" and text[0] == "(":
        scale, tree = arguments_of(text)[0], tree.children[-1]
        rest = text[len(f"({scale})*") :]
    if tree.is_call("sqrt"):
        found = Generator.root(arguments_of(rest)[0], 2)
    elif tree.kind == "power" and tree.children[1].kind == "product":
        base, _, exponent = rest.rpartition("**")
        radicand = arguments_of(base)[0] if base[0] == "(" else base
        order = exponent[len("(1/") : -1]
        found = Generator.root(radicand, int(order) if order.isdecimal() else 0)
    elif tree.is_call("prime", "diff"):
        found = Generator.of(tree.children[0].value, *arguments_of(rest), order=1)
    elif tree.kind == "call":
        found = Generator.of(tree.value, *arguments_of(rest))
    else:
        return None
    found = found._replace(scale=scale)
    return found if found.text == text else None
