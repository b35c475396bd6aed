"""The part of a component where some names have given values."""

from collections.abc import Mapping
from dataclasses import replace

from commutant.coefficients.ansatz import Ansatz
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.records.families import Component, Problem
from commutant.solvers import msolve
from commutant.varieties.decomposition import Decomposer, canonical, maximal
from commutant.varieties.typed import described, true_parts
from commutant.writing.operators import typed


def operator_at(component: Component, result: Problem, values: Mapping[str, str]) -> OperatorText:
    """The equations give the other coordinates, also where the general formulas have a pole."""
    if unknown := sorted(values.keys() - component.point.keys()):
        raise InputError(f"{unknown[0]} is none of the names {', '.join(component.point)}")
    given = tuple(f"{name} - ({value})" for name, value in values.items())
    text = OperatorText(result.ansatz, result.definitions)
    ansatz = Ansatz(replace(text, undefined=(given,)))  # So its ring has the values' numbers too.
    equations = [*map(ansatz.polynomial, (*component.equations, *given)), *ansatz.space]
    parts = maximal(map(canonical, Decomposer(msolve.solve, ansatz.weights())(equations)))
    parts = maximal(part for whole in parts for part in true_parts(whole, ansatz))
    if not parts:
        raise InputError("this point is not on the component")
    points = [described(part, [], ansatz) for part in parts]
    if points[1:]:
        name = max(
            sorted(component.point.keys() - values.keys()),
            key=lambda n: len({p.point[n] for p in points}),
        )
        choices = " or ".join(dict.fromkeys(typed(point.point[name]) for point in points))
        raise InputError(
            f"the component has several points there; give {name} too ({choices[:200]})"
        )
    for place in result.undefined:
        if parts[0].lies_in(map(ansatz.polynomial, place)):
            raise InputError("the ansatz has no value at this point")
    operator, field = replace(text, definitions=result.definitions_on(points[0])).read(root=False)
    field.require_zero_test()
    return OperatorText.of(operator)
