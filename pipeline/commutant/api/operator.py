"""The public operator."""

from __future__ import annotations

import operator as arithmetic
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial, wraps
from numbers import Integral
from typing import TYPE_CHECKING, Any, TypeVar, Unpack

from commutant import limits
from commutant.api.pseudo import PseudoOperator, as_fraction, is_fraction, require_few_orders
from commutant.api.requests import Execution, options_from
from commutant.api.views import symbolic
from commutant.coefficients.field import DifferentialField, Symbols
from commutant.coefficients.joins import field_of, shared_symbols, together
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.formulas.definitions import Definitions
from commutant.formulas.names import exchange
from commutant.formulas.parser import parse_once
from commutant.operators import division, ring
from commutant.progress import warn_of_reading
from commutant.reading.inputs import Input, Notation, read_again, read_operator
from commutant.reading.seeds import Seed, as_read, name_of_seed, require_seeds
from commutant.reading.substitution import substituted
from commutant.reading.together import Beside, read_beside, seed_beside
from commutant.reading.unsupported import require_explicit, require_normal_form
from commutant.reading.variable import checked
from commutant.reading.where import Where, equations_of
from commutant.records.variable import exchanged
from commutant.reports.programs import operator_program
from commutant.stages import factors, integrable
from commutant.stages.poles import poles
from commutant.workflow.scheduler import execute_one
from commutant.workflow.tasks import Task
from commutant.workflow.validation import one_of, whole_number
from commutant.writing.languages import LANGUAGES, Latex
from commutant.writing.operators import typed_operator

if TYPE_CHECKING:
    from commutant.api.factors import Factorization

T = TypeVar("T")


def _unless_pseudo(method: Callable[[Operator, Any], T]) -> Callable[[Operator, Any], T]:
    """With a `PseudoOperator` as the other operand, that kind does the work."""

    @wraps(method)
    def either(self: Operator, other: Any) -> Any:
        if isinstance(other, PseudoOperator):
            return getattr(other._operand(self), method.__name__)(other)
        return method(self, other)

    return either


