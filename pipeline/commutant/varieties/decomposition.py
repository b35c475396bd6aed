"""Any system to irreducible varieties: presolve, then a finite solver, then Singular."""

import contextlib
import math
from collections.abc import Iterable, Mapping, Sequence

from flint import fmpq_mat, fmpq_poly

from commutant.errors import CheckError
from commutant.polynomials.ideals import (
    Stratum,
    codimension,
    ideal_of_point,
    interreduce,
    is_plainly_groebner,
)
from commutant.polynomials.presolve import presolve
from commutant.polynomials.rings import (
    Polynomial,
    Ring,
    in_variable,
    is_number,
    moved,
    numbered_ring,
    renamed,
    univariate,
    variables,
)
from commutant.solvers import msolve, singular
from commutant.solvers.finite import FiniteSolver, Orbit, System
from commutant.solvers.programs import SliceOver, time_slice

FEW_TERMS = 100
"""Singular, which is running, saturates such a system in a fifth of the time that msolve takes."""
MANY_TERMS = 500
"""Past that, dividing equations by each other can take minutes where Singular needs a second."""
SHORT_TURN = 0.1
"""Seconds that Singular gets for that. Of 363 such systems, the slowest took it 0.02."""


class Decomposer:
    """A `Decompose` that remembers whether the finite solver may have missed a point."""

    def __init__(self, solve_finite: FiniteSolver, weights: Sequence[int]) -> None:
        self._solve_finite, self._weights = solve_finite, weights
        self.complete = True

    def __call__(self, equations: Sequence[Polynomial]) -> list[Stratum]:
        return [
            stratum.within(values)
            for values, rest in presolve(equations)
            for stratum in self.strata(rest)
        ]

    @staticmethod
    def project(equations: Sequence[Polynomial], ring: Ring) -> list[Polynomial]:
        return _project(equations, ring, singular.FIRST_TURN)

    def saturate(
        self, equations: Sequence[Polynomial], units: Sequence[Polynomial]
    ) -> list[Polynomial]:
        ring = equations[0].context()
        larger = numbered_ring(ring.nvars() + 1)
        inverted = math.prod((renamed(unit, larger) for unit in units), start=larger.gens()[-1])
        system = [*(renamed(equation, larger) for equation in equations), inverted - 1]
        return _project(system, ring, SHORT_TURN if sum(map(len, system)) <= FEW_TERMS else 0)

    def strata(self, equations: Sequence[Polynomial]) -> list[Stratum]:
        """With no presolve, for one irreducible equation or for several."""
        if len(equations) <= 1:
            return [Stratum(basis=tuple(equations))]
        ring, used = equations[0].context(), variables(*equations)
        if len(equations) >= len(used):
            small, places = numbered_ring(len(used)), {old: new for new, old in enumerate(used)}
            weights = tuple(self._weights[index] for index in used)
            system = System(tuple(moved(e, small, places) for e in equations), weights)
            if (points := self._solve_finite(system)) is not None:
                self.complete &= points.complete
                return [_orbit_stratum(orbit, used, ring) for orbit in points.orbits]
        return self.primes(equations)

    @staticmethod
    def primes(equations: Sequence[Polynomial]) -> list[Stratum]:
        strata = [Stratum(basis=tuple(prime)) for prime in singular.minimal_primes(equations)]
        if not all(stratum.lies_in(equations) for stratum in strata):
            raise CheckError("Singular returned a component on which the equations do not vanish")
        return strata


def _project(equations: Sequence[Polynomial], ring: Ring, turn: float) -> list[Polynomial]:
    """Singular has a turn of so many seconds. Where its numbers swell, msolve lifts from primes."""
    unwanted = range(ring.nvars(), equations[0].context().nvars())
    if turn:
        with contextlib.suppress(SliceOver), time_slice(turn):
            return [renamed(p, ring) for p in singular.eliminate(equations, unwanted)]
    return [renamed(p, ring) for p in msolve.eliminate(equations, unwanted)]


