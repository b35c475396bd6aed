import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from commutant.polynomials.rings import polynomial_ring
from commutant.polynomials.symmetric import elementary, in_elementary

SOURCE, TARGET = polynomial_ring("abcx"), polynomial_ring("stux")
NAMES = dict(zip("abc", "stu", strict=True))


@given(st.lists(st.tuples(*[st.integers(0, 4)] * 4), min_size=1, max_size=3))
def test_the_elementary_functions_give_it_back(monomials):
    *roots, x = SOURCE.gens()
    polynomial = sum(
        math.prod(root**e for root, e in zip((*order, x), exponents, strict=True))
        for exponents in monomials
        for order in itertools.permutations(roots)
    )
    assert in_elementary(polynomial, NAMES, TARGET).compose(*elementary(roots), x) == polynomial


def test_a_polynomial_that_is_not_symmetric():
    a, b, c, _ = SOURCE.gens()
    with pytest.raises(ValueError, match="not symmetric"):
        in_elementary(a * a * b + b * b * c + c * c * a, NAMES, TARGET)
