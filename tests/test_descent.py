"""The descent on matrices that are made to have known points, whichever steps it takes."""

import itertools
import math
import random

import pytest
from flint import fmpq, fmpq_mat

import commutant
from commutant.levels.matrix import LevelMatrix, descend
from commutant.local import exponents
from commutant.local.semigroups import next_order
from commutant.polynomials.ideals import Stratum
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import msolve
from commutant.varieties.decomposition import Decomposer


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
    strata = list(descend(matrix, Stratum(), Decomposer(msolve.solve, (1, 1, 1))))
    for point in points:
        values = [[row[j](*point) if j in row else 0 for j in matrix.lower] for row in matrix.rows]
        is_found = any(not any(e(*point) for e in stratum.equations()) for stratum in strata)
        assert is_found or fmpq_mat(values).rank() < len(matrix.lower)
    for stratum in strata:
        whole = LevelMatrix(matrix.rows, [*matrix.lower, 9], 10).on(stratum)
        assert whole.has_lower_level(stratum.basis)


@pytest.mark.parametrize("orders", [(6, 9, 16), (4, 6, 11), (6, 4, 9), (5, 7)], ids=str)
def test_patterns_are_all_the_sets_closed_under_the_orders(orders):
    n, *others = orders
    coprime = next(m for m in itertools.count(sum(others), others[-1]) if math.gcd(n, m) == 1)
    closed = {
        pattern
        for pattern in exponents.patterns(n, coprime)
        if all(exponents.least_orders(pattern)[m % n - 1] <= m for m in others)
    }
    assert sorted(exponents.patterns(*orders)) == sorted(closed)
    assert len(list(exponents.patterns(n, coprime))) == exponents.pattern_count(n, coprime)


def test_a_term_that_the_gcd_does_not_divide_gives_the_next_order():
    """For L = D⁶ each Bⱼ is Dʲ, and the relation of L and G₀ = D⁹ + D³ is G₀² = L(L + 1)²."""
    d = commutant.Operator("D")
    for j in (1, 2, 4, 5, 7, 8):
        rest = (d**9 + d**3 * int(j < 3) + d**j) ** 2 - d**6 * (d**6 + int(j < 3)) ** 2
        assert rest.order == next_order(6, 9, j)
