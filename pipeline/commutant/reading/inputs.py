"""What a user gives, as an operator over a field: text, coefficients or SymPy's objects."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

from flint import fmpz

from commutant.coefficients.budget import Budget
from commutant.coefficients.evaluation import compositions_in
from commutant.coefficients.extension import Extension, extension_of, read_extension
from commutant.coefficients.field import DifferentialField
from commutant.coefficients.guard import require_value
from commutant.coefficients.joins import definitions_of, field_of
from commutant.coefficients.operators import OperatorText
from commutant.errors import InputError
from commutant.formulas.definitions import Definitions
from commutant.formulas.functions import Kind
from commutant.formulas.parser import wrap
from commutant.formulas.text import equation_texts
from commutant.operators.ring import Operator
from commutant.operators.systems import collect
from commutant.polynomials.rings import irreducible_factors, variables
from commutant.reading.trees import (
    Context,
    OperatorTree,
    Parsed,
    alone,
    require_balanced,
    typed,
    typed_relation,
)
from commutant.reading.variable import checked
from commutant.reading.where import Where, equations_of, listed, read_where


@dataclass(frozen=True)
class Notation:
    """The options that say how a text is read."""

    field: str | None = None
    where: Where = None
    variable: str | None = None
    coefficients_left: bool = False

    def beside(self, source: object) -> "Notation":
        """A generator from `Operator.explicit` brings its own relation."""
        if self.field or _is_text(source):
            return self
        from commutant.reading.symbolic import own_relation

        return replace(self, field=own_relation(source))

    def context(self) -> Context:
        variable = None if self.variable is None else checked(self.variable)
        generator = extension_of(typed_relation(self.field, variable)).name if self.field else None
        return Context(generator, variable, self.coefficients_left)

    def definitions(self, variable: str) -> tuple[Definitions, Extension | None]:
        extension = extension_of(typed_relation(self.field, variable)) if self.field else None
        return Definitions(where=read_where(self.where, variable)), extension


@dataclass(frozen=True, eq=False)
class Input:
    """An operator, and the notes on what was doubtful in reading it."""

    operator: Operator
    notes: tuple[str, ...] = ()
    is_ansatz: bool = False
    source: str | None = None
    """An ansatz as it was typed, or as SymPy prints it."""

    @property
    def field(self) -> DifferentialField:
        return field_of(self.operator.symbol)

    @property
    def definitions(self) -> Definitions:
        return definitions_of(self.field, self.operator.symbol.names())

    @cached_property
    def text(self) -> OperatorText:
        """The canonical text, which no spelling changes."""
        text = OperatorText.of(self.operator)
        require_value(text.tree(), self.operator.symbol)
        if self.is_ansatz:
            text = replace(text, undefined=_cancelled(self.operator, self.field, text))
            text = _with_arguments(text)
            for obstacle in text.read(ansatz=True)[1].tower.obstacles:
                raise obstacle
        return text


def read_operator(
    source: object, notation: Notation, *, ansatz: bool = False, jets: int = 0
) -> Input:
    """The operator that a user gave. With `jets` it may have undefined functions.

    >>> read_operator("(∂ − 1/x)(∂ + 1/x)", Notation()).text.coefficients
    ('-2/x**2', '0', '1')
    """
    notation = notation.beside(source)
    found = tree_of(source, replace(notation.context(), is_ansatz=ansatz))
    given = evaluated(found, *notation.definitions(found.variable), ansatz=ansatz, jets=jets)
    if not ansatz:
        return given
    is_list = isinstance(source, list | tuple)
    text = _sum_of(list(map(str, cast(Sequence[object], source)))) if is_list else str(source)
    return replace(given, source=text)


def context_of(definitions: Definitions, variable: str) -> Context:
    generator = read_extension(definitions.extension).name if definitions.extension else None
    return Context(generator, variable)


def read_again(given: Input, where: Where, ansatz: bool, jets: int) -> Input:
    """An operator as an ansatz, or with more algebraic constants. Either takes other generators."""
    text, field = given.text, given.field
    equations = [*equations_of(text.definitions, field.variable), *listed(where)]
    tower = read_where(equations, field.variable)
    definitions = replace(text.definitions, algebraic=None, where=tower, meanings=(), arguments=())
    found = OperatorTree(text.tree(), field.variable, given.notes, field.symbols)
    return evaluated(found, definitions, ansatz=ansatz, jets=jets)


@contextmanager
def within_the_stack() -> Iterator[None]:
    """One level of brackets can be five of the tree, so Python's stack may end before our limit."""
    try:
        yield
    except RecursionError:
        raise InputError("the formula is nested too deep") from None


