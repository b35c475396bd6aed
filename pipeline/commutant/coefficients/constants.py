"""What equations in a family's generators say about the constants that were typed.

A family is solved with exp(c), ℘(c) or √a as further unknowns. The true constants are only the
graph of those functions. Where equations tie the arguments, the values obey further ones: those of
the field of the functions at the tied arguments, which has an exact zero test.
"""

import contextlib
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from flint import ctx

from commutant.coefficients.ansatz import Ansatz
from commutant.coefficients.field import DifferentialField
from commutant.errors import InputError
from commutant.fields.field import Element
from commutant.fields.linear import first_dependency
from commutant.formulas.definitions import Algebraic, Definitions, written_out
from commutant.formulas.functions import Kind
from commutant.formulas.generators import Generator
from commutant.formulas.names import replaced
from commutant.formulas.numerical import ball_of
from commutant.formulas.parser import names_in, parse_once
from commutant.formulas.text import polynomial_text
from commutant.polynomials.ideals import follows, groebner_basis, lexicographic_basis, remainder
from commutant.polynomials.rings import (
    Polynomial,
    coefficients_in,
    irreducible_factors,
    moved,
    polynomial_ring,
    variables,
)

Equations = Sequence[Polynomial]


class _Locus(NamedTuple):
    """A general point of what some `equations` ask of the typed constants alone."""

    equations: list[Polynomial]
    values: dict[str, str]
    where: tuple[Algebraic, ...]


