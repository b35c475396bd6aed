"""The exponents at the pole of an operator x⁻ⁿp(θ) that commutes with one of order M.

docs/mathematics.md proves that they are gcd(n, M) shifted layers, each of them a pattern.
"""

import itertools
import math
from collections.abc import Iterator

from commutant import limits
from commutant.errors import InputError

Pattern = tuple[int, ...]


def patterns(n: int, m: int) -> Iterator[Pattern]:
    """The sets that start at 0 and are closed under adding the coprime n and m.

    Each is given by its least element in each class modulo n. Going round the classes in steps of
    m, the next of these is at most m higher.

    >>> sorted(sorted(pattern) for pattern in patterns(3, 4))
    [[0, 1, 2], [0, 1, 5], [0, 2, 4], [0, 4, 5], [0, 4, 8]]
    """

    def continued(start: Pattern) -> Iterator[Pattern]:
        if len(start) == n:
            yield start
            return
        for least in range(start[-1] + m, 0, -n):
            yield from continued((*start, least))

    return continued((0,))


def layers(n: int, m: int) -> list[tuple[Pattern, ...]]:
    """Each choice of g = gcd(n, m) patterns, stretched by g. Their shifts are free."""
    g = math.gcd(n, m)
    count = math.comb((n + m) // g, n // g) * g // (n + m)  # By the cycle lemma.
    if math.comb(count + g - 1, g) > limits.PATTERNS:
        raise InputError(f"there are over {limits.PATTERNS:,} operators at the pole")
    stretched = (tuple(g * e for e in pattern) for pattern in patterns(n // g, m // g))
    return list(itertools.combinations_with_replacement(stretched, g))
