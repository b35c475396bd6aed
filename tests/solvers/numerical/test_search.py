"""The numerical route, with Bertini as the tracker and with trackers that misbehave."""

import cmath
import sys
from importlib.util import find_spec
from math import comb, prod

import pytest
from flint import fmpq, fmpq_poly

import commutant
from commutant.errors import SolverError, TimeLimitError
from commutant.polynomials.rings import coefficients_in, numbered_ring, primitive, renamed
from commutant.solvers import bertini, msolve
from commutant.solvers.finite import Points, System, rational_point
from commutant.solvers.numerical import search
from commutant.solvers.programs import time_limit

needs_bertini = pytest.mark.skipif(find_spec("bertini") is None, reason="needs bertini2")


x, y = numbered_ring(2).gens()

(t,) = numbered_ring(1).gens()


def system_of(*equations):
    return System(equations, (1,) * equations[0].context().nvars())


def pole_equations(order, level):
    """p(θ − level)·q(θ) = q(θ − order)·p(θ), with q eliminated from the top down."""
    *parameters, theta = numbered_ring(order).gens()

    def p(value):
        terms = zip((1, 0, *parameters), range(order, -1, -1), strict=True)
        return sum(a * prod(value - i for i in range(k)) for a, k in terms)

    def bracket(k):
        return p(theta - level) * theta**k - (theta - order) ** k * p(theta)

    rest = bracket(level)
    for k in reversed(range(level)):
        *_, lead = coefficients_in(bracket(k), order - 1)
        rest -= bracket(k) * sum(coefficients_in(rest, order - 1)[order + k - 1 :]) / lead
    ring = numbered_ring(order - 1)
    equations = (primitive(renamed(c, ring)) for c in coefficients_in(rest, order - 1))
    return System(tuple(equations), tuple(range(2, order + 1)))


def fingerprint(points):
    """Each orbit's degree and the minimal polynomial of one form, whatever its parameter t."""
    ring = numbered_ring(2)

    def in_ring(polynomial):
        return ring.from_dict({(k, 0): c for k, c in enumerate(polynomial.coeffs())})

    def norm(orbit):
        form = sum(in_ring(c) * 1009**k for k, c in enumerate(orbit.coordinates))
        return primitive(in_ring(orbit.minimal_polynomial).resultant(ring.gen(1) - form, "v0"))

    return sorted((orbit.degree, str(norm(orbit))) for orbit in points.orbits)


def roots_of(target):
    """A tracker for one variable."""
    polynomial = sum(
        fmpq_poly([fmpq(*c.as_integer_ratio())]).left_shift(e)
        for (e,), c in zip(target.supports[0], target.coefficients[0], strict=True)
    )
    return [(complex(root),) for root, _ in polynomial.complex_roots()]


@pytest.mark.slow
@needs_bertini
@pytest.mark.parametrize(("order", "level"), [(3, 7), (4, 5), (3, 10), (5, 6)])
def test_bertini_finds_every_solution_of_the_pole_equations(order, level):
    system = pole_equations(order, level)
    points = bertini.solve(system)
    assert points == msolve.solve(system)
    assert len(points.orbits) == comb(order + level, order) // (order + level)


@pytest.mark.slow
@needs_bertini
@pytest.mark.parametrize(
    "case", [("rational", 3, 7), ("rational", 4, 5), ("hyperbolic", 3, 7), ("hyperbolic", 5, 3)]
)
def test_a_run_with_bertini_gives_the_components_of_msolve(case):
    tracked, exact = (
        commutant.run(*case, solver=solver, cache=False).to_dict()
        for solver in ("bertini", "msolve")
    )
    assert tracked["complete"]
    assert tracked["components"] == exact["components"] != []


FINITE = {
    "golden ratio": ((x**2 - x - 1, y - 3 * x), [2]),
    "no coordinate separates": ((x**2 - 2, y**2 - 3), [4]),
    "two orbits in one field": ((x**2 - 2, y**2 - 2), [2, 2]),
    "mixed degrees": (((x**3 - 2) * (x**2 + 1) * (7 * x - 3), x * y - 1), [1, 2, 3]),
    "overdetermined": ((x**2 - 2, y**2 - 2, x * y - 2), [2]),
    "paths to infinity": ((x * y - 1, x * y + x - 2), [1]),
    "not radical": ((y**2, x * y - y, x**3 - x), [1, 1, 1]),
    "multiple and irrational": (((x**2 - 2) ** 2, (y - x) ** 3), [2]),
    "homogeneous": ((x * y, x**2 - y**2), [1]),
    "badly scaled": ((10**40 * x - 3, y**2 - 2 * 10**60), [2]),
    "tiny": ((10**200 * x**2 - 2, y - 1), [2]),
    "empty and square": ((x * y - 1, x * y - 2), []),
    "empty and overdetermined": ((x - 1, y - 1, x + y), []),
}