class TypedConstants:
    """The `conditions` that the methods take are those of an irreducible set of constants.

    >>> from commutant.reading.inputs import Notation, read_operator
    >>> ansatz = Ansatz(read_operator("D^2 + c*x + exp(c)", Notation(), ansatz=True).text)
    >>> c, w1 = ansatz.ring.gens()
    >>> constants = TypedConstants(ansatz)
    >>> constants.implied([c]), constants.implied([c - 1, w1 - 3]), constants.implied([w1 - 3])
    ([w1 - 1], [1], [])
    """

    def __init__(self, ansatz: Ansatz) -> None:
        self._ansatz, self._ring = ansatz, ansatz.ring
        definitions = ansatz.text.definitions
        short = reversed(definitions.abbreviated.items())
        self._generators = {name: _on_its_curve(g) for name, g in short if name in ansatz.constants}
        self._meanings = {name: generator.text for name, generator in self._generators.items()}
        has_pi = ansatz.field.has_pi or definitions.numbers
        self._pi = ("pi",) * bool(has_pi and "pi" in ansatz.constants)
        self._numbers = {*ansatz.numbers, *self._pi, "I"}
        self._numbers |= {n for n in self._generators if self._arguments(n, 3) <= self._numbers}
        inside = set().union(*(self._arguments(name, 3) for name in self._generators))
        self.parameters = [name for name in ansatz.parameters if name not in inside]
        """In a file of an earlier release, an argument can be among those of the ansatz."""
        others = {*self._numbers, *self._generators, *self.parameters}
        self._typed = [name for name in self._ring.names() if name not in others]

    @property
    def are_free(self) -> bool:
        """Whether every zero of the family's own relations is a choice of the typed constants."""
        return not (self._generators or self._pi)

    def implied(self, conditions: Equations) -> list[Polynomial]:
        """Equations that hold wherever the typed constants satisfy these. They are [1] if none do.

        Where the field of the functions has no zero test, some can be missed.
        """
        impossible, stated = [self._ring.constant(1)], self._stated(conditions)
        if self.are_free or not stated:
            return []
        if self._is_unattained(stated):
            return impossible
        if found := self._at_degenerate_modulus(stated):
            return found
        if not self._ties_arguments(stated) or (locus := self._locus(stated)) is None:
            return []
        if not all(self._has_value(generator, locus) for generator in self._generators.values()):
            return impossible
        found = self._all_relations(locus)
        return impossible if self._is_false_of_numbers([*stated, *found], locus) else found

    def are_attained(self, conditions: Equations) -> bool:
        """Whether typed constants are known to satisfy these, which hold their `implied` ones.

        Exponentials and elliptic functions take every value that they can have. So any equations
        in them can be met, if their arguments can be chosen freely and stand nowhere else.
        """
        stated, values = self._stated(conditions), dict[str, str]()
        bound = set[str]()
        if self._ties_arguments(stated):
            if (locus := self._locus(stated)) is None:
                return False
            known = [*locus.equations, *self.implied(stated), *self._ansatz.space]
            for equation in reversed(list(stated)):
                others = [other for other in stated if other is not equation]
                stated = others if follows(equation, [*others, *known]) else stated
            values, bound = locus.values, set(dict(locus.where))
        used = self._names(stated)
        if any(self._names([p]) <= self._numbers for p in stated):
            return False
        moving = [g for name, g in self._generators.items() if name in used - self._numbers]
        if any(g.kind is Kind.ROOT or g.names() & self._generators.keys() for g in moving):
            return False
        arguments = [text for _, text in {(g.kind, replaced(g.argument, values)) for g in moving}]
        curves = names_in(*(text for generator in moving for text in generator.arguments[1:]))
        free = names_in(*arguments) - used - curves - bound - self._numbers
        return _are_independent(arguments, free)

    def possible_parts(self, conditions: Equations) -> list[list[Polynomial]]:
        """Gröbner bases whose zeros hold the true ones. These equations may be any at all.

        With no solver, sets are split only where an equation factors.
        """
        basis = groebner_basis([*conditions, *self._ansatz.space])
        if basis is None or any(equation.is_constant() for equation in basis):
            return [list(conditions)] if basis is None else []
        for equation in self._stated([*basis, *(self._triangular(basis) or ())]):
            factors = irreducible_factors(equation)
            if all(remainder(factor, basis) for factor in factors):
                return [part for f in factors for part in self.possible_parts([*basis, f])]
        new = [equation for equation in self.implied(basis) if remainder(equation, basis)]
        return self.possible_parts([*basis, *new]) if new else [basis]

    # The names

    def _stated(self, conditions: Equations) -> list[Polynomial]:
        return [equation for equation in conditions if not self._ansatz.is_implied(equation)]

    def _names(self, equations: Equations) -> set[str]:
        return {self._ring.name(index) for index in variables(*equations)}

    def _arguments(self, name: str, count: int = 1) -> set[str]:
        """The names in so many arguments of a generator, with the abbreviations written out."""
        texts = self._generators[name].arguments[:count]
        return names_in(*(written_out(text, self._meanings) for text in texts))

    def _ties_arguments(self, stated: Equations) -> bool:
        """Whether they ask something of an argument, or of a function of a number."""
        used = self._names(stated)
        roots = (n for n, g in self._generators.items() if n in used and g.kind is Kind.ROOT)
        used = used.union(*(self._arguments(n) | self._generators[n].names() for n in roots))
        free = {name: self._arguments(name) - self._numbers for name in self._generators}
        is_tied = any(names & used if names else name in used for name, names in free.items())
        return is_tied or not used.isdisjoint(self._pi)

    # The typed constants

    def _triangular(self, equations: Equations) -> list[Polynomial] | None:
        return lexicographic_basis([*equations, *self._ansatz.space], self._order(self._numbers))

    def _locus(self, stated: Equations) -> _Locus | None:
        """None if the elimination is too large."""
        order = self._order(self._numbers)
        if (basis := self._triangular(stated)) is None:
            return None
        own = [p for p in basis if self._names([p]) <= {*self._typed, *self._numbers}]
        values, where = dict[str, str](), dict[str, str]()
        for equation in own:
            name = min(self._names([equation]), key=order.index, default="")
            is_named = name in self._typed or (name in self._ansatz.numbers and name in self._where)
            if not is_named or name in values or name in where:
                continue
            constant, *higher = coefficients_in(equation, self._ring.variable_to_index(name))
            if higher[1:]:
                where[name] = self._true(polynomial_text(equation), values)
            else:
                quotient = f"-({polynomial_text(constant)})/({polynomial_text(higher[0])})"
                values[name] = f"({self._true(quotient, values)})"
        return _Locus(own, values, tuple(where.items()))

    @cached_property
    def _where(self) -> dict[str, str]:
        return dict(self._ansatz.text.definitions.where)

    def _order(self, last: set[str]) -> list[str]:
        """The parameters, the generators, the typed constants, and then these."""
        ansatz = self._ansatz
        names = [*self.parameters, *self._generators, *self._typed, *self._pi, *ansatz.numbers]
        return sorted(names, key=last.__contains__)

    def _true(self, formula: str, values: dict[str, str]) -> str:
        return replaced(written_out(formula, self._meanings), values)

    def _field(self, texts: Iterable[str], locus: _Locus) -> DifferentialField | None:
        """None if it has no zero test."""
        definitions = Definitions(where=locus.where, numbers=self._pi)
        with contextlib.suppress(InputError):
            field = DifferentialField(map(parse_once, texts), definitions)
            field.require_zero_test()
            return field
        return None

    def _has_value(self, generator: Generator, locus: _Locus) -> bool:
        """False if its argument divides by zero, or is the pole of ℘."""
        text = self._true(generator.argument, locus.values)
        if (field := self._field([text], locus)) is None:
            return True
        try:
            argument = field.element(parse_once(text))
        except InputError:
            return False
        return bool(argument) or generator.kind is not Kind.WEIERSTRASS

    # The values of the functions

    def _is_unattained(self, stated: Equations) -> bool:
        """No exponential is 0, and ℘ never reaches the singular point of a singular cubic."""
        basis, field = groebner_basis([*stated, *self._ansatz.space]) or [], self._ansatz.field
        for name, generator in self._generators.items():
            place = [self._ansatz.polynomial(name)]
            if generator.kind is Kind.WEIERSTRASS and generator.order:
                (value,) = (n for n, g in self._generators.items() if g == _value_of(generator))
                place.append(
                    self._ansatz.in_ring(field.relations[field.index(name)].derivative(value))
                )
            elif not generator.is_never_zero:
                continue
            if not any(remainder(equation, basis) for equation in place):
                return True
        return False

    def _at_degenerate_modulus(self, stated: Equations) -> list[Polynomial]:
        """At k = 0, dn is 1. At k² = 1 it is cn, and is never 0."""
        ansatz, found = self._ansatz, list[Polynomial]()
        basis = groebner_basis([*stated, *ansatz.space]) or []
        for name, generator in self._generators.items():
            if generator.function == "dn" and generator.scale is None:
                point = {
                    g.function: n
                    for n, g in self._generators.items()
                    if g.arguments == generator.arguments
                }
                dn, cn = map(ansatz.polynomial, (name, point["cn"]))
                relation = ansatz.in_ring(ansatz.field.relations[ansatz.field.index(name)])
                m = relation.derivative(point["sn"]).derivative(point["sn"]) / 2
                found += [dn - 1] * (not remainder(m, basis))
                if not remainder(m - 1, basis):
                    found += [dn - cn] if remainder(dn, basis) else [dn**0]
        return found

    def _all_relations(self, locus: _Locus) -> list[Polynomial]:
        """Among all the generators; or, if their field has no zero test, within each kind."""
        if (found := self._relations(list(self._generators), locus)) is not None:
            return found
        kinds = ([n for n, g in self._generators.items() if g.kind is kind] for kind in Kind)
        return [equation for names in kinds for equation in self._relations(names, locus) or ()]

    def _relations(self, names: Sequence[str], locus: _Locus) -> list[Polynomial] | None:
        """Write each generator in the field of their true values, and eliminate that field."""
        texts = [self._true(name, locus.values) for name in names]
        if not texts or (field := self._field(texts, locus)) is None:
            return None
        try:
            values = [field.element(parse_once(text)) for text in texts]
        except InputError:  # Such as a root whose branch is not known.
            return None
        own = [name for name in field.constants if name not in self._ring.names()]
        ring = polynomial_ring([*own, *self._ring.names()])
        places = {field.index(name): ring.variable_to_index(name) for name in field.constants}
        equations = [moved(relation, ring, places) for relation in field.relations.values()]
        for name, value in zip(names, values, strict=True):
            top, bottom = (moved(p, ring, places) for p in (value.numerator, value.denominator))
            equations.append(bottom * ring.gen(ring.variable_to_index(name)) - top)
        basis = lexicographic_basis(equations, [*own, *self._order(self._numbers)]) or []
        kept = (p for p in basis if all(index >= len(own) for index in variables(p)))
        return self._stated([self._ansatz.in_ring(p) for p in kept])

    def _is_false_of_numbers(self, equations: Equations, locus: _Locus) -> bool:
        """Whether they imply a false equation between numbers, such as exp(1) = 3."""
        algebraic = set[str]()
        for name, polynomial in locus.where:
            algebraic |= (
                {name} if names_in(polynomial) <= {name, *algebraic, *self._numbers} else set()
            )
        known = self._numbers | algebraic
        names = (*self._generators, *self._typed)
        numbers = known | {n for n in names if names_in(self._true(n, locus.values)) <= known}
        basis = lexicographic_basis([*equations, *self._ansatz.space], self._order(numbers)) or []
        claims = (polynomial_text(p) for p in self._stated(basis) if self._names([p]) <= numbers)
        return any(self._is_not_zero(self._true(text, locus.values), locus) for text in claims)

    def _is_not_zero(self, number: str, locus: _Locus) -> bool:
        """By the zero test, or by a ball that is rigorous, as those of elementary functions are."""
        if field := self._field([number], locus):
            with contextlib.suppress(InputError):
                value = field.element(parse_once(number))
                if not field.general:
                    return bool(value)
        if any(generator.kind.is_elliptic for generator in self._generators.values()):
            return False
        with ctx.workprec(256):
            ball = ball_of(number, {})
        return ball.is_finite() and not ball.contains(0)


typed_constants = lru_cache(maxsize=8)(TypedConstants)


def _on_its_curve(generator: Generator) -> Generator:
    is_plain = generator.kind is Kind.WEIERSTRASS and not generator.arguments[1:]
    return generator._replace(arguments=(generator.argument, "g2", "g3")) if is_plain else generator


def _value_of(derivative: Generator) -> Generator:
    return derivative.underived._replace(scale=None)


def _are_independent(formulas: Sequence[str], names: Iterable[str]) -> bool:
    """Whether they are independent functions of these names, by the rank of their Jacobian."""
    field = DifferentialField(map(parse_once, formulas), Definitions())
    values = [field.element(parse_once(text)) for text in formulas]

    def slope(value: Element, name: str) -> Element:
        top, bottom = value.numerator, value.denominator
        return field(top.derivative(name) * bottom - top * bottom.derivative(name))

    rows = [{j: s for j, value in enumerate(values) if (s := slope(value, name))} for name in names]
    return not values or first_dependency(rows, len(values), field) is None
