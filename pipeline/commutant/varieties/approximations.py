"""Decimal values of the conjugates of an algebraic point."""

from collections.abc import Mapping

from flint import acb, acb_poly, arb, ctx

from commutant.algebra.fields import Element
from commutant.algebra.polynomials import Polynomial, coefficients_in, variables
from commutant.formulas.text import sum_text
from commutant.varieties.general_point import GeneralPoint

DIGITS = 12
PRECISIONS = (256, 1024, 8192)


def approximations(point: GeneralPoint, radicals: Mapping[str, int]) -> list[dict[str, str]]:
    """For each conjugate, the generator and each coordinate that depends on no free name."""
    minimal = point.minimal_polynomial
    if minimal is None or not _is_number(minimal, point):
        return []
    numbers = {point.generator: minimal.field.generator(point.generator)}
    numbers |= {name: v for name, v in point.coordinates.items() if _is_number(v, point)}
    parts = coefficients_in(minimal.numerator, minimal.field.index(point.generator))
    for bits in PRECISIONS:
        with ctx.workprec(bits):
            known = {name: acb(prime).sqrt() for name, prime in radicals.items()}
            try:
                roots = acb_poly([_at(part, known) for part in parts]).roots(tol=2.0**-200)
            except ValueError:
                continue
            roots.sort(key=lambda root: (float(root.real), float(root.imag)))
            places = [known | {point.generator: root} for root in roots]
            rows = [{k: _at(v.numerator, place) for k, v in numbers.items()} for place in places]
            if all(value.rad() < 1e-30 for row in rows for value in row.values()):
                return [{name: _decimal(value) for name, value in row.items()} for row in rows]
    return []


def _is_number(element: Element, point: GeneralPoint) -> bool:
    used = variables(element.numerator, element.denominator)
    return not any(element.field.ring.name(index) in point.free for index in used)


def _at(polynomial: Polynomial, values: Mapping[str, acb]) -> acb:
    total = acb(0)
    for monomial, coefficient in polynomial.terms():
        term = acb(coefficient)
        for name, exponent in zip(polynomial.context().names(), monomial, strict=True):
            term *= values[name] ** exponent if exponent else 1
        total += term
    return total


def _decimal(value: acb) -> str:
    def text(part: arb) -> str:
        return "0" if part.contains(0) else f"{float(part):.{DIGITS}g}"

    real, imaginary = text(value.real), text(value.imag)
    if imaginary == "0":
        return real
    return sum_text([real, f"{imaginary}*I"][real == "0" :])
