"""Between the record of an operator and its canonical text."""

from dataclasses import replace

from commutant.coefficients.operators import OperatorText
from commutant.formulas.names import exchange
from commutant.records.base import BaseField, Texts
from commutant.records.centralizers import Answer
from commutant.records.families import Component, Run, centralizer_of
from commutant.records.variable import exchanged, in_variable, in_x


def text_in_x(coefficients: Texts, field: BaseField) -> OperatorText:
    """The operator whose coefficients a record shows, over its `field`."""
    variable = field.variable
    definitions = exchanged(field, variable).definitions
    return OperatorText(tuple(exchange(c, variable) for c in coefficients), definitions)


def answer_on(component: Component, result: Run) -> Answer:
    """The centralizer of a component, over the field of its general point."""
    component = exchanged(component, result.variable)
    found = centralizer_of(component)
    definitions = in_x(result.without_components()).definitions_on(component)
    if definitions.invariants or definitions.extension or definitions.where:
        definitions = OperatorText(found.operator, definitions).read(root=False)[1].definitions
    definitions = replace(definitions, values=())
    constants = OperatorText(found.operator, definitions).constants()
    answer = Answer(BaseField.of(definitions, constants), found)
    return in_variable(answer, result.variable, result.notes)


def operator_on(component: Component, result: Run) -> Texts:
    """The ansatz at the general point of a component that has no centralizer yet."""
    problem = in_x(result.without_components())
    definitions = problem.definitions_on(exchanged(component, result.variable))
    found = OperatorText.of(OperatorText(problem.ansatz, definitions).read()[0])
    return tuple(exchange(text, result.variable) for text in found.coefficients)
