"""A component of a level variety, in the keys of the result format."""

from collections.abc import Sequence
from typing import Any

from flint import fmpz

from commutant.algebra.ideals import Stratum
from commutant.coefficients.printing import Printer
from commutant.formulas.text import equation_texts, sum_text
from commutant.reading.ansatz import Ansatz
from commutant.varieties.approximations import approximations
from commutant.varieties.general_point import general_point

Component = dict[str, Any]


def describe(stratum: Stratum, excluded: Sequence[Stratum], ansatz: Ansatz) -> Component:
    """The record of a stratum; it and those excluded from it have reduced Gröbner bases."""
    point, text = general_point(stratum.basis, ansatz), Printer()
    component = _rational_component(
        _equations(stratum, ansatz), {name: text(v) for name, v in point.coordinates.items()}
    )
    component["dimension"] = sum(name in ansatz.parameters for name in point.free)
    component["conditions"] = equation_texts(point.conditions)
    component["degenerate"] = stratum.lies_in([ansatz.discriminant])
    component["excluded"] = [_equations(part, ansatz) for part in excluded]
    if (minimal := point.minimal_polynomial) is not None:
        component["degree"] = int(minimal.numerator.degrees()[minimal.field.index(point.generator)])
        component["field"] = {"generator": point.generator, "minimal_polynomial": text(minimal)}
        component["numerical"] = approximations(point, ansatz.radicals)
    return component


def describe_integer_point(names: Sequence[str], values: Sequence[fmpz]) -> Component:
    """What `describe` gives for a point with integer coordinates, many times faster."""
    pairs = list(zip(names, values, strict=True))
    equations = [sum_text([name, str(-value)]) if value else name for name, value in pairs]
    return _rational_component(equations, {name: str(value) for name, value in pairs})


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
