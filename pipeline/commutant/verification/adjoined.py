"""The claim that the root of the leading coefficient had to be adjoined."""

import math

from commutant.coefficients.operators import OperatorText, Root
from commutant.formulas.parser import parse_once
from commutant.local.ranks import divisors
from commutant.polynomials.rings import variables
from commutant.records.centralizers import Centralizer
from commutant.verification.formulas import Formulas, Unchecked, require


def check_adjoined(record: Centralizer, formulas: Formulas) -> Unchecked:
    """Conjugation multiplies the root by a root of unity ζ, and a G of order m by ζᵐ."""
    if (stated := record.adjoined) is None:
        return {}
    power = formulas.root() ** (record.level or 0)
    is_leading = record.basis and power == formulas.element(record.basis[0].coefficients[-1])
    require(is_leading, "G1 does not start with a power of the root in `adjoined`")
    degree = formulas.source.root().degree
    wrong = f"the root does not have degree {stated.degree}"
    require(stated.degree > 1 and stated.degree % degree == 0, wrong)
    inside = [f"G{i}" for i, m in enumerate(record.orders, 1) if m % stated.degree == 0]
    require(
        sorted(stated.in_typed_field) == sorted(inside), "`in_typed_field` of `adjoined` is wrong"
    )
    if stated.degree == degree:
        return {}
    require(stated.degree in _possible_degrees(stated.root, formulas.source), wrong)
    return {"adjoined": "what was asked"}


def _possible_degrees(root: str, source: OperatorText) -> set[int]:
    """The degrees of the root over fields with coarser arguments that hold L.

    L is printed with finer arguments than were typed, if its root needed them. Written in
    exponentials y, the typed field has some yᵈ, and y ↦ ζy for ζᵈ = 1 must then fix L.
    """
    field = source.field([root], root=Root())
    waves = [
        f"exp({'I*' * each.is_imaginary}({field.print(field.convert(each.rate))})*x)"
        for each in field.tower.frequencies
    ]
    field = source.field([root, *waves], root=Root())
    symbol = field.operator([parse_once(text) for text in source.coefficients]).symbol
    value, degrees = field.element(parse_once(root)), {1}
    for index in (field.index(name) for each in field.tower.frequencies for name in each.names):
        if index in variables(*field.relations.values()):  # Under a root, y ↦ ζy is not plain.
            return set(divisors(source.order))
        exponents = [
            int(m[index]) for p in (symbol.numerator, symbol.denominator) for m in p.monoms()
        ]
        period = math.gcd(source.order, *(e - exponents[0] for e in exponents))
        weight = int(value.numerator.degrees()[index] - value.denominator.degrees()[index])
        degrees = {math.lcm(k, d // math.gcd(d, weight)) for k in degrees for d in divisors(period)}
    return degrees
