"""The traps of msolve and Singular, each sprung for real."""

import pytest
from flint import fmpq

from commutant import SolverError
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import msolve
from commutant.solvers.finite import System
from commutant.varieties.decomposition import Decomposer, canonical, maximal

x, y = numbered_ring(2).gens()


def solve(*equations):
    return msolve.solve(System(equations, (1, 1)))


def rational(points):
    return {tuple(c[0] for c in orbit.coordinates) for orbit in points.orbits}


def test_no_point_of_a_non_radical_ideal_is_lost():
    assert rational(solve(y**2, x * y - y, x**3 - x)) == {(0, 0), (1, 0), (-1, 0)}


@pytest.mark.parametrize("prime", [1266886877, msolve.PRIME])
def test_an_unlucky_prime_does_not_empty_a_variety(monkeypatch, prime):
    monkeypatch.setattr(msolve, "SEEDS", (1, 2))
    equations = [x * x + y * y - 1, x * x + (prime + 1) * y * y - 2, x**3 + x * y * y - x]
    (stratum,) = Decomposer(msolve.solve, (1, 1))([e + 0 for e in equations])
    assert stratum.lies_in([prime * y * y - 1])
    points = solve(x + y - 1, x + (prime + 1) * y - 2)
    assert points is None or rational(points) == {(1 - fmpq(1, prime), fmpq(1, prime))}


def test_empty_and_infinite():
    assert solve(x, x - 1, y).orbits == ()
    assert solve(x * y, x * x * y) is None


def test_permuted_or_added_variables():
    (orbit,) = solve(x * x - 2, 3 * y * y - 1).orbits
    assert orbit.degree == 4
    assert rational(solve(x * x - x, y - 5, (y - 5) * x)) == {(0, 5), (1, 5)}


def test_large_points_are_lifted_from_one_prime():
    assert rational(solve(x * (x - 10**30), 7 * y - x - 1)) == {
        (0, fmpq(1, 7)),
        (10**30, fmpq(10**30 + 1, 7)),
    }


def test_the_fast_path_agrees_with_the_general_one(monkeypatch):
    equations = ((x - 1) * (y - 2), (x + y) * (2 * x - y + 1))
    lifted = rational(solve(*equations))
    monkeypatch.setattr(msolve, "_solve_modulo_prime", lambda system: None)
    assert len(lifted) == 4
    assert rational(solve(*equations)) == lifted


def test_the_script_is_canonical():
    assert msolve.script([x / 2 - y / 3, 7 * x + y], 7) == "v0,v1\n7\n3*v0+5*v1,\nv1\n"
    with pytest.raises(SolverError, match="exponent"):
        msolve.script([x**70000 - y])


def test_a_false_point_is_caught(fake_solver):
    reply = "[0, [0, 2, 1, ['v0', 'v1'], [0, 1], [1, [[1, [-1, 3]], [0, [3]], [[[0, [-9]], 2]]]]]]:"
    fake_solver("msolve", f'echo "{reply}"')
    with pytest.raises(SolverError, match="no solution"):
        solve(x * x - 2, y * y - 3)


def test_curves_and_points_are_told_apart():
    parabola, point = y - x * x, (x - 1, y - 3)
    strata = Decomposer(msolve.solve, (1, 1))(
        [parabola**2 * e for e in point] + [parabola * x * point[0]]
    )
    assert [s.basis for s in maximal(map(canonical, strata))] == [(-parabola,), point]
