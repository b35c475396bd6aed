"""Prime ideals, and the part of Gröbner basis theory that needs no solver."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from operator import le
from typing import Any, Protocol

from flint import fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly_ctx, fmpz_mpoly_vec
from msgspec import Struct

from commutant.polynomials.rings import Polynomial, Ring, monic, primitive, substitution


def remainder(polynomial: Polynomial, divisors: Sequence[Polynomial]) -> Polynomial:
    """Divide until no leading term divides a term: the normal form, for a Gröbner basis."""
    while True:
        before = polynomial
        for divisor in divisors:
            polynomial = polynomial % divisor
        if len(divisors) < 2 or polynomial == before:
            return polynomial


def leading_key(polynomial: Polynomial) -> tuple[int, ...]:
    """Sorts by leading monomial in the degree reverse lexicographic order."""
    exponents = [int(e) for e in polynomial.monomial(0)]
    return (sum(exponents), *(-e for e in reversed(exponents)))


def interreduce(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Monic generators of the same ideal, none of which can be divided by another."""
    pending = sorted((p for p in polynomials if not p.is_zero()), key=leading_key, reverse=True)
    kept: list[Polynomial] = []
    while pending:
        if (new := remainder(pending.pop(), kept)).is_zero():
            continue
        new = monic(new)
        unchanged = [old % new == old for old in kept]
        pending += [old for old, same in zip(kept, unchanged, strict=True) if not same]
        kept = [*itertools.compress(kept, unchanged), new]
    return sorted(kept, key=leading_key)


def _leading_supports(basis: Iterable[Polynomial]) -> list[set[int]]:
    return [{i for i, e in enumerate(p.monomial(0)) if e} for p in basis]


def is_plainly_groebner(polynomials: Sequence[Polynomial]) -> bool:
    """Buchberger's first criterion: no two leading monomials share a variable."""
    supports = _leading_supports(polynomials)
    return sum(map(len, supports)) == len(set().union(*supports))


def codimension(basis: Sequence[Polynomial]) -> int:
    """The fewest variables that meet every leading monomial of a Gröbner basis."""
    supports = _leading_supports(basis)
    forced = {i for support in supports if len(support) == 1 for i in support}
    rest = [support for support in supports if not support & forced]
    candidates = sorted(set().union(*rest))
    return len(forced) + next(
        size
        for size in itertools.count()
        for chosen in itertools.combinations(candidates, size)
        if all(support.intersection(chosen) for support in rest)
    )


class Stratum(Struct, frozen=True, dict=True):
    """An irreducible variety: some variables are polynomials in the others, which obey `basis`.

    `basis` is a Gröbner basis of a prime ideal. Neither it nor a value has a solved variable.
    """

    values: Mapping[int, Polynomial] = {}
    basis: tuple[Polynomial, ...] = ()

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        """The normal form, which is zero just when the polynomial vanishes on the stratum."""
        polynomial = self.substitute(polynomial)
        return remainder(polynomial, self.basis) if self.basis else polynomial

    @cached_property
    def substitute(self) -> Callable[[Polynomial], Polynomial]:
        return substitution(self.values)

    def lies_in(self, equations: Iterable[Polynomial]) -> bool:
        return all(self.reduce(equation).is_zero() for equation in equations)

    def is_apart_from(self, other: Stratum) -> bool:
        """True shows at a glance that they do not meet: a variable is another number on each."""
        theirs = other._numbers
        return any(theirs.get(index, number) != number for index, number in self._numbers.items())

    @cached_property
    def _numbers(self) -> dict[int, Polynomial]:
        return {index: value for index, value in self.values.items() if value.is_constant()}

    def within(self, values: Mapping[int, Polynomial]) -> Stratum:
        """The same stratum, where it was found after these variables had been solved for."""
        earlier = {index: self.reduce(value) for index, value in values.items()}
        return Stratum({**earlier, **self.values}, self.basis)

    def equations(self) -> list[Polynomial]:
        solved = [value.context().gen(index) - value for index, value in self.values.items()]
        return [*solved, *self.basis]


def largest(strata: Iterable[Stratum]) -> list[Stratum]:
    """Those that lie in no other, by falling dimension."""
    kept: list[Stratum] = []
    for new in sorted(strata, key=lambda each: len(each.values) + codimension(each.basis)):
        if not any(new.lies_in(old.equations()) for old in kept):
            kept.append(new)
    return kept


class Decompose(Protocol):
    """The operations on ideals that need a solver."""

    def __call__(self, equations: Sequence[Polynomial]) -> list[Stratum]:
        """Irreducible varieties whose union is the zero set. One may lie in another."""

    def primes(self, basis: Sequence[Polynomial]) -> list[Stratum]:
        """The same for a Gröbner basis, whose many equations are not worth simplifying."""

    def saturate(
        self, equations: Sequence[Polynomial], units: Sequence[Polynomial]
    ) -> list[Polynomial]:
        """A Gröbner basis for the closure of the zeros at which no unit vanishes."""

    def project(self, equations: Sequence[Polynomial], ring: Ring) -> list[Polynomial]:
        """The part of an ideal that lies in its first variables, which are those of `ring`."""


