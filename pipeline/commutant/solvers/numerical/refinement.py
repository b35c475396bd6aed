"""From a rough endpoint to as many bits as are asked for: Newton's method, with deflation."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from operator import itemgetter

from flint import acb, acb_mat, arb, ctx
from msgspec import Struct

from commutant.levels.minors import bareiss_step, sparse
from commutant.polynomials.rings import Polynomial
from commutant.solvers.finite import System
from commutant.solvers.numerical.scaling import normalized

Point = tuple[acb, ...]

FIRST_BITS = 256
MOST_STEPS = 80
MOST_DEFLATIONS = 16


class Approximation(Struct, frozen=True):
    """A point that is right to FIRST_BITS, and a system of which it is a simple solution."""

    point: Point
    system: System

    def refined(self, bits: int) -> Point:
        return _newton(self.system, self.point, bits)[0]


def approximate(system: System, point: Point, *, deflate: bool) -> Approximation | None:
    """The solution that Newton's method reaches from `point`, if it reaches one.

    At a multiple solution it only creeps. `deflate` then adds equations until the solution is
    simple, which happens only if it is isolated.
    """
    tiny = arb(2) ** -FIRST_BITS
    with ctx.workprec(3 * FIRST_BITS):
        for _ in range(MOST_DEFLATIONS):
            point, error = _newton(system, point, FIRST_BITS)
            residual = norm(_values(system.equations, point))
            if error < tiny:
                return Approximation(point, system) if residual < tiny else None
            if not (deflate and residual < 2.0**-32):
                return None
            # What vanishes at the solution is about as small as the error, and the rest is not.
            minors = _bordering_minors(system, point, min(error.sqrt(), arb(2) ** -16))
            if not minors:
                return None
            system = System((*system.equations, *minors), system.weights)
    return None


def coincide(first: Sequence[acb], second: Sequence[acb]) -> bool:
    """Whether two approximations differ by no more than their errors can explain."""
    return bool(norm(a - b for a, b in zip(first, second, strict=True)) < 2.0 ** (-FIRST_BITS / 2))


def norm(vector: Iterable[acb]) -> arb:
    return sum((abs(entry).mid() for entry in vector), arb(0)).mid()


def _newton(system: System, point: Point, bits: int) -> tuple[Point, arb]:
    """The last point and step of Gauss and Newton's iteration, which allows spare equations."""
    size, polynomials = len(point), [p for row in system.jacobian for p in row]
    polynomials += system.equations
    count, length = len(system.equations), arb(1)
    with ctx.workprec(3 * bits):
        for _ in range(MOST_STEPS):
            values = _values(polynomials, point)
            jacobian = acb_mat(count, size, values[:-count])
            adjoint = jacobian.transpose().conjugate()
            residual = acb_mat(count, 1, values[-count:])
            try:
                step = (adjoint * jacobian).solve(adjoint * residual, algorithm="approx")
            except ZeroDivisionError:
                break
            length = norm(step.entries())
            if not length < 1 + norm(point):
                break
            point = tuple((x - dx).mid() for x, dx in zip(point, step.entries(), strict=True))
            if length < arb(2) ** -bits:
                break
    return point, length


def _values(polynomials: Sequence[Polynomial], point: Point) -> list[acb]:
    @cache
    def monomial(exponents: tuple[int, ...]) -> acb:
        return math.prod((x**e for x, e in zip(point, exponents, strict=True) if e), start=acb(1))

    return [sum((monomial(m) * c for m, c in p.terms()), acb(0)).mid() for p in polynomials]


def _bordering_minors(system: System, point: Point, negligible: arb) -> list[Polynomial]:
    """The minors that say that the Jacobian's rank is no more than it is at `point`.

    They vanish at the solution, and lower its multiplicity. They are what is left when Bareiss's
    elimination finds no pivot that is not negligible.
    """
    rows, previous = [sparse(enumerate(row)) for row in system.jacobian], system.ring.constant(1)
    while places := [(i, j) for i, row in enumerate(rows) for j in sorted(row)]:
        last, *values = _values([previous, *(rows[i][j] for i, j in places)], point)
        size, (i, j) = max(zip((norm([v]) for v in values), places, strict=True), key=itemgetter(0))
        if not size > negligible * norm([last]):
            break
        pivot = rows.pop(i)
        rows, previous = [bareiss_step(row, pivot, j, previous) for row in rows], pivot[j]
    minors: list[Polynomial] = []
    for minor in (normalized(rows[i][j]) for i, j in places):
        if minor not in minors and minor not in system.equations:
            minors.append(minor)
    return minors
