"""Formulas as Taylor series at a random point, in ball arithmetic. No field is involved.

An operator acts on a series. So this gives every tree a value by the definitions alone.
"""

import math
import random
import re
from collections.abc import Callable, Mapping, Sequence

from flint import acb, acb_poly, acb_series, arb, ctx

from commutant import limits
from commutant.formulas.functions import ELEMENTARY, JACOBI
from commutant.formulas.names import HALF_PERIOD
from commutant.formulas.numerical import elliptic
from commutant.formulas.tree import COMMUTING, Node

_QUOTIENTS = {"tan": "sc", "cot": "cs", "sec": "nc", "csc": "ns", "sin": "sn", "cos": "cn"}
"""Each circular or hyperbolic function as a quotient of the sine, the cosine and 1."""


class Point:
    """A positive x, and complex values for the names. Each is chosen when first asked for.

    Args:
        seed: Fixes all choices.
        meanings: The formula that a name stands for.
        equations: The polynomial that a name is a root of.
        curve: A function's name, and the polynomial that ties it to its derivative.
        invariants: Those of a ℘ that shows none.
        has_roots: Whether e1, e2 and e3 are the roots of ℘'s cubic.
    """

    def __init__(
        self,
        seed: int,
        meanings: Mapping[str, Node],
        equations: Mapping[str, Node],
        curve: tuple[str, Node] | None,
        invariants: Sequence[Node],
        *,
        has_roots: bool,
    ) -> None:
        self._seed, self._meanings, self._equations = seed, meanings, equations
        self._curve, self._generator = curve, curve[0] if curve else None
        self._invariants, self._has_roots = invariants, has_roots
        self._x = acb(random.Random(seed).uniform(0.3, 0.9))
        self._constants = {"I": acb(0, 1), "pi": acb.pi(), "D": self._random("D")}
        self._bound: dict[str, acb_series] = {}
        self._calls: dict[tuple[object, int], acb_series] = {}

    def symbol(self, tree: Node) -> acb:
        """L(eˢˣ)/eˢˣ for the operator L of a tree, where s is the constant D."""
        wave = acb_series([0, self.constant("D")], prec=_order(tree) + 1).exp()
        return _first(self._apply(tree, wave))

    def series(self, tree: Node, length: int) -> acb_series:
        """The first terms of a function."""
        return _cut(self._apply(tree, acb_series([1], prec=length + _order(tree))), length)

    def constant(self, name: str) -> acb:
        if name not in self._constants:
            self._constants[name] = self._choose(name)
        return self._constants[name]

    def _random(self, name: str) -> acb:
        chooser = random.Random(f"{self._seed} {name}")
        return acb(chooser.uniform(-1, 1), chooser.uniform(-1, 1))

    def _choose(self, name: str) -> acb:
        if name in self._meanings:
            return _first(self.series(self._meanings[name], 1))
        if name in self._equations:
            return self._root(name)
        if self._has_roots and (match := re.fullmatch(r"e_[123]|e3|g[23]|omega_?[123]", name)):
            e1, e2 = self.constant("e1"), self.constant("e2")
            e, k = [e1, e2, -e1 - e2], int(match[0][-1]) - 1
            if HALF_PERIOD.fullmatch(name):  # The integral of dt/℘′ from eₖ to infinity.
                return acb.elliptic_rf(acb(0), e[k] - e[k - 1], e[k] - e[k - 2])
            return {"g2": 2 * sum(r * r for r in e), "g3": 4 * math.prod(e)}.get(name, e[k])  # type: ignore[return-value]
        return self._random(name)

    def _root(self, name: str) -> acb:
        length = limits.FIELD_DEGREE + 1
        self._bound[name] = acb_series([0, 1], prec=length)
        coefficients = self.series(self._equations[name], length).coeffs()
        del self._bound[name]
        try:
            roots = acb_poly(coefficients).roots(tol=arb(2) ** (-ctx.prec // 2))
        except ValueError:  # The precision does not part them.
            return acb(arb.nan())
        return roots[self._seed % len(roots)]

    def _apply(self, node: Node, operand: acb_series) -> acb_series:
        children = node.children
        if node.value == COMMUTING:
            return self._commuting(node, operand.prec) * operand
        if node.is_name("D"):
            return operand.derivative()
        if node.kind == "sum":
            first, *others = (self._apply(child, operand) for child in children)
            return sum(others, first)
        if node.kind == "negative":
            return -self._apply(children[0], operand)
        if node.kind == "product" or (node.kind == "power" and _order(node)):
            for factor in reversed(children if node.kind == "product" else _repeated(node)):
                operand = self._apply(factor, operand)
            return operand
        return self._function(node, operand.prec) * operand

    def _commuting(self, node: Node, length: int) -> acb_series:
        """Where D commutes with everything, it is the constant s."""
        plain = node.mapped(
            lambda n: n._replace(value={COMMUTING: "", "D": "(D)"}.get(n.value, n.value))
        )
        self._constants["(D)"] = self.constant("D")
        return self.series(plain, length)

    def _function(self, node: Node, length: int) -> acb_series:
        name, children = node.value, node.children
        if node.kind == "number":
            return acb_series([acb(arb(name))], prec=length)
        if node.kind == "inverse":
            return _power(self.series(children[0], length), acb(-1))
        if node.kind == "power":
            return _power(self.series(children[0], length), _number(children[1]))
        if name in self._bound:
            return _cut(self._bound[name], length)
        if name == "x":
            return acb_series([self._x, 1], prec=length)
        if node.kind == "name" and name != self._generator:
            return acb_series([self.constant(name)], prec=length)
        if self._bound:
            return self._call(node, length)
        if (key := (node.signature(), length)) not in self._calls:
            self._calls[key] = self._call(node, length)
        return self._calls[key]

    def _call(self, node: Node, length: int) -> acb_series:
        name, children = node.value, node.children
        if name == self._generator:
            return self._solution(length)
        if name == "diff":
            count = sum(1 if c.is_name("x") else _whole(_number(c)) - 1 for c in children[1:])
            return _derivative(self.series(children[0], length + count), count)
        if name in ("prime", "wp", *JACOBI, *ELEMENTARY):
            return self._special(node, length)
        if name == "sqrt":
            return _power(self.series(children[0], length), acb(1) / 2)
        if name == "log":  # It is differentiated, so its constant term does not count.
            argument = self.series(children[0], length)
            return (argument * (1 / _first(argument))).log()
        terms = [self._random(f"{name} {k}") / math.factorial(k) for k in range(length)]
        return acb_series(terms, prec=length)

    def _special(self, node: Node, length: int) -> acb_series:
        """f⁽ᵏ⁾(A): the series of f at A's value, differentiated, at the rest of A."""
        primes = 0
        while node.value == "prime":
            node, primes = node.children[0], primes + 1
        argument, *given = node.children
        curve = [
            _first(self.series(g, 1))
            for g in given or (self._invariants if node.value == "wp" else ())
        ]
        start, *rest = self.series(argument, length).coeffs() or [acb(0)]
        found = _derivative(_taylor(node.value, start, curve, length + primes), primes)
        composed = acb_poly(found.coeffs())(acb_poly([0, *rest[:1]]))  # A is k·x + c.
        return acb_series(composed.coeffs(), prec=length)

    def _solution(self, length: int) -> acb_series:
        """η from a random initial value, with η′ from its equation of degree at most 2."""
        assert self._curve, "there is a generator"
        (name, equation), outer = self._curve, self._bound
        relation = equation.mapped(lambda n: n.like("name", "'") if n.value == "diff" else n)

        def slope(eta: acb_series) -> acb_series:
            values = []
            for p in (-1, 0, 1):
                self._bound = {name: eta, "'": acb_series([p], prec=eta.prec)}
                values.append(self.series(relation, eta.prec))
            self._bound = outer
            low, c, high = values
            a, b = (high + low) / 2 - c, (high - low) / 2
            if _first(a).contains(0):
                return -c * _power(b, acb(-1))
            return (_power(b * b - 4 * a * c, acb(1) / 2) - b) * _power(2 * a, acb(-1))

        return _solved([self._random(name)], lambda eta: [slope(eta)], length)[0]


def _order(node: Node) -> int:
    """A bound for the order of the operator."""
    if node.kind == "power":
        return (order := _order(node.children[0])) and order * len(_repeated(node))
    if node.kind not in ("sum", "product", "negative"):
        return int(node.is_name("D"))
    return (sum if node.kind == "product" else max)(map(_order, node.children))


def _repeated(power: Node) -> list[Node]:
    """The factors of a whole power of an operator. Any other power is one of a function."""
    exponent = _number(power.children[1])
    return [power.children[0]] * (_whole(exponent) if exponent.real.contains_integer() else 0)


def _number(node: Node) -> acb:
    if node.kind == "number":
        return acb(arb(node.value))
    return _first(Point(0, {}, {}, None, (), has_roots=False).series(node, 1))


def _derivative(series: acb_series, count: int) -> acb_series:
    for _ in range(count):
        series = series.derivative()
    return series


def _whole(value: acb) -> int:
    return round(float(value.real))


def _first(series: acb_series) -> acb:
    return series[0]


def _cut(series: acb_series, length: int) -> acb_series:
    return acb_series(series.coeffs()[:length], prec=length)


def _power(base: acb_series, exponent: acb) -> acb_series:
    """The principal value."""
    if exponent.real.contains_integer() and _whole(exponent) >= 0:
        return _cut(base ** _whole(exponent), base.prec)
    first = _first(base)
    if first.contains(0):
        return acb_series(
            [0 if exponent.real > 0 and not base.coeffs() else arb.nan()], prec=base.prec
        )
    rest = acb_series([1, *(term / first for term in base.coeffs()[1:])], prec=base.prec)
    return (rest.log() * exponent).exp() * first**exponent


def _solved(
    start: Sequence[acb], slopes: Callable[..., Sequence[acb_series]], length: int
) -> list[acb_series]:
    """The solution of a system of first order, by Picard's iteration: each round adds a term."""
    found = [acb_series([value], prec=1) for value in start]
    for known in range(1, length):
        pairs = zip(slopes(*found), start, strict=True)
        found = [_cut(_cut(slope, known).integral() + value, known + 1) for slope, value in pairs]
    return found


def _taylor(name: str, z: acb, curve: Sequence[acb], length: int) -> acb_series:
    """The series of a function at z, from its value there and its differential equation."""
    if name == "exp":
        return acb_series([z, 1], prec=length).exp()
    if name == "wp":
        start = [_blurred(elliptic(each, z, curve)) for each in ("wp", "wp_prime")]
        return _solved(start, lambda p, q: [q, 6 * p * p - curve[0] / 2], length)[0]
    if name in JACOBI:
        start, m = (
            [_blurred(elliptic(each, z, curve)) for each in ("sn", "cn", "dn")],
            curve[0] ** 2,
        )
        parts = _solved(start, lambda s, c, d: [c * d, -s * d, s * c * -m], length)
    elif name.endswith("h"):
        parts = _solved([z.sinh(), z.cosh(), acb(1)], lambda s, c, _: [c, s, s * 0], length)
    else:
        parts = _solved([z.sin(), z.cos(), acb(1)], lambda s, c, _: [c, -s, s * 0], length)
    letters = _QUOTIENTS.get(name.removesuffix("h"), name)
    above, below = ([*parts, acb_series([1], prec=length)]["scdn".index(c)] for c in letters)
    return above * _power(below, acb(-1))


def _blurred(value: acb) -> acb:
    """`elliptic` works at the midpoints of the curve. Allow for two thirds of the bits."""
    error = (1 + abs(value)).upper() * arb(2) ** (-ctx.prec // 3)
    return value + acb(arb(0, error), arb(0, error))
