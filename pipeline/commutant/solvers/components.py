"""A component of a level variety, in the keys of the result format."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from commutant.algebra.ideals import Stratum
from commutant.solvers.approximations import approximations
from commutant.solvers.general_point import general_point
from commutant.syntax.ansatz import Ansatz
from commutant.syntax.printing import Printer, equation_texts, sum_text, term_text

Component = dict[str, Any]


def describe(stratum: Stratum, excluded: Sequence[Stratum], ansatz: Ansatz) -> Component:
    """The record of a stratum; it and those excluded from it have reduced Gröbner bases."""
    point, singular, text = general_point(stratum.basis, ansatz), ansatz.singular(), Printer()
    component = _rational_component(
        _equations(stratum, ansatz), {name: text(v) for name, v in point.coordinates.items()}
    )
    component["dimension"] = sum(name in ansatz.parameters for name in point.free)
    component["conditions"] = equation_texts(point.conditions)
    component["degenerate"] = singular is not None and stratum.lies_in(singular)
    component["excluded"] = [_equations(part, ansatz) for part in excluded]
    if (minimal := point.minimal_polynomial) is not None:
        component["degree"] = int(minimal.numerator.degrees()[minimal.field.index(point.generator)])
        component["field"] = {"generator": point.generator, "minimal_polynomial": text(minimal)}
        component["numerical"] = approximations(point, ansatz.radicals)
    return component


def describe_integer_point(coordinates: Mapping[str, fmpq]) -> Component:
    """What `describe` gives for a point with integer coordinates, many times faster."""
    equations = [
        sum_text([name, term_text(-value, [])]) if value else name
        for name, value in coordinates.items()
    ]
    return _rational_component(equations, {name: str(v) for name, v in coordinates.items()})


def _rational_component(equations: list[str], point: dict[str, str]) -> Component:
    return {
        "dimension": 0,
        "degree": 1,
        "equations": equations,
        "conditions": [],
        "degenerate": False,
        "excluded": [],
        "point": point,
        "field": None,
    }


def _equations(stratum: Stratum, ansatz: Ansatz) -> list[str]:
    return equation_texts(p for p in stratum.basis if p not in ansatz.space.basis)
