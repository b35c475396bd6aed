"""Places, and what they show, as records."""

from functools import lru_cache

from commutant.algebra import towers
from commutant.algebra.fields import Element
from commutant.algebra.normal_form import normal_form
from commutant.algebra.places import Place
from commutant.algebra.polynomials import primitive
from commutant.algebra.ranks import Obstruction
from commutant.algebra.series import T
from commutant.algebra.singularities import Singularity, singularities
from commutant.coefficients.scope import Scope
from commutant.formulas.text import sum_text
from commutant.reading.operators import OperatorText
from commutant.results import records
from commutant.results.records import Pole, Texts


def location(place: Place, scope: Scope) -> tuple[str, str | None]:
    """A function, and its value at the place; None is infinity."""
    name = place.source.ring.name(place.base)
    if place.zero is None:
        return name, None
    if towers.degree(place.zero, name) == 1:
        root = place.source.generator(name) - towers.monic(place.zero, name)
        if root.is_constant():
            return name, scope.print(root)
    return scope.print(scope.field(primitive(place.zero.numerator))), "0"


def record_of(obstruction: Obstruction, scope: Scope) -> records.Obstruction:
    function, value = location(obstruction.place, scope)
    return records.Obstruction(function, value, obstruction.reason, obstruction.ranks)


@lru_cache(maxsize=4)
def poles(text: OperatorText) -> tuple[Pole, ...]:
    """Each finite place where the normal form has a pole, but for any too large to analyse."""
    operator, scope = text.read()
    unknown = next(name for k in range(200) if (name := f"s{k or ''}") not in scope.names)
    found = []
    for point in filter(None, singularities(normal_form(operator))):
        if point.step < 0 and point.slope and (point.is_regular or point.is_irregular):
            exponents, equations = (
                _exponents(point, scope, unknown) if point.is_regular else ((), ())
            )
            where = location(point.place, scope)
            found.append(Pole(*where, point.is_regular, exponents, unknown, equations))
    return tuple(dict.fromkeys(found))


def _exponents(point: Singularity, scope: Scope, unknown: str) -> tuple[Texts, Texts]:
    """Those that lie in the field, and polynomials for the others."""
    field = scope.field.extended(functions=[unknown])
    values = {name: field.generator(name) for name in scope.field.ring.names()}
    values = {
        name: value
        for name, value in values.items()
        if field.index(name) not in field.relations or name in field.constants
    }
    values |= {name: field.convert(value) for name, value in point.place.meanings.items()}
    values[T] = field.generator(unknown)
    roots, equations = list[Element](), list[str]()
    for factor, count in point.factors or [(point.indicial, 1)]:
        if not factor.names() <= values.keys():
            continue
        polynomial = towers.monic(field.evaluate(factor.numerator, values), unknown)
        if towers.degree(polynomial, unknown) == 1:
            roots += [values[T] - polynomial] * count
        else:
            parts = enumerate(towers.coefficients(polynomial, unknown))
            terms = [scope.print(c * values[T] ** k) for k, c in parts if c]
            equations += [sum_text(terms[::-1])] * count
    roots.sort(key=lambda root: (root.rational() is None, root.rational() or 0))
    return tuple(map(scope.print, roots)), tuple(equations)
