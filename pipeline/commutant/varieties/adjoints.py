"""The symmetry L ↦ (−1)ⁿL† of a family. It keeps every order of the centralizer.

See "Half of the starts are enough" in docs/mathematics.md.
"""

from collections.abc import Mapping
from functools import lru_cache

from commutant.coefficients.ansatz import Ansatz
from commutant.operators.division import adjoint
from commutant.operators.ring import Operator
from commutant.operators.systems import constant_solution
from commutant.polynomials.ideals import Stratum
from commutant.polynomials.rings import Polynomial, constant_value, substitution, variables
from commutant.varieties.decomposition import canonical, image, primitive_element

Involution = Mapping[int, Polynomial]
"""The image of each parameter, by its index."""


@lru_cache(maxsize=1)
def adjoint_parameters(ansatz: Ansatz) -> Involution | None:
    """Those of (−1)ⁿL† up to an added constant, if the family is linear in them and holds it."""
    operator, field = ansatz.operator, ansatz.field
    top, bottom = operator.symbol.numerator, operator.symbol.denominator
    indices = [field.index(name) for name in ansatz.parameters]
    slopes = [top.derivative(index) for index in indices]
    if ansatz.space or ansatz.undefined or set(indices) & set(variables(bottom, *slopes)):
        return None
    terms = [Operator(field.fraction(slope, bottom)) for slope in slopes]
    difference = operator - adjoint(operator).scaled(field((-1) ** operator.order))
    steps = constant_solution([*terms, Operator(field.one), difference], field)
    if steps is None or not steps[-1] or not all(step.denominator.is_one() for step in steps):
        return None
    shifts = (ansatz.in_ring(step.numerator) for step in steps[:-2])
    return {i: ansatz.ring.gen(i) + shift for i, shift in enumerate(shifts)}


def reflected(stratum: Stratum, involution: Involution) -> Stratum:
    """Conjugate points are mapped, since a Gröbner basis from their equations can stall."""
    ring = next(iter(involution.values())).context()
    if len(stratum.values) == ring.nvars():
        numbers = [constant_value(stratum.values[i]) for i in range(ring.nvars())]
        images = {i: ring.constant(value(*numbers)) for i, value in involution.items()}
        return canonical(Stratum({**stratum.values, **images}))
    if len(stratum.basis) == 1:
        point = {i: stratum.reduce(involution.get(i, own)) for i, own in enumerate(ring.gens())}
        if primitive_element(point.values(), stratum.basis) is not None:
            return canonical(image(point, stratum.basis, ring))
    return canonical(Stratum(basis=tuple(map(substitution(involution), stratum.equations()))))
