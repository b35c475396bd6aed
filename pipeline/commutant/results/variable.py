"""Records in the user's own variable. All computing is in x, and so is the cache."""

import re
from typing import Any, TypeVar

from commutant.formulas.names import exchange
from commutant.reading.operators import OperatorText
from commutant.results.deferred import Deferred
from commutant.results.records import Answer, BaseField, Record, Run, Texts

R = TypeVar("R", bound=Record)
Shown = TypeVar("Shown", Run, Answer)

_NO_FORMULAS = frozenset(
    {"family", "method", "solver", "until", "error", "variable", "notes", "kind", "covered_by"}
    | {"entries", "generators", "reason", "seeds"}
)


def exchanged(record: R, variable: str) -> R:
    """The record with x and the variable exchanged in each formula and name."""

    def walk(value: Any) -> Any:
        if isinstance(value, Record):
            fields = value.fields().items()
            return value.replace(**{k: walk(v) for k, v in fields if k not in _NO_FORMULAS})
        if isinstance(value, dict):
            return {walk(key): walk(item) for key, item in value.items()}
        if isinstance(value, Deferred):
            return Deferred(lambda: tuple(map(walk, value)))
        if isinstance(value, tuple):
            return tuple(map(walk, value))
        return exchange(value, variable) if isinstance(value, str) else value

    return record if variable == "x" else walk(record)


def in_variable(record: Shown, variable: str, notes: Texts) -> Shown:
    """A record that was computed in x, as the user sees it."""
    record = exchanged(record, variable)
    if isinstance(record, Answer):
        return record.replace(base_field=record.base_field.replace(variable=variable, notes=notes))
    commands = tuple(tuple(_command(c, variable) for c in place) for place in record.covered_by)
    return record.replace(variable=variable, notes=notes, covered_by=commands)


def in_x(record: Shown) -> Shown:
    if isinstance(record, Answer):
        record = exchanged(record, record.base_field.variable)
        return record.replace(base_field=record.base_field.replace(variable="x"))
    return exchanged(record, record.variable).replace(variable="x")


def text_in_x(coefficients: Texts, field: BaseField) -> OperatorText:
    """The operator whose coefficients a record shows, over its `field`."""
    variable = field.variable
    definitions = exchanged(field, variable).definitions
    return OperatorText(tuple(exchange(c, variable) for c in coefficients), definitions)


def _command(command: str, variable: str) -> str:
    if variable == "x":
        return command
    quoted = re.sub(r'"[^"]*"', lambda formula: exchange(formula[0], variable), command)
    return f"{quoted} --variable {variable}"
