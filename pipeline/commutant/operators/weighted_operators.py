"""Operators of weight w as polynomials in ξ = d·∂ over dʷ, so that composing them takes no gcd.

See "The root" in docs/mathematics.md.
"""

from __future__ import annotations

from collections.abc import Iterable

from commutant.fields.field import Element
from commutant.operators.normal_form import NormalForm
from commutant.operators.ring import Operator
from commutant.operators.weighted import WeightedRing
from commutant.polynomials.rings import Polynomial, coefficients_in, horner


class WeightedOperator:
    """symbol(ξ)/dʷ, where `*` is composition."""

    # With `Operator`, the hierarchy of Treibich and Verdier's family up to level 11 takes five
    # times as long.

    def __init__(self, ring: WeightedRing, symbol: Polynomial, weight: int) -> None:
        self.ring, self.symbol, self.weight = ring, symbol, weight
        self._taylor = [symbol]

    def __add__(self, other: WeightedOperator) -> WeightedOperator:
        """For equal weights."""
        return WeightedOperator(self.ring, self.symbol + other.symbol, self.weight)

    def __sub__(self, other: WeightedOperator) -> WeightedOperator:
        return WeightedOperator(self.ring, self.symbol - other.symbol, self.weight)

    def __mul__(self, other: WeightedOperator) -> WeightedOperator:
        symbol = self.symbol * other.symbol + self._past_first_term(other)
        return WeightedOperator(self.ring, self.ring.reduce(symbol), self.weight + other.weight)

    def commutator(self, other: WeightedOperator) -> WeightedOperator:
        symbol = self._past_first_term(other) - other._past_first_term(self)
        return WeightedOperator(self.ring, self.ring.reduce(symbol), self.weight + other.weight)

    def _past_first_term(self, other: WeightedOperator) -> Polynomial:
        """Leibniz's Σ (∂ᵏA/∂ξᵏ)·B⁽ᵏ⁾/k! for k > 0. All its terms are over the same power of d."""
        total, left, k = self.ring.zero, self.symbol, 0
        while (left := left.derivative(0)) and (right := other._taylor_term(k := k + 1)):
            total = total + left * right
        return total

    def _taylor_term(self, k: int) -> Polynomial:
        """B⁽ᵏ⁾/k!."""
        while (known := len(self._taylor)) <= k:
            slope = self.ring.derive_coefficients(self._taylor[-1], self.weight + known - 1)
            self._taylor.append(self.ring.reduce(slope) / known)
        return self._taylor[k]

    def coefficients(self) -> list[Element]:
        """Those of the powers of ∂, order 0 first."""
        numerators = enumerate(coefficients_in(self.symbol, 0))
        return [self.ring.element(top, self.weight - k) for k, top in numerators]


class WeightedOperators:
    """The ring of these operators, for one L."""

    def __init__(self, form: NormalForm, ring: WeightedRing) -> None:
        self.form, self.ring = form, ring
        lower = [*reversed(ring.potentials.values()), ring.zero, ring.one]
        self.monic = WeightedOperator(ring, horner(lower, ring.xi), form.order)

    def derivation(self, k: int) -> WeightedOperator:
        """∂ᵏ."""
        return WeightedOperator(self.ring, self.ring.xi**k, k)

    def combination(
        self, terms: Iterable[tuple[Polynomial, WeightedOperator]], weight: int
    ) -> WeightedOperator:
        """Σ function·operator, in which every term has this weight."""
        symbol = sum((function * operator.symbol for function, operator in terms), self.ring.zero)
        return WeightedOperator(self.ring, self.ring.reduce(symbol), weight)

    def in_lowest_terms(self, operator: WeightedOperator) -> Operator:
        return self.form.operator_with(operator.coefficients())
