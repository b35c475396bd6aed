"""From a spectral curve to its operators."""

from __future__ import annotations

from functools import cached_property, partial
from typing import Any, Unpack

from commutant.api import requests
from commutant.api.operator import Operator
from commutant.api.requests import Execution
from commutant.api.statements import Stated
from commutant.api.views import Key, Keys, as_record
from commutant.reading.curves import (
    COORDINATES,
    CurveText,
    polynomials_in,
    read_curve,
    symbols_of,
    tree_of,
)
from commutant.reading.where import Where
from commutant.records import integrable as records
from commutant.records.base import Texts
from commutant.results import dressings
from commutant.results.statements import Statement
from commutant.stages import curves
from commutant.workflow.options import Options
from commutant.workflow.scheduler import execute_one
from commutant.workflow.tasks import Task


class FromCurve(Stated[records.FromCurve]):
    """What `from_curve` gives. `centralizer` and `pair` take it in place of its `operator`.

    Attributes:
        operator: That of the first polynomial, or of λ.
        constants, curve_constants: The free constants, and those that the curve has.
        tau, W: The Wronskian, and the monic W with W·a(D) = L·W. Lamé's operator has None.
        polynomials: Those that were given, or λ and μ in terms of z.
        genus, orders: The arithmetic genus, and the orders in the basis of the centralizer.
    """

    constants = Key[list[Any]](formulas=True)
    curve_constants = Key[list[Any]](formulas=True)
    polynomials = Key[list[Any]](formulas=True)
    tau = Key[Any](formulas=True)
    genus = Key[int]()
    orders = Key[list[int]]()

    def __init__(self, record: records.FromCurve | Keys) -> None:
        self._record = as_record(record, records.FromCurve)

    def _statement(self, reserved: Texts = ()) -> Statement:
        return dressings.of_curve(self._record, reserved, is_whole=False)

    def _program(self, reserved: Texts) -> Statement:
        return dressings.of_curve(self._record, reserved, is_whole=True)

    def _as_operator(self) -> Operator:
        return self.operator

    @cached_property
    def operator(self) -> Operator:
        return self._operator(self._record.operator)

    @cached_property
    def W(self) -> Operator | None:
        return self._operator(self._record.W) if self._record.W else None

    def partner(self, element: Any) -> Operator:
        """The operator of another `element` of the ring: a polynomial in z, or in λ and μ.

        >>> from_curve("z^2", "z^3", cache=False).partner("z^3")
        Operator('D^3 - 3/(x + t1)^2*D + 3/(x + t1)^3')
        """
        curve, tree = curves.curve_of(self._record), tree_of(element)
        names = ("z", *COORDINATES) if curve.equation else ("z",)
        (text,) = polynomials_in(names, [tree], curve.definitions, is_moving=False)
        task = Task("centralizer", "the partner", curves.partner, (curve, text), checks_input=True)
        return self._operator(self._options.limited(partial(execute_one, task)))


def from_curve(*polynomials: Any, where: Where = None, **options: Unpack[Execution]) -> FromCurve:
    """The operators that have a curve, with one free constant for each unit of its genus.

    Args:
        *polynomials: Polynomials in z, or one equation in lamda and mu, as text or SymPy. The curve
            must be rational with one place at infinity, or a smooth cubic.
        where: The equation of an algebraic constant in them, or a list of such.
        **options: `cache` and `timeout`, as for `run`.

    Returns:
        An object with `operator`, `constants`, `tau`, `W` and `partner`.

    >>> from_curve("z^2", "z^5", cache=False).tau
    -3*t3 + (t1 + x)**3
    """

    def work(execution: Options) -> FromCurve:
        curve: CurveText = read_curve(polynomials, where)
        task = Task("centralizer", "the curve", curves.from_curve, (curve,), checks_input=True)
        return FromCurve(execute_one(task, execution))._in(symbols_of(polynomials))

    return requests.computed(work, options)
