"""An operator at one place, as a polynomial in t and θ = t·d/dt, and its Newton polygon.

A formal solution is exp(∫e·dt/t) times a series in t and log t, where the generalized exponent e is
a polynomial in a root of 1/t. The polygon gives the first term of each e, and a twist by that term
gives the next. See "Eigenrings" in docs/mathematics.md.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from msgspec import Struct

from commutant.fields.field import Element, Field
from commutant.fields.series import Exact, PrecisionError, Series, T, substituted
from commutant.local.frobenius import in_theta
from commutant.local.places import Place
from commutant.operators.ring import Operator
from commutant.polynomials.rings import Polynomial, coefficients_in, horner, substitute


class Edge(NamedTuple):
    """Each root c of the `polynomial` starts some exponents, as c/t^slope."""

    slope: Fraction
    height: Fraction
    """Where its line meets the axis of t."""
    polynomial: Element


class LocalOperator(Struct, frozen=True, dict=True):
    """Σ aᵢθⁱ, where the field's D stands for θ. The place's own parameter is t^ramification.

    Valuations are taken relative to that of aₙ. If s is the steepest slope, a term tᵃθⁱ with
    a > s·i stays above the polygon of every twist. So those are left out.
    """

    field: Field
    coefficients: list[Polynomial]
    ramification: int = 1

    @classmethod
    def at(cls, monic: Operator, place: Place) -> LocalOperator:
        n, step = monic.order, step_at(place)
        lower = {n - k: a for k, a in enumerate(monic.coefficients[:-1]) if a}
        slopes = (step - Fraction(place.term(a)[0], j) for j, a in lower.items())
        slope = max([Fraction(0), *slopes])
        depth, field = math.ceil(slope * n), place.residues
        parts = exactly_in_theta(place, _rate(place), n, lower, n * step - depth, 2 * depth + 1)
        symbol = horner(parts, field.generator("D"))
        return cls(field, coefficients_in(symbol.numerator, 0))._truncated(slope)

    @cached_property
    def _starts(self) -> dict[int, int]:
        index, terms = self.field.index(T), enumerate(self.coefficients)
        return {i: int(a.term_content().degrees()[index]) for i, a in terms if a}

    @cached_property
    def valuations(self) -> dict[int, int]:
        top = self._starts[len(self.coefficients) - 1]
        return {i: start - top for i, start in self._starts.items()}

    @property
    def height(self) -> int:
        """That of the horizontal edge."""
        return min(self.valuations.values())

    @property
    def indicial(self) -> Element:
        """Its roots are the exponents that are constants."""
        return self._along([i for i, v in self.valuations.items() if v == self.height], 0)

    def edges(self, below: float = math.inf) -> Iterator[Edge]:
        """Those of positive slope, up to a bound."""
        v = self.valuations
        left = max(i for i in v if v[i] == self.height)
        while slopes := {i: Fraction(v[i] - v[left], i - left) for i in v if i > left}:
            if (slope := min(slopes.values())) >= below:
                return
            points = [left, *(i for i in slopes if slopes[i] == slope)]
            yield Edge(slope, v[left] - slope * left, self._along(points, left))
            left = points[-1]

    def _along(self, points: list[int], first: int) -> Element:
        t = self.field.generator(T).numerator
        leading = {i: self.coefficients[i] // t ** self._starts[i] % t for i in points}
        return self.field(sum((a * t ** (i - first) for i, a in leading.items()), t * 0))

    def twisted(self, root: Element, slope: Fraction) -> LocalOperator:
        """The operator whose exponents are less by root/t^slope, over the field of the root.

        With slope = p/q, the new parameter is the q-th root of t. Horner's rule then goes by
        A(θ)·t⁻ᵖ = t⁻ᵖ·A(θ − p), and each step is multiplied by tᵖ.
        """
        field, p, q = root.field, slope.numerator, slope.denominator
        theta, t = field.ring.gen(0), field.generator(T).numerator
        above, below = root.numerator * q, root.denominator * t**p
        total, scale = theta * 0, field.one.numerator
        for a in reversed(self.coefficients):
            finer = substitute(a.project_to_context(field.ring), {field.index(T): t**q})
            total = total * theta * below + substitute(total, {0: theta - p}) * above
            total, scale = field.reduce(total + finer * scale), scale * below * q
        return LocalOperator(field, coefficients_in(total, 0), self.ramification * q)._truncated(p)

    def _truncated(self, slope: Fraction | int) -> LocalOperator:
        t, top = self.field.generator(T).numerator, self._starts[len(self.coefficients) - 1]
        kept = [a % t ** (top + int(slope * i) + 1) for i, a in enumerate(self.coefficients)]
        return LocalOperator(self.field, kept, self.ramification)


def _rate(place: Place) -> Element:
    return place.source.generator(place.source.ring.name(place.base)).derivative()


def step_at(place: Place) -> int:
    """D is t^step·θ, times a unit. At an ordinary point the step is −1."""
    return place.term(_rate(place))[0] + place.ramification * (1 if place.zero is None else -1)


def exactly_in_theta(
    place: Place, rate: Element, n: int, potentials: Mapping[int, Element], start: int, count: int
) -> list[Element]:
    """`count` terms of each pₖ/t^start in ∂ⁿ + Σ uⱼ∂ⁿ⁻ʲ = Σ pₖθᵏ. ∂ takes the base to `rate`."""

    def attempt(domain: Exact) -> list[Element]:
        base = place.base_series(domain)
        values = place.completed({place.base: base}, domain)

        def series(function: Element) -> Series:
            below = substituted(function.denominator, values, domain).stripped()
            return substituted(function.numerator, values, domain) * below.inverse()

        speed = series(rate).stripped() * base.theta().stripped().inverse()
        parts = in_theta(n, speed, {j: series(u) for j, u in potentials.items()})
        return [part.first(start, count) for part in parts]

    precision = count + 2
    while True:
        try:
            return attempt(Exact(place.residues, precision))
        except PrecisionError:
            precision += max(2, precision // 4)
