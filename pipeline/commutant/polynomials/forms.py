"""Weighted homogeneous polynomials in few unknowns, for linear algebra on their coefficients."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, nmod, nmod_mat, nmod_poly

PRIME = 2**61 - 1
BASE = 32
MOST_MONOMIALS = 400
"""Of one weight. Past that, linear algebra is no faster than a solver."""

Monomial = int
"""The exponents of the unknowns are its digits in the `BASE`, so a product is a sum."""
Form = dict[Monomial, Any]
"""Its coefficients are numbers, or else polynomials in a variable without weight."""
Weights = tuple[tuple[Monomial, int], ...]


class Numbers(NamedTuple):
    """A field, with the makers of FLINT's polynomials and matrices over it."""

    of: Callable[[fmpq], Any]
    polynomial: Callable[..., Any]
    matrix: Callable[..., Any]


RATIONALS = Numbers(fmpq, fmpq_poly, fmpq_mat)
RESIDUES = Numbers(
    lambda number: nmod(number.p, PRIME) / nmod(number.q, PRIME),
    partial(nmod_poly, mod=PRIME),
    lambda rows: nmod_mat(rows, PRIME),
)


def sum_of_products(pairs: Iterable[tuple[Form, Form]]) -> Form:
    total: Form = {}
    for first, second in pairs:
        for ours, a in first.items():
            for theirs, b in second.items():
                key = ours + theirs
                total[key] = total[key] + a * b if key in total else a * b
    return total


def substituted(form: Form, values: Mapping[Monomial, Form]) -> Form:
    """With a value in the place of each of some whole monomials."""
    if values.keys().isdisjoint(form):
        return form
    return sum_of_products(({0: c}, values.get(m, {m: 1})) for m, c in form.items())


def exponents(monomial: Monomial, unknowns: Iterable[Monomial]) -> tuple[int, ...]:
    return tuple(monomial // unknown % BASE for unknown in unknowns)


def solved(linear: Form, rest: Form, numbers: Numbers) -> tuple[dict[Monomial, Form], list[Form]]:
    """Where the sum of two forms vanishes, whose coefficients are polynomials in one variable.

    It gives values for as many monomials of `linear` as it can, the first ones first, and then the
    independent equations that are left.
    """
    keys, columns = [*linear, *rest], [*linear.values(), *rest.values()]
    height, count = max(column.length() for column in columns), len(linear)
    entries = [column.coeffs() + [0] * (height - column.length()) for column in columns]
    matrix = numbers.matrix(entries).transpose()
    if numbers is RATIONALS:  # An echelon form of the equations would have vast numbers.
        identity = [[int(i == j) for j in range(height)] for i in range(height)]
        steps = fmpq_mat([*entries[:count], *identity]).transpose().rref()[0].tolist()
        mixed = (fmpq_mat([row[count:] for row in steps]) * matrix).tolist()
        residues = nmod_mat(fmpq_mat(mixed).numer_denom()[0].transpose(), PRIME)
        kept = {i for i, row in enumerate(mixed) if any(row[:count])} | {
            *_pivots(residues.rref()[0])
        }
        rows: list[Iterable[tuple[int, Any]]] = [enumerate(mixed[i]) for i in sorted(kept)]
    else:
        pivots = _pivots(matrix := matrix.rref()[0])
        free = sorted(set(range(len(keys))) - set(pivots))
        rows = [[(k, 1), *((j, matrix[i, j]) for j in free)] for i, k in enumerate(pivots)]
    values, equations = {}, []
    for row in rows:
        terms = [(keys[j], -c) for j, c in row if c]
        if terms[0][0] in linear:
            values[terms[0][0]] = dict(terms[1:])
        else:
            equations.append(dict(terms))
    return values, equations


def _pivots(echelon: Any) -> list[int]:
    found, height = list[int](), echelon.nrows()
    for k in range(echelon.ncols()):
        if len(found) < height and echelon[len(found), k]:
            found.append(k)
    return found


def have_only_zero(equations: Sequence[tuple[int, Form]], unknowns: Weights, weight: int) -> bool:
    """True shows that forms modulo the prime, given with their weights, vanish only at 0.

    If their multiples span all the monomials of a weight, each unknown with a power there is 0.
    """
    while unknowns:
        if len(equations) < len(unknowns) or not _span_all(equations, unknowns, weight):
            return False
        dead = [u for u, own in unknowns if weight % own == 0]
        unknowns = tuple((u, own) for u, own in unknowns if u not in dead)
        equations = [
            (own, {m: c for m, c in form.items() if not any(exponents(m, dead))})
            for own, form in (equations if unknowns else ())
        ]
        weight += -weight % math.lcm(*(own for _, own in unknowns))
    return True


def _span_all(equations: Sequence[tuple[int, Form]], unknowns: Weights, weight: int) -> bool:
    """Whether Macaulay's matrix of this weight has full rank."""
    columns = {m: k for k, m in enumerate(_monomials(unknowns, weight))}
    rows = [(m, form) for own, form in equations for m in _monomials(unknowns, weight - own)]
    if len(rows) < len(columns) or len(columns) > MOST_MONOMIALS or weight >= BASE:
        return False
    matrix = nmod_mat(len(rows), len(columns), PRIME)
    for i, (factor, form) in enumerate(rows):
        for monomial, c in form.items():
            matrix[i, columns[factor + monomial]] = c
    return bool(matrix.rank() == len(columns))


@cache
def _monomials(unknowns: Weights, weight: int) -> list[Monomial]:
    if not unknowns:
        return [0] * (weight == 0)
    (first, own), rest = unknowns[0], unknowns[1:]
    powers = range(weight // own + 1)
    return [k * first + m for k in powers for m in _monomials(rest, weight - k * own)]
