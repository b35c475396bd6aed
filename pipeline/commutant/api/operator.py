"""The public operator."""

from __future__ import annotations

import operator as arithmetic
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from commutant import limits
from commutant.coefficients.definitions import Definitions
from commutant.coefficients.extension import read_extension
from commutant.coefficients.field import DifferentialField
from commutant.errors import InputError
from commutant.formulas.names import exchange
from commutant.formulas.parser import names_pi, parse
from commutant.formulas.text import with_invariants
from commutant.operators import division, ring
from commutant.progress import warn_of_reading
from commutant.reading.operators import (
    Notation,
    OperatorText,
    Reading,
    read_operator,
    require_normal_form,
)
from commutant.reading.sources import typed_text
from commutant.reading.substitution import shared_definitions, substituted
from commutant.reading.typed import typed_operator
from commutant.reading.where import Where
from commutant.reports.programs import operator_program
from commutant.results.poles import poles
from commutant.results.variable import exchanged
from commutant.workflow.validation import one_of, whole_number
from commutant.writing.languages import LANGUAGES, Latex
from commutant.writing.operators import operator_text, typed

_Operation = Callable[[ring.Operator, ring.Operator], ring.Operator]


class Operator:
    """An ordinary differential operator, from text or from its coefficients, order 0 first.

    `*` is composition. The other operand may be text, a number or a SymPy expression.

    >>> D = Operator("D")
    >>> (D - "1/x") * (D + "1/x")
    Operator('D^2 - 2/x^2')
    >>> D.commutator("cosh(x)")
    Operator('sinh(x)')
    """

    def __init__(
        self,
        source: Source,
        *,
        field: str | None = None,
        where: Where = None,
        variable: str | None = None,
        coefficients_left: bool = False,
    ) -> None:
        self._reading = reading_of(
            source, Notation(field, where, variable, coefficients_left), jets=limits.ORDER
        )
        for note in () if isinstance(source, Operator) else self._reading.notes:
            warn_of_reading(note)

    @classmethod
    def _of(cls, text: OperatorText, variable: str) -> Operator:
        """The operator with this text in x, which the user sees in the variable."""
        operator = cls.__new__(cls)
        operator._reading = Reading(text, variable)
        return operator

    @property
    def _text(self) -> OperatorText:
        return self._reading.text

    @property
    def variable(self) -> str:
        """The name of the independent variable."""
        return self._reading.variable

    def _shown(self, texts: Iterable[str]) -> list[str]:
        return [exchange(text, self.variable) for text in texts]

    @property
    def _notation(self) -> Notation:
        """The options with which `str` reads back as this operator."""
        definitions = self._text.definitions
        where = [f"{typed(p)} = 0" for p in self._shown(p for _, p in definitions.tower)]
        field = definitions.extension and exchange(definitions.extension, self.variable)
        return Notation(field, where[0] if len(where) == 1 else where, self.variable)

    @property
    def order(self) -> int:
        """The order; −1 for the zero operator."""
        return self._text.order if self else -1

    @cached_property
    def coefficients(self) -> list[Any]:
        """SymPy expressions, order 0 first."""
        from commutant.writing.symbolic import to_sympy

        has_pi = names_pi(self._text.coefficients)
        return [to_sympy(text, has_pi) for text in self._shown(self._text.coefficients)]

    def to_sympy(self) -> Any:
        """Σ aₖ·D**k, with a symbol D that is understood to stand on the right."""
        from commutant.writing.symbolic import to_sympy

        return sum(c * to_sympy("D") ** k for k, c in enumerate(self.coefficients))

    def apply(self, function: Any) -> Any:
        """The operator applied to a SymPy expression in x."""
        from commutant.writing.symbolic import apply_operator

        field = self._read(1)[1]
        return apply_operator(self.coefficients, function, field, self.variable)

    __call__ = apply

    def exponents(self) -> dict[Any, list[Any] | None]:
        """The exponents of the normal form at each pole; None where it is irregular.

        A pole is the value of the variable there, or else an equation.

        >>> Operator("D^2 - 6/x^2 - 2/(x - 1)^2 + 1/(x + 1)^3").exponents()
        {0: [-2, 3], -1: None, 1: [-1, 2]}
        """
        from commutant.writing.symbolic import place_to_sympy, roots_to_sympy

        require_normal_form(self._text)
        found: dict[Any, list[Any] | None] = {}
        for pole in (exchanged(pole, self.variable) for pole in poles(self._text)):
            place = place_to_sympy(pole.function, pole.value, self.variable)
            while place in found:  # Another sheet over the same place.
                place = (*place[:1], place[1] + 1) if isinstance(place, tuple) else (place, 2)
            roots = roots_to_sympy(pole.exponents, pole.equations, pole.unknown)
            found[place] = roots if pole.is_regular else None
        return found

    def format(self, language: str = "text") -> str:
        """The operator in text, latex, maple, sage or mathematica."""
        if one_of("format", language, ("text", *LANGUAGES)) == "text":
            return str(self)
        invariants = self._shown(self._text.definitions.invariants or ())
        coefficients = self._shown(self._text.coefficients)
        return operator_program(coefficients, invariants, self.variable, language)

    def commutator(self, other: Any) -> Operator:
        """self·other − other·self."""
        return self._combine(other, ring.Operator.commutator)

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
        operator, field = self._read(count * self.order)
        return Operator._of(OperatorText.of(operator**count, field), self.variable)

    def __truediv__(self, other: Any) -> Operator:
        """The composition with the inverse of a function, as in D/x."""

        def over(ours: ring.Operator, theirs: ring.Operator) -> ring.Operator:
            if theirs.order > 0:
                raise InputError("an operator has no inverse; divmod divides with a remainder")
            return ours * ring.Operator(1 / _non_zero(theirs).symbol)

        return self._combine(other, over)

    def __divmod__(self, other: Any) -> tuple[Operator, Operator]:
        """Q and R with self = Q·other + R, where R has a lower order than other."""
        quotient, rest = self._with(other, lambda a, b: division.right_divide(a, _non_zero(b)))
        return quotient, rest

    def __floordiv__(self, other: Any) -> Operator:
        return self.__divmod__(other)[0]

    def __mod__(self, other: Any) -> Operator:
        return self.__divmod__(other)[1]

    def gcrd(self, other: Any) -> Operator:
        """The monic greatest common right divisor."""
        return self._combine(other, division.gcrd)

    def lclm(self, other: Any) -> Operator:
        """The monic least common left multiple."""
        return self._combine(other, division.lclm)

    def adjoint(self) -> Operator:
        """Σ (−D)ᵏ·aₖ."""
        operator, field = self._read(self.order)
        return Operator._of(OperatorText.of(division.adjoint(operator), field), self.variable)

    def subs(self, values: Mapping[Any, Any]) -> Operator:
        """With constants in the place of names, and functions in that of an undefined u(x).

        >>> Operator("D^2 + a*u(x)").subs({"a": -2, "u(x)": "1/x^2"})
        Operator('D^2 - 2/x^2')
        """
        texts, definitions = {}, self._text.definitions
        for key, value in values.items():
            name = exchange(str(key), self.variable).replace("lambda", "lamda")
            if name.endswith(")"):
                function = _function(value, self.variable)
                texts[name] = function.coefficients[0]
                definitions = shared_definitions(definitions, function.definitions)
            else:
                texts[name] = constant_text(value, self.variable)
        return Operator._of(
            substituted(replace(self._text, definitions=definitions), texts), self.variable
        )

    def _read(self, derivatives: int) -> tuple[ring.Operator, DifferentialField]:
        trees = [parse(text) for text in self._text.coefficients]
        field = DifferentialField(trees, self._text.definitions, jets=max(derivatives, 1))
        return field.operator(trees), field

    def _latex(self, _printer: object) -> str:
        """For sympy.latex."""
        return self.format("latex")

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
        invariants = self._text.definitions.invariants
        coefficients = list(self._text.coefficients)
        if invariants not in (None, ("g2", "g3")):
            coefficients = [with_invariants(text, invariants or ()) for text in coefficients]
        return operator_text(self._shown(coefficients), self.variable)

    def __repr__(self) -> str:
        options = {key: value for key, value in vars(self._notation).items() if value}
        # With functions of constants alone, the variable would be guessed from those.
        nodes = [node for text in self._text.coefficients for node in parse(text).walk()]
        is_plain = any(n.is_name("x") for n in nodes) or all(
            n.kind != "call" or n.value == "sqrt" for n in nodes
        )
        if self.variable == "x" and is_plain:
            del options["variable"]
        return f"Operator({str(self)!r}{''.join(f', {k}={v!r}' for k, v in options.items())})"

    def _repr_latex_(self) -> str:
        tower = self._shown(polynomial for _, polynomial in self._text.definitions.tower)
        where = "".join(rf",\quad {Latex().formula(polynomial)} = 0" for polynomial in tower)
        return f"${self.format('latex')}{where}$"

    def _combine(self, other: Any, operation: _Operation) -> Operator:
        return self._with(other, lambda ours, theirs: [operation(ours, theirs)])[0]

    def _with(
        self,
        other: Any,
        operation: Callable[[ring.Operator, ring.Operator], Iterable[ring.Operator]],
        constants: Sequence[str] = (),
    ) -> list[Operator]:
        """An operation on two operators, in a field that holds both and some more constants."""
        ours, definitions = (
            [parse(text) for text in self._text.coefficients],
            self._text.definitions,
        )
        if isinstance(other, Operator):
            if other.variable != self.variable:
                raise InputError(
                    f"one operator is in {self.variable}, and the other in {other.variable}"
                )
            theirs = [parse(text) for text in other._text.coefficients]
            definitions = shared_definitions(definitions, other._text.definitions)
        else:
            generator = (
                read_extension(definitions.extension).name if definitions.extension else None
            )
            text = typed_text(other if isinstance(other, str) else [other])
            read = typed_operator(text, generator, self.variable, coefficients_left=False)
            for note in read.notes:
                warn_of_reading(note)
            theirs = [read.tree]
        # No remainder in Euclid's algorithm has more derivatives than the two orders together.
        is_text = not isinstance(other, Operator)
        jets = 2 * (len(ours) + (limits.ORDER if is_text else len(theirs))) + limits.ORDER * is_text
        field = DifferentialField(
            [*ours, *theirs], definitions, typed=is_text, eigenvalues=constants, jets=jets
        )
        field.require_zero_test()
        results = operation(field.operator(ours), field.operator(theirs))
        return [Operator._of(OperatorText.of(result, field), self.variable) for result in results]


