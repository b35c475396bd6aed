"""Wilson's almost commuting basis and the Gelfand-Dickey polynomials."""

from collections.abc import Iterable, Sequence
from typing import Any

from commutant import progress
from commutant.fields.field import Element, Field
from commutant.operators.normal_form import NormalForm, normal_form
from commutant.operators.ring import Operator, combination
from commutant.operators.root import Root
from commutant.operators.weighted import Fractions, WeightedRing
from commutant.operators.weighted_operators import WeightedOperators
from commutant.polynomials.rings import Polynomial, Ring, polynomial_ring


def free_orders(n: int, m: int) -> list[int]:
    """The paper's J_{n,m}: the orders up to m that no power of L has.

    >>> free_orders(3, 7)
    [1, 2, 4, 5, 7]
    """
    return [j for j in range(1, m + 1) if j % n]


class _Operators:
    """What `WeightedOperators` does, with each operator in lowest terms."""

    def __init__(self, form: NormalForm, ring: Any) -> None:
        self.monic, self._derivation, self._ring = form.monic, form.derivation, ring

    def derivation(self, k: int) -> Operator:
        return self._derivation**k

    def combination(self, terms: Iterable[tuple[Any, Operator]], weight: int) -> Operator:
        functions = ((self._ring.element(f, weight - b.order), b) for f, b in terms)
        return combination(functions, self.monic.field)

    def in_lowest_terms(self, operator: Operator) -> Operator:
        return operator


class Hierarchy:
    """The operators Bₘ = (L^(m/n))₊ of one operator L, and their commutators with it.

    Both come from the recursions under "The root" in docs/mathematics.md. They run in the ring
    `operators`, where the two are `basis` and `bracket`.
    """

    def __init__(self, form: NormalForm) -> None:
        self._form, self._n = form, form.order
        ring: Any = Fractions(form) if Fractions.suit(form) else WeightedRing(form)
        # With an algebraic constant in d there are no lowest terms that both rings would agree on.
        is_weighted = isinstance(ring, WeightedRing) and not ring.has_algebraic_constant
        self.operators: Any = (WeightedOperators if is_weighted else _Operators)(form, ring)
        self._ring, self.root = ring, Root(ring.potentials, ring)
        self._basis = {0: self.operators.derivation(0)}
        self._excesses: dict[int, Any] = {}
        self._brackets: dict[int, Any] = {}

    def almost_commuting(self, m: int) -> Operator:
        """Bₘ, which is Wilson's Pₘ when L is generic."""
        operator: Operator = self.operators.in_lowest_terms(self.basis(m))
        return operator

    def commutator(self, m: int) -> Operator:
        """[Bₘ, L]."""
        operator: Operator = self.operators.in_lowest_terms(self.bracket(m))
        return operator

    def basis(self, m: int) -> Any:
        if m not in self._basis:
            if m < self._n:
                first = self.operators.derivation(m)
            else:
                first = self.basis(m - self._n) * self.operators.monic
            self._basis[m] = first - self.excess(m)
            progress.report(f"{len(self._basis)} operators of the hierarchy")
        return self._basis[m]

    def bracket(self, m: int) -> Any:
        """By a recursion on operators of order below n that never forms Bₘ."""
        if m not in self._brackets:
            monic = self.operators.monic
            if m < self._n:
                value = self.basis(m).commutator(monic)
            else:
                value = self.bracket(m - self._n) * monic - self.excess(m).commutator(monic)
            self._brackets[m] = value
        return self._brackets[m]

    def residue(self, m: int) -> Element:
        """That of L^(m/n), for L made monic.

        Bₘ = Qᵐ + tail·Q⁻¹ + … for the root Q = r·D + …, and Bₘ has no residue.
        """
        tail: Element = self._ring.element(self.root.tail(m, m + 1), m + 1)
        return -tail / self._form.derivation.leading_coefficient

    def excess(self, m: int) -> Any:
        """Eₘ, of order below n."""
        if m not in self._excesses:
            terms = ((e, self.basis(j)) for j, e in self.root.excess(m).items())
            self._excesses[m] = self.operators.combination(terms, m)
        return self._excesses[m]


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
