"""Records in the user's own variable. All computing is in x, and so is the cache."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from commutant.formulas.commands import RunCommand
from commutant.formulas.names import exchange
from commutant.records.base import Formula, Record, Texts
from commutant.records.centralizers import Answer
from commutant.records.deferred import Deferred
from commutant.records.families import Run

R = TypeVar("R", bound=Record)
Shown = TypeVar("Shown", Run, Answer)


def exchanged(record: R, variable: str) -> R:
    """The record with x and the variable exchanged in each field that is typed as a `Formula`."""
    if variable == "x":
        return record
    changes = _changes(type(record)).items()
    return record.replace(**{k: change(getattr(record, k), variable) for k, change in changes})


@cache
def _changes(kind: type[Record]) -> dict[str, Callable[[Any, str], Any]]:
    hints = get_type_hints(kind, include_extras=True)
    return {name: _change(hints[name]) for name in kind.__struct_fields__}


def _change(hint: Any) -> Callable[[Any, str], Any]:
    """What the exchange does to a value of this type."""
    if hint == Formula:
        return exchange
    if isinstance(hint, type) and issubclass(hint, Record):
        return exchanged
    arguments = get_args(hint)
    if not (parts := [_change(argument) for argument in arguments]):
        return lambda value, _: value
    first, *_, last = parts
    if get_origin(hint) is dict:
        return lambda value, x: {first(key, x): last(item, x) for key, item in value.items()}
    if get_origin(hint) is not tuple:  # It may be None.
        return lambda value, x: value and first(value, x)
    if arguments[-1] is not ...:
        return lambda value, x: tuple(f(item, x) for f, item in zip(parts, value, strict=True))

    def of_each(value: Any, x: str) -> Any:
        if isinstance(value, Deferred):
            return Deferred(lambda: tuple(first(item, x) for item in value))
        return tuple(first(item, x) for item in value)

    return of_each


def in_variable(record: Shown, variable: str, notes: Texts) -> Shown:
    """A record that was computed in x, as the user sees it."""
    record = exchanged(record, variable)
    if isinstance(record, Answer):
        return record.replace(base_field=record.base_field.replace(variable=variable, notes=notes))
    commands = tuple(
        tuple(str(RunCommand.read(text).in_variable(variable)) for text in place)
        for place in record.covered_by
    )
    return record.replace(variable=variable, notes=notes, covered_by=commands)


def in_x(record: Shown) -> Shown:
    if isinstance(record, Answer):
        record = exchanged(record, record.base_field.variable)
        return record.replace(base_field=record.base_field.replace(variable="x"))
    return exchanged(record, record.variable).replace(variable="x")