def _non_zero(divisor: ring.Operator) -> ring.Operator:
    if not divisor:
        raise InputError("this divides by zero")
    return divisor


def _function(value: Any, variable: str) -> OperatorText:
    source = value if isinstance(value, str | Operator) else [value]
    text = reading_of(source, Notation(variable=variable), jets=limits.ORDER).text
    if text.order > 0:
        raise InputError("a value cannot have D in it")
    return text


def constant_text(value: Any, variable: str) -> str:
    """The canonical text, in x, of a number or a constant expression."""
    text = _function(value, variable)
    if parse(text.coefficients[0]).has("x") or text.definitions != Definitions():
        raise InputError(f"{str(value)[:40]} is not a plain constant")
    return text.coefficients[0]


Source = str | Sequence[Any] | Operator | Any
"""Text, coefficients, an operator, or SymPy's expression, equation or holonomic operator."""


def reading_of(
    source: Source, notation: Notation, *, ansatz: bool = False, jets: int = 0
) -> Reading:
    """An `Operator` brings its own field, constants and variable."""
    if not isinstance(source, Operator):
        return read_operator(typed_text(source), notation, ansatz=ansatz, jets=jets)
    if notation.variable not in (None, source.variable):
        raise InputError(f"the operator is in {source.variable}, not in {notation.variable}")
    if not (ansatz or notation.where):
        return source._reading
    own = source._notation
    where = [
        e for w in (own.where, notation.where) for e in ([w] if isinstance(w, str) else w or ())
    ]
    reading = read_operator(str(source), replace(own, where=where), ansatz=ansatz, jets=jets)
    return replace(reading, notes=source._reading.notes)
