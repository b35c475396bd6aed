import pytest

from commutant import SolverError
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import singular

x, y = numbered_ring(2).gens()


def test_singular_goes_on_after_an_error_and_we_do_not():
    with pytest.raises(SolverError, match="Singular failed"):
        singular.eliminate([x * y], [5])
