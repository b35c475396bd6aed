"""A typed operator or ansatz in canonical text, so that its spelling changes nothing."""

import dataclasses
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from commutant.coefficients.budget import Budget
from commutant.coefficients.definitions import Definitions
from commutant.coefficients.extension import extension_of
from commutant.coefficients.field import DifferentialField
from commutant.errors import InputError
from commutant.fields.roots import root_text
from commutant.formulas.names import ELEMENTARY
from commutant.formulas.parser import parse_once
from commutant.formulas.text import equation_texts
from commutant.operators.normal_form import missing_root, root_up_to_constant
from commutant.operators.ring import Operator
from commutant.operators.systems import collect
from commutant.polynomials.rings import irreducible_factors, variables
from commutant.reading.typed import typed_operator, typed_relation
from commutant.reading.variable import checked
from commutant.reading.where import Where, read_where


@dataclass(frozen=True)
class Root:
    """What gives the leading coefficient its n-th root: `finer` arguments, or else a `radical`."""

    finer: int = 1
    radical: str | None = None
    degree: int = 1
    """Of the root over the field that was typed."""


@dataclass(frozen=True)
class OperatorText:
    """Coefficients, order 0 first, and what the names in them mean."""

    coefficients: tuple[str, ...]
    definitions: Definitions
    undefined: tuple[tuple[str, ...], ...] = dataclasses.field(default=(), repr=False)
    """Where an ansatz, as it was typed, divides by zero although its coefficients do not."""

    @classmethod
    def of(cls, operator: Operator, field: DifferentialField) -> "OperatorText":
        texts, definitions = tuple(field.texts(operator)), field.canonical_definitions()
        has_curve = any("wp(" in text or "wp_prime(" in text for text in texts)
        return cls(texts, definitions if has_curve else replace(definitions, invariants=None))

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def read(
        self, *, ansatz: bool = False, root: bool = True
    ) -> tuple[Operator, DifferentialField]:
        """With `root`, the field holds the root of the leading coefficient."""
        field = self.field(root=self.root() if root else Root(), ansatz=ansatz)
        return field.operator([parse_once(text) for text in self.coefficients]), field

    def field(
        self,
        others: Iterable[str] = (),
        eigenvalues: Sequence[str] = (),
        *,
        root: Root,
        ansatz: bool = False,
    ) -> DifferentialField:
        """A field for the operator and some other formulas."""
        texts = [*self.coefficients, *(e for place in self.undefined for e in place), *others]
        trees = map(parse_once, dict.fromkeys([*texts, *filter(None, [root.radical])]))
        return DifferentialField(
            trees, self.definitions, ansatz=ansatz, eigenvalues=eigenvalues, finer=root.finer
        )

    def constants(self) -> tuple[str, ...]:
        """The names that are general constants."""
        return tuple(self.field(root=Root()).general)

    def root(self) -> Root:
        if self.order < 2 or not parse_once(self.coefficients[-1]).has("x"):
            return Root()
        return _root(self)


@lru_cache(maxsize=16)
def _root(text: OperatorText) -> Root:
    """exp(2x) is the square of exp(x), and 1 + cos(x) is twice that of cos(x/2)."""
    n, leading = text.order, parse_once(text.coefficients[-1])
    is_elementary = any(node.value in ELEMENTARY for node in leading.walk())
    choices: list[Root] = []
    for finer in (d for d in range(1, n + 1 if is_elementary else 2) if n % d == 0):
        field = text.field(root=Root(finer))
        radicand, order = missing_root(field.element(leading), n)
        degree = order if finer == 1 else choices[0].degree
        radical = root_text(field.print(radicand), order) if order > 1 else None
        choices.append(Root(finer, radical, degree))
        if radical is None:
            return choices[-1]
    return choices[0]


@dataclass(frozen=True)
class Notation:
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


def read_operator(
    source: str, notation: Notation, *, ansatz: bool = False, jets: int = 0
) -> Reading:
    """The canonical text of what a user typed.

    >>> read_operator("(∂ − 1/x)(∂ + 1/x)", Notation()).text.coefficients
    ('-2/x**2', '0', '1')
    """
    relation, variable = notation.field, notation.variable
    if variable is not None:
        variable = checked(variable)
    generator = extension_of(typed_relation(relation, variable)).name if relation else None
    typed = typed_operator(
        source, generator, variable, coefficients_left=notation.coefficients_left
    )
    extension = extension_of(typed_relation(relation, typed.variable)) if relation else None
    definitions = Definitions(where=read_where(notation.where, typed.variable))
    field = DifferentialField(
        [typed.tree], definitions, typed=True, ansatz=ansatz, extension=extension, jets=jets
    )
    operator = Operator(field.element(typed.tree))
    text = OperatorText.of(operator, field)
    if ansatz:
        text = replace(text, undefined=_cancelled(operator, field, text))
        for obstacle in text.read(ansatz=True)[1].tower.obstacles:
            raise obstacle
    return Reading(text, typed.variable, typed.notes)


def _cancelled(
    operator: Operator, field: DifferentialField, text: OperatorText
) -> tuple[tuple[str, ...], ...]:
    """The equations of each place where a divisor vanishes that has cancelled."""
    assert isinstance(field.arithmetic, Budget), "the text is typed"
    divisors = {str(d.numerator): d.numerator for d in field.arithmetic.divisors}
    factors = (factor for divisor in divisors.values() for factor in irreducible_factors(divisor))
    places = set()
    gone = (
        set(field.constant_names) - set(text.field(root=Root()).constant_names)
        if divisors
        else set()
    )
    for factor in factors:
        equations = list(collect(factor, field).values())
        names = {field.constants[index] for index in variables(*equations)}
        has_cancelled = not (operator.symbol.denominator % factor).is_zero()
        is_possible = all(not e.is_constant() for e in equations) and names - set(field.numbers)
        if has_cancelled and is_possible and names.isdisjoint(gone):
            places.add(tuple(sorted(set(equation_texts(equations)))))
    return tuple(sorted(places))


@lru_cache(maxsize=1024)
def require_normal_form(text: OperatorText) -> None:
    """Refuse an operator that the theory does not cover."""
    if text.order < 1:
        raise InputError("the operator has no D in it; its order must be at least 2")
    if text.order == 1:
        raise InputError("the order must be at least 2: at order 1 the centralizer is always C[L]")
    root_up_to_constant(text.read()[0].leading_coefficient, text.order)
