"""A component of a level variety, as the record that users get."""

from collections.abc import Sequence

from flint import fmpq

from commutant.coefficients.ansatz import Ansatz
from commutant.coefficients.approximations import approximations
from commutant.fields import univariate
from commutant.fields.printing import Printer
from commutant.formulas.text import equation_texts, sum_text
from commutant.polynomials.ideals import Stratum
from commutant.polynomials.rings import constant_value, is_number
from commutant.records.base import NumberField, Texts
from commutant.records.families import Component
from commutant.varieties.general_point import general_point


def describe(
    stratum: Stratum, excluded: Sequence[Stratum], ansatz: Ansatz, *, over_generators: bool = False
) -> Component:
    """The record of a stratum; it and those excluded from it have reduced Gröbner bases."""
    if not (ansatz.space or excluded) and (numbers := _rational_point(stratum, ansatz)):
        found = describe_point(ansatz.ring.names(), numbers)
        conditions = found.equations[len(ansatz.parameters) :]
        return found.replace(conditions=conditions, degenerate=not ansatz.discriminant(*numbers))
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


def _rational_point(stratum: Stratum, ansatz: Ansatz) -> list[fmpq]:
    """Its coordinates, if it is one."""
    generators = ansatz.ring.gens()
    values = [own - p for own, p in zip(generators, stratum.basis, strict=False)]
    is_point = len(values) == len(generators) and all(map(is_number, values))
    return list(map(constant_value, values)) if is_point else []


def describe_point(names: Sequence[str], values: Sequence[fmpq]) -> Component:
    """What the general point gives for a rational one, many times faster."""
    pairs = list(zip(names, values, strict=True))
    equations = tuple(_equation(name, value) for name, value in pairs)
    point = {name: str(value) for name, value in pairs}
    return Component(0, 1, equations, (), False, (), point, None)


def _equation(name: str, value: fmpq) -> str:
    term = name if value.q == 1 else f"{value.q}*{name}"
    return sum_text([term, str(-value.p)]) if value else name


def equations_of(stratum: Stratum, ansatz: Ansatz) -> Texts:
    return tuple(equation_texts(p for p in stratum.basis if not ansatz.is_about_numbers(p)))
