"""The text of τ, and of operators whose denominators are its powers."""

from collections import Counter

from commutant.coefficients.joins import field_of
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.localized import Localized
from commutant.forms.factors import product_text, require_equal
from commutant.formulas.text import power_text, signed_terms, sum_text
from commutant.operators.ring import Operator
from commutant.operators.systems import collect
from commutant.polynomials.rings import primitive

MOST_TERMS = 40
"""Of a τ that is still multiplied out and factored again, for the canonical text."""


def collected(element: Element) -> str:
    """Each function once, times a constant in factors."""
    field = field_of(element)
    if field.print.waves or len(element.denominator) > 1 or not element:
        return field.print(element)
    below, terms = field(element.denominator), []
    for monomial, constant in collect(element.numerator, field).items():
        function = field.monomial(monomial) / below
        above = [] if function == 1 else [_factor(field.print(function))]
        terms.append(product_text(field(constant), field, above))
    require_equal(text := sum_text(terms), element, field)
    return min(field.print(element), text, key=len)


def by_powers(polynomial: Element, name: str) -> str:
    """By falling powers of a name, with each coefficient in factors."""
    field, parts = field_of(polynomial), enumerate(univariate.coefficients(polynomial, name))
    terms = [product_text(c, field, [power_text(name, k)] * bool(k)) for k, c in parts if c]
    require_equal(text := sum_text(terms[::-1]) or "0", polynomial, field)
    return text


def tau_text(unit: Element, core: Element, others: list[str]) -> str:
    """unit·core times some `others`, without a constant factor."""
    field = field_of(core)
    top = field(unit.numerator)
    top /= field(*collect(top.numerator, field).values())
    below = field(primitive(unit.denominator))
    if len(below.numerator) > 1:
        texts = [collected(core), field.print(top / below)]
    else:
        texts = [collected(core * top / below)]
    texts += [power_text(f"({text})", k) if k > 1 else text for text, k in Counter(others).items()]
    factors = [text for text in texts if text != "1"]
    return "*".join(map(_factor, factors)) if factors[1:] else next(iter(factors), "1")


def dressed_texts(operator: Operator) -> tuple[str, ...]:
    """Canonical text, unless that would multiply τ by its conjugates, or take long."""
    localized = operator.field
    assert isinstance(localized, Localized), "it is in terms of 1/τ"
    tau, field = localized.tau, field_of(localized.tau)
    if len(tau.numerator) <= MOST_TERMS and not univariate.is_algebraic(tau):
        fractions = map(localized.cleared, operator.coefficients)
        return tuple(field.print(top / tau**k) for top, k in fractions)
    below, texts = f"({collected(tau)})", []
    for coefficient in operator.coefficients:
        whole = localized.by_powers(coefficient)[0]
        top, k = localized.cleared(coefficient - localized.convert(whole))
        terms = [field.print(whole)] if whole else []
        terms += [f"{_factor(collected(top))}/{power_text(below, k)}"] if top else []
        texts.append(sum_text(terms))
    return tuple(texts)


def _factor(text: str) -> str:
    return f"({text})" if text[0] == "-" or len(signed_terms(text)) > 1 else text
