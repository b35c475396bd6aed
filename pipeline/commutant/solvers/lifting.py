"""From a simple solution modulo a prime to the rational solution above it."""

import math
from collections.abc import Sequence

from flint import fmpq, nmod_mat

from commutant.solvers.finite import System

MOST_DIGITS = 12
"""How many p-adic digits are computed before a solution is taken to be irrational."""


def lift_to_rationals(
    system: System, residues: Sequence[int], prime: int
) -> tuple[fmpq, ...] | None:
    """The simple rational solution of a square system with these residues, by Hensel's lemma."""
    point, size = [fmpq(r) for r in residues], len(residues)
    try:
        entries = [entry(*point) for gradient in system.jacobian for entry in gradient]
        inverse = nmod_mat(size, size, entries, prime).inv()
        for modulus in (prime**digits for digits in range(1, MOST_DIGITS + 1)):
            guess = tuple(_small_fraction(int(c.p), modulus) for c in point)
            if not any(equation(*guess) for equation in system.equations):
                return guess
            errors = [equation(*point) / modulus for equation in system.equations]
            step = (inverse * nmod_mat(size, 1, errors, prime)).entries()
            point = [c - modulus * int(s) for c, s in zip(point, step, strict=True)]
    except ZeroDivisionError:
        pass
    return None


def _small_fraction(residue: int, modulus: int) -> fmpq:
    """A fraction with this residue and a numerator of at most √modulus.

    >>> _small_fraction(pow(3, -1, 10007) * 22, 10007)
    22/3
    """
    bound = math.isqrt(modulus // 2)
    previous, numerator, before, denominator = modulus, residue % modulus, 0, 1
    while numerator > bound:
        quotient = previous // numerator
        previous, numerator = numerator, previous - quotient * numerator
        before, denominator = denominator, before - quotient * denominator
    return fmpq(numerator, denominator)
