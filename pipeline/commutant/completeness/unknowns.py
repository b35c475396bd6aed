"""The ring in which L and its partner G are both unknown, over ℚ or modulo a prime."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, nmod_mpoly_ctx

Polynomial: TypeAlias = Any
"""An `fmpq_mpoly` or an `nmod_mpoly`. They have the same methods, but no common type."""


class Unknowns:
    """The flag cⱼ of G, then the names of the family, then `spare` variables.

    The orders j are those below the level that n does not divide. The variables are called v0,
    v1, …, so that no name of the user's reaches a solver. A `prime` of 0 stands for ℚ.
    """

    def __init__(self, n: int, level: int, names: Sequence[str], spare: int, prime: int) -> None:
        self.level, self.prime = level, prime
        orders = [j for j in range(1, level) if j % n]
        count = len(orders) + len(names) + spare
        self.ring: Any = (
            nmod_mpoly_ctx.get(("v", count), modulus=prime, ordering="degrevlex")
            if prime
            else fmpq_mpoly_ctx.get(("v", count), "degrevlex")
        )
        generators = self.ring.gens()
        self.flag: dict[int, Polynomial] = dict(zip(orders, generators, strict=False))
        self.index = {name: len(orders) + k for k, name in enumerate(names)}
        self.spare: Sequence[Polynomial] = generators[count - spare :]
        self.zero, self.one = self.ring.constant(0), self.ring.constant(1)

    def number(self, value: fmpq) -> Polynomial:
        return self.ring.constant(self._coefficient(value))

    def __call__(self, polynomial: fmpq_mpoly) -> Polynomial:
        """A polynomial over ℚ in all the names of the family."""
        before, after = (0,) * len(self.flag), (0,) * len(self.spare)
        terms = {(*before, *m, *after): self._coefficient(c) for m, c in polynomial.terms()}
        return self.ring.from_dict(terms)

    def residue(self, polynomial: fmpq_mpoly) -> Polynomial:
        """A polynomial in the same unknowns over ℚ, modulo our prime."""
        return self.ring.from_dict({m: self._coefficient(c) for m, c in polynomial.terms()})

    def _coefficient(self, value: fmpq) -> fmpq | int:
        if not self.prime:
            return value
        if value.q % self.prime == 0:
            raise UnluckyPrime
        return int(value.p) * pow(int(value.q), -1, self.prime) % self.prime


class UnluckyPrime(Exception):
    """The problem modulo this prime is not that over ℚ."""


def used(*polynomials: Polynomial) -> set[int]:
    """The indices of the variables that occur."""
    rows = (p.degrees() for p in polynomials if not p.is_zero())
    return {index for degrees in rows for index in compress(range(len(degrees)), degrees)}


def size(polynomial: Polynomial) -> tuple[int, int]:
    return int(polynomial.total_degree()), len(polynomial)


def monic(polynomial: Polynomial) -> Polynomial:
    return polynomial / polynomial.leading_coefficient()


def factors(polynomial: Polynomial) -> list[Polynomial]:
    """The distinct irreducible ones, monic, the smallest first."""
    if polynomial.total_degree() == 1:
        return [monic(polynomial)]
    return sorted((monic(factor) for factor, _ in polynomial.factor()[1]), key=size)


def replaced(polynomial: Polynomial, values: Mapping[int, Polynomial]) -> Polynomial:
    """Put polynomials in the place of some variables, all at once."""
    if not values or polynomial.is_constant():
        return polynomial
    present = used(polynomial) & values.keys()
    if not present:
        return polynomial
    if all(values[i].is_constant() for i in present):
        return polynomial.subs({i: next(iter(values[i].coeffs()), 0) for i in present})
    generators = polynomial.context().gens()
    return polynomial.compose(*(values.get(i, own) for i, own in enumerate(generators)))


def normal_form(polynomial: Polynomial, divisors: Sequence[Polynomial]) -> Polynomial:
    """What is left when no leading term of a divisor divides any term."""
    before = None
    while divisors and polynomial != before:
        before = polynomial
        for divisor in divisors:
            polynomial %= divisor
    return polynomial