@pytest.mark.slow
@needs_bertini
@pytest.mark.parametrize(("equations", "degrees"), FINITE.values(), ids=FINITE)
def test_bertini_agrees_with_msolve(equations, degrees):
    system = system_of(*equations)
    points = bertini.solve(system)
    assert points.complete
    assert [orbit.degree for orbit in points.orbits] == degrees
    assert fingerprint(points) == fingerprint(msolve.solve(system))


@needs_bertini
@pytest.mark.parametrize(
    "equations",
    [
        (x * y - 1,),
        (x * (y - 2), x * (x - 1)),
        (x - y, (x - y) * x),
        (x * y, x * (x - 1), x**3 - x),
    ],
    ids=["underdetermined", "a line and a point", "dependent", "overdetermined"],
)
def test_a_curve_is_not_reported_as_points(equations):
    assert bertini.solve(system_of(*equations)) is None


@needs_bertini
@pytest.mark.slow
def test_bertini_repeats_itself_and_leaves_nothing_behind(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    system = system_of(x**3 - y - 1, y**2 - x * y - 3)
    assert bertini.solve(system) == bertini.solve(system)
    assert not list(tmp_path.iterdir())
    assert "bertini" not in sys.modules


@needs_bertini
def test_bertini_obeys_the_time_limit():
    with time_limit(0), pytest.raises(TimeLimitError) as stopped:
        bertini.solve(system_of(t**2 - 2))
    assert "supports" in stopped.value.script


@needs_bertini
def test_bertini_tells_its_version():
    assert int(bertini.version().split(".")[0]) >= 4


def test_a_missing_bertini_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "bertini", None)
    for call in (bertini.require, bertini.version):
        with pytest.raises(SolverError, match=r'pip install "\.\[bertini\]"'):
            call()


def test_a_lost_point_makes_the_answer_incomplete():
    seeds = []

    def tracker(target):
        seeds.append(target.seed)
        return [point for point in roots_of(target) if point[0].real > 0]

    points = search.solve(system_of((t - 1) * (t - 2) * (t + 3)), tracker)
    assert points == Points((rational_point([1]), rational_point([2])), complete=False)
    assert len(set(seeds)) == len(seeds) == len(search.STRETCHES)


def test_a_multiple_point_does_not_stand_in_for_a_lost_one():
    def tracker(target):
        return 3 * [point for point in roots_of(target) if point[0].real > 0]

    points = search.solve(system_of((t - 1) ** 2 * (t + 3)), tracker)
    assert points == Points((rational_point([1]),), complete=False)


def test_a_lost_conjugate_costs_its_own_orbit():
    def tracker(target):
        return [point for point in roots_of(target) if point[0].imag <= 0]

    points = search.solve(system_of((t**2 + 1) * (t**2 - 3)), tracker)
    assert not points.complete
    assert fingerprint(points) == [(2, "v1^2 - 3")]


def test_attempts_pool_their_points():
    def tracker(target):
        return [roots_of(target)[target.seed % 3]]

    points = search.solve(system_of(t**3 - 2), tracker)
    assert points.complete
    assert fingerprint(points) == [(3, "v1^3 - 2")]


def test_rough_repeated_and_spurious_endpoints_do_no_harm():
    def tracker(target):
        rough = [(root * 1.001,) for (root,) in roots_of(target)]
        return [(0j,), (1e300,), *2 * rough, *((cmath.rect(k, k),) for k in range(9))]

    system = system_of((t**2 - 5) * (3 * t - 1))
    assert search.solve(system, tracker) == search.solve(system, roots_of)


def test_a_near_miss_is_no_solution():
    system = system_of((t - 1) * (t - 2), (10**30 * t - 10**30 - 1) * (t - 2))
    assert search.solve(system, roots_of) == Points((rational_point([2]),))


def test_reaching_the_bezout_bound_needs_no_msolve(monkeypatch):
    monkeypatch.setenv("COMMUTANT_MSOLVE", "no-such-program")
    assert search.solve(system_of(t**2 - 2), roots_of).complete
