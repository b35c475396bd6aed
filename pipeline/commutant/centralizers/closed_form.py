"""The closed form of the rational family, for an operator that is in it in disguise.

See "The rational family" in docs/mathematics.md.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from flint import fmpq

from commutant.centralizers.filtered_basis import (
    BasisElement,
    FilteredBasis,
    search_bound,
)
from commutant.centralizers.flags import Found
from commutant.fields.field import SYMBOL, Element
from commutant.local.exponents import euler_basis
from commutant.operators.normal_form import NormalForm
from commutant.operators.ring import Operator
from commutant.operators.systems import collect


class EulerOperator:
    """L = ∂ⁿ + Σ bₖτᵏ⁻ⁿ∂ᵏ = τ⁻ⁿp(θ), with constant bₖ, ∂τ = 1 and θ = τ∂."""

    def __init__(self, form: NormalForm, inverse: Element, lower: Sequence[Element]) -> None:
        """`inverse` is 1/τ, and `lower` has b₀, …, bₙ₋₁."""
        self._form, self._field, self._lower = form, inverse.field, lower
        self._powers = [self._field.one, inverse]

    @classmethod
    def of(cls, form: NormalForm) -> EulerOperator | None:
        """It is recognized if the first uⱼ is a constant times a monomial in the functions."""
        field, r = form.monic.field, form.derivation.leading_coefficient
        first = next(((j, u) for j, u in form.potentials.items() if u), None)
        if first is None or first[1].is_constant() or form.constant != 1:
            return None
        weight, potential = first
        above, below = (collect(p, field) for p in (potential.numerator, potential.denominator))
        if len(above) > 1 or len(below) > 1:
            return None
        monomial = field.monomial(*above) / field.monomial(*below)
        inverse = monomial.derivative() * r / (monomial * -weight)  # This would be 1/τ.
        if inverse.derivative() * r + inverse**2:
            return None
        tau, power, lower = 1 / inverse, 1 / inverse, [field.zero]
        for potential in form.potentials.values():
            power *= tau
            lower.insert(0, potential * power)
            if not lower[0].is_constant():
                return None
        return cls(form, inverse, lower)

    def integral_basis(self, highest: int) -> FilteredBasis | None:
        """With no search, if the bₖ are numbers, the rank is 1 and the level is up to `highest`."""
        numbers: list[fmpq] = [b for c in self._lower if (b := c.rational()) is not None]
        if len(numbers) < len(self._lower) or (found := euler_basis(numbers, highest)) is None:
            return None
        elements = tuple(
            BasisElement(len(q) - 1, partial(self._operator, [*map(int, q)]), {}) for q in found
        )
        bound = search_bound(self._form.order, [len(q) - 1 for q in found], highest)
        return FilteredBasis(self._form.monic, elements, bound, is_graded=True)

    def element(self, m: int, gaps: Sequence[int]) -> Found | None:
        """τ⁻ᵐq(θ), if p(θ − m)·q(θ) = q(θ − n)·p(θ) has a solution of degree m.

        A term of q of degree k < m changes the difference first in degree n + k − 1, by n·(k − m).
        So q is found from the top down, and the equation itself is the check.
        """
        field, n = self._field, self._form.order
        theta = field.generator(SYMBOL)  # For the moment it stands for θ.
        p, moved = (_from_falling([*self._lower, field.one], theta - k) for k in (0, m))
        # τᵏ∂ᵏ is the falling power θ(θ − 1)…(θ − k + 1).
        left, right, columns = moved, p, []
        for k in range(m + 1):
            columns.append(left - right)
            left, right = left * (theta - k), right * (theta - (n + k))
        difference, coefficients = columns[m], [field.one]
        for k in reversed(range(m)):
            top = difference.numerator // theta.numerator ** (n + k - 1)
            coefficients.insert(0, field.fraction(top / (n * (m - k)), difference.denominator))
            difference += coefficients[0] * columns[k]
        return None if difference else (partial(self._operator, coefficients), {}, None)

    def _operator(self, coefficients: Sequence[Element | int]) -> Operator:
        """Σ bₖτᵏ⁻ᵐ∂ᵏ."""
        powers, zero = self._powers, self._field.zero
        while len(powers) < len(coefficients):
            powers.append(powers[-1] * powers[1])
        terms = [powers[j] * b if b else zero for j, b in enumerate(reversed(coefficients))]
        return self._form.operator_with(terms[::-1])


def _from_falling(coefficients: Sequence[Element], theta: Element) -> Element:
    """Σ bₖ·θ(θ − 1)…(θ − k + 1)."""
    total = theta.field.zero
    for k in reversed(range(len(coefficients))):
        total = total * (theta - k) + coefficients[k]
    return total
