"""A field with one more algebraic constant, written as a reader would write it."""

import contextlib
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from commutant import limits
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.joins import embed, field_of
from commutant.errors import InputError, TooLarge
from commutant.fields.field import Element, Field
from commutant.formulas.parser import parse_once
from commutant.formulas.text import sum_text
from commutant.polynomials.rings import lcm

_NAMES = ("alpha", "beta", "delta")


def degree_of_constants(field: Field) -> int:
    algebraic = (i for i in field.relations if i > len(field.functions))
    return math.prod(int(field.relations[i].degrees()[i]) for i in algebraic)


def with_root(
    polynomial: Sequence[Element], taken: Sequence[str] = (), most: int = limits.FIELD_DEGREE
) -> tuple[Element, Callable[[Element], Element]]:
    """A root of the monic irreducible polynomial with these coefficients, and the way to its field.

    That is a square root where one will do, and else a name. A square root beside a name could
    make that one's polynomial factor, and would have no principal value.
    """
    field, degree = field_of(polynomial[0]), len(polynomial) - 1
    if degree * degree_of_constants(field) > most:
        raise TooLarge(f"the algebraic constants would have a degree above {most}")
    trees, definitions = field.generating_formulas(field.ring.names()), field.definitions

    def result(formula: str) -> tuple[Element, Callable[[Element], Element]]:
        larger = DifferentialField([*trees, parse_once(formula)], definitions)
        root = larger.element(parse_once(formula))
        return root, lambda element: embed(element, frozenset(element.names()), larger)

    if degree == 2 and not definitions.tower:
        middle = -polynomial[1] / 2
        with contextlib.suppress(InputError):  # Some roots are refused as text; a name will do.
            return result(f"{field.print(middle)} + sqrt({field.print(middle**2 - polynomial[0])})")
    used = {*taken, *field.names}
    choices = itertools.chain(_NAMES, (f"alpha{k}" for k in itertools.count(1)))
    name = next(choice for choice in choices if choice not in used)
    # The polynomial of a name has no denominator, so the name stands for a multiple of the root.
    scale = field(lcm((c.denominator for c in polynomial), field.ring))
    named = field.extended(constants=[name])
    terms = (
        named.convert(c * scale ** (degree - k)) * named.generator(name) ** k
        for k, c in enumerate(polynomial)
        if c
    )
    minimal = sum_text([field.print(term) for term in terms][::-1])
    definitions = replace(definitions, algebraic=None, where=(*definitions.tower, (name, minimal)))
    return result(f"{name}/({field.print(scale)})")
