import itertools
import math

import pytest

from commutant.local import exponents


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
