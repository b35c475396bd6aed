"""The n-th root Q of an operator in normal form, and the tails of its powers.

Q is held through the inverse series, ∂ = Q + Σ χᵢ Q¹⁻ⁱ. On a formal eigenfunction ψ with Qψ = zψ
every operator is a series in z, and series commute. That takes O(n·w²) products up to weight w,
where pseudo-differential operators take O(n·w³). See docs/mathematics.md.
"""

from collections.abc import Mapping
from typing import Generic, Protocol, TypeVar

from flint import fmpq_mpoly, nmod_poly

from commutant import progress
from commutant.fields.field import Element

T = TypeVar("T", fmpq_mpoly, nmod_poly, Element)


class Coefficients(Protocol[T]):
    """A differential ring, in which the derivation may need to know the weight of an element."""

    zero: T
    one: T

    def reduce(self, value: T) -> T: ...

    def derive(self, value: T, weight: int) -> T: ...


class Root(Generic[T]):
    """The root of ∂ⁿ + Σ uⱼ∂ⁿ⁻ʲ. Terms are computed when first asked for."""

    def __init__(self, potentials: Mapping[int, T], ring: Coefficients[T]) -> None:
        self._potentials: Mapping[int, T] = potentials
        self._ring: Coefficients[T] = ring
        self._n = max(potentials)
        self._powers: list[list[T]] = [[ring.one, ring.zero] for _ in range(self._n + 1)]
        self._excesses: dict[int, dict[int, T]] = {}
        self._tails: dict[tuple[int, int], T] = {}

    def power(self, k: int, weight: int) -> T:
        """The coefficient of z^(k − weight) in ∂ᵏψ/ψ, for k ≤ n."""
        while len(self._powers[0]) <= weight:
            self._next_weight()
        return self._powers[k][weight]

    def tail(self, m: int, weight: int) -> T:
        """The coefficient of z^(m − weight) in Bₘψ/ψ = zᵐ + O(1/z), for weight > m."""
        if m % self._n == 0:
            return self._ring.zero
        if (m, weight) not in self._tails:
            total = self.power(m, weight) if m < self._n else self.tail(m - self._n, weight)
            for j, coefficient in self.excess(m).items():
                if j and (tail := self.tail(j, weight - m + j)):
                    total = total - coefficient * tail
            self._tails[m, weight] = self._ring.reduce(total)
        return self._tails[m, weight]

    def excess(self, m: int) -> dict[int, T]:
        """The non-zero eⱼ, of weight m − j, with Bₘ = A − Σ eⱼBⱼ; A is ∂ᵐ for m < n, else Bₘ₋ₙL.

        They are the coefficients of the lower powers zʲ in Aψ/ψ, and Bₘ is free of those.
        """
        if m not in self._excesses:
            if m < self._n:
                terms = {j: self.power(m, m - j) for j in range(m - 1)}
            else:
                terms = {j: self.tail(m - self._n, m - j) for j in range(self._n)}
            self._excesses[m] = {j: term for j, term in terms.items() if term}
        return self._excesses[m]

    def _next_weight(self) -> None:
        """∂ᵏ⁺¹ψ/ψ = (∂ + χ)(∂ᵏψ/ψ), and the new term of χ is the one that keeps Lψ = zⁿψ."""
        ring, powers, n = self._ring, self._powers, self._n
        chi, weight = powers[1], len(powers[0])
        progress.report(f"weight {weight} of the root")
        terms = [ring.zero, ring.zero]
        for k in range(1, n):
            total = terms[k] + ring.derive(powers[k][weight - 1], weight - 1)
            for i in range(2, weight - 1):
                total = total + chi[i] * powers[k][weight - i]
            terms.append(ring.reduce(total))
        residual = terms[n]
        for j, potential in self._potentials.items():
            if j <= weight:
                residual = residual + potential * powers[n - j][weight - j]
        newest = ring.reduce(residual) / -n
        for k, term in enumerate(terms):
            powers[k].append(term + newest * k)
