"""The regular poles of a family, on a stratum where some of them may have met."""

from collections.abc import Callable
from functools import lru_cache, partial

from commutant.coefficients.ansatz import Ansatz
from commutant.fields.field import Element
from commutant.local.poles import RegularPole, regular_poles
from commutant.operators.normal_form import NormalForm, normal_form
from commutant.operators.ring import Operator
from commutant.polynomials.ideals import Stratum
from commutant.polynomials.rings import Polynomial, substitution, variables

LONGEST_UNIT = 12
"""Where a longer one vanishes, as a discriminant does, the descent is slower than with no help."""


def poles_on(ansatz: Ansatz, stratum: Stratum) -> list[RegularPole]:
    """Those that are known at its general point. Poles that meet there are one, or are left out."""
    positions = _positions(ansatz)
    values = tuple((i, str(value)) for i, value in sorted(stratum.values.items()) if i in positions)
    return [pole for pole in _poles_at(ansatz, values) if all(map(stratum.reduce, pole.units))]


@lru_cache(maxsize=8)
def _positions(ansatz: Ansatz) -> set[int]:
    """The variables that move a pole, and can be given values within the same field."""
    field = ansatz.field
    laws = (field.derivation_denominator, *field.relations.values(), *field.derivatives.values())
    moving = set(variables(ansatz.operator.symbol.denominator)) - set(variables(*laws))
    return {i for i, name in enumerate(ansatz.ring.names()) if field.index(name) in moving}


@lru_cache(maxsize=1024)
def _poles_at(ansatz: Ansatz, values: tuple[tuple[int, str], ...]) -> list[RegularPole]:
    """The values are text, since polynomials have no hash."""
    form, ring = _general_form(ansatz), ansatz.ring
    if values:
        field = form.monic.field
        images = {
            field.index(ring.name(i)): field(Polynomial(v, ring)).numerator for i, v in values
        }
        image = substitution(images)
        form = _mapped(form, lambda polynomial: field(image(polynomial)))
    poles = regular_poles(form, ring)
    return [pole for pole in poles if all(len(unit) <= LONGEST_UNIT for unit in pole.units)]


@lru_cache(maxsize=8)
def _general_form(ansatz: Ansatz) -> NormalForm:
    """In exp(z) if poles move: in terms of cosh(z), a pole at p would seem to meet one at −p."""
    source, form = ansatz.field, normal_form(ansatz.operator)
    wave = next((f for f in source.tower.frequencies if len(f.names) == 2), None)
    has_unit = wave and ("I" in ansatz.numbers or not wave.is_imaginary)
    if not (wave and has_unit and len(source.functions) == 2 and _positions(ansatz)):
        return form
    field, (odd, even) = source.with_functions(["(exp)"]), wave.names
    values = {name: field.generator(name) for name in field.ring.names()}
    t, unit = values["(exp)"], values["I"] if wave.is_imaginary else field.one
    field.set_derivatives({"(exp)": t * unit * field.convert(wave.rate)})
    values |= {odd: (t - 1 / t) / (unit * 2), even: (t + 1 / t) / 2}
    return _mapped(form, partial(field.evaluate, values=values))


def _mapped(form: NormalForm, image: Callable[[Polynomial], Element]) -> NormalForm:
    parts = (form.operator.symbol, form.derivation.leading_coefficient)
    symbol, root = (image(part.numerator) / image(part.denominator) for part in parts)
    return normal_form(Operator(symbol), root)
