"""Random points of a field's generators modulo a prime."""

import contextlib
import random
from collections.abc import Iterator, Sequence

from flint import fmpq, fmpz, nmod, nmod_poly

from commutant.errors import CommutantError
from commutant.fields.field import Element, Field
from commutant.polynomials.ideals import Stratum
from commutant.polynomials.rings import Polynomial, coefficients_in, monic, variables

SEED = 1985
ATTEMPTS = 20_000
WITNESSES = 200
"""Points at which a function must look like a power before we give up showing that it is none."""


def random_prime(chooser: random.Random, modulus: int = 1) -> int:
    """A prime of about 30 bits that is 1 modulo `modulus`."""
    step = 2 * modulus
    prime = (chooser.getrandbits(29) | 1 << 29) // step * step + 1
    while not fmpz(prime).is_prime():
        prime += step
    return prime


def residue(polynomial: Polynomial, point: Sequence[nmod]) -> nmod:
    """The value at a point. ZeroDivisionError means that the prime divides a denominator."""
    prime = point[0].modulus()
    if any(coefficient.q % prime == 0 for coefficient in polynomial.coeffs()):
        raise ZeroDivisionError("a coefficient has no residue")
    value = polynomial(*(fmpq(int(coordinate)) for coordinate in point))
    return nmod(value.p, prime) / nmod(value.q, prime)


def value_at(element: Element, point: Sequence[nmod]) -> nmod:
    return residue(element.numerator, point) / residue(element.denominator, point)


def random_point(
    field: Field, prime: int, chooser: random.Random, last: Sequence[nmod] = ()
) -> list[nmod]:
    """A simple zero of the relations that ends in `last`. ZeroDivisionError means: try again."""
    count = field.ring.nvars() - len(last)
    point = [*(nmod(chooser.randrange(prime), prime) for _ in range(count)), *last]
    for index, relation in reversed(field.relations.items()):
        if index < count:
            point[index] = _simple_root(relation, index, point, chooser)
    return point


def random_points(field: Field, chooser: random.Random, aim: str) -> Iterator[list[nmod]]:
    """Points modulo one prime after another, until the caller has one that serves its `aim`."""
    for _ in range(ATTEMPTS):
        with contextlib.suppress(ZeroDivisionError):
            yield random_point(field, random_prime(chooser), chooser)
    raise CommutantError(f"found no prime modulo which {aim}")


def is_no_power(function: Element, exponent: int) -> bool:
    """True shows that a function is no constant times a power with this prime exponent.

    Such a function has the same power residue symbol at every point, once the constants are fixed.
    """
    field, chooser = function.field, random.Random(SEED)
    symbols, constants, prime, seen = set[int](), list[nmod](), 0, 0
    for _ in range(ATTEMPTS):
        prime = prime if seen else random_prime(chooser, exponent)
        try:
            point = random_point(field, prime, chooser, constants)
            symbols.add(int(value_at(function, point) ** ((prime - 1) // exponent)))
        except ZeroDivisionError:
            continue
        constants, seen = point[len(field.functions) + 1 :], seen + 1
        if len(symbols - {0}) > 1 or seen == WITNESSES:
            break
    return len(symbols - {0}) > 1


def point_on(stratum: Stratum) -> list[nmod]:
    """A random point modulo a prime, for a basis of one polynomial in one variable."""
    (minimal,), chooser = stratum.basis, random.Random(SEED)
    (index,) = variables(minimal)
    while True:
        prime = random_prime(chooser)
        point = [nmod(chooser.randrange(prime), prime) for _ in minimal.degrees()]
        with contextlib.suppress(ZeroDivisionError):
            point[index] = _simple_root(monic(minimal), index, point, chooser)
            values = {i: residue(value, point) for i, value in stratum.values.items()}
            return [values.get(i, own) for i, own in enumerate(point)]


def _simple_root(
    polynomial: Polynomial, index: int, point: Sequence[nmod], chooser: random.Random
) -> nmod:
    prime = point[0].modulus()
    parts = [residue(part, point) for part in coefficients_in(polynomial, index)]
    roots = sorted(int(root) for root, times in nmod_poly(parts, prime).roots() if times == 1)
    if not roots:
        raise ZeroDivisionError("the relation has no simple root")
    return nmod(chooser.choice(roots), prime)
