"""The public operator."""

from __future__ import annotations

import operator as arithmetic
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from flint import fmpz

from commutant import limits
from commutant.algebra import operators
from commutant.coefficients.scope import Scope
from commutant.coefficients.setting import Setting
from commutant.errors import InputError
from commutant.formulas.parser import parse, parse_operator
from commutant.reading.operators import OperatorText, read_operator
from commutant.reading.where import Where, read_where
from commutant.reports.programs import operator_program
from commutant.workflow.validation import one_of, whole_number
from commutant.writing.languages import LANGUAGES, Latex
from commutant.writing.operators import operator_text, typed

T = TypeVar("T")
_Operation = Callable[[operators.Operator, operators.Operator], operators.Operator]


class Operator:
    """An ordinary differential operator in x, from text or from its coefficients, order 0 first.

    `*` is composition. The other operand may be text, a number or a SymPy expression.

    >>> D = Operator("D")
    >>> (D - "1/x") * (D + "1/x")
    Operator('D^2 - 2/x^2')
    >>> D.commutator("cosh(x)")
    Operator('sinh(x)')
    """

    def __init__(
        self,
        source: str | Sequence[Any] | Operator,
        *,
        field: str | None = None,
        where: Where = None,
    ) -> None:
        if not isinstance(source, Operator):
            self._text: OperatorText = read_operator(typed_text(source), field, where)
        elif where:
            given = [where] if isinstance(where, str) else list(where)
            own = source._text.setting.extension
            self._text = read_operator(str(source), own or field, [*source._where, *given])
        else:
            self._text = source._text

    @property
    def _where(self) -> list[str]:
        return [f"{typed(polynomial)} = 0" for _, polynomial in self._text.setting.tower]

    @classmethod
    def _of(cls, text: OperatorText) -> Operator:
        operator = cls.__new__(cls)
        operator._text = OperatorText.of(*text.read()) if text.setting.values else text
        return operator

    @property
    def order(self) -> int:
        """The order; −1 for the zero operator."""
        return self._text.order if self else -1

    @cached_property
    def coefficients(self) -> list[Any]:
        """SymPy expressions, order 0 first."""
        from commutant.writing.symbolic import to_sympy

        return [to_sympy(text) for text in self._text.coefficients]

    def to_sympy(self) -> Any:
        """Σ aₖ·D**k, with a symbol D that is understood to stand on the right."""
        from commutant.writing.symbolic import to_sympy

        return sum(c * to_sympy("D") ** k for k, c in enumerate(self.coefficients))

    def apply(self, function: Any) -> Any:
        """The operator applied to a SymPy expression in x."""
        from commutant.writing.symbolic import apply_operator

        return apply_operator(self.coefficients, function, self._text.read()[1])

    __call__ = apply

    def format(self, language: str = "text") -> str:
        """The operator in text, latex, maple, sage or mathematica."""
        if one_of("format", language, ("text", *LANGUAGES)) == "text":
            return str(self)
        invariants = self._text.setting.invariants or ()
        return operator_program(self._text.coefficients, invariants, language)

    def commutator(self, other: Any) -> Operator:
        """self·other − other·self."""
        return self._combine(other, operators.Operator.commutator)

    def __add__(self, other: Any) -> Operator:
        return self._combine(other, arithmetic.add)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Operator:
        return self._combine(other, arithmetic.sub)

    def __rsub__(self, other: Any) -> Operator:
        return self._combine(other, lambda ours, theirs: theirs - ours)

    def __mul__(self, other: Any) -> Operator:
        return self._combine(other, arithmetic.mul)

    def __rmul__(self, other: Any) -> Operator:
        return self._combine(other, lambda ours, theirs: theirs * ours)

    def __neg__(self) -> Operator:
        return 0 - self

    def __pow__(self, exponent: int) -> Operator:
        count = whole_number("the exponent", exponent, 0, limits.EXPONENT // max(self.order, 1))
        operator, scope = self._text.read()
        return Operator._of(OperatorText.of(operator**count, scope))

    def __eq__(self, other: object) -> bool:
        try:
            return not self - other
        except InputError:
            return False

    def __hash__(self) -> int:
        return hash(self.order)

    def __bool__(self) -> bool:
        return self._text.coefficients != ("0",)

    def __str__(self) -> str:
        """Text that reads back as the same operator, given the same `field` and `where`."""
        text = operator_text(self._text.coefficients)
        if (invariants := self._text.setting.invariants) not in (None, ("g2", "g3")):
            arguments = ", ".join(["x", *(invariants or ())]).replace("**", "^")
            for name in ("wp", "wp_prime"):
                text = text.replace(f"{name}(x)", f"{name}({arguments})")
        return text

    def __repr__(self) -> str:
        where = self._where[0] if len(self._where) == 1 else self._where
        options = {"field": self._text.setting.extension, "where": where}
        return f"Operator({str(self)!r}{''.join(f', {k}={v!r}' for k, v in options.items() if v)})"

    def _repr_latex_(self) -> str:
        where = "".join(rf",\quad {Latex().formula(p)} = 0" for _, p in self._text.setting.tower)
        return f"${self.format('latex')}{where}$"

    def _combine(self, other: Any, operation: _Operation) -> Operator:
        ours, setting = [parse(text) for text in self._text.coefficients], self._text.setting
        if isinstance(other, Operator):
            theirs = [parse(text) for text in other._text.coefficients]
            setting = _shared_setting(setting, other._text.setting)
        else:
            theirs = [parse_operator(typed_text(other if isinstance(other, str) else [other]))]
        scope = Scope([*ours, *theirs], setting, typed=not isinstance(other, Operator))
        scope.require_zero_test()
        result = operation(scope.operator(ours), scope.operator(theirs))
        return Operator._of(OperatorText.of(result, scope))


def _shared_setting(ours: Setting, theirs: Setting) -> Setting:
    def shared(first: T | None, second: T | None) -> T | None:
        if first is not None and second is not None and first != second:
            raise InputError("the two operators have their coefficients in different fields")
        return second if first is None else first

    tower = dict(ours.tower)
    for name, polynomial in theirs.tower:
        if name in tower and Operator(polynomial) != Operator(tower[name]):
            shared(tower[name], polynomial)
        tower.setdefault(name, polynomial)
    extension, invariants = (
        shared(ours.extension, theirs.extension),
        shared(ours.invariants, theirs.invariants),
    )
    where = ours.tower if len(tower) == len(ours.tower) else read_where(list(tower.values()))
    return Setting(extension, invariants, where=where)


def typed_text(source: object) -> str:
    """An operator's text, from its coefficients if it is not text already."""
    if isinstance(source, str):
        return source
    if not isinstance(source, list | tuple) or not source:
        raise InputError(
            "an operator is text, an Operator, or a list of coefficients, order 0 first"
        )
    return " + ".join(f"({_coefficient_text(c)})*D^{k}" for k, c in enumerate(source))


def _coefficient_text(value: object) -> str:
    if isinstance(value, str):
        parse(value)  # Its brackets must close by themselves.
        return value
    if type(value) is int:
        return str(fmpz(value))
    from commutant.reading.symbolic import from_sympy

    return from_sympy(value)
