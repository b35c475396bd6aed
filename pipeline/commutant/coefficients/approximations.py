"""Decimal values of the conjugates of an algebraic point."""

from collections.abc import Mapping

from flint import acb, acb_poly, arb, ctx

from commutant.fields.field import Element
from commutant.formulas.numerical import ball, ball_at
from commutant.formulas.parser import parse
from commutant.formulas.text import sum_text
from commutant.polynomials.rings import coefficients_in, variables

DIGITS = 12
PRECISIONS = (256, 1024, 8192)


def approximations(
    minimal: Element, generator: str, coordinates: Mapping[str, Element]
) -> tuple[dict[str, str], ...]:
    """For each root of a minimal polynomial, the generator and each coordinate that is a number."""
    field = minimal.field
    trees = {name: parse(name) for name in field.constants}
    numeric = {name for name, tree in trees.items() if ball(tree, {}).is_finite()} | {generator}

    def is_number(element: Element) -> bool:
        used = variables(element.numerator, element.denominator)
        return numeric.issuperset(map(field.ring.name, used))

    if not is_number(minimal):
        return ()
    numbers = {generator: field.generator(generator)}
    numbers |= {name: value for name, value in coordinates.items() if is_number(value)}
    parts = coefficients_in(minimal.numerator, field.index(generator))
    for bits in PRECISIONS:
        with ctx.workprec(bits):
            known = {name: ball(tree, {}) for name, tree in trees.items()}
            try:
                roots = acb_poly([ball_at(part, known) for part in parts]).roots(tol=2.0**-200)
            except ValueError:
                continue
            roots.sort(key=lambda root: (float(root.real), float(root.imag)))
            places = [known | {generator: root} for root in roots]
            rows = [
                {k: ball_at(v.numerator, place) for k, v in numbers.items()} for place in places
            ]
            if all(value.rad() < 1e-30 for row in rows for value in row.values()):
                return tuple({name: _decimal(v) for name, v in row.items()} for row in rows)
    return ()


def _decimal(value: acb) -> str:
    def text(part: arb) -> str:
        return "0" if part.contains(0) else f"{float(part):.{DIGITS}g}"

    real, imaginary = text(value.real), text(value.imag)
    if imaginary == "0":
        return real
    return sum_text([real, f"{imaginary}*I"][real == "0" :])
