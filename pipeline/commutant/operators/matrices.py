"""The matrix by which an operator acts on the solutions of Lψ = λψ.

Each operator is Σ AₚLᵖ for just one list of Aₚ of order below n, and acts there as Σ Aₚλᵖ. See "The
filtered basis" in docs/mathematics.md.
"""

from collections.abc import Sequence

from msgspec import Struct

from commutant.operators.weighted_operators import WeightedOperator, WeightedOperators
from commutant.polynomials.rings import Polynomial, horner

LAMBDA = "(lambda)"
"""The name of a generator. It stands for dⁿ·λ, as ξ does for d·∂."""


class Solutions:
    """The operators modulo L − λ, as numerators over a power of d, for monic L."""

    def __init__(self, operators: WeightedOperators) -> None:
        ring, self.form = operators.ring, operators.form
        self.field = ring.field.extended(constants=[LAMBDA])
        self._xi, self._lambda = self.field.ring.gen(0), self.field.generator(LAMBDA).numerator
        self.d, self._outer, self._inner = map(self._lifted, (ring.d, ring.outer, ring.inner))
        self._potentials = {j: self._lifted(u) for j, u in ring.potentials.items() if u}
        self._modulus = self._lifted(operators.monic.symbol) - self._lambda

    def _lifted(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.project_to_context(self.field.ring)

    def matrix(self, parts: Sequence[WeightedOperator]) -> "Matrix | None":
        """That of G = Σ AₚLᵖ, given A₀, A₁, …, if L·G = G·L."""
        n, weight = self.form.order, parts[0].weight
        rows = [horner([self._lifted(part.symbol) for part in parts], self._lambda)]
        for k in range(n):
            rows.append(self._derived(rows[-1], weight + k))
        commutator = rows[n] - self._lambda * rows[0]
        for j, potential in self._potentials.items():
            commutator += potential * rows[n - j]
        return None if self.field.reduce(commutator) else Matrix(self, rows[:n], weight)

    def _derived(self, row: Polynomial, weight: int) -> Polynomial:
        """∂·row."""
        slope = self.field.derive(row)
        total = self._xi * row + (slope if self._outer.is_one() else slope * self._outer)
        if self._inner:  # The coefficient of ξᵏλᵖ is over d to the power weight − k − np.
            powers = row.derivative(0) * self._xi
            powers += row.derivative(LAMBDA) * (self._lambda * self.form.order)
            total += (powers - row * weight) * self._inner
        return self.field.reduce(total % self._modulus)


class Matrix(Struct, frozen=True):
    """Row k is the numerator of ∂ᵏ·G modulo L − λ, which has weight k more than G."""

    solutions: Solutions
    rows: Sequence[Polynomial]
    weight: int
