"""The exact multiplicity of an isolated solution."""

import itertools

from flint import fmpq_mat

from commutant.polynomials.rings import in_variable, numbered_ring
from commutant.solvers.finite import Orbit, System


def counted_with_multiplicity(system: System, orbit: Orbit) -> int:
    """How many solutions an orbit of isolated points stands for.

    With the orbit moved to the origin, this is the dimension over ℚ of the polynomials modulo the
    equations and the terms of degree k. Once it does not grow with k it never will, by Nakayama.

    >>> from commutant.solvers.finite import rational_point
    >>> x, y = numbered_ring(2).gens()
    >>> counted_with_multiplicity(System((x**3, y**2 - y**3), (1, 1)), rational_point([0, 0]))
    6
    """
    if system.is_simple_at(orbit):
        return orbit.degree
    size = len(system.weights)
    ring = numbered_ring(size + 1)
    *offsets, _ = ring.gens()
    minimal = in_variable(orbit.minimal_polynomial, ring, size)
    centre = (in_variable(coordinate, ring, size) for coordinate in orbit.coordinates)
    images = [c + offset for c, offset in zip(centre, offsets, strict=True)]
    moved = [equation.compose(*images, ctx=ring) % minimal for equation in system.equations]
    basis = [(0,) * size + (k,) for k in range(orbit.degree)]
    dimension = orbit.degree
    for degree in itertools.count(1):
        for factors in itertools.combinations_with_replacement(range(size), degree):
            basis += [(*map(factors.count, range(size)), k) for k in range(orbit.degree)]
        multiples = (e * ring.from_dict({m: 1}) % minimal for e in moved for m in basis)
        rank = fmpq_mat([[multiple[m] for m in basis] for multiple in multiples]).rank()
        if len(basis) - rank == dimension:
            break
        dimension = len(basis) - rank
    return dimension
