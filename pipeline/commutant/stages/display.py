"""The stages that find what printing needs: shortest forms, exponents, factors and counts."""

from collections.abc import Iterable
from typing import Any

from commutant.coefficients.ansatz import Ansatz, read_ansatz
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.operators import OperatorText
from commutant.fields import univariate
from commutant.forms.factors import factored_equation
from commutant.forms.sums import shortest
from commutant.formulas.definitions import Definitions
from commutant.formulas.functions import Kind
from commutant.formulas.parser import parse_once
from commutant.records.base import BaseField, Texts
from commutant.records.centralizers import Answer, Centralizer, SpectralCurve
from commutant.records.display import Conditions, Derivatives, Display, Edge, key
from commutant.records.families import Component, Run
from commutant.records.sweeps import Sweep
from commutant.records.variable import exchanged, in_x
from commutant.stages.bands import edge_value, is_number, numbered_root
from commutant.stages.conditions import essential
from commutant.stages.counts import points_in_all, points_of
from commutant.stages.poles import poles
from commutant.stages.versions import stored_as


def question(answer: Answer) -> Answer:
    """What the stages of a centralizer read. No spelling changes it."""
    answer = in_x(answer)
    return answer.replace(base_field=answer.base_field.replace(notes=()))


@stored_as("display_of_answer", version=2)
def of_answer(answer: Answer) -> Display:
    found, definitions = answer.centralizer, answer.base_field.definitions
    operators = [found.operator, *(element.coefficients for element in found.basis)]
    return Display(
        operators=tuple(shortest(each, definitions) for each in operators),
        poles=poles(OperatorText(found.operator, definitions)),
        **_of_curves([found], found.relations),
    )


def for_program(answer: Answer, language: str) -> Display:
    """Only what a program shows, for each of the many components of a family."""
    field, found = answer.base_field, answer.centralizer
    if language == "latex" or found.spectral_curve or (found.rank > 1 and field.constants):
        display = of_answer(answer)
    else:
        display = Display()
    return (
        display.replace(derivatives=of_field(field).derivatives) if language == "sage" else display
    )


@stored_as("display_of_curve", version=1)
def of_curve(curve: SpectralCurve) -> Display:
    """For its drawing, if it has no constant."""
    plane = parse_once(curve.plane)
    field = DifferentialField([plane], Definitions(), eigenvalues=["L", "G1"])
    discriminant = field(field.element(plane).numerator.discriminant("G1"))
    return Display(turns=field.print(univariate.squarefree(discriminant, "L")))


@stored_as("display_of_field", version=1)
def of_field(base_field: BaseField) -> Display:
    """Sage must be told the derivatives of ℘, or of the user's generator."""
    definitions = base_field.definitions
    if not (definitions.invariants or definitions.extension):
        return Display()
    field = DifferentialField([parse_once("wp(x)")] if definitions.invariants else [], definitions)
    assert field.curve is not None, "a curve is defined"
    prime, function = (field.element(parse_once(name)) for name in field.curve.names)
    rules = (function.derivative(), prime.derivative(), prime * prime)
    return Display(derivatives=Derivatives(field.curve.name, *map(field.print, rules)))


def _of_curves(found: Iterable[Centralizer], relations: Texts = ()) -> dict[str, Any]:
    curves = [each.spectral_curve for each in found if each.spectral_curve]
    polynomials = [*relations, *(p for curve in curves for p in (*curve.ideal, curve.plane))]
    edges = (edge for curve in curves for edge in curve.band_edges or ())
    return {
        "sides": {polynomial: factored_equation(polynomial) for polynomial in polynomials},
        "edges": {edge: _edge(edge) for edge in edges if is_number(edge)},
    }


def _edge(edge: str) -> Edge:
    root, decimal = numbered_root(edge), float(edge_value(edge).real)
    if root:
        return Edge(decimal, False, root[0])
    nodes = parse_once(edge).walk()
    return Edge(decimal, all(node.kind not in ("name", "call", "power") for node in nodes), None)


