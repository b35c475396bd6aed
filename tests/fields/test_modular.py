import pytest
from flint import nmod

from commutant.fields.modular import residue
from commutant.polynomials.rings import polynomial_ring


def test_a_denominator_that_the_prime_divides_has_no_residue_even_where_it_cancels():
    (a,), point = polynomial_ring("a").gens(), [nmod(3, 7)]
    assert residue((a**2 + 1) / 2, point) == 5
    with pytest.raises(ZeroDivisionError):
        residue((a**2 - 2) / 7, point)
