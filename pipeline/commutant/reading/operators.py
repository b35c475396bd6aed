"""A typed operator or ansatz in canonical text, so that its spelling changes nothing."""

import contextlib
from dataclasses import dataclass, field, replace

from commutant.algebra.normal_form import root_up_to_constant
from commutant.algebra.operators import Operator
from commutant.algebra.polynomials import irreducible_factors, variables
from commutant.algebra.systems import collect
from commutant.coefficients.budget import Budget
from commutant.coefficients.extension import extension_of
from commutant.coefficients.scope import Scope
from commutant.coefficients.setting import Setting
from commutant.errors import InputError
from commutant.formulas.names import ELEMENTARY
from commutant.formulas.parser import parse
from commutant.formulas.text import equation_texts
from commutant.reading.typed import typed_operator, typed_relation
from commutant.reading.variable import checked
from commutant.reading.where import Where, read_where


@dataclass(frozen=True)
class OperatorText:
    """Coefficients, order 0 first, and what the names in them mean."""

    coefficients: tuple[str, ...]
    setting: Setting
    undefined: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    """Where an ansatz, as it was typed, divides by zero although its coefficients do not."""

    @classmethod
    def of(cls, operator: Operator, scope: Scope) -> "OperatorText":
        return cls(tuple(scope.texts(operator)), scope.setting())

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def read(self, *, ansatz: bool = False) -> tuple[Operator, Scope]:
        return self._read(ansatz, self.finer(ansatz=ansatz))

    def constants(self) -> tuple[str, ...]:
        """The names that are general constants."""
        return tuple(Scope(map(parse, self.coefficients), self.setting).constants)

    def finer(self, *, ansatz: bool = False) -> int:
        """What the arguments must be divided by for the leading coefficient to have its root.

        exp(2x) is the square of exp(x), and 1 + cos(x) is twice that of cos(x/2).
        """
        leading = parse(self.coefficients[-1])
        if self.order < 2 or not any(node.value in ELEMENTARY for node in leading.walk()):
            return 1
        for divisor in (d for d in range(1, self.order + 1) if self.order % d == 0):
            with contextlib.suppress(InputError):
                root_up_to_constant(self._read(ansatz, divisor)[0].leading_coefficient, self.order)
                return divisor
        return 1

    def _read(self, ansatz: bool, finer: int) -> tuple[Operator, Scope]:
        trees = [parse(text) for text in self.coefficients]
        equations = [parse(text) for place in self.undefined for text in place]
        scope = Scope([*trees, *equations], self.setting, ansatz=ansatz, finer=finer)
        return scope.operator(trees), scope


@dataclass(frozen=True)
class Spelling:
    """The options that say how a text is read."""

    field: str | None = None
    where: Where = None
    variable: str | None = None
    coefficients_left: bool = False


@dataclass(frozen=True)
class Reading:
    """An operator in x, the user's own name for x, and the notes on doubtful spellings."""

    text: OperatorText
    variable: str = "x"
    notes: tuple[str, ...] = ()


def read_operator(source: str, spelling: Spelling, *, ansatz: bool = False) -> Reading:
    """The canonical text of what a user typed.

    >>> read_operator("(∂ − 1/x)(∂ + 1/x)", Spelling()).text.coefficients
    ('-2/x**2', '0', '1')
    """
    field, variable = spelling.field, spelling.variable
    if variable is not None:
        variable = checked(variable)
    generator = extension_of(typed_relation(field, variable)).name if field else None
    typed = typed_operator(
        source, generator, variable, coefficients_left=spelling.coefficients_left
    )
    extension = extension_of(typed_relation(field, typed.variable)) if field else None
    setting = Setting(where=read_where(spelling.where, typed.variable))
    scope = Scope([typed.tree], setting, typed=True, ansatz=ansatz, extension=extension)
    operator = Operator(scope.element(typed.tree))
    text = OperatorText.of(operator, scope)
    if ansatz:
        text = replace(text, undefined=_cancelled(operator, scope, text))
    return Reading(text, typed.variable, typed.notes)


def _cancelled(operator: Operator, scope: Scope, text: OperatorText) -> tuple[tuple[str, ...], ...]:
    """The equations of each place where a divisor vanishes that has cancelled."""
    assert isinstance(scope.arithmetic, Budget), "the text is typed"
    divisors = {str(d.numerator): d.numerator for d in scope.arithmetic.divisors}
    factors = (factor for divisor in divisors.values() for factor in irreducible_factors(divisor))
    places = set()
    gone = set(scope.constants) - set(text.read(ansatz=True)[1].constants) if divisors else set()
    for factor in factors:
        equations = list(collect(factor, scope.field).values())
        names = {scope.field.constants[index] for index in variables(*equations)}
        has_cancelled = not (operator.symbol.denominator % factor).is_zero()
        is_possible = all(not e.is_constant() for e in equations) and names - set(scope.numbers)
        if has_cancelled and is_possible and names.isdisjoint(gone):
            places.add(tuple(sorted(set(equation_texts(equations)))))
    return tuple(sorted(places))


def require_normal_form(operator: Operator) -> None:
    """Refuse an operator that the theory does not cover."""
    if operator.order < 1:
        raise InputError("the operator has no D in it; its order must be at least 2")
    if operator.order == 1:
        raise InputError("the order must be at least 2: at order 1 the centralizer is always C[L]")
    root_up_to_constant(operator.leading_coefficient, operator.order)