def outline(result: Run) -> Run:
    """The part of a result that `of_run` reads, in x. It has no basis, so it is small."""

    def kept(components: Iterable[Component]) -> tuple[Component, ...]:
        components = list(components)
        curves = any(c.centralizer and c.centralizer.spectral_curve for c in components)
        if not (curves or any(c.conditions for c in components)):
            components = [c for c in components if c.excluded or c.field]
        bare = (
            c.centralizer.replace(basis=()) if curves and c.centralizer else None
            for c in components
        )
        return tuple(c.replace(centralizer=b) for c, b in zip(components, bare, strict=True))

    boundaries = tuple(b.replace(components=kept(b.components)) for b in result.boundaries)
    found = kept(result.found)
    result = in_x(result.replace(components=found, partial=None, boundaries=boundaries))
    return result.replace(notes=(), covered_by=(), method="", solver="", family="", typed=None)


@stored_as("display_of_run", version=2)
def of_run(result: Run) -> Display:
    components, points, conditions = result.found, {}, {}
    has_several = len({component.conditions for component in components}) > 1
    for component in components:
        if (count := points_of(component, result)) != component.degree:
            points[key(component.equations)] = count
        if component.conditions and key(component.conditions) not in conditions:
            total = points_in_all(component, components, result) if has_several else 0
            conditions[key(component.conditions)] = _conditions(component, result).replace(
                total=total
            )
    ansatz = tuple(map(result.spelled, result.ansatz))
    return Display(
        operators=(shortest(ansatz, result.definitions.spelled_out()),),
        points=points,
        conditions=conditions,
        exceptions=_exceptions(result),
        inner=tuple(of_run(boundary.within(result)) for boundary in result.boundaries),
        **_of_curves(c.centralizer for c in components if c.centralizer),
    )


def plain(result: Run) -> Display:
    """What does for a stopped run, if there is no time for more. It takes no algebra."""
    inner = tuple(plain(boundary.within(result)) for boundary in result.boundaries)
    result = in_x(result.without_components())
    return Display(operators=(tuple(map(result.spelled, result.ansatz)),), inner=inner)


def _ansatz(result: Run) -> Ansatz:
    return read_ansatz(OperatorText(result.ansatz, result.definitions, result.undefined))


def _conditions(component: Component, result: Run) -> Conditions:
    """℘′ vanishes just at the half periods."""
    equations = component.conditions
    if equations[1:]:
        equations = essential(equations, _ansatz(result))
    short = {} if component.degenerate else result.definitions.abbreviated
    slopes = [
        e for e in equations if e in short and short[e].kind is Kind.WEIERSTRASS and short[e].order
    ]
    rest = tuple(equation for equation in equations if equation not in slopes)
    return Conditions(rest, tuple(short[slope].argument for slope in slopes))


def _exceptions(result: Run) -> dict[str, Texts]:
    """A boundary that is not covered has functions in its equations, and stays as it is."""
    gaps = (gap for gap in result.not_covered if gap[1:])
    plain = (
        g
        for g in gaps
        if all(n.kind != "call" or n.value == "sqrt" for e in g for n in parse_once(e).walk())
    )
    return {key(gap, ()): essential(gap, _ansatz(result)) for gap in plain} | {
        key(part, component.equations): essential(part, _ansatz(result), component.equations)
        for component in result.found
        for part in component.excluded
        if len(set(part) - set(component.equations)) > 1
    }


@stored_as("display_of_sweep", version=1)
def of_sweep(sweep: Sweep) -> Display:
    """Each case has its own variable, and its display is in that."""
    inner = [Display()] * len(sweep.cases)
    for index, case in enumerate(sweep.cases):
        if witness := case.witness:
            witness = exchanged(witness, case.variable)
            display = Display(operators=(shortest(witness.operator, witness.definitions),))
            inner[index] = exchanged(display, case.variable)
    return Display(inner=tuple(inner))
