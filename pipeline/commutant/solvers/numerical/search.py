"""The route from a path tracker's floating-point endpoints to an exact, counted answer."""

from collections.abc import Iterable

from flint import acb, fmpq

from commutant.solvers import singular
from commutant.solvers.finite import Orbit, Points, System
from commutant.solvers.msolve import count_solutions
from commutant.solvers.numerical.multiplicity import counted_with_multiplicity
from commutant.solvers.numerical.recognition import recognize
from commutant.solvers.numerical.refinement import Approximation, Point, approximate, coincide
from commutant.solvers.numerical.scaling import balancing_units, in_units, square_target
from commutant.solvers.numerical.tracking import Tracker

STRETCHES = (0, 1, -1, 2, -2, 4, -6, 16, -16)
"""One attempt for each: a variable of weight w is measured in 2^(stretch·w) balanced units.

No one scale suits both the largest solutions and the smallest, so the attempts pool their points.
"""


def solve(system: System, tracker: Tracker) -> Points | None:
    """The solutions that `tracker` leads to, each exact; None if they are not finitely many.

    They are complete if they fill the Bézout bound, or else Singular's exact count. msolve's
    count modulo two primes is much quicker, and says when to stop searching.
    """
    search = _Search(system, tracker)
    if bound := system.bezout_bound():
        search.refine(search.endpoints(0), deflate=False)
        if search.simple_solutions() == bound:
            return Points(search.orbits)
    count, found = count_solutions(system), 0
    if count is None:
        return None
    for attempt in range(len(STRETCHES) if count or search.orbits else 0):
        search.refine(search.endpoints(attempt), deflate=True)
        found = sum(counted_with_multiplicity(system, orbit) for orbit in search.orbits)
        if found >= count:
            break
    if found < count:
        return Points(search.orbits, complete=False)
    fills_bound = bound and search.simple_solutions() == bound
    if fills_bound or singular.count_solutions(system.equations) == found:
        return Points(search.orbits)
    return None  # Both primes were unlucky.


class _Search:
    """The solutions found so far: approximate in balanced units, and exact in the system's own."""

    def __init__(self, system: System, tracker: Tracker) -> None:
        self.orbits: tuple[Orbit, ...] = ()
        self._system, self._tracker = system, tracker
        self._units = balancing_units(system)
        self._balanced = in_units(system, self._units)
        self._endpoints: dict[int, list[Point]] = {}
        self._approximations: list[Approximation] = []

    def simple_solutions(self) -> int:
        return sum(orbit.degree for orbit in self.orbits if self._system.is_simple_at(orbit))

    def endpoints(self, attempt: int) -> list[Point]:
        """Where the paths of one attempt end. Each attempt has its own scale and seed."""
        if attempt not in self._endpoints:
            units = [fmpq(2) ** (STRETCHES[attempt] * weight) for weight in self._system.weights]
            target = square_target(in_units(self._balanced, units), seed=attempt + 1)
            self._endpoints[attempt] = [
                tuple(acb(x) * unit for x, unit in zip(endpoint, units, strict=True))
                for endpoint in self._tracker(target)
            ]
        return self._endpoints[attempt]

    def refine(self, endpoints: Iterable[Point], *, deflate: bool) -> None:
        """Add the solutions that these lead to."""
        known = self._approximations
        before = len(known)
        for endpoint in endpoints:
            new = approximate(self._balanced, endpoint, deflate=deflate)
            if new and not any(coincide(new.point, old.point) for old in known):
                known.append(new)
        if len(known) > before:
            orbits = map(self._in_own_units, recognize(self._balanced, known))
            self.orbits = tuple(sorted(orbits, key=_order))

    def _in_own_units(self, orbit: Orbit) -> Orbit:
        coordinates = (c * unit for c, unit in zip(orbit.coordinates, self._units, strict=True))
        return Orbit(orbit.minimal_polynomial, tuple(coordinates))


def _order(orbit: Orbit) -> tuple[int, list[list[fmpq]]]:
    polynomials = (orbit.minimal_polynomial, *orbit.coordinates)
    return orbit.degree, [[p[k] for k in range(orbit.degree)] for p in polynomials]
