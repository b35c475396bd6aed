"""A component of a level variety, as the record that users get."""

from collections.abc import Sequence

from flint import fmpz

from commutant.coefficients.ansatz import Ansatz
from commutant.coefficients.approximations import approximations
from commutant.fields import univariate
from commutant.fields.printing import Printer
from commutant.formulas.text import equation_texts, sum_text
from commutant.polynomials.ideals import Stratum
from commutant.records.base import NumberField, Texts
from commutant.records.families import Component
from commutant.varieties.general_point import general_point


def describe(
    stratum: Stratum, excluded: Sequence[Stratum], ansatz: Ansatz, *, over_generators: bool = False
) -> Component:
    """The record of a stratum; it and those excluded from it have reduced Gröbner bases."""
    point, text = general_point(stratum.basis, ansatz, over_generators=over_generators), Printer()
    component = Component(
        dimension=sum(name in ansatz.parameters for name in point.free),
        degree=1,
        equations=equations_of(stratum, ansatz),
        conditions=tuple(equation_texts(point.conditions)),
        degenerate=stratum.lies_in([ansatz.discriminant]),
        excluded=tuple(equations_of(part, ansatz) for part in excluded),
        point={name: text(value) for name, value in point.coordinates.items()},
        field=None,
    )
    if (minimal := point.minimal_polynomial) is None:
        return component
    return component.replace(
        degree=univariate.degree(minimal, point.generator),
        field=NumberField(point.generator, text(minimal)),
        numerical=approximations(minimal, point.generator, point.coordinates),
    )


def describe_integer_point(names: Sequence[str], values: Sequence[fmpz]) -> Component:
    """What `describe` gives for a point with integer coordinates, many times faster."""
    pairs = list(zip(names, values, strict=True))
    equations = tuple(sum_text([name, str(-value)]) if value else name for name, value in pairs)
    point = {name: str(value) for name, value in pairs}
    return Component(0, 1, equations, (), False, (), point, None)


def equations_of(stratum: Stratum, ansatz: Ansatz) -> Texts:
    return tuple(equation_texts(p for p in stratum.basis if not ansatz.is_about_numbers(p)))
