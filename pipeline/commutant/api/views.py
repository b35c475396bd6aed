"""What all results share. Each is a view of its record, with SymPy expressions made on demand."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any, Generic, Self, TypeVar, cast, overload

from commutant.coefficients.field import Symbols
from commutant.records import documents
from commutant.records.base import BaseField, Record, Texts
from commutant.records.centralizers import Answer
from commutant.records.display import Derivatives, Display
from commutant.records.variable import exchanged
from commutant.reports import notebook
from commutant.reports.width import fitted
from commutant.stages.display import of_field
from commutant.workflow.options import Options
from commutant.workflow.scheduler import execute_one
from commutant.workflow.tasks import Task

T = TypeVar("T")
R = TypeVar("R", bound=Record)
Keys = Mapping[str, Any]


def symbolic(value: Any, symbols: Symbols) -> Any:
    """The same lists and dictionaries, with SymPy expressions for the formulas."""
    from commutant.symbolic.expressions import to_sympy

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
        value = documents.plain(getattr(record, self._name))
        return symbolic(value, view._sympy_names) if self._formulas else value


class View(Generic[R]):
    _record: R
    _symbols: Symbols = MappingProxyType({})
    _options = Options()

    def _in(self, symbols: Symbols) -> Self:
        """The same, with its formulas in the user's symbols."""
        self._symbols = dict(symbols)
        return self

    def _under(self, options: Options) -> Self:
        """The same, with the cache and the time limit of the call that made it, for its display."""
        self._options = Options(options.cache, timeout=options.timeout, observer=options.observer)
        return self

    def _display(self, label: str, stage: Callable[..., Display], *arguments: Any) -> Display:
        task = Task("report", label, stage, arguments)
        display: Display = self._options.limited(partial(execute_one, task))
        return display

    def _derivatives(self, field: BaseField, language: str) -> Derivatives | None:
        """Only Sage must be told them."""
        if language != "sage" or not (field.invariants or field.extension):
            return None
        found = self._display("the field", of_field, exchanged(field, field.variable))
        return exchanged(found, field.variable).derivatives

    @cached_property
    def _sympy_names(self) -> Symbols:
        from commutant.symbolic.expressions import with_numbers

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

    def _for_terminal(self, language: str) -> str:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._record == other._record

    def __repr__(self) -> str:
        return str(self)


class Displayed(View[R]):
    """A result that Jupyter shows as text with formulas."""

    def _blocks(self) -> list[notebook.Block]:
        raise NotImplementedError

    def _for_terminal(self, language: str) -> str:
        text = cast(Any, self).format(language)
        return fitted(text, self._summary()) if language == "text" else str(text)

    def _summary(self) -> Iterable[str]:
        """What the terminal says again after a long text."""
        return ()

    def _repr_markdown_(self) -> str:
        return notebook.as_markdown(self._blocks())

    def _repr_latex_(self) -> str:
        return notebook.as_latex(self._blocks())
