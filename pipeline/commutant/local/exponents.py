"""The rational family in closed form. docs/mathematics.md has the proof.

With θ = xD, L = x⁻ⁿp(θ). The roots of p are the exponents of L at its pole.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from operator import add, sub

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from commutant.errors import CheckError
from commutant.local.semigroups import least_sums
from commutant.polynomials.rings import Polynomial, numbered_ring

Exponents = tuple[int, ...]
BEGINNINGS = 8
"""For each share of the patterns, so that the shares are of about one size."""


def pattern_count(n: int, m: int) -> int:
    """How many patterns coprime n and m have: a rational Catalan number.

    >>> pattern_count(5, 6)
    42
    """
    return math.comb(n + m, n) // (n + m)


def patterns(n: int, *orders: int, share: int = 0, of: int = 1) -> Iterator[Exponents]:
    """The least elements modulo n of each set of integers closed under adding n and the orders.

    These have no common divisor. The sets are shifted so that the sum is n(n − 1)/2, as normal
    form demands. One `share` `of` several takes only some of the beginnings.

    >>> sorted(patterns(3, 2))
    [(-1, 1, 3), (0, 1, 2)]
    """
    step, found = least_sums(n, orders), [[0]]
    above = [step[r:0:-1] for r in range(n)]

    def longer(least: list[int]) -> list[list[int]]:
        r = len(least)
        lowest = max(r, *map(sub, least, step[-r:]))
        return [[*least, e] for e in range(lowest, min(map(add, least, above[r])) + 1, n)]

    while len(found) < BEGINNINGS * of and len(found[0]) < n:
        found = [new for least in found for new in longer(least)]
    found = found[share::of]
    while found:
        if len(least := found.pop()) < n:
            found += longer(least)
        else:
            shift = (n * (n - 1) // 2 - sum(least)) // n
            yield tuple(sorted([exponent + shift for exponent in least]))


def least_orders(exponents: Exponents) -> list[int]:
    """In each non-zero class modulo n, the least shift that maps the set into itself.

    >>> least_orders((-1, 1, 3))
    [4, 2]
    """
    n = len(exponents)
    least = sorted(exponents, key=n.__rmod__)
    twice = least * 2
    return [max(map(sub, twice[c:], least)) for c in range(1, n)]


def has_order(exponents: Exponents, m: int) -> bool:
    """Whether the set is closed under adding m, which is no multiple of n."""
    return least_orders(exponents)[m % len(exponents) - 1] <= m


def partner_exponents(exponents: Exponents, m: int) -> list[int]:
    """Those of the commuting operator of order m: the set less its shift by m.

    >>> partner_exponents((-1, 2), 3)
    [-1, 1, 3]
    """
    n = len(exponents)
    least = {exponent % n: exponent for exponent in exponents}
    return [s for e in exponents for s in range(e, least[(e - m) % n] + m, n)]


def has_level(choice: Sequence[Exponents], m: int) -> bool:
    """Whether no order below m is common to these patterns, apart from the powers of L."""
    common: list[int] = [max(c) for c in zip(*map(least_orders, choice), strict=True)]
    return min(common) == m


def choices(n: int, *orders: int) -> Iterator[tuple[Exponents, ...]]:
    """One multiset of g patterns for each family of operators with these orders, whose gcd is g."""
    g = math.gcd(n, *orders)
    return itertools.combinations_with_replacement(_layers(n // g, *(m // g for m in orders)), g)


def of_adjoint(choice: Sequence[Exponents]) -> tuple[Exponents, ...]:
    """The patterns of L†, whose exponents are the n − 1 − e.

    >>> of_adjoint([(-2, 2, 3)])
    ((-1, 0, 4),)
    """
    return tuple(sorted(tuple(len(p) - 1 - e for e in reversed(p)) for p in choice))


@lru_cache(maxsize=1)
def _layers(n: int, *orders: int) -> list[Exponents]:
    return sorted(patterns(n, *orders))


def choice_count(n: int, m: int) -> int:
    g = math.gcd(n, m)
    return math.comb(pattern_count(n // g, m // g) + g - 1, g)


def shifted_roots(choice: Sequence[Exponents]) -> list[Polynomial]:
    """The exponents of g patterns, each stretched by g, in terms of their g − 1 free shifts."""
    g, ring = len(choice), numbered_ring(len(choice) - 1)
    shifts = [*ring.gens(), -sum(ring.gens(), ring.constant(0))]
    pairs = zip(choice, shifts, strict=True)
    return [
        g * exponent + shift + fmpq(g - 1, 2) for pattern, shift in pairs for exponent in pattern
    ]


def parametrization(choice: Sequence[Exponents]) -> list[Polynomial]:
    """a₂, …, aₙ as polynomials in those shifts."""
    ring, roots = numbered_ring(len(choice) - 1), shifted_roots(choice)
    zero, falling = ring.constant(0), [ring.constant(1)]
    for root in roots:
        # θ times the falling power of degree k is the next one, plus k times itself.
        pairs = zip([zero, *falling], [*falling, zero], strict=True)
        falling = [lower + (k - root) * same for k, (lower, same) in enumerate(pairs)]
    return falling[-3::-1]


def coordinates(exponents: Exponents) -> list[int]:
    """The (a₂, …, aₙ) of the operator with these exponents.

    >>> coordinates((-1, 1, 3))
    [-3, 3]
    """
    return list(map(int, _to_falling_powers(with_roots(exponents))[-3::-1]))


def place(exponents: Exponents) -> list[int]:
    """By this, points are in the order that the general solvers give. Every second entry is −aⱼ."""
    return [k for value in coordinates(exponents) for k in ((1, -value) if value else (0, 0))]


def integer_exponents(lower: Sequence[fmpq]) -> Exponents | None:
    """Those of Dⁿ + Σ bₖ xᵏ⁻ⁿ Dᵏ, given b₀, …, bₙ₋₁, if they are integers and distinct modulo n."""
    n, indicial = len(lower), fmpq_poly([1])
    for k in reversed(range(n)):
        indicial = indicial * fmpq_poly([-k, 1]) + lower[k]
    return integer_roots(indicial)


def integer_roots(indicial: fmpq_poly) -> Exponents | None:
    """Its roots, if they are integers and distinct modulo its degree."""
    n, roots = indicial.degree(), tuple(sorted(int(root) for root, _ in indicial.numer().roots()))
    return roots if len({root % n for root in roots}) == n else None


def euler_basis(lower: Sequence[fmpq], highest: int) -> list[list[fmpz]] | None:
    """The filtered basis of Dⁿ + Σ bₖ xᵏ⁻ⁿ Dᵏ, given b₀, …, bₙ₋₁.

    None unless it has rank 1, and a level of at most `highest`.
    """
    if (roots := integer_exponents(lower)) is None or min(least_orders(roots)) > highest:
        return None
    n, p = len(lower), with_roots(roots)
    basis = []
    for m in sorted(least_orders(roots)):
        q = with_roots(partner_exponents(roots, m))
        if q.degree() != m or p(fmpz_poly([-m, 1])) * q != q(fmpz_poly([-n, 1])) * p:
            raise CheckError(f"the closed form at order {m} does not commute with L")
        basis.append(_to_falling_powers(q))
    return basis


def with_roots(roots: Sequence[int]) -> fmpz_poly:
    return math.prod(map(_linear, roots), start=fmpz_poly([1]))


@cache
def _linear(root: int) -> fmpz_poly:
    return fmpz_poly([-root, 1])


def _to_falling_powers(polynomial: fmpz_poly) -> list[fmpz]:
    size = polynomial.length()
    return list((fmpz_mat(1, size, polynomial.coeffs()) * _stirling(size)).entries())


@cache
def _stirling(size: int) -> fmpz_mat:
    rows = [[1] + [0] * (size - 1)]
    while len(rows) < size:
        last = rows[-1]
        rows.append([0] + [last[k - 1] + k * last[k] for k in range(1, size)])
    return fmpz_mat(rows)