class Operator:
    """An ordinary differential operator Σ aₖ·Dᵏ, with exact coefficients.

    It has `+`, `-`, `*` for composition, `**`, `==`, and `divmod` for division on the right. The
    other operand may be an operator, text, a number or a SymPy expression. A fractional or
    negative power is a `PseudoOperator`.

    Args:
        source: Text in any dialect; the coefficients, order 0 first; or SymPy's polynomial in a
            symbol D, linear equation or holonomic operator. Results come back in its symbols.
        field: The equation of a generator of your own, such as "eta'^2 = eta^3 + 1".
        where: The equation of an algebraic constant, such as "c^2 = 2", or a list of them.
        variable: The name of the independent variable, if the source does not show it.
        coefficients_left: Read 6*D/x^2 as (6/x^2)*D, which is how algebra systems print it.

    >>> D = Operator("D")
    >>> (D - "1/x") * (D + "1/x")
    Operator('D^2 - 2/x^2')
    """

    # An operator is made from its value, or from its text in a result. The other comes on demand.
    _variable: str
    _symbols: Symbols
    _notes: tuple[str, ...] = ()

    def __init__(
        self,
        source: Source,
        *,
        field: str | None = None,
        where: Where = None,
        variable: str | None = None,
        coefficients_left: bool = False,
    ) -> None:
        notation = Notation(field, where, variable, coefficients_left)
        given = input_of(source, notation, jets=limits.ORDER)
        self._value, self._notes = given.operator, given.notes
        self._variable, self._symbols = given.field.variable, given.field.symbols
        for note in () if isinstance(source, Operator) else given.notes:
            warn_of_reading(note)

    @classmethod
    def _of(cls, value: ring.Operator) -> Operator:
        operator, field = cls.__new__(cls), field_of(value.symbol)
        operator._value = value
        operator._variable, operator._symbols = field.variable, field.symbols
        return operator

    @classmethod
    def _stored(cls, text: OperatorText, variable: str, symbols: Symbols) -> Operator:
        """The operator with this text in x, which the user sees in the variable."""
        operator = cls.__new__(cls)
        operator._text, operator._variable, operator._symbols = text, variable, symbols
        return operator

    @cached_property
    def _value(self) -> ring.Operator:
        trees = [parse_once(text) for text in self._text.coefficients]
        field = DifferentialField(
            trees, self._text.definitions, variable=self.variable, symbols=self._symbols, jets=1
        )
        field.require_zero_test()
        return field.operator(trees)

    @cached_property
    def _text(self) -> OperatorText:
        return OperatorText.of(self._value)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process gets the text."""
        stored = (self._text, self.variable, dict(self._symbols))
        return Operator._stored, stored, {"_notes": self._notes}

    # What it is

    @property
    def variable(self) -> str:
        """The name of the independent variable."""
        return self._variable

    @property
    def order(self) -> int:
        """The order; −1 for the zero operator."""
        if "_value" in vars(self):
            return self._value.order
        return -1 if self._text.coefficients == ("0",) else self._text.order

    def exponents(self) -> dict[Any, list[Any] | None]:
        """The exponents of the normal form at each pole; None where it is irregular.

        A pole is the value of the variable there, or else an equation.

        >>> Operator("D^2 - 6/x^2 - 2/(x - 1)^2 + 1/(x + 1)^3").exponents()
        {0: [-2, 3], -1: None, 1: [-1, 2]}
        """
        from commutant.symbolic.expressions import place_to_sympy, roots_to_sympy

        require_normal_form(self._text)
        found: dict[Any, list[Any] | None] = {}
        for pole in (exchanged(pole, self.variable) for pole in poles(self._text)):
            place = place_to_sympy(pole.function, pole.value, self.variable, self._sympy_names)
            while place in found:  # Another sheet over the same place.
                place = (*place[:1], place[1] + 1) if isinstance(place, tuple) else (place, 2)
            roots = roots_to_sympy(pole.exponents, pole.equations, pole.unknown, self._sympy_names)
            found[place] = roots if pole.is_regular else None
        return found

    # Arithmetic

    @_unless_pseudo
    def __add__(self, other: Any) -> Operator:
        return Operator._of(arithmetic.add(*self._beside(other, 0)))

    __radd__ = __add__

    @_unless_pseudo
    def __sub__(self, other: Any) -> Operator:
        return Operator._of(arithmetic.sub(*self._beside(other, 0)))

    def __rsub__(self, other: Any) -> Operator:
        return Operator._of(arithmetic.sub(*self._beside(other, 0)[::-1]))

    def __neg__(self) -> Operator:
        return Operator._of(ring.Operator(-self._value.symbol))

    @_unless_pseudo
    def __mul__(self, other: Any) -> Operator:
        return Operator._of(arithmetic.mul(*self._beside(other)))

    def __rmul__(self, other: Any) -> Operator:
        ours, theirs = self._beside(other)
        return Operator._of(theirs * ours)

    def __pow__(self, exponent: Any) -> Any:
        """An operator for a whole number from 0 up; a `PseudoOperator` for any other rational."""
        if is_fraction(exponent) and (exponent < 0 or not isinstance(exponent, Integral)):
            return PseudoOperator._power(self, as_fraction(exponent))
        count = whole_number("the exponent", exponent, 0, limits.EXPONENT // max(self.order, 1))
        if count > 3:
            require_few_orders(count * self.order, [self._value.symbol])
        return Operator._of(self._with_derivatives(count * self.order) ** count)

    @_unless_pseudo
    def __truediv__(self, other: Any) -> Operator:
        """The composition with the inverse of a function, as in D/x."""
        return Operator._of(_quotient(*self._beside(other)))

    def __rtruediv__(self, other: Any) -> Operator:
        return Operator._of(_quotient(*self._beside(other)[::-1]))

    def __divmod__(self, other: Any) -> tuple[Operator, Operator]:
        """Q and R with self = Q·other + R, where R has a lower order than other."""
        ours, theirs = self._beside(other)
        quotient, rest = division.right_divide(ours, _non_zero(theirs))
        return Operator._of(quotient), Operator._of(rest)

    def __floordiv__(self, other: Any) -> Operator:
        return self.__divmod__(other)[0]

    def __mod__(self, other: Any) -> Operator:
        return self.__divmod__(other)[1]

    @_unless_pseudo
    def commutator(self, other: Any) -> Operator:
        """self·other − other·self.

        >>> Operator("D").commutator("cosh(x)")
        Operator('sinh(x)')
        """
        return Operator._of(ring.Operator.commutator(*self._beside(other)))

    def gcrd(self, other: Any) -> Operator:
        """The monic greatest common right divisor of this and the other operator.

        >>> Operator("D^2").gcrd("x*D^2 + x*D - 1")
        Operator('D - 1/x')
        """
        return Operator._of(division.gcrd(*self._beside(other, 2)))

    def lclm(self, other: Any) -> Operator:
        """The monic least common left multiple of this and the other operator.

        >>> Operator("D").lclm("D - 1/x")
        Operator('D^2')
        """
        return Operator._of(division.lclm(*self._beside(other, 2)))

    def adjoint(self) -> Operator:
        """The formal adjoint, Σ (−D)ᵏ·aₖ.

        >>> Operator("x*D").adjoint()
        Operator('-x*D - 1')
        """
        return Operator._of(division.adjoint(self._with_derivatives(self.order)))

    def factor(self, **options: Unpack[Execution]) -> Factorization:
        """The operator as a product. The `options` are `cache` and `timeout`, as for `run`.

        Returns:
            Its `factors`, from the left, and `complete`: whether each is proved irreducible. Over
            the rational functions that is decided up to order 3.

        >>> found = Operator("D^2 - x^2 - 1").factor(cache=False)
        >>> found.factors, found.complete
        ([Operator('D + x'), Operator('D - x')], True)
        """
        from commutant.api.factors import factor

        return factor(self, **options)

    def eigenring(self, **options: Unpack[Execution]) -> list[Operator]:
        """A basis of the R of lower order that map solutions to solutions. The first is 1.

        The coefficients lie in the operator's field, which must have one variable. The `options`
        are `cache` and `timeout`, as for `run`.

        >>> Operator("D^2 - 2/x^2 - 1").eigenring(cache=False)
        [Operator('1'), Operator('(1 - 1/x^2)*D - 1/x^3')]
        """
        found = self._solved("the eigenring", factors.of_eigenring, options)
        texts = (replace(self._text, coefficients=tuple(r)) for r in found)
        return [Operator._stored(text, self.variable, self._symbols) for text in texts]

    def rational_solutions(self, **options: Unpack[Execution]) -> list[Any]:
        """A basis of the solutions that lie in the operator's field, as SymPy expressions.

        The field must have one variable. The `options` are `cache` and `timeout`, as for `run`.

        >>> Operator("D^2 - 2/x^2").rational_solutions(cache=False)
        [1/x, x**2]
        """
        found = self._solved("the solutions", factors.of_solutions, options)
        return [symbolic(text, self._sympy_names) for text in self._shown(found)]

    def _solved(self, label: str, stage: Callable[[OperatorText], T], options: Execution) -> T:
        require_explicit(self._text, self.variable)
        task = Task("centralizer", label, stage, (self._text,), checks_input=True)
        found: T = options_from(options, Execution).limited(partial(execute_one, task))
        return found

    def darboux(self, *seeds: Any) -> tuple[Operator, Operator]:
        """The Darboux transformation by some `seeds`, as text or SymPy.

        The operator must map their span into itself, as it does if they are eigenfunctions. Only
        the logarithmic derivative of a seed must lie in a field, so exp(−x²/2) will do.

        Returns:
            The new operator L̃, and the monic W that kills the seeds. L̃·W = W·L has been checked.

        >>> Operator("-D^2 + x^2").darboux("exp(-x^2/2)")
        (Operator('-D^2 + x^2 + 2'), Operator('D + x'))
        """
        require_seeds(self.order, len(seeds))
        own, read = Input(self._value), list(map(self._seed, seeds))
        fields = [own.field, *(p.field for seed in read for p in (seed.amplitude, seed.rate))]
        with as_read([seed.reading for seed in read], self.variable):
            found = integrable.darboux(*integrable.seed_texts(own, read))
        symbols = shared_symbols(field.symbols for field in fields)
        new, W = (OperatorText(c, found.definitions) for c in (found.operator, found.W))
        return Operator._stored(new, self.variable, symbols), Operator._stored(
            W, self.variable, symbols
        )

    def _seed(self, seed: Any) -> Seed:
        if not isinstance(seed, Operator):
            read = seed_beside(seed, self._roles)
            _noted(read.rate)
            return read
        if seed.order != 0:
            raise InputError(f"the seed {name_of_seed(seed)[:80]} must be a non-zero function")
        self._beside(seed, 0)  # They must agree on the variable and the field.
        return Seed(str(seed), str(seed), Input(seed._value), Input((seed * 0)._value))

    def subs(self, values: Mapping[Any, Any]) -> Operator:
        """The operator with `values`: constants for names, and functions for an undefined u(x).

        They are put in all at once, and are read as the operands of `+` are.

        >>> Operator("D^2 + a*u(x)").subs({"a": -2, "u(x)": "1/x^2"})
        Operator('D^2 - 2/x^2')
        """
        if not isinstance(values, Mapping):
            raise InputError('subs takes a dictionary, such as {"a": 2}')
        # A value may give a function other arguments than it has here.
        roles = self._roles._replace(functions=tuple((f, ("x",)) for f, _ in self._roles.functions))
        read = partial(self._operand, roles=roles)
        found = substituted(self._text, values, read, self.variable, self._symbols)
        return Operator._of(found.operator)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, PseudoOperator):
            return other == self
        try:
            return not self - other
        except InputError:
            return False

    def __hash__(self) -> int:
        return hash(self.order)

    def __bool__(self) -> bool:
        return self.order >= 0

    def _with_derivatives(self, count: int) -> ring.Operator:
        """The value, in a field that has so many derivatives of its undefined functions."""
        return ring.Operator(*together([self._value.symbol], count))

    def _beside(
        self, other: Any, depth: int = 1, constants: tuple[str, ...] = ()
    ) -> tuple[ring.Operator, ring.Operator]:
        """This and the other operand, over the join of their fields and some more `constants`.

        For each unit of their two orders, coefficients can be differentiated `depth` times: a
        product needs 1, and no remainder in Euclid's algorithm needs more than 2.
        """
        ours, theirs = self._value, self._operand(other)
        derivatives = depth * (max(ours.order, 0) + max(theirs.order, 0) + 2)
        first, second = together([ours.symbol, theirs.symbol], derivatives, constants)
        if first is ours.symbol and second is theirs.symbol:
            return ours, theirs  # They remember their derivatives.
        return ring.Operator(first), ring.Operator(second)

    def _operand(self, other: Any, roles: Beside | None = None) -> ring.Operator:
        if isinstance(other, Operator):
            return other._value
        if type(other) is int:
            return ring.Operator(self._value.field(other))
        read = _read_beside if isinstance(other, Hashable) else read_beside
        return _noted(read(other, roles or self._roles))

    @cached_property
    def _roles(self) -> Beside:
        return Beside.of(Input(self._value))._replace(variable=self.variable)

    # In SymPy

    @cached_property
    def coefficients(self) -> list[Any]:
        """SymPy expressions, order 0 first. In them ℘ and sn are undefined; see `explicit`."""
        return self._in_sympy(self._sympy_names)

    def explicit(self) -> list[Any]:
        """The coefficients, order 0 first, in functions that know their derivatives and values.

        ℘ carries its invariants. SymPy can differentiate, evaluate, `lambdify` and print them, and
        they are accepted back as input.

        >>> u = Operator("D^2 - 2*wp(x, 4, 0)").explicit()[0]
        >>> u.diff("x", 2).expand(), u.subs("x", 0.5).evalf(6)
        (4 - 12*wp(x, 4, 0)**2, -8.10042)
        """
        from commutant.symbolic.expressions import explicit_functions

        functions = explicit_functions(self._text.definitions, self.variable, self._sympy_names)
        return self._in_sympy({**self._sympy_names, **functions})

    def to_sympy(self) -> Any:
        """Σ aₖ·D**k, with a symbol D that is understood to stand on the right.

        >>> Operator("D*x").to_sympy()
        D*x + 1
        """
        from commutant.symbolic.expressions import to_sympy

        return sum(c * to_sympy("D", {}) ** k for k, c in enumerate(self.coefficients))

    def apply(self, function: Any) -> Any:
        """The operator applied to a `function`, which is a SymPy expression in the variable.

        >>> from sympy.abc import x
        >>> Operator("D^2 - 2/x^2").apply(x**3)
        4*x
        """
        from commutant.symbolic.expressions import apply_operator

        text, symbols = self._text, self._sympy_names
        return apply_operator(text.coefficients, text.definitions, function, self.variable, symbols)

    __call__ = apply

    @cached_property
    def _sympy_names(self) -> Symbols:
        from commutant.symbolic.expressions import with_numbers

        return with_numbers(self._symbols, self._text.coefficients, self._text.definitions.numbers)

    def _in_sympy(self, symbols: Symbols) -> list[Any]:
        from commutant.symbolic.expressions import to_sympy

        return [to_sympy(text, symbols) for text in self._shown(self._text.coefficients)]

    # As text

    def format(self, language: str = "text") -> str:
        """The operator in a `language`: text, latex, maple, sage or mathematica.

        >>> Operator("D^2 + sech(x)").format("maple")
        'Dx^2 + sech(x)'
        """
        if one_of("format", language, ("text", *LANGUAGES)) == "text":
            return str(self)
        definitions = self._text.definitions
        coefficients = self._shown(self._text.coefficients)
        invariants = self._shown(definitions.invariants or ())
        return operator_program(
            coefficients, invariants, definitions.numbers, self.variable, language
        )

    def _shown(self, texts: Iterable[str]) -> list[str]:
        return [exchange(text, self.variable) for text in texts]

    def __str__(self) -> str:
        """Text that reads back as the same operator, given what `repr` adds to it."""
        invariants = self._shown(self._text.definitions.invariants or ())
        return typed_operator(self._shown(self._text.coefficients), invariants, self.variable)

    def __repr__(self) -> str:
        definitions = self._text.definitions
        where = equations_of(definitions, self.variable)
        # With functions of constants alone, the variable would be guessed from those.
        nodes = [node for text in self._text.coefficients for node in parse_once(text).walk()]
        has_calls = any(node.kind == "call" and node.value != "sqrt" for node in nodes)
        is_plain = self.variable == "x" and (any(n.is_name("x") for n in nodes) or not has_calls)
        options = {
            "field": exchange(definitions.extension or "", self.variable),
            "where": where[0] if len(where) == 1 else where,
            "variable": None if is_plain else self.variable,
        }
        keywords = "".join(f", {key}={value!r}" for key, value in options.items() if value)
        # Alone, the derivative of a function would be an equation for it.
        is_listed = self.order == 0 and any(node.is_call("diff") for node in nodes)
        return f"Operator({[str(self)] if is_listed else str(self)!r}{keywords})"

    def _latex(self, _printer: object) -> str:
        """For sympy.latex."""
        return self.format("latex")

    def _repr_latex_(self) -> str:
        tower = self._shown(polynomial for _, polynomial in self._text.definitions.tower)
        where = "".join(rf",\quad {Latex().formula(polynomial)} = 0" for polynomial in tower)
        return f"${self.format('latex')}{where}$"


Source = str | Sequence[Any] | Operator | Any
"""Text, coefficients, an operator, or SymPy's expression, equation or holonomic operator."""


