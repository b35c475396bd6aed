"""Ordinary differential operators, each held as one fraction: its symbol."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from commutant.fields.field import SYMBOL, Element, Field
from commutant.polynomials.rings import Polynomial, coefficients_in, horner, lcm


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
        return Operator(coefficients[0].field.fraction(*_over_one_denominator(coefficients)))

    @cached_property
    def order(self) -> int:
        """The order; -1 for the zero operator."""
        return int(self.symbol.numerator.degrees()[0])

    @cached_property
    def coefficients(self) -> list[Element]:
        numerators = coefficients_in(self.symbol.numerator, 0)
        return [self.field.in_lowest_terms(top, self.symbol.denominator) for top in numerators]

    @cached_property
    def leading_coefficient(self) -> Element:
        numerator = self.symbol.numerator // self.field.ring.gen(0) ** self.order
        return self.field.in_lowest_terms(numerator, self.symbol.denominator)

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
        ours, below = _leibniz(self, other._derivatives)
        theirs, under = _leibniz(other, self._derivatives)
        common = below.gcd(under)
        return self.field.reduce(ours * (under / common) - theirs * (below / common)).is_zero()

    @cached_property
    def _derivatives(self) -> Derivatives:
        return Derivatives(self.symbol)


class Listed(Operator):
    """An operator that is made from its coefficients, and forms its symbol only if asked for it.

    Over one denominator the coefficients of the high powers of D are far larger than they need be.
    """

    def __init__(self, coefficients: Sequence[Element], field: Field) -> None:
        """The last coefficient is not zero."""
        self.field, self.coefficients = field, list(coefficients)
        self.order = len(coefficients) - 1
        self.leading_coefficient = coefficients[-1] if coefficients else field.zero

    @cached_property
    def symbol(self) -> Element:  # type: ignore[override]
        if not self.coefficients:
            return self.field.zero
        return Element(self.field, *_over_one_denominator(self.coefficients))


def _over_one_denominator(coefficients: Sequence[Element]) -> tuple[Polynomial, Polynomial]:
    ring = coefficients[0].field.ring
    common = lcm((c.denominator for c in coefficients if not c.denominator.is_one()), ring)
    return horner([c.over(common) for c in coefficients], ring.gen(0)), common


def leibniz(first: Operator, derivatives: Derivatives) -> Operator:
    return Operator(first.field.fraction(*_leibniz(first, derivatives)))


def _leibniz(first: Operator, derivatives: Derivatives) -> tuple[Polynomial, Polynomial]:
    """Leibniz's rule on symbols: A∘B = Σ (∂ᵏA/∂Dᵏ)·B⁽ᵏ⁾/k!."""
    left, step, higher = first.symbol.numerator, derivatives.step, derivatives.up_to(first.order)
    total = left * derivatives.numerator
    for term in higher:
        left = left.derivative(0)
        total = total if step.is_one() else total * step
        total = total + left * term if term else total
    return total, first.symbol.denominator * derivatives.denominator * step ** len(higher)


def combination(terms: Iterable[tuple[Element, Operator]], field: Field) -> Operator:
    """Σ function·operator."""
    return Operator(sum((f * operator.symbol for f, operator in terms if f), field.zero))


class Derivatives:
    """The numerators of f⁽ᵏ⁾/k! for a fraction f, over its denominator times stepᵏ.

    With `at`, they are all given by their values at a point.
    """

    def __init__(
        self, fraction: Element, at: Callable[[Polynomial], Polynomial] = lambda p: p
    ) -> None:
        field = self._field = fraction.field
        poles = fraction.denominator * field.derivation_denominator
        self._poles = poles / poles.gcd(field.derive(poles))
        step = self._poles * field.derivation_denominator
        self._start = self._poles * field.derive(fraction.denominator) / fraction.denominator
        self._slope = self._poles * field.derive(step) / step
        self.numerator, self.denominator = at(fraction.numerator), at(fraction.denominator)
        self._at, self.step, self._has_poles = at, at(step), not poles.is_one()
        self._found = fraction.numerator, list[Polynomial]()

    def up_to(self, order: int) -> list[Polynomial]:
        """Those for k = 1, …, order, but for the derivatives that are identically zero."""
        last, known = self._found
        while last and len(known) < order:
            derivative = self._field.derive(last)
            if self._has_poles:
                logarithmic = self._start + len(known) * self._slope
                derivative = derivative * self._poles - last * logarithmic
            last = self._field.reduce(derivative) / (len(known) + 1)
            known = [*known, self._at(last)] if last else known
        self._found = last, known  # In one step, since threads can share an operator.
        return known[: max(order, 0)]
