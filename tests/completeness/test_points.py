import pytest

from commutant.completeness.primes import minimal_primes
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import singular

a, b, c = numbered_ring(3).gens()


@pytest.mark.parametrize(
    "equations",
    [
        [b**2, a * b - b, a**3 - a],
        [a**2, a * b, b**2, c**2 - 2],
        [(a**2 - 2) ** 2, b**2 - 2, c**2 + 1],
        [a**2 + b**2 - 1, a * b - 3],
        [a * b - 1, a * b - 2],
        [a**2 + b, b**2 + a, a * b + 5],
        [536870909 * a - 1, b**2 - a],
        [a * b, a * c],
    ],
    ids=str,
)
def test_the_primes_are_those_of_singulars_own_decomposition(equations):
    def plain(primes):
        return sorted(sorted(map(str, basis)) for basis in primes)

    assert plain(minimal_primes(equations)) == plain(singular.minimal_primes(equations))
