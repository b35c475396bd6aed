"""An operator as a product."""

from __future__ import annotations

from functools import cached_property
from typing import Unpack

from commutant import limits
from commutant.api import requests
from commutant.api.operator import Operator, Source, input_of
from commutant.api.requests import Execution
from commutant.api.statements import Stated, shown
from commutant.api.views import Key, Keys, as_record
from commutant.reading.inputs import Notation
from commutant.reading.unsupported import require_explicit
from commutant.reading.where import Where
from commutant.records import factors as records
from commutant.records.base import Texts
from commutant.results.factors import of_factorization
from commutant.results.statements import Statement
from commutant.stages.factors import factorization
from commutant.workflow.options import Options
from commutant.workflow.tasks import Task


class Factorization(Stated[records.Factorization]):
    """What `Operator.factor` and the command factor give.

    Attributes:
        L, factors: The operator, and operators whose product it is, from the left.
        complete: Whether each factor is proved irreducible.
        undecided: The others, counted from 1.
        variable, notes: The name of the variable, and the doubts about the reading.
    """

    complete = Key[bool]()
    undecided = Key[list[int]]()

    def __init__(self, record: records.Factorization | Keys) -> None:
        self._record = as_record(record, records.Factorization)

    def _statement(self, reserved: Texts = ()) -> Statement:
        return of_factorization(self._record, reserved)

    @cached_property
    def L(self) -> Operator:
        return self._operator(self._record.L)

    @cached_property
    def factors(self) -> list[Operator]:
        return list(map(self._operator, self._record.factors))


def factor(
    operator: Source,
    *,
    field: str | None = None,
    where: Where = None,
    variable: str | None = None,
    coefficients_left: bool = False,
    **options: Unpack[Execution],
) -> Factorization:
    """What `Operator.factor` does, for whatever makes an operator."""

    def work(execution: Options) -> Factorization:
        notation = Notation(field, where, variable, coefficients_left)
        given = input_of(operator, notation, jets=limits.ORDER)
        require_explicit(given.text, given.field.variable)
        task = Task("centralizer", "the factors", factorization, (given.text, given.field.variable))
        return shown(Factorization, task, [given], execution)

    return requests.computed(work, options)
