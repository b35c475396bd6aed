"""Ordinary differential operators, each held as one fraction: its symbol."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Protocol

from commutant.fields.field import SYMBOL, Element, Field
from commutant.polynomials.rings import Polynomial, coefficients_in, lcm


class Operator:
    """Σ aₖ Dᵏ, where `*` is composition.

    >>> field = Field(["x"], [])
    >>> field.set_derivatives({"x": field.one})
    >>> Operator.derivation(field) * Operator(field.generator("x"))
    D*x + 1
    """

    def __init__(self, symbol: Element) -> None:
        self.symbol = symbol
        self.field = symbol.field

    @classmethod
    def derivation(cls, field: Field) -> Operator:
        return cls(field.generator(SYMBOL))

    @classmethod
    def from_coefficients(cls, coefficients: Sequence[Element]) -> Operator:
        """The operator with these coefficients, order 0 first."""
        field = coefficients[0].field
        common = lcm((coefficient.denominator for coefficient in coefficients), field.ring)
        numerator, derivation = field.zero.numerator, field.ring.gen(0)
        for coefficient in reversed(coefficients):
            numerator = numerator * derivation + coefficient.over(common)
        return cls(field.fraction(numerator, common))

    @cached_property
    def order(self) -> int:
        """The order; -1 for the zero operator."""
        return int(self.symbol.numerator.degrees()[0])

    @cached_property
    def coefficients(self) -> list[Element]:
        numerators = coefficients_in(self.symbol.numerator, 0)
        return [self.field.fraction(top, self.symbol.denominator) for top in numerators]

    @cached_property
    def leading_coefficient(self) -> Element:
        numerator = self.symbol.numerator // self.field.ring.gen(0) ** self.order
        return self.field.fraction(numerator, self.symbol.denominator)

    def coefficient(self, order: int) -> Element:
        return self.coefficients[order] if order <= self.order else self.field.zero

    def __repr__(self) -> str:
        return repr(self.symbol)

    def __bool__(self) -> bool:
        return bool(self.symbol)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Operator) and self.symbol == other.symbol

    def __add__(self, other: Operator) -> Operator:
        return Operator(self.symbol + other.symbol)

    def __sub__(self, other: Operator) -> Operator:
        return Operator(self.symbol - other.symbol)

    def scaled(self, function: Element) -> Operator:
        """function·self."""
        return Operator(function * self.symbol)

    def __mul__(self, other: Operator) -> Operator:
        if self.order <= 0 or not other:
            return Operator(self.symbol * other.symbol)
        return leibniz(self, other._derivatives)

    def __pow__(self, exponent: int) -> Operator:
        power = Operator(self.field.one)
        for _ in range(exponent):
            power = self * power
        return power

    def commutator(self, other: Operator) -> Operator:
        return self * other - other * self

    def commutes_with(self, other: Operator) -> bool:
        """Whether the commutator is zero, without bringing either product to lowest terms."""
        (ours, below), (theirs, under) = (
            _leibniz(a, b._derivatives) for a, b in ((self, other), (other, self))
        )
        common = below.gcd(under)
        return self.field.reduce(ours * (under / common) - theirs * (below / common)).is_zero()

    @cached_property
    def _derivatives(self) -> Derivatives:
        return Derivatives(self.symbol)


class _Jets(Protocol):
    step: Polynomial
    denominator: Polynomial

    def __getitem__(self, k: int) -> Polynomial: ...

    def ends_before(self, k: int) -> bool: ...


def leibniz(first: Operator, derivatives: _Jets) -> Operator:
    return Operator(first.field.fraction(*_leibniz(first, derivatives)))


def _leibniz(first: Operator, derivatives: _Jets) -> tuple[Polynomial, Polynomial]:
    """Leibniz's rule on symbols: A∘B = Σ (∂ᵏA/∂Dᵏ)·B⁽ᵏ⁾/k!."""
    left = first.symbol.numerator
    total, steps, step = left * derivatives[0], 0, derivatives.step
    while steps < first.order and not derivatives.ends_before(steps + 1):
        steps += 1
        left = left.derivative(0) / steps
        total = (total if step.is_one() else total * step) + left * derivatives[steps]
    denominator = first.symbol.denominator * derivatives.denominator
    return total, denominator * step**steps


def combination(terms: Iterable[tuple[Element, Operator]], field: Field) -> Operator:
    """Σ function·operator."""
    return Operator(sum((f * operator.symbol for f, operator in terms if f), field.zero))


class Derivatives:
    """The numerators of the k-th derivatives of a fraction, over its denominator times stepᵏ."""

    def __init__(self, fraction: Element) -> None:
        field = self._field = fraction.field
        self.denominator = fraction.denominator
        poles = fraction.denominator * field.derivation_denominator
        self._poles = poles / poles.gcd(field.derive(poles))
        self.step = self._poles * field.derivation_denominator
        self._start = self._poles * field.derive(fraction.denominator) / fraction.denominator
        self._slope = self._poles * field.derive(self.step) / self.step
        self._numerators = [fraction.numerator]

    def __getitem__(self, k: int) -> Polynomial:
        while (known := len(self._numerators)) <= k:
            derivative = self._field.derive(last := self._numerators[-1])
            if not (self.step.is_one() and self.denominator.is_one()):
                logarithmic = self._start + (known - 1) * self._slope
                derivative = derivative * self._poles - last * logarithmic
            self._numerators.append(self._field.reduce(derivative))
        return self._numerators[k]

    def ends_before(self, k: int) -> bool:
        return self[k].is_zero()
