import pytest
from flint import fmpq_poly

from commutant.polynomials.rings import numbered_ring
from commutant.solvers.finite import Orbit, System
from commutant.solvers.numerical.multiplicity import counted_with_multiplicity

x, y = numbered_ring(2).gens()


def system_of(*equations):
    return System(equations, (1,) * equations[0].context().nvars())


@pytest.mark.parametrize(
    ("equations", "count"),
    [
        ((x**2 - 2, y), 2),
        (((x**2 - 2) ** 2, y**3), 12),
        ((x**2 - 2 - y**2, y**4 - y**3), 6),
    ],
)
def test_multiplicity_at_the_square_roots_of_two(equations, count):
    orbit = Orbit(fmpq_poly([-2, 0, 1]), (fmpq_poly([0, 1]), fmpq_poly([])))
    assert counted_with_multiplicity(system_of(*equations), orbit) == count
