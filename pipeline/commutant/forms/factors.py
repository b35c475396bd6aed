"""Constants and spectral curves as products of their factors over ℚ."""

import re
from collections.abc import Sequence
from functools import lru_cache

from commutant.coefficients.field import DifferentialField
from commutant.coefficients.occurrences import is_root
from commutant.errors import CheckError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.formulas.definitions import Definitions
from commutant.formulas.names import natural_key
from commutant.formulas.parser import parse_once
from commutant.formulas.text import power_text, signed_terms, sum_text, term_text
from commutant.polynomials.rings import Polynomial

LONGEST = 20_000
"""Nobody reads a longer formula, so it is not worth the time to rewrite."""


def product_text(
    element: Element, field: DifferentialField, above: Sequence[str] = (), below: Sequence[str] = ()
) -> str:
    """The element in factors, times those `above` and over those `below`."""

    def factors(polynomial: Polynomial) -> list[str]:
        texts = [
            (field.print(element.field(factor)), power) for factor, power in polynomial.factor()[1]
        ]
        bases = [(text if text.isidentifier() else f"({text})", power) for text, power in texts]
        bases.sort(key=lambda pair: (pair[0][0] == "(", len(pair[0]), pair[0]))
        return [power_text(*pair) for pair in bases]

    top, bottom = element.numerator, element.denominator
    number = top.factor()[0] / bottom.factor()[0]
    tops, bottoms = [*factors(top), *above], [*factors(bottom), *below]
    if not (above or below) and len(tops) == 1 and not bottoms:
        return min(field.print(element), term_text(number, tops), key=len)
    return term_text(number, tops, bottoms)


@lru_cache(maxsize=256)
def factored_equation(polynomial: str) -> tuple[str, str]:
    """Two equal sides: the first term, and the rest by powers of the G's, in factors.

    >>> factored_equation("G1**2 - L**3 + 2*L**2 - L")
    ('G1**2', 'L*(L - 1)**2')
    """
    if len(polynomial) > LONGEST:
        return polynomial, "0"
    tree = parse_once(polynomial)
    if any(node.kind == "call" or (node.kind == "power" and is_root(node)) for node in tree.walk()):
        return polynomial, "0"
    names = sorted(set(re.findall(r"\bG\d+\b", polynomial)), key=natural_key)
    field = DifferentialField([tree], Definitions(), eigenvalues=["L", *names])
    (sign, first), *_ = signed_terms(polynomial)
    left = sign.strip("+") + first
    rest = field.element(parse_once(left)) - field.element(tree)
    curve = field.with_functions([*names, "L", *field.functions])  # So constants are written first.
    parts: list[tuple[Element, list[str]]] = [(curve.convert(rest), [])]
    for name in names:
        parts = [
            (coefficient, [*powers, *[power_text(name, k)] * bool(k)])
            for part, powers in parts
            for k, coefficient in reversed(list(enumerate(univariate.coefficients(part, name))))
            if coefficient
        ]
    right = sum_text([product_text(part, field, powers) for part, powers in parts])
    require_equal(right, rest, field)
    return left, right


def require_equal(text: str, element: Element, field: DifferentialField) -> None:
    """What is shown is read again, and must be exactly what is stored."""
    if field.element(parse_once(text)) != element:
        raise CheckError(f"a formula was rewritten wrongly, as {text[:200]}")