@within_the_stack()
def evaluated(
    found: OperatorTree,
    definitions: Definitions,
    extension: Extension | None = None,
    *,
    ansatz: bool = False,
    jets: int = 0,
) -> Input:
    """The operator of a tree, in the least field that holds it."""
    field = DifferentialField(
        [found.tree],
        replace(definitions, numbers=found.numbers or definitions.numbers),
        variable=found.variable,
        symbols=found.symbols,
        typed=True,
        ansatz=ansatz,
        extension=extension,
        jets=jets and min(jets, compositions_in(found.tree) + 1),
    )
    notes = found.notes
    for name in sorted({"e", "E"} & set(field.general)) if field.tower.has_e else ():
        if not any("Euler" in note for note in notes):
            notes += (f"{name} is read as a general constant; for Euler's number write exp(1)",)
    require_value(found.tree, symbol := field.element(found.tree))
    if extension is not None:
        require_value(extension.relation, field.zero)
    return Input(Operator(symbol), notes, ansatz)


def _is_text(source: object) -> bool:
    """Whether it can be read without SymPy."""
    if isinstance(source, list | tuple):
        return bool(source) and all(type(c) in (str, int) for c in source)
    return isinstance(source, str)


@within_the_stack()
def tree_of(source: object, context: Context) -> OperatorTree:
    return alone(parsed(source, context), context)


def text_of(source: object) -> str | None:
    """What can be read without SymPy, as one text."""
    if isinstance(source, list | tuple) and _is_text(source):
        return _sum_of(source)
    return source if isinstance(source, str) else None


def parsed(source: object, context: Context) -> Parsed:
    if (text := text_of(source)) is not None:
        return typed([(text, 1)], context)[0]
    from commutant.reading.symbolic import symbolic

    if not isinstance(source, list | tuple):
        return symbolic(source, context)
    texts = [c if isinstance(c, str) else 0 for c in source]
    others = [0 if isinstance(c, str) else c for c in source]
    if all(c == 0 for c in texts):
        return symbolic(others, context)
    # Some coefficients are text. They choose the variable, unless only the others have x.
    own = parsed(texts, context)
    has_x = any(str(symbol) == "x" for c in others for symbol in getattr(c, "free_symbols", ()))
    if own.tree.has("x") and (own.roles.variable == "x" or not has_x):
        context = replace(context, variable=own.roles.variable)
    rest = symbolic(others, context)
    own = parsed(texts, replace(context, variable=rest.roles.variable))
    rest.roles.notes += own.roles.notes
    return replace(rest, sides=[wrap("sum", own.tree, rest.tree)])


def _sum_of(coefficients: Sequence[str | int]) -> str:
    texts = [c if isinstance(c, str) else str(fmpz(c)) for c in coefficients]
    for text in texts:
        require_balanced(text)
    return " + ".join(f"({text})*D^{k}" for k, text in enumerate(texts))


def _with_arguments(text: OperatorText) -> OperatorText:
    """The c of c·x + exp(c) is no parameter, although the text has only w1 for exp(c)."""
    generators = text.definitions.abbreviated.values()
    if not generators:
        return text
    field = text.read(ansatz=True)[1]
    inside = set().union(*(generator.names() for generator in generators))
    if any(g.kind is Kind.WEIERSTRASS and not g.arguments[1:] for g in generators):
        inside |= {"g2", "g3"}
    arguments = sorted(inside & set(field.constant_names) - field.fixed)
    return replace(text, definitions=replace(text.definitions, arguments=tuple(arguments)))


def _cancelled(
    operator: Operator, field: DifferentialField, text: OperatorText
) -> tuple[tuple[str, ...], ...]:
    """The equations of each place where a divisor vanishes that has cancelled."""
    assert isinstance(field.arithmetic, Budget), "the text is typed"
    divisors = {str(d.numerator): d.numerator for d in field.arithmetic.divisors}
    factors = (factor for divisor in divisors.values() for factor in irreducible_factors(divisor))
    places = set()
    gone = (
        set(field.constant_names) - set(text.read(root=False)[1].constant_names)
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
