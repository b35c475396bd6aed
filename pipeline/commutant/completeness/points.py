"""The primes over an ideal with finitely many zeros over ℚ, by linear algebra.

The values of a polynomial at the zeros are the eigenvalues of multiplication by it, in the ring
modulo the ideal. Singular takes minutes for this on systems with 18 zeros.
"""

import itertools
from collections.abc import Sequence

from flint import fmpq_mat, fmpq_poly

from commutant.completeness.unknowns import Polynomial, normal_form, used
from commutant.polynomials.ideals import ideal_of_point


def conjugate_points(basis: Sequence[Polynomial]) -> list[list[Polynomial]]:
    """The reduced Gröbner basis of each prime over a Gröbner basis.

    >>> from commutant.polynomials.rings import polynomial_ring
    >>> a, b = polynomial_ring("ab").gens()
    >>> conjugate_points([(a**2 - 2) ** 2, b**2 - 2])
    [[a - b, b^2 - 2], [a + b, b^2 - 2]]
    """
    ring, monomials = basis[0].context(), _standard_monomials(basis)
    matrices = {i: _multiplication(ring.gen(i), monomials, basis) for i in sorted(used(*basis))}
    # By Seidenberg's lemma these polynomials, one in each variable, make the ideal radical.
    nilpotents = [_at(_square_free(matrix.charpoly()), matrix) for matrix in matrices.values()]
    for k in itertools.count():  # All but finitely many of these forms tell the zeros apart.
        last, *others = reversed(matrices.values())
        form = sum((matrix * k**power for power, matrix in enumerate(others, 1)), last)
        minimals = [factor for factor, _ in form.charpoly().factor()[1]]
        points = [_coordinates(minimal, form, matrices, nilpotents) for minimal in minimals]
        if all(points):
            return [ideal_of_point(p, m, ring) for p, m in zip(points, minimals, strict=True)]
    raise AssertionError("the count has no end")


def _standard_monomials(basis: Sequence[Polynomial]) -> list[Polynomial]:
    """Those that no leading term divides, 1 first."""
    ring = basis[0].context()
    leading, found = [ring.term(1, p.monomial(0)) for p in basis], [ring.constant(1)]
    for index in sorted(used(*basis)):
        layer = found
        while layer:
            products = (monomial * ring.gen(index) for monomial in layer)
            layer = [m for m in products if not any((m % lead).is_zero() for lead in leading)]
            found = found + layer
    return found


def _multiplication(
    variable: Polynomial, monomials: Sequence[Polynomial], basis: Sequence[Polynomial]
) -> fmpq_mat:
    """Each row holds the product with one monomial."""
    products = (normal_form(variable * monomial, basis) for monomial in monomials)
    return fmpq_mat([[product[m.monomial(0)] for m in monomials] for product in products])


def _square_free(polynomial: fmpq_poly) -> fmpq_poly:
    return polynomial // polynomial.gcd(polynomial.derivative())


def _at(polynomial: fmpq_poly, matrix: fmpq_mat) -> fmpq_mat:
    one, total = matrix**0, matrix * 0
    for coefficient in reversed(polynomial.coeffs()):
        total = total * matrix + one * coefficient
    return total


def _coordinates(
    minimal: fmpq_poly, form: fmpq_mat, matrices: dict[int, fmpq_mat], nilpotents: list[fmpq_mat]
) -> dict[int, fmpq_poly]:
    """Each variable as a polynomial in the form, where that is a root of `minimal`.

    It is empty if the form has the same value at two zeros.
    """
    degree, count = minimal.degree(), form.nrows()
    ideal = [row for matrix in (_at(minimal, form), *nilpotents) for row in matrix.tolist()]
    powers = [fmpq_mat([[1] + [0] * (count - 1)])]
    for _ in range(degree - 1):
        powers.append(powers[-1] * form)
    elements = [*powers, *(powers[0] * matrix for matrix in matrices.values())]
    if fmpq_mat(ideal).rank() != count - degree:
        return {}
    # The last rows of the echelon form are the ring modulo the ideal, with the powers as a basis.
    echelon, _ = fmpq_mat([*ideal, *(e.entries() for e in elements)]).transpose().rref()
    rows = echelon.tolist()[count - degree :]
    first = len(ideal) + degree
    return {i: fmpq_poly([row[first + k] for row in rows]) for k, i in enumerate(matrices)}
