"""An operator as one would write it. Canonical text has each coefficient over one denominator."""

from collections.abc import Sequence
from functools import lru_cache

from commutant.coefficients.field import DifferentialField
from commutant.errors import InputError
from commutant.fields.field import Element
from commutant.forms.factors import LONGEST, product_text, require_equal
from commutant.forms.fractions import Term, partial_fractions
from commutant.forms.poles import likely_poles, over_poles
from commutant.formulas.definitions import Definitions
from commutant.formulas.parser import parse_once
from commutant.formulas.text import power_text, sum_text


@lru_cache(maxsize=256)
def shortest(coefficients: tuple[str, ...], definitions: Definitions) -> tuple[str, ...]:
    """Each coefficient as it is, in partial fractions or as a sum over its poles.

    >>> shortest(("(a*x**2 + b*x**2 - 2*a*x + a)/(x**2*(x - 1)**2)", "0", "1"), Definitions())
    ('a/x**2 + b/(x - 1)**2', '0', '1')
    """
    n = len(coefficients) - 1
    return tuple(
        # In normal form, the coefficient of Dᵏ has poles of order at most n − k.
        min([text, *_forms(text, max(n - k, 2), definitions)], key=len)
        for k, text in enumerate(coefficients)
    )


def _forms(text: str, highest: int, definitions: Definitions) -> Sequence[str]:
    is_fraction = any("x" in below for below in text.split("/(")[1:])
    if not is_fraction or len(text) > LONGEST:
        return []
    forms = (_in_fractions(text, definitions), _over_poles(text, highest, definitions))
    return [form for form in forms if form]


def _in_fractions(text: str, definitions: Definitions) -> str | None:
    field = DifferentialField([parse_once(text)], definitions)
    element = field.element(parse_once(text))
    terms = partial_fractions(element)
    # A new denominator would leave the sum undefined at constants where the element is defined.
    if not terms or any(element.denominator % _value(term).denominator for term in terms):
        return None
    form = sum_text([_term_text(term, field) for term in terms])
    require_equal(form, element, field)
    return form


def _value(term: Term) -> Element:
    return term.top / term.prime**term.power


def _term_text(term: Term, field: DifferentialField) -> str:
    """The printer would clear a denominator of its algebraic constants."""
    if term.prime.names().isdisjoint(map(field.ring.name, field.relations)):
        return field.print(_value(term))
    below = power_text(f"({field.print(term.prime)})", term.power)
    return product_text(term.top, field, below=[below])


def _over_poles(text: str, highest: int, definitions: Definitions) -> str | None:
    tree = parse_once(text)
    try:
        if not (poles := likely_poles(tree, definitions)):
            return None
        functions = [pole.of_order(order).tree for pole in poles for order in (2, 3)]
        field = DifferentialField([tree, *functions], definitions)
        element = field.element(tree)
        form = over_poles(element, poles, highest, field)
    except InputError:  # The shifted functions are past a stated limit, or their names are taken.
        return None
    if form:
        require_equal(form, element, field)
    return form
