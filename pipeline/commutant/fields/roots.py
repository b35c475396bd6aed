"""Roots of numbers, of constants and of functions.

A root is a new generator only if its equation is irreducible. For a constant we factor, and keep
the factor of the principal root. A function f must be no constant times a p-th power, for each
prime p in the order of the root: then tᴺ − f is irreducible over ℂ too, and adds no constants.
"""

import math
import random
from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpz

from commutant import limits
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.modular import is_no_power
from commutant.fields.tower import Refuse, Tower
from commutant.formulas.generators import Generator
from commutant.formulas.numerical import ball_at, ball_of
from commutant.polynomials.rings import Polynomial, coefficients_in, primitive, radical

SEED = 1985
TRIALS = 24
"""Complex values of the general constants, at all of which a principal root must be the same."""

_Power = tuple[Element, fmpq]
_UNIT = "sqrt(-1)"
"""The key of i. That of any other root is FLINT's text of its radicand, which is never this."""


class Radical(NamedTuple):
    """The principal value of a fractional power."""

    radicand: Element
    exponent: fmpq
    refuse: Refuse


class Roots:
    def __init__(self, tower: Tower) -> None:
        self._tower = tower
        self._found: dict[str, tuple[int, Element]] = {}
        """By radicand: the order of its highest root, and that root."""
        self._plain: set[str] = set()
        """I and the real roots of primes, which are independent (Besicovitch)."""
        self._meanings: dict[str, tuple[Radical, Element]] = {}
        """Each generator is a radical times a scale."""
        self._degree = 1
        self._radicands: list[Element] = []
        self.functions: list[str] = []

    def adjoin(self, radicals: Sequence[Radical]) -> None:
        needed: dict[str, tuple[Element, int, Refuse]] = {}
        for asked in radicals:
            for radicand, exponent in self._split(asked)[1]:
                key = _key(radicand, exponent)
                order = math.lcm(int(exponent.q), needed[key][1] if key in needed else 1)
                needed[key] = radicand, order, asked.refuse

        def place(key: str) -> tuple[int, int]:
            return (0, -int(key)) if key.isdecimal() else (1 if key == _UNIT else 2, 0)

        for key in sorted(needed, key=place):
            radicand, order, refuse = needed[key]
            known, below = self._found.get(key, (1, radicand))
            if (order := math.lcm(order, known)) > known:
                whole = Radical(radicand, fmpq(1, order), refuse)
                below = self._tower.field.convert(below)
                self._found[key] = order, self._root(below, order // known, whole)

    def value(self, asked: Radical) -> Element:
        value, powers = self._split(asked)
        for radicand, exponent in powers:
            order, root = self._found.get(_key(radicand, exponent), (1, radicand))
            if order % exponent.q:
                raise asked.refuse("this root is not in the field")
            whole, rest = divmod(int(exponent * order), order)
            value *= radicand**whole * value.field.convert(root) ** rest
        return value

    def _split(self, asked: Radical) -> tuple[Element, list[_Power]]:
        """A factor in the field, and fractional powers of primes, of −1 and of all the rest."""
        field, exponent, refuse = self._tower.field, asked.exponent, asked.refuse
        radicand = field.convert(asked.radicand)
        if "D" in radicand.names():
            raise refuse("an operator has no root here: only functions have")
        if not radicand:
            if exponent < 0:
                raise refuse("this divides by zero")
            return field.zero, []
        number = radicand.rational()
        if number is None and radicand.is_constant():
            return field.one, [(radicand, exponent)]
        if number is not None and number < 0 and number != -1 and exponent.q % 2:
            raise refuse(
                "this could be the real root or the principal one; take the sign out of it"
            )
        size = _content(radicand.numerator) / _content(radicand.denominator)
        if size.p * size.q > limits.RADICAND:
            raise refuse("the number under this root has more than 18 digits")
        primes = [*size.p.factor(), *((p, -e) for p, e in size.q.factor())]
        powers = [(field(int(p)), exponent * int(e)) for p, e in primes]
        rest, x = radicand / field(size), field.generator("x")
        k = univariate.degree(rest, "x") - int(rest.denominator.degrees()[field.index("x")])
        if k and math.gcd(k, int(exponent.q)) == 1 and rest == x**k:
            rest, exponent = x, exponent * k
        powers += [(rest, exponent)] * (rest != 1)
        outside = math.prod((b ** int(e) for b, e in powers if e.q == 1), start=field.one)
        return outside, [power for power in powers if power[1].q != 1]

    def _root(self, radicand: Element, order: int, whole: Radical) -> Element:
        """The root of this order that equals `whole`, if need be as a new generator."""
        tower, refuse = self._tower, whole.refuse
        generator = Generator.root(tower.print(whole.radicand), int(whole.exponent.q))
        if order * (self._degree if tower.typed else 1) > limits.FIELD_DEGREE:
            raise refuse(f"the orders of the roots multiply to more than {limits.FIELD_DEGREE}")
        field, number = tower.field, radicand.rational()
        algebraic = {field.ring.name(index) for index in field.relations}
        is_plain = generator == Generator.root("-1", 2) or (number is not None and number > 0)
        is_plain &= algebraic & set(field.constants) <= self._plain
        equation = [-radicand, *[field.zero] * (order - 1), field.one]
        if not radicand.is_constant():
            self._require_no_power(radicand, order, refuse)
        elif not is_plain:
            equation = self._principal_factor(radicand, order, whole, generator.text)
        if len(equation) == 2:
            return field.convert(-equation[0])
        self._degree *= len(equation) - 1
        (name,) = tower.adjoin([generator], radicand)
        self._plain.update([name] * is_plain)
        field = tower.field
        t = field.generator(name)
        relation = sum((field.convert(c) * t**k for k, c in enumerate(equation)), field.zero)
        root = tower.impose(name, relation.numerator)
        self._meanings[name] = whole, t / root
        if not radicand.is_constant():
            power = t**order
            tower.derive({name: t * power.derivative() / (power * order)})
            self.functions.append(name)
            self._note_degeneracy(field.convert(radicand), refuse)
        return root

    def _require_no_power(self, radicand: Element, order: int, refuse: Refuse) -> None:
        self._tower.require_field()
        if not all(is_no_power(radicand, int(p)) for p, _ in fmpz(order).factor()):
            raise refuse(
                "up to a constant this root, or a power of it, may lie in the field of the other "
                "functions, and its branch is not known; write it in terms of those"
            )

    def _principal_factor(
        self, radicand: Element, order: int, whole: Radical, text: str
    ) -> list[Element]:
        tower, refuse = self._tower, whole.refuse
        tower.require_field()
        field = tower.field.with_functions(["(root)"])
        binomial = field.generator("(root)") ** order - field.convert(radicand)
        factors = [factor for factor, _ in univariate.factor(binomial, "(root)")]
        if len(factors) > 1:
            chooser, chosen = random.Random(SEED), set[int]()
            with ctx.workprec(256):
                for _ in range(TRIALS if tower.general else 1):
                    values = self._sample(chooser)
                    values["(root)"] = _principal(whole, values)
                    balls = (ball_at(factor.numerator, values) for factor in factors)
                    chosen |= {i for i, b in enumerate(balls) if b.contains(0) or not b.is_finite()}
            if len(chosen) != 1:
                raise refuse(
                    f"{text[:80]} has several values in terms of the other constants; "
                    "write the one that you mean"
                )
            factors = [factors[chosen.pop()]]
        return univariate.coefficients(factors[0], "(root)")

    def _sample(self, chooser: random.Random) -> dict[str, acb]:
        """The constants at random values of the general names. A number has its own value."""
        tower, values = self._tower, dict[str, acb]()
        for name in reversed(tower.field.constants):
            if name in self._meanings:
                whole, scale = self._meanings[name]
                values[name] = _principal(whole, values) * _ball(scale, values)
            elif name not in tower.general:
                values[name] = ball_of(tower.abbreviations.get(name, name), values)
            elif tower.field.index(name) in tower.field.relations:
                values[name] = acb(arb.nan())
            else:
                values[name] = acb(chooser.uniform(-9, 9), chooser.uniform(-9, 9))
        return values

    def _note_degeneracy(self, radicand: Element, refuse: Refuse) -> None:
        """Roots of rational functions stay independent while no zeros or poles meet or leave."""
        tower, field = self._tower, radicand.field
        self._radicands = [field.convert(f) for f in (*self._radicands, radicand)]
        names = set().union(*(f.names() for f in self._radicands))
        if tower.general.isdisjoint(names & set(field.constants)):
            return
        if names - {"x", *field.constants}:
            tower.obstacles.append(
                refuse("in a family, only a rational function may hold names under a root")
            )
            return
        product = radical(
            math.prod(
                (f.numerator * f.denominator for f in self._radicands), start=field.one.numerator
            )
        )
        leading = coefficients_in(product, field.index("x"))[-1]
        tower.degenerate += [field(leading), field(product.discriminant("x"))]


def _ball(constant: Element, values: dict[str, acb]) -> acb:
    return ball_at(constant.numerator, values) / ball_at(constant.denominator, values)


def _principal(power: Radical, values: dict[str, acb]) -> acb:
    return _ball(power.radicand, values) ** acb(power.exponent)


def _key(radicand: Element, exponent: fmpq) -> str:
    return _UNIT if exponent.q == 2 and radicand == -1 else repr(radicand)


def _content(polynomial: Polynomial) -> fmpq:
    return abs(polynomial.leading_coefficient() / primitive(polynomial).leading_coefficient())
