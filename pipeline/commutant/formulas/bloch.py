"""An eigenfunction with elliptic coefficients, as exp(cx)·∏σ(x − a)ʳ at any precision.

See "Bloch functions" in docs/spectrum.md.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import acb, acb_mat, ctx

from commutant.errors import CommutantError
from commutant.formulas import periods
from commutant.formulas.definitions import Definitions
from commutant.formulas.numerical import ball
from commutant.formulas.parser import parse_once
from commutant.formulas.tree import denominators

BASE = (5, 17)
"""ψ is 1 at this fraction."""


class Spectrum(NamedTuple):
    """The coefficients of L, the products of the G's, and ψ′/ψ on the curve, as text in x."""

    operator: tuple[str, ...]
    ideal: tuple[str, ...]
    slope: str
    definitions: Definitions


class Product(NamedTuple):
    """exp(rate·x)·∏σ(x − a)ʳ, for the a and r of the `divisor`."""

    periods: list[acb]
    divisor: list[tuple[acb, int]]
    rate: acb

    def __call__(self, x: acb) -> acb:
        factors = (self._sigma(x - a) ** r for a, r in self.divisor)
        return math.prod(factors, start=(self.rate * x).exp())

    def _arguments(self, x: acb) -> tuple[acb, acb]:
        first, second = self.periods
        tau = (second / first).mid()
        return (x / first).mid(), tau if tau.imag > 0 else -tau

    def _sigma(self, x: acb) -> acb:
        return acb.elliptic_sigma(*self._arguments(x)).mid()

    def slope(self, x: acb) -> acb:
        terms = (acb.elliptic_zeta(*self._arguments(x - a)) * r for a, r in self.divisor)
        return self.rate + sum(terms, acb(0)) / self.periods[0]

    def derivative(self, x: acb, order: int, bits: int) -> acb:
        """By central differences, which hold at a zero of ψ too."""
        with ctx.workprec((order + 2) * bits):
            step = acb(2) ** -bits
            terms = (
                self(x + step * (order - 2 * k)) * math.comb(order, k) * (-1) ** k
                for k in range(order + 1)
            )
            return (sum(terms, acb(0)) / (step * 2) ** order / self(acb(BASE[0]) / BASE[1])).mid()


def product(spectrum: Spectrum, value: acb, sheet: int, bits: int) -> Product:
    """`value` must have n·`bits` right bits. It is moved by as little, off every special point."""
    moved = (len(spectrum.operator) - 1) * bits
    for precision in (10 * moved, 40 * moved):
        with ctx.workprec(precision):
            eigenvalue = (value + acb(3, 1) * acb(2) ** -moved).mid()
            found = _product(spectrum, eigenvalue, sheet)
            if found and _solves(found, spectrum, eigenvalue, bits):
                return found
    raise CommutantError(
        "the eigenfunction is no product of sigma functions; it is one if the leading coefficient "
        "and the next are constant"
    )


def _product(spectrum: Spectrum, value: acb, sheet: int) -> Product | None:
    numbers, base = periods.numbers_of(spectrum.definitions), acb(0.2941, 0.0127)
    slope = periods.Functions([spectrum.slope], numbers)
    if not (lattice := periods.Functions(spectrum.operator, numbers).lattice()):
        return None

    def place(point: dict[str, acb]) -> tuple[float, float]:
        keys = (complex(z) * (1 - 0.37j) for z in (point["G1"], *slope(base, **point)))
        first, second = (-float(f"{round(z.real, 12):.10g}") for z in keys)
        return first, second

    point = sorted(_points(spectrum, {**numbers, "L": value}), key=place)[sheet]
    names, step, seen = list(slope.calls), acb(2) ** (-ctx.prec // 8), list[acb]()
    factors = (periods.polynomial(f, names, numbers | point) for f in denominators(slope.trees[0]))
    values = [None, *(root for factor in factors for root in periods.roots_of(factor))]
    for a in (lattice.reduced(a) for each in values for a in lattice.places(each)):
        if not any(abs(lattice.reduced(a - b)) < abs(step) for b in seen):
            seen.append(a)
    residues = [complex(step * slope(a + step, **point)[0]) for a in seen]
    if not all(abs(r) < 1e6 and abs(r - round(r.real)) < 1e-6 for r in residues):
        return None
    divisor = [(a, k) for a, r in zip(seen, residues, strict=True) if (k := round(r.real))]
    bare = Product(lattice.periods, divisor, acb(0))
    return bare._replace(rate=(slope(base, **point)[0] - bare.slope(base)).mid())


def _points(spectrum: Spectrum, values: dict[str, acb]) -> Iterator[dict[str, acb]]:
    """Over one value of L. Each (1, G1, G2, …) is an eigenvector of multiplication by the G's."""
    n = len(spectrum.operator) - 1
    names, matrix = [f"G{i}" for i in range(1, n)], acb_mat(n, n)
    weights = [acb(0), *(acb(k, 1).sqrt().mid() for k in range(1, n))]
    zeros = values | dict.fromkeys(names, acb(0))
    pairs = itertools.combinations_with_replacement(range(1, n), 2)
    for (i, j), tree in zip(pairs, map(parse_once, spectrum.ideal), strict=True):
        odd = (ball(tree, zeros | {g: acb(1)}) - ball(tree, zeros | {g: acb(-1)}) for g in names)
        for k, factor in enumerate([ball(tree, zeros), *(each / 2 for each in odd)]):
            for row, other in {(i, j), (j, i)}:
                matrix[row, k] -= factor * weights[other]
    for k in range(1, n):
        matrix[0, k] = weights[k]
    _, vectors = matrix.mid().eig(right=True, algorithm="approx")
    for j in range(n):
        own = {g: (vectors[i, j] / vectors[0, j]).mid() for i, g in enumerate(names, start=1)}
        yield {"L": values["L"], **own}


def _solves(found: Product, spectrum: Spectrum, value: acb, bits: int) -> bool:
    operator = periods.Functions(spectrum.operator, periods.numbers_of(spectrum.definitions))
    x = acb(0.6173, 0.1129)
    terms = [a * found.derivative(x, k, bits) for k, a in enumerate(operator(x))]
    terms.append(-value * found.derivative(x, 0, bits))
    size = sum((abs(term) for term in terms), abs(terms[-1] / value))
    return bool(abs(sum(terms, acb(0))) < size * abs(acb(2) ** (20 - bits)))
