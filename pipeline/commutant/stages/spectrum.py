"""The geometry of a spectral curve, and the eigenfunction, as the keys of its record."""

import itertools

from commutant.centralizers.filtered_basis import FilteredBasis
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.formulas.text import power_text, signed_terms, term_text
from commutant.operators.normal_form import normal_form
from commutant.polynomials.rings import horner, primitive
from commutant.records import centralizers as records
from commutant.spectral.curve import SpectralCurve, eigenvalue_names
from commutant.spectral.eigenfunction import eigenfunction
from commutant.spectral.normalization import Normalization, Singular


def with_geometry(
    record: records.SpectralCurve,
    curve: SpectralCurve,
    smooth: Normalization,
    field: DifferentialField,
) -> records.SpectralCurve:
    points = tuple(_singular_point(points, field) for points in smooth.singular)
    record = record.replace(geometric_genus=smooth.ring.genus, singular_points=points)
    square = curve.polynomial(curve.monomial([0, 0]))
    is_hyperelliptic = len(curve.orders) == 1 and univariate.degree(square, "G1") < 1
    return record.replace(factored=_factored(square, field)) if is_hyperelliptic else record


def _singular_point(points: Singular, field: DifferentialField) -> records.SingularPoint:
    prime = points.equations[0]
    is_linear = univariate.degree(prime, "L") == 1
    value = field.print(prime.field.generator("L") - prime) if is_linear else None
    equations = tuple(map(field.print, points.equations))
    return records.SingularPoint(value, equations, points.count, points.delta)


def _factored(polynomial: Element, field: DifferentialField) -> str:
    texts = []
    for factor, exponent in univariate.factor(polynomial, "L"):
        factor = polynomial.field(primitive(factor.numerator))
        polynomial /= factor**exponent
        texts.append(power_text(_as_factor(field.print(factor)), exponent))
    if (number := polynomial.rational()) is not None:
        return term_text(number, texts)
    return "*".join([f"({field.print(polynomial)})", *texts])


def _as_factor(text: str) -> str:
    return f"({text})" if len(signed_terms(text)) > 1 else text


def with_eigenfunction(
    record: records.SpectralCurve,
    basis: FilteredBasis,
    smooth: Normalization,
    text: OperatorText,
    variable: str,
) -> records.SpectralCurve:
    """At rank 1 and genus 0. The closed form needs ∫dx/r and the gauge, which we take if linear."""
    taken = {variable, *text.read()[1].names}
    letters = itertools.chain("zwks", (f"z{k}" for k in itertools.count(1)))
    z = next(letter for letter in letters if letter not in taken)
    field = text.field((), [z], root=text.root())
    polynomials = smooth.parametrization(normal_form(basis.operator).constant)
    values = [horner([*map(field.convert, p)], field.generator(z)) for p in polynomials]
    names = eigenvalue_names(len(basis.elements))
    pairs = zip(names, map(field.print, values), strict=True)
    record = record.replace(parameter=z, parametrization=dict(pairs))
    amplitude, rate = eigenfunction(basis, values, z)
    if not rate.is_constant():
        slope = rate + amplitude.derivative() / amplitude
        return record.replace(logarithmic_derivative=field.print(slope))
    wave = f"exp({_as_factor(field.print(rate))}*x)"
    parts = enumerate(univariate.coefficients(amplitude, z))
    first, *lower = reversed([c * field.generator(z) ** k for k, c in parts if c])
    factor = _as_factor(field.print.difference(first, *(-term for term in lower)))
    return record.replace(eigenfunction=wave if amplitude == 1 else f"{factor}*{wave}")
