"""What the results share that say something of a few operators."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from commutant.api.operator import Operator
from commutant.api.views import Displayed, Key
from commutant.coefficients.field import Symbols
from commutant.coefficients.joins import shared_symbols
from commutant.reading.inputs import Input
from commutant.records.base import BaseField, Texts
from commutant.records.display import Display
from commutant.records.variable import exchanged
from commutant.reports import notebook, statements
from commutant.results import statements as said
from commutant.stages.answers import text_in_x
from commutant.workflow.options import Options
from commutant.workflow.scheduler import execute_one
from commutant.workflow.tasks import Task
from commutant.workflow.validation import one_of
from commutant.writing.languages import LANGUAGES

R = TypeVar("R", bound=BaseField)


class Stated(Displayed[R]):
    variable = Key[str]()
    notes = Key[list[str]]()

    def _statement(self, reserved: Texts = ()) -> said.Statement:
        raise NotImplementedError

    def _program(self, reserved: Texts) -> said.Statement:
        """For a program, which needs every formula in full."""
        return self._statement(reserved)

    def _numbers(self) -> tuple[Texts, Texts]:
        return (), self._record.numbers

    def _operator(self, coefficients: Texts) -> Operator:
        text = text_in_x(coefficients, self._record)
        return Operator._stored(text, self.variable, self._symbols)

    def format(self, language: str = "text") -> str:
        """The whole answer in a `language`: text, latex, maple, sage or mathematica.

        >>> from commutant import lax
        >>> lax("D^2 + u", order=3, cache=False).format().splitlines()[-1]
        '    u_t = u_xxx/4 + 3*u*u_x/2'
        """
        if one_of("format", language, ("text", *LANGUAGES)) == "text":
            return statements.statement_text(self._statement())
        rules = Display(derivatives=self._derivatives(self._record, language))
        stating = self._statement if language == "latex" else self._program
        statement = stating(LANGUAGES[language].protected)
        return statements.statement_program(statement, rules, language)

    def __str__(self) -> str:
        return self.format()

    def _blocks(self) -> list[notebook.Block]:
        return statements.statement_blocks(self._statement())


V = TypeVar("V", bound=Stated[Any])


def shown(
    view: Callable[[Any], V],
    task: Task,
    given: Sequence[Input],
    execution: Options,
    hinted: Callable[[Any], Iterable[str]] = lambda _: (),
) -> V:
    """The notes on the reading come first, since they may explain a refusal."""
    notes = tuple(dict.fromkeys(note for each in given for note in each.notes))
    for note in notes:
        execution.observer.note(note)
    variable = given[0].field.variable
    record = exchanged(execute_one(replace(task, checks_input=True), execution), variable)
    record = record.replace(variable=variable)
    for note in (later := tuple(hinted(record))):
        execution.observer.note(note)
    symbols: Symbols = shared_symbols(each.field.symbols for each in given)
    return view(record.replace(notes=notes + later))._in(symbols)
