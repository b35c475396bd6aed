"""What all results share. Each is a view of its record, with SymPy expressions made on demand."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any, Generic, Self, TypeVar, overload

import msgspec

from commutant.coefficients.field import Symbols
from commutant.reports import notebook
from commutant.results import documents
from commutant.results.records import Answer, Record, Texts

T = TypeVar("T")
R = TypeVar("R", bound=Record)
Keys = Mapping[str, Any]


def symbolic(value: Any, symbols: Symbols) -> Any:
    """The same lists and dictionaries, with SymPy expressions for the formulas."""
    from commutant.writing.symbolic import to_sympy

    if isinstance(value, dict):
        return {key: symbolic(item, symbols) for key, item in value.items()}
    if isinstance(value, list):
        return [symbolic(item, symbols) for item in value]
    return to_sympy(value, symbols) if isinstance(value, str) else value


def as_record(source: R | Keys, kind: type[R]) -> R:
    return source if isinstance(source, kind) else documents.convert(source, kind)


class Key(Generic[T]):
    """An attribute that is the JSON key of the same name."""

    def __init__(self, *, formulas: bool = False) -> None:
        self._formulas = formulas

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, view: None, owner: type) -> Key[T]: ...
    @overload
    def __get__(self, view: View[Any], owner: type) -> T: ...
    def __get__(self, view: View[Any] | None, owner: type) -> Any:
        if view is None:
            return self
        record = view._record
        if isinstance(record, Answer):
            record = (
                record.base_field if hasattr(record.base_field, self._name) else record.centralizer
            )
        value = msgspec.json.decode(msgspec.json.encode(getattr(record, self._name)))
        return symbolic(value, view._sympy_names) if self._formulas else value


class View(Generic[R]):
    _record: R
    _symbols: Symbols = MappingProxyType({})

    def _in(self, symbols: Symbols) -> Self:
        """The same, with its formulas in the user's symbols."""
        self._symbols = dict(symbols)
        return self

    @cached_property
    def _sympy_names(self) -> Symbols:
        from commutant.writing.symbolic import with_numbers

        return with_numbers(self._symbols, *self._numbers())

    def _numbers(self) -> tuple[Texts, Texts]:
        """The coefficients, which can show that pi is π, and the names that are numbers anyway."""
        return (), ()

    def to_dict(self) -> dict[str, Any]:
        """The keys and values of the JSON.

        >>> from commutant import hierarchy
        >>> hierarchy(2, 1, cache=False).to_dict()["H"]
        ['u2_1']
        """
        return documents.to_dict(self._record)

    def to_json(self) -> str:
        """What `--json` prints.

        >>> from commutant import hierarchy, load
        >>> load(hierarchy(2, 3, cache=False).to_json()).m
        3
        """
        return documents.to_json(self._record)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._record == other._record

    def __repr__(self) -> str:
        return str(self)


class Displayed(View[R]):
    """A result that Jupyter shows as text with formulas."""

    def _blocks(self) -> list[notebook.Block]:
        raise NotImplementedError

    def _repr_markdown_(self) -> str:
        return notebook.as_markdown(self._blocks())

    def _repr_latex_(self) -> str:
        return notebook.as_latex(self._blocks())
