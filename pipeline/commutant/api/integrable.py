"""Lax equations, commuting pairs and Darboux transformations."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Unpack

from commutant import limits
from commutant.api import requests
from commutant.api.operator import Operator, Source, input_of
from commutant.api.requests import Execution
from commutant.api.statements import Stated, shown
from commutant.api.views import Key, Keys, as_record, symbolic
from commutant.coefficients.joins import shared_definitions
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.formulas.names import exchange
from commutant.formulas.parser import names_in
from commutant.reading.inputs import Input, Notation
from commutant.reading.seeds import as_read, require_seeds
from commutant.reading.together import TIME, Problem, read_together
from commutant.reading.variable import checked
from commutant.reading.where import Where
from commutant.records import integrable as records
from commutant.records.base import Texts
from commutant.results import dressings, hints
from commutant.results import statements as said
from commutant.stages import integrable as stages
from commutant.stages.answers import text_in_x
from commutant.stages.integrable import densities, density_orders
from commutant.workflow.options import Options
from commutant.workflow.tasks import Task
from commutant.workflow.validation import check_hierarchy, whole_number


class Lax(Stated[records.Lax]):
    """What the Lax equation L_t = [P, L] says.

    `lax` and `load` make one. Its `record` is the dictionary of its JSON.

    Attributes:
        L, P: The two operators.
        equations: Eq(u(x, t).diff(t), …), for each function of L whose evolution it gives.
        constraints: The rest of what it says, as equations.
        holds: For explicit coefficients, whether it is satisfied. Otherwise None.
        projection, spectral: Those options, where they were in force. Otherwise None.
        variable, notes: The name of the variable, and the doubts about the reading.

    >>> lax("D^2 + 2*sech(x + t)^2", order=3, cache=False).holds
    True
    """

    equations = Key[list[Any]](formulas=True)
    constraints = Key[list[Any]](formulas=True)
    holds = Key[bool | None]()
    projection = Key[int | None]()
    spectral = Key[str | None]()

    def __init__(self, record: records.Lax | Keys) -> None:
        self._record = as_record(record, records.Lax)

    def _statement(self, reserved: Texts = ()) -> said.Statement:
        return said.of_lax(self._record, reserved)

    @cached_property
    def L(self) -> Operator:
        return self._operator(self._record.L)

    @cached_property
    def P(self) -> Operator:
        return self._operator(self._record.P)

    def densities(self, k: int) -> list[Any]:
        """The first `k` conserved densities: res L^(j/n), for the j that n does not divide.

        L is made monic for the root. Some can be derivatives, which conserve nothing new.

        >>> lax("D^2 + u", order=3, cache=False).densities(2)
        [u(x, t)/2, 3*u(x, t)**2/8 + Derivative(u(x, t), (x, 2))/8]
        """
        if self.spectral in names_in(*self._record.L):
            raise InputError(f"L holds {self.spectral}, so its residues need not be conserved")
        text = text_in_x(self._record.L, self._record)
        _require_root(text.order)
        orders = density_orders(text.order, whole_number("k", k, 0, limits.LEVEL // 2))
        if self.holds is None:
            check_hierarchy(text.order, max(orders, default=0))
        found = densities(text, orders)
        return [symbolic(exchange(each, self.variable), self._sympy_names) for each in found]


class Pair(Stated[records.Pair]):
    """Whether two operators commute, and on what curve.

    `pair` and `load` make one. Its `record` is the dictionary of its JSON.

    Attributes:
        A, B, commutator: The two operators, and A·B − B·A.
        commutes: Whether that is zero, for general constants.
        conditions: Expressions that vanish just where it is. They are [1] if it never is.
        general: The constants inside functions. Special values of these may be missed.
        rank, curve: If they commute, their rank, and the irreducible polynomial in lamda and mu
            that vanishes at A and B. Otherwise None.
        variable, notes: The name of the variable, and the doubts about the reading.

    >>> pair("D^2 + a/x^2", "D^3 - 3/x^2*D + 3/x^3", cache=False).conditions
    [a + 2]
    """

    commutes = Key[bool]()
    conditions = Key[list[Any]](formulas=True)
    general = Key[list[str]]()
    rank = Key[int | None]()
    curve = Key[Any](formulas=True)

    def __init__(self, record: records.Pair | Keys) -> None:
        self._record = as_record(record, records.Pair)

    def _statement(self, reserved: Texts = ()) -> said.Statement:
        return said.of_pair(self._record, reserved)

    @cached_property
    def A(self) -> Operator:
        return self._operator(self._record.A)

    @cached_property
    def B(self) -> Operator:
        return self._operator(self._record.B)

    @cached_property
    def commutator(self) -> Operator:
        return self._operator(self._record.commutator)


class Darboux(Stated[records.Darboux]):
    """What the command darboux gives. It unpacks as `Operator.darboux` does: `operator`, `W`.

    Attributes:
        L, seeds, eigenvalues: The operator that was given, its eigenfunctions and their values.
            A seed that is no eigenfunction has None.
        operator, W: The new operator L̃, and the monic W with L̃·W = W·L.
        tau: The Wronskian of the seeds, up to a constant.
    """

    seeds = Key[list[str]]()
    eigenvalues = Key[list[Any]](formulas=True)
    tau = Key[Any](formulas=True)

    def __init__(self, record: records.Darboux | Keys) -> None:
        self._record = as_record(record, records.Darboux)

    def _statement(self, reserved: Texts = ()) -> said.Statement:
        return dressings.of_darboux(self._record, reserved, is_whole=False)

    def _program(self, reserved: Texts) -> said.Statement:
        return dressings.of_darboux(self._record, reserved, is_whole=True)

    @cached_property
    def L(self) -> Operator:
        return self._operator(self._record.L)

    @cached_property
    def operator(self) -> Operator:
        return self._operator(self._record.operator)

    @cached_property
    def W(self) -> Operator:
        return self._operator(self._record.W)

    def __iter__(self) -> Iterator[Operator]:
        return iter((self.operator, self.W))


def lax(
    L: Source,
    P: Source | None = None,
    *,
    order: int | None = None,
    field: str | None = None,
    where: Where = None,
    variable: str | None = None,
    coefficients_left: bool = False,
    projection: int | None = None,
    spectral: str | None = None,
    **options: Unpack[Execution],
) -> Lax:
    """The evolution equations of L_t = [P, L].

    A name with an argument or a derivative, such as u_x or u′, is a function of x and t. So are
    u, v, w, p, q and r, if no coefficient shows x.

    Args:
        L, P: The two operators, or whatever makes an `Operator`. One text may hold both.
        order: In place of P, the m of P = (L^(m/n))₊, with L made monic for the root.
        projection: With `order`, P has only the terms of at least this order.
        spectral: The name of a spectral parameter λ. The equation is then taken for all λ, and
            modulo Lψ = 0 if L holds λ, or else Lψ = λψ.
        field, where, variable, coefficients_left: How they are read; see `Operator`.
        **options: `cache` and `timeout`, as for `run`.

    Returns:
        A `Lax`, with `equations`, `constraints`, `holds` and `densities`.

    >>> lax("-D^2 + u", "-4*D^3 + 6*u*D + 3*u_x", cache=False).equations[0].rhs
    6*u(x, t)*Derivative(u(x, t), x) - Derivative(u(x, t), (x, 3))
    """
    if (P is not None and order is not None) or (
        P is None and order is None and not _may_be_two(L)
    ):
        raise InputError("give either P or its order")
    if order is not None:
        order = whole_number("the order", order, 1, limits.LEVEL)
    if projection is not None and order is None:
        raise InputError("a projection needs the order of P, in place of P")
    lowest = whole_number("the projection", projection or 0, 0, order or 0)
    name = None if spectral is None else _spectral_name(spectral)
    notation = Notation(field, where, variable, coefficients_left)

    def work(execution: Options) -> Lax:
        problem = Problem(_sources(L, P), 1 if order else 2, in_time=True, spectral=name)
        given, _, parameter = read_together(problem, notation)
        first, *others = _texts(given)
        notes = []
        if parameter == given[0].field.variable:
            raise InputError(f"{parameter} is the variable, and cannot be the spectral parameter")
        parameter = parameter and exchange(parameter, given[0].field.variable)
        if parameter not in names_in(*(c for each in (first, *others) for c in each.coefficients)):
            notes += [f"{name} stands in neither operator, so it changes nothing"] * bool(name)
            parameter = None
        if order is not None:
            _require_root(first.order)
            if given[0].field.tower.jets:
                check_hierarchy(first.order, order)
        arguments = (first, order or others[0], *(lowest, parameter) * bool(lowest or parameter))
        task = Task("hierarchy", "the Lax equation", stages.lax, arguments)
        return shown(Lax, task, given, execution, lambda record: [*notes, *hints.of_lax(record)])

    return requests.computed(work, options)


def pair(
    A: Source,
    B: Source | None = None,
    *,
    field: str | None = None,
    where: Where = None,
    variable: str | None = None,
    coefficients_left: bool = False,
    **options: Unpack[Execution],
) -> Pair:
    """Whether two operators commute: on what curve if they do, and what is missing if not.

    Args:
        A, B: The operators; one text may hold both. A name with a derivative, such as u_x,
            is a function.
        field, where, variable, coefficients_left: How they are read; see `Operator`.
        **options: `cache` and `timeout`, as for `run`.

    Returns:
        A `Pair`, with `commutes`, `commutator`, `conditions`, `rank` and `curve`.

    >>> found = pair("-D^2 + 2/x^2", "D^3 - 3/x^2*D + 3/x^3", cache=False)
    >>> found.rank, found.curve
    (1, lamda**3 + mu**2)
    """

    def work(execution: Options) -> Pair:
        notation = Notation(field, where, variable, coefficients_left)
        given = read_together(Problem(_sources(A, B), 2), notation).operators
        if all(each.operator.order < 1 for each in given):
            raise InputError("neither operator has D in it")
        return shown(
            Pair, Task("centralizer", "the pair", stages.pair, _texts(given)), given, execution
        )

    return requests.computed(work, options)


def darboux(
    L: Source,
    seeds: Sequence[Any],
    *,
    field: str | None = None,
    where: Where = None,
    variable: str | None = None,
    coefficients_left: bool = False,
    **options: Unpack[Execution],
) -> Darboux:
    """What `Operator.darboux` does, as a task with a record."""

    def work(execution: Options) -> Darboux:
        require_seeds(1, len(seeds))
        notation = Notation(field, where, variable, coefficients_left)
        (own,), read, _ = read_together(Problem(_sources(L), 1, seeds), notation)
        require_seeds(own.operator.order, len(seeds))
        given = [own, *(part for seed in read for part in (seed.amplitude, seed.rate))]
        arguments = stages.seed_texts(own, read)
        task = Task("centralizer", "the transformation", stages.darboux, arguments)
        with as_read([seed.reading for seed in read], own.field.variable):
            return shown(Darboux, task, given, execution)

    return requests.computed(work, options)


def _require_root(order: int) -> None:
    if order < 2:
        raise InputError("the root of L needs an order of at least 2")


def _sources(*sources: Source | None) -> list[object]:
    given = (source for source in sources if source is not None)
    return [
        input_of(s, Notation()) if isinstance(s, Operator) or hasattr(s, "_as_operator") else s
        for s in given
    ]


def _may_be_two(source: Source) -> bool:
    return isinstance(source, str) and bool(re.search(r"[=≔≡]|\\(?:coloneqq|equiv)", source))


def _spectral_name(spectral: object) -> str:
    try:
        name = checked(spectral)
    except InputError:
        name = TIME
    if name == TIME:
        raise InputError(f"the spectral parameter cannot be called {spectral!r:.40}")
    return name


def _texts(given: Sequence[Input]) -> tuple[OperatorText, ...]:
    definitions = shared_definitions(each.text.definitions for each in given)
    return tuple(replace(each.text, definitions=definitions) for each in given)