def _orbit_stratum(orbit: Orbit, used: Sequence[int], ring: Ring) -> Stratum:
    """If one coordinate generates the orbit's field, the others are polynomials in it."""
    size, point = orbit.degree, dict(zip(used, orbit.coordinates, strict=True))
    if size == 1:
        return Stratum({index: ring.constant(value[0]) for index, value in point.items()})
    for index, generator in reversed(point.items()):
        powers = [fmpq_poly([1])]
        for _ in range(size):
            powers.append(powers[-1] * generator % orbit.minimal_polynomial)
        basis = fmpq_mat([[p[k] for p in powers[:-1]] for k in range(size)])
        if basis.rank() == size:
            others = fmpq_mat([[p[k] for p in (powers[-1], *point.values())] for k in range(size)])
            rows = basis.solve(others).transpose().tolist()
            top, *values = (in_variable(fmpq_poly(row), ring, index) for row in rows)
            solved = {i: value for i, value in zip(used, values, strict=True) if i != index}
            return Stratum(solved, (ring.gen(index) ** size - top,))
    return Stratum(basis=tuple(ideal_of_point(point, orbit.minimal_polynomial, ring)))


class _Image(Stratum, frozen=True):
    """Its values are numbers, so its equations together are a Gröbner basis."""


def primitive_element(values: Iterable[Polynomial], basis: Sequence[Polynomial]) -> int | None:
    """The one variable of them all, if the basis is its minimal polynomial.

    Then the values are those at conjugate points, whose ideal takes only linear algebra.
    """
    used = variables(*values, *basis)
    return used[0] if len(used) == len(basis) == 1 else None


def image(
    coordinates: Mapping[int, Polynomial], source: Sequence[Polynomial], ring: Ring
) -> Stratum:
    """The closure of the image of an irreducible variety, given by polynomials on it."""
    values = {i: renamed(p, ring) for i, p in coordinates.items() if p.is_constant()}
    moving = {i: p for i, p in coordinates.items() if i not in values}
    if not moving:
        return Stratum(values)
    if (t := primitive_element(moving.values(), source)) is not None:
        point = {index: univariate(value, t) for index, value in moving.items()}
        return _Image(values, tuple(ideal_of_point(point, univariate(source[0], t), ring)))
    start, count = ring.nvars(), next(iter(moving.values())).context().nvars()
    both, places = numbered_ring(start + count), {k: start + k for k in range(count)}
    graph = [moved(p, both, places) for p in source]
    graph += [both.gen(i) - moved(p, both, places) for i, p in moving.items()]
    return _Image(values, tuple(Decomposer.project(graph, ring)))


def canonical(stratum: Stratum) -> Stratum:
    """The same stratum, given by its reduced Gröbner basis alone."""
    if not stratum.basis and all(map(is_number, stratum.values.values())):
        return Stratum(basis=tuple(Stratum(dict(sorted(stratum.values.items()))).equations()))
    t = primitive_element(stratum.values.values(), stratum.basis)
    if t is not None and variables(*stratum.values.values()):  # Numbers are reduced already.
        ring = stratum.basis[0].context()
        stratum = image({**stratum.values, t: ring.gen(t)}, stratum.basis, ring)
    basis, is_known = stratum.equations(), isinstance(stratum, _Image)
    if is_known or sum(map(len, basis)) <= MANY_TERMS:
        basis = interreduce(basis)
        is_known |= is_plainly_groebner(basis)
    if not is_known:
        basis = interreduce(singular.groebner_basis(basis))
    return Stratum(basis=tuple(reversed(basis)))


def maximal(strata: Iterable[Stratum]) -> list[Stratum]:
    """Those of some canonical strata that lie in no other, in a fixed order."""
    by_codimension: dict[int, dict[str, Stratum]] = {}
    for stratum in strata:
        by_codimension.setdefault(codimension(stratum.basis), {})[str(stratum.basis)] = stratum
    kept: list[tuple[Stratum, set[str]]] = []
    for _, distinct in sorted(by_codimension.items()):
        larger = list(kept)
        for new in sorted(distinct.values(), key=lambda stratum: _sort_key(stratum.basis)):
            # A variety has all the constant coordinates of one that it lies in.
            fixed = {str(p) for p in new.basis if p.total_degree() == 1 == len(variables(p))}
            if not any(own <= fixed and new.lies_in(old.basis) for old, own in larger):
                kept.append((new, fixed))
    return [stratum for stratum, _ in kept]


def _sort_key(basis: Sequence[Polynomial]) -> list[object]:
    """Rational points first, by their coordinates."""
    return [[p.total_degree() for p in basis], [(p.coeffs(), p.monoms()) for p in basis]]
