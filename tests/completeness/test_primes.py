import pytest

from commutant.completeness.primes import SCREEN, MinimalPrimes
from commutant.polynomials.rings import numbered_ring
from commutant.solvers import singular

a, b, c, d = numbered_ring(4).gens()


@pytest.mark.parametrize(
    "equations",
    [
        [b**2, a * b - b, a**3 - a],
        [a**2, a * b, b**2, c**2 - 2],
        [(a**2 - 2) ** 2, b**2 - 2, c**2 + 1],
        [a**2 + b**2 - 1, a * b - 3],
        [a * b - 1, a * b - 2],
        [a**2 + b, b**2 + a, a * b + 5],
        [SCREEN * a - 1, b**2 - a],
        [a * b, a * c],
    ],
    ids=str,
)
def test_the_primes_are_those_of_singulars_own_decomposition(equations):
    def plain(primes):
        return sorted(sorted(map(str, basis)) for basis in primes)

    solver = MinimalPrimes()
    assert plain(solver(equations)) == plain(singular.minimal_primes(equations))
    assert solver.is_certain


def test_an_answer_that_rests_on_a_prime_is_not_certain():
    """Modulo that prime the zeros have gone to infinity."""
    solver = MinimalPrimes()
    assert solver([SCREEN * a * b - 1, c * d - 1]) == [] and not solver.is_certain
