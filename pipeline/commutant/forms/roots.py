"""The square root of a function, with as little as may be under the sign."""

import math

from commutant.coefficients.joins import field_of
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.forms.dressed import collected
from commutant.formulas.parser import parse_once


def root_text(square: Element) -> str:
    """Up to a constant factor. For a polynomial in sn² it takes out sn, cn and dn.

    >>> root_text(operator_of("D + 5*cn(x, k)^2*(sn(x, k) - 1)^2").coefficient(0))
    '(sn(x, k) - 1)*cn(x, k)'
    """
    field = field_of(square)
    names = square.names().intersection(field.functions)
    radicals = {
        name: field.generator(name) ** 2
        for name in field.functions
        if field.index(name) in field.relations
        and univariate.degree(field.generator(name) ** 2, name) < 1
    }
    if not names:
        return "1"
    if len(names) > 1 or not names.isdisjoint(radicals):
        return f"sqrt({field.print(square)})"
    (name,) = names
    above, below, inside = field.one, field.one, field.one
    for part, count in univariate.squarefree_parts(field(square.numerator), name):
        above, inside = above * part ** (count // 2), inside * part ** (count % 2)
    for part, count in univariate.squarefree_parts(field(square.denominator), name):
        below, inside = below * part ** (-(-count // 2)), inside * part ** (count % 2)
    taken: list[Element] = []
    for radical, value in radicals.items():
        if value.names().intersection(field.functions) == names:
            quotient, rest = univariate.divide(inside, univariate.monic(value, name), name)
            if not rest:
                inside, taken = quotient, [*taken, field.generator(radical)]
    factors = [field(above.numerator), math.prod(taken, start=field.one)]
    texts = [_grouped(collected(factor)) for factor in factors if factor != 1]
    texts += [f"sqrt({field.print(inside)})"] * (inside != 1)
    text = "*".join(texts) or "1"
    if below != 1:
        return f"{text}/{_grouped(field.print(field(below.numerator)), is_below=True)}"
    return collected(factors[0]) if texts == [_grouped(collected(factors[0]))] else text


def _grouped(text: str, *, is_below: bool = False) -> str:
    kinds = ("sum", "negative", *["product"] * is_below)
    return f"({text})" if parse_once(text).kind in kinds or text[0] == "-" else text
