from itertools import product

from commutant.reports.html.semigroups import semigroup


def test_gaps_are_the_numbers_that_no_sum_of_orders_reaches():
    sums = {5 * i + 6 * j + 13 * k + 14 * m for i, j, k, m in product(range(4), repeat=4)}
    assert semigroup(5, [6, 12, 13, 14], 15).gaps == [k for k in range(16) if k not in sums]