def groebner_basis(polynomials: Iterable[Polynomial]) -> list[Polynomial] | None:
    """The reduced basis by Buchberger's algorithm, for generators that nearly are one.

    None means that they are not, and that a solver would be needed.
    """
    basis = interreduce(polynomials)
    if is_plainly_groebner(basis):
        return basis
    larger = _buchberger(basis, "degrevlex")
    return None if larger is None else interreduce(larger)


def _buchberger(basis: Sequence[Polynomial], ordering: str) -> list[Polynomial] | None:
    ring = basis[0].context()
    integers = fmpz_mpoly_ctx.get(ring.names(), ordering)
    whole = [integers.from_dict({m: c.p for m, c in primitive(p).terms()}) for p in basis]
    limits = (len(basis) + 20, 5000, 20_000)  # Of the basis, the terms and a coefficient's bits.
    found: Any = fmpz_mpoly_vec(whole, integers).buchberger_naive(limits=limits)
    larger, is_done = found
    return [ring.from_dict(p.to_dict()) for p in larger] if is_done else None


def count_solutions(basis: Sequence[Polynomial], most: int) -> int:
    """The monomials that no leading term of a Gröbner basis divides; counting stops past `most`."""
    leading = [p.monomial(0) for p in basis]
    count, layer = 0, {(0,) * len(leading[0])}
    while layer and count <= most:
        layer = {m for m in layer if not any(all(map(le, lead, m)) for lead in leading)}
        count += len(layer)
        layer = {(*m[:i], m[i] + 1, *m[i + 1 :]) for m in layer for i in range(len(m))}
    return count


def ideal_of_point(
    coordinates: Mapping[int, fmpq_poly], minimal: fmpq_poly, ring: Ring
) -> list[Polynomial]:
    """The reduced Gröbner basis of a point in ℚ[t]/minimal, by Buchberger and Möller's algorithm.

    >>> from commutant.polynomials.rings import polynomial_ring
    >>> t = fmpq_poly([0, 1])
    >>> ideal_of_point({0: t**2, 1: t**2 + 1}, t**4 - 2, polynomial_ring("ab"))
    [a - b + 1, b^2 - 2*b - 1]
    """
    basis: list[Polynomial] = []
    standard = latest = [(ring.constant(1), fmpq_poly([1]))]
    while latest:
        products = {
            leading_key(new): (new, value * coordinate % minimal)
            for monomial, value in latest
            for index, coordinate in coordinates.items()
            if (new := monomial * ring.gen(index))
            and not any(all(map(le, p.monomial(0), new.monomial(0))) for p in basis)
        }
        known, columns = len(standard), [*standard, *(products[key] for key in sorted(products))]
        rows = [[value[k] for _, value in columns] for k in range(minimal.degree())]
        echelon, standard = fmpq_mat(rows).rref()[0], []
        for j, (monomial, value) in enumerate(columns):
            if len(standard) < len(rows) and echelon[len(standard), j]:
                standard.append((monomial, value))
            else:
                basis.append(monomial - sum(m * echelon[i, j] for i, (m, _) in enumerate(standard)))
        latest = standard[known:]
    return basis


def lexicographic_basis(
    polynomials: Sequence[Polynomial], order: Sequence[str]
) -> list[Polynomial] | None:
    """The same with these variables in the lexicographic order, the last ones first.

    So the elements without the earlier variables generate the ideal's part in the later ones.

    >>> from commutant.polynomials.rings import polynomial_ring
    >>> a, b = polynomial_ring("ab").gens()
    >>> lexicographic_basis([a - b, b**2 - 2], "ba")
    [a^2 - 2, -a + b]
    """
    if not (polynomials := list(filter(None, polynomials))):
        return []
    ring, lex = polynomials[0].context(), fmpq_mpoly_ctx.get(tuple(order), "lex")
    basis = _buchberger([p.project_to_context(lex) for p in polynomials], "lex")
    if basis is None:
        return None
    minimal = list[Polynomial]()
    for new in sorted(basis, key=lambda p: p.monomial(0)):
        if not any(all(map(le, old.monomial(0), new.monomial(0))) for old in minimal):
            minimal.append(monic(remainder(new, minimal)))
    return [p.project_to_context(ring) for p in minimal]


def follows(equation: Polynomial, others: Sequence[Polynomial]) -> bool:
    """True shows that it vanishes where they do: its cube lies in their ideal."""
    basis = groebner_basis(others) or []
    return not remainder(remainder(equation, basis) ** 3, basis)
