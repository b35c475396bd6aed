"""Operators that commute with L, by their symbols at one regular point.

Such an operator starts with a constant times (r·D)ᵐ, so it is zero if its symbol is zero at a point
where r is not. A product of two then needs no product of two functions.
"""

import itertools
import random
from collections.abc import Sequence

from commutant.fields import univariate
from commutant.fields.field import Element, Field
from commutant.fields.modular import SEED
from commutant.local.places import free_generators
from commutant.operators.ring import Derivatives, Operator, leibniz
from commutant.polynomials.rings import Polynomial


class RegularPoint:
    """Small values of the free generators, at which none of some polynomials vanishes.

    Algebraic generators keep their names in `field`.
    """

    def __init__(self, source: Field, needed: Sequence[Polynomial]) -> None:
        free, chooser = free_generators(source), random.Random(SEED)
        for size in itertools.count():
            self.values: dict[int | str, int] = {i: chooser.randint(0, size) for i in free}
            if all(source(self.at(polynomial)) for polynomial in needed):
                break
        self.field = Field(source.functions, source.constants)
        for index, relation in source.relations.items():
            self.field.impose(source.ring.name(index), self.at(relation))

    def at(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.subs(self.values) if self.values else polynomial


class Germs:
    """The first of the operators is L."""

    def __init__(self, operators: Sequence[Operator]) -> None:
        source = operators[0].field
        needed = [source.derivation_denominator, *(o.symbol.denominator for o in operators)]
        leading = operators[0].leading_coefficient
        needed += [] if leading.is_constant() else [univariate.norm(leading)]
        point = RegularPoint(source, needed)
        self.field, self._at = point.field, point.at
        # A generator that divides its own derivative, as exp does, stays 0 if it starts there.
        self._resting: dict[int | str, int] = {
            i: 0
            for i in free_generators(source)
            if point.values[i] == 0 and source.derive(source.ring.gen(i)).subs({i: 0}).is_zero()
        }
        # An entry holds its operator, so that no other object gets the same id.
        self._derivatives: dict[int, tuple[Operator, Derivatives]] = {}

    def of(self, operator: Operator) -> Operator:
        symbol = operator.symbol
        return Operator(self.field.fraction(*map(self._at, (symbol.numerator, symbol.denominator))))

    def times(self, germ: Operator, operator: Operator) -> Operator:
        """The germ of A∘operator, given that of A."""
        if id(operator) not in self._derivatives:
            top, bottom = operator.symbol.numerator, operator.symbol.denominator
            if self._resting:
                top, bottom = top.subs(self._resting), bottom.subs(self._resting)
            derivatives = Derivatives(Element(operator.field, top, bottom), self._at)
            self._derivatives[id(operator)] = operator, derivatives
        return leibniz(germ, self._derivatives[id(operator)][1])
