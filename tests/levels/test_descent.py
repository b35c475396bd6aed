"""The descent on matrices that are made to have known points, whichever steps it takes."""

import itertools
import math
import random

import pytest
from flint import fmpq, fmpq_mat

from commutant.levels import descent
from commutant.levels.descent import Start, descend
from commutant.levels.matrix import LevelMatrix
from commutant.polynomials.ideals import Stratum
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import msolve
from commutant.stages import families as stages
from commutant.varieties.decomposition import Decomposer, canonical, maximal
from commutant.varieties.families import member


def planted(seed):
    """Rows whose last column is a combination of the others at two points, and those points."""
    choose = random.Random(seed)
    ring = numbered_ring(choose.choice([2, 3, 3]))
    points = [[fmpq(choose.randint(-1, 2)) for _ in ring.gens()] for _ in range(2)]

    def entry(degree):
        terms = (choose.choices(ring.gens(), k=choose.randint(0, degree)) for _ in range(3))
        return sum((math.prod(term) * choose.randint(-2, 2) for term in terms), ring.constant(0))

    def vanishing():
        lines = ([v - c for v, c in zip(ring.gens(), p, strict=True)] for p in points)
        products = choose.sample(list(itertools.product(*lines)), 3)
        return sum(a * b * entry(seed % 2) for a, b in products)

    lower = list(range(1, 1 + seed % 3))
    weights = {j: entry(1) for j in lower}
    rows = [{j: entry(1) for j in lower if choose.random() < 0.6} for _ in range(7 + len(lower))]
    rows = [{**row, 9: vanishing() + sum(e * weights[j] for j, e in row.items())} for row in rows]
    return LevelMatrix(rows, lower, 9), points


@pytest.mark.parametrize("seed", range(36))
def test_no_point_is_lost(seed):
    matrix, points = planted(seed)
    strata = list(descend(matrix, [Start(Stratum())], Decomposer(msolve.solve, (1, 1, 1))))
    for point in points:
        values = [[row[j](*point) if j in row else 0 for j in matrix.lower] for row in matrix.rows]
        is_found = any(not any(e(*point) for e in stratum.equations()) for stratum in strata)
        assert is_found or fmpq_mat(values).rank() < len(matrix.lower)
    for stratum in strata:
        whole = LevelMatrix(matrix.rows, [*matrix.lower, 9], 10).on(stratum)
        assert whole.has_lower_level(stratum.basis)


@pytest.mark.parametrize("seed", [2, 4, 8, 10, 14])
def test_elimination_and_minors_give_the_same_variety(seed, monkeypatch):
    matrix, decompose = planted(seed)[0], Decomposer(msolve.solve, (1, 1, 1))
    varieties = []
    for most in (0, 3):
        monkeypatch.setattr(descent, "MOST_VARIABLES", most)
        varieties.append(maximal(map(canonical, descent._by_minors(matrix, Stratum(), decompose))))
    assert varieties[0] == varieties[1] != []


def test_a_curve_that_only_the_first_rows_leave_is_not_decomposed(monkeypatch):
    x, y, z = numbered_ring(3).gens()
    f, g = x**2 + y**2 + z**2 - 3, x**2 * y**2 + z**2 - 2
    rows = [g + (x**2 + k * y**2 + k**2) * f for k in range(1, 7)] + [x**8 + y**4 * z**4 - 2]
    matrix = LevelMatrix([{9: row} for row in rows], [], 9)
    monkeypatch.setattr(Decomposer, "primes", lambda *_: pytest.fail("a curve was decomposed"))
    strata = list(descend(matrix, [Start(Stratum())], Decomposer(msolve.solve, (1, 1, 1))))
    assert all(stratum.lies_in(rows) for stratum in strata)
    assert any(not any(e(1, -1, 1) for e in stratum.equations()) for stratum in strata)


@pytest.mark.parametrize(("family", "n", "level"), [("hyperbolic", 6, 4), ("elliptic", 4, 6)])
@pytest.mark.slow
def test_the_level_drops_at_the_same_places_from_a_wider_start(family, n, level, monkeypatch):
    text = member(family, n).ansatz
    matrix = stages.specialize_substituted(text, level, stages.hierarchy_of_ansatz(text, level))
    arguments = (text, "patterns", "msolve", stages.Share(family), matrix)
    narrow = stages.solve(*arguments)
    monkeypatch.setattr(descent, "LONGEST_BASIS", -1)
    assert stages.solve(*arguments) == narrow
    assert any(component.excluded for component in narrow.components)


def test_only_different_numbers_show_that_strata_are_apart():
    x, y, _ = numbered_ring(3).gens()
    line = Stratum({0: x * 0, 1: y * 0 + 1})
    assert line.is_apart_from(Stratum({0: x * 0 + 2}))
    for values in ({}, {0: x * 0}, {2: x * 0 + 5}, {0: y - 1}):
        assert not line.is_apart_from(Stratum(values))
        assert not Stratum(values).is_apart_from(line)
