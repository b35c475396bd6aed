"""The closed form as a solver: the rational family's variety, and the other families' poles."""

from collections.abc import Iterable, Sequence

from flint import fmpq

from commutant.algebra import exponents
from commutant.algebra.exponents import Exponents
from commutant.algebra.ideals import Stratum
from commutant.algebra.polynomials import Polynomial, Ring
from commutant.errors import CheckError
from commutant.solvers.decomposition import image

Pole = Sequence[tuple[str, fmpq]]


def integer_points(n: int, level: int, pole_equations: Sequence[Polynomial]) -> list[list[fmpq]]:
    """The (a₂, …, aₙ) of level exactly M in the rational family, for gcd(n, M) = 1."""
    points = [
        [fmpq(b) for b in exponents.coefficients(pattern)[-3::-1]]
        for pattern in exponents.patterns(n, level)
        if exponents.has_level([pattern], level)
    ]
    if any(equation(*point) for point in points for equation in pole_equations):
        raise CheckError("a point of the closed form does not solve the equations at the pole")
    return sorted(points, key=lambda point: [(value != 0, -value) for value in point])


def pole_strata(choices: Iterable[Sequence[Exponents]], pole: Pole, ring: Ring) -> list[Stratum]:
    """Where the operator at the pole has these patterns of exponents."""
    strata = []
    for choice in choices:
        values = zip(pole, exponents.parametrization(choice), strict=True)
        coordinates = {ring.variable_to_index(name): v / scale for (name, scale), v in values}
        strata.append(image(coordinates, [], ring))
    return strata
