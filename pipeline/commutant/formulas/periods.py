"""The periods of formulas in x whose constants are numbers, at FLINT's working precision."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from flint import acb, acb_mat, acb_poly

from commutant.formulas.definitions import Definitions
from commutant.formulas.functions import ELEMENTARY, JACOBI
from commutant.formulas.numerical import ball, jacobi_form
from commutant.formulas.parser import parse_once
from commutant.formulas.tree import Node

Values = Mapping[str, acb]
MOST_PARTS = 24
"""A period of the functions may be so many times that of the formulas."""


class Functions:
    """Some formulas, in which each call with x in it is evaluated once for each x."""

    def __init__(self, texts: Iterable[str], values: Values) -> None:
        self.values, self.calls = values, dict[str, Node]()
        self.trees = [self._named(parse_once(text)) for text in texts]

    def _named(self, node: Node) -> Node:
        if node.kind == "call" and node.has("x"):
            self.calls.setdefault(name := str(node.signature()), node)
            return node._replace(kind="name", value=name, children=())
        return node._replace(children=tuple(map(self._named, node.children)))

    def __call__(self, x: acb, **others: acb) -> list[acb]:
        values = {**self.values, **others, "x": x}
        values |= {name: ball(call, values).mid() for name, call in self.calls.items()}
        return [ball(tree, values).mid() for tree in self.trees]

    def real_period(self) -> acb | None:
        """The least one. That it is a period is seen at two points, to eleven digits."""
        if not (whole := self._real_period_of_calls()):
            return None
        points = [acb(0.3137, 0.0719), acb(0.8311, -0.0433)]
        for period in (whole / k for k in range(MOST_PARTS, 0, -1)):
            pairs = (pair for x in points for pair in zip(self(x), self(x + period), strict=True))
            if all(are_close(*pair) for pair in pairs):
                return period
        return None

    def _real_period_of_calls(self) -> acb | None:
        if lattice := self.lattice():
            first, second = lattice.periods
            steps = itertools.product(range(-4, 5), repeat=2)
            periods = (first * i + second * j for i, j in steps)
            real = [acb(p.real) for p in periods if p.real > 1e-9 and are_close(p, acb(p.real))]
            return min(real, key=lambda p: p.real.mid(), default=None)
        waves = (c.children[0] for c in self.calls.values() if c.value in ELEMENTARY)
        rates = [abs(_line(argument, self.values)[0]) for argument in waves]
        if not rates or not all(rate.is_finite() and rate > 0 for rate in rates):
            return None
        ratios = (Fraction(float(rate / rates[0])).limit_denominator(1000) for rate in rates)
        return acb.pi() * 2 * math.lcm(*(ratio.denominator for ratio in ratios)) / rates[0]

    def lattice(self) -> "Lattice | None":
        inner = (c.children[0] if c.value in ("prime", "diff") else c for c in self.calls.values())
        call = next((c for c in inner if c.value == "wp" or c.value in JACOBI), None)
        return Lattice(call, self.values) if call else None


class Lattice:
    """That of ℘, or the one that sn, cn and dn share, in x."""

    def __init__(self, call: Node, values: Values) -> None:
        self._rate, self._shift = _line(call.children[0], values)
        self._is_wp = call.value == "wp"
        if self._is_wp:
            self._e3, self._speed, self._m = jacobi_form(values["g2"], values["g3"])
        else:
            self._speed, self._m = acb(1), (ball(call.children[1], values) ** 2).mid()
        real, other = (acb.pi() / m.sqrt().agm() for m in (1 - self._m, self._m))
        self._steps = (real.mid(), (other * acb(0, 1)).mid())  # 2K and 2iK′.
        size = (1 if self._is_wp else 2) / (self._speed * self._rate)
        self.periods = [(step * size).mid() for step in self._steps]

    def places(self, value: acb | None) -> Iterator[acb]:
        """Among these, up to periods, are the x where ℘ or sn has this value. None is infinity."""
        if value is None:
            first = acb(0) if self._is_wp else self._steps[1] / 2
        elif self._is_wp:
            w = ((value - self._e3) / self._speed**2).mid()
            first = _carlson(w - 1, w - self._m, w)
        else:
            first = value * _carlson(1 - value**2, 1 - self._m * value**2, acb(1))
        shifts = [acb(0)] if self._is_wp else [acb(0), *self._steps, sum(self._steps, acb(0))]
        for sign, shift in itertools.product((1, -1), shifts):
            yield (((first * sign + shift) / self._speed - self._shift) / self._rate).mid()

    def reduced(self, x: acb) -> acb:
        """The same point of the torus, near 0."""
        first, second = self.periods
        j = round(float((x / first).imag / (second / first).imag))
        return (x - second * j - first * round(float(((x - second * j) / first).real))).mid()


def _carlson(*three: acb) -> acb:
    """R_F, at midpoints, which keeps it off the branch cut."""
    return acb.elliptic_rf(*(each.mid() for each in three))


def _line(argument: Node, values: Values) -> tuple[acb, acb]:
    """The k and c of kx + c."""
    at_zero, at_one = (ball(argument, {**values, "x": acb(x)}) for x in (0, 1))
    return (at_one - at_zero).mid(), at_zero.mid()


def are_close(first: acb, second: acb) -> bool:
    return bool(abs(first - second) <= (abs(first) + abs(second)) * 1e-11 + 1e-13)


def numbers_of(definitions: Definitions) -> dict[str, acb]:
    """π, the invariants, and each constant of `where` whose equation is linear."""
    values = {"pi": acb.pi()}
    for name, text in definitions.tower:
        if len(roots := roots_of(polynomial(parse_once(text), [name], values))) == 1:
            values[name] = roots[0]
    invariants = [ball(parse_once(text), values) for text in definitions.invariants or ()]
    return values | dict(zip(("g2", "g3"), invariants, strict=False))


def polynomial(node: Node, names: Sequence[str], values: Values) -> acb_poly:
    """In one unknown, for which each of the `names` stands."""
    if not any(map(node.has, names)):
        return acb_poly([ball(node, values).mid()])
    if node.kind == "name":
        return acb_poly([0, 1])
    first, *others = (polynomial(child, names, values) for child in node.children)
    if node.kind == "power":
        return first ** int(node.children[1].value)
    if node.kind == "negative":
        return -first
    return sum(others, first) if node.kind == "sum" else math.prod(others, start=first)


def roots_of(polynomial: acb_poly) -> list[acb]:
    """As eigenvalues, since they may be repeated."""
    *lower, leading = polynomial.coeffs()
    if not lower or not all(c.is_finite() for c in (*lower, leading)):
        return []
    rows = [[acb(j == i + 1) for j in range(len(lower))] for i in range(len(lower) - 1)]
    companion = acb_mat([*rows, [(-c / leading).mid() for c in lower]])
    return list(companion.eig(algorithm="approx"))
