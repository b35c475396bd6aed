"""Pseudo-differential operators, each known down to some order."""

from __future__ import annotations

import math
from collections.abc import Mapping

from flint import fmpq

from commutant.errors import InputError
from commutant.fields.field import Element, Field
from commutant.operators.hierarchy import Hierarchy
from commutant.operators.normal_form import NormalForm
from commutant.operators.ring import Operator


class Terms:
    """Σ aₖDᵏ over finitely many k, which may be negative."""

    def __init__(self, field: Field, coefficients: Mapping[int, Element]) -> None:
        self.field = field
        self.coefficients = {k: a for k, a in sorted(coefficients.items(), reverse=True) if a}
        self._derivatives = {k: [a] for k, a in self.coefficients.items()}

    @classmethod
    def of(cls, operator: Operator) -> Terms:
        return cls(operator.field, dict(enumerate(operator.coefficients)))

    def __getitem__(self, k: int) -> Element:
        return self.coefficients.get(k, self.field.zero)

    def __add__(self, other: Terms) -> Terms:
        orders = self.coefficients.keys() | other.coefficients.keys()
        return Terms(self.field, {k: self[k] + other[k] for k in orders})

    def scaled(self, function: Element) -> Terms:
        return Terms(self.field, {k: function * a for k, a in self.coefficients.items()})

    def down_to(self, lowest: int) -> Terms:
        return Terms(self.field, {k: a for k, a in self.coefficients.items() if k >= lowest})

    def times(self, other: Terms, lowest: int) -> Terms:
        """By Leibniz's rule, Dⁱ·b = Σ C(i, k)·b⁽ᵏ⁾·Dⁱ⁻ᵏ, which does not end for i < 0."""
        product: dict[int, Element] = {}
        for i, a in self.coefficients.items():
            for j in other.coefficients:
                binomial, k = fmpq(1), 0
                while binomial and (order := i + j - k) >= lowest and (b := other._slope(j, k)):
                    product[order] = a * b * self.field(binomial) + product.get(order, 0)
                    binomial, k = binomial * (i - k) / (k + 1), k + 1
        return Terms(self.field, product)

    def adjoint(self, lowest: int) -> Terms:
        total = Terms(self.field, {})
        for k, a in self.coefficients.items():
            power = Terms(self.field, {k: self.field(-1 if k % 2 else 1)})
            total += power.times(Terms(self.field, {0: a}), lowest)
        return total

    def over(self, divisor: Terms, lowest: int, most_terms: float = math.inf) -> Terms:
        """self·divisor⁻¹, by a division on the right that goes on below order 0."""
        n, rest, quotient = max(divisor.coefficients), self, dict[int, Element]()
        while (top := max(rest.coefficients, default=lowest + n - 1)) >= lowest + n:
            quotient[top - n] = rest[top] / divisor[n]
            if len(quotient[top - n].numerator) > most_terms:
                raise InputError(
                    f"the coefficient of order {top - n} has over {most_terms:,} terms"
                )
            rest += Terms(self.field, {top - n: -quotient[top - n]}).times(divisor, lowest + n)
        return Terms(self.field, quotient)

    def _slope(self, order: int, k: int) -> Element:
        known = self._derivatives[order]
        while len(known) <= k:
            known = self._derivatives[order] = [*known, known[-1].derivative()]
        return known[k]


def power_of_root(form: NormalForm, m: int, lowest: int) -> Terms:
    """Qᵐ for the root Q of the monic operator L, down to some order.

    The hierarchy has Bₘ₊ⱼₙ = Qᵐ·Lʲ + O(D⁻¹). So Qᵐ is Bₘ₊ⱼₙ·L⁻ʲ, down to the order −jn.
    """
    j = -(min(lowest, m, 0) // form.order)
    above = Hierarchy(form).almost_commuting(m + j * form.order)
    return Terms.of(above).over(Terms.of(form.monic**j), lowest)
