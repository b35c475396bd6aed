"""Prime ideals, and the part of Gröbner basis theory that needs no solver."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from commutant.algebra.polynomials import Polynomial, Ring, substitute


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
        new /= new.leading_coefficient()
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


@dataclass(frozen=True)
class Stratum:
    """An irreducible variety: some variables are polynomials in the others, which obey `basis`.

    `basis` is a Gröbner basis of a prime ideal. Neither it nor a value has a solved variable.
    """

    values: Mapping[int, Polynomial] = field(default_factory=dict)
    basis: tuple[Polynomial, ...] = ()

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        """The normal form, which is zero just when the polynomial vanishes on the stratum."""
        return remainder(substitute(polynomial, self.values), self.basis)

    def lies_in(self, equations: Iterable[Polynomial]) -> bool:
        return all(self.reduce(equation).is_zero() for equation in equations)

    def within(self, values: Mapping[int, Polynomial]) -> Stratum:
        """The same stratum, where it was found after these variables had been solved for."""
        earlier = {index: self.reduce(value) for index, value in values.items()}
        return Stratum({**earlier, **self.values}, self.basis)

    def equations(self) -> list[Polynomial]:
        solved = [value.context().gen(index) - value for index, value in self.values.items()]
        return [*solved, *self.basis]


class Decompose(Protocol):
    """The two operations on ideals that need a solver."""

    def __call__(self, equations: Sequence[Polynomial]) -> list[Stratum]:
        """Irreducible varieties whose union is the zero set. One may lie in another."""

    def project(self, equations: Sequence[Polynomial], ring: Ring) -> list[Polynomial]:
        """The part of an ideal that lies in its first variables, which are those of `ring`."""
