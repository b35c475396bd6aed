"""Counting points on one curve at a time: conjugate points can lie on different curves."""

from collections.abc import Iterable, Sequence

from commutant.coefficients.field import DifferentialField
from commutant.errors import InputError
from commutant.fields import univariate
from commutant.fields.field import Element
from commutant.formulas.parser import parse_once
from commutant.records.families import Component, Run

_ROOT, _VALUE, _WEIGHT = "L", "G1", "G2"
"""Three unknowns, under names that no constant can have."""


def points_of(component: Component, result: Run) -> int:
    """The degree of the point over the field of its constants."""
    if component.field is None or not (component.conditions or result.has_generators):
        return component.degree
    field = _field_at(component, result)
    constants = [field.names[name] for name in result.constants]
    return component.degree // univariate.generated_degree(constants, component.field.generator)


def points_in_all(curve: Component, components: Sequence[Component], result: Run) -> int | None:
    """The distinct points that the components have on the curve of the first, at its level.

    None if they are infinitely many, or a formula has a pole there.
    """
    field, orbits = _field_at(curve, result), dict[str, int]()
    for component in components:
        if any(field.element(parse_once(text)) for text in component.conditions):
            continue
        if component.dimension:
            return None
        try:
            found = _orbits(component, field, result)
        except InputError:  # The text is our own, so it divides by zero.
            return None
        orbits |= {repr(orbit): univariate.degree(orbit, _VALUE) for orbit in found}
    return sum(orbits.values())


def _orbits(component: Component, field: DifferentialField, result: Run) -> list[Element]:
    """The minimal polynomials of Σ tᵏ·aₖ at the points. With t unknown, it tells them apart."""
    root, value, weight = (field.generator(name) for name in (_ROOT, _VALUE, _WEIGHT))
    values, roots = {}, root
    if component.field:
        values = {component.field.generator: root}
        roots = field.element(parse_once(component.field.minimal_polynomial), values)
        roots = univariate.squarefree(roots, _ROOT)
    point = {name: field.element(parse_once(t), values) for name, t in component.point.items()}

    def among(equations: Iterable[Element]) -> Element:
        common = roots
        for equation in filter(None, equations):
            common = univariate.gcd(common, equation, _ROOT)
        return common

    roots = among(point[name] - field.names[name] for name in result.constants)
    for equations in component.excluded:
        dropped = among(field.element(parse_once(text), point) for text in equations)
        roots = univariate.divide(roots, dropped, _ROOT)[0]
    if univariate.degree(roots, _ROOT) < 1:
        return []
    form = value - sum((point[a] * weight**k for k, a in enumerate(result.parameters)), field.zero)
    images = field(roots.numerator.resultant(form.numerator, field.index(_ROOT)))
    return [orbit for orbit, _ in univariate.factor(images, _VALUE)]


def _field_at(component: Component, result: Run) -> DifferentialField:
    trees = map(parse_once, result.ansatz)
    return DifferentialField(
        trees, result.definitions_on(component), eigenvalues=(_ROOT, _VALUE, _WEIGHT)
    )
