"""The closed form of the rational family, for an operator that is in it in disguise."""

from commutant.centralizers.filtered_basis import BasisElement, FilteredBasis, search_bound
from commutant.local.exponents import euler_basis
from commutant.operators.normal_form import NormalForm
from commutant.operators.ring import Operator, combination


def closed_basis(form: NormalForm, highest: int) -> FilteredBasis | None:
    """The basis, if each uⱼ is a number over τʲ with ∂τ = 1, and the level is up to `highest`.

    See "The rational family" in docs/mathematics.md.
    """
    field, n, r = form.monic.field, form.order, form.derivation.leading_coefficient
    first = next(((j, u) for j, u in form.potentials.items() if not u.is_constant()), None)
    if first is None or form.constant != 1:
        return None
    weight, potential = first
    if len(potential.numerator) > 1 or len(potential.denominator) > 1:
        return None
    inverse = potential.derivative() * r / (potential * -weight)  # This would be 1/τ.
    if inverse.derivative() * r + inverse**2:
        return None
    numbers = [(form.potentials[j] / inverse**j).rational() for j in range(n, 1, -1)]
    lower = [number for number in numbers if number is not None]
    if len(lower) < n - 1 or (found := euler_basis([*lower, lower[0] * 0], highest)) is None:
        return None
    powers, derivations = [field.one], [Operator(field.one)]
    for _ in range(len(found[-1]) - 1):
        powers.append(powers[-1] * inverse)
        derivations.append(form.derivation * derivations[-1])
    elements = []
    for coefficients in found:
        m = len(coefficients) - 1
        terms = ((powers[m - k] * int(b), derivations[k]) for k, b in enumerate(coefficients))
        elements.append(BasisElement(combination(terms, field), {}))
    bound = search_bound(n, [len(coefficients) - 1 for coefficients in found], highest)
    return FilteredBasis(form.monic, tuple(elements), bound, is_whole=True, is_graded=True)