def input_of(source: Source, notation: Notation, *, ansatz: bool = False, jets: int = 0) -> Input:
    """An `Operator` brings its own field, constants and variable."""
    source = source._as_operator() if hasattr(source, "_as_operator") else source
    if not isinstance(source, Operator):
        return read_operator(source, notation, ansatz=ansatz, jets=jets)
    if notation.variable is not None and checked(notation.variable) != source.variable:
        raise InputError(f"the operator is in {source.variable}, not in {notation.variable}")
    given = Input(source._value, source._notes)
    return read_again(given, notation.where, ansatz, jets) if ansatz or notation.where else given


_read_beside = lru_cache(maxsize=256, typed=True)(read_beside)


def _noted(given: Input) -> ring.Operator:
    for note in given.notes:
        warn_of_reading(note)
    return given.operator


def _quotient(operator: ring.Operator, function: ring.Operator) -> ring.Operator:
    if function.order > 0:
        raise InputError("an operator has no inverse; divmod divides with a remainder")
    return operator * ring.Operator(1 / _non_zero(function).symbol)


def _non_zero(divisor: ring.Operator) -> ring.Operator:
    if not divisor:
        raise InputError("this divides by zero")
    return divisor


def constant(value: Any, variable: str) -> Operator:
    """A number or a constant expression, as an operator of order 0."""
    source = value if isinstance(value, str | Operator) else [value]
    found = Operator._of(input_of(source, Notation(variable=variable), jets=limits.ORDER).operator)
    if found.order > 0:
        raise InputError("a value cannot have D in it")
    definitions = replace(found._text.definitions, numbers=())
    if not found._value.symbol.is_constant() or definitions != Definitions():
        raise InputError(f"{str(value)[:40]} is not a plain constant")
    return found
