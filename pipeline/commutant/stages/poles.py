"""Places, and what they show, as records."""

from functools import lru_cache

from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.fields.series import T
from commutant.formulas.text import sum_text
from commutant.local.places import Place
from commutant.local.ranks import Obstruction
from commutant.local.singularities import Singularity, singularities
from commutant.operators.normal_form import normal_form
from commutant.polynomials.rings import fresh_name, primitive
from commutant.records import centralizers as records
from commutant.records.base import Texts
from commutant.records.centralizers import Pole
from commutant.solutions.eigenring import RankBound


def location(place: Place, field: DifferentialField) -> tuple[str, str | None]:
    """A function, and its value at the place; None is infinity."""
    name = place.source.ring.name(place.base)
    if place.zero is None:
        return name, None
    if univariate.degree(place.zero, name) == 1:
        root = place.source.generator(name) - univariate.monic(place.zero, name)
        if root.is_constant():
            return name, field.print(root)
    return field.print(field(primitive(place.zero.numerator))), "0"


def record_of(obstruction: Obstruction, field: DifferentialField) -> records.Obstruction:
    function, value = location(obstruction.place, field)
    return records.Obstruction(function, value, obstruction.reason, obstruction.ranks)


def record_of_bound(bound: RankBound) -> records.Obstruction:
    return records.Obstruction("L", str(bound.value), "eigenring", bound.ranks, bound.dimension)


@lru_cache(maxsize=4)
def poles(text: OperatorText) -> tuple[Pole, ...]:
    """Each finite place where the normal form has a pole, but for any too large to analyse."""
    operator, field = text.read()
    unknown = fresh_name("s", field.names)
    found = []
    for point in filter(None, singularities(normal_form(operator))):
        if point.step < 0 and point.slope and (point.is_regular or point.is_irregular):
            roots, equations = _exponents(point, field, unknown) if point.is_regular else ((), ())
            where = location(point.place, field)
            found.append(Pole(*where, point.is_regular, roots, unknown, equations))
    return tuple(dict.fromkeys(found))


def _exponents(point: Singularity, source: DifferentialField, unknown: str) -> tuple[Texts, Texts]:
    """Those that lie in the field, and polynomials for the others."""
    field = source.extended(functions=[unknown])
    algebraic = {field.ring.name(index) for index in field.relations} - set(field.constants)
    values = {name: field.generator(name) for name in source.ring.names() if name not in algebraic}
    values |= {name: field.convert(value) for name, value in point.place.meanings.items()}
    values[T] = field.generator(unknown)
    roots, equations = list[Element](), list[str]()
    for factor, count in point.factors or [(point.indicial, 1)]:
        if not factor.names() <= values.keys():
            continue
        polynomial = univariate.monic(field.evaluate(factor.numerator, values), unknown)
        if univariate.degree(polynomial, unknown) == 1:
            roots += [values[T] - polynomial] * count
        else:
            parts = enumerate(univariate.coefficients(polynomial, unknown))
            terms = [source.print(c * values[T] ** k) for k, c in parts if c]
            equations += [sum_text(terms[::-1])] * count
    roots.sort(key=lambda root: (root.rational() is None, root.rational() or 0))
    return tuple(map(source.print, roots)), tuple(equations)
