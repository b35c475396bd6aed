"""The rational family in closed form. docs/mathematics.md has the proof.

With θ = xD, L = x⁻ⁿp(θ). The roots of p are the exponents of L at its pole.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from commutant.errors import CheckError
from commutant.local.semigroups import least_sums
from commutant.polynomials.rings import Polynomial, numbered_ring

Exponents = tuple[int, ...]


def pattern_count(n: int, m: int) -> int:
    """How many patterns coprime n and m have: a rational Catalan number.

    >>> pattern_count(5, 6)
    42
    """
    return math.comb(n + m, n) // (n + m)


def patterns(n: int, *orders: int) -> Iterator[Exponents]:
    """The least elements modulo n of each set of integers closed under adding n and the orders.

    These have no common divisor. The sets are shifted so that the sum is n(n − 1)/2, as normal
    form demands.

    >>> sorted(patterns(3, 2))
    [(-1, 1, 3), (0, 1, 2)]
    """
    step, found = least_sums(n, orders), [[0]]
    while found:
        least = found.pop()
        if (r := len(least)) < n:
            highest = min(e + step[r - k] for k, e in enumerate(least))
            lowest = max(r, *(e - step[k - r] for k, e in enumerate(least)))
            found += ([*least, e] for e in range(lowest, highest + 1, n))
        else:
            shift = (n * (n - 1) // 2 - sum(least)) // n
            yield tuple(sorted(exponent + shift for exponent in least))


def least_orders(exponents: Exponents) -> list[int]:
    """In each non-zero class modulo n, the least shift that maps the set into itself.

    >>> least_orders((-1, 1, 3))
    [4, 2]
    """
    n = len(exponents)
    least = sorted(exponents, key=lambda exponent: exponent % n)
    return [max(map(int.__sub__, least[c:] + least[:c], least)) for c in range(1, n)]


def has_order(exponents: Exponents, m: int) -> bool:
    """Whether the set is closed under adding m, which is no multiple of n."""
    return least_orders(exponents)[m % len(exponents) - 1] <= m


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


def parametrization(choice: Sequence[Exponents]) -> list[Polynomial]:
    """a₂, …, aₙ as polynomials in the g − 1 free shifts of g patterns, each stretched by g."""
    g, ring = len(choice), numbered_ring(len(choice) - 1)
    shifts = [*ring.gens(), -sum(ring.gens(), ring.constant(0))]
    roots = [
        g * exponent + shift + fmpq(g - 1, 2)
        for pattern, shift in zip(choice, shifts, strict=True)
        for exponent in pattern
    ]
    zero, falling = ring.constant(0), [ring.constant(1)]
    for root in roots:
        # θ times the falling power of degree k is the next one, plus k times itself.
        pairs = zip([zero, *falling], [*falling, zero], strict=True)
        falling = [lower + (k - root) * same for k, (lower, same) in enumerate(pairs)]
    return falling[-3::-1]


def points(n: int, m: int) -> list[list[fmpz]]:
    """The (a₂, …, aₙ) of level exactly m, for coprime n and m, as the general solvers order them.

    >>> points(3, 4)
    [[-6, 0], [-6, 12], [-15, 15]]
    """
    exact = (pattern for pattern in patterns(n, m) if has_level([pattern], m))
    found = [_to_falling_powers(with_roots(pattern))[-3::-1] for pattern in exact]
    return sorted(found, key=lambda point: [(value != 0, -value) for value in point])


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
    least, basis = {root % n: root for root in roots}, []
    for m in sorted(least_orders(roots)):
        q = with_roots([s for r in roots for s in range(r, least[(r - m) % n] + m, n)])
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
