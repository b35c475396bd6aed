"""The normalization of a spectral curve: its geometric genus and its singular points.

Over each repeated factor p of the discriminant, the ring grows to the multipliers of its radical
until it stays the same (Grauert and Remmert; Zassenhaus's round 2). All is linear algebra over the
constants, so the answer is exact, and holds for general values of them.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from msgspec import Struct

from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.fields.linear import Vector, add_multiple, determinant, kernel
from commutant.local.semigroups import genus
from commutant.spectral.curve import FilteredRing


class _Module:
    """A module over the polynomials in L, by one member of least order in each class modulo n."""

    def __init__(self, n: int, generators: Iterable[Vector]) -> None:
        self._n, self.members = n, dict[int, Vector]()
        for vector in generators:
            while vector := self.divide(vector)[1]:
                residue = max(vector) % n
                self.members[residue], vector = vector, self.members.get(residue, {})

    def divide(self, vector: Vector) -> tuple[Vector, Vector]:
        """The coefficient of the multiple of a member at each order, and what is left."""
        quotient, rest = {}, {}
        while vector:
            order = max(vector)
            member = self.members.get(order % self._n)
            if member is None or max(member) > order:
                rest[order] = vector[order]
                vector = {k: entry for k, entry in vector.items() if k != order}
            else:
                quotient[order] = vector[order] / member[max(member)]
                vector = add_multiple(vector, -quotient[order], member, order - max(member))
        return quotient, rest


class CurveRing(Struct, frozen=True, dict=True):
    """A ring with a basis Lᵏ·eᵢ that has each order once, so that a vector is keyed by order."""

    field: Field
    n: int
    table: Mapping[tuple[int, int], Vector]
    """The products of the eᵢ, by their orders."""

    @cached_property
    def least(self) -> dict[int, int]:
        return {order % self.n: order for order, _ in self.table}

    @property
    def genus(self) -> int:
        return genus(self.n, self.least.values())

    def times(self, first: Vector, second: Vector) -> Vector:
        product: Vector = {}
        for (a, x), (b, y) in itertools.product(first.items(), second.items()):
            i, j = self.least[a % self.n], self.least[b % self.n]
            product = add_multiple(product, x * y, self.table[i, j], a + b - i - j)
        return product

    def multiples(self, vector: Vector) -> list[Vector]:
        return [self.times(vector, {order: self.field.one}) for order in self.least.values()]

    def trace(self, vector: Vector) -> Vector:
        total: Vector = {}
        for order, product in zip(self.least.values(), self.multiples(vector), strict=True):
            own = {k: entry for k, entry in product.items() if (k - order) % self.n == 0}
            total = add_multiple(total, self.field.one, own, -order)
        return total

    def annihilator(
        self, prime: Vector, images: Callable[[Vector], Iterable[Vector]]
    ) -> list[Vector]:
        """Modulo the prime, a basis of the elements at which some linear maps vanish."""
        orders = sorted(k + o for k in range(0, max(prime), self.n) for o in self.least.values())
        rows: dict[tuple[int, int], dict[int, Element]] = {}
        for order in orders:
            for index, image in enumerate(images({order: self.field.one})):
                for k, entry in image.items():
                    rows.setdefault((index, k), {})[order] = entry
        return kernel(rows.values(), orders, self.field)

    def multipliers(self, prime: Vector) -> list[Vector]:
        """The a, modulo the prime p, for which a/p maps the radical of p into itself."""
        below = _Module(self.n, self.multiples(prime))
        nilpotent = self.annihilator(
            prime, lambda a: (below.divide(self.trace(b))[1] for b in self.multiples(a))
        )
        radical = list(_Module(self.n, [*self.multiples(prime), *nilpotent]).members.values())
        target = _Module(self.n, (self.times(prime, member) for member in radical))
        return self.annihilator(
            prime, lambda a: (target.divide(self.times(a, member))[1] for member in radical)
        )

    def enlarged(
        self, prime: Vector, new: Sequence[Vector]
    ) -> tuple[CurveRing, Callable[[Vector], Vector]]:
        """The ring with each a/p in it, and how an element of ours is written there."""
        module, size = _Module(self.n, [*self.multiples(prime), *new]), max(prime)
        members = {max(member) - size: member for member in module.members.values()}
        products = _Module(self.n, (self.times(prime, member) for member in members.values()))
        table = {
            (i, j): {k - 2 * size: c for k, c in products.divide(self.times(a, b))[0].items()}
            for (i, a), (j, b) in itertools.product(members.items(), repeat=2)
        }

        def written(vector: Vector) -> Vector:
            return {k - size: c for k, c in module.divide(self.times(prime, vector))[0].items()}

        return CurveRing(self.field, self.n, table), written


class Singular(Struct, frozen=True):
    """The singular points over the roots of one irreducible polynomial in L."""

    equations: list[Element]
    count: int
    delta: int
    """By how much they lower the genus, together."""


class Normalization:
    """The integral closure of a curve's `ring`, and the `singular` points that it resolves.

    One soliton has a cubic with a node, at L = 1.

    >>> from commutant.spectral.curve import SpectralCurve
    >>> smooth = Normalization(SpectralCurve(basis_of("D^2 + 2*sech(x)^2")))
    >>> smooth.ring.genus, [(point.equations, point.delta) for point in smooth.singular]
    (0, [([L - 1, G1], 1)])
    """

    def __init__(self, curve: FilteredRing) -> None:
        self._curve, field, orders = curve, curve.field, [0, *curve.orders]
        table = {(i, j): curve.times(i, {j: field.one}) for i in orders for j in orders}
        self.ring = original = CurveRing(field, curve.n, table)
        self._elements: list[Vector] = [{order: field.one} for order in (curve.n, *curve.orders)]
        self.singular: list[Singular] = []
        traces = [[curve.polynomial(original.trace(table[i, j])) for j in orders] for i in orders]
        for part, multiplicity in univariate.squarefree_parts(determinant(traces), "L"):
            for factor, _ in univariate.factor(part, "L") if multiplicity > 1 else ():
                parts = enumerate(univariate.coefficients(factor, "L"))
                prime, before = {k * curve.n: c for k, c in parts if c}, self.ring.genus
                while new := self.ring.multipliers(prime):
                    self.ring, written = self.ring.enlarged(prime, new)
                    self._elements = list(map(written, self._elements))
                if before > self.ring.genus:
                    self.singular.append(self._points(original, prime, before - self.ring.genus))

    def _points(self, ring: CurveRing, prime: Vector, delta: int) -> Singular:
        """Their ideal is what takes the new multipliers back into the ring."""
        below, new = _Module(ring.n, ring.multiples(prime)), ring.multipliers(prime)
        ideal = ring.annihilator(prime, lambda a: (below.divide(ring.times(a, b))[1] for b in new))
        members = _Module(ring.n, [*ring.multiples(prime), *ideal])
        equations = []
        for residue, member in sorted(members.members.items(), key=lambda m: ring.least[m[0]]):
            top = max(member)
            tail = members.divide({k: c for k, c in member.items() if k != top})[1]
            vector = {top: member[top], **tail}
            equations += [self._curve.polynomial(vector) / member[top]] if residue else []
        count = len(ring.least) * max(prime) // ring.n - len(ideal)
        return Singular([self._curve.polynomial(prime), *equations], count, delta)

    def parametrization(self, constant: Element) -> list[list[Element]]:
        """At rank 1 and genus 0, the coefficients of L, G1, … as polynomials in one z.

        L starts with constant·zⁿ + 0·zⁿ⁻¹, and each G is monic.
        """
        ring, n, orders = self.ring, self.ring.n, self._curve.orders
        first, *others = self.in_powers({1: ring.field.one})
        m, leading = next((m, p[-1]) for m, p in zip(orders, others, strict=True) if m % n == 1)
        scale = leading / (first[-1] / ring.field.convert(constant)) ** (m // n)
        shift = first[-2] / (first[-1] * n) * scale
        return self.in_powers({1: scale} | ({0: shift / self._one} if shift else {}))

    @property
    def _one(self) -> Element:
        """The member of order 0 is a multiple of 1, this one."""
        return self.ring.table[0, 0][0]

    def in_powers(self, z: Vector) -> list[list[Element]]:
        """The coefficients of L, G1, … as polynomials in an element z of order 1."""
        powers: list[Vector] = [{0: 1 / self._one}]
        found = []
        for vector in self._elements:
            coefficients = [self.ring.field.zero] * (max(vector) + 1)
            while vector:
                while len(powers) <= (k := max(vector)):
                    powers.append(self.ring.times(powers[-1], z))
                coefficients[k] = vector[k] / powers[k][k]
                vector = add_multiple(vector, -coefficients[k], powers[k])
            found.append(coefficients)
        return found
