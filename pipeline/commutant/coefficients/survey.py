"""Which names, functions and square roots a text uses."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from flint import fmpq, fmpz

from commutant import limits
from commutant.coefficients.evaluation import exponent_of, rate_of, rational_value
from commutant.formulas.names import ELEMENTARY, FUNCTIONS, HYPERBOLIC, RESERVED, objection
from commutant.formulas.tree import Node


@dataclass
class Survey:
    """`rates` has the r of each function's arguments r·x. `primes` are under roots; I is −1."""

    generator: str | None = None
    largest_multiple: int = limits.EXPONENT
    names: dict[str, Node] = field(default_factory=dict)
    rates: dict[str, dict[fmpq, Node]] = field(default_factory=dict)
    weierstrass: list[Node] = field(default_factory=list)
    primes: set[int] = field(default_factory=set)
    has_x: bool = False
    divisors: set[str] = field(default_factory=set)
    """The functions that stand in a denominator."""

    def add(self, tree: Node) -> None:
        stack = [(tree, False)]
        while stack:
            node, is_below = stack.pop()
            is_below |= node.kind == "inverse" or node.value == "log"
            if is_below and node.kind == "call":
                self.divisors.add(node.value)
            stack += [(child, is_below) for child in reversed(self._visit(node))]
            if len(self.primes) > limits.RADICALS:
                raise node.place.error(f"more than {limits.RADICALS} primes are under square roots")

    def base_rate(self, functions: Iterable[str]) -> fmpq | None:
        """The largest ω such that every argument of these functions is a multiple of ωx."""
        uses = {r: node for f in functions for r, node in self.rates.get(f, {}).items()}
        if not uses:
            return None
        base = fmpq(math.gcd(*(int(r.p) for r in uses)) or 1, math.lcm(*(int(r.q) for r in uses)))
        if abs(largest := max(uses, key=abs)) > base * self.largest_multiple:
            raise uses[largest].place.error(
                f"this argument is over {self.largest_multiple} times their common divisor"
            )
        return base

    def _visit(self, node: Node) -> tuple[Node, ...]:
        """Note what the node itself uses, and give the children that are still to be seen."""
        if node.kind == "name":
            self._name(node)
        elif node.kind == "power":
            if exponent_of(node).q == 1:
                return node.children[:1]
            self.primes.update(square_root(node)[1])
            return ()
        elif node.kind == "call":
            return self._call(node)
        return node.children

    def _name(self, node: Node) -> None:
        name = node.value
        self.has_x |= name == "x"
        if name == "I":
            self.primes.add(-1)
        if name not in RESERVED and name != self.generator and name not in self.names:
            if reason := objection(name):
                raise node.place.error(reason)
            if len(self.names) == limits.NAMES:
                raise node.place.error(f"there are more than {limits.NAMES} names")
            self.names[name] = node

    def _call(self, node: Node) -> tuple[Node, ...]:
        name, arguments = node.value, node.children
        if name in ("diff", "log", "prime"):
            if name == "diff" and arguments[0].kind == "name":
                self._refuse_unknown_function(arguments[0])
            return arguments[:1] + (arguments[0].children[:1] if name == "prime" else ())
        if name not in FUNCTIONS and name != self.generator:
            raise node.place.error(
                f"the function {name} is not supported. For a product write {name}*(…); "
                f'for a function with a first-order equation, give --field "{name}\'^2 = …"'
            )
        if len(arguments) not in ((1, 3) if name == "wp" else (1,)):
            raise node.place.error(f"{name} has the wrong number of arguments")
        if name == "sqrt":
            self.primes.update(square_root(node)[1])
        elif name in ELEMENTARY:
            self.rates.setdefault(name, {})[_rate(node)] = node
        elif rate_of(arguments[0]) != 1:
            raise arguments[0].place.error(f"{name} is supported only as {name}(x)")
        elif name == "wp":
            self.weierstrass.append(node)
        return arguments[1:]

    def _refuse_unknown_function(self, name: Node) -> None:
        if name.value not in (*RESERVED, self.generator):
            raise name.place.error(
                f"{name.value} is a constant, yet is differentiated; "
                f'to make it a function, give --field "{name.value}\'^2 = …"'
            )


def _rate(call: Node) -> fmpq:
    if (rate := rate_of(call.children[0])) is not None:
        return rate
    message = f"{call.value} is supported only of rational multiples of x"
    if any(node.kind == "power" for node in call.children[0].walk()):
        raise call.place.error(message)
    relation = (
        "eta'^2 = k^2*(eta^2 - 1)" if call.value in HYPERBOLIC else "eta'^2 = k^2*(1 - eta^2)"
    )
    if call.value == "exp":
        relation = "eta' = k*eta"
    raise call.place.error(
        f'{message}; for k*x + c, write the operator in eta and give --field "{relation}"'
    )


def square_root(node: Node) -> tuple[fmpq, list[int]]:
    """sqrt(q), or the base of q^(k/2), as a rational number times the roots of some primes."""
    radicand = rational_value(node.children[0])
    if node.kind == "power" and exponent_of(node).q != 2:
        raise node.place.error("a power with this exponent is not supported: only square roots are")
    if radicand is None:
        raise node.place.error(
            "sqrt is supported only of a rational number; for sqrt(x), write eta for it and "
            'eta^2 for x, and give --field "eta\' = 1/(2*eta)"'
        )
    whole = radicand.p * radicand.q
    if abs(whole) > limits.RADICAND:
        raise node.place.error("the number under this square root has more than 18 digits")
    if whole == 0:
        return fmpq(0), []
    factors = [(int(p), int(e)) for p, e in fmpz(abs(whole)).factor()]
    outside = fmpq(math.prod(p ** (e // 2) for p, e in factors), radicand.q)
    return outside, [-1] * (whole < 0) + [p for p, e in factors if e % 2]
