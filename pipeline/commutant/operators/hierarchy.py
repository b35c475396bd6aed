"""Wilson's almost commuting basis and the Gelfand-Dickey polynomials."""

from collections.abc import Sequence
from typing import Any

from commutant import progress
from commutant.fields.field import Element, Field
from commutant.operators.normal_form import NormalForm, normal_form
from commutant.operators.ring import Operator, combination
from commutant.operators.root import Root
from commutant.operators.weighted import Fractions, WeightedRing
from commutant.polynomials.rings import Polynomial, Ring, polynomial_ring


def free_orders(n: int, m: int) -> list[int]:
    """The paper's J_{n,m}: the orders up to m that no power of L has.

    >>> free_orders(3, 7)
    [1, 2, 4, 5, 7]
    """
    return [j for j in range(1, m + 1) if j % n]


class Hierarchy:
    """The operators Bₘ = (L^(m/n))₊ of one operator L, and their commutators with it.

    Both come from the recursions under "The root" in docs/mathematics.md.
    """

    def __init__(self, form: NormalForm) -> None:
        self._form, self._n = form, form.order
        self._ring: Any = Fractions(form) if Fractions.suit(form) else WeightedRing(form)
        self._root: Root[Any] = Root(self._ring.potentials, self._ring)
        self._basis = {0: Operator(form.monic.field.one)}
        self._commutators: dict[int, Operator] = {}

    def almost_commuting(self, m: int) -> Operator:
        """Bₘ, which is Wilson's Pₘ when L is generic."""
        if m not in self._basis:
            if m < self._n:
                first = self._form.derivation**m
            else:
                first = self.almost_commuting(m - self._n) * self._form.monic
            self._basis[m] = first - self._excess(m)
            progress.report(f"{len(self._basis)} operators of the hierarchy")
        return self._basis[m]

    def commutator(self, m: int) -> Operator:
        """[Bₘ, L], by a recursion on operators of order below n that never forms Bₘ."""
        if m not in self._commutators:
            monic = self._form.monic
            if m < self._n:
                value = self.almost_commuting(m).commutator(monic)
            else:
                value = self.commutator(m - self._n) * monic - self._excess(m).commutator(monic)
            self._commutators[m] = value
        return self._commutators[m]

    def residue(self, m: int) -> Element:
        """That of L^(m/n), for L made monic.

        Bₘ = Qᵐ + tail·Q⁻¹ + … for the root Q = r·D + …, and Bₘ has no residue.
        """
        tail: Element = self._ring.element(self._root.tail(m, m + 1), m + 1)
        return -tail / self._form.derivation.leading_coefficient

    def _excess(self, m: int) -> Operator:
        terms = (
            (self._ring.element(numerator, m - j), self.almost_commuting(j))
            for j, numerator in self._root.excess(m).items()
        )
        return combination(terms, self._form.monic.field)


def jet_ring(n: int, m: int) -> Ring:
    """ℚ[u2_0, u2_1, …]: the derivatives of u₂, …, uₙ that Pₘ and its commutator can involve."""
    return polynomial_ring(f"u{j}_{k}" for j in range(2, n + 1) for k in range(m + n - j + 1))


def generic_hierarchy(n: int, m: int) -> tuple[list[Polynomial], list[Polynomial]]:
    """The coefficients of Pₘ, and the H_{k,m} with [Pₘ, L] = Σ H_{k,m} Dᵏ, for generic uⱼ.

    >>> generic_hierarchy(2, 3)
    ([3/4*u2_1, 3/2*u2_0, 0, 1], [3/2*u2_0*u2_1 + 1/4*u2_3])
    """
    field = Field(jet_ring(n, m).names(), [])
    jet = field.generator
    field.set_derivatives(
        {f"u{j}_{k}": jet(f"u{j}_{k + 1}") for j in range(2, n + 1) for k in range(m + n - j)}
    )
    potentials = {j: jet(f"u{j}_0") for j in range(2, n + 1)}
    generic = Operator.from_coefficients([*reversed(potentials.values()), field.zero, field.one])
    hierarchy = Hierarchy(NormalForm(field.one, generic, Operator.derivation(field), potentials))
    commutator = hierarchy.commutator(m) if m % n else Operator(field.zero)
    return (
        [coefficient.numerator for coefficient in hierarchy.almost_commuting(m).coefficients],
        [commutator.coefficient(k).numerator for k in range(n - 1)],
    )


def specialize(polynomials: Sequence[Polynomial], m: int, operator: Operator) -> Operator:
    """The paper's map E_L on the H_{k,m}, which lie in `jet_ring`: Σ σ_{k,m} Dᵏ."""
    n, ring = operator.order, WeightedRing(normal_form(operator))
    jets = []
    for j, value in ring.potentials.items():
        for weight in range(j, m + n + 1):
            jets.append(value)
            value = ring.reduce(ring.derive(value, weight))
    images = (h.compose(*jets, ctx=operator.field.ring) for h in polynomials)
    return Operator.from_coefficients([ring.element(h, m + n - k) for k, h in enumerate(images)])
